using Headroom.Exact;
using Headroom.Formats;
using Headroom.Model;
using Headroom.Nodal.Contingencies;
using Headroom.Nodal.Tests.Contingencies;

namespace Headroom.Nodal.Tests.Matpower;

/// <summary>Bus 2 of <see cref="TwoBuses"/> has 150 MW of load, 100 MW of its own and 100 MW over the line.</summary>
public class MatpowerContingencyTests
{
    private const string Derates = "1 0.001 CT_TGEN 2 PMAX CT_REP 20; 2 0.002 CT_TGEN 1 PMAX CT_REP 150";

    private static readonly TwoBuses Case = new();

    [Fact]
    public void A_derate_with_a_probability_is_a_state_of_one_hour_and_of_its_unit()
    {
        PowerSystem system = Case.Read("contab", Derates).System;
        ContingencyResult result = system.Examine();
        DeratedState state = Assert.Single(system.Units[1].DeratedStates);

        Assert.Equal(1, system.Timeline.StepCount);
        Assert.Equal((80, 0.001), (state.LostMw, state.Probability));
        Assert.Equal(0.001, result.Named("C1").Case.Probability);
        Assert.Equal(0.001 * 30, result.RiskMw, 1e-9);
        Assert.Equal("G2", result.ByElement().First().Element.Name);
    }

    [Fact]
    public void A_study_by_area_meets_the_derates_too()
    {
        // Each unit is out for 0.05 of the time. While G1 is, 150 MW of load have 100, 20 or 0 MW.
        PowerSystem system = Case.Read("contab", Derates).System;
        double expectedMwh = 0.05 * ((0.949 * 50) + (0.001 * 130) + (0.05 * 150));
        Assert.Equal(expectedMwh, new ExactEngine().Assess(system).System.EueMwh.Mean, 1e-9);
    }

    [Fact]
    public void One_table_may_mix_kinds_of_change()
    {
        ContingencyResult result = Case.Read("contab", """
            1 0.1 CT_TGEN 2 GEN_STATUS CT_REP 0;
            2 0.05 CT_TGEN 1 PMAX CT_REP 100;
            4 0.1 CT_TAREALOAD 1 CT_LOAD_ALL_P CT_REL 1.1;
            """).System.Examine();

        Assert.Equal((0.1, 0.05, 0.1), (Chance("C1"), Chance("C2"), Chance("C4")));
        Assert.Equal(0.1 * 50, result.RiskMw, 1e-9);

        double Chance(string name) => result.Named(name).Case.Probability;
    }

    [Theory]
    [InlineData("CT_TGEN 1 PMAX CT_REL 0.1", 30)]
    [InlineData("CT_TAREALOAD 1 CT_LOAD_ALL_P CT_REL 1.5", 25)]
    [InlineData("CT_TLOAD 2 CT_LOAD_ALL_P CT_ADD 60", 10)]
    [InlineData("CT_TBUS 1 PD CT_REP 170", 20)]
    [InlineData("CT_TBUS 1 PD CT_REP -25; 1 0.01 CT_TGEN 1 GEN_STATUS CT_REP 0", 25)]
    [InlineData("CT_TBRCH 1 RATE_A CT_REP 35", 15)]
    [InlineData("CT_TBRCH 1 RATE_B CT_REP 45", 5)]
    [InlineData("CT_TBRCH 1 RATE_A CT_REP 0; 1 0.01 CT_TGEN 2 GEN_STATUS CT_REP 0", 0)]
    [InlineData("CT_TBRCH 1 BR_STATUS CT_REP 0; 1 0.01 CT_TGEN 2 PMAX CT_ADD 30", 20)]
    public void A_state_sheds_what_its_changes_leave_unserved(string change, double shedMw)
    {
        ContingencyResult result = Case.Read("contab", $"1 0.01 {change}").System.Examine();
        Assert.Equal(shedMw, result.Named("C1").ShedMw, 1e-6);
        Assert.Equal(0.01 * shedMw, result.RiskMw, 1e-9);
    }

    [Fact]
    public void A_loss_with_changes_and_no_probability_is_as_likely_as_the_loss()
    {
        Study study = Case.Read("contab", "1 0 CT_TGEN 2 GEN_STATUS CT_REP 0; 1 0 CT_TBRCH 1 RATE_A CT_REP 90");
        Assert.Equal(0.05 * 60, study.System.Examine().RiskMw, 1e-9);
    }

    [Fact]
    public void A_rating_that_no_hour_can_take_counts_once_it_is_moved_to_a_contingency_table()
    {
        Study hours = Case.Read("scenarios", "1 0 CT_TLOAD 0 CT_LOAD_ALL_P CT_REL 1; 2 0 CT_TBRCH 1 RATE_A CT_REP 35");
        Assert.Single(hours.Warnings, each => each.Contains("Move those labels to a contingency table, give them probabilities"));
        Assert.Equal(0.5 * 15, Case.Read("contab", "2 0.5 CT_TBRCH 1 RATE_A CT_REP 35").System.Examine().RiskMw, 1e-9);
    }

    [Fact]
    public void A_least_flow_is_an_overload_when_its_source_is_lost_and_lapses_with_its_branch()
    {
        TwoBuses limited = Case with { Load = "60 0 0", More = "mpc.if.map = [1 1]; mpc.if.lims = [1 20 80];" };
        ContingencyResult result =
            limited.Read("contab", "1 0.1 CT_TGEN 1 GEN_STATUS CT_REP 0; 2 0.1 CT_TBRCH 1 BR_STATUS CT_REP 0").System.Examine();

        Assert.Equal(20, result.Named("C1").OverloadMw, 1e-6);
        Assert.Equal((0, 0), (result.Named("C2").OverloadMw, result.RiskMw));
    }

    [Fact]
    public void Taking_a_unit_away_takes_its_derate_from_the_list()
    {
        PowerSystem system = Case.Read("contab", Derates).System.Without(resource => resource.Name == "G2");
        Assert.Equal("C2", Assert.Single(system.Network.Contingencies).Name);
    }
}
