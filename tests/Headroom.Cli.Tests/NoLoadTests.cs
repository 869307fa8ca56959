namespace Headroom.Cli.Tests;

public sealed class NoLoadTests : IDisposable
{
    private readonly TempFolder folder = new();

    public NoLoadTests() => folder.Write("units.csv", """
        name,area,type,capacity_mw,forced_outage_rate,mttr_h
        a,A,gas,100,0.01,24
        b,B,oil,80,0.01,24
        """);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("margin --samples 50")]
    [InlineData("margin --engine exact")]
    [InlineData("margin --engine exact --load-add 50")]
    [InlineData("credit --engine exact --scaled")]
    public void A_search_on_the_scale_of_no_load_asks_for_load_and_not_for_another_target(string command)
    {
        WriteLoad(0, 0);

        string error = CliRun.Refused([.. command.Split(' '), folder.Path]);

        Assert.Contains("The study has no load above zero", error);
        Assert.DoesNotContain("--target", error);
    }

    [Fact]
    public void Once_an_area_is_given_load_as_advised_it_can_carry_the_size_of_its_one_unit()
    {
        string[] command = ["margin", folder.Path, "--engine", "exact", "--ties", "none", "--area", "B"];
        WriteLoad(60, 0);
        Assert.Contains("Area B has no load above zero", CliRun.Refused(command));

        // Up to 80 MW it is short on 1% of two days, which is within 0.1; above that, on both.
        WriteLoad(60, 50);
        Assert.Equal(30, CliRun.Json(command).Mean("headroom_mw"), tolerance: 1e-3);
    }

    [Theory]
    [InlineData("assess")]
    [InlineData("credit --penetration")]
    public void A_share_of_no_risk_or_no_demand_is_not_shown_as_infinite(string command)
    {
        WriteLoad(0, 0);
        folder.Write("units.csv", "name,area,type,capacity_mw,count,forced_outage_rate,mttr_h\na,A,gas,100,3,0.05,24\n");

        CliRun run = CliRun.Ok([.. command.Split(' '), folder.Path, "--engine", "exact", "--ties", "unlimited"]);

        Assert.DoesNotContain('∞', run.Output);
    }

    private void WriteLoad(double firstMw, double secondMw)
    {
        string Row(int hour) => $"2025-01-{13 + (hour / 24)} {hour % 24:00}:00,{firstMw},{secondMw}\n";
        folder.Write("load.csv", "time,A,B\n" + string.Concat(Enumerable.Range(0, 48).Select(Row)));
    }
}
