using System.Numerics.Tensors;
using Headroom.Nodal.Network;
using Headroom.Nodal.Security;
using Headroom.Optimization.Solver;
using Headroom.Work;
using static Headroom.Nodal.Scheduling.KeyedProgram;

namespace Headroom.Nodal.Scheduling.Rows;

/// <summary>One period's balance of each island, its watched flow limits and its shed load.</summary>
/// <remarks>
/// A limit's cases, before and after each contingency, share one overload column, so an overload is paid for once, at its worst.
/// Until every bus may shed, a column a little dearer than lost load stands in for shedding anywhere.
/// </remarks>
internal sealed class PeriodNetwork
{
    // A smaller shift factor is rounding.
    private const double SmallestFactor = 1e-9;

    private const double StandInMarkUp = 1.001;

    // A limit with no more than this share of it to spare is watched from the start in a similar window.
    private const double NearShare = 0.03;

    // Injections that have moved less than this since they were found to keep every limit are not checked again.
    private const double UnmovedMw = 1e-10;

    // Most limits that a first solution breaks are mended by the worst few, and of twin circuits one is enough.
    private const int MostNewLimits = 12;

    // A thinned plan lets pass excesses below this share of a limit.
    private const double PlannedExcessShare = 0.02;

    // With stored energy, it costs the same to shed now or later. This slope makes it later, as for an operator without
    // foresight.
    private const double EarlySheddingPerStep = 1e-4;

    private readonly WindowModel model;
    private readonly int t;
    private readonly Topology topology;
    private readonly double[] loadMw;
    private readonly int[] balance;
    private readonly int[] standIns;
    private readonly int[] shed;
    private readonly Dictionary<(int Limit, int Direction), int> overloads = [];

    // For each limit that is watched, the flow from the sites that a thinned row leaves out.
    private readonly Dictionary<LimitCase, double> watching = [];
    private double[] netLoadMw;
    private double[] checkedMw = [];
    private bool shedsAnywhere;

    public PeriodNetwork(WindowModel model, int t, IEnumerable<int> shedBuses)
    {
        Cancellation.Check();
        this.model = model;
        this.t = t;
        topology = model.Window.Topology[t];
        loadMw = model.Window.LoadMw[t];
        netLoadMw = loadMw;
        shed = new int[loadMw.Length];
        Array.Fill(shed, None);

        // Only shedding at the right buses can be sure to keep a limit that may not be exceeded.
        foreach (int bus in (model.Study.Grid.HasHardLimits ? Enumerable.Range(0, shed.Length) : shedBuses).Where(CanOpen))
        {
            AddShed(bus);
        }

        shedsAnywhere = !Enumerable.Range(0, shed.Length).Any(CanOpen);
        Islands islands = topology.Islands;
        balance = new int[islands.Count];
        standIns = new int[islands.Count];
        foreach ((int island, double totalMw) in islands.Totals(loadMw).Index())
        {
            AddBalance(island, totalMw);
        }
    }

    public List<(LimitCase Limit, FlowFormula Formula, int Row)> Watched { get; } = [];

    private bool IsThinned => model.IsThinned;

    private KeyedProgram Lp => model.Lp;

    private double Hours => model.Window.Hours(t);

    public double[] ShedMw(double[] values) => [.. shed.Select(column => WindowModel.Value(values, column))];

    public double[] LinksMw(double[] values) => [.. model.Sites.Link.Select(columns => values[columns[t]])];

    public double OverloadMw(double[] values, LimitCase limit) =>
        WindowModel.Value(values, overloads.GetValueOrDefault((limit.Limit, limit.Direction), None));

    /// <summary>Each limit that is exceeded, and by how much at its worst.</summary>
    public (int Limit, double Mw)[] Overloads(double[] values) =>
        [.. overloads.Select(each => (each.Key.Limit, Mw: WindowModel.Value(values, each.Value)))
            .Where(each => each.Mw > Tolerance.Mw)];

    /// <summary>By bus, what is made and brought in by links, less the load that is served.</summary>
    public double[] InjectionsMw(double[] values)
    {
        double[] injectionsMw = new double[shed.Length];
        for (int bus = 0; bus < shed.Length; bus++)
        {
            injectionsMw[bus] = WindowModel.Value(values, shed[bus]) - netLoadMw[bus];
        }

        for (int site = 0; site < model.Study.Sites.Length; site++)
        {
            model.Study.Sites[site].Spread(values[model.Sites.Injection[site][t]], injectionsMw);
        }

        return injectionsMw;
    }

    /// <summary>By bus, the change in cost for a MWh more of load, under these row duals.</summary>
    public double[] Prices(double[] duals)
    {
        double[] prices = new double[shed.Length];
        for (int bus = 0; bus < prices.Length; bus++)
        {
            prices[bus] = duals[balance[topology.Islands.Of(bus)]] / Hours;
        }

        foreach ((LimitCase limit, FlowFormula formula, int row) in Watched)
        {
            if (row < duals.Length && duals[row] != 0)
            {
                TensorPrimitives.MultiplyAdd(formula.ByBus, limit.Direction * duals[row] / Hours, prices, prices);
            }
        }

        return prices;
    }

    /// <summary>Injects so much at each bus that has load.</summary>
    public void Inject(double mw)
    {
        netLoadMw = [.. loadMw.Select(each => each > 0 ? each - Math.Min(each, mw) : each)];
        foreach ((int island, double totalMw) in topology.Islands.Totals(netLoadMw).Index())
        {
            Lp.Program.SetRowBounds(balance[island], totalMw, totalMw);
        }

        foreach ((LimitCase limit, FlowFormula formula, int row) in Watched)
        {
            Lp.Program.RowUpper[row] = RoomMw(limit, formula);
        }
    }

    public void Watch(LimitCase limit, double leftOutMw)
    {
        if (!watching.TryAdd(limit, IsThinned ? leftOutMw : 0))
        {
            return;
        }

        FlowFormula? formula = IsThinned ? topology.ThinFormula(limit)?.Formula : topology.Formula(limit);
        if (formula is null)
        {
            return;
        }

        int overload = OverloadColumn(limit);
        for (int site = 0; site < formula.BySite.Length; site++)
        {
            AddFactor(model.Sites.Injection[site][t], limit.Direction * formula.BySite[site]);
        }

        for (int bus = 0; bus < shed.Length; bus++)
        {
            AddFactor(shed[bus], limit.Direction * formula.ByBus[bus]);
        }

        foreach ((int path, double weight) in formula.Links)
        {
            Lp.Term(model.Sites.Link[Array.IndexOf(model.Study.Grid.Links, path)][t], limit.Direction * weight);
        }

        int caseNumber = limit.IsAfterContingency ? limit.Contingency + 1 : 0;
        long key = Key(Part.LimitRow, limit.Limit, t, ContingencyScreen.Place(caseNumber, limit.Direction));
        int row = Lp.AtMost(key, RoomMw(limit, formula), (overload, -1));
        Watched.Add((limit, formula, row));
    }

    /// <summary>Watches the limits that these values break by more than they pay for, and says whether there were any.</summary>
    public bool WatchBroken(double[] values)
    {
        double[] injectionsMw = InjectionsMw(values);
        double[] linksMw = LinksMw(values);
        double[] stateMw = [.. injectionsMw, .. linksMw, .. overloads.Values.Select(column => WindowModel.Value(values, column))];
        if (stateMw.Length == checkedMw.Length
            && stateMw.Zip(checkedMw).All(pair => Math.Abs(pair.First - pair.Second) < UnmovedMw))
        {
            return false;
        }

        LimitCase[] broken = WorstUnwatched(topology.Flows(injectionsMw, linksMw), values);
        checkedMw = broken.Length == 0 ? stateMw : [];
        int rows = Watched.Count;
        foreach (LimitCase limit in broken)
        {
            Watch(limit, IsThinned ? LeftOutMw(limit, SitesMw(values)) : 0);
        }

        return Watched.Count > rows;
    }

    /// <summary>
    /// Takes the flow that thinned rows leave out from these values. Left as it was when each was first broken, it would show
    /// overloads that are not there, and units would be committed against them.
    /// </summary>
    public void Rebase(double[] values)
    {
        if (!IsThinned)
        {
            return;
        }

        double[] sitesMw = SitesMw(values);
        foreach ((LimitCase limit, _, int row) in Watched)
        {
            double leftOutMw = LeftOutMw(limit, sitesMw);
            Lp.Program.RowUpper[row] -= limit.Direction * (leftOutMw - watching[limit]);
            watching[limit] = leftOutMw;
        }
    }

    /// <summary>
    /// Adds the shed columns that a solution calls for, or all, and lists their entries in the rows that exist.
    /// </summary>
    public bool AllowShedding(Solution? solution, List<(int Row, int Column, double Coefficient)> entries)
    {
        if (shedsAnywhere)
        {
            return false;
        }

        shedsAnywhere = solution is null || standIns.Any(column => solution.Values[column] > Tolerance.RoundingMw);

        // A thinned row's overload may be its own error, and is no reason to plan on shedding.
        double[]? prices = shedsAnywhere || IsThinned || solution!.RowDuals.Length == 0 ? null : Prices(solution.RowDuals);
        int before = entries.Count;
        for (int bus = 0; bus < shed.Length; bus++)
        {
            if ((shedsAnywhere || prices?[bus] > model.Study.VollPerMwh + Tolerance.Price) && CanOpen(bus))
            {
                AddShed(bus);
                entries.Add((balance[topology.Islands.Of(bus)], shed[bus], 1));
                entries.AddRange(Watched.Where(each => Math.Abs(each.Formula.ByBus[bus]) > SmallestFactor)
                    .Select(each => (each.Row, shed[bus], each.Limit.Direction * each.Formula.ByBus[bus])));
            }
        }

        foreach (int column in shedsAnywhere ? standIns : [])
        {
            Lp.Program.Upper[column] = 0;
        }

        return shedsAnywhere || entries.Count > before;
    }

    public IEnumerable<(LimitCase Limit, double LeftOutMw)> NearlyBinding(Solution solution) => Watched
        .Where(each => Lp.Program.RowUpper[each.Row] - Lp.Program.Activity(each.Row, solution.Values)
            <= Tolerance.Mw + (NearShare * SizeMw(each.Limit)))
        .Select(each => (each.Limit, watching[each.Limit]));

    public IEnumerable<int> NearlyShedding(Solution solution)
    {
        double[] prices = Prices(solution.RowDuals);
        return Enumerable.Range(0, shed.Length).Where(bus => shed[bus] != None && prices[bus] > model.Study.VollPerMwh / 2);
    }

    // Twin circuits have the same excess, and one of them is enough.
    private LimitCase[] WorstUnwatched(double[] flowsMw, double[] values)
    {
        int step = model.Window.Start(t);
        double AllowedMw(LimitCase limit) =>
            Tolerance.Mw + OverloadMw(values, limit) + (IsThinned ? PlannedExcessShare * SizeMw(limit) : 0);
        return
        [
            .. topology.Excesses(flowsMw, step, Tolerance.Mw)
                .Where(each => !watching.ContainsKey(each.Limit) && each.ExcessMw > AllowedMw(each.Limit))
                .OrderByDescending(each => each.ExcessMw / (1 + SizeMw(each.Limit)))
                .DistinctBy(each => Math.Round(each.ExcessMw, 6))
                .Take(MostNewLimits)
                .Select(each => each.Limit),
        ];
    }

    // A least flow is a negative limit.
    private double SizeMw(LimitCase limit) => Math.Abs(topology.LimitMw(limit, model.Window.Start(t)));

    // None for a limit that may not be exceeded.
    private int OverloadColumn(LimitCase limit)
    {
        if (overloads.TryGetValue((limit.Limit, limit.Direction), out int known))
        {
            return known;
        }

        int column = None;
        if (model.Study.Grid.Limits[limit.Limit].PenaltyOf(limit.Direction) is { } price)
        {
            long key = Key(Part.Overload, limit.Limit, t, limit.Direction + 1);
            column = Lp.Column(key, 0, double.PositiveInfinity, penalty: Hours * price);
        }

        overloads[(limit.Limit, limit.Direction)] = column;
        return column;
    }

    private double[] SitesMw(double[] values) => [.. model.Sites.Injection.Select(columns => values[columns[t]])];

    // A vector sum's order depends on the processor, and a commitment can turn on its last bit.
    private double LeftOutMw(LimitCase limit, double[] sitesMw)
    {
        double[] factors = topology.ThinFormula(limit)!.Value.LeftOut;
        double flowMw = 0;
        for (int site = 0; site < factors.Length; site++)
        {
            flowMw += factors[site] * sitesMw[site];
        }

        return flowMw;
    }

    private bool CanOpen(int bus) => shed[bus] == None && loadMw[bus] > 0;

    private void AddShed(int bus)
    {
        double slope = model.Study.HasEnergyLimits ? EarlySheddingPerStep * (model.Window.Count - 1 - t) : 0;
        shed[bus] = Lp.Column(Key(Part.Shed, bus, t), 0, loadMw[bus], Hours * slope, Hours * model.Study.VollPerMwh);
    }

    private void AddBalance(int island, double totalMw)
    {
        Islands islands = topology.Islands;
        for (int site = 0; site < model.Study.Sites.Length; site++)
        {
            foreach ((int bus, double share) in model.Study.Sites[site].Buses)
            {
                Lp.Term(model.Sites.Injection[site][t], islands.Of(bus) == island ? share : 0);
            }
        }

        for (int bus = 0; bus < shed.Length; bus++)
        {
            Lp.Term(shed[bus], islands.Of(bus) == island ? 1 : 0);
        }

        standIns[island] = Lp.Column(
            Key(Part.ShedAnywhere, islands.Reference(island), t), 0, shedsAnywhere ? 0 : double.PositiveInfinity,
            penalty: shedsAnywhere ? 0 : Hours * StandInMarkUp * model.Study.VollPerMwh);
        balance[island] = Lp.Row(Key(Part.BalanceRow, islands.Reference(island), t), totalMw, totalMw, (standIns[island], 1));
    }

    private void AddFactor(int column, double factor) => Lp.Term(column, Math.Abs(factor) > SmallestFactor ? factor : 0);

    // The limit, less the flow that load and phase shifters cause on their own.
    private double RoomMw(LimitCase limit, FlowFormula formula)
    {
        double flowMw = formula.ConstantMw + watching[limit];
        for (int bus = 0; bus < netLoadMw.Length; bus++)
        {
            flowMw -= formula.ByBus[bus] * netLoadMw[bus];
        }

        return topology.LimitMw(limit, model.Window.Start(t)) - (limit.Direction * flowMw);
    }
}
