using System.Numerics.Tensors;
using Headroom.Nodal.Case;
using Headroom.Nodal.Network;
using Headroom.Work;

namespace Headroom.Nodal.Security;

/// <summary>One limit in one direction (1 or -1), with all as it is or after a contingency.</summary>
internal readonly record struct LimitCase(int Limit, int Direction, int Contingency = LimitCase.BaseCase)
{
    /// <summary>In place of a contingency: all is as it is.</summary>
    public const int BaseCase = -1;

    public bool IsAfterContingency => Contingency != BaseCase;
}

/// <summary>A flow as a function of injections: factors · injections + constant, plus any links that count towards it.</summary>
internal sealed record FlowFormula(double[] ByBus, double[] BySite, double ConstantMw, (int Path, double Weight)[] Links)
{
    /// <summary>
    /// The formula with few terms. Islands balance, so the same amount may be taken from every factor: the median is, and the
    /// sites whose factors are then below a size are left out. Their part must be put into the constant.
    /// </summary>
    public (FlowFormula Formula, double[] LeftOut) Thinned(double smallest)
    {
        double median = BySite.Order().ElementAt(BySite.Length / 2);
        double[] kept = [.. BySite.Select(factor => Math.Abs(factor - median) < smallest ? 0 : factor - median)];
        return (
            this with { ByBus = [.. ByBus.Select(factor => factor - median)], BySite = kept },
            [.. BySite.Zip(kept, (factor, keep) => factor - median - keep)]);
    }
}

/// <summary>The network with some branches on forced outage: its islands, flows and limits. For one thread.</summary>
internal sealed class Topology
{
    private const double SmallestPlannedFactor = 0.02;

    private readonly NodalCase study;
    private readonly TransmissionGrid grid;
    private readonly OutageFactors outage;
    private readonly Dictionary<(int Limit, int Contingency), FlowFormula?> formulas = [];
    private readonly Dictionary<(int Limit, int Contingency), (FlowFormula, double[])?> thinned = [];

    public Topology(NodalCase study, int[] branchesOut)
    {
        this.study = study;
        grid = study.Grid;
        outage = grid.Flow.Outage(branchesOut);
        Screen = new ContingencyScreen(grid, study.Contingencies, outage);
    }

    public Islands Islands => outage.Islands;

    public ContingencyScreen Screen { get; }

    /// <summary>The flow on each path, given the injections at buses (those of links included) and the flows of links.</summary>
    public double[] Flows(ReadOnlySpan<double> injectionsMw, ReadOnlySpan<double> linksMw)
    {
        double[] flowsMw = new double[grid.Paths.Length];
        if (grid.Flow.BranchCount > 0)
        {
            grid.Flow.Flows(injectionsMw, flowsMw);
            outage.FlowsAfter(flowsMw, flowsMw);
        }

        for (int link = 0; link < linksMw.Length; link++)
        {
            flowsMw[grid.Links[link]] = linksMw[link];
        }

        return flowsMw;
    }

    public double LimitMw(LimitCase limit, int step) =>
        limit.IsAfterContingency ? grid.Limits[limit.Limit].EmergencyMw : grid.Limits[limit.Limit].At(step, limit.Direction);

    /// <summary>For each limit and direction that is exceeded, its worst case and the excess there.</summary>
    public List<(LimitCase Limit, double ExcessMw)> Excesses(double[] flowsMw, int step, double toleranceMw)
    {
        Cancellation.Check();
        List<(LimitCase, double)> found = [];
        (int Contingency, double ExcessMw)[]? worst = Screen.Worst(flowsMw);
        for (int index = 0; index < grid.Limits.Length; index++)
        {
            Limit limit = grid.Limits[index];
            double flowMw = 0;
            foreach ((int path, double weight) in limit.Members)
            {
                flowMw += weight * flowsMw[path];
            }

            for (int direction = 1; direction >= -1; direction -= 2)
            {
                int contingency = LimitCase.BaseCase;
                double excessMw = (direction * flowMw) - limit.At(step, direction);
                int place = ContingencyScreen.Place(index, direction);
                if (place < worst?.Length && worst[place].ExcessMw > Math.Max(0, excessMw))
                {
                    (contingency, excessMw) = worst[place];
                }

                if (excessMw > toleranceMw && !IsLifted(limit))
                {
                    found.Add((new LimitCase(index, direction, contingency), excessMw));
                }
            }
        }

        return found;
    }

    /// <summary>The forward flow that a limit watches, or null where it does not apply to this topology.</summary>
    public FlowFormula? Formula(LimitCase limit)
    {
        if (!formulas.TryGetValue((limit.Limit, limit.Contingency), out FlowFormula? formula))
        {
            (int Path, double Weight)[]? terms = limit.IsAfterContingency
                ? Screen.TermsAfter(limit.Limit, limit.Contingency)
                : grid.Limits[limit.Limit].Members;
            formula = terms is null || IsLifted(grid.Limits[limit.Limit]) ? null : Sum(terms);
            formulas[(limit.Limit, limit.Contingency)] = formula;
        }

        return formula;
    }

    /// <summary>The same, thinned for a plan.</summary>
    public (FlowFormula Formula, double[] LeftOut)? ThinFormula(LimitCase limit)
    {
        if (!thinned.TryGetValue((limit.Limit, limit.Contingency), out (FlowFormula, double[])? thin))
        {
            thin = Formula(limit)?.Thinned(SmallestPlannedFactor);
            thinned[(limit.Limit, limit.Contingency)] = thin;
        }

        return thin;
    }

    // Branches that are all out, or that a what-if has taken away, cannot be asked for a least flow.
    private bool IsLifted(Limit limit) =>
        limit.LeastFlowPenaltyPerMwh is not null && Array.TrueForAll(limit.Members, each => outage.Lost.Contains(each.Path));

    // A flow in this topology is a sum of flows in the whole network, whose shift factors are found once and shared.
    private FlowFormula Sum((int Path, double Weight)[] terms)
    {
        Cancellation.Check();
        double[] byBus = new double[study.BusCount];
        double constantMw = 0;
        foreach ((int branch, double weight) in terms.Where(term => !grid.Paths[term.Path].IsLink))
        {
            Add(branch, weight);
            foreach (int lost in outage.Lost)
            {
                Add(lost, weight * outage.Factor(branch, lost));
            }
        }

        return new FlowFormula(
            byBus, [.. study.Sites.Select(site => site.Mean(byBus))], constantMw,
            [.. terms.Where(term => grid.Paths[term.Path].IsLink)]);

        void Add(int branch, double weight)
        {
            TensorPrimitives.MultiplyAdd(grid.Flow.ShiftFactors(branch), weight, byBus, byBus);
            constantMw += weight * grid.Flow.ShifterFlowsMw[branch];
        }
    }
}

/// <summary>The topologies that one draw has met.</summary>
internal sealed class Topologies(NodalCase study)
{
    private const int MostKept = 64;

    private readonly Dictionary<string, Topology> known = [];

    public Topology Without(int[] branchesOut)
    {
        string key = string.Join(',', branchesOut);
        if (!known.TryGetValue(key, out Topology? topology))
        {
            if (known.Count == MostKept)
            {
                known.Clear();
            }

            topology = new Topology(study, branchesOut);
            known[key] = topology;
        }

        return topology;
    }
}
