using Headroom.Model;
using Headroom.Nodal.Contingencies;
using static Headroom.Nodal.Tests.Contingencies.Grids;

namespace Headroom.Nodal.Tests.Contingencies;

public sealed class ListTests
{
    private static readonly PowerSystem Fleet = Grid(
        [100], [Generator("A", 1, 30, 0.02), Generator("B", 1, 30, 0.03), Generator("C", 1, 50, 0.05)]);

    private static readonly PowerSystem Corridor = Grid(
        [0, 150],
        [Generator("G", 1, 100, 0.1) with { Count = 3 }],
        Line("a", 1, 2, 100) with
        {
            LengthKm = 40,
        },
        Line("b", 1, 2, 100, 0.002));

    [Theory]
    [InlineData(100)]
    [InlineData(125)]
    public void With_every_combination_listed_the_risk_is_the_exact_expected_shortfall(double loadMw)
    {
        Unit[][] subsets =
        [
            .. Enumerable.Range(0, 8).Select(bits => Fleet.Units.Where((_, k) => (bits >> k) % 2 == 1).ToArray()),
        ];
        double expectedMw = subsets.Sum(lost =>
            Math.Max(0, loadMw - 110 + lost.Sum(unit => unit.CapacityMw))
            * Fleet.Units.Aggregate(1.0, (p, unit) =>
                p * (lost.Contains(unit) ? unit.Outages.ForcedOutageRate.Max : 1 - unit.Outages.ForcedOutageRate.Max)));

        ContingencyResult result = Fleet.WithLoadScaled(loadMw / 100)
            .Listing([.. subsets.Skip(1).Select(lost => Units([.. lost.Select(unit => unit.Name)]))]).Examine();

        // The series' only negative term, which is left out: below 110 MW the three together add less than their pairs did.
        double leftOutMw = 0.02 * 0.03 * 0.05 * Math.Max(0, 110 - loadMw);
        Assert.Equal(expectedMw + leftOutMw, result.RiskMw, 1e-12);
        Assert.Equal(0, result.Coverage.Unexamined, 1e-15);
        Assert.Equal(expectedMw, result.Contingencies.Sum(each => result.StateProbability(each) * each.ShedMw), 1e-12);
    }

    [Fact]
    public void An_overlap_whose_parts_are_not_listed_keeps_all_its_impact()
    {
        ContingencyResult result = Fleet.Listing(Units("A", "C")).Examine();

        Assert.Equal(0.02 * 0.05 * 70, result.RiskMw, 1e-13);
        Assert.Equal(1 - (0.98 * 0.97 * 0.95) - (0.02 * 0.97 * 0.05), result.Coverage.Unexamined, 1e-14);
        Assert.Equal("P3", result.Contingencies[0].Case.Category);
    }

    [Fact]
    public void A_given_probability_wins_and_a_common_structure_has_one_cause()
    {
        ContingencyResult result = Corridor.Listing(
            new() { Name = "one", Branches = ["a"], Probability = 0.01 },
            new() { Name = "overlap", Branches = ["a", "b"] },
            new() { Name = "tower", Branches = ["a", "b"], Category = "p7" },
            new() { Name = "stuck", Branches = ["a", "b"], Category = "P4", Probability = 1e-6 }).Examine();

        Assert.Equal(0.01 * 50, result.Named("one").RiskMw, 1e-9);
        Assert.Equal(0.01 * 0.002 * (150 - 50), result.Named("overlap").RiskMw, 1e-12);
        Assert.Equal(0.0005 * 40 * 16 / (8760 + (0.0005 * 40 * 16)), result.Named("tower").Case.Probability, 1e-15);
        Assert.Equal(1e-6 * 150, result.Named("stuck").RiskMw, 1e-12);
    }

    [Fact]
    public void A_unit_of_three_copies_loses_two_in_three_ways_and_a_repeat_is_counted_once()
    {
        List<string> warnings = [];

        ContingencyResult result = Corridor
            .Listing(Units("G", "G"), new() { Name = "x", Branches = ["a"] }, new() { Name = "y", Branches = ["a"] })
            .Examine(warnings: warnings);

        Assert.Equal((3 * 0.01 * 50) + (0.001 * 50), result.RiskMw, 1e-9);
        Assert.EndsWith("Left out: y.", Assert.Single(warnings));
    }

    [Fact]
    public void An_unknown_element_and_a_station_fault_without_a_probability_are_refused_by_name()
    {
        Assert.Contains("does not exist: nowhere", Refusal(new() { Name = "x", Branches = ["nowhere"] }));
        Assert.Contains("stuck is of category P4", Refusal(new() { Name = "stuck", Branches = ["a", "b"], Category = "P4" }));
        Assert.Contains("no more often than they have copies", Refusal(Units("G", "G", "G", "G")));

        static string Refusal(Contingency listed) =>
            Assert.Throws<InputException>(() => Corridor.Listing(listed).Examine()).Message;
    }

    private static Contingency Units(params string[] names) => new() { Name = string.Join('+', names), Units = names };
}
