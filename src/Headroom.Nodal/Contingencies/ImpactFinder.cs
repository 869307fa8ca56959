using Headroom.Model;
using Headroom.Nodal.Solver;
using Headroom.Optimization.Solver;
using Headroom.Work;

namespace Headroom.Nodal.Contingencies;

/// <summary>Finds impacts on one thread. No result depends on those found before it.</summary>
internal sealed class ImpactFinder : IDisposable
{
    private const double ShortfallMw = 1e-6;

    // Smaller differences in loading, and less shed load at a bus, are rounding.
    private const double Rounding = 1e-9;

    private readonly HighsSolver solver = new();
    private readonly Inventory inventory;
    private readonly MaintenancePlan maintenance;
    private readonly Ratings normal;
    private readonly Ratings held;
    private (Condition At, Snapshot State, OperatingPoint Point)? intact;
    private (ContingencyCase First, OperatingPoint Point)? readjusted;

    /// <param name="inventory">The system.</param>
    /// <param name="held">The ratings that must be kept even by shedding load.</param>
    public ImpactFinder(Inventory inventory, Ratings held)
    {
        this.inventory = inventory;
        this.held = held;
        maintenance = new MaintenancePlan(inventory.System);
        normal = new Ratings(inventory.System, inventory.Network, emergency: false);

        // These programs have a few dense rows: presolve would take longer than the simplex does.
        solver.SetOption("presolve", "off");
    }

    /// <exception cref="SolverException">HiGHS did not finish; the message names the contingency and the time.</exception>
    public Impact Of(ContingencyCase outage, Condition at)
    {
        Cancellation.Check();
        try
        {
            (Snapshot whole, OperatingPoint before) = Intact(at);
            if (outage.After is { } first)
            {
                before = Readjusted(first, whole, before);
            }

            if (outage.Changes.Count > 0)
            {
                Snapshot changed = Snapshot.At(inventory, maintenance, at, outage.Changes);
                before = before.CarriedOver(whole, changed);
                whole = changed;
            }

            Snapshot state = whole.Without(outage.Lost);
            return Of(state, held.In(state, outage.Changes), before);
        }
        catch (SolverException failure)
        {
            DateTimeOffset time = inventory.System.Timeline.TimeOf(at.Step);
            throw new SolverException($"{failure.Message} for the contingency {outage.Name} at {time:yyyy-MM-dd HH:mm}", failure);
        }
    }

    public void Dispose() => solver.Dispose();

    // No redispatch can serve more than the supply within reach. DC lines may join any islands.
    private static double LeastShedMw(Snapshot state)
    {
        if (state.PolesLeft.Length > 0)
        {
            return Math.Max(0, state.LoadsMw.Sum() - state.AvailableMw.Sum());
        }

        double[] loadByIslandMw = state.Topology.Islands.Totals(state.LoadsMw);
        return loadByIslandMw.Zip(state.SupplyByIsland(), (load, supply) => Math.Max(0, load - supply)).Sum();
    }

    private Impact Of(Snapshot state, Ratings ratings, OperatingPoint before)
    {
        OperatingPoint settled = before.Settle(state, ratings);
        double[] flowsMw = settled.Flows(state, ratings);
        List<(int Limit, double ExcessMw)> overloads = ratings.Overloads(flowsMw);
        double shedMw = settled.ShedMw.Sum();
        if (overloads.Count > 0 || (shedMw > ShortfallMw && shedMw > LeastShedMw(state) + ShortfallMw))
        {
            settled = Redispatch.Best(solver, state, ratings, settled, countCosts: false);
        }

        (int worst, double worstLoading) = MostLoaded(ratings, flowsMw);
        IEnumerable<(int, double)> shed =
            settled.ShedMw.Sum() > ShortfallMw ? settled.ShedMw.Index().Where(bus => bus.Item > Rounding) : [];
        return new Impact([.. state.Disconnected, .. shed], state.IslandedMw(), overloads, worst, worstLoading);
    }

    private static (int Limit, double Loading) MostLoaded(Ratings ratings, double[] flowsMw)
    {
        int worst = Impact.NoLimit;
        double worstLoading = 0;
        for (int limit = 0; limit < flowsMw.Length; limit++)
        {
            // A flow against a least flow is no share of any rating.
            double limitMw = ratings.LimitMw(limit, flowsMw[limit]);
            double loading = limitMw < 0 ? 0 : Math.Abs(flowsMw[limit]) / Math.Max(Ratings.ToleranceMw, limitMw);
            if (loading > worstLoading + Rounding)
            {
                worst = limit;
                worstLoading = loading;
            }
        }

        return (worst, worstLoading);
    }

    // Pairs come grouped by their first outage, so the last readjustment is kept.
    private OperatingPoint Readjusted(ContingencyCase first, Snapshot whole, OperatingPoint before)
    {
        if (readjusted?.First != first)
        {
            readjusted = (first, Dispatch(whole.Without(first.Lost), before));
        }

        return readjusted.Value.Point;
    }

    private (Snapshot, OperatingPoint) Intact(Condition at)
    {
        if (intact?.At != at)
        {
            Snapshot state = Snapshot.At(inventory, maintenance, at, []);
            intact = (at, state, Dispatch(state, OperatingPoint.Idle(state)));
            readjusted = null;
        }

        return (intact.Value.State, intact.Value.Point);
    }

    // Operators keep to normal ratings at least cost, but go beyond them before they shed load.
    private OperatingPoint Dispatch(Snapshot state, OperatingPoint before)
    {
        OperatingPoint start = before.Settle(state, normal);
        OperatingPoint point = Redispatch.Best(solver, state, normal.In(state, []), start, countCosts: true);
        return point.ShedMw.Sum() > LeastShedMw(state) + ShortfallMw
            ? Redispatch.Best(solver, state, held.In(state, []), point.Settle(state, held), countCosts: true)
            : point;
    }
}
