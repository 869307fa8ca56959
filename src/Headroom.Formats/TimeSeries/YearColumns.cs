using System.Globalization;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>
/// Reads a table of one series with a column for each weather year. The rows are timed once, in whatever year they name, and each
/// column is then moved to its own.
/// </summary>
internal static class YearColumns
{
    private const int RowsSearched = 100;
    private const int Day = Stamp.SecondsPerDay;

    public static List<SeriesPart> Read(RawTable raw, SourceTable opened, LayoutReader reader)
    {
        SeriesSource source = reader.Source;
        string label = opened.IsAlone && source.Columns is [var only] ? only.Column : opened.Label;
        string[] names = source.Columns.Count == 0
            ? [label]
            : [.. source.Columns.Where(choice => SeriesColumns.IsCalled(label, choice.Column)).Select(choice => choice.Name)];
        reader.Offered.Add(label);
        if (names.Length == 0)
        {
            return [];
        }

        Table table = reader.Open(raw, opened.Table.Name, source.FirstYear is null ? Header(raw) : null);
        string[] headers = source.FirstYear is null ? YearsAmong(table.Headers) : [];
        if (!Suits(table, headers, reader))
        {
            return [];
        }

        int faultsBefore = reader.Faults.Count;
        (Table dated, SeriesSource timed) = YearlessDates.Complete(table, reader);
        if (reader.Faults.Count > faultsBefore)
        {
            return [];
        }

        headers = source.FirstYear is null ? headers : ColumnsOfNumbers(dated, timed, reader);
        SeriesSource asColumns = timed with { Columns = [.. headers.Select(header => (header, header))], Formulas = [] };
        List<SeriesPart> columns = reader.Series(dated, asColumns, []);
        var years = columns.Select((column, i) => (Year: source.FirstYear + i ?? YearOf(column.Name) ?? 0, Column: column));
        SeriesPart? joined = columns.Count > 0 ? Joined([.. years], reader) : null;
        return joined is null ? [] : [.. names.Select(name => joined with { Name = name })];
    }

    /// <summary>The year that a header such as <c>1982</c>, <c>CY 1982</c> or <c>1982/83</c> names.</summary>
    public static int? YearOf(string header)
    {
        string stem = Measure.SplitBracket(header).Stem;
        int digit = stem.AsSpan().IndexOfAnyInRange('0', '9');
        if (digit < 0 || stem.Length < digit + 4
            || !int.TryParse(stem.AsSpan(digit, 4), NumberStyles.None, CultureInfo.InvariantCulture, out int year))
        {
            return null;
        }

        string rest = stem[(digit + 4)..];
        bool namesNext = rest is ['/' or '-', .. var next] && (next == $"{year + 1}" || next == $"{(year + 1) % 100:00}");
        return year is >= 1800 and <= 2400 && (rest is "" or ".0" || namesNext) ? year : null;
    }

    /// <summary>The letters before a header's first digit.</summary>
    public static string PrefixOf(string header) => Spelling.Key(header.AsSpan(0, header.AsSpan().IndexOfAnyInRange('0', '9')));

    /// <summary>They are chosen by name, so that the years are not compared with one another as if they were areas.</summary>
    private static string[] ColumnsOfNumbers(Table table, SeriesSource source, LayoutReader reader)
    {
        List<string> offered = [];
        reader.Series(reader.Aside(table), source with { Columns = [("", "\n")] }, offered);
        if (offered.CountBy(header => header).FirstOrDefault(header => header.Value > 1).Key is { } twice)
        {
            reader.Faults.Add($"{table.Name}: two columns are named {Faults.Quote(twice)}. Remove or rename one.");
        }

        return [.. offered];
    }

    /// <summary>The years that are headed alike. A column such as <c>Mean 2030</c> beside them is not one.</summary>
    private static string[] YearsAmong(IEnumerable<string> headers) =>
        [.. headers.Where(header => YearOf(header) is not null).GroupBy(PrefixOf).MaxBy(alike => alike.Count())?.ToArray() ?? []];

    /// <summary>The first row with the most years. A title may name the year that is forecast, but no more.</summary>
    private static int? Header(RawTable raw)
    {
        int? best = null;
        (int Years, int Known) bestScore = (0, 0);
        for (int row = 0; row < Math.Min(raw.RowCount, RowsSearched); row++)
        {
            string[] cells = raw.Texts(row);
            int[] years = [.. cells.Select(YearOf).OfType<int>()];
            (int, int) score = (years.Distinct().Count(), cells.Count(TimeLayout.IsAboutTime));
            if (years.Length > 0 && score.CompareTo(bestScore) > 0)
            {
                best = row;
                bestScore = score;
            }
        }

        return best;
    }

    private static bool Suits(Table table, string[] years, LayoutReader reader)
    {
        string? objection = null;
        if (table.RowCount == 0)
        {
            objection = "there are no rows under the header. Add a row for each step.";
        }
        else if (years.Length == 0 && reader.Source.FirstYear is null)
        {
            objection = $"no header is a year, as layout = \"year-columns\" needs. To count years from the first column, state " +
                $"first_year {reader.Under}. {table.HeaderSentence}";
        }
        else if (years.CountBy(year => YearOf(year)!.Value).FirstOrDefault(year => year.Value > 1) is { Value: > 1 } twice)
        {
            objection = $"two columns are for {twice.Key}. Give each series a file or sheet of its own.";
        }
        else if (reader.Source.NameColumn is not null)
        {
            objection = "a table with a column for each year holds one series, so name_column has no use. To choose one " +
                $"series' rows, state keep = {{ ... }} {reader.Under}.";
        }

        if (objection is not null)
        {
            reader.Faults.Add($"{table.Name}: {objection}");
        }

        return objection is null;
    }

    private static SeriesPart? Joined(List<(int Year, SeriesPart Column)> years, LayoutReader reader)
    {
        RowTimes times = years[0].Column.Times;
        long first = times.Starts.Min();
        long length = times.Starts.Max() + times.StepSeconds - first;
        if (years.Exists(year => year.Column.Times != times) || length > 366L * Day || years[^1].Year > 2399)
        {
            reader.Faults.Add($"{times.Place}: with a column for each year, the rows must be the steps of one series in one " +
                $"year, and the years must end before 2400. Check layout, first_year and keep {reader.Under}.");
            return null;
        }

        var blank = years.FindAll(year => Array.TrueForAll(year.Column.Values, double.IsNaN));
        if (blank.Count > 0 && blank.Count < years.Count)
        {
            years.RemoveAll(blank.Contains);
            reader.Faults.Warn($"{times.Place}: the columns for {Faults.List(blank.Select(year => $"{year.Year}"))} are blank, " +
                "and were left out. The study has fewer weather years than the header names. Fill or remove those columns.");
        }

        // A year on a local clock may open on 31 December in UTC.
        int ownYear = Stamp.FromClockSeconds(first + (2 * Day)).Year;
        int offset = times.FirstOffsetSeconds ?? times.Zone.GetUtcOffset(Instant.FromUtc(ownYear, 3, 1, 0, 0)).Seconds;
        List<(int Row, long Start, double Value)> moved = [];
        foreach ((int year, SeriesPart column) in years.OrderBy(year => year.Year))
        {
            moved.AddRange(Move(column, year - ownYear, offset, length, reader.Faults));
        }

        if (moved.Count == 0)
        {
            reader.Faults.Add($"{times.Place}: none of its rows has a date in the years of its columns. Check the dates.");
            return null;
        }

        bool hasLeapDay = Array.Exists(times.Starts, time => Stamp.FromClockSeconds(time + offset) is { Month: 2, Day: 29 });
        reader.Faults.Note($"{times.Place}: its columns are {TimeWords.Count(years.Count, "weather year")}, from " +
            $"{years.Min(year => year.Year)} to {years.Max(year => year.Year)}.");
        return years[0].Column with
        {
            Times = MovedRows.Times(times, [.. moved.Select(each => each.Row)], [.. moved.Select(each => each.Start)]),
            Values = [.. moved.Select(each => each.Value)],
            Source = reader.Source with { HasYearsOf365Days = !hasLeapDay || length == 365L * Day },
        };
    }

    /// <summary>
    /// Rows keep their dates. But where the table has a 29 February and the column's year does not, a column that ends a day
    /// early has simply run on through it.
    /// </summary>
    private static List<(int Row, long Start, double Value)> Move(
        SeriesPart column, int years, int offset, long length, Faults faults)
    {
        long[] starts = column.Times.Starts;
        long?[] moved = Array.ConvertAll(starts, time => MovedRows.ByYears(time, years, offset));
        int[] rows = [.. Enumerable.Range(0, starts.Length)];
        int[] homeless = Array.FindAll(rows, row => moved[row] is null && !double.IsNaN(column.Values[row]));
        long first = starts.Min();
        bool IsInYear(int row) => starts[row] < first + (365L * Day);
        bool runsOn = homeless.Length > 0 && length >= 365L * Day
            && Array.TrueForAll(rows, row => IsInYear(row) || double.IsNaN(column.Values[row]));
        if (runsOn && MovedRows.ByYears(first, years, offset) is { } opens)
        {
            moved = Array.ConvertAll(rows, row => IsInYear(row) ? opens + starts[row] - first : (long?)null);
        }
        else if (homeless.Length > 0)
        {
            faults.Note($"{column.Times.Place}: 29 February is left out of the years that have none.");
        }

        return [.. rows.Where(row => moved[row] is not null).Select(row => (row, moved[row]!.Value, column.Values[row]))];
    }
}
