using Headroom.Formats.Tables;
using Headroom.Formats.Times;

namespace Headroom.Formats.TimeSeries;

/// <summary>Looks at a table that is taken to have a row for each step, for signs of another layout.</summary>
internal sealed class LayoutSigns(Table table, LayoutReader reader)
{
    /// <summary>More than a day of five-minute steps.</summary>
    private const int RowsSearched = 300;

    private static readonly string[] StepWords =
        ["h", "he", "hb", "hr", "hh", "hour", "hourending", "hourbeginning", "sp", "tp", "period", "interval"];

    private static readonly string[] PlaceWords = ["bus", "node", "zone", "area"];

    private readonly SeriesSource source = reader.Source;

    public LayoutAdvice? Find()
    {
        LayoutAdvice? advice = Stack() ?? LinedUp();
        if (advice is not null || source.Layout != SeriesLayout.StepRows || table.RowCount == 0)
        {
            return advice;
        }

        // A header that is mostly numbers is easily taken for the first row of data.
        bool isHeaderMissed = source.Options.Rows.HeaderRow is null && table.Headers.All(header => header.Length == 0)
            && table.Text(0, 0) is [var letter, ..] && char.IsLetter(letter);
        string[] headers = isHeaderMissed ? Cells(0) : [.. table.Headers];
        return RowForEachDay(headers, isHeaderMissed ? 1 : 0) ?? ColumnForEachYear(headers) ?? HeadingRow() ?? DateInTitle()
            ?? StrayRows.In(table);
    }

    private static SettingAdvice Layout(string name) => SettingAdvice.OfText("layout", name);

    private static bool HoldsDate(string cell) => DayHeadings.HoldsDate(cell, out _);

    private static bool HoldsTime(string cell) =>
        cell.Contains(':') && !(DayHeadings.HoldsDate(cell, out Stamp stamp) && stamp.Seconds == 0);

    private LayoutAdvice? Stack()
    {
        RowChoice rows = source.Options.Rows;
        int first = RowChoice.CountUpTo(table.Raw, (rows.HeaderRow ?? 0) - 1);
        int end = rows.LastRow is { } last ? RowChoice.CountUpTo(table.Raw, last) : table.Raw.RowCount;
        List<StackedTable> tables = StackedTables.In(table.Raw, first, end);
        if (tables.Count < 2)
        {
            return null;
        }

        bool HasChoice(StackedTable each) => source.Columns.Any(choice => Headers.IndexOf(each.Headers, choice.Column) >= 0);
        StackedTable? wanted = tables.Find(HasChoice);
        StackedTable chosen = wanted ?? tables[0];
        string? doubt = wanted is null ? $"Or another table: {Describe(tables.Skip(1))}." : null;
        return new LayoutAdvice(
            $"it holds {tables.Count} tables, one above another: {Describe(tables)}", null,
            new SettingAdvice("header_row", $"{chosen.HeaderRow}", doubt), new SettingAdvice("last_row", $"{chosen.LastRow}"));

        static string Describe(IEnumerable<StackedTable> some) => string.Join(
            "; ", some.Take(4).Select(each => $"rows {each.HeaderRow} to {each.LastRow} ({Faults.List(each.Headers, 4)})"));
    }

    private LayoutAdvice? LinedUp()
    {
        bool isAskew = table.Raw.Separator == '\t' && !source.MergesTabs
            && reader.HeaderOf(table.Raw) is { } header && LinedUpText.IsAskew(table.Raw, header);
        return !isAskew ? null : new LayoutAdvice(
            "its columns are lined up with runs of tabs, so the values do not stand under their headers",
            "A series may get the values of another", new SettingAdvice("merge_tabs", "true"));
    }

    private LayoutAdvice? RowForEachDay(string[] headers, int firstRow)
    {
        StepHeaders? wholeDay = StepHeaders.Find(headers);
        if ((wholeDay ?? StepHeaders.FindShort(headers)) is not { } steps || table.RowCount <= firstRow)
        {
            return null;
        }

        // Buses may be numbered from 1 to 24 too, but then the rows have a time of day.
        IEnumerable<string> Others(int row) => Cells(row).Where((_, column) => !steps.Has(column));
        string[] others = [.. Others(firstRow), .. Others(Math.Min(firstRow + 1, table.RowCount - 1))];
        string[] keys = Array.ConvertAll(headers, header => Spelling.Key(header));
        bool hasDates = Array.Exists(others, HoldsDate) || keys.Contains("day") || keys.Contains("date")
            || DateParts.Find(table, steps, reader) is not null;
        if (!hasDates || Array.Exists(others, HoldsTime) || keys.Intersect(StepWords).Any())
        {
            return null;
        }

        // In whichever language the steps are headed, only the rows can show them to be something else.
        string[] names = Array.ConvertAll(steps.Regular, column => headers[column]);
        bool areChosen = source.Columns.Count > 0 || source.ValueColumn is not null;
        bool seemSteps = !areChosen && !PlaceWords.Contains(steps.Prefix) && !RowsShareDates(steps)
            && !AreNamedAsAreas(names);
        if (wholeDay is null)
        {
            WarnOfShortDay(seemSteps, names);
            return null;
        }

        return new LayoutAdvice(
            $"it has a row for each day and a column for each {(steps.StepSeconds == 3600 ? "hour" : "step")}",
            seemSteps ? "As it is read now, each column is a series of its own, with steps of a day" : null,
            Layout("day-rows"));
    }

    /// <summary>Whether the rows are parts of a day, by a column of hours or periods that no header has named.</summary>
    private bool RowsShareDates(StepHeaders steps)
    {
        var times = new TimeLayout(reader.Aside(table), source);
        return (times.Hour ?? times.Period) is { } column && !steps.Has(column);
    }

    private void WarnOfShortDay(bool seemSteps, string[] headers)
    {
        if (seemSteps)
        {
            table.Faults.Warn($"{table.Name}: it has a row for each day, and the columns {headers[0]} to {headers[^1]} seem to " +
                "be its steps, but are too few for a day. As it is read now, each column is a series of its own, with steps of " +
                $"a day. To avoid that, add the missing columns and state layout = \"day-rows\" {reader.Under}.");
        }
    }

    /// <summary>Whether the study's other tables show some columns to be areas. If not yet, they are noted as doubted.</summary>
    private bool AreNamedAsAreas(string[] headers)
    {
        bool areNamed = 2 * headers.Count(header => source.NamedAreas.Any(area => SeriesColumns.IsCalled(header, area)))
            > headers.Length;
        table.Faults.DoubtedAreas.UnionWith(areNamed ? [] : headers.Select(SeriesUnits.NameOf));
        return areNamed;
    }

    private LayoutAdvice? ColumnForEachYear(string[] headers)
    {
        string[] numbered = Array.FindAll(headers, header => header.AsSpan().ContainsAnyInRange('0', '9'));
        if (numbered.Length < 2 || source.Columns.Count > 0
            || numbered.Select(YearColumns.PrefixOf).Distinct().ToArray() is not [var prefix] || PlaceWords.Contains(prefix))
        {
            return null;
        }

        const string Effect = "As the file is read now, each is a series of its own in one year, and loads are added up";
        string finding = $"the columns {Faults.List(numbered, 3)} seem to be weather years of one series";
        if (Array.TrueForAll(numbered, header => YearColumns.YearOf(header) is >= 1940 and <= 2100))
        {
            return AreNamedAsAreas(numbered) ? null : new LayoutAdvice(finding, Effect, Layout("year-columns"));
        }

        // Weather scenarios and climate years may be numbered from 1.
        var firstYear = new SettingAdvice("first_year", "2001", "Any year will do, if load and profiles state the same.");
        return prefix is "ws" or "cy" && !AreNamedAsAreas(numbered)
            ? new LayoutAdvice(finding, Effect, Layout("year-columns"), firstYear)
            : null;
    }

    private LayoutAdvice? HeadingRow()
    {
        (int Row, string Date)? wordsAbove = null;
        for (int row = 0; row + 2 < Math.Min(table.RowCount, RowsSearched); row++)
        {
            if (OnlyCell(row) is not { } column || OnlyCell(row + 1) is not null)
            {
                continue;
            }

            // A day with no value is not a heading: the rows after it have the next dates, in the same column.
            string below = table.Text(row + 1, column);
            bool isRepeated = below == table.Text(row + 2, column);
            if (DayHeadings.DateOf(Cells(row)) is not null && (isRepeated || !HoldsDate(below)))
            {
                return At(row);
            }

            // Other words may name an area, unless the next such row stands above another date.
            if (DayHeadings.IsWordsAlone(Cells(row)) && isRepeated && HoldsDate(below))
            {
                if (wordsAbove is { } first)
                {
                    return first.Date == below ? null : At(first.Row);
                }

                wordsAbove = (row, below);
            }
        }

        return null;

        LayoutAdvice At(int row) =>
            new($"row {table.RowNumber(row)} is a heading above the rows of a day", null, Layout("day-headings"));
    }

    private LayoutAdvice? DateInTitle()
    {
        if (source.Start is not null || table.RowCount > RowsSearched || Array.Exists(Cells(0), HoldsDate))
        {
            return null;
        }

        IEnumerable<Title> above = table.Titles.Where(title => title.RowNumber < table.RowNumber(0));
        if (above.LastOrDefault(title => DayHeadings.DateOf(title.Cells) is not null) is not { } dated)
        {
            return null;
        }

        var times = new TimeLayout(reader.Aside(table), source);
        return times.HasDates || (times.Hour ?? times.Period) is null
            ? null
            : new LayoutAdvice($"its rows have no dates, but row {dated.RowNumber} gives one", null, Layout("day-headings"));
    }

    private string[] Cells(int row) => [.. Enumerable.Range(0, table.Headers.Count).Select(column => table.Text(row, column))];

    /// <summary>The column of a row's one filled cell, or null if it has more.</summary>
    private int? OnlyCell(int row)
    {
        int? only = null;
        for (int column = 0; column < table.Headers.Count; column++)
        {
            if (table.Cell(row, column).IsEmpty)
            {
                continue;
            }

            if (only is not null)
            {
                return null;
            }

            only = column;
        }

        return only;
    }
}
