using Headroom.Nodal.Network;

namespace Headroom.Nodal.Contingencies;

/// <summary>The output of each supply, the load shed at each bus and the flow on each DC line.</summary>
internal sealed record OperatingPoint(double[] OutputsMw, double[] ShedMw, double[] DcFlowsMw)
{
    private const double RoundingMw = 1e-7;

    public static OperatingPoint Idle(Snapshot state) =>
        new(new double[state.AvailableMw.Length], new double[state.LoadsMw.Length], new double[state.PolesLeft.Length]);

    public static double DcLimitMw(Snapshot state, Ratings ratings, int line) =>
        state.PolesLeft[line] == 0 ? 0 : state.PolesLeft[line] * ratings.ForwardMw[state.Network.DcLines[line]];

    public OperatingPoint Copy() => new([.. OutputsMw], [.. ShedMw], [.. DcFlowsMw]);

    /// <summary>The same point among the supplies of a state whose loads differ, so that other buses may export.</summary>
    public OperatingPoint CarriedOver(Snapshot from, Snapshot to)
    {
        double OutputMw(int supply)
        {
            int same = supply < to.MachineCount
                ? supply
                : Array.IndexOf(from.SupplyBuses, to.SupplyBuses[supply], from.MachineCount);
            return same < 0 ? 0 : OutputsMw[same];
        }

        return this with { OutputsMw = [.. Enumerable.Range(0, to.SupplyBuses.Length).Select(OutputMw)] };
    }

    /// <summary>The flow on each branch and interface.</summary>
    public double[] Flows(Snapshot state, Ratings ratings)
    {
        double[] flowsMw = new double[ratings.Names.Length];
        Span<double> branches = flowsMw.AsSpan(0, state.Network.Flow.BranchCount);
        state.Network.Flow.Flows(Injections(state), branches);
        state.Topology.FlowsAfter(branches, branches);
        for (int line = 0; line < DcFlowsMw.Length; line++)
        {
            flowsMw[state.Network.DcLines[line]] = DcFlowsMw[line];
        }

        ratings.Complete(flowsMw);
        return flowsMw;
    }

    /// <summary>Where the system settles by itself when it finds itself in a new state, with no regard to overloads.</summary>
    /// <remarks>
    /// In each island a deficit is met by all supplies in proportion to their spare capacity, and then by shedding all load in
    /// proportion. A surplus restores shed load and then lowers all output in proportion. DC lines hold their flow if they can.
    /// </remarks>
    public OperatingPoint Settle(Snapshot state, Ratings ratings)
    {
        OperatingPoint point = Copy();
        for (int supply = 0; supply < OutputsMw.Length; supply++)
        {
            point.OutputsMw[supply] = Math.Min(OutputsMw[supply], state.AvailableMw[supply]);
        }

        for (int bus = 0; bus < ShedMw.Length; bus++)
        {
            point.ShedMw[bus] = Math.Min(ShedMw[bus], state.LoadsMw[bus]);
        }

        for (int line = 0; line < DcFlowsMw.Length; line++)
        {
            double limitMw = DcLimitMw(state, ratings, line);
            point.DcFlowsMw[line] = Math.Clamp(DcFlowsMw[line], -limitMw, limitMw);
        }

        // One line's stopping can leave another island unable to balance.
        bool hasTripped;
        do
        {
            hasTripped = point.TripDcLines(state);
        }
        while (hasTripped);

        point.Balance(state);
        return point;
    }

    private double[] Injections(Snapshot state)
    {
        double[] injectionsMw = new double[ShedMw.Length];
        for (int bus = 0; bus < injectionsMw.Length; bus++)
        {
            injectionsMw[bus] = ShedMw[bus] - state.LoadsMw[bus];
        }

        for (int supply = 0; supply < OutputsMw.Length; supply++)
        {
            injectionsMw[state.SupplyBuses[supply]] += OutputsMw[supply];
        }

        for (int line = 0; line < DcFlowsMw.Length; line++)
        {
            DcBranch ends = state.Network.Flow.Branches[state.Network.DcLines[line]];
            injectionsMw[ends.From] -= DcFlowsMw[line];
            injectionsMw[ends.To] += DcFlowsMw[line];
        }

        return injectionsMw;
    }

    // An island that is sent more than its load, or asked for more than its supply, cannot balance until its DC lines stop.
    private bool TripDcLines(Snapshot state)
    {
        Islands islands = state.Topology.Islands;
        if (islands.Count == 1 || DcFlowsMw.Length == 0)
        {
            return false;
        }

        (int From, int To)[] ends =
        [
            .. state.Network.DcLines
                .Select(line => state.Network.Flow.Branches[line])
                .Select(branch => (islands.Of(branch.From), islands.Of(branch.To))),
        ];
        double[] importsMw = new double[islands.Count];
        double[] loadsMw = islands.Totals(state.LoadsMw);
        double[] supplyMw = state.SupplyByIsland();
        foreach (((int from, int to), double flowMw) in ends.Zip(DcFlowsMw))
        {
            importsMw[from] -= flowMw;
            importsMw[to] += flowMw;
        }

        int[] tripped = [.. Enumerable.Range(0, ends.Length).Where(line =>
            DcFlowsMw[line] != 0 && ends[line].From != ends[line].To && (Cannot(ends[line].From) || Cannot(ends[line].To)))];
        Array.ForEach(tripped, line => DcFlowsMw[line] = 0);
        return tripped.Length > 0;

        bool Cannot(int island) =>
            importsMw[island] > loadsMw[island] + RoundingMw || -importsMw[island] > supplyMw[island] + RoundingMw;
    }

    private void Balance(Snapshot state)
    {
        Islands islands = state.Topology.Islands;
        double[] surplusMw = islands.Totals(Injections(state));
        Share(OutputsMw, state.AvailableMw, supply => islands.Of(state.SupplyBuses[supply]), surplusMw, raise: true);
        Share(ShedMw, state.LoadsMw, islands.Of, surplusMw, raise: true);
        Share(ShedMw, state.LoadsMw, islands.Of, surplusMw, raise: false);
        Share(OutputsMw, state.AvailableMw, supply => islands.Of(state.SupplyBuses[supply]), surplusMw, raise: false);
    }

    // Moves values towards their limits, or towards zero, by the same fraction within each island, until it balances.
    private static void Share(double[] valuesMw, double[] limitsMw, Func<int, int> islandOf, double[] surplusMw, bool raise)
    {
        if (!Array.Exists(surplusMw, mw => raise ? mw < 0 : mw > 0))
        {
            return;
        }

        double[] fractions = new double[surplusMw.Length];
        for (int i = 0; i < valuesMw.Length; i++)
        {
            fractions[islandOf(i)] += (raise ? limitsMw[i] : 0) - valuesMw[i];
        }

        for (int island = 0; island < surplusMw.Length; island++)
        {
            double roomMw = fractions[island];
            fractions[island] = roomMw == 0 ? 0 : Math.Clamp(-surplusMw[island] / roomMw, 0, 1);
            surplusMw[island] = fractions[island] is > 0 and < 1 ? 0 : surplusMw[island] + (fractions[island] * roomMw);
        }

        for (int i = 0; i < valuesMw.Length; i++)
        {
            double targetMw = raise ? limitsMw[i] : 0;
            double movedMw = valuesMw[i] + (fractions[islandOf(i)] * (targetMw - valuesMw[i]));
            valuesMw[i] = Math.Clamp(movedMw, 0, limitsMw[i]);
        }
    }
}
