using Headroom.Exact;
using Headroom.Model;
using NodaTime;
using static Headroom.Testing.Systems;

namespace Headroom.Tests.Exact;

public class MaintenanceSchedulerTests
{
    private static readonly Instant NewYear = Instant.FromDateTimeOffset(Start);

    [Fact]
    public void Two_units_take_the_two_quiet_weeks_one_each()
    {
        PowerSystem system = Year(week => week is 10 or 40 ? 50 : 150).With([Serviced("g", 100, 1) with { Count = 2 }]);

        IReadOnlyList<MaintenanceWindow> windows = MaintenanceScheduler.Schedule(system).Maintenance;

        Assert.Equal([(Week(10), Week(11)), (Week(40), Week(41))], windows.Select(window => (window.Start, window.End)));
        Assert.Equal([1, 2], windows.Select(window => window.Copy.Value).Order());
        Assert.All(windows, window => Assert.True(window.IsScheduled));
    }

    [Fact]
    public void A_given_window_keeps_its_week_and_counts_towards_its_units_weeks()
    {
        PowerSystem system = Year(week => week is 10 ? 40 : week is 40 ? 50 : 150)
            .With([Serviced("a", 100, 1), Serviced("b", 100, 1)]) with
        {
            Maintenance = [new() { Unit = "b", Start = Week(10), End = Week(11) }],
        };

        MaintenanceWindow added = Assert.Single(MaintenanceScheduler.Schedule(system).Maintenance, window => window.IsScheduled);

        Assert.Equal(("a", Week(40)), (added.Unit, added.Start));
    }

    [Fact]
    public void Where_no_unit_rules_the_tail_the_plan_is_within_two_percent_of_the_best()
    {
        // Whole quarters keep the plans few enough to try them all. Load varies through the day, as real load does: against a
        // flat one the best plan is that which happens to sit just inside a step of the outage table.
        double[] quarterMw = [1910, 1850, 1930, 1880];
        double LoadMw(int quarter, int hour) => quarterMw[quarter] - (2.3 * (hour % 24));
        Unit[] units =
            [Serviced("a", 90, 13), Serviced("b", 70, 13), Serviced("c", 60, 13), Serviced("d", 50, 13), Serviced("e", 40, 13)];
        PowerSystem system = OneArea([.. Enumerable.Range(0, 8760).Select(hour => LoadMw(Math.Min(3, hour / 2184), hour))])
            .With([.. units, Unit("rest", 53, 0.08) with { Count = 40 }]);
        OutageTable[] without =
            [.. Enumerable.Range(0, 32).Select(mask => OutageTable.Of(system.Units.Where((_, u) => ((mask >> u) & 1) == 0)))];
        double Lolh(int plan, int quarter) => Enumerable.Range(0, 24).Sum(hour => (quarter == 3 ? 92 : 91)
            * without[Enumerable.Range(0, 5).Sum(u => ((plan >> (2 * u)) & 3) == quarter ? 1 << u : 0)]
                .Lolp(LoadMw(quarter, hour)));
        double best = Enumerable.Range(0, 1024).Min(plan => Enumerable.Range(0, 4).Sum(quarter => Lolh(plan, quarter)));

        Assert.InRange(new ExactEngine().Assess(MaintenanceScheduler.Schedule(system)).System.LolhHours.Mean, 0, best * 1.02);
    }

    [Fact]
    public void Each_weather_year_gets_the_same_plan_whatever_the_row_order()
    {
        var random = new Random(1);
        PowerSystem system = OneArea([.. Enumerable.Range(0, 2 * 8760).Select(_ => 100 + (100 * random.NextDouble()))])
            .With([Serviced("a", 100, 2.5), Serviced("b", 100, 2.5), Serviced("c", 50, 4)]);

        PowerSystem scheduled = MaintenanceScheduler.Schedule(system);

        Assert.Equal(scheduled.Maintenance,
            MaintenanceScheduler.Schedule(system with { Units = [.. system.Units.Reverse()] }).Maintenance);
        Assert.Equal(scheduled.Maintenance, MaintenanceScheduler.Schedule(scheduled).Maintenance);
        MaintenanceWindow[] windows = [.. scheduled.Maintenance.Where(window => window.Unit == "a")];
        Assert.Equal([Duration.FromDays(17.5), Duration.FromDays(17.5)], windows.Select(window => window.End - window.Start));
        Assert.Equal(Duration.FromDays(365), windows[1].Start - windows[0].Start);
    }

    [Fact]
    public void A_plan_handed_back_as_given_windows_needs_no_more()
    {
        PowerSystem system =
            MaintenanceScheduler.Schedule(Year(week => 100 + week).With([Serviced("g", 100, 3) with { Count = 3 }]));
        system = system with { Maintenance = [.. system.Maintenance.Select(window => window with { IsScheduled = false })] };

        Assert.Equal(system.Maintenance, MaintenanceScheduler.Schedule(system).Maintenance);
    }

    [Fact]
    public void A_unit_behind_a_weak_tie_is_serviced_in_its_own_areas_quiet_week()
    {
        PowerSystem system = Areas(("A", Weekly(week => week == 20 ? 0 : 100)), ("B", Weekly(week => week == 20 ? 900 : 300)))
            .With([Serviced("a", 100, 1), Unit("b", 100, 0.05, "B") with { Count = 20 }, Tie("A", "B", 10)]);

        Assert.Equal(Week(20), Assert.Single(MaintenanceScheduler.Schedule(system).Maintenance).Start);
    }

    [Fact]
    public void Given_windows_that_leave_no_gap_are_refused_by_name()
    {
        PowerSystem system = Year(_ => 10).With([Serviced("g", 100, 40)]) with
        {
            Maintenance = [new() { Unit = "g", Start = Week(26), End = Week(27) }],
        };

        Assert.StartsWith(
            "g needs 273 more days", Assert.Throws<InputException>(() => MaintenanceScheduler.Schedule(system)).Message);
    }

    private static Instant Week(int week) => NewYear + Duration.FromDays(7 * week);

    private static Unit Serviced(string name, double capacityMw, double weeks) =>
        Unit(name, capacityMw, 0.05) with { MaintenanceWeeks = weeks };

    private static double[] Weekly(Func<int, double> loadMw) => [.. Enumerable.Range(0, 8760).Select(hour => loadMw(hour / 168))];

    private static PowerSystem Year(Func<int, double> loadMw) => OneArea(Weekly(loadMw));
}
