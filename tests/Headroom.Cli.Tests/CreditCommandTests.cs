using System.Text.Json;

namespace Headroom.Cli.Tests;

public class CreditCommandTests
{
    private static readonly string[] Rts = ["credit", "rts79", "--engine", "exact"];

    [Fact]
    public void Each_resource_is_keyed_as_it_was_asked_for()
    {
        var run = CliRun.Json([.. Rts, "--resource", "U400_18", "--resource", "u12+U50"]);

        Assert.Equal(218.1, run.Mean("resources", "U400_18", "credit_mw"), 0.5);
        Assert.Equal(0, run.StandardError("resources", "U400_18", "credit_mw"));
        Assert.Equal(360, run["resources", "u12+U50", "nameplate_mw"].GetDouble());
        Assert.Equal("lole_peak_days", run["assumptions", "metric"].GetString());
    }

    [Fact]
    public void With_no_resource_named_every_type_is_accredited_alike_on_any_number_of_threads()
    {
        var run = CliRun.Json("credit", "--samples", "1000", "--threads", "1");

        Assert.Superset(
            new HashSet<string> { "wind", "solar", "battery", "demand_response", "tie", "coal", "nuclear" },
            run["resources"].EnumerateObject().Select(resource => resource.Name).ToHashSet());
        Assert.InRange(run.StandardError("resources", "wind", "credit_mw"), 0.1, 30);
        Assert.Equal(run.Output, CliRun.Json("credit", "--samples", "1000", "--threads", "3").Output);
    }

    [Fact]
    public void Every_analysis_reaches_the_report_and_the_rules_written_there_read_back_the_same()
    {
        using var folder = new TempFolder();
        string[] exact =
            ["credit", "--engine", "exact", "--ties", "unlimited", "--without", "battery+demand_response", "--resource", "wind"];
        var run =
            CliRun.Json(
                [.. exact, "--compare", "--curves", "--portfolio", "--seasons", "--multiples", "0.5,1", "--out", folder["out"]]);

        double creditMw = run.Mean("resources", "wind", "credit_mw");
        Assert.Equal(creditMw, run.Mean("plants", "wind_farm", "allocated_mw"), 1e-9);
        Assert.Equal(creditMw, run.Mean("penetration", "1", "credit_mw"));
        JsonElement curves = run["risk_curves"];
        Assert.Equal(0.1, run.Mean("risk_curves", "3", "risk"), 0.001);
        Assert.Equal(creditMw, Peak(curves[3]) - Peak(curves[9]), 1e-6);
        Assert.Equal(4, run["seasons"].GetArrayLength());
        Assert.Equal(22, run["methods"].GetArrayLength());
        Assert.Contains("loses the correlation", run.Error);

        var again = CliRun.Json([.. exact, "--rule", folder["out/rule_definitions.csv"]]);
        Assert.Equal(Credits(run), Credits(again));
    }

    [Fact]
    public void Each_analysis_has_its_flag_and_all_of_them_have_one()
    {
        string[] keys = ["plants", "classes", "seasons", "penetration", "years", "risk_curves", "methods"];
        string[] flags = ["--marginal", "--portfolio", "--seasons", "--penetration", "--years", "--curves", "--compare"];
        string[] unit = [.. Rts, "--resource", "U400_18"];
        static bool Has(CliRun run, string key) => run.Root.TryGetProperty(key, out _);
        (CliRun none, CliRun all) = (CliRun.Json(unit), CliRun.Json([.. unit, "--all"]));

        Assert.All(keys, key => Assert.True(Has(all, key) && !Has(none, key), key));
        Assert.All(keys.Zip(flags), each => Assert.True(Has(CliRun.Json([.. unit, each.Second]), each.First), each.Second));
    }

    [Theory]
    [InlineData("--resource nucular", "There is no resource or type named")]
    [InlineData("--metric eue_mwh", "needs --target")]
    [InlineData("--metric neue_ppm --target 1", "Credit cannot be measured on neue_ppm")]
    [InlineData("--target 400", "Lower --target")]
    [InlineData("--present-risk --target 1", "Leave one out")]
    [InlineData("--equivalent 100@5", "write 5%")]
    [InlineData("--season summer=Jun-Agu", "not a list of months")]
    [InlineData("--rule casio", "Did you mean caiso?")]
    [InlineData("--rule pjm --history U50", "whole number of years")]
    [InlineData("--area RST", "Choose from RTS")]
    public void A_request_that_cannot_be_met_says_what_to_change(string options, string cure) =>
        Assert.Contains(cure, CliRun.Refused([.. Rts, .. options.Split(' ')]));

    private static double Peak(JsonElement point) => point.GetProperty("peak_load_mw").GetDouble();

    private static string[] Credits(CliRun run) =>
        [.. run["rules"].EnumerateArray().Select(row => JsonSerializer.Serialize(row))];
}
