using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;

namespace Headroom.Formats.TimeSeries;

/// <summary>Finds the series in a table in which one column names them and another holds their values.</summary>
internal sealed class LongForm(Table table, SeriesSource source, Stamp[]? stamps, int nameColumn, int valueColumn)
{
    private static readonly string[] NameKeys =
    [
        "zone", "zonename", "loadzone", "area", "loadarea", "region", "name", "series", "variable", "profile", "site", "location",
    ];

    private static readonly string[] ValueKeys = ["value", "load", "demand", "mw", "totaldemand", "integratedload", "output"];

    public static bool IsNameHeader(string header) => NameKeys.Contains(Spelling.Key(header));

    /// <summary>The series, or null if the table is not in long form.</summary>
    /// <param name="table">The table.</param>
    /// <param name="others">Its columns that are not about time.</param>
    /// <param name="source">What the user has stated.</param>
    /// <param name="stamps">The rows' times, if they have any.</param>
    /// <param name="isLoad">Whether the series are load, of which parts may be added up unasked.</param>
    public static List<SeriesColumn>? Read(Table table, int[] others, SeriesSource source, Stamp[]? stamps, bool isLoad)
    {
        int[] summed = [.. source.SumOver.Select(header => SeriesColumns.Find(table, header, "sum_over")).OfType<int>()];
        int[] rest = [.. others.Except(summed)];
        bool recur = stamps is not null && Recur(stamps);
        int? names = source.NameColumn is { } stated
            ? SeriesColumns.Find(table, stated, "name_column")
            : NameColumn(table, rest, stamps, recur, mayGuess: summed.Length == 0 && source.Duplicates == DuplicateRule.Refuse);
        if (names is null && summed.Length == 0)
        {
            return null;
        }

        rest = [.. rest.Where(column => column != names)];
        if (ValueColumn(table, rest, names ?? summed[0], source) is not { } values)
        {
            return [];
        }

        var form = new LongForm(table, source, stamps, names ?? -1, values);
        return form.Series([.. rest.Where(column => column != values)], summed, isLoad);
    }

    /// <summary>Times recur if no more than three in four are distinct.</summary>
    private static bool Recur(Stamp[] stamps) => 4L * SeriesTimes.CountDistinct(stamps) <= 3L * stamps.Length;

    /// <summary>Numbered zones could be an area's load, so they are taken as names only if times recur.</summary>
    private static int? NameColumn(Table table, int[] others, Stamp[]? stamps, bool recur, bool mayGuess)
    {
        foreach (int column in NameKeys.SelectMany(key => others.Where(column => Spelling.Key(table.Headers[column]) == key)))
        {
            if (others.Length > 1 && (recur || (others.Length == 2 && !SeriesColumns.HoldsNumbers(table, column)))
                && table.Text(0, column) != "")
            {
                return column;
            }
        }

        int[] texts =
            [.. others.Where(column => recur && table.Text(0, column) != "" && !SeriesColumns.HoldsNumbers(table, column))];
        if (texts.Length <= 1 || !mayGuess)
        {
            return texts.Length == 1 ? texts[0] : null;
        }

        // Of several, the names are in the one that has most. Any that cuts across it is asked about later.
        int most = texts.MaxBy(column => CountValues(table, column));
        bool TellsRowsApart() => Enumerable.Range(0, table.RowCount).GroupBy(row => table.Text(row, most))
            .All(rows => rows.Count() > 1 && !Recur([.. rows.Select(row => stamps![row])]));
        return CountValues(table, most) > 1 && (others.Length - texts.Length == 1 || TellsRowsApart()) ? most : null;
    }

    private static int CountValues(Table table, int column) =>
        Enumerable.Range(0, table.RowCount).Select(row => table.Text(row, column)).Distinct().Count();

    private static int? ValueColumn(Table table, int[] others, int nameColumn, SeriesSource source)
    {
        if (source.ValueColumn is { } stated)
        {
            return SeriesColumns.Find(table, stated, "value_column");
        }

        int[] numeric =
            [.. others.Where(column => table.Headers[column].Length > 0 && SeriesColumns.HoldsNumbers(table, column))];
        int[] likely = numeric.Length == 1
            ? numeric
            : [.. numeric.Where(column => ValueKeys.Contains(Spelling.Key(Measure.Split(table.Headers[column]).Stem)))];
        if (likely.Length == 1)
        {
            return likely[0];
        }

        IEnumerable<int> called = numeric.Where(column => HeaderWords.SayLoad(table.Headers[column])
            && CountValues(table, column) > CountValues(table, nameColumn));
        if (called.OrderByDescending(column => HeaderWords.Standing(table.Headers[column])).ToArray() is [var first, ..])
        {
            table.Faults.Advise(SettingAdvice.OfText("value_column", table.Headers[first], "Other columns hold numbers too."));
        }

        table.Faults.Add(
            $"{table.Name}: {table.Label(nameColumn)} names each row's series, but it is not clear which column holds the " +
            $"values. State value_column in study.toml. {Spelling.Suggest("", numeric.Select(table.Label))}");
        return null;
    }

    private List<SeriesColumn> Series(int[] spare, int[] summed, bool isLoad)
    {
        OrderedDictionary<string, List<int>> rowsByName = RowsByName();
        if (nameColumn >= 0 && source.Layout != SeriesLayout.DayRows)
        {
            table.Faults.Note($"{table.Name}: long form, with names in {table.Label(nameColumn)} and values in " +
                $"{table.Label(valueColumn)}.");
        }

        int[] varying = [.. spare.Where(column => rowsByName.Values.Any(rows => Varies(column, rows)))];
        int? divider = summed.Length == 0 ? Divider(rowsByName, varying) : null;
        if (divider is { } column)
        {
            summed = isLoad && rowsByName.Count > 1 && IsNested(column, rowsByName) ? [column] : [];
            if (summed.Length == 0)
            {
                AskAbout(column, rowsByName);
            }

            if (summed.Length == 0 && source.Duplicates == DuplicateRule.Refuse)
            {
                return [];
            }
        }

        ReportSpare(spare.Except(summed).Where(each => each != divider), varying);
        return summed.Length == 0
            ? [.. rowsByName.Select(series => new SeriesColumn(series.Key, valueColumn, [.. series.Value]))]
            : Summed(rowsByName, summed);
    }

    private OrderedDictionary<string, List<int>> RowsByName()
    {
        var rowsByName = new OrderedDictionary<string, List<int>>(StringComparer.OrdinalIgnoreCase);
        string onlyName = SeriesUnits.NameOf(table.Headers[valueColumn]);
        for (int row = 0; row < table.RowCount; row++)
        {
            RowLoop.CheckCancellation(row);
            string name = nameColumn < 0 ? onlyName : CellText.Unguard(table.Text(row, nameColumn));
            if (name.Length == 0)
            {
                table.Fault(row, nameColumn < 0 ? valueColumn : nameColumn,
                    "the cell is blank. Name the series that this row belongs to.");
            }
            else if (rowsByName.TryGetValue(name, out List<int>? rows))
            {
                rows.Add(row);
            }
            else
            {
                rowsByName[name] = [row];
                Limits.CheckShape(table.Name, 1, rowsByName.Count);
            }
        }

        return rowsByName;
    }

    private bool Varies(int column, List<int> rows) =>
        rows.Exists(row => !table.Cell(row, column).SequenceEqual(table.Cell(rows[0], column)));

    private bool Recur(IEnumerable<int> rows) => stamps is not null && Recur([.. rows.Select(row => stamps[row])]);

    private IEnumerable<IGrouping<string, int>> Split(List<int> rows, int[] columns) => rows.GroupBy(
        row => string.Join(", ", columns.Select(column => table.Text(row, column))), StringComparer.OrdinalIgnoreCase);

    /// <summary>The column that tells apart rows with the same name and time, or null if there are none or none does.</summary>
    private int? Divider(OrderedDictionary<string, List<int>> rowsByName, int[] varying)
    {
        List<List<int>> crowded = varying.Length == 0 ? [] :
            [.. rowsByName.Where(series => IsWanted(series.Key) && Recur(series.Value)).Select(series => series.Value)];
        foreach (int column in varying.Where(_ => crowded.Count > 0))
        {
            // A column of measurements would part the rows too, but into as many groups as there are rows.
            bool Divides(List<int> rows) => Split(rows, [column]).ToList() is var parts
                && parts.Count <= 2L * rows.Count / SeriesTimes.CountDistinct([.. rows.Select(row => stamps![row])])
                && parts.TrueForAll(part => !Recur(part));
            if (crowded.TrueForAll(Divides))
            {
                return column;
            }
        }

        return null;
    }

    private bool IsWanted(string name) =>
        source.Columns.Count == 0 || source.Columns.Any(choice => SeriesColumns.IsCalled(name, choice.Column));

    /// <summary>Whether each of a column's values belongs to one name, as load areas do to zones.</summary>
    private bool IsNested(int column, OrderedDictionary<string, List<int>> rowsByName)
    {
        string[] values = [.. rowsByName.Values.SelectMany(rows => Split(rows, [column]).Select(part => part.Key))];
        return values.Distinct(StringComparer.OrdinalIgnoreCase).Count() == values.Length;
    }

    /// <summary>Rows of one name and time may be parts of the series or, like an actual and a forecast, versions of it.</summary>
    private void AskAbout(int column, OrderedDictionary<string, List<int>> rowsByName)
    {
        string header = table.Headers[column];
        string[] values = [.. Split(rowsByName.Values.First(rows => Varies(column, rows)), [column]).Select(part => part.Key)];
        string kept = values.FirstOrDefault(value => !HeaderWords.SayForecast(value)) ?? values[0];
        var sum = SettingAdvice.OfText("sum_over", header, "Only if these rows are parts of one load.");
        var keep = new SettingAdvice("keep", $"{{ {SettingsText.Quote(header)} = {SettingsText.Quote(kept)} }}",
            $"The other values of {table.Label(column)} are left out.");
        bool areVersions = values.Any(HeaderWords.SayForecast);
        table.Faults.Advise(!areVersions && IsNameHeader(header) ? sum : keep);
        string cure = areVersions
            ? $"State {keep} for the file in study.toml."
            : $"If they are parts to add up, state {sum} for the file in study.toml; if only one is wanted, state {keep}.";
        string message = $"{table.Name}: rows with the same name and time differ in {table.Label(column)}, which holds " +
            $"{Faults.List(values, 4)}. To take one of them by chance could lose part of the load. {cure}";
        if (source.Duplicates == DuplicateRule.Refuse)
        {
            table.Faults.Add(message);
        }
        else
        {
            table.Faults.Warn(message);
        }
    }

    private List<SeriesColumn> Summed(OrderedDictionary<string, List<int>> rowsByName, int[] summed)
    {
        table.Faults.Note($"{table.Name}: rows with the same name and time were added up over " +
            $"{Faults.List(summed.Select(table.Label))}.");
        double[] values = table.Numbers(new Match(valueColumn, SeriesUnits.AsWritten(table.Headers[valueColumn])));
        var series = new List<SeriesColumn>();
        foreach ((string name, List<int> rows) in rowsByName)
        {
            List<(string Name, int[] Rows)> parts = [.. Split(rows, summed).Select(part => (part.Key, part.ToArray()))];
            LeaveOutTotals(name, parts, values);
            int[][] longestFirst = [.. parts.Select(part => part.Rows).OrderByDescending(part => part.Length)];
            series.Add(new SeriesColumn(name, valueColumn, longestFirst[0]) { MoreParts = longestFirst[1..] });
        }

        return series;
    }

    private void LeaveOutTotals(string name, List<(string Name, int[] Rows)> parts, double[] values)
    {
        if (parts.Exists(part => part.Rows.Length != parts[0].Rows.Length))
        {
            return;
        }

        LoadSample[] samples =
            [.. parts.Select(part => new LoadSample(part.Name, part.Name, Array.ConvertAll(part.Rows, row => values[row])))];
        foreach (Total total in Totals.Among(samples).Where(total => total.IsExact))
        {
            parts.RemoveAll(part => part.Name == total.Sum.Name);
            table.Faults.Warn($"{table.Name}, {name}: the rows of {total.Sum.Name} are the sum of those of " +
                $"{Faults.List(total.Parts.Select(part => part.Name), 4)}, so they were left out. To choose the rows yourself, " +
                "state keep or drop for the file in study.toml.");
        }
    }

    /// <summary>A column that stays the same for each series only describes it. One that varies may have been wanted.</summary>
    private void ReportSpare(IEnumerable<int> spare, int[] varying)
    {
        int[] unused = [.. spare.Where(column => table.Headers[column].Length > 0
            && !source.Options.Rows.Tests.Any(test => SeriesColumns.IsCalled(table.Headers[column], test.Column)))];
        int[] doubtful = source.ValueColumn is null ? [.. unused.Intersect(varying)] : [];
        if (doubtful.Length > 0)
        {
            string setting = table.Faults.Advise(SettingAdvice.OfText("value_column", table.Headers[valueColumn]));
            table.Faults.Warn($"{table.Name}: the values were taken from {table.Label(valueColumn)}, and these columns are " +
                $"not used: {Faults.List(doubtful.Select(table.Label))}. If that is right, state {setting} for the file in " +
                "study.toml.");
        }

        if (unused.Except(doubtful).ToArray() is [_, ..] others)
        {
            table.Faults.Note($"{table.Name}: these columns are not used: {Faults.List(others.Select(table.Label))}.");
        }
    }
}
