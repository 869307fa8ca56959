using Headroom.Formats.Tests.Studies;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class DayRowsTests : IDisposable
{
    private const string Chicago = "time_zone = \"America/Chicago\"|[load]";
    private const string ByDay = Chicago + "|layout = \"day-rows\"";

    private readonly StudyFolder study = new();

    /// <summary>Quarter-hours by their end, as ERCOT heads them.</summary>
    public static string Quarters { get; } = Rows.Cells(Enumerable.Range(1, 96).Select(i => $"{i / 4 % 24}:{i % 4 * 15:00}"));

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("{0}", 1)]
    [InlineData("{0}", 0)]
    [InlineData("HE{0}", 1)]
    [InlineData("Hour {0}", 1)]
    [InlineData("hour{0:00}", 1)]
    [InlineData("{0:00}:00", 0)]
    [InlineData("{0}:00", 1)]
    [InlineData("{0}00", 1)]
    [InlineData("{0:00}:00 - {1:00}:00", 0)]
    [InlineData("H{0} (MW)", 1)]
    public void Hours_are_read_however_they_are_headed(string form, int first)
    {
        string hours = Rows.Cells(Enumerable.Range(first, 24).Select(hour => string.Format(null, form, hour, hour + 1)));
        study.Settings(ByDay).With("load.csv", $"Date,{hours}|2024-01-02,{Rows.Cells(25, 24)}|2024-01-01,{Rows.Cells(1, 24)}");

        Study read = study.Read();

        Assert.Equal(Rows.Counting(1, 48), read.Load("load"));
        Assert.Equal("2024-01-01 06:00", read.Start());
    }

    [Fact]
    public void Hours_that_a_pivot_table_has_sorted_as_words_keep_their_times()
    {
        int[] hours = [.. Enumerable.Range(1, 24).OrderBy(hour => $"{hour}", StringComparer.Ordinal)];
        study.Settings(ByDay)
            .With("load.csv", $"Date,{Rows.Cells(hours.Select(hour => $"HE{hour}"))}|2024-01-02,{string.Join(',', hours)}");

        Assert.Equal(Rows.Counting(1, 24), study.Read().Load());
    }

    [Theory]
    [InlineData(0, "stamps = \"end\"")]
    [InlineData(1, "stamps = \"start\"")]
    [InlineData(1, "step_minutes = 30")]
    public void A_setting_that_contradicts_the_headers_is_refused(int first, string setting)
    {
        study.Settings($"{ByDay}|{setting}").With("load.csv", $"Date,{Rows.Cells(first, 24)}|2024-01-02,{Rows.Cells(1, 24)}");

        Assert.Contains("says otherwise", study.Refusal());
    }

    [Fact]
    public void A_repeated_hour_on_a_fixed_clock_leads_to_one_that_changes()
    {
        study.With("load.csv", $"Date,1,2,2*,{Rows.Cells(3, 22)}|2024-11-03,{Rows.Cells(1, 25)}");

        Assert.Equal(Rows.Counting(1, 25), study.Advised("[load]").Read().Load());
    }

    [Fact]
    public void The_refusal_of_quarter_hours_that_add_up_to_a_total_leads_to_megawatts()
    {
        study.With("load.csv", $"Date,Fuel,Total,{Quarters}"
            + Rows.Of(3, day => $"2020-01-0{day + 6},Wind,{(96 * 96 * day) + 4656},{Rows.Cells((96 * day) + 1, 96)}"));

        Study read = study.Advised(Chicago).Read();

        Assert.Equal(Rows.Counting(1, 288).Select(mwh => 4 * mwh), read.Load("Wind"));
        Assert.Equal("2020-01-06 06:00", read.Start());
        Assert.Contains("load.csv: these columns are not used: Total.", read.Notes);
    }

    [Fact]
    public void Half_hours_that_are_taken_for_daily_areas_draw_a_warning()
    {
        string periods = Rows.Cells(Enumerable.Range(1, 48).Select(period => $"SP{period}"));
        study.With("units.csv", "name,area,capacity_mw|G,SP1,100")
            .With("load.csv", $"Date,{periods}|2024-01-01,{Rows.Cells(1, 48)}|2024-01-02,{Rows.Cells(49, 48)}");

        Assert.Contains(study.Read().Warnings, warning => warning.Contains("state layout = \"day-rows\" under [load]"));
    }

    [Theory]
    [InlineData("time", "2024-01-01 00:00", "2024-01-01 01:00", "{0}")]
    [InlineData("date,hour", "2024-01-01,0", "2024-01-01,1", "{0}")]
    [InlineData("date", "2024-01-01", "2024-01-02", "Zone {0}")]
    public void Twenty_four_numbered_areas_are_not_hours(string header, string first, string second, string form)
    {
        string[] areas = [.. Enumerable.Range(1, 24).Select(area => string.Format(null, form, area))];
        study.With("units.csv", $"name,area,capacity_mw|G,{areas[0]},100")
            .With("load.csv", $"{header},{Rows.Cells(areas)}|{first},{Rows.Cells(101, 24)}|{second},{Rows.Cells(201, 24)}");

        Assert.DoesNotContain(study.Read().Warnings, warning => warning.Contains("layout"));
    }

    [Theory]
    [InlineData("1,2,,{0}", "")]
    [InlineData("1,,2,{0}", "")]
    [InlineData("1,2,0,{0}", "")]
    [InlineData("1,2,{0},", "")]
    [InlineData("1,2,{0},,", ",25")]
    public void The_hour_that_spring_skips_may_be_blank_or_zero_in_its_place_or_at_the_end(string cells, string more)
    {
        study.Settings(ByDay)
            .With("load.csv", $"Date,{Rows.Cells(1, 24)}{more}|2024-03-10,{string.Format(null, cells, Rows.Cells(3, 21))}");

        Assert.Equal(Rows.Counting(1, 23), study.Read().Load());
    }

    [Theory]
    [InlineData("1,2,2,{0}", "1,2,3,{1}", "")]
    [InlineData("1,2,2*,{0}", "1,2,3,{1}", "")]
    [InlineData("1,2A,2B,{0}", "1,2,3,{1}", "")]
    [InlineData("1,2,{0},02:00 (DST)", "1,2,{1},3", "")]
    [InlineData("1,2,{0},DST1", "1,2,{1},3", "")]
    [InlineData("1,2,{0},25", "1,2,{1},3", "stamps = \"end\"")]
    [InlineData("1,2,{0},25", "1,2,3,{1}", "stamps = \"period\"")]
    public void The_hour_that_autumn_repeats_takes_its_place_in_time(string header, string cells, string setting)
    {
        string Fill(string form) => string.Format(null, form, Rows.Cells(3, 22), Rows.Cells(4, 22));
        study.Settings($"{ByDay}|{setting}").With("load.csv", $"Date,{Fill(header)}|2024-11-03,{Fill(cells)}");

        Assert.Equal(Rows.Counting(1, 25), study.Read().Load());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_short_day_of_a_year_shows_where_hour_25_belongs(bool isCounted)
    {
        int next = 1;
        string Take(int count)
        {
            next += count;
            return Rows.Cells(next - count, count);
        }

        string Day(DateOnly date) => (date.Month, date.Day, isCounted) switch
        {
            (3, 10, true) => $"{Take(23)},0,0",
            (3, 10, false) => $"{Take(2)},0,{Take(21)},0",
            (11, 3, true) => Take(25),
            (11, 3, false) => (Take(2), Take(1), Take(22)) is var (early, repeated, late) ? $"{early},{late},{repeated}" : "",
            _ => $"{Take(24)},0",
        };
        DateOnly first = new(2024, 1, 1);
        study.Settings(ByDay).With("load.csv", $"year,month,day,{Rows.Cells(1, 25)}"
            + Rows.Of(366, day => $"{first.AddDays(day):yyyy,M,d},{Day(first.AddDays(day))}"));

        Assert.Equal(Rows.Counting(1, 8784), study.Read().Load());
    }

    [Fact]
    public void Settlement_periods_49_and_50_end_the_long_day()
    {
        study.Settings("time_zone = \"Europe/London\"|[load]|layout = \"day-rows\"")
            .With("load.csv", $"Date,{Rows.Cells(1, 50)}|26/10/2024,{Rows.Cells(1, 48)},,|27/10/2024,{Rows.Cells(49, 50)}");

        Assert.Equal(Rows.Counting(1, 98), study.Read().Load());
    }

    [Fact]
    public void Values_in_the_skipped_hour_lead_to_standard_time()
    {
        study.With("load.csv", $"Date,{Rows.Cells(1, 24)}|2024-03-10,{Rows.Cells(1, 24)}|2024-03-11,{Rows.Cells(25, 24)}");

        Study read = study.Advised(ByDay).Read();

        Assert.Equal(Rows.Counting(1, 48), read.Load());
        Assert.Equal("2024-03-10 06:00", read.Start());
    }

    [Theory]
    [InlineData("2024-11-03", ",25", ",9", "row 2, 25: it could be the repeated hour or the day's last")]
    [InlineData("2024-11-04", ",25", ",9", "the clocks do not go back on this day")]
    [InlineData("2024-11-03", "", "", "1 step with no value, in 1 gap: 2024-11-03 01:00-06:00")]
    [InlineData("2024-11-04", ",25,26", ",9,9", "needs a header with a column for each step")]
    public void Days_that_do_not_fit_the_clock_are_refused(string date, string header, string cells, string words)
    {
        study.Settings(ByDay).With("load.csv", $"Date,{Rows.Cells(1, 24)}{header}|{date},{Rows.Cells(1, 24)}{cells}");

        Assert.Contains(words, study.Refusal());
    }

    [Fact]
    public void The_words_that_tell_a_days_rows_apart_name_the_series()
    {
        string Day(string date, string state, int first) =>
            $"|{date},{state},Coal,{Rows.Cells(500, 24)}|{date},{state},Wind,{Rows.Cells(first, 24)}";
        study.Settings($"{ByDay}|columns = {{ A = \"Wind\" }}").With("load.csv",
            $"Date,Settlement Type,Fuel,{Rows.Cells(1, 24)}{Day("2024-01-31", "FINAL", 1)}{Day("2024-02-01", "INITIAL", 25)}");

        Assert.Equal(Rows.Counting(1, 48), study.Load());
    }
}
