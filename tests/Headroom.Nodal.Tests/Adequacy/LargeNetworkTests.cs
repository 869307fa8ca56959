using Headroom.Model;
using Headroom.Nodal.Case;
using Headroom.Nodal.Scheduling;
using Headroom.Nodal.Security;
using Headroom.Nodal.Solver;
using static Headroom.Nodal.Tests.Adequacy.Studies;

namespace Headroom.Nodal.Tests.Adequacy;

public sealed class LargeNetworkTests
{
    private const int Side = 14;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_flows_that_a_thinned_plan_sees_are_close_to_the_real_ones(int seed)
    {
        var study = new NodalCase(Mesh(seed));
        var window = new Window(study, new(0, 1), 0, DrawOutages.None(study), new Topologies(study), isDayAhead: true);
        var model = new WindowModel(window, OperatingState.Opening(study, 0), null, null);
        using var solver = new HighsSolver();

        Solution solution = new WindowSolver(solver, model, null, new(UseMip: false)).Solve();

        double[] errorsMw = [.. model.Network.Periods.SelectMany((period, t) =>
        {
            double[] flowsMw = window.Topology[t].Flows(period.InjectionsMw(solution.Values), []);
            return period.Watched.Where(each => solution.RowDuals[each.Row] != 0).Select(each => Math.Abs(
                (each.Limit.Direction * flowsMw[each.Limit.Limit]) - window.Topology[t].LimitMw(each.Limit, t)
                - period.OverloadMw(solution.Values, each.Limit)));
        })];
        Assert.True(model.IsThinned && errorsMw.Length > 50);
        Assert.InRange(errorsMw.Average(), 0, 0.01 * 60);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_day_keeps_every_exact_limit_while_it_sheds_load_at_many_buses(int seed)
    {
        // The 57 units that are left have less than 160 MW each, for 9,600 MW or more.
        var study = new NodalCase(Mesh(seed));
        DrawOutages outages = DrawOutages.From(study, (equipment, _) =>
            equipment is Unit { Name: [.., < '7'] } ? [new ForcedOutage(2, 4)] : []);

        OperatedDay[] days = Operate(study, outages, useMip: false);

        Assert.Empty(new ScheduleChecker(study, outages, days).Faults());
        Assert.Equal([false, false, true, true], days.ShedMw().Select(mw => mw > 0));
    }

    // A square of 60 MW lines with a unit at every bus, which are cheaper towards one side.
    private static PowerSystem Mesh(int seed)
    {
        var random = new Random(seed);
        int[] buses = [.. Enumerable.Range(0, Side * Side)];
        PowerSystem system = OneBus(Hours(4, hour => 9000 + (300 * hour)), [.. buses.Select(bus => Unit(
            $"G{bus}", random.Next(60, 160),
            new UnitOperation { CostPerMwh = 10 + (3 * (bus % Side)) + random.Next(10), MinMw = 15, StartTimeHours = 6 })
            with { Bus = $"{bus}" })]);
        return system with
        {
            Nodal = system.Nodal with { OverloadPenaltyPerMwh = 2 * Voll },
            Network = new()
            {
                Buses = [.. buses.Select(bus => new Bus { Name = $"{bus}", Area = "A", LoadShare = 1 })],
                Branches = [.. buses.SelectMany(bus => new[] { bus % Side < Side - 1 ? bus + 1 : -1, bus + Side }
                    .Where(buses.Contains).Select(to => Line($"{bus}", $"{to}", 60) with
                    {
                        ReactancePu = 0.05 + (0.2 * random.NextDouble()),
                    }))],
            },
        };
    }
}
