using Headroom.Nodal.Network;
using Headroom.Nodal.Solver;
using Headroom.Optimization.Solver;

namespace Headroom.Nodal.Contingencies;

/// <summary>The linear program that moves from a balanced point to the best one that keeps every limit.</summary>
/// <remarks>
/// Its columns are changes: each supply and DC line up or down, and the load shed at each bus. The changes sum to zero in each
/// island. A limit gets its row of shift factors only once a solution breaks it. Shedding is dearest by far, then energy if
/// costs count. A small price on every move keeps the solution near the start, so that few limits are ever needed.
/// </remarks>
internal sealed class Redispatch
{
    // Each price is far above the one before, so that the aims are met in the opposite order. Costs are scaled to the second.
    private const double MovePrice = 0.01;
    private const double DearestEnergyPrice = 100;
    private const double ShedPrice = 1e5;
    private const double OverloadPrice = 1e8;

    private const int MostNewLimits = 16;
    private const double SmallestFactor = 1e-9;

    private readonly LinearProgram program = new();
    private readonly List<Change> changes = [];
    private readonly Snapshot state;
    private readonly Ratings ratings;
    private readonly OperatingPoint start;
    private readonly double[] startFlowsMw;

    private Redispatch(Snapshot state, Ratings ratings, OperatingPoint start)
    {
        this.state = state;
        this.ratings = ratings;
        this.start = start;
        startFlowsMw = start.Flows(state, ratings);
    }

    private enum Control
    {
        Output,
        Shed,
        DcFlow,
    }

    /// <summary>The point that sheds least load and, if costs count, is the cheapest of those.</summary>
    /// <exception cref="SolverException">HiGHS did not finish.</exception>
    public static OperatingPoint Best(HighsSolver solver, Snapshot state, Ratings ratings, OperatingPoint start, bool countCosts)
    {
        var redispatch = new Redispatch(state, ratings, start);
        redispatch.AddChanges(countCosts);
        redispatch.AddBalances();
        return redispatch.Solve(solver);
    }

    private void AddChanges(bool countCosts)
    {
        double scale = countCosts ? DearestEnergyPrice / state.CostsPerMwh.Select(Math.Abs).Append(1).Max() : 0;
        for (int supply = 0; supply < start.OutputsMw.Length; supply++)
        {
            double outputMw = start.OutputsMw[supply];
            double price = scale * state.CostsPerMwh[supply];
            var change = new Change(Control.Output, supply, state.SupplyBuses[supply]);
            Add(change, 0, state.AvailableMw[supply] - outputMw, price + MovePrice);
            Add(change, -outputMw, 0, price - MovePrice);
        }

        for (int bus = 0; bus < start.ShedMw.Length; bus++)
        {
            Add(new Change(Control.Shed, bus, bus), -start.ShedMw[bus], state.LoadsMw[bus] - start.ShedMw[bus], ShedPrice);
        }

        for (int line = 0; line < start.DcFlowsMw.Length; line++)
        {
            DcBranch ends = state.Network.Flow.Branches[state.Network.DcLines[line]];
            double limitMw = OperatingPoint.DcLimitMw(state, ratings, line);
            var change = new Change(Control.DcFlow, line, ends.To, ends.From);
            Add(change, 0, limitMw - start.DcFlowsMw[line], MovePrice);
            Add(change, -limitMw - start.DcFlowsMw[line], 0, -MovePrice);
        }
    }

    private OperatingPoint Solve(HighsSolver solver)
    {
        HashSet<int> held = [];
        OperatingPoint? point = null;
        double[] flowsMw = startFlowsMw;
        while (true)
        {
            int[] broken = [.. ratings.Overloads(flowsMw).Where(each => !held.Contains(each.Limit))
                .OrderByDescending(each => each.ExcessMw).Take(MostNewLimits).Select(each => each.Limit)];
            if (point is not null && broken.Length == 0)
            {
                return point;
            }

            held.UnionWith(broken);
            Array.ForEach(broken, AddLimit);
            point = Moved(solver.Solve(program).Values);
            flowsMw = point.Flows(state, ratings);
        }
    }

    private void Add(Change change, double lowerMw, double upperMw, double price)
    {
        if (upperMw > lowerMw)
        {
            program.AddColumn(lowerMw, upperMw, price);
            changes.Add(change);
        }
    }

    private void AddBalances()
    {
        Islands islands = state.Topology.Islands;
        for (int island = 0; island < islands.Count; island++)
        {
            for (int column = 0; column < changes.Count; column++)
            {
                Change change = changes[column];
                int arriving = islands.Of(change.Into) == island ? 1 : 0;
                int leaving = change.OutOf is { } outOf && islands.Of(outOf) == island ? 1 : 0;
                program.AddTerm(column, arriving - leaving);
            }

            program.AddRow(0, 0);
        }
    }

    private void AddLimit(int limit)
    {
        double[] coefficients = new double[changes.Count];
        foreach ((int branch, double weight) in ratings.Members(limit))
        {
            double[] factors = state.Topology.ShiftFactors(branch);
            for (int column = 0; column < changes.Count; column++)
            {
                (Control control, int index, int into, int? outOf) = changes[column];
                bool isItself = control == Control.DcFlow && state.Network.DcLines[index] == branch;
                double shiftFactor = factors[into] - (outOf is { } bus ? factors[bus] : 0);
                coefficients[column] += weight * (isItself ? 1 : shiftFactor);
            }
        }

        for (int column = 0; column < changes.Count; column++)
        {
            program.AddTerm(column, Math.Abs(coefficients[column]) > SmallestFactor ? coefficients[column] : 0);
        }

        // Shedding everything stills every flow, unless a phase shifter drives one round a loop.
        // A least flow may be out of reach too.
        if (state.Network.Flow.HasShifters || ratings.BackwardMw[limit] < 0)
        {
            program.AddTerm(program.AddColumn(0, double.PositiveInfinity, OverloadPrice), 1);
            program.AddTerm(program.AddColumn(0, double.PositiveInfinity, OverloadPrice), -1);
        }

        program.AddRow(-ratings.BackwardMw[limit] - startFlowsMw[limit], ratings.ForwardMw[limit] - startFlowsMw[limit]);
    }

    private OperatingPoint Moved(double[] changesMw)
    {
        OperatingPoint point = start.Copy();
        foreach ((Change change, double mw) in changes.Zip(changesMw))
        {
            double[] values = change.Control switch
            {
                Control.Output => point.OutputsMw,
                Control.Shed => point.ShedMw,
                _ => point.DcFlowsMw,
            };
            values[change.Index] =
                change.Control == Control.DcFlow ? values[change.Index] + mw : Math.Max(0, values[change.Index] + mw);
        }

        return point;
    }

    /// <summary>A column: more injection at the bus <c>Into</c> and, for a DC line, as much less at <c>OutOf</c>.</summary>
    private readonly record struct Change(Control Control, int Index, int Into, int? OutOf = null);
}
