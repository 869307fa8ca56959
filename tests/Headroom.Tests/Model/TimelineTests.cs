using Headroom.Model;
using NodaTime;

namespace Headroom.Tests.Model;

public class TimelineTests
{
    private static readonly DateTimeZone Chicago = DateTimeZoneProviders.Tzdb["America/Chicago"];

    [Fact]
    public void Leap_days_and_days_of_23_and_25_hours_are_kept()
    {
        var timeline = Timeline.Regular(
            new DateTimeOffset(2019, 1, 1, 0, 0, 0, TimeSpan.FromHours(-6)), 8760 + 8784, zone: Chicago);
        StepCalendar calendar = timeline.Calendar;

        Assert.Equal([("2019", 8760), ("2020", 8784)], timeline.Years.Select(year => (year.Label, year.StepCount)));
        Assert.Equal(
            [(new(2019, 3, 10), 23), (new(2019, 11, 3), 25), (new(2020, 3, 8), 23), (new DateOnly(2020, 11, 1), 25)],
            calendar.Dates.Select((date, day) => (date, Hours: calendar.DayStarts[day + 1] - calendar.DayStarts[day]))
                .Where(day => day.Hours != 24));
        Assert.All(Enumerable.Range(0, timeline.StepCount), step =>
            Assert.Equal((timeline.TimeOf(step).Month, timeline.TimeOf(step).Hour), (calendar.Month[step], calendar.Hour[step])));
    }

    [Fact]
    public void Years_may_start_in_summer_and_have_gaps_between_them()
    {
        var timeline = Timeline.FromRuns(
            [(Instant.FromUtc(2010, 6, 1, 0, 0), 365), (Instant.FromUtc(2015, 6, 1, 0, 0), 366)], TimeSpan.FromDays(1),
            DateTimeZone.Utc, new AnnualDate(6, 1));

        Assert.Equal(["2010/11", "2015/16"], timeline.Years.Select(year => year.Label));
        Assert.Equal(365, timeline.FirstStepFrom(Instant.FromUtc(2012, 1, 1, 0, 0)));
        Assert.Equal(new DateTimeOffset(2015, 6, 2, 0, 0, 0, TimeSpan.Zero), timeline.TimeOf(366));
    }

    [Theory]
    [InlineData(24 * 90, false)]
    [InlineData(8760, true)]
    public void Up_to_a_year_is_one_path_even_across_New_Year(int hours, bool isPerYear)
    {
        var timeline = Timeline.Regular(new DateTimeOffset(2017, 12, 1, 0, 0, 0, TimeSpan.Zero), hours);
        Assert.Equal((1, isPerYear), (timeline.Years.Count, timeline.IsPerYear));
    }

    [Fact]
    public void A_part_year_among_whole_ones_is_refused_by_name() => Assert.StartsWith(
        "Weather year 2019 is only a part year",
        Assert.Single(Assert.Throws<InputException>(() => Timeline.Regular(Systems.Start, 8760 + 100)).Faults));

    [Theory]
    [InlineData(1)]
    [InlineData(2880)]
    public void Steps_are_from_5_minutes_to_a_day(int minutes) =>
        Assert.Throws<InputException>(() => Timeline.Regular(Systems.Start, 10, TimeSpan.FromMinutes(minutes)));
}
