using Headroom.Formats.Times;

namespace Headroom.Formats.Tables;

/// <summary>Tells a table's header from the titles above it, and its data from the notes among and below them.</summary>
internal static class HeaderRow
{
    private const int RowsSearched = 100;
    private const int DataRowsSearched = 12;

    /// <summary>How many of <paramref name="columns"/> a row names.</summary>
    public static int KnownColumns(string[] cells, IReadOnlyList<Column> columns)
    {
        var headers = new Headers([.. cells.Where(cell => cell.Length is > 0 and < 100 && char.IsLetter(cell[0]))]);
        return columns.Count(column => headers.Find(column).Count > 0);
    }

    /// <summary>The header's row, or null if the data starts at once.</summary>
    public static int? Find(RawTable raw, IReadOnlyList<Column> columns)
    {
        // The row that names most columns and, for want of one, the widest row of words.
        int? best = null;
        int? lastWords = null;
        (int Known, int Filled) bestScore = (0, 0);
        int widestWords = 0;
        int dataRows = 0;
        bool isBelowData = false;
        for (int row = 0; row < Math.Min(raw.RowCount, RowsSearched) && dataRows < DataRowsSearched; row++)
        {
            string[] cells = raw.Texts(row);
            string[] filled = [.. cells.Where(cell => cell.Length > 0)];
            bool hasData = filled.Any(IsData);
            if (!IsComment(cells) || (best is null && filled.Length > 1 && filled.All(cell => cell.Length < 30)))
            {
                // A title such as "Date:, 2024-01-31" names a column too, but beside a time.
                int known = filled.Any(cell => IsData(cell) && !NumberText.LooksNumeric(cell)) ? 0 : KnownColumns(cells, columns);
                if (known > 0 && (known, filled.Length).CompareTo(bestScore) > 0 && (best is null || !hasData || known > 1))
                {
                    best = row;
                    bestScore = (known, filled.Length);
                }
            }

            // Data that fits under the best header so far ends the search.
            if (row > best && hasData && bestScore.Filled >= Math.Max(3, filled.Length) && filled.Length > 1)
            {
                break;
            }

            // Keys and their values above a wider table are not yet its data.
            bool isPreamble = best is null && filled.Length <= 3 && filled.Length + 2 <= raw.ColumnCount;
            dataRows += hasData && !isPreamble ? 1 : 0;
            isBelowData |= hasData;
            if (!hasData && !IsUnits(cells) && (filled.Length > widestWords || (filled.Length == widestWords && !isBelowData)))
            {
                lastWords = row;
                widestWords = filled.Length;
            }
        }

        int? header = best is not null && (bestScore.Filled > 1 || widestWords <= 1) ? best : lastWords;
        return header ?? (NamesByNumber(raw) ? 0 : null);
    }

    /// <summary>Whether a row holds nothing but units, as the row under a header may.</summary>
    public static bool IsUnits(string[] cells) =>
        cells.All(cell => cell.Length == 0 || Measure.Parse(cell) is not null)
        && cells.Any(cell => cell.Length > 1 || cell is "%" or "h" || (cell == "-" && cells.Length > 1))
        && !cells.Any(NumberText.LooksNumeric);

    /// <summary>For a header that only repeats a unit beside its first cell, the names above with that unit. Or null.</summary>
    public static string[]? WithNamesAbove(RawTable raw, int header)
    {
        string[] units = raw.Texts(header)[1..];
        if (header == 0 || units.Distinct().Count() == units.Length || !IsUnits(units) || units.Contains(""))
        {
            return null;
        }

        string[] names = raw.Texts(header - 1)[1..];
        return names.Contains("") || names.Distinct().Count() < names.Length || names.Any(IsData)
            ? null
            : [raw[0].Text(header), .. names.Zip(units, (name, unit) => $"{name} ({unit.Trim('(', ')', '[', ']')})")];
    }

    /// <summary>Whether a row is a remark. A resource named "#1 boiler" is not: it has a number beside it.</summary>
    public static bool IsComment(string[] cells)
    {
        if (!cells[0].StartsWith('#') || IsSpreadsheetError(cells[0]))
        {
            return false;
        }

        // A sentence is split at its commas like any other row.
        bool isSentence = cells[0] is ['#', ' ', ..] && cells[0].Length > 12;
        return cells.Skip(1).All(cell => isSentence ? !NumberText.LooksNumeric(cell) : cell.Length == 0);
    }

    public static bool IsTotal(string? label) =>
        Spelling.Key(label) is "total" or "totals" or "grandtotal" or "subtotal" or "sum";

    /// <summary>Whether a row is a sentence alone in the first column.</summary>
    public static bool IsFootnote(string[] cells) =>
        cells[0] is [not ('#' or (>= '0' and <= '9')), ..] text && cells.Skip(1).All(cell => cell.Length == 0)
        && (text.Count(c => c == ' ') >= 3 || text.Contains(": ", StringComparison.Ordinal)) && !StampText.TryParse(text, out _);

    /// <summary>
    /// Whether the first row names its columns by numbers, as of buses: it has no time or count where the rows below have one.
    /// </summary>
    private static bool NamesByNumber(RawTable raw)
    {
        if (raw.RowCount < 3 || raw.ColumnCount < 2 || IsData(raw[0].Text(0)))
        {
            return false;
        }

        string[] names = raw.Texts(0)[1..];
        bool counts = int.TryParse(raw[0].Text(1), out int first) && int.TryParse(raw[0].Text(2), out int second)
            && first is 0 or 1 && second == first + 1;
        bool isDated = !NumberText.LooksNumeric(raw[0].Text(1)) && StampText.TryParse(raw[0].Text(1), out _);
        return (counts || isDated) && names.Distinct().Count() == names.Length && names.All(name => name.Length > 0);
    }

    private static bool IsSpreadsheetError(string cell) => cell == "#N/A" || (cell[^1] is '!' or '?' && !cell.Contains(' '));

    private static bool IsData(string cell) => NumberText.LooksNumeric(cell) || StampText.TryParse(cell, out _);
}
