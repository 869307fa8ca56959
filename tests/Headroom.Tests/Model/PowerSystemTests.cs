using Headroom.Model;
using static Headroom.Testing.Systems;

namespace Headroom.Tests.Model;

public class PowerSystemTests
{
    [Fact]
    public void Every_fault_in_how_the_parts_fit_is_reported_at_once()
    {
        PowerSystem system = OneArea(1, 2) with
        {
            Units =
            [
                Unit("G", 1, area: "nowhere"), Unit("G", 1) with { Profile = new Series([1, 0, 1]), CommonModeGroup = "pipe" },
            ],
            Ties = [Tie("A", "A", 1)],
        };
        Assert.Equal(
            [
                "Two resources are named G. Give each its own name.",
                "G is in an area that has no load series: nowhere.",
                "G names a common-mode group that does not exist: pipe.",
                "G has a series of 3 steps, but the study has 2.",
                "A-A joins an area to itself: A.",
            ],
            Assert.Throws<InputException>(system.Validate).Faults);
    }

    [Fact]
    public void A_value_out_of_bounds_is_refused_as_it_is_set()
    {
        Assert.Contains("CapacityMw is -1", Assert.Throws<InputException>(() => Unit("G", 1) with { CapacityMw = -1 }).Message);
        Assert.Throws<InputException>(() => Outages.FromRate(8));
        Assert.Throws<InputException>(() => new Series([1, double.NaN]));
        Assert.Throws<InputException>(() => Store("S", 1, 1) with { ChargeEfficiency = 0 });
    }

    [Fact]
    public void Tie_groups_that_overlap_in_part_are_refused()
    {
        PowerSystem system = Areas(("A", [0]), ("B", [0]), ("C", [0]), ("D", [0])) with
        {
            Ties = [Tie("A", "B", 1), Tie("A", "C", 1), Tie("A", "D", 1)],
            TieGroups = [new() { Name = "one", Area = "A", Ties = ["A-B", "A-C"] },
                new() { Name = "two", Area = "A", Ties = ["A-C", "A-D"] }],
        };
        Assert.Contains("Tie group two", Assert.Throws<InputException>(system.Validate).Message);
    }

    [Fact]
    public void A_what_if_loses_nothing_but_what_it_names()
    {
        for (int seed = 0; seed < 50; seed++)
        {
            PowerSystem system = RandomSystem.Any(seed);
            Assert.Equal(InputHash.Of(system),
                InputHash.Of(system.With([Unit("new", 1, area: "area0")]).Without(resource => resource.Name == "new")));
            Assert.Equal(InputHash.Of(system), InputHash.Of(system.WithScaled(_ => true, 2).WithScaled(_ => true, 0.5)));
            Assert.All(system.Resources(), gone => system.Without(resource => resource == gone).Validate());
        }
    }

    [Fact]
    public void Flat_load_is_split_by_peaks_and_is_not_uncertain()
    {
        PowerSystem system = Areas(("A", [10, 30]), ("B", [10, 5])).WithLoadAdded(8);
        Assert.Equal([(10 * 2) + 6, (10 * 2) + 2], system.Areas.Select(area => area.LoadAt(0, levelFactor: 2)));
    }
}
