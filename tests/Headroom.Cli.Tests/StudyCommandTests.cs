namespace Headroom.Cli.Tests;

public sealed class StudyCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("study")]
    [InlineData("study.xlsx")]
    public void A_new_study_is_checked_without_a_warning_and_is_not_replaced(string name)
    {
        CliRun.Ok("new", folder[name]);

        CliRun check = CliRun.Json("check", folder[name]);

        Assert.Equal((8760, 1, 0), (check["steps"].GetInt32(), check["years"].GetInt32(), check["warnings"].GetArrayLength()));
        Assert.Contains("already exists", CliRun.Refused("new", folder[name]));
    }

    [Fact]
    public void The_settings_that_a_new_study_suggests_are_real()
    {
        CliRun.Ok("new", folder["s"]);
        string[] lines = File.ReadAllLines(folder["s/study.toml"]);
        File.WriteAllLines(folder["s/study.toml"], lines.Select((line, i) =>
            lines.Take(i).Any(above => above.Contains("To use a setting")) ? line.TrimStart('#') : line));

        // The only faults are the two files that the examples name.
        Assert.Collection(CliRun.Refused("check", folder["s"]).Trim().Split('\n'),
            fault => Assert.StartsWith("error: study.toml: no file matches \"raw/load_*.xlsx\".", fault),
            fault => Assert.StartsWith("error: raw/fleet.xlsx: ", fault));
    }

    [Fact]
    public void Check_reads_text_that_is_named_as_a_workbook()
    {
        string file = folder.Write("load.xls", "time\tA\n2024-01-01 00:00\t5\n2024-01-01 01:00\t7\n");

        Assert.Equal(7, CliRun.Json("check", file)["peak_load_mw"].GetDouble());
    }

    [Fact]
    public void Check_gives_the_steps_peak_and_energy_of_one_file()
    {
        string file = folder.Write("zones.csv", "Hour Ending;N;S;x\n31.12.2023 23:30;1,5;2;9\n31.12.2023 24:00;2,5;4;9\n");

        CliRun check = CliRun.Json("check", file, "--column", "N", "--column", "S", "--time-zone", "Europe/Berlin");

        Assert.Equal(
            (2, 6.5, 5), (check["steps"].GetInt32(), check["peak_load_mw"].GetDouble(), check["energy_mwh"].GetDouble()));
        Assert.Equal("2023-12-31T23:30+01:00", check["peak_time"].GetDateTimeOffset().ToString("yyyy-MM-ddTHH:mmzzz", null));
    }

    [Fact]
    public void Check_refuses_a_gap_in_one_file_until_a_rule_is_given()
    {
        string file = folder.Write("load.csv", "time,A\n2024-01-01 00:00,1\n2024-01-01 01:00,\n2024-01-01 02:00,3\n");

        Assert.Contains("1 gap: 2024-01-01 01:00", CliRun.Refused("check", file));
        Assert.Equal(6, CliRun.Json("check", file, "--gaps", "interpolate")["energy_mwh"].GetDouble());
        Assert.Contains("is for checking one file", CliRun.Refused("check", "rts79", "--gaps", "zero"));
    }

    [Fact]
    public void A_table_that_convert_leaves_behind_is_named()
    {
        CliRun.Ok("convert", "rts79", folder["rts"]);
        folder.Write("rts/structures.csv", "circuit,other_circuit\n");
        Assert.Contains("structures.csv", CliRun.Ok("convert", folder["rts"], folder["copy"]).Error);
    }

    [Fact]
    public void A_converted_study_gives_the_same_results()
    {
        CliRun.Ok("convert", "rts79", folder["rts.xlsx"]);
        CliRun.Ok("convert", folder["rts.xlsx"], folder["rts"]);

        Assert.Equal(
            CliRun.Json("assess", "rts79", "--engine", "exact").Output,
            CliRun.Json("assess", folder["rts"], "--engine", "exact").Output);
    }

    [Fact]
    public void A_studys_own_criterion_is_the_default()
    {
        WriteStudy("name,capacity_mw\nG,100");
        folder.Write("study.toml", "[criterion]\nmetric = \"lolh_hours\"\ntarget = 3");

        CliRun run = CliRun.Json("assess", folder.Path, "--engine", "exact");

        Assert.Equal(("lolh_hours", 3), (run["assumptions", "metric"].GetString(), run["assumptions", "target"].GetDouble()));
    }

    [Fact]
    public void Bad_input_ends_with_code_2_and_every_fault()
    {
        WriteStudy("name,area,capacity_mw,forced_outage_rate\nG,B,100,8");

        Assert.Equal(
            [
                "error: units.csv, row 2, area: there is no area \"B\" in the load's columns. Choose from A.",
                "error: units.csv, row 2, forced_outage_rate: 8 is above 1. For 8 percent write 0.08 or 8%.",
            ],
            CliRun.Refused("assess", folder.Path).Trim().ReplaceLineEndings("\n").Split('\n'));
    }

    private void WriteStudy(string units)
    {
        folder.Write("units.csv", units);
        folder.Write("load.csv", "time,A\n2024-01-01 00:00,1\n2024-01-01 01:00,2\n");
    }
}
