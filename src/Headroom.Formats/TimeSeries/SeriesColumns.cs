using Headroom.Formats.Tables;
using Headroom.Formats.Times;

namespace Headroom.Formats.TimeSeries;

/// <summary>One series of a file: the column with its values and, in long form, the rows that are its own.</summary>
internal sealed record SeriesColumn(string Name, int Index, int[]? Rows = null)
{
    /// <summary>Where the series is a sum, the rows of each of its other parts.</summary>
    public IReadOnlyList<int[]> MoreParts { get; init; } = [];
}

/// <summary>
/// Finds the series in a table, which has a column for each (wide form) or a column that names them (long form).
/// </summary>
internal static class SeriesColumns
{
    private const int CellsJudged = 9;

    public static List<SeriesColumn> Read(Table table, TimeLayout layout, SeriesSource source, Stamp[]? stamps, bool isLoad)
    {
        bool headless = table.Headers.All(header => header.Length == 0);
        int[] others =
        [
            .. Enumerable.Range(0, table.Headers.Count)
                .Where(column => !layout.Used.Contains(column) && !IsRemarkedOut(table.Headers[column])),
        ];
        if (LongForm.Read(table, others, source, stamps, isLoad) is { } named)
        {
            return named;
        }

        var series = new List<SeriesColumn>();
        foreach (int column in others)
        {
            bool chosen = source.Columns.Any(choice => IsCalled(table.Headers[column], choice.Column));
            if (chosen || (HoldsNumbers(table, column) && (headless || table.Headers[column].Length > 0)))
            {
                series.Add(new SeriesColumn(headless ? $"column {column + 1}" : table.Headers[column], column));
            }
            else if (source.Columns.Count == 0 && table.Headers[column].Length > 0)
            {
                table.Faults.Warn($"{table.Name}, {table.Label(column)}: the column holds no numbers, and was left out.");
            }
            else if (source.Columns.Count == 0 && column > 0 && HoldsNumbers(table, column))
            {
                table.Faults.Add(
                    $"{table.Name}, {table.Label(column)}: the column has numbers but no header. Name or remove it.");
            }
            else if (source.Columns.Count == 0 && HoldsNumbers(table, column) && !new TimePatterns(table).CountsRows(column)
                && table.RowCount > 2)
            {
                table.Faults.Warn($"{table.Name}, {table.Label(column)}: the column has numbers but no header, and was left " +
                    "out. If it is a series, name it.");
            }
        }

        return series;
    }

    /// <summary>Whether a header is the one that the user means, with or without its unit.</summary>
    public static bool IsCalled(string header, string wanted) => header == wanted
        || (Spelling.Key(wanted) is { Length: > 0 } key
            && (Spelling.Key(header) == key || Spelling.Key(Measure.SplitBracket(header).Stem) == key));

    public static int? Find(Table table, string wanted, string setting)
    {
        int index = Headers.IndexOf(table.Headers, wanted);
        if (index < 0)
        {
            table.Faults.Add($"{table.Name}: it has no column {Faults.Quote(wanted)}, which {setting} asks for. " +
                Spelling.Suggest(wanted, table.Headers.Where(header => header.Length > 0)));
        }

        return index < 0 ? null : index;
    }

    /// <summary>A header that starts with # is ignored, unless a unit shows it to be a name such as <c>#1 (MW)</c>.</summary>
    private static bool IsRemarkedOut(string header) =>
        header.StartsWith('#')
            && (header.StartsWith("# ", StringComparison.Ordinal) || Measure.SplitBracket(header).Measure is null);

    public static bool HoldsNumbers(Table table, int column)
    {
        // A remark column has the odd number in it, and a series the odd slip: the first filled cells decide.
        int numbers = 0;
        int words = 0;
        for (int row = 0; row < table.RowCount && numbers + words < CellsJudged; row++)
        {
            if (table.Cell(row, column).IsEmpty)
            {
                continue;
            }

            string text = table.Text(row, column);
            if (NumberText.IsMissing(text))
            {
                continue;
            }

            if (char.IsAsciiDigit(text[0]) || NumberText.TryPlain(table.Cell(row, column), '.', out _)
                || NumberText.LooksNumeric(text))
            {
                numbers++;
            }
            else
            {
                words++;
            }
        }

        return numbers > 0 && 2 * numbers >= words;
    }
}
