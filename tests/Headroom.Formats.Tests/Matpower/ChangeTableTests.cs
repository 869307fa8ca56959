using Headroom.Model;

namespace Headroom.Formats.Tests.Matpower;

/// <summary>
/// Expected values are worked by hand from MATPOWER's <c>apply_changes</c> and <c>scale_load</c>. The case has PD of 0, 60 and 40
/// in area 1, with GS of 10 at bus 2; and 100 and 50 in area 2, with a dispatchable load of 50 whose PG is -20.
/// </summary>
public class ChangeTableTests
{
    [Theory]
    [InlineData("CT_TAREALOAD 1 CT_LOAD_ALL_P CT_REP 50", new[] { 0.0, 40, 20, 100, 50 }, 50)]
    [InlineData("CT_TAREALOAD 1 CT_LOAD_ALL_PQ CT_REL 2", new[] { 0.0, 130, 80, 100, 50 }, 50)]
    [InlineData("CT_TAREALOAD 1 CT_LOAD_FIX_P CT_ADD 50", new[] { 0.0, 100, 60, 100, 50 }, 50)]
    [InlineData("CT_TAREALOAD 1 CT_LOAD_DIS_P CT_REL 2", new[] { 0.0, 70, 40, 100, 50 }, 50)]
    [InlineData("CT_TAREALOAD 2 CT_LOAD_ALL_P CT_REP 100", new[] { 0.0, 70, 40, 50, 25 }, 25)]
    [InlineData("CT_TAREALOAD 2 CT_LOAD_FIX_PQ CT_REP 350", new[] { 0.0, 70, 40, 200, 100 }, 50)]
    [InlineData("CT_TAREALOAD 2 CT_LOAD_DIS_PQ CT_REP 250", new[] { 0.0, 70, 40, 100, 50 }, 100)]
    [InlineData("CT_TAREALOAD 2 CT_LOAD_ALL_P CT_ADD 130", new[] { 0.0, 70, 40, 150, 75 }, 75)]
    [InlineData("CT_TLOAD 0 CT_LOAD_ALL_P CT_REP 150", new[] { 0.0, 40, 20, 50, 25 }, 25)]
    [InlineData("CT_TLOAD 0 -CT_LOAD_FIX_P CT_REL 0", new[] { 0.0, 10, 0, 0, 0 }, 50)]
    [InlineData("CT_TLOAD 3 CT_LOAD_ALL_P CT_REP 15", new[] { 0.0, 70, 15, 100, 50 }, 50)]
    [InlineData("CT_TLOAD 5 CT_LOAD_ALL_P CT_REL 3", new[] { 0.0, 70, 40, 100, 150 }, 150)]
    [InlineData("CT_TBUS 1 PD CT_REP 7", new[] { 7.0, 70, 40, 100, 50 }, 50)]
    [InlineData("CT_TBUS 0 PD CT_ADD 1", new[] { 1.0, 71, 41, 101, 51 }, 50)]
    [InlineData("CT_TBUS 0 PD CT_REL 2", new[] { 0.0, 130, 80, 200, 100 }, 50)]
    [InlineData("CT_TBUS 2 GS CT_REL 3", new[] { 0.0, 90, 40, 100, 50 }, 50)]
    [InlineData("CT_TAREABUS 2 PD CT_REP 30", new[] { 0.0, 70, 40, 30, 30 }, 50)]
    [InlineData("CT_TAREABUS 2 GS CT_ADD 5", new[] { 0.0, 70, 40, 105, 55 }, 50)]
    [InlineData("CT_TGEN 4 PMIN CT_REP -35", new[] { 0.0, 70, 40, 100, 50 }, 35)]
    [InlineData("CT_TBUS 1 PD CT_REP 100; 1 0 CT_TAREALOAD 1 CT_LOAD_ALL_P CT_REP 100", new[] { 50.0, 40, 20, 100, 50 }, 50)]
    public void Each_bus_has_the_load_that_MATPOWER_gives_it(string change, double[] loadsMw, double dispatchableMw)
    {
        Study study = RichCase.With($"1 0 {change}; 2 0 CT_TLOAD 0 CT_LOAD_ALL_P CT_REL 1;");
        Unit load = study.System.Units.Single(unit => unit.Type == "dispatchable_load");

        Assert.Equal(loadsMw, BusLoadsMw(study.System, 0), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal([0, 70, 40, 100, 50], BusLoadsMw(study.System, 1), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(dispatchableMw, -load.Operation.MinMw * (load.Profile?[0] ?? 1), 1e-9);
        Assert.Equal(50, -load.Operation.MinMw * (load.Profile?[1] ?? 1), 1e-9);
        Assert.DoesNotContain(study.Warnings, warning => warning.Contains("are not made"));
    }

    [Theory]
    [InlineData("CT_TGEN 1 PMAX CT_ADD -100", "G1", 300, 400)]
    [InlineData("CT_TGEN 0 PMAX CT_REL 0.5", "G3", 50, 100)]
    [InlineData("CT_TAREAGEN 2 PMAX CT_REL 0.5", "G3", 50, 100)]
    [InlineData("CT_TAREAGEN 2 PMAX CT_REL 0.5", "G1", 400, 400)]
    [InlineData("CT_TGEN 1 GEN_STATUS CT_REP 0", "G1", 0, 400)]
    [InlineData("CT_TGEN 2 PMAX CT_REP 50", "G2", 0, 0)]
    [InlineData("CT_TGEN 2 GEN_STATUS CT_REP 1", "G2", 80, 0)]
    [InlineData("CT_TGEN 2 PMAX CT_REP 50; 1 0 CT_TGEN 2 GEN_STATUS CT_ADD 1", "G2", 50, 0)]
    [InlineData("CT_TGEN 5 PMAX CT_REP 25", "G5", 25, 0)]
    public void A_generator_offers_its_PMAX_in_the_hours_in_which_it_is_on(string change, string name, double mw, double usualMw)
    {
        PowerSystem system = RichCase.With($"1 0 {change}; 2 0 CT_TLOAD 0 CT_LOAD_ALL_P CT_REL 1;").System;
        Unit unit = system.Units.Single(each => each.Name == name);
        Assert.Equal((mw, usualMw), (unit.NameplateMw * (unit.Profile?[0] ?? 1), unit.NameplateMw * (unit.Profile?[1] ?? 1)));
    }

    [Theory]
    [InlineData("CT_TGEN 1 PMAX CT_REP 100", "CapacityFactor G1 0.25")]
    [InlineData("CT_TAREAGEN 2 PMAX CT_REL 0.5", "CapacityFactor G3 0.5")]
    [InlineData("CT_TAREALOAD 2 CT_LOAD_FIX_P CT_REL 1.5", "AreaLoadFactor 2 1.5")]
    [InlineData("CT_TAREALOAD 1 CT_LOAD_ALL_P CT_REL 4.5", "AreaLoadFactor 1 4.5, BusLoadFactor 2 4")]
    [InlineData("CT_TLOAD 4 CT_LOAD_ALL_P CT_ADD 25", "BusLoadFactor 4 1.25")]
    [InlineData("CT_TBUS 1 PD CT_REP 30", "BusLoadAdded 1 30")]
    [InlineData("CT_TBRCH 3 RATE_C CT_ADD -50", "Emergency L1-3 120")]
    [InlineData("CT_TBRCH 3 RATE_C CT_REP 0", "Emergency L1-3 160")]
    [InlineData("CT_TAREABRCH 2 RATE_A CT_REL 0.5", "Rating L3-4 100, Rating L4-5 100")]
    [InlineData("CT_TAREABRCH 2 BR_STATUS CT_REL 0", "L3-4, L4-5")]
    [InlineData("CT_TAREAGEN 1 GEN_STATUS CT_REP 0", "G1")]
    [InlineData("CT_TBRCH 1 BR_STATUS CT_ADD -1; 7 0.01 CT_TGEN 3 PMAX CT_REP 0", "L1-2, CapacityFactor G3 0")]
    public void A_change_with_a_probability_is_a_contingency_whatever_its_file_is_called(string change, string expected)
    {
        foreach (string kind in (string[])["contab", "scenarios"])
        {
            PowerSystem system = RichCase.With($"7 0.01 {change};", kind).System;
            Contingency state = Assert.Single(system.Network.Contingencies);
            IEnumerable<string> changes = state.Changes.Select(each => $"{each.Kind} {each.Of} {each.Value}");
            Assert.Equal(expected, string.Join(", ", state.Branches.Concat(state.Units).Concat(changes)));
            Assert.Equal(("C7", 0.01, 1), (state.Name, state.Probability, system.Timeline.StepCount));
        }
    }

    [Theory]
    [InlineData("scenarios", 0, 0, 2, 0)]
    [InlineData("contab", 0, 0, 2, 0)]
    [InlineData("scenarios", 0.5, 0.5, 2, 0)]
    [InlineData("scenarios", 0.001, 0.001, 2, 0)]
    [InlineData("scenarios", 1, 1, 2, 0)]
    [InlineData("scenarios", 0, 0.01, 1, 1)]
    [InlineData("contab", 0.5, 0.5, 1, 2)]
    [InlineData("contab", 0, 0.01, 1, 2)]
    public void Labels_that_cover_all_time_are_hours(string kind, double first, double second, int hours, int states)
    {
        PowerSystem system =
            RichCase.With($"1 {first} CT_TGEN 1 PMAX CT_REP 300; 2 {second} CT_TGEN 1 PMAX CT_REP 200;", kind).System;
        Assert.Equal((hours, states), (system.Timeline.StepCount, system.Network.Contingencies.Count));
    }

    [Theory]
    [InlineData("scenarios", "2 0 CT_TBRCH 1 BR_STATUS CT_REP 0", "line 4: changes to outages and ratings")]
    [InlineData("scenarios", "2 0 CT_TAREABRCH 2 RATE_A CT_REL 0.9", "line 4: changes to outages and ratings")]
    [InlineData("scenarios", "2 0 CT_TBRCH 0 ANGMAX CT_REP 2", "line 4: changes to reactances")]
    [InlineData("scenarios", "2 0 CT_TGEN 1 PMIN CT_REP 50", "line 4: changes to least outputs")]
    [InlineData("scenarios", "2 0 CT_TGEN 3 GEN_STATUS CT_REP 0", "line 4: changes to least outputs")]
    [InlineData("scenarios", "2 0 CT_TGENCOST 1 CT_MODCOST_F CT_REL 2", "line 4: changes to costs")]
    [InlineData("scenarios", "2 0 CT_TAREAGENCOST 2 STARTUP CT_ADD 2", "line 4: changes to costs")]
    [InlineData("scenarios", "2 0 CT_TLOAD 5 -CT_LOAD_DIS_P CT_REL 2", "line 4: changes to costs")]
    [InlineData("scenarios", "2 0 CT_TAREALOAD 1 CT_LOAD_DIS_P CT_REP 150", "line 4: changes to a kind of load")]
    [InlineData("scenarios", "2 1 CT_TGEN 1 PMAX CT_REP 9", "the scenarios have unequal probabilities")]
    [InlineData("contab", "2 0.1 CT_TBRCH 1 BR_X CT_REL 2", "line 4: changes to reactances")]
    [InlineData("contab", "2 0.1 CT_TGEN 2 GEN_STATUS CT_REP 1", "line 4: changes to branches and generators that")]
    [InlineData("contab", "2 0.1 CT_TGEN 1 GEN_STATUS CT_REP 0", "label 2: the probability is used by the contingency command")]
    [InlineData("contab", "2 0 CT_TGEN 1 GEN_STATUS CT_REP 0", "label 1: nothing is switched off and no probability")]
    [InlineData("contab", "1 0.1 CT_TGEN 1 GEN_STATUS CT_REP 0", "label 1: the rows give more than one probability")]
    public void A_change_that_could_alter_a_result_and_is_not_made_is_told(string kind, string row, string warning) =>
        Assert.Single(RichCase.With($"1 0 CT_TGEN 1 PMAX CT_REP 300; {row};", kind).Warnings, each => each.Contains(warning));

    [Theory]
    [InlineData("CT_TBUS 0 VMAX CT_REP 1.2")]
    [InlineData("CT_TAREABUS 1 QD CT_ADD 5")]
    [InlineData("CT_TBRCH 2 BR_R CT_REP 0.01")]
    [InlineData("CT_TGEN 1 QMAX CT_REP 9")]
    [InlineData("CT_TGEN 1 APF CT_REP 1")]
    public void A_change_to_AC_data_is_only_noted(string change)
    {
        const string Hour = "1 0 CT_TGEN 1 PMAX CT_REP 300;";
        Study study = RichCase.With($"{Hour} 1 0 {change};");
        Assert.Equal(RichCase.With(Hour).Warnings, study.Warnings);
        Assert.Equal(InputHash.Of(RichCase.With(Hour).System), InputHash.Of(study.System));
        Assert.Single(study.Notes, note => note.Contains("line 4: changes to AC data"));
    }

    [Theory]
    [InlineData("11 1 PD CT_REP 0", "11 is not the code of a table")]
    [InlineData("CT_TBUS 1 BASE_KV CT_REP 0", "cannot alter column 10 there. It can alter PD, QD")]
    [InlineData("CT_TLOAD 0 7 CT_REL 2", "cannot alter column 7")]
    [InlineData("CT_TGENCOST 1 CT_MODCOST_X CT_REP 2", "a change of cost names")]
    [InlineData("CT_TGEN 6 PMAX CT_REP 1", "mpc.gen has no row 6")]
    [InlineData("CT_TAREAGEN 3 PMAX CT_REP 1", "the case has no area 3")]
    [InlineData("CT_TLOAD 1 CT_LOAD_ALL_P CT_REP 10", "there is no load there to scale")]
    public void What_MATPOWER_would_not_apply_is_refused_with_its_line(string change, string message)
    {
        string refusal = Assert.Throws<InputException>(() => RichCase.With($"1 0 {change};")).Message;
        Assert.Contains("scenarios_rich.m, line 3", refusal);
        Assert.Contains(message, refusal);
    }

    [Fact]
    public void Areas_that_the_case_has_only_as_zones_are_taken_so_with_a_warning()
    {
        const string Rows = "1 0 CT_TAREALOAD 8 CT_LOAD_FIX_P CT_REL 2; 1 0 CT_TAREALOAD 9 CT_LOAD_FIX_P CT_REL 3;";
        static Study Read(string first, string second) => RichCase.With(
            Rows, text: RichCase.Case.Replace("1 1 0 230 1", first).Replace("2 1 0 230 1", second));
        Study zonal = Read("1 1 0 230 8", "1 1 0 230 9");
        Study swapped = Read("8 1 0 230 1", "9 1 0 230 1");

        Assert.Equal([("8", 210.0), ("9", 450)], zonal.System.Areas.Select(area => (area.Name, area.LoadMw[0])));
        Assert.Contains("each ZONE is taken as an area", Assert.Single(zonal.Warnings.Except(swapped.Warnings)));
        Assert.Equal(InputHash.Of(swapped.System), InputHash.Of(zonal.System));
    }

    [Fact]
    public void A_table_may_name_its_constants_by_the_index_functions()
    {
        string typed = RichCase.Scenarios.Replace("define_constants;", "[CT_LABEL, CT_PROB, ...\n CT_TABLE] = idx_ct;");
        using TempFolder usual = RichCase.Folder();
        using TempFolder other = RichCase.Folder(scenarios: typed);
        Assert.Equal(
            InputHash.Of(Study.Read(usual["scenarios_rich.m"]).System),
            InputHash.Of(Study.Read(other["scenarios_rich.m"]).System));
    }

    [Theory]
    [InlineData("case_rich.m", "copy")]
    [InlineData("contab_rich.m", "copy")]
    [InlineData("scenarios_rich.m", "copy")]
    [InlineData("scenarios_rich.m", "copy.xlsx")]
    public void All_that_is_read_survives_conversion(string file, string copy)
    {
        using TempFolder folder = RichCase.Folder();
        Study study = Study.Read(folder[file]);
        study.Write(folder[copy]);
        Assert.Equal(InputHash.Of(study.System), InputHash.Of(Study.Read(folder[copy]).System));
    }

    [Fact]
    public void An_off_generator_that_may_start_is_told_and_a_PMAX_of_0_in_one_scenario_keeps_it_off()
    {
        const string Hours = "1 0 CT_TLOAD 0 CT_LOAD_ALL_P CT_REL 1; 2 0 CT_TLOAD 0 CT_LOAD_ALL_P CT_REL 1;";
        Assert.Single(RichCase.With(Hours).Warnings, each => each.Contains("The 80 MW that the case has off may start"));

        Study advised = RichCase.With($"{Hours} 1 0 CT_TGEN 2 PMAX CT_REP 0;");
        Assert.Equal(500, advised.System.Units.Sum(unit => unit.NameplateMw));
        Assert.DoesNotContain(advised.Warnings, each => each.Contains("may start"));
    }

    [Fact]
    public void Scenarios_that_are_repeated_by_their_probabilities_have_the_expected_load()
    {
        static string Load(int label, double chance, int mw) => $"{label} {chance} CT_TAREALOAD 1 CT_LOAD_ALL_P CT_REP {mw};";
        Assert.Single(RichCase.With(Load(1, 0.75, 100) + Load(2, 0.25, 200)).Warnings, each => each.Contains("Repeat each"));

        Study advised = RichCase.With(Load(1, 0.25, 100) + Load(2, 0.25, 100) + Load(3, 0.25, 100) + Load(4, 0.25, 200));
        Assert.Equal(125 + 10, advised.System.Areas[0].LoadMw.Mean);
        Assert.DoesNotContain(advised.Warnings, each => each.Contains("Repeat each"));
    }

    private static double[] BusLoadsMw(PowerSystem system, int hour)
    {
        double Share(Bus bus) => bus.LoadShare * (bus.ShareProfile?[hour] ?? 1);
        double LoadMw(Bus bus) => system.Areas.Single(area => area.Name == bus.Area).LoadMw[hour] * Share(bus)
            / system.Network.Buses.Where(other => other.Area == bus.Area).Sum(Share);
        return [.. system.Network.Buses.Select(bus => Share(bus) == 0 ? 0 : LoadMw(bus))];
    }
}
