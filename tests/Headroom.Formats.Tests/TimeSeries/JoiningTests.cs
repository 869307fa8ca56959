using Headroom.Formats.Tests.Studies;
using Headroom.Model;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class JoiningTests : IDisposable
{
    private readonly StudyFolder study = new();

    public void Dispose() => study.Dispose();

    [Fact]
    public void Series_are_joined_by_instant_and_not_by_row()
    {
        this.study.Settings("time_zone = \"America/Chicago\"|[profiles]|time_zone = \"UTC\"|divide_by = 200")
            .With("units.csv", "name,capacity_mw,profile|W,1,wind")
            .With("profiles.csv", Hours("wind", 0, 0, 0, 0, 0, 20, 40, 60, 80, 100));

        Study study = this.study.Read();

        Assert.Equal([0.2, 0.3, 0.4], StudyFolder.Values(study.System.Units[0].Profile));
        Assert.Contains("7 rows from times or years that the load does not have went unused", Assert.Single(study.Warnings));
    }

    [Fact]
    public void Several_files_add_times_and_several_sources_add_areas()
    {
        File.Delete(study["load.csv"]);
        study.With("raw/2.csv", "time,X,Y|2024-01-01 02:00,3,0")
            .With("raw/1.csv", "time,Y,X|2024-01-01 00:00,0,1|2024-01-01 01:00,0,2")
            .With("south.tsv", "time\tMW|2024-01-01T01:00+01:00\t5|2024-01-01T02:00+01:00\t6|2024-01-01T03:00+01:00\t7")
            .With("units.csv", "name,capacity_mw,area|G,1,North")
            .Settings(
                "[[load]]|files = \"raw/*.csv\"|columns = { North = \"x\" }|unit = \"GW\"|[[load]]|file = "
                + "\"south.tsv\"|columns.South = \"MW\"");

        Assert.Equal([1000, 2000, 3000], study.Load("North"));
        Assert.Equal([5, 6, 7], study.Load("South"));
    }

    [Theory]
    [InlineData("interpolate", new double[] { 10, 10, 20, 30, 40 })]
    [InlineData("previous", new double[] { 10, 10, 10, 10, 40 })]
    [InlineData("zero", new double[] { 0, 10, 0, 0, 40 })]
    public void Gaps_are_filled_by_the_rule_and_counted(string rule, double[] expected)
    {
        study.Settings($"[load]|gaps = \"{rule}\"").With("load.csv", Hours("A", "MISSING", 10, "", "NaN", 40));

        Assert.Equal(expected, study.Load());
        Assert.Contains("3 steps with no value, in 2 gaps: 2024-01-01 00:00, 2024-01-01 02:00 to 2024-01-01 03:00. " +
            $"They were filled by the rule {rule}",
            Assert.Single(study.Read().Warnings));
    }

    [Fact]
    public void A_missing_day_may_repeat_the_one_before()
    {
        study.Settings("[load]|gaps = \"previous-day\"")
            .With("load.csv", "time,A|2024-02-28 00:00,1|2024-02-28 12:00,2|2024-03-01 00:00,3|2024-03-01 12:00,4");

        Assert.Equal([1, 2, 1, 2, 3, 4], study.Load());
    }

    [Theory]
    [InlineData("first", 2)]
    [InlineData("last", 6)]
    [InlineData("mean", 4)]
    public void Duplicates_are_settled_by_the_rule_and_counted(string rule, double expected)
    {
        study.Settings($"[load]|duplicates = \"{rule}\"").With("load.csv", Hours("A", 1, 2) + "|2024-01-01 01:00,6");

        Assert.Equal([1, expected], study.Load());
        Assert.Contains("1 duplicate time: 2024-01-01 01:00 (row 4)", Assert.Single(study.Read().Warnings));
    }

    [Theory]
    [InlineData("step_minutes = 120", new double[] { 2, 6 })]
    [InlineData("step_minutes = 120|[load]|resample = \"max\"", new double[] { 3, 8 })]
    [InlineData("step_minutes = 30", new double[] { 1, 1, 3, 3, 4, 4, 8, 8 })]
    [InlineData("step_minutes = 90", new[] { 5 / 3.0, 11 / 3.0 })]
    [InlineData("start = \"2024-01-01 01:00\"|end = \"2024-01-01 03:00\"", new double[] { 3, 4 })]
    [InlineData("[load]|peak_mw = 16", new double[] { 2, 6, 8, 16 })]
    [InlineData("[load]|energy_mwh = 8", new[] { 0.5, 1.5, 2, 4 })]
    [InlineData("[load]|peak_mw = 18|energy_mwh = 40", new double[] { 4, 8, 10, 18 })]
    public void Load_is_resampled_cut_and_scaled_as_stated(string settings, double[] expected) =>
        Assert.Equal(expected, study.Settings(settings).With("load.csv", Hours("A", 1, 3, 4, 8)).Load());

    [Fact]
    public void Energy_in_each_step_becomes_power() =>
        Assert.Equal([40, 80], study.With("load.csv", "time,A (MWh)|2024-01-01 00:00,10|2024-01-01 00:15,20").Load());

    [Fact]
    public void Another_step_is_refused_until_resampling_is_asked_for()
    {
        study.With("units.csv", "name,capacity_mw,profile|W,1,wind").With("load.csv", Hours("A", 1))
            .With("profiles.csv", "time,wind|2024-01-01 00:00,0.25|2024-01-01 00:30,0.75");

        Assert.Contains("its steps are 30 minutes from 2024-01-01 00:00, but the study's are 1 hour", study.Refusal());
        Assert.Equal(0.5, study.Settings("step_minutes = 60").Read().System.Units[0].Profile.Max);
    }

    [Fact]
    public void Profiles_from_another_year_are_refused_unless_moved_and_then_warned_of()
    {
        this.study.With("units.csv", "name,capacity_mw,profile|W,1,wind")
            .With("profiles.csv", Hours("wind", 0, 0.5, 1).Replace("2024", "2012"));
        Assert.Contains("Load and profiles must be from the same years", this.study.Refusal());

        Study study = this.study.Settings("[profiles]|shift_years = 12").Read();

        Assert.Equal([0, 0.5, 1], StudyFolder.Values(study.System.Units[0].Profile));
        Assert.Contains("Load and profiles from different years", Assert.Single(study.Warnings));
    }

    [Fact]
    public void Whole_years_may_be_absent_and_each_is_scaled_to_the_forecast()
    {
        study.Settings("time_zone = \"America/Chicago\"|[load]|peak_mw = 1000|[year_weights]|2020 = 3")
            .With("load.csv", "date,A" + Days(2017, 365) + Days(2020, 366));

        PowerSystem system = study.Read().System;

        Assert.Equal(
            [("2017", 365, 1), ("2020", 366, 3.0)],
            system.Timeline.Years.Select(year => (year.Label, year.StepCount, year.Weight)));
        Assert.All([364, 730], step => Assert.Equal(1000, system.Areas[0].LoadMw[step], 9));
    }

    [Fact]
    public void A_part_year_among_whole_ones_is_refused_by_name_and_may_be_left_out()
    {
        study.With("load.csv", "date,A" + Days(2017, 400));

        Assert.Contains("Weather year 2018 is only a part year", study.Refusal());
        Assert.Equal(365, study.Settings("years = [2017]").Load().Length);
    }

    private static string Hours(string header, params object[] values) =>
        $"time,{header}|" + string.Join('|', values.Select((value, hour) => $"2024-01-01 {hour:00}:00,{value}"));

    private static string Days(int year, int count) =>
        string.Concat(Enumerable.Range(0, count).Select(day => $"|{new DateOnly(year, 1, 1).AddDays(day):yyyy-MM-dd},{day + 1}"));
}
