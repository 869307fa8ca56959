using System.Globalization;
using Headroom.Formats.Tests.Studies;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class YearColumnsTests : IDisposable
{
    private const string ByYear = "[load]|layout = \"year-columns\"";

    private static readonly (string, int)[] ThreeYears = [("1982", 8760), ("1983", 8760), ("1984", 8760)];

    private readonly StudyFolder study = new();

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("Date,Hour,1982,1983,1984", "{0:dd.MM.yyyy},{1},", "")]
    [InlineData("Target year,2030|Zone,AT00||Date,Hour,1982,1983,1984", "{0:dd.MM.},{1},", "")]
    [InlineData("Date,Hour,1982.0,1983.0,1984.0", "{0:dd.MM},{1},", "")]
    [InlineData("Month,Day,Hour,Mean 2030,CY1982,CY1983,CY1984", "{0:%M},{0:%d},{1},5000,", "")]
    [InlineData("time,1982 (MW),1983 (MW),1984 (MW)", "{0:MM-dd HH:mm},", "")]
    [InlineData("Hour,1982,1983,1984", "{2},", "")]
    [InlineData("1982,1983,1984", "", "")]
    [InlineData("Date,Month,Day,Hour,WS01,WS02,WS03", "{0:d-MMM},{0:%M},{0:%d},{1},", "first_year = 1982")]
    [InlineData("", "", "first_year = 1982|header_row = 0")]
    public void Each_column_becomes_a_weather_year_of_one_area(string header, string form, string settings)
    {
        Study read = study.Settings($"{ByYear}|{settings}").With("load.csv", header + Columns(form)).Read();

        Assert.Equal(ThreeYears, read.Years());
        Assert.Equal(Rows.Counting(1, 3 * 8760), read.Load("load"));
        Assert.Equal("1982-01-01 00:00", read.Start());
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void Years_that_are_taken_for_areas_are_told_of_whether_or_not_the_study_opens()
    {
        const string Cure = "state layout = \"year-columns\" under [load] in study.toml";
        study.With("load.csv", "Date,Hour,1982,1983,1984" + Columns("{0:dd.MM.yyyy},{1},"));

        Assert.Contains(Cure, study.Refusal());
        Study opened = study.With("units.csv", "name,area,capacity_mw|G,1982,100").Read();
        Assert.Equal(3, opened.System.Areas.Count);
        Assert.Contains(opened.Warnings, warning => warning.Contains(Cure));
    }

    [Fact]
    public void The_refusal_of_dates_without_a_year_leads_to_the_years()
    {
        study.With("load.csv", "Date,Hour,1982,1983,1984" + Columns("{0:dd.MM.},{1},"));

        Assert.Equal(ThreeYears, study.Advised("[load]").Read().Years());
    }

    [Fact]
    public void Hours_that_serve_every_year_are_led_to_standard_time()
    {
        study.With("load.csv", "Date,Hour,1982,1983,1984" + Columns("{0:dd.MM.},{1},"));

        Study read = study.Advised($"time_zone = \"Europe/Berlin\"|{ByYear}").Read();

        Assert.Equal(Rows.Counting(1, 3 * 8760), read.Load());
        Assert.Equal("1981-12-31 23:00", read.Start());
    }

    [Fact]
    public void Buses_with_numbers_that_could_be_years_are_not_questioned()
    {
        study.With("units.csv", "name,area,capacity_mw|G,2001,100")
            .With("load.csv", "time,1001,2001,2002|2024-01-01 00:00,1,2,9|2024-01-01 01:00,4,5,7");

        Assert.DoesNotContain(study.Read().Warnings, warning => warning.Contains("layout"));
    }

    [Fact]
    public void A_file_for_each_area_is_named_by_what_the_star_stands_for()
    {
        File.Delete(study["load.csv"]);
        study.With("units.csv", "name,area,capacity_mw|G,AT00,100")
            .With("raw/Demand_AT00_2030.csv", "Date,Hour,1982,1983,1984" + Columns("{0:dd.MM.},{1},"))
            .With("raw/Demand_BE00_2030.csv", "Date,Hour,1982,1983,1984" + Columns("{0:dd.MM.},{1},", first: 5));
        const string Files = ByYear + "|files = \"raw/Demand_*_2030.csv\"";

        Assert.Equal(Rows.Counting(5, 3 * 8760), study.Settings(Files).Read().Load("BE00"));
        study.Settings($"{Files}|columns = {{ AT00 = {{ add = [\"BE00\"], subtract = [\"AT00\"] }} }}");
        Assert.Equal(Enumerable.Repeat(4.0, 3 * 8760), study.Read().Load());
    }

    [Theory]
    [InlineData(59)]
    [InlineData(365)]
    public void In_a_table_of_366_days_a_common_year_leaves_29_February_or_the_last_day_blank(int blank)
    {
        string Common(int day) => day == blank ? "" : $"{(day < blank ? day + 1 : day)}";
        study.Settings(ByYear).With("load.csv",
            "date,1983,1984"
            + Rows.Of(366, day => $"{new DateOnly(2028, 1, 1).AddDays(day):yyyy-MM-dd},{Common(day)},{day + 366}"));

        Study read = study.Read();

        Assert.Equal([("1983", 365), ("1984", 366)], read.Years());
        Assert.Equal(Rows.Counting(1, 731), read.Load());
    }

    [Fact]
    public void Years_may_be_out_of_order_absent_or_blank()
    {
        study.Settings(ByYear)
            .With("load.csv", "date,1995,1983,2019"
            + Rows.Of(365, day => $"{new DateOnly(2030, 1, 1).AddDays(day):dd.MM.},{day + 366},{day + 1},"));

        Study read = study.Read();

        Assert.Equal([("1983", 365), ("1995", 365)], read.Years());
        Assert.Equal(Rows.Counting(1, 730), read.Load());
        Assert.Contains("the columns for 2019 are blank", Assert.Single(read.Warnings));
    }

    [Theory]
    [InlineData("date,A,B|01.01.,1,2", "no header is a year")]
    [InlineData("date,1982,1982.0|01.01.,1,2", "two columns are for 1982")]
    [InlineData("date,1982,1983|2030-01-01,1,2|2030-01-02,1,2|2031-06-01,1,2", "one series in one year")]
    [InlineData("date,1982,1983|31.12.,1,2|01.01.,1,2", "run past 31 December")]
    public void A_table_that_is_not_one_year_of_one_series_is_refused(string load, string words) =>
        Assert.Contains(words, study.Settings(ByYear).With("load.csv", load).Refusal());

    /// <summary>Hours whose values count on through three columns. The form takes the time, hour ending and row.</summary>
    private static string Columns(string form, int first = 1)
    {
        string Time(int i) =>
            string.Format(CultureInfo.InvariantCulture, form, new DateTime(2030, 1, 1).AddHours(i), (i % 24) + 1, i + 1);
        return Rows.Of(8760, i => $"{Time(i)}{first + i},{first + i + 8760},{first + i + 17_520}");
    }
}
