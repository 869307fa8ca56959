using Headroom.Formats.Tests.Studies;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class DayHeadingsTests : IDisposable
{
    private const string Eastern = "time_zone = \"UTC-05:00\"|[load]";

    private readonly StudyFolder study = new();

    public void Dispose() => study.Dispose();

    /// <summary>Two tables lined up with tabs under one date, as CAISO's daily renewables watch has them.</summary>
    public static string Watch(string date) =>
        $"{date}\t\t\tRenewables (MW)\n\tHour\t\tGEO\tWIND TOTAL\tSOLAR\t\t\t"
        + Rows.Of(24, h => $"\t{h + 1}\t\t900\t\t{h + 101}\t\t{h + 1}")
        + "\n\n\n\t\t\tAll production (MW)\n\tHour\t\tNUCLEAR\t\tTHERMAL" + Rows.Of(24, h => $"\t{h + 1}\t\t2200\t\t{h + 7001}");

    [Theory]
    [InlineData("Market Day,HourEnding,System (MWh)", "\"March {0}, 2025\",,", "03/{0}/2025,")]
    [InlineData("Tag,Hour,System", "{0}. März 2025,,", "{0}.03.2025,")]
    [InlineData("Market Day,HourEnding,System (MWh)", "2025-03-{0},,", ",")]
    [InlineData("Hour,System", "\"Market day: March {0}, 2025\"", "")]
    [InlineData("Hour,System", "{0} Mar 2025,|Hour,System", "")]
    [InlineData("Hour,System", "|202503{0}", "")]
    public void The_refusal_of_a_date_above_each_day_leads_to_the_hours(string header, string heading, string date)
    {
        string Day(int day) => "\n" + string.Format(null, heading, day + 10)
            + Rows.Of(24, hour => $"{string.Format(null, date, day + 10)}{hour + 1},{(24 * day) + hour + 1}");
        study.With("load.csv", header + Day(0) + Day(1) + Day(2));

        Study read = study.Advised(Eastern).Read();

        Assert.Equal(Rows.Counting(1, 72), read.Load("System"));
        Assert.Equal("2025-03-10 05:00", read.Start());
    }

    [Fact]
    public void A_date_on_only_the_first_row_of_each_day_serves_the_rest()
    {
        study.Settings($"{Eastern}|layout = \"day-headings\"").With("load.csv", "Date,Hour,A"
            + Rows.Of(48, i => $"{(i % 24 == 0 ? $"2025-03-1{i / 24}" : "")},{(i % 24) + 1},{i + 1}"));

        Assert.Equal(Rows.Counting(1, 48), study.Load());
    }

    [Fact]
    public void A_fault_under_a_heading_names_its_row_in_the_file()
    {
        study.Settings($"{Eastern}|layout = \"day-headings\"")
            .With("load.csv", "Hour,A|2025-03-10" + Rows.Of(24, i => $"{i + 1},{(i == 5 ? "x" : "1")}"));

        Assert.Contains("load.csv, row 8, A: \"x\" is not a number", study.Refusal());
    }

    [Fact]
    public void A_last_row_above_the_header_is_refused()
    {
        study.Settings("[load]|layout = \"day-headings\"|last_row = 1").With("load.csv", Watch("11/14/17"));

        Assert.Contains("Check header_row and last_row", study.Refusal());
    }

    [Fact]
    public void A_day_without_a_value_is_a_gap_and_not_a_heading()
    {
        study.With("load.csv", "date,A|2024-01-01,1|2024-01-02,|2024-01-03,3|2024-01-04,4|2024-01-05,5");

        Assert.DoesNotContain("layout", study.Refusal());
    }

    [Fact]
    public void Rows_that_name_areas_are_not_taken_for_headings_of_days()
    {
        string day = Rows.Of(24, hour => $"2025-03-10,{hour + 1},5");

        Assert.DoesNotContain("layout", study.With("load.csv", $"Date,Hour,MW|North,,{day}|South,,{day}").Refusal());
    }

    [Theory]
    [InlineData("WIND TOTAL", 101)]
    [InlineData("SOLAR", 1)]
    [InlineData("THERMAL", 7001)]
    public void The_refusal_of_stacked_tables_leads_to_the_one_with_the_column(string column, int first)
    {
        study.With("load.csv", Watch("11/14/17"));

        Study read = study.Advised($"{Eastern}|columns = {{ A = \"{column}\" }}").Read();

        Assert.Equal(Rows.Counting(first, 24), read.Load("A"));
        Assert.Equal("2017-11-14 05:00", read.Start());
    }

    [Fact]
    public void Values_that_tabs_put_under_the_wrong_header_draw_a_warning()
    {
        const string Settings = "[load]|header_row = 2|last_row = 26|start = \"2017-11-14\"|columns = [\"SOLAR\"]";
        study.With("load.csv", Watch("11/14/17"));

        Assert.Contains(study.Settings(Settings).Read().Warnings, warning => warning.Contains("state merge_tabs = true"));
        Assert.Equal(Rows.Counting(1, 24), study.Settings($"{Settings}|merge_tabs = true").Load("SOLAR"));
    }

    [Fact]
    public void A_blank_cell_among_merged_tabs_is_refused()
    {
        study.Settings("[load]|merge_tabs = true|columns = [\"A\"]")
            .With("load.csv", "time\tA\tB|2024-01-01 00:00\t\t1\t2|2024-01-01 01:00\t\t\t4");

        Assert.Contains("row 3, B: the row has fewer cells than the header", study.Refusal());
    }
}
