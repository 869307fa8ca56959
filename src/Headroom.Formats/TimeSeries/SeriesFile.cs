using System.Numerics.Tensors;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Work;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>Reads one table of time series, in any of the layouts that operators publish.</summary>
internal sealed class SeriesFile
{
    private readonly Table table;
    private readonly SeriesSource source;
    private readonly TimeLayout layout;
    private readonly DateTimeZone zone;
    private readonly bool isLoad;
    private readonly SeriesUnits units;
    private (int Step, double[] Values) longValues = (0, []);

    private SeriesFile(Table table, SeriesSource source, DateTimeZone studyZone, bool isLoad)
    {
        this.table = table;
        this.source = source;
        this.isLoad = isLoad;
        layout = new TimeLayout(table, source);
        units = new SeriesUnits(table, source, isLoad);
        zone = source.Zone ?? layout.HeaderZone ?? studyZone;
    }

    private Faults Faults => table.Faults;

    /// <summary>The columns to look for when the table is opened, so that its header can be told from any titles.</summary>
    public static Column[] Landmarks(SeriesSource source) =>
    [
        .. TimeLayout.Landmarks,
        .. source.Columns.Select(choice => choice.Column).Concat([source.TimeColumn, source.DateColumn, source.HourColumn])
            .OfType<string>().Distinct().Take(8).Select(name => new Column(name) { Optional = true }),
    ];

    /// <summary>
    /// The series that the source asks for. The names of all that the file has are added to <paramref name="offered"/>.
    /// </summary>
    public static List<SeriesPart> Read(
        Table table, SeriesSource source, DateTimeZone studyZone, bool isLoad, List<string> offered)
    {
        if (table.IsReadable && table.RowCount == 0)
        {
            table.Faults.Add($"{table.Name}: there are no rows under the header. Add a row for each step.");
        }

        return table.RowCount == 0 ? [] : new SeriesFile(table, source, studyZone, isLoad).ReadParts(offered);
    }

    private List<SeriesPart> ReadParts(List<string> offered)
    {
        RowStamps? stamps = layout.HasDates ? RowStamps.Read(table, layout, source, zone) : null;
        int faultsBefore = Faults.Count;
        List<SeriesColumn> all = SeriesColumns.Read(table, layout, source, stamps?.Stamps, isLoad);
        if (all.Count == 0 && Faults.Count == faultsBefore)
        {
            Faults.Add(
                $"{table.Name}: it has no column of numbers beside the time. Add one for each {(isLoad ? "area" : "series")}.");
        }

        offered.AddRange(all.Select(column => column.Name));
        LoadColumns? review = isLoad ? new LoadColumns(table, source, all) : null;
        List<(string Name, SeriesColumn Column)> chosen = [.. Choose(review?.WithoutOtherUnits(units) ?? all)];
        Func<int[], int[], PlacedRows?> place = Placer(stamps);
        int[] wide = [.. chosen.Select(series => series.Column.Index)];
        PlacedRows? shared =
            chosen.Exists(series => series.Column.Rows is null) ? place([.. Enumerable.Range(0, table.RowCount)], wide) : null;

        // As areas these would be a plausible daily load. LayoutSigns words the refusal where it knows the layout.
        if (shared is { Times.StepSeconds: Stamp.SecondsPerDay } && all.Count(IsHourHeader) >= 23)
        {
            Faults.Add(
                $"{table.Name}: it has a row for each day and a column for each hour. Rearrange it to a row for each hour.");
        }

        var parts = new List<SeriesPart>();
        var headers = new List<string>();
        foreach ((string name, SeriesColumn column) in chosen)
        {
            Cancellation.Check();
            PlacedRows? placed = column.Rows is null ? shared : place(column.Rows, [column.Index]);
            double[] values = ValuesOf(column, placed);
            if (placed is null)
            {
                continue;
            }

            foreach (int[] rows in column.MoreParts)
            {
                PlacedRows? more = place(rows, [column.Index]);
                Add(values, placed.Times, ValuesOf(column, more), more?.Times);
            }

            parts.Add(new SeriesPart(name, placed.Times, values, source));
            headers.Add(column.Name);
        }

        units.Report();
        if (shared is not null && source.Duplicates == DuplicateRule.Refuse && MixesRows(shared.Times, parts))
        {
            // The repeated times are refused when the series are joined. Until then nothing can be said of the columns.
            Faults.RuleOut("duplicates");
            return parts;
        }

        return review?.Review(parts, headers, areSums: all.Exists(column => column.MoreParts.Count > 0)) ?? parts;
    }

    /// <summary>How rows, with their values in some columns, get their times.</summary>
    private Func<int[], int[], PlacedRows?> Placer(RowStamps? stamps)
    {
        var plain = new PlainRows(table, layout, source, zone, isLoad);
        static PlacedRows? With(int[] rows, RowTimes? times) => times is null ? null : new PlacedRows(rows, times);
        if (stamps is null)
        {
            return (rows, _) => layout.HasDates ? null : With(rows, plain.Undated(rows));
        }

        bool isTypical = (source.Start is not null || source.Gaps == GapRule.Refuse) && PlainRows.AreTypicalYear(stamps.Stamps);
        if (source.ReplacesDates || isTypical)
        {
            return (rows, _) => With(rows, plain.Redated(stamps, rows));
        }

        if (source.Start is not null)
        {
            Faults.Add($"{table.Name}: start is stated for it, but its rows have dates of their own. Remove start, or state " +
                "replace_dates = true to have the rows follow one another from it.");
        }

        return new SeriesTimes(table, layout, source, stamps, zone, isLoad).Place;
    }

    private double[] ValuesOf(SeriesColumn column, PlacedRows? placed)
    {
        int step = placed?.Times.StepSeconds ?? 3600;
        if (column.Rows is not null && longValues.Step != step)
        {
            longValues = (step, units.Values(column.Index, step));
        }

        double[] values = column.Rows is null ? units.Values(column.Index, step) : longValues.Values;
        return placed?.Take(values, isShared: column.Rows is not null) ?? [];
    }

    /// <summary>Adds a part by instant. Where the part has no value, or two that differ, the sum has none.</summary>
    private static void Add(double[] sums, RowTimes times, double[] part, RowTimes? partTimes)
    {
        if (partTimes == times)
        {
            TensorPrimitives.Add(sums, part, sums);
            return;
        }

        var byTime = new Dictionary<long, double>();
        for (int row = 0; row < part.Length && partTimes?.StepSeconds == times.StepSeconds; row++)
        {
            long start = partTimes.Starts[row];
            byTime[start] = byTime.GetValueOrDefault(start, part[row]) == part[row] ? part[row] : double.NaN;
        }

        for (int row = 0; row < sums.Length; row++)
        {
            sums[row] += byTime.GetValueOrDefault(times.Starts[row], double.NaN);
        }
    }

    /// <summary>Whether many rows repeat the time of another with other values, and so are of different things.</summary>
    private static bool MixesRows(RowTimes times, List<SeriesPart> parts)
    {
        var firstRows = new Dictionary<long, int>();
        int ascending = 1;
        while (ascending < times.Starts.Length && times.Starts[ascending] > times.Starts[ascending - 1])
        {
            ascending++;
        }

        int differing = 0;
        for (int row = 0; row < times.Starts.Length && ascending < times.Starts.Length; row++)
        {
            RowLoop.CheckCancellation(row);
            if (!firstRows.TryAdd(times.Starts[row], row))
            {
                int first = firstRows[times.Starts[row]];
                differing += parts.Exists(part => !part.Values[row].Equals(part.Values[first])) ? 1 : 0;
            }
        }

        return differing >= LoadSample.Enough && 4L * differing >= times.Starts.Length;
    }

    private static bool IsHourHeader(SeriesColumn column) =>
        StampText.TryParseClock(column.Name.Replace("hour", "", StringComparison.OrdinalIgnoreCase), out _);

    private IEnumerable<(string Name, SeriesColumn Column)> Choose(List<SeriesColumn> all)
    {
        if (source.Columns.Count == 0)
        {
            var named = all.Select(column => (Name: column.Rows is null ? SeriesUnits.NameOf(column.Name) : column.Name, column));
            foreach ((string name, _) in named.CountBy(series => series.Name).Where(name => name.Value > 1))
            {
                Faults.Add($"{table.Name}: two columns are named {Faults.Quote(name)}. Remove or rename one.");
            }

            return named.DistinctBy(series => series.Name);
        }

        // With several files, each may hold only some of the columns. One that none holds is reported by the caller.
        return source.Columns
            .Select(choice => (choice.Name, Column: all.Find(column => column.Name == choice.Column)
                ?? all.Find(column => SeriesColumns.IsCalled(column.Name, choice.Column))))
            .Where(choice => choice.Column is not null)!;
    }
}
