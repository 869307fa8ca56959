using Headroom.Model;
using Headroom.Nodal.Case;
using Headroom.Nodal.Network;
using Headroom.Nodal.Security;
using static Headroom.Nodal.Tests.Adequacy.Studies;

namespace Headroom.Nodal.Tests.Adequacy;

public sealed class NetworkLimitTests
{
    private static readonly PowerSystem TwoLines = OneBus([150], Unit("far", 500, 10, "1"), Unit("near", 100, 50, "2")) with
    {
        Network = Buses(
            2, Line("1", "2", 100, "a") with { EmergencyMw = 120 }, Line("1", "2", 100, "b") with { EmergencyMw = 120 }),
    };

    [Theory]
    [InlineData(false, 150)]
    [InlineData(true, 120)]
    public void Contingency_limits_apply_when_the_study_asks_for_them(bool enforced, double farMw) =>
        AssertClose([farMw], Operate(TwoLines with { Nodal = new() { EnforceContingencies = enforced } }).OutputMw("far"));

    [Fact]
    public void A_branch_on_outage_carries_nothing_and_an_island_serves_itself()
    {
        AssertClose([100], Operate(TwoLines, ("a", 0, 1)).OutputMw("far"));
        AssertClose([50], Operate(TwoLines, ("a", 0, 1), ("b", 0, 1)).ShedMw());
        AssertClose([0, Voll], Operate(TwoLines, ("a", 0, 1), ("b", 0, 1))[0].Dispatch.Prices.Snap[0].ByBus);
    }

    [Fact]
    public void An_interface_limits_its_lines_and_a_dc_line_together()
    {
        Model.Network network = TwoLines.Network with
        {
            Branches = [Line("1", "2", 60, "ac"), Line("2", "1", 45, "dc") with { Type = "dc" }],
        };
        BranchInterface both = new() { Name = "both", Members = [new("ac"), new("dc", -1)], ForwardMw = 80 };

        AssertClose([105], Operate(TwoLines with { Network = network }).OutputMw("far"));
        AssertClose([80], Operate(TwoLines with { Network = network with { Interfaces = [both] } }).OutputMw("far"));
    }

    [Fact]
    public void A_contingency_of_two_branches_is_enforced_and_one_that_splits_the_network_is_named()
    {
        PowerSystem system = TwoLines with
        {
            Network = TwoLines.Network with
            {
                Branches = [.. TwoLines.Network.Branches, Line("1", "2", 70, "c")],
                Contingencies =
                    [new() { Name = "tower", Branches = ["a", "b"] }, new() { Name = "corridor", Branches = ["a", "b", "c"] }],
            },
            Nodal = new() { EnforceContingencies = true },
        };

        AssertClose([70], Operate(system).OutputMw("far"));
        Assert.Contains(
            Certain.Assess(system).Warnings, warning => warning.EndsWith("N-1 limits: corridor.", StringComparison.Ordinal));
    }

    [Fact]
    public void Load_shed_for_want_of_generation_is_shared_between_buses_as_far_as_the_lines_allow()
    {
        Model.Network Chain(double? lastMw) => new()
        {
            Buses =
            [
                .. new[] { 1.0, 1, 2 }.Select((share, bus) => new Bus { Name = $"{bus + 1}", Area = "A", LoadShare = share }),
            ],
            Branches = [Line("1", "2"), Line("2", "3", lastMw)],
        };
        PowerSystem system = OneBus([200], Unit("G", 160, 10, "1"));

        AssertClose([10, 10, 20], Operate(system with { Network = Chain(null) })[0].Dispatch.Network[0].ShedMw);
        AssertClose([5, 5, 30], Operate(system with { Network = Chain(70) })[0].Dispatch.Network[0].ShedMw);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 2)]
    [InlineData(3, 6)]
    public void The_contingency_screen_finds_what_solving_every_contingency_finds(int seed, int branchesOut)
    {
        var random = new Random(seed);
        Branch[] branches = [.. Enumerable.Range(0, 70).Select(
            b => Line($"{1 + (b % 40)}", $"{1 + ((b + 1 + (b < 40 ? 0 : random.Next(8))) % 40)}", 5 + random.Next(60), $"L{b:00}")
            with { ReactancePu = 0.02 + random.NextDouble() })];
        var study = new NodalCase(
            OneBus([1]) with { Network = Buses(40, branches), Nodal = new() { EnforceContingencies = true } });
        int[] lost = [.. Enumerable.Range(0, branchesOut).Select(_ => random.Next(70)).Distinct().Order()];
        DcNetwork now = study.Grid.Flow.Without(lost);
        double[] injectionsMw = Hours(40, _ => random.Next(-12, 13));
        foreach ((int island, double totalMw) in now.Islands.Totals(injectionsMw).Index())
        {
            injectionsMw[now.Islands.Reference(island)] -= totalMw;
        }

        double[][] cases = [.. Enumerable.Range(0, 70).Select(c => now.Without([c]))
            .Where(after => after.Islands.Count == now.Islands.Count).Append(now).Select(network => network.Flows(injectionsMw))];
        var topology = new Topology(study, lost);
        List<(LimitCase Limit, double ExcessMw)> found = topology.Excesses(topology.Flows(injectionsMw, []), 0, 1e-6);

        Assert.InRange(found.Count, 5, 100);
        foreach ((int branch, int direction) in Enumerable.Range(0, 70).SelectMany(branch => new[] { (branch, 1), (branch, -1) }))
        {
            double expectedMw = Math.Max(0, cases.Max(flows => direction * flows[branch]) - branches[branch].RatingMw.Value);
            Assert.Equal(
                expectedMw, found.Find(each => each.Limit.Limit == branch && each.Limit.Direction == direction).ExcessMw, 1e-6);
        }

        Assert.All(found, each => Assert.Equal(
            each.ExcessMw + branches[each.Limit.Limit].RatingMw.Value,
            each.Limit.Direction * topology.Formula(each.Limit).ByBus.Zip(injectionsMw, (factor, mw) => factor * mw).Sum(),
            1e-6));
    }
}
