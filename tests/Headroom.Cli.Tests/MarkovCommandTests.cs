namespace Headroom.Cli.Tests;

public sealed class MarkovCommandTests : IDisposable
{
    private const string Header = "from,to,rate_per_year\n";
    private readonly TempFolder folder = new();

    [Fact]
    public void A_two_state_unit_has_its_closed_form_steady_state_and_path()
    {
        CliRun run = CliRun.Json("markov", Chain("up,down,4\ndown,up,196"), "--start", "down", "--hours", "43.8");

        Assert.Equal(0.02, run["steady_state", "down"].GetDouble(), 1e-16);
        Assert.Equal(3.92, run["states", "down", "frequency_per_year"].GetDouble(), 1e-13);
        Assert.Equal(2190, run["states", "up", "mean_duration_h"].GetDouble(), 1e-10);
        Assert.Equal(0.02 + (0.98 / Math.E), run["over_time", "1", "probability"].GetDouble(), 1e-14);
    }

    [Fact]
    public void A_start_in_the_steady_state_stays_there()
    {
        CliRun run = CliRun.Json(
            "markov",
            Chain("up,down,4\ndown,up,196"),
            "--start",
            "up=98%",
            "--start",
            "down=0.02",
            "--hours",
            "9");

        Assert.Equal(0.02, run["over_time", "1", "probability"].GetDouble(), 1e-15);
    }

    [Fact]
    public void Without_times_the_path_runs_until_the_slowest_part_of_a_stiff_chain_has_settled()
    {
        CliRun run = CliRun.Json("markov", Chain("a,b,1e5\nb,a,1e5\nb,c,2e-6\nc,a,1e-5"), "--out", folder["out"]);

        Assert.Equal(1 / 11.0, run["over_time"].EnumerateArray().Last().GetProperty("probability").GetDouble(), 1e-4);
        Assert.Contains("State probabilities over time", File.ReadAllText(folder["out/report.html"]));
    }

    [Fact]
    public void A_table_from_a_European_spreadsheet_gives_the_same_result()
    {
        string path = folder.Write("saved.csv", "\uFEFFFrom;To;Rate (per year)\r\nup;down;0,5\r\n\r\ndown;up;9,5\r\n");

        Assert.Equal(0.05, CliRun.Json("markov", path)["steady_state", "down"].GetDouble(), 1e-16);
    }

    [Theory]
    [InlineData("up,down,-4\ndown,up,196", "chain.csv, row 2, rate_per_year: The rate from 'up' to 'down' is negative: -4")]
    [InlineData("up,down,4\ndown,up,9\ndown,dead,1", "chain.csv: The chain is reducible: nothing leads out of 'dead'")]
    [InlineData("a,b,1\nb,a,1\nc,d,1\nd,c,1", "nothing leads into or out of 'c', 'd'")]
    [InlineData("up,down,often\ndown,up,1", "row 2, rate_per_year")]
    [InlineData("", "no transitions")]
    public void A_bad_chain_is_refused_by_place_and_name(string rows, string message) =>
        Assert.Contains(message, CliRun.Refused("markov", Chain(rows)));

    [Theory]
    [InlineData("--start", "sideways", "no state 'sideways'")]
    [InlineData("--start", "up=0.5", "sum to 0.5")]
    [InlineData("--hours", "-1", "The time -1")]
    public void A_bad_start_or_time_is_refused(string option, string value, string message) =>
        Assert.Contains(message, CliRun.Refused("markov", Chain("up,down,4\ndown,up,196"), option, value));

    [Fact]
    public void Rates_in_another_unit_are_not_taken_as_yearly() => Assert.Contains(
        "convert its values", CliRun.Refused("markov", folder.Write("daily.csv", "from,to,rate (per day)\na,b,1\nb,a,2")));

    [Fact]
    public void A_chain_past_the_limit_is_refused() =>
        Assert.Contains(
            "the limit is 2,000",
            CliRun.Refused("markov", Chain(string.Join('\n', Enumerable.Range(0, 2001).Select(k => $"s{k},s{(k + 1) % 2001},1"))))
        );

    public void Dispose() => folder.Dispose();

    private string Chain(string rows) => folder.Write("chain.csv", Header + rows);
}
