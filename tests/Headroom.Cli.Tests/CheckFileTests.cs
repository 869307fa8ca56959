namespace Headroom.Cli.Tests;

/// <summary>Does with one file what a planner would: checks it, and pastes the settings that are printed into a study.</summary>
public sealed class CheckFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_refusal_ends_with_a_table_that_reads_the_file_in_a_study()
    {
        string hours = string.Join(',', Enumerable.Range(1, 24));
        string file = folder.Write("s/by day.csv", $"Date,{hours}\n2024-07-01,{hours}\n2024-07-02,{hours}\n");

        string table = TableIn(CliRun.Refused("check", file, "--time-zone", "America/Chicago", "--column", "Town"));

        Assert.Equal(
            """
            [load]
              file = "by day.csv"
              columns = ["Town"]
              time_zone = "America/Chicago"
              layout = "day-rows"
            """,
            table.TrimEnd());
        Assert.Equal(600, InStudy(table)["loads", "Town", "energy_mwh"].GetDouble());
        Assert.Equal(600, CliRun.Json("check", file, "--set", table)["energy_mwh"].GetDouble());
    }

    [Fact]
    public void A_file_that_is_read_with_a_warning_gets_the_settings_that_cure_it()
    {
        IEnumerable<string> days =
            Enumerable.Range(0, 365).Select(day => $"{new DateOnly(2030, 1, 1).AddDays(day):O},{day + 1},{day + 9}");
        string file = folder.Write("s/demand.csv", $"date,1982,1983\n{string.Join('\n', days)}\n");

        CliRun study = InStudy(TableIn(CliRun.Ok("check", file).Output));

        Assert.Equal((2, 373), (study["years"].GetInt32(), study["peak_load_mw"].GetDouble()));
        Assert.Equal(3, CliRun.Json("check", file)["advised_settings"].GetArrayLength());
    }

    [Fact]
    public void A_sound_file_gets_no_settings()
    {
        string file = folder.Write("load.csv", "time,A\n2024-01-01 00:00,1\n2024-01-01 01:00,2\n");

        Assert.DoesNotContain("[load]", CliRun.Ok("check", file).Output);
    }

    [Fact]
    public void Any_setting_can_be_tried_and_a_divisor_makes_the_series_profiles()
    {
        string file = folder.Write("metered.csv", "time,out,cap\n2024-01-01 00:00,1,4\n2024-01-01 01:00,6,8\n");

        CliRun check = CliRun.Json("check", file, "--set", "columns = { wind = \"out\" }", "--set", "divide_by = \"cap\"");

        Assert.Equal(0.5, check["profile_ranges"][0].GetProperty("average").GetDouble());
    }

    [Theory]
    [InlineData("layuot = \"day-rows\"", "Did you mean layout?")]
    [InlineData("layout = day-rows", "is not valid TOML")]
    [InlineData("gaps = \"zero\"", "--gaps is given on its own and in --set too")]
    public void A_setting_that_cannot_be_tried_is_refused(string line, string words)
    {
        string file = folder.Write("load.csv", "time,A\n2024-01-01 00:00,1\n");

        Assert.Contains(words, CliRun.Refused("check", file, "--gaps", "zero", "--set", line));
    }

    [Theory]
    [InlineData("miso-day-heading-rows/load.csv", "UTC-05", "System", 72, 77_562)]
    [InlineData("days-as-rows/gen.csv", "America/Chicago", "Wind", 288, 7756)]
    [InlineData("caiso-stacked/day.txt", "America/Los_Angeles", "WIND TOTAL", 24, 1932)]
    [InlineData("climate-columns/load.csv", "UTC", "load", 26_280, 1040)]
    public void The_printed_settings_read_operators_layouts(string name, string zone, string series, int steps, double peak)
    {
        string file = folder.Write($"s/{Path.GetFileName(name)}", File.ReadAllText(Repository.Shared($"cases/series/{name}")));
        CliRun unaided = CliRun.Of("check", file, "--time-zone", zone);

        CliRun check = CliRun.Json("check", file, "--set", TableIn(unaided.Error + unaided.Output));

        Assert.Equal((steps, peak), (check["steps"].GetInt32(), check["loads", series, "peak_load_mw"].GetDouble()));
    }

    private static string TableIn(string printed) => printed[printed.LastIndexOf("[load]\n", StringComparison.Ordinal)..];

    private CliRun InStudy(string settings)
    {
        folder.Write("s/study.toml", settings);
        folder.Write("s/units.csv", "name,capacity_mw,forced_outage_rate,mttr_h\nG,400,0.05,24\n");
        return CliRun.Json("check", folder["s"]);
    }
}
