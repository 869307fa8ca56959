using Headroom.Formats.Tests.Studies;
using static Headroom.Formats.Tests.TimeSeries.SeriesStudyFolder;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class ClockTests : IDisposable
{
    private const string Chicago = "America/Chicago";
    private const string Berlin = "Europe/Berlin";

    private readonly SeriesStudyFolder study = new();

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("Time (CET)", "2024-01-07 23:00")]
    [InlineData("time_est", "2024-01-08 05:00")]
    [InlineData("Date and time [AEST]", "2024-01-07 14:00")]
    [InlineData("Time (Eastern Prevailing Time)", "2024-01-08 05:00")]
    [InlineData("Time (America/Denver)", "2024-01-08 07:00")]
    [InlineData("Time (PST/PDT)", "2024-01-08 08:00")]
    [InlineData("All times are Central Standard Time|time", "2024-01-08 06:00")]
    [InlineData("# Zeitzone: MEZ|time", "2024-01-07 23:00")]
    [InlineData("Times in GMT+8|time", "2024-01-07 16:00")]
    [InlineData("Time Zone,-7|time", "2024-01-08 07:00")]
    [InlineData("Source,Time Zone,Local Time Zone|X,-7,-5|time", "2024-01-08 07:00")]
    public void A_clock_named_in_a_header_or_title_is_questioned_and_the_advice_places_the_rows(string header, string firstUtc)
    {
        study.Load($"{header},A", Clock("2024-01-08", 48), time => $"{time:yyyy-MM-dd HH:mm},{Mw(time)}");
        Assert.Contains("but the times were read in UTC", Assert.Single(study.Warnings));

        Assert.Equal(firstUtc, study.FollowWarning("time_zone").FirstStepUtc);
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("Time (CET)", Berlin)]
    [InlineData("Time (CST)", "Asia/Shanghai")]
    [InlineData("Created at 2024-02-01 08:00 EST|time", Chicago)]
    [InlineData("Load of the WEST region|time", Chicago)]
    [InlineData("Times in America/Chicago|time", Chicago)]
    public void A_clock_that_agrees_or_is_about_something_else_is_not_questioned(string header, string zone)
    {
        study.InZone(zone).Load($"{header},A", Clock("2024-01-08", 48), time => $"{time:yyyy-MM-dd HH:mm},{Mw(time)}");

        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData(Berlin, "2024-04-08 15:00")]
    [InlineData("Etc/GMT-1", "2024-04-08 16:00")]
    public void The_rows_show_whether_CET_means_the_clock_that_changes(string trueZone, string lastUtc)
    {
        int steps = trueZone == Berlin ? 257 : 258;
        study.Load("Time (CET),A", Clock("2024-03-29", steps, trueZone), time => $"{time:yyyy-MM-dd HH:mm},{Mw(time)}");

        _ = trueZone == Berlin ? study.FollowRefusal("time_zone") : study.FollowWarning("time_zone");

        Assert.Equal(lastUtc, Utc(study.Read().System.Timeline, steps - 1));
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void A_stated_clock_that_contradicts_the_header_is_questioned()
    {
        study.State($"time_zone = \"{Chicago}\"").Load("Time (UTC),A|2024-01-08 00:00,1|2024-01-08 01:00,2");

        Assert.Contains("names UTC, but the times were read in America/Chicago", Assert.Single(study.Warnings));
        Assert.Equal("2024-01-08 00:00", study.FollowWarning("time_zone").FirstStepUtc);
    }

    [Theory]
    [InlineData("# Units: time in UTC, local_time in America/Los_Angeles, electricity in MW|time,local_time")]
    [InlineData("time,local_time")]
    public void Times_in_UTC_beside_local_ones_are_not_silently_taken_as_local(string header)
    {
        study.InZone("America/Los_Angeles").Load($"{header},A", Clock("2019-01-07", 48),
            time => $"{time:yyyy-MM-dd HH:mm},{time.AddHours(-8):yyyy-MM-dd HH:mm},{Mw(time.AddHours(-8))}");
        Assert.Contains("UTC", Assert.Single(study.Warnings));

        Assert.Equal("2019-01-07 00:00", study.FollowWarning("time_zone").FirstStepUtc);
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("time,utc_timestamp", 6, "time_column", "2024-01-08 06:00")]
    [InlineData("Bis,Von", -1, "stamps", "2024-01-07 23:00")]
    public void A_second_column_that_contradicts_the_times_is_heard(string header, int hours, string key, string firstUtc)
    {
        study.Load($"{header},A", Clock("2024-01-08", 48),
            time => $"{time:yyyy-MM-dd HH:mm},{time.AddHours(hours):yyyy-MM-dd HH:mm},{Mw(time)}");
        Assert.Single(study.Warnings);

        Assert.Equal(firstUtc, study.FollowWarning(key).FirstStepUtc);
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("")]
    [InlineData("N/A")]
    [InlineData("0")]
    public void Rows_that_pad_the_skipped_hour_are_left_out(string cell)
    {
        bool IsSkipped(DateTime time) => time is { Day: 31, Hour: 2 };
        DateTime[] labels = Clock("2024-03-30", 288, minutes: 15);
        study.Load("Time (CET/CEST),Actual Load [MW] - X", labels,
            time => $"{time:dd.MM.yyyy HH:mm} - {time.AddMinutes(15):dd.MM.yyyy HH:mm},{(IsSkipped(time) ? cell : Mw(time))}");

        Assert.Equal(labels.Where(time => !IsSkipped(time)).Select(time => Mw(time)), study.TotalMw);
        Assert.Equal("2024-04-01 21:45", Utc(study.Read().System.Timeline, 283));
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("01:00,1|02:00,2|04:00,3", "01:00,1|02:00,2|02:00,3|03:00,4")]
    [InlineData("01:00,1|03:00,2|04:00,3", "01:00,1|02:00,2|02:00,3|03:00,4")]
    [InlineData("01:00,1|03:00,2|04:00,3", "01:00,1|01:00,2|02:00,3|03:00,4")]
    [InlineData("01:00,1|02:00,2|04:00,3", "01:00,1|01:00,2|02:00,3|03:00,4")]
    [InlineData("01:00,1|02:00,2|03:00,|04:00,3", "01:00,1|2A:00,2|2B:00,3|03:00,4")]
    [InlineData("01:00,1|02:00,|03:00,2|04:00,3", "01:00,1|02:00a,2|02:00b,3|03:00,4")]
    public void Hours_ending_may_follow_either_rule_at_either_change(string spring, string autumn)
    {
        // From 04:00 on 14 March to midnight before 7 November, the clock shows 5,708 hours.
        IEnumerable<string> between = Clock("2021-03-14", 5712, Chicago).Skip(4).Select(time => $"{time:yyyy-MM-dd HH:mm},9");
        IEnumerable<string> rows =
        [
            .. spring.Split('|').Select(row => $"2021-03-14 {row}"),
            .. between,
            .. autumn.Split('|').Select(row => $"2021-11-07 {row}"),
        ];
        study.InZone(Chicago).Load($"Hour_End,A|{string.Join('|', rows)}");

        Assert.Equal([1, 2, 3, .. Enumerable.Repeat(9.0, 5708), 1, 2, 3, 4], study.TotalMw);
        Assert.Equal("2021-03-14 06:00", study.FirstStepUtc);
    }

    [Fact]
    public void A_repeated_hour_that_is_given_as_one_sum_is_shared_between_its_passes()
    {
        study.InZone(Chicago).Load("Date,Hr_End,A|2023-11-05,1,102|2023-11-05,2,200|2023-11-05,3,97");

        Assert.Equal([102, 100, 100, 97], study.TotalMw);
        Assert.Contains("each pass was given half", Assert.Single(study.Warnings));
    }

    [Fact]
    public void Times_that_run_from_after_midnight_to_midnight_are_questioned_as_ends()
    {
        study.Load("SETTLEMENTDATE,A", Clock("2024-01-08", 96, minutes: 30),
            time => $"{time.AddMinutes(30):yyyy/MM/dd HH:mm:ss},{Mw(time)}");

        Assert.Equal("2024-01-08 00:00", study.FollowWarning("stamps").FirstStepUtc);
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void A_blank_hour_25_on_every_day_is_left_out()
    {
        study.InZone("Europe/Madrid").Load("date,hour,A", Enumerable.Range(0, 50),
            i => $"2024-01-{13 + (i / 25)},{(i % 25) + 1},{(i % 25 == 24 ? "" : 500 + i)}");

        Assert.Equal(Enumerable.Range(0, 49).Where(i => i != 24).Select(i => 500.0 + i), study.TotalMw);
    }

    [Fact]
    public void A_file_on_standard_time_is_advised_to_say_so()
    {
        DateTime[] local = Clock("2023-02-20", 1000, Chicago);
        study.InZone(Chicago).Load("time,A", Clock("2023-02-20", 1000).Zip(local),
            row => $"{row.First:yyyy-MM-dd HH:mm},{Mw(row.Second)}");

        Assert.DoesNotContain("irregular", study.Folder.Refusal());
        Assert.Equal(local.Select(time => Mw(time)), study.FollowRefusal("time_zone").TotalMw);
        Assert.Equal("2023-02-20 06:00", study.FirstStepUtc);
    }

    [Fact]
    public void A_local_file_that_fills_the_skipped_hour_is_not_advised_to_shift_its_summer()
    {
        study.InZone(Chicago).Load("time,A", Clock("2023-02-20", 1001), time => $"{time:yyyy-MM-dd HH:mm},{Mw(time)}");

        Assert.DoesNotContain("time_zone =", study.Folder.Refusal());
        Assert.Equal(Clock("2023-02-20", 1000, Chicago).Select(time => Mw(time)), study.FollowRefusal("irregular").TotalMw);
    }

    [Fact]
    public void A_skipped_hour_that_copies_the_next_is_dropped_though_every_other_row_is_blank()
    {
        double Value(DateTime time) => Mw(time is { Day: 29, Hour: 2 } ? time.AddHours(1) : time) + time.Minute;
        study.InZone("Europe/Paris").Load("Date,Heures,Consommation", Clock("2020-03-29", 95, minutes: 15),
            time => $"{time:yyyy-MM-dd},{time:HH:mm},{(time.Minute % 30 == 0 ? Value(time) : "")}");

        double[] mw = study.FollowRefusal("irregular").FollowRefusal("gaps").TotalMw;

        Assert.Equal(Clock("2020-03-29", 46, "Europe/Paris", 30).Select(Value), mw.Where((_, step) => step % 2 == 0));
    }

    [Theory]
    [InlineData("Europe/London", "2023-03-24", "2023-03-24 00:00")]
    [InlineData("Europe/Helsinki", "2023-10-27", "2023-10-26 21:00")]
    [InlineData(Berlin, "2023-03-24", "2023-03-23 23:00")]
    [InlineData("America/New_York", "2023-11-03", "2023-11-03 04:00")]
    [InlineData("Australia/Sydney", "2023-09-29", "2023-09-28 14:00")]
    public void A_gap_or_duplicate_where_the_clocks_change_is_cured_by_the_zone_alone(string zone, string start, string firstUtc)
    {
        DateTime[] clock = Clock(start, 120, zone);
        study.Load("time,A", clock, time => $"{time:yyyy-MM-dd HH:mm},{Mw(time)}");

        Assert.DoesNotMatch("gaps =|duplicates =", study.Folder.Refusal());
        Assert.Equal(clock.Select(time => Mw(time)), study.FollowRefusal("time_zone").TotalMw);
        Assert.Equal(firstUtc, study.FirstStepUtc);
    }

    [Fact]
    public void Filling_the_hour_that_the_clocks_skipped_is_warned_of()
    {
        study.State("gaps = \"interpolate\"")
            .Load("time,A", Clock("2023-03-24", 120, Berlin), time => $"{time:yyyy-MM-dd HH:mm},{Mw(time)}");

        Assert.Contains(study.Warnings, warning => warning.Contains("Part of the year may be an hour out"));
        Assert.Equal(120, study.FollowWarning("time_zone").TotalMw.Length);
    }

    [Fact]
    public void An_autumn_on_standard_time_is_not_advised_to_fill_the_repeated_hour_first()
    {
        study.InZone(Chicago).Load("time,A", Clock("2023-11-03", 120).Zip(Clock("2023-11-03", 121, Chicago).Skip(1)),
            row => $"{row.First:yyyy-MM-dd HH:mm},{Mw(row.Second)}");

        Assert.Equal(120, study.FollowRefusal("time_zone").TotalMw.Length);
        Assert.Equal("2023-11-03 06:00", study.FirstStepUtc);
    }

    [Fact]
    public void A_day_of_50_periods_is_cured_by_the_zone_that_has_one()
    {
        study.Load("date,period,A", Enumerable.Range(1, 50), period => $"2023-10-29,{period},{period}");

        Assert.Equal(50, study.FollowRefusal("time_zone").TotalMw.Length);
        Assert.Equal("2023-10-28 23:00", study.FirstStepUtc);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(6)]
    [InlineData(-10)]
    public void Load_in_UTC_that_is_taken_as_local_is_warned_of(int hoursBehindUtc)
    {
        study.InZone($"UTC{-hoursBehindUtc:+00;-00}")
            .Load("time,A", Clock("2021-01-04", 168), time => $"{time:yyyy-MM-dd HH:mm},{Mw(time.AddHours(-hoursBehindUtc))}");

        Assert.Contains("which is not a local day's shape", Assert.Single(study.Warnings));
        Assert.Empty(study.FollowWarning("time_zone").Warnings);
    }

    [Theory]
    [InlineData("88 89 90 92 94 97 100 99 95 90 85 81 78 76 75 77 82 88 91 91 90 89 88 87")]
    [InlineData("78 74 70 68 68 70 74 68 52 36 24 17 15 16 24 40 62 86 99 100 95 88 83 81")]
    [InlineData("92 88 85 82 80 78 77 79 84 90 95 98 100 100 99 98 96 94 95 97 98 98 97 95")]
    [InlineData("100 92 80 74 72 74 82 86 78 66 58 54 53 55 60 68 80 92 97 96 92 86 82 90")]
    public void Heating_solar_hot_nights_and_water_heaters_raise_no_alarm(string day)
    {
        string[] hours = day.Split(' ');
        study.Load("time,A", Clock("2021-01-04", 168), time => $"{time:yyyy-MM-dd HH:mm},{hours[time.Hour]}");

        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("time,A|1799-12-31 23:00,1")]
    [InlineData("Zeitpunkt,A|01.01.2401 00:00,1")]
    [InlineData("time,A|0001-01-01 00:00,1")]
    [InlineData("year,month,day,hour,A|1750,1,1,0,1")]
    [InlineData("year,month,day,hour,A|9999,1,1,0,1")]
    public void A_date_outside_the_limits_names_them(string file) =>
        Assert.Contains("outside the years 1800 to 2400", study.Load(file).Folder.Refusal());

    [Fact]
    public void A_profile_in_UTC_by_its_remark_meets_the_load_once_the_advice_is_taken()
    {
        const string Settings = "time_zone = \"America/Los_Angeles\"|[profiles]|columns = { wind = \"electricity\" }";
        StudyFolder folder = study.Load("time,A|2019-01-07 00:00,1|2019-01-07 01:00,2").Folder.Settings(Settings)
            .With("units.csv", "name,capacity_mw,profile|W,1,wind")
            .With("profiles.csv", "# Units: time in UTC, electricity in kW|time,electricity|" +
                string.Join('|', Enumerable.Range(0, 10).Select(hour => $"2019-01-07 0{hour}:00,0.{hour}")));

        string advice = Advised(folder.Read().Warnings.Single(warning => warning.Contains("names")), "time_zone");

        Assert.Equal([0.8, 0.9], StudyFolder.Values(folder.Settings($"{Settings}|{advice}").Read().System.Units[0].Profile));
    }
}
