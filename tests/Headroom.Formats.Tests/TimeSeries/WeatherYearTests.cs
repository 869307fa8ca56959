using Headroom.Formats.Tests.Studies;
using Headroom.Formats.TimeSeries;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class WeatherYearTests : IDisposable
{
    private const string Of365Days = "[load]|calendar = \"365-day\"";

    private readonly StudyFolder study = new();

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("", "yyyy-MM-dd HH:mm")]
    [InlineData("time_zone = \"UTC+10:00\"|", "yyyy-MM-dd HH:mm")]
    [InlineData("", "yyyy-MM-dd HH:mm'-06:00'")]
    public void Years_without_29_February_keep_their_8760_hours_and_gain_none(string zone, string form)
    {
        DateTime[] hours = [.. Enumerable.Range(0, 26_304).Select(hour => new DateTime(1983, 1, 1).AddHours(hour))
            .Where(time => time is not { Month: 2, Day: 29 })];
        study.With("load.csv", "time,A" + Rows.Of(hours.Length, i => $"{hours[i].ToString(form, null)},{i + 1}"));

        Assert.Contains(
            "no rows on 1984-02-29. If that is its calendar, state calendar = \"365-day\"", study.Settings(zone).Refusal());
        Study read = study.Settings(zone + Of365Days).Read();
        Assert.Equal([("1983", 8760), ("1984", 8760), ("1985", 8760)], read.Years());
        Assert.Equal(Rows.Counting(1, 3 * 8760), read.Load());
        Assert.True(LeapDays.AreLeftOut(read.System.Timeline));
        Assert.Empty(read.Warnings);
    }

    [Theory]
    [InlineData(2015, 2)]
    [InlineData(2016, 2)]
    [InlineData(2016, 1)]
    public void Leap_years_that_end_on_30_December_are_whole(int first, int count)
    {
        study.With("load.csv", Days("A", first, count, date => date.DayOfYear <= 365));

        string told = count == 1 ? Assert.Single(study.Read().Warnings) : study.Refusal();
        Study read = study.Settings(Of365Days).Read();

        Assert.Contains("no rows on 2016-12-31. ", told);
        Assert.Contains("state calendar = \"365-day\" under [load]", told);
        Assert.Equal(Enumerable.Range(first, count).Select(year => ($"{year}", 365)), read.Years());
        Assert.True(read.System.Timeline.IsPerYear);
    }

    [Theory]
    [InlineData("copy", "", 2015, 3)]
    [InlineData("copy.xlsx", "time_zone = \"UTC+01:00\"|", 2016, 1)]
    [InlineData("copy", "time_zone = \"UTC-06:00\"|", 2015, 2)]
    public void A_study_of_365_day_years_is_converted_whole(string name, string zone, int first, int count)
    {
        Study read = study.Settings(zone + Of365Days).With("load.csv", Days("A", first, count, IsNoLeapDay))
            .With("profiles.csv", Days("p", first, count, _ => true)).With("units.csv", "name,capacity_mw,profile|W,1,p").Read();

        read.Write(study[name]);

        Assert.Equal(Model.InputHash.Of(read.System), Model.InputHash.Of(Study.Read(study[name]).System));
    }

    [Fact]
    public void A_stated_rule_for_gaps_still_fills_29_February()
    {
        study.Settings("[load]|gaps = \"previous\"").With("load.csv", Days("A", 2015, 2, IsNoLeapDay));

        Assert.Equal([("2015", 365), ("2016", 366)], study.Read().Years());
    }

    [Fact]
    public void A_profile_with_29_February_keeps_to_the_dates_of_a_load_without_it()
    {
        study.Settings(Of365Days).With("load.csv", Days("A", 2016, 1, IsNoLeapDay))
            .With("profiles.csv", Days("p", 2016, 1, _ => true)).With("units.csv", "name,capacity_mw,profile|W,1,p");

        Study read = study.Read();

        Assert.Equal(read.Load(), read.Profile("W"));
        Assert.DoesNotContain(read.Warnings, warning => warning.Contains("unused"));
    }

    [Fact]
    public void A_profile_without_29_February_borrows_a_day_until_the_load_gives_it_up()
    {
        const string Profiles = "[profiles]|calendar = \"365-day\"";
        study.With("load.csv", Days("A", 2016, 1, _ => true))
            .With("profiles.csv", Days("p", 2016, 1, IsNoLeapDay)).With("units.csv", "name,capacity_mw,profile|W,1,p");

        Study borrowing = study.Settings(Profiles).Read();
        Study without = study.Settings($"{Profiles}|{Of365Days}").Read();

        Assert.Equal([228, 228, 301], borrowing.Profile("W")[58..61]);
        Assert.Contains(borrowing.Warnings, warning => warning.Contains("the day before stands in for 2016-02-29"));
        Assert.Equal([228, 301], without.Load()[58..60]);
        Assert.Equal(without.Load(), without.Profile("W"));
    }

    [Fact]
    public void Forcing_every_year_to_one_peak_is_told_and_the_advice_keeps_the_cold_year_cold()
    {
        study.With("load.csv", Peaks(1000, 1200, 900));

        string warning = Assert.Single(study.Settings("[load]|peak_mw = 1050").Read().Warnings);
        Study read = study.Settings("[load]|median_peak_mw = 1050").Read();

        Assert.Contains("all 3 weather years are forced to the same peak", warning);
        Assert.Contains("state median_peak_mw = 1050 under [load]", warning);
        Assert.Equal([1050, 1260, 945], PeaksOf(read));
        Assert.Equal(525, read.Load()[1], 9);
        Assert.Empty(read.Warnings);
    }

    [Theory]
    [InlineData("2022 = 0", 1900, 2000)]
    [InlineData("2022 = 3", 600, 500)]
    public void The_median_follows_the_weights_of_the_years(string weights, double forecast, double firstPeak)
    {
        study.Settings($"[load]|median_peak_mw = {forecast}|[year_weights]|{weights}").With("load.csv", Peaks(1000, 1200, 900));

        Assert.Equal(firstPeak, PeaksOf(study.Read())[0]);
    }

    [Fact]
    public void A_median_peak_and_a_mean_energy_are_both_met_by_one_line()
    {
        study.Settings("[load]|median_peak_mw = 1500|mean_energy_mwh = 5256000").With("load.csv", Peaks(1000, 1200, 900));

        Study read = study.Read();

        Assert.Equal(1500, PeaksOf(read)[0]);
        Assert.Equal(5_256_000, 24 * read.Load().Sum() / 3, 4);
        Assert.Equal(read.Load()[1], read.Load()[366]);
    }

    [Theory]
    [InlineData("peak_mw = 5", "2021", 0)]
    [InlineData("energy_mwh = 5e6", "2021, 2022", 1)]
    public void Only_several_years_can_be_levelled(string forecast, string years, int warnings)
    {
        study.Settings($"years = [{years}]|[load]|{forecast}").With("load.csv", Peaks(1000, 9000, 900));

        Assert.Equal(warnings, study.Read().Warnings.Count);
    }

    [Fact]
    public void The_two_kinds_of_forecast_do_not_mix() =>
        Assert.Contains("scales all years alike", study.Settings("[load]|median_peak_mw = 5|energy_mwh = 9").Refusal());

    [Theory]
    [InlineData("years = [2022]")]
    [InlineData("start = 2022-01-01")]
    [InlineData("end = 2022-01-01")]
    public void Rows_that_the_study_leaves_out_are_noted_and_draw_no_warning(string choice)
    {
        study.Settings($"{choice}|[profiles]|divide_by = 2000").With("load.csv", Days("A", 2021, 2, _ => true))
            .With("profiles.csv", Days("p", 2021, 2, _ => true)).With("units.csv", "name,capacity_mw,profile|W,1,p");

        Study read = study.Read();

        Assert.Empty(read.Warnings);
        Assert.Contains("profiles.csv: the study's start, end and years leave out 365 steps of its 730.", read.Notes);
    }

    [Fact]
    public void Winters_alone_are_refused_with_a_way_to_study_one_and_are_never_summed_in_silence()
    {
        study.With("load.csv", Days("A", 2021, 4, date => date.Month is >= 11 or <= 3
            && date >= new DateOnly(2021, 11, 1) && date < new DateOnly(2024, 4, 1)));

        Assert.Contains(
            "state start = \"2021-11-01 00:00\", end = \"2022-04-01 00:00\" and counts_as_year = true",
            study.Settings("year_start = \"11-01\"").Refusal());
        Study one = study.Settings("start = \"2021-11-01 00:00\"|end = \"2022-04-01 00:00\"|counts_as_year = true").Read();
        Assert.Equal((151, true), (one.System.Timeline.StepCount, one.System.Timeline.IsPerYear));
        Assert.Contains(
            study.Settings("single_period = true|[load]|gaps = \"zero\"").Read().Warnings,
            warning => warning.Contains("all 882 days are taken as one period. The shortfalls of several years are added up"));
    }

    [Theory]
    [InlineData("raw/2024b.csv", "time,Load|2024-01-01 02:00,3", "raw/2024b.csv: nothing there is used")]
    [InlineData("raw/2025.txt", "time,A|2024-01-01 02:00,3", "raw/2025.txt: not read")]
    [InlineData("raw/2024.txt", "a copy", "")]
    [InlineData("raw/readme.txt", "words", "")]
    public void A_file_that_a_pattern_seems_meant_for_is_used_or_told_of(string file, string text, string words)
    {
        File.Delete(study["load.csv"]);
        study.Settings("[load]|files = \"raw/*.csv\"|columns = [\"A\"]")
            .With("raw/2024.csv", "time,A|2024-01-01 00:00,1|2024-01-01 01:00,2").With(file, text);

        Assert.Equal(words == "" ? [] : [words], study.Read().Warnings.Select(warning => warning[..words.Length]));
    }

    private static bool IsNoLeapDay(DateOnly date) => date is not { Month: 2, Day: 29 };

    /// <summary>Some days of some years. A day's value is its date, as 228 for 28 February.</summary>
    private static string Days(string name, int firstYear, int years, Func<DateOnly, bool> keeps)
    {
        DateOnly[] dates = [.. Enumerable.Range(0, 366 * years).Select(new DateOnly(firstYear, 1, 1).AddDays)
            .Where(date => date.Year < firstYear + years).Where(keeps)];
        return $"date,{name}" + Rows.Of(dates.Length, i => $"{dates[i]:yyyy-MM-dd},{(100 * dates[i].Month) + dates[i].Day}");
    }

    /// <summary>The years from 2021, each at 500 MW but for its first day.</summary>
    private static string Peaks(params int[] peaks) => "date,A" + Rows.Of(
        365 * peaks.Length,
        day => $"{new DateOnly(2021, 1, 1).AddDays(day):yyyy-MM-dd},{(day % 365 == 0 ? peaks[day / 365] : 500)}");

    private static double[] PeaksOf(Study study) => [.. study.Load().Chunk(365).Select(year => Math.Round(year.Max(), 9))];
}
