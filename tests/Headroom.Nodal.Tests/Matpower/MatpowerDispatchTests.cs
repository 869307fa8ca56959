using Headroom.Model;
using static Headroom.Nodal.Tests.Adequacy.Studies;

namespace Headroom.Nodal.Tests.Matpower;

/// <summary>With f MW sent from bus 1, an hour of <see cref="TwoBuses"/> costs 20 f + 50 (150 - f).</summary>
public class MatpowerDispatchTests
{
    // What one degree drives through 0.1 per unit.
    private const double MwPerDegree = 1000 * Math.PI / 180;

    private const string DearFirst = "2 0 0 2 50 0; 2 0 0 2 20 0";

    private static readonly TwoBuses Case = new();

    [Theory]
    [InlineData($"{TwoBuses.Line} -3 3", 3 * MwPerDegree)]
    [InlineData($"{TwoBuses.Line} -360 3", 3 * MwPerDegree)]
    [InlineData($"{TwoBuses.Line} 0 3", 3 * MwPerDegree)]
    [InlineData($"{TwoBuses.Line} 0 0", 100)]
    [InlineData($"{TwoBuses.Line} -360 360", 100)]
    [InlineData($"{TwoBuses.Line} -3 360", 100)]
    [InlineData($"{TwoBuses.Line} -30 30", 100)]
    [InlineData("2 1 0 0.1 0 100 0 0 0 0 1 -4 1", 4 * MwPerDegree)]
    [InlineData("1 2 0 -0.1 0 100 0 0 0 0 1 -4 1", 4 * MwPerDegree)]
    [InlineData("1 2 0 0.1 0 100 0 0 0.8 0 1 -3 3", 3 / 0.8 * MwPerDegree)]
    [InlineData("1 2 0 0.1 0 100 0 0 0 -2 1 -3 3", 5 * MwPerDegree)]
    [InlineData("1 2 0 0.1 0 0 0 0 0 0 1 -3 3; 1 2 0 0.2 0 0 0 0 0 0 1 0 0", 4.5 * MwPerDegree)]
    public void An_angle_limit_binds(string branches, double flowMw) =>
        AssertHour(Case with { Branches = branches }, 7500 - (30 * flowMw));

    [Fact]
    public void One_angle_of_0_is_a_limit_unless_the_other_is_0_too() =>
        AssertHour(Case with { Branches = $"{TwoBuses.Line} -360 0" }, 5000, unservedMwh: 50);

    [Theory]
    [InlineData("[1 1]", "20 80", false, (20 * 80) + (50 * 70))]
    [InlineData("[1 1]", "70 80", true, (50 * 70) + (20 * 80))]
    [InlineData("[1 -1]", "-80 -70", true, (50 * 70) + (20 * 80))]
    [InlineData("[1 -1]", "-80 -70", false, (20 * 80) + (50 * 70))]
    [InlineData("[1 1]", "90 Inf", true, (50 * 90) + (20 * 60))]
    public void An_interface_may_have_a_least_flow(string map, string limits, bool isDearFirst, double cost) => AssertHour(
        Case with { Costs = isDearFirst ? DearFirst : Case.Costs, More = $"mpc.if.map = {map}; mpc.if.lims = [1 {limits}];" },
        cost);

    [Theory]
    [InlineData("1 2 1 0 0 0 0 1 1 70 90")]
    [InlineData("2 1 1 0 0 0 0 1 1 -90 -70")]
    public void A_DC_line_keeps_its_least_flow(string line) =>
        AssertHour(Case with { Costs = DearFirst, Branches = "", More = $"mpc.dcline = [{line}];" }, (50 * 70) + (20 * 80));

    [Fact]
    public void A_least_flow_that_an_outage_puts_out_of_reach_is_an_overload_and_lapses_with_its_branch()
    {
        PowerSystem system = (Case with { Load = "60 0 0", More = "mpc.if.map = [1 1]; mpc.if.lims = [1 20 80];" }).System;

        Assert.Equal(20, Assert.Single(Operate(system, ("G1", 0, 1))[0].Dispatch.Network[0].Overloads).Mw, 1e-6);
        Assert.Empty(Operate(system, ("L1-2", 0, 1))[0].Dispatch.Network[0].Overloads);
    }

    [Theory]
    [InlineData("1 2 0 0 0 80 0 0 0 0 1", 80)]
    [InlineData("1 2 0 0 0 40 0 0 0 0 1; 1 2 0 0 0 40 0 0 0 0 1", 80)]
    [InlineData("1 2 0 0 0 80 0 0 0 0 1; 1 2 0 0.5 0 80 0 0 0 0 1", 80)]
    public void A_branch_of_no_reactance_takes_all_the_flow_up_to_its_rating(string branches, double flowMw) =>
        Assert.Equal(7500 - (30 * flowMw), Certain.Assess((Case with { Branches = branches }).System).ProductionCost.Mean, 0.01);

    // Without the third generator the hour costs 4,500. Power is worth 20 at bus 1, where 100 MW are spare, and 50 at bus 2.
    [Theory]
    [InlineData(2, "0 -80", "2 0 0 2 30 0", 4500)]
    [InlineData(2, "0 -80", "2 0 0 2 90 0", 4500 - (50 * 40))]
    [InlineData(1, "0 -80", "2 0 0 2 30 0", 4500 - (80 * 10))]
    [InlineData(1, "0 -80", "2 0 0 2 30 7", 4500 - (80 * 10) + 7)]
    [InlineData(1, "0 -80", "1 0 0 3 -80 -1500 -30 -1000 0 0", 4500 + (30 * 20) - 1000)]
    [InlineData(1, "0 -80", "2 0 0 3 0.25 40 0", 4500 + (40 * 20) + 400 - 1600)]
    [InlineData(1, "50 -80", "2 0 0 2 30 0", 4500 - (80 * 10))]
    [InlineData(1, "50 -80", "2 0 0 2 30 7", 4500 - (80 * 10) + 7)]
    [InlineData(1, "50 -80", "2 0 0 2 10 0", 4500 - (50 * 10))]
    [InlineData(1, "-30 -80", "2 0 0 2 10 0", 4500 + (30 * 10))]
    [InlineData(1, "-30 -80", "2 0 0 2 30 0", 4500 - (80 * 10))]
    public void A_generator_with_a_negative_PMIN_draws_what_pays(int bus, string range, string cost, double total) =>
        AssertHour(Case.WithThird(bus, range, cost), total);

    [Fact]
    public void A_dispatchable_load_that_is_partly_served_sets_the_price_and_gives_way_to_an_outage()
    {
        PowerSystem system = Case.WithThird(2, "0 -80", "2 0 0 2 90 0").System;

        Assert.Equal(90, Certain.Assess(system).Buses["2"].MeanLmp.Mean, 1e-6);
        Assert.Equal(50, Operate(system, ("G2", 0, 1)).ShedMw()[0], 1e-6);
        Assert.Equal([0], Operate(system, ("G3", 0, 1)).ShedMw());
    }

    [Fact]
    public void A_dispatchable_load_adds_no_risk_under_sampled_outages()
    {
        var engine = new NodalEngine { Samples = 200, Threads = 1 };
        double withoutMwh = engine.Assess(Case.System).System.EueMwh.Mean;

        Assert.True(withoutMwh > 0);
        Assert.Equal(withoutMwh, engine.Assess(Case.WithThird(2, "0 -80", "2 0 0 2 90 0").System).System.EueMwh.Mean, 1e-6);
    }

    [Fact]
    public void Scenarios_scale_a_dispatchable_load()
    {
        PowerSystem system = Case.WithThird(1, "0 -80", "2 0 0 2 30 0")
            .Read("scenarios", "1 0 CT_TLOAD 1 CT_LOAD_DIS_P CT_REL 0.5; 2 0 CT_TLOAD 1 CT_LOAD_DIS_P CT_REP 90").System;
        Assert.Equal(4500 - (40 * 10) + 4500 - (90 * 10), Certain.Assess(system).ProductionCost.Mean, 1e-6);
    }

    [Fact]
    public void A_dispatchable_load_needs_no_commitment_in_any_day_or_block_of_the_look_ahead()
    {
        // Both units stay on for 72 hours. What is worth 30 is served in full at bus 1, and never at bus 2.
        string hours = string.Concat(Enumerable.Range(1, 72).Select(hour => $"{hour} 0 CT_TLOAD 0 CT_LOAD_FIX_P CT_REL 1;"));
        TwoBuses loads = Case.WithThird(1, "0 -80", "2 0 0 2 30 0").WithThird(2, "0 -500", "2 0 0 2 30 0");
        NodalResult result = Certain.Assess(loads.Read("scenarios", hours).System);

        Assert.Equal(72 * (4500 - (80 * 10)), result.ProductionCost.Mean, 1e-4);
        Assert.Equal(0, result.PenaltyCost.Mean);
    }

    [Fact]
    public void A_change_of_PMAX_leaves_an_off_unit_off()
    {
        TwoBuses off = Case with
        {
            Load = "100 0 0",
            Generators = "1 0 0 0 0 1 100 1 60 0; 2 0 0 0 0 1 100 0 100 0",
            More = "mpc.genfuel = {'hydro'; 'wind'};",
        };
        PowerSystem system = off.Read("scenarios", "1 0 CT_TGEN 2 PMAX CT_REP 50").System;
        Assert.Equal(40, Certain.Assess(system).System.EueMwh.Mean, 1e-6);
    }

    [Fact]
    public void A_change_of_load_never_scales_a_shunt()
    {
        PowerSystem system =
            (Case with { Load = "100 0 20" }).Read("scenarios", "1 0 CT_TAREALOAD 1 CT_LOAD_ALL_P CT_REP 100").System;
        Assert.Equal(120, new SystemLoad(system).PeakMw);
    }

    [Fact]
    public void Load_that_a_scenario_adds_at_one_bus_is_served_there()
    {
        // 90 MW at bus 1 need no line, but of 90 MW more at bus 2, 40 cannot be served.
        PowerSystem system = Case.Read("scenarios", "1 0 CT_TBUS 1 PD CT_REP 90; 2 0 CT_TBUS 2 PD CT_ADD 90").System;
        NodalResult result = Certain.Assess(system);

        Assert.Equal((4500 + (90 * 20)) + (4500 + (50 * 50)), result.ProductionCost.Mean, 1e-6);
        Assert.Equal(40, result.Buses["2"].Risk.EueMwh.Mean, 1e-6);
        Assert.Equal(1e6 * 40 / (150 + 240), result.Buses["2"].Risk.NeuePpm.Mean, 1e-3);
    }

    private static void AssertHour(TwoBuses hour, double cost, double unservedMwh = 0)
    {
        NodalResult result = Certain.Assess(hour.System);
        Assert.Equal(cost, result.ProductionCost.Mean, 1e-6);
        Assert.Equal(unservedMwh, result.System.EueMwh.Mean, 1e-6);
    }
}
