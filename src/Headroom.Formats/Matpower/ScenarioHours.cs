using Headroom.Formats.Tables;
using Headroom.Model;

namespace Headroom.Formats.Matpower;

/// <summary>The loads and the supply of a change table's hours. Each hour starts from the case, not from the last hour.</summary>
internal sealed class ScenarioHours
{
    private readonly ChangeTable table;
    private readonly CaseTables tables;
    private readonly MatpowerNetwork network;
    private readonly LoadGroups groups;
    private readonly UnusedChanges unused;

    // By group of buses, and by hour.
    private readonly double[][] loadsMw;

    // By the row of each generator that the table governs, and by hour: its PMAX, or what a dispatchable load may draw.
    private readonly Dictionary<int, double[]> sizesMw = [];

    public ScenarioHours(ChangeTable table, CaseTables tables, MatpowerNetwork network)
    {
        this.table = table;
        this.tables = tables;
        this.network = network;
        groups = new LoadGroups(tables, table, table.Hours);
        unused = new UnusedChanges(table);
        table.Faults.ThrowIfAny();
        Limits.CheckShape(table.File, Count, groups.All.Length);
        loadsMw = Array.ConvertAll(groups.All, _ => new double[Count]);
        for (int hour = 0; hour < Count; hour++)
        {
            AddHour(hour, new ChangedCase(tables, groups, table, table.Hours[hour], unused));
        }

        table.Faults.ThrowIfAny();
        unused.Report();
    }

    private int Count => table.Hours.Length;

    /// <summary>Whether the table sets a generator's size or status, so that it is on only when it is in MATPOWER.</summary>
    public bool Governs(int generator) => sizesMw.ContainsKey(generator);

    /// <summary>A generator's row, switched on and given a size if any hour needs that.</summary>
    public MatlabRow Widened(MatlabRow row, int generator)
    {
        double mostMw = sizesMw.GetValueOrDefault(generator)?.Max() ?? 0;
        if (mostMw == 0)
        {
            return row;
        }

        double[] numbers = [.. row.Numbers];
        numbers[GenColumn.Status - 1] = 1;
        if (CaseTables.IsLoad(row))
        {
            numbers[GenColumn.Min - 1] = -mostMw;
        }
        else if (row[GenColumn.Max] == 0)
        {
            numbers[GenColumn.Max - 1] = mostMw;
        }

        return row with { Numbers = numbers };
    }

    /// <summary>A generator's size in each hour, as a share of <paramref name="sizeMw"/>; null if the table leaves it.</summary>
    public Series? ProfileOf(int generator, double sizeMw, string name) => sizesMw.TryGetValue(generator, out double[]? hourlyMw)
        ? Series.Own(Array.ConvertAll(hourlyMw, mw => mw / sizeMw), name)
        : null;

    /// <summary>The case's one hour, spread over the table's.</summary>
    public PowerSystem Over(PowerSystem system)
    {
        ILookup<string, int> byArea = Enumerable.Range(0, groups.All.Length)
            .Where(group => !groups.All[group].IsIsolated)
            .ToLookup(group => network.BusByRow[groups.All[group].Buses[0]]!.Area);
        Dictionary<string, Bus> buses = system.Network!.Buses.ToDictionary(bus => bus.Name);
        foreach (IGrouping<string, int> area in byArea.Where(SharesVary))
        {
            area.ToList().ForEach(group => AddShareProfiles(group, buses));
        }

        return system with
        {
            Timeline = Timeline(),
            Areas = [.. system.Areas.Select(area => area with { LoadMw = Series.Own(TotalsMw([.. byArea[area.Name]])) })],
            Network = system.Network with { Buses = [.. system.Network.Buses.Select(bus => buses[bus.Name])] },
        };
    }

    private void AddHour(int hour, ChangedCase changed)
    {
        for (int group = 0; group < loadsMw.Length; group++)
        {
            loadsMw[group][hour] = changed.LoadMw(group);
        }

        foreach ((CaseCell cell, Change by) in changed.Touched)
        {
            if (SetsSize(cell))
            {
                table.Try(by, () => SetSize(cell.Row, hour, changed));
            }

            // Scaling a dispatchable load moves its PG, which only a later CT_ADD reads.
            bool isOutput = cell is { Part: CasePart.Generator, Column: GenColumn.Output };
            if (!isOutput && changed.Differs(cell) && OmissionOf(cell) is { } omission)
            {
                unused.Add(omission, by);
            }
        }
    }

    private bool SetsSize(CaseCell cell)
    {
        if (cell.Part != CasePart.Generator)
        {
            return false;
        }

        MatlabRow row = tables.Generators.Rows[cell.Row];
        return CaseTables.IsLoad(row)
            ? cell.Column is GenColumn.Status or GenColumn.Min
            : cell.Column is GenColumn.Status or GenColumn.Max && row[GenColumn.Max] >= 0;
    }

    private void SetSize(int generator, int hour, ChangedCase changed)
    {
        MatlabRow row = tables.Generators.Rows[generator];
        bool isLoad = CaseTables.IsLoad(row);
        double SizeMw(Func<int, double> value)
        {
            double sizeMw = Math.Min(isLoad ? -value(GenColumn.Min) : value(GenColumn.Max), ImportedNetwork.UnlimitedMw);
            return value(GenColumn.Status) > 0 ? Bounds.Size(sizeMw, isLoad ? "A dispatchable load" : "PMAX") : 0;
        }

        if (!sizesMw.TryGetValue(generator, out double[]? hourlyMw))
        {
            Limits.CheckCells(table.File, (long)Count * (loadsMw.Length + sizesMw.Count + 1));
            hourlyMw = new double[Count];
            Array.Fill(hourlyMw, SizeMw(column => row[column]));
            sizesMw[generator] = hourlyMw;
        }

        hourlyMw[hour] = SizeMw(column => changed.Generator(generator, column));
    }

    // Null where the change is made in full, or alters something that is out of service anyway.
    private Omission? OmissionOf(CaseCell cell)
    {
        if (Omission.IsAcData(cell, tables.Generators.Rows.Count))
        {
            return Omission.AcData;
        }

        switch (cell.Part)
        {
            case CasePart.Cost:
                return Omission.CostInHour;
            case CasePart.Generator:
                // A profile scales what a generator makes, and not what it may also draw.
                MatlabRow row = tables.Generators.Rows[cell.Row];
                bool drawsWhenOff = cell.Column == GenColumn.Status && row[GenColumn.Min] < 0 && !CaseTables.IsLoad(row);
                return SetsSize(cell) && !drawsWhenOff ? null : Omission.OperationInHour;
            case CasePart.Branch when network.BranchByRow[cell.Row] is null:
                return cell.Column == BranchColumn.Status ? Omission.SwitchingOn : null;
            case CasePart.Branch:
                bool isRating = cell.Column is BranchColumn.Status or (>= BranchColumn.RateA and <= BranchColumn.RateC);
                return isRating ? Omission.RatingInHour : Omission.Impedance;
            default:
                return Omission.RatingInHour;
        }
    }

    private double[] TotalsMw(int[] area)
    {
        if (area is [var only] && !groups.All[only].IsAlone)
        {
            return loadsMw[only];
        }

        double TotalMw(int hour) => MatpowerNetwork.TotalMw(area.Select(group => loadsMw[group][hour]));
        return [.. Enumerable.Range(0, Count).Select(TotalMw)];
    }

    private bool HasLoad(int group) => loadsMw[group].AsSpan().ContainsAnyExcept(0);

    private bool SharesVary(IGrouping<string, int> area)
    {
        int[] loaded = [.. area.Where(group => HasLoad(group) || groups.All[group].TotalMw != 0)];
        bool anyChanges = loaded.Any(group => loadsMw[group].AsSpan().ContainsAnyExcept(groups.All[group].TotalMw));
        return anyChanges && (loaded.Length > 1 || groups.All[loaded[0]].TotalMw == 0);
    }

    // A bus's share is its load in the case. One that has none there gets a share of 1, and its load in MW as its profile.
    private void AddShareProfiles(int group, Dictionary<string, Bus> buses)
    {
        LoadGroup whole = groups.All[group];
        bool isNewLoad = whole.TotalMw == 0;
        if (isNewLoad && !HasLoad(group))
        {
            return;
        }

        Bus[] members = [.. whole.Buses.Select(row => buses[network.BusByRow[row]!.Name])];
        string name = whole.IsAlone ? $"bus_{members[0].Name}_share" : $"area_{members[0].Area}_share";
        Series profile = Series.Own(Array.ConvertAll(loadsMw[group], mw => isNewLoad ? mw : mw / whole.TotalMw), name);
        foreach (Bus bus in members.Where(bus => isNewLoad || bus.LoadShare != 0))
        {
            buses[bus.Name] = bus with { LoadShare = isNewLoad ? 1 : bus.LoadShare, ShareProfile = profile };
        }
    }

    private Timeline Timeline()
    {
        Faults faults = table.Faults;
        if (table.Hours[^1].Label - table.Hours[0].Label != Count - 1)
        {
            faults.Warn($"{table.File}: the labels do not count up by one, but are still taken as hours in a row.");
        }

        if (table.Hours.Any(set => set.Probability != table.Hours[0].Probability))
        {
            faults.Warn($"{table.File}: the scenarios have unequal probabilities, but each is taken as one hour. "
                + "Unlikely ones therefore weigh too much. Repeat each under new labels, in proportion to its probability.");
        }

        // The table has no dates. 2016 is the year of the published Texas loads, and a leap year as they need.
        int year = Count == 8784 ? 2016 : 2018;
        faults.Note($"{table.File}: {Count} scenarios, taken as hours in a row from 1 January {year}.");
        var start = NodaTime.Instant.FromUtc(year, 1, 1, 0, 0);
        return ImportedTimeline.Of(start, Count, TimeSpan.FromHours(1), NodaTime.DateTimeZone.Utc, table.File, faults);
    }
}
