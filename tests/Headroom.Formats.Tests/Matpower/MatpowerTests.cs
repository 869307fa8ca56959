using Headroom.Model;

namespace Headroom.Formats.Tests.Matpower;

public class MatpowerTests
{
    [Fact]
    public void A_lone_case_is_one_hour_committed_as_in_the_file()
    {
        Study study = SmallCase.Read();
        Assert.Equal(1, study.System.Timeline.StepCount);
        Assert.Equal([62, 100], study.System.Areas.Select(area => area.LoadMw[0]));
        Assert.Equal([(true, 200.0), (false, 0), (true, 40)],
            study.System.Units.Select(unit => (unit.Operation.IsCommitted.Value, unit.NameplateMw)));
        Assert.Contains("defaults for their fuels (coal, gas, wind)", Assert.Single(study.Warnings));
    }

    [Fact]
    public void Branches_are_put_on_a_base_of_100_MVA_and_a_rating_of_0_is_no_limit()
    {
        PowerSystem system = SmallCase.Read().System;
        Assert.Equal(
            [("L1-2", 0.2, null, null), ("L1-2_2", 0.2, 90, 110), ("T2-3", 0.1, 70, null), ("DC1-3", 0, 30, null)],
            system.Network.Branches.Select(branch => (branch.Name, branch.ReactancePu, branch.RatingMw, branch.EmergencyMw)));
        Assert.Equal((1.02, 3), (system.Network.Branches[2].TapRatio, system.Network.Branches[2].PhaseShiftDegrees));
        Assert.Equal([("T2-3", 70.0, 70.0), ("DC1-3", 30, 10)],
            system.Ties.Select(tie => (tie.Name, tie.ForwardMw.Max, tie.ReverseMw.Max)));
        BranchInterface limit = system.Network.Interfaces[1];
        Assert.Equal([new("L1-2"), new("L1-2_2", -1)], limit.Members);
        Assert.Equal((150, 120), (limit.ForwardMw, limit.BackwardMw));
    }

    [Fact]
    public void Cost_curves_span_each_units_range()
    {
        UnitOperation[] costs = [.. SmallCase.Read().System.Units.Select(unit => unit.Operation)];
        Assert.Equal((new CostPoint(50, 1125), new CostPoint(200, 4500), 500),
            (costs[0].CostCurve[0], costs[0].CostCurve[^1], costs[0].StartCost));
        Assert.Equal([new(10, 200), new(20, 600), new(60, 2200), new(80, 3000)], costs[1].CostCurve);
        Assert.Equal((5, 0), (costs[2].CostPerMwh, costs[2].CostCurve.Count));
    }

    [Fact]
    public void Rows_of_one_label_are_one_contingency()
    {
        PowerSystem system = SmallCase.Read("contab_small.m").System;
        Assert.True(system.Nodal.EnforceContingencies);
        Assert.Equal(
            [("C1", "L1-2 L1-2_2", 0.002), ("C2", "G1", null), ("C4", "T2-3 DC1-3 G3", null)],
            system.Network.Contingencies.Select(
                each => (each.Name, string.Join(' ', each.Branches.Concat(each.Units)), each.Probability)));
    }

    [Fact]
    public void Each_scenario_is_an_hour_that_starts_from_the_case()
    {
        PowerSystem system = SmallCase.Read("scenarios_small.m").System;

        // The 2 MW of the shunt in area 1 are never scaled.
        Assert.Equal([new Series([72, 32, 62]), new Series([100, 50, 105])], system.Areas.Select(area => area.LoadMw));
        Assert.Equal(new Series([1, 1, 0.25]), system.Units[2].Profile);
        Assert.All(system.Units, unit => Assert.Equal((null, 1), (unit.Operation.IsCommitted, unit.Count)));
        Assert.Equal(3, system.Network.Contingencies.Count);
    }

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData(";\n", "\n")]
    [InlineData(";\n", "; % it's a note ]\n")]
    [InlineData(" 0 ", ",\t0, ")]
    [InlineData(" 230 ", " ... kV\n 2.3e+2 ")]
    [InlineData("mpc", "grid")]
    [InlineData("mpc.gencost", "%{\nmpc.bus = [];\n%}\nmpc.gencost")]
    [InlineData("function", "\uFEFFfunction")]
    [InlineData("'coal'", "\"Coal\"")]
    [InlineData("150];", "150];\nend")]
    public void A_case_reads_the_same_however_MATLAB_lets_it_be_typed(string usual, string other) => Assert.Equal(
        InputHash.Of(SmallCase.Read().System),
        InputHash.Of(SmallCase.Read(text: SmallCase.Case.Replace(usual, other, StringComparison.Ordinal)).System));

    [Theory]
    [InlineData(
        "150];", "150];\nmpc.bus(:, 3) = mpc.bus(:, 3) / 1000;", "line 30: \"mpc.bus(:, 3) = mpc.bus(:, 3) / 1000;\" is code")]
    [InlineData("= 50;", "= 50 * 2;", "line 4: \"mpc.baseMVA = 50 * 2;\" is code")]
    [InlineData("= 50;", "= system('date');", "is code")]
    [InlineData("-10 30];", "-10 30]';", "is code")]
    [InlineData("2 1 60 ", "2 1 180/3 ", "line 7, mpc.bus: \"180/3\" is not a number")]
    [InlineData("2 1 60 ", "2 1 ", "line 7, mpc.bus row 2: it has 12 values")]
    [InlineData("2 1 60 ", "2 1 NaN ", "line 7, mpc.bus row 2")]
    [InlineData("3 0 0 0 0 1 100", "9 0 0 0 0 1 100", "line 13, mpc.gen row 3: there is no bus 9")]
    [InlineData("200 50", "20 50", "PMIN is 50")]
    [InlineData("7 -120 150", "7 150 120", "mpc.if.lims row 1: the lower limit, 150, is above the upper")]
    [InlineData("1 0 0 2 20", "1 0 0 3 20", "NCOST is 3")]
    [InlineData("150];", "150", "no closing ]")]
    public void A_fault_names_its_line(string good, string bad, string message) => Assert.Contains(message,
        Assert.Throws<InputException>(
            () => SmallCase.Read(text: SmallCase.Case.Replace(good, bad, StringComparison.Ordinal))).Message);

    [Fact]
    public void The_Texas_case_has_its_year_of_loads_and_its_contingencies()
    {
        PowerSystem system = Study.Read(Repository.Shared("data/matpower/scenarios_ACTIVSg2000.m")).System;

        // Two of the 544 generators have a PMAX of 0.
        Assert.Equal((2000, 3206, 542), (system.Network.Buses.Count, system.Network.Branches.Count, system.Units.Count));
        Assert.Equal((8784, true, 8), (system.Timeline.StepCount, system.Timeline.IsPerYear, system.Areas.Count));
        Assert.Equal(946.9, system.Areas.Single(area => area.Name == "1").LoadMw[0]);
        Assert.Equal(66_275.7, new SystemLoad(system).PeakMw, 1e-6);
        Assert.Equal(3190, system.Network.Contingencies.Sum(each => each.Branches.Count));
    }

    [Theory]
    [InlineData("matpower/pglib_opf_case5_pjm.m", 5, 1000)]
    [InlineData("matpower/pglib_opf_case118_ieee.m", 118, 4242)]
    [InlineData("matpower/case_ACTIVSg200.m", 200, 1475.69)]
    [InlineData("rts-gmlc/RTS_GMLC.m", 73, 8550)]
    public void Published_cases_have_their_buses_and_load(string file, int buses, double loadMw)
    {
        PowerSystem system = Study.Read(Repository.Shared($"data/{file}")).System;
        Assert.Equal(buses, system.Network.Buses.Count);
        Assert.Equal(loadMw, new SystemLoad(system).PeakMw, 1e-6);
    }
}
