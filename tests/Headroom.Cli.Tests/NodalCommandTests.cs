namespace Headroom.Cli.Tests;

public sealed class NodalCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    // The triangle with its second unit gone: 40 MW are shed, and SNAP is 0, 2,500 and 5,000.
    public NodalCommandTests()
    {
        folder.Write("study/study.toml", "format = 1\n[nodal]\nvoll = 5000\n");
        folder.Write("study/load.csv", "time,A\n2024-01-01 00:00,190\n2024-01-01 01:00,190\n");
        folder.Write("study/buses.csv", "name,area,load_share\n1,A,0\n2,A,0\n3,A,1\n");
        folder.Write(
            "study/branches.csv",
            "name,from_bus,to_bus,reactance_pu,rating_mw,fixed_cost_per_mw_year\na,1,2,0.1,,\nb,1,3,0.1,100,9000\nc,2,3,0.1,,\n");
        folder.Write("study/units.csv", "name,capacity_mw,bus,cost_per_mwh,fixed_cost_per_mw_year\nG1,500,1,10,50000\n");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_fixed_keys_hold_the_hand_worked_figures()
    {
        CliRun run = CliRun.Json("nodal", folder["study"]);

        Assert.Equal(80, run.Mean("system", "eue_mwh"), 1e-6);
        Assert.Equal(3000, run.Mean("production_cost"), 1e-6);
        Assert.Equal(5000, run.Mean("buses", "2", "snap_per_mw"), 1e-6);
        Assert.Equal(2505, run.Mean("buses", "2", "lmp"), 1e-6);
        Assert.Equal(1_000_000, run.Mean("branches", "b", "payment"), 1e-3);
        Assert.Equal(0, run.StandardError("production_cost"));
    }

    [Fact]
    public void A_short_period_can_show_that_something_is_worth_its_cost_but_not_that_it_is_not()
    {
        CliRun run = CliRun.Json("nodal", folder["study"]);

        Assert.Equal("yes", run["branches", "b", "worth_its_cost"].GetString());
        Assert.Equal("needs a whole year", run["resources", "G1", "worth_its_cost"].GetString());
    }

    [Fact]
    public void Prices_by_bus_and_step_are_written_as_a_table()
    {
        CliRun.Ok("nodal", folder["study"], "--voll", "8000", "--out", folder["out"]);

        string[] lines = File.ReadAllLines(folder["out/bus_steps.csv"]);
        Assert.Equal(7, lines.Length);
        Assert.Equal(8000, double.Parse(lines[3].Split(',')[2], provider: null), 1e-6);
    }

    [Fact]
    public void The_demo_says_which_stressed_days_it_studies()
    {
        string output = CliRun.Ok("nodal", "--outages", "none").Output.ReplaceLineEndings(" ");

        Assert.Contains("a stressed period chosen around the highest net load", output, StringComparison.Ordinal);
    }

    [Fact]
    public void The_thread_count_changes_no_byte()
    {
        string[] command = ["nodal", "--period", "peak-day", "--samples", "20"];

        Assert.Equal(CliRun.Json([.. command, "--threads", "1"]).Output, CliRun.Json([.. command, "--threads", "3"]).Output);
    }

    [Fact]
    public void A_time_limit_is_a_failure_with_no_result()
    {
        CliRun run = CliRun.Of("nodal", "--period", "peak-day", "--time-limit", "0.000001");

        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains("time limit, in the day-ahead commitment for ", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("has no day 2031-01-01", "--from", "2031-01-01")]
    [InlineData("is not a date", "--to", "5/7/2020")]
    [InlineData("before it begins", "--from", "2016-03-02", "--to", "2016-03-01")]
    [InlineData("different weather years", "--from", "2016-12-30", "--to", "2017-01-02")]
    [InlineData("Give one or the other", "--from", "2016-03-02", "--period", "all")]
    public void A_period_that_cannot_be_studied_is_refused(string cause, params string[] options) =>
        Assert.Contains(cause, CliRun.Refused(["nodal", .. options]), StringComparison.Ordinal);
}
