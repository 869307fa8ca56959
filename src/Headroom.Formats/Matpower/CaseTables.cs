namespace Headroom.Formats.Matpower;

/// <summary>The tables that a change can alter, as they stand, and the rows that a change names. Rows count from 0.</summary>
internal sealed class CaseTables
{
    private readonly Dictionary<double, int> busRows;

    /// <param name="source">A case whose buses and branches have been read without a fault.</param>
    public CaseTables(MatpowerCase source)
    {
        Buses = source.Field("bus");
        Branches = source.Field("branch");
        Generators = source.Table("gen", GenColumn.Min, required: true);
        Costs = source.Table("gencost", CostColumn.Count, ragged: true);
        int count = Generators.Rows.Count;
        if (Costs.Rows.Count > 0 && Costs.Rows.Count != count && Costs.Rows.Count != 2 * count)
        {
            source.Faults.Add($"{Costs.Place}: it has {Costs.Rows.Count} rows for {count} generators. Give each generator one.");
        }

        source.Faults.ThrowIfAny();
        busRows = Buses.Rows.Index().ToDictionary(bus => bus.Item[BusColumn.Number], bus => bus.Index);
        Areas = [.. Buses.Rows.Select(bus => bus[BusColumn.Area])];
        Drawing = [.. Enumerable.Range(0, count).Where(row => Generators.Rows[row][GenColumn.Min] < 0 && BusOf(row) >= 0)];
    }

    public MatlabValue Buses { get; }

    public MatlabValue Branches { get; }

    public MatlabValue Generators { get; }

    public MatlabValue Costs { get; }

    public HashSet<double> Areas { get; }

    /// <summary>The generators whose <c>PMIN</c> is negative.</summary>
    public int[] Drawing { get; }

    /// <summary>Whether a generator is what MATPOWER's <c>isload</c> calls a dispatchable load.</summary>
    public static bool IsLoad(MatlabRow generator) => generator[GenColumn.Min] < 0 && generator[GenColumn.Max] == 0;

    /// <summary>The row of a generator's bus, or -1 if there is no such bus.</summary>
    public int BusOf(int generator) => busRows.GetValueOrDefault(Generators.Rows[generator][GenColumn.Bus], -1);

    public MatlabValue Of(CasePart part) => part switch
    {
        CasePart.Generator => Generators,
        CasePart.Branch => Branches,
        CasePart.Cost => Costs,
        _ => Buses,
    };

    /// <summary>The rows that a change alters. A branch is in an area if either end is.</summary>
    /// <exception cref="InputException">The case has no such row or area.</exception>
    public IEnumerable<int> RowsOf(Change change)
    {
        CheckIndex(change);
        IEnumerable<int> all = Enumerable.Range(0, Of(change.Part).Rows.Count);
        if (!change.IsAreaWide)
        {
            return change.Index == 0 ? all : [(int)change.Index - 1];
        }

        bool IsInArea(double bus) => busRows.TryGetValue(bus, out int row) && Buses.Rows[row][BusColumn.Area] == change.Index;
        return change.Part switch
        {
            CasePart.Branch => all.Where(row =>
                IsInArea(Branches.Rows[row][BranchColumn.From]) || IsInArea(Branches.Rows[row][BranchColumn.To])),
            CasePart.Generator or CasePart.Cost =>
                all.Take(Generators.Rows.Count).Where(row => IsInArea(Generators.Rows[row][GenColumn.Bus])),
            _ => all.Where(row => Buses.Rows[row][BusColumn.Area] == change.Index),
        };
    }

    /// <exception cref="InputException">The case has no such row or area.</exception>
    public void CheckIndex(Change change)
    {
        double index = change.Index;
        if (change.IsAreaWide && !Areas.Contains(index))
        {
            throw new InputException($"the case has no area {index}. Its areas are {Spelling.List(Areas.Select(a => $"{a}"))}.");
        }

        int count = Of(change.Part).Rows.Count;
        if (!change.IsAreaWide && !(double.IsInteger(index) && index >= 0 && index <= count))
        {
            string name = change.Part switch
            {
                CasePart.Generator => "gen",
                CasePart.Branch => "branch",
                CasePart.Cost => "gencost",
                _ => "bus",
            };
            throw new InputException($"the case's mpc.{name} has no row {index}. Name one from 1 to {count}.");
        }
    }
}
