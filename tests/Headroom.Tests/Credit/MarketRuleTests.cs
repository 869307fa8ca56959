using Headroom.Credit;
using Headroom.Formats.Credit;
using Headroom.Formats.Tables;
using Headroom.Model;
using NodaTime;
using static Headroom.Tests.Credit.AccreditationTests;

namespace Headroom.Tests.Credit;

/// <summary>
/// Six years in New York, from 2015. The plant's output in MW is the local clock hour plus ten for each year since 2015, so
/// that every figure shows which hours and years went into it. Load peaks at 17:00, then 18:00, 16:00, 19:00 and 15:00.
/// </summary>
public class MarketRuleTests
{
    private static readonly DateTimeZone NewYork = DateTimeZoneProviders.Tzdb["America/New_York"];
    private static readonly Timeline Years =
        Timeline.Regular(new(2015, 1, 1, 0, 0, 0, TimeSpan.FromHours(-5)), 2192 * 24, zone: NewYork);
    private static readonly DateTimeOffset[] Times = [.. Enumerable.Range(0, Years.StepCount).Select(Years.TimeOf)];

    private static readonly PowerSystem Study = new()
    {
        Timeline = Years,
        Areas = [new Area { Name = "A", LoadMw = new Series([.. Times.Select(time => 100 - Math.Abs(time.Hour - 17.2))]) }],
        Units = [Plant("W", time => time.Hour + (10 * (time.Year - 2015)))],
    };

    [Theory]
    [InlineData("pjm", "summer", 15.5 + 40)] // Hours 14 to 17, in the last three years.
    [InlineData("nyiso", "summer", 15.5 + 50)]
    [InlineData("nyiso", "winter", 17.5 + (((31 * 40) + (60 * 50)) / 91.0))] // December 2019 to February 2020.
    [InlineData("iso-ne", "summer", 15.5 + 30)]
    [InlineData("caiso", "Jan", 17 + 40)] // Of hours 16 to 20, 17 is reached 80% of the time, and 18 only 60%.
    [InlineData("caiso", "Jul", 14 + 40)]
    [InlineData("spp", "Jun", 18)] // Each June's top 72 hours are 12 of hour 16 and 30 each of 17 and 18. The 65th lowest of 432.
    [InlineData("ieso", "summer", (39 + 45) / 2.0)] // Hours 15 to 19: between 2017's highest and 2018's lowest.
    [InlineData("ieso", "Apr", (39 + 45) / 2.0)]
    [InlineData("bpa", "year", 0)]
    public void Each_operators_rule_gives_its_figure_worked_by_hand(string name, string season, double expectedMw) =>
        Assert.Equal(expectedMw, Credit(Study, Rule(name, season)), 1e-9);

    [Theory]
    [InlineData("pjm", "summer", 0, 13)]
    [InlineData("pjm", "summer", 1, (65.5 + 13 + 13) / 3)]
    [InlineData("pjm", "summer", 9, 55.5)]
    [InlineData("nyiso", "summer", 0, 10)]
    [InlineData("nyiso", "winter", 0, 30)]
    [InlineData("caiso", "Jul", 2, 14 + 45)]
    [InlineData("iso-ne", "summer", 0, 45.5)] // No default, so its modelled output stands.
    [InlineData("ieso", "summer", 1, 42)] // Its own year would give 67.
    public void A_young_plant_gets_the_default_for_the_years_that_it_lacks(
        string name, string season, int age, double expectedMw) =>
        Assert.Equal(expectedMw, Credit(Study, Rule(name, season), Aged(age)), 1e-9);

    [Fact]
    public void The_IESO_takes_a_plants_own_record_where_that_is_less() => Assert.Equal(
        5, Credit(Study with { Units = [Plant("W", time => time.Year == 2020 ? 5 : 30)] }, Rule("ieso", "summer"), Aged(1)),
        1e-9);

    // In summer, 14:00 by a clock that stays on standard time is 15:00 in New York.
    [Fact]
    public void Hours_are_read_on_the_rules_own_clock() => Assert.Equal(
        56.5, Credit(Study, Rule("pjm", "summer"), new() { Zone = DateTimeZone.ForOffset(Offset.FromHours(-5)) }), 1e-9);

    // Each plant is idle on alternate hours and so earns nothing alone, but together they never give less than 10 MW. In
    // hours 13 to 17, W makes 2 × 30 and V 3 × 10.
    [Fact]
    public void CAISO_shares_the_diversity_benefit_of_a_wind_area_by_energy()
    {
        PowerSystem system = Study with
        {
            Units = [Plant("W", time => time.Hour % 2 == 0 ? 30 : 0), Plant("V", time => time.Hour % 2 == 1 ? 10 : 0)],
        };
        Assert.Equal(10 * 60 / 90.0, Credit(system, Rule("caiso", "Jul")), 1e-9);
        Assert.Equal(0, Credit(system, Rule("caiso", "Jul") with { HasDiversityBenefit = false }));
    }

    [Fact]
    public void A_rule_of_hours_is_not_applied_to_daily_steps()
    {
        var system = new PowerSystem
        {
            Timeline = Timeline.Regular(Systems.Start, 365, TimeSpan.FromDays(1)),
            Areas = [new Area { Name = "A", LoadMw = 1 }],
        };
        Assert.Contains("an hour or less", new RuleBook(system, new()).Obstacle(Rule("pjm", "summer")));
    }

    [Fact]
    public void A_users_own_rule_may_be_written_in_clock_hours_or_hours_ending()
    {
        using var folder = new TempFolder();
        var faults = new Faults();
        IReadOnlyList<CreditRule> rules = RuleTable.Read(
            folder.Write("rules.csv", """
                rule,months,from_hour,to_hour,first_hour_ending,last_hour_ending,statistic,share,years
                clock,June - August,14,18,,,mean,,1
                ending,6 7 8,,,15,18,Mean,,1
                night,Jul,22,2,,,exceedance,50%,1
                """),
            faults);

        faults.ThrowIfAny();
        Assert.Equal([65.5, 65.5, 72], rules.Select(rule => Math.Round(Credit(Study, rule), 6)));
    }

    [Fact]
    public void Every_fault_in_a_table_of_rules_is_named_with_its_place()
    {
        using var folder = new TempFolder();
        var faults = new Faults();
        RuleTable.Read(
            folder.Write("rules.csv", """
                rule,months,from_hour,to_hour,statistic,share
                a,8-Jun,,,mean,
                b,Jun,14,,meen,
                c,Jun,,,exceedance,
                d,Jun,14,18,elcc,
                e,Jun-Jul,,,mean,
                e,Jul,,,median,
                """),
            faults);

        string message = Assert.Throws<InputException>(faults.ThrowIfAny).Message;
        Assert.All(
            ["row 2, months", "Did you mean mean?", "row 3: give both", "row 4, share", "row 5, from_hour", "row 7, months"],
            (string expected) => Assert.Contains(expected, message));
    }

    private static Unit Plant(string name, Func<DateTimeOffset, double> outputMw) =>
        Weather(name, 100, [.. Times.Select(time => outputMw(time) / 100)]);

    private static CreditRule Rule(string name, string season) =>
        OperatorRules.Named(name).SelectMany(rule => rule.Periods()).Single(rule => rule.Season.Name == season);

    private static RuleSettings Aged(int years) => new() { YearsInOperation = new Dictionary<string, int> { ["W"] = years } };

    private static double Credit(PowerSystem system, CreditRule rule, RuleSettings settings = null) =>
        new RuleBook(system, settings ?? new()).ByOutput(rule, Groups(system, "W")[0]).CreditMw.Mean;
}
