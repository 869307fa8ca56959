namespace Headroom.Cli.Tests;

public sealed class AssessCommandTests
{
    // Allan, Billinton and Abdel-Gawad (1986) give the RTS 1979 base case, 2% load uncertainty and a peak of 2,394 MW.
    [Theory]
    [InlineData("--ties", "given", 1.36886)]
    [InlineData("--load-uncertainty", "2%", 1.45110)]
    [InlineData("--load-scale", "0.84", 0.04756)]
    public void The_what_ifs_give_the_published_figures_of_rts_1979(string option, string value, double lolePeakDays)
    {
        CliRun run = CliRun.Json("assess", "rts79", "--engine", "exact", option, value);

        Assert.Equal(lolePeakDays, run.Mean("system", "lole_peak_days"), 1e-5);
        Assert.Equal(0, run.StandardError("system", "lole_peak_days"));
        Assert.Equal("lole_peak_days", run["assumptions", "metric"].GetString());
    }

    [Fact]
    public void The_json_has_its_fixed_keys_and_states_its_assumptions()
    {
        CliRun run = CliRun.Json("assess", "--samples", "200", "--seed", "7", "--ties", "none", "--load-uncertainty", "0.02");

        Assert.Equal((1, "monte-carlo", 200, 7),
            (run["format"].GetInt32(), run["engine"].GetString(), run["samples"].GetInt32(), run["seed"].GetInt32()));
        string[] metrics =
            ["lole_days", "lole_peak_days", "lolh_hours", "eue_mwh", "neue_ppm", "lolev_events", "lolp_year", "cvar95_eue_mwh"];
        Assert.Equal(metrics, run["system"].EnumerateObject().Select(metric => metric.Name));
        Assert.All(run["areas"].EnumerateObject(), area =>
            Assert.Equal(metrics, area.Value.EnumerateObject().Select(metric => metric.Name)));
        Assert.Equal("none", run["assumptions", "ties"].GetString());
        Assert.Equal(10, run["assumptions", "weather_years"].GetInt32());
        Assert.Equal(0.02, run["assumptions", "load_uncertainty"].GetDouble());
        Assert.Equal(CliRun.Json("assess", "demo", "--samples", "20")["input_hash"].GetString(), run["input_hash"].GetString());
    }

    [Theory]
    [InlineData("--load-scale", "1", 3, "system misses the criterion")]
    [InlineData("--load-add", "-340", 0, "system meets the criterion")]
    [InlineData("--load-add", "-330", 3, "system misses the criterion")]
    [InlineData("--target", "1.4", 0, "system meets the criterion")]
    public void A_missed_criterion_fails_the_run_only_when_asked(string option, string value, int exitCode, string verdict)
    {
        // The flat headroom of RTS 1979 is -334.5 MW.
        CliRun run = CliRun.Of("assess", "rts79", "--engine", "exact", option, value, "--fail-if-inadequate");

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(verdict, run.Output.Split('\n')[1]);
        Assert.Equal(run.Output, CliRun.Ok("assess", "rts79", "--engine", "exact", option, value).Output);
    }

    [Fact]
    public void A_run_that_saw_nothing_gives_a_bound_and_passes_no_criterion_that_it_cannot_show()
    {
        // With no shortfall in 10 years, the chance of a short year may still be 26%.
        CliRun run = CliRun.Json("assess", "rts79", "--load-scale", "0.3", "--samples", "10");

        Assert.InRange(run["system", "lolp_year", "upper95"].GetDouble(), 0.25, 0.31);
        Assert.Equal("uncertain", run["criterion"].GetString());
        Assert.DoesNotContain("± 0", CliRun.Ok("assess", "rts79", "--load-scale", "0.3", "--samples", "10").Output);
    }

    [Fact]
    public void A_replay_finds_the_event_that_the_assessment_named()
    {
        CliRun assessed = CliRun.Json("assess", "--samples", "500", "--seed", "3", "--load-uncertainty", "2%");
        string sample = assessed["events", "worst", "0", "sample"].ToString();
        CliRun replayed = CliRun.Json("assess", "--replay", sample, "--seed", "3", "--load-uncertainty", "2%");

        double energyMwh = assessed["events", "worst", "0", "energy_mwh"].GetDouble();
        var same = Assert.Single(
            replayed["events"].EnumerateArray(), each =>
                each.GetProperty("start").ValueEquals(assessed["events", "worst", "0", "start"].GetString()));
        Assert.Equal(energyMwh, same.GetProperty("energy_mwh").GetDouble(), 1e-6);
        Assert.Equal(assessed["worst_event"].ToString(), replayed["steps"].ToString());
        Assert.NotEmpty(replayed["worst_step", "outages"].EnumerateArray());
    }

    [Fact]
    public void A_replay_shows_what_was_out_what_storage_did_and_what_flowed()
    {
        // B's unit is on maintenance at 01:00 and 02:00. A sends 30 MW, and the store's 15 MWh last an hour and a half.
        using var folder = new TempFolder();
        folder.Write("s/units.csv", "name,area,capacity_mw\na,A,100\nb,B,60\n");
        folder.Write("s/storage.csv", "name,area,power_mw,energy_mwh\nbattery,B,10,15\n");
        folder.Write("s/ties.csv", "name,from_area,to_area,forward_mw\nline,A,B,30\n");
        folder.Write("s/maintenance.csv", "unit,start,end\nb,2021-07-03 01:00,2021-07-03 03:00\n");
        folder.Write(
            "s/load.csv", "time,A,B\n" + string.Concat(Enumerable.Range(0, 4).Select(hour => $"2021-07-03 0{hour}:00,10,50\n")));
        CliRun run = CliRun.Json("assess", folder["s"], "--replay", "0", "--out", folder["out"]);
        double[] Column(string table, string key) =>
            [.. run[table].EnumerateArray().Select(row => Math.Round(row.GetProperty(key).GetDouble(), 6))];

        Assert.Equal([0, 10, 15, 0], Column("steps", "unserved_mw"));
        Assert.Equal([0, 10, 5, -10], Column("stores", "output_mw"));
        Assert.Equal([30, 30], Column("ties", "flow_mw")[1..3]);
        Assert.Equal("b,maintenance,60,2021-07-03T01:00+00:00,2", File.ReadAllLines(folder["out/year_outages.csv"])[1]);
        Assert.Equal("b", run["worst_step", "outages", "0", "name"].GetString());
        Assert.Contains("--engine exact", CliRun.Refused("assess", "rts79", "--replay", "0", "--engine", "exact"));
    }

    [Fact]
    public void A_hand_worked_day_is_told_in_words_a_map_and_a_row_for_each_step()
    {
        // Only at 17:00 and 18:00 is the 50 MW unit needed: 2 hours × 0.1, and 2 hours × 20 MW × 0.1.
        using var folder = new TempFolder();
        folder.Write("study/units.csv", "name,capacity_mw,forced_outage_rate,mttr_h\nfirm,100,,\nweak,50,0.1,10\n");
        folder.Write("study/load.csv", "time,A\n" + string.Concat(
            Enumerable.Range(0, 24).Select(hour => $"2021-07-03 {hour:00}:00,{(hour is 17 or 18 ? 120 : 80)}\n")));
        string text = CliRun.Ok("assess", folder["study"], "--engine", "exact", "--out", folder["out"]).Output;
        CliRun run = CliRun.Json("assess", folder["study"], "--engine", "exact");

        Assert.Contains("Expect about 0.2 hours of shortfall and 4 MWh unserved a period", text);
        Assert.Contains("100% fall in July, and 100% between 17:00 and 19:00", text);
        Assert.Contains("Jul " + string.Concat(Enumerable.Repeat("· ", 17)) + "████· ", text);
        Assert.Equal(0, run.Mean("system", "lole_peak_weekdays"));
        Assert.Equal([120, 120, 80, 80],
            new[] { "0", "16", "17", "200" }.Select(point => run["load_duration", point, "load_mw"].GetDouble()));
        string[] step = File.ReadAllLines(folder["out/steps.csv"])[1 + 17].Split(',');
        Assert.Equal("2021-07-03T17:00+00:00", step[0]);
        Assert.Equal(0.1, double.Parse(step[1], provider: null), 1e-12);
    }
}
