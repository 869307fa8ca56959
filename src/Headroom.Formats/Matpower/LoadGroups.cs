namespace Headroom.Formats.Matpower;

/// <summary>Buses whose loads stay in proportion under all of a table's changes: one bus, or the rest of an area.</summary>
/// <param name="Area">The number of its area.</param>
/// <param name="Buses">Its rows of <c>mpc.bus</c>.</param>
/// <param name="IsAlone">Whether it is one bus that goes its own way.</param>
internal sealed record LoadGroup(double Area, int[] Buses, bool IsAlone)
{
    /// <summary>Whether it is an isolated bus, whose load MATPOWER scales with the rest and then leaves out.</summary>
    public bool IsIsolated { get; init; }

    public double DemandMw { get; init; }

    public double ShuntMw { get; init; }

    /// <summary>What generators with a negative <c>PMAX</c> must draw.</summary>
    public double FirmMw { get; init; }

    public double TotalMw => DemandMw + ShuntMw + FirmMw;
}

/// <summary>A case's buses in as few groups as a table's changes allow, so that a year of area loads costs little.</summary>
internal sealed class LoadGroups
{
    private readonly CaseTables tables;
    private readonly int[] groupOfBus;
    private readonly int[] every;
    private readonly Dictionary<double, int[]> ofArea;

    public LoadGroups(CaseTables tables, ChangeTable table, ChangeSet[] sets)
    {
        this.tables = tables;
        double[] firmMw = FirmDrawsMw(tables);
        bool[] isAlone = [.. tables.Buses.Rows.Select((bus, row) =>
            bus[BusColumn.ShuntDemand] != 0 || firmMw[row] != 0 || IsIsolated(bus))];
        IEnumerable<Change> singling = sets.SelectMany(set => set.Changes).Where(SinglesOutBuses);
        foreach (Change change in singling.DistinctBy(change => (change.IsAreaWide, change.Index)))
        {
            table.Try(change, () => tables.RowsOf(change).ToList().ForEach(row => isAlone[row] = true));
        }

        All =
        [
            .. Enumerable.Range(0, isAlone.Length)
                .GroupBy(row => tables.Buses.Rows[row][BusColumn.Area])
                .SelectMany(area => GroupsOf(area, isAlone, firmMw)),
        ];
        every = [.. Enumerable.Range(0, All.Length)];
        ofArea = every.GroupBy(group => All[group].Area).ToDictionary(area => area.Key, area => area.ToArray());
        groupOfBus = new int[isAlone.Length];
        foreach (int group in every)
        {
            Array.ForEach(All[group].Buses, bus => groupOfBus[bus] = group);
        }
    }

    public LoadGroup[] All { get; }

    public int OfBus(int row) => groupOfBus[row];

    /// <summary>The groups that a change of load, or of a column of <c>mpc.bus</c>, covers.</summary>
    /// <exception cref="InputException">The case has no such row or area.</exception>
    public int[] Of(Change change)
    {
        tables.CheckIndex(change);
        if (change.IsAreaWide)
        {
            return ofArea[change.Index];
        }

        return change.Index == 0 ? every : [groupOfBus[(int)change.Index - 1]];
    }

    private static bool IsIsolated(MatlabRow bus) => bus[BusColumn.Type] == ChangeCodes.IsolatedBus;

    // Only a factor for whole areas leaves the buses in proportion.
    private static bool SinglesOutBuses(Change change)
    {
        bool isOfOneBus = !change.IsAreaWide && change.Index != 0;
        return (change.Part, change.Column) switch
        {
            (CasePart.Load, _) => isOfOneBus,
            (CasePart.Bus, BusColumn.Demand or BusColumn.ShuntDemand) => isOfOneBus || change.Type != ChangeType.Multiply,
            _ => false,
        };
    }

    private static double[] FirmDrawsMw(CaseTables tables)
    {
        double[] firmMw = new double[tables.Buses.Rows.Count];
        foreach (int generator in tables.Drawing)
        {
            firmMw[tables.BusOf(generator)] += MatpowerUnits.FirmDrawMw(tables.Generators.Rows[generator]);
        }

        return firmMw;
    }

    private IEnumerable<LoadGroup> GroupsOf(IGrouping<double, int> area, bool[] isAlone, double[] firmMw)
    {
        List<MatlabRow> rows = tables.Buses.Rows;
        int[] rest = [.. area.Where(row => !isAlone[row])];
        double restMw = MatpowerNetwork.TotalMw(rest.Select(row => rows[row][BusColumn.Demand]));

        // Loads that cancel out have no total to be in proportion to.
        bool cancel = restMw == 0 && rest.Any(row => rows[row][BusColumn.Demand] != 0);
        if (rest.Length > 0 && !cancel)
        {
            yield return new LoadGroup(area.Key, rest, IsAlone: false) { DemandMw = restMw };
        }

        foreach (int row in area.Where(row => isAlone[row] || cancel))
        {
            yield return new LoadGroup(area.Key, [row], IsAlone: true)
            {
                IsIsolated = IsIsolated(rows[row]),
                DemandMw = rows[row][BusColumn.Demand],
                ShuntMw = rows[row][BusColumn.ShuntDemand],
                FirmMw = firmMw[row],
            };
        }
    }
}
