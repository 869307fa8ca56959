using Headroom.Model;

namespace Headroom.Formats.Tests.Matpower;

public class CaseAccountTests
{
    private const string End = "[1 10 150];";

    [Fact]
    public void A_case_that_is_read_in_full_warns_only_that_it_has_no_outage_data() =>
        Assert.Contains("has no outage data", Assert.Single(RichCase.Edited(End, End).Warnings));

    [Theory]
    [InlineData(End, $"{End} mpc.reserves.req = 50; mpc.reserves.zones = [1 1];", "mpc.reserves.req, mpc.reserves.zones. No res")]
    [InlineData(End, $"{End} mpc.dclinecost = [2 0 0 2 1 0];", "not read: mpc.dclinecost. Flow on DC lines costs nothing")]
    [InlineData(End, $"{End} mpc.A = [1 0]; mpc.u = 3;", "mpc.A, mpc.u. Those constraints are not kept")]
    [InlineData(End, $"{End} mpc.storage = [1 0];", "not read: mpc.storage. Headroom does not know")]
    [InlineData(End, "[2 10 150];", "interface 1, 2 is in only one of")]
    [InlineData("[1 5];", "[1 4];", "keep these limits on the flow between areas: interface 1.")]
    [InlineData("1 1 5 30]", "1 1 5 30 0 0 0 0 1 0.01]", "the losses of these DC lines are left out: DC1-5.")]
    [InlineData("-30 30", "30 -30", "an ANGMIN above their ANGMAX: L1-2.")]
    [InlineData("2 1 60", "2 4 60", "have load, but are isolated (type 4): 2.")]
    [InlineData("2 0 0 2 0 0 0 0", "2 0 0 2 0 75 0 0", "mpc.gencost row 5: the cost of a generator that makes no power")]
    [InlineData("1 0 0 2 -50 -1500", "1 0 0 2 0 0", "mpc.gencost row 4: this is no cost curve")]
    public void What_could_change_a_result_and_is_not_used_is_told(string usual, string other, string warning)
    {
        Study study = RichCase.Edited(usual, other);
        Assert.Equal(2, study.Warnings.Count);
        Assert.Single(study.Warnings, each => each.Contains(warning));
    }

    [Theory]
    [InlineData(End, $"{End} mpc.f = 4500; mpc.success = 1;", "as they alter no result: mpc.f, mpc.success.")]
    [InlineData("2 0 0 2 10", "2 0 90 2 10", "shutdown costs are not used, as no generator stops")]
    [InlineData(End, End, "branches of no reactance are given 0.000001 per unit, which holds their ends at one angle: L2-3.")]
    public void What_is_harmless_is_only_noted(string usual, string other, string note)
    {
        Study study = RichCase.Edited(usual, other);
        Assert.Single(study.Warnings);
        Assert.Single(study.Notes, each => each.Contains(note));
    }

    [Fact]
    public void A_shutdown_cost_is_told_where_units_may_stop_and_counts_once_it_is_added_to_the_start()
    {
        static Study Read(string costs) =>
            RichCase.With("1 0 CT_TGEN 1 PMAX CT_REL 1;", text: RichCase.Case.Replace("2 0 0 2 40", $"2 {costs} 2 40"));
        Assert.Single(Read("300 90").Warnings, each => each.Contains("the shutdown costs of G2 are not used"));

        Study advised = Read("390 0");
        Assert.Equal(390, advised.System.Units.Single(unit => unit.Name == "G2").Operation.StartCost);
        Assert.DoesNotContain(advised.Warnings, each => each.Contains("shutdown"));
    }

    [Fact]
    public void An_angle_limit_between_areas_limits_the_tie_too()
    {
        // 5 degrees over 0.1 per unit.
        Tie tie = RichCase.Edited(End, End).System.Ties.Single(each => each.Name == "L3-4");
        Assert.Equal(1000 * 5 * Math.PI / 180, tie.ForwardMw.Max, 1e-9);
        Assert.Equal(200, tie.ReverseMw.Max);
    }

    [Theory]
    [InlineData("matpower/pglib_opf_case5_pjm.m", "4b897619fab305a8")]
    [InlineData("matpower/pglib_opf_case118_ieee.m", "d6bf0dce047b4d28")]
    [InlineData("matpower/case_ACTIVSg200.m", "fedd947b313d834e")]
    [InlineData("matpower/contab_ACTIVSg2000.m", "594ad71e4dfbec24")]
    [InlineData("matpower/scenarios_ACTIVSg2000.m", "b25686e72f447975")]
    [InlineData("rts-gmlc/RTS_GMLC.m", "a8b342fa0b22ed52")]
    public void A_published_case_keeps_the_hash_that_release_1_1_0_gave_and_gains_no_warning(string file, string hash)
    {
        Study study = Study.Read(Repository.Shared($"data/{file}"));
        Assert.StartsWith(hash, InputHash.Of(study.System));
        Assert.All(study.Warnings, warning => Assert.Matches("has no outage|with no PMAX in the scenarios", warning));
    }
}
