using System.Text.Json;

namespace Headroom.Cli.Tests;

public sealed class ContingencyCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public ContingencyCommandTests()
    {
        folder.Write("study/load.csv", "time,A\n2020-01-01 00:00,100\n2020-01-01 01:00,150\n2020-01-01 02:00,130\n");
        folder.Write("study/units.csv", "name,capacity_mw,bus\nG,200,1\n");
        folder.Write("study/buses.csv", "name,area,load_share\n1,A,0\n2,A,1\n");
        folder.Write("study/branches.csv", "name,from_bus,to_bus,reactance_pu,rating_mw,forced_outage_rate,mttr_h\n"
            + "a,1,2,0.1,100,0.01,10\nb,1,2,0.1,100,0.02,10\n");
    }

    private string Study => folder["study"];

    [Fact]
    public void The_demo_needs_no_options_ranks_every_category_and_states_what_it_assumed()
    {
        CliRun run = CliRun.Json("contingency", "--threads", "1");
        double[] risksMw =
        [
            .. run["contingencies"].EnumerateArray().Select(row => row.GetProperty("risk_mw").GetProperty("mean").GetDouble()),
        ];

        Assert.Equal(
            ["P0", "P1", "P2", "P3", "P4", "P5", "P6", "P7"],
            run["categories"].EnumerateObject().Select(each => each.Name));
        Assert.Equal(risksMw.OrderDescending(), risksMw);
        Assert.Equal(run.Mean("risk_mw"), risksMw.Sum(), 1e-12);
        Assert.Equal(
            1 - run.Mean("unexamined_probability"),
            run["categories"].EnumerateObject().Sum(each => run.Mean("categories", each.Name, "state_probability")),
            1e-12);
        Assert.Equal("by-voltage", run["assumptions", "layout"].GetString());
        Assert.Equal("assumption", run["assumed_rates", "stuck_breaker_probability", "source"].GetString());
        Assert.Equal(run.Output, CliRun.Json("contingency", "--threads", "3").Output);
    }

    [Theory]
    [InlineData(50, 1)]
    [InlineData(40, 2, "--top-hours", "2")]
    [InlineData(30, 1, "--from", "2020-01-01T02:00")]
    [InlineData(25, 2, "--from", "2020-01-01", "--to", "2020-01-01T02:00")]
    public void A_list_is_examined_at_the_peak_or_over_the_chosen_hours(double shedMw, int hours, params string[] options)
    {
        CliRun run = CliRun.Json([
            "contingency",
            Study,
            "--list",
            folder.Write("list.csv", "name,element\nlose b,b\n"),
            .. options,
        ]);

        Assert.Equal("lose b", run["contingencies", "0", "name"].GetString());
        Assert.Equal(shedMw, run.Mean("contingencies", "0", "shed_mw"), 1e-6);
        Assert.Equal(0.02 * shedMw * hours, run.Mean("eue_mwh"), 1e-6);
        Assert.Equal(0.01, run.Mean("unexamined_probability"), 1e-12);
    }

    [Fact]
    public void Breakers_structures_and_rates_are_read_from_the_study_folder()
    {
        folder.Write("study/breakers.csv", "name,bus,side_a,side_b\nk1,2,a,load\nk2,2,b,load\n");
        folder.Write("study/structures.csv", "circuit,other_circuit,failures_per_year,mttr_h\na,b,2,30\n");
        folder.Write("study/contingency_rates.csv", "name,value\nbreaker_faults_per_year,0.5\nbreaker_bypass_h,1\n");

        CliRun run = CliRun.Json("contingency", Study, "--assume", "breaker_bypass_h=3");
        double Probability(string name) =>
            run["contingencies"]
                .EnumerateArray()
                .Single(row => row.GetProperty("name").GetString() == name)
                .GetProperty("probability")
                .GetProperty("mean")
                .GetDouble();

        Assert.Equal(2 * 30 / (0.5 * 3), Probability("a with b") / Probability("breaker k1 faulted"), 1e-9);
        Assert.Equal("given", run["assumed_rates", "breaker_faults_per_year", "source"].GetString());
    }

    [Fact]
    public void Merged_shards_give_the_bytes_of_one_run()
    {
        string[] line = ["contingency", Study, "--top-hours", "3"];
        CliRun.Ok([.. line, "--shard", "1/2", "--out", folder["parts"]]);
        CliRun.Ok([.. line, "--shard", "2/2", "--out", folder["parts"]]);

        Assert.Equal(CliRun.Json(line).Output, CliRun.Json("merge", folder["parts"]).Output);
    }

    [Fact]
    public void A_short_list_keeps_the_totals_and_writes_the_rest_beside_the_report()
    {
        CliRun all = CliRun.Json("contingency", Study),
            few = CliRun.Json("contingency", Study, "--top", "3", "--out", folder["out"]);

        Assert.Equal(3, few["contingencies"].GetArrayLength());
        Assert.Equal(all.Mean("risk_mw"), few.Mean("risk_mw"));
        Assert.Equal(all["contingencies"].GetArrayLength() + 1, File.ReadAllLines(folder["out/all_contingencies.csv"]).Length);
    }

    [Theory]
    [InlineData("'P9' is not a category", "--category", "P9")]
    [InlineData("choose no step", "--from", "2021-01-01")]
    [InlineData("choose no step", "--from", "2019-01-01")]
    [InlineData("not a clear date", "--from", "01/02/2020")]
    [InlineData("switching_h is -1", "--assume", "switching_h=-1")]
    [InlineData("absent.csv", "--breakers", "absent.csv")]
    public void A_bad_option_is_refused(string message, params string[] options) =>
        Assert.Contains(message, CliRun.Refused(["contingency", Study, .. options]));

    [Fact]
    public void An_unknown_element_in_a_list_and_a_study_without_a_network_are_refused()
    {
        string error = CliRun.Refused("contingency", Study, "--list", folder.Write("list.csv", "name,element\nx,nowhere\n"));
        File.Delete(folder["study/buses.csv"]);
        File.Delete(folder["study/branches.csv"]);

        Assert.Matches("list.csv, row 2, element: .*\"nowhere\"", error);
        Assert.Contains("has no network", CliRun.Refused("contingency", Study));
    }

    [Fact]
    public void In_RTS_GMLC_the_radial_lines_to_buses_207_and_307_cut_off_their_load()
    {
        CliRun run = CliRun.Json("contingency", Repository.Shared("data/rts-gmlc"), "--category", "P1");
        JsonElement[] islanding = [.. run["contingencies"].EnumerateArray().Where(row => Mean(row, "islanded_mw") > 0)];

        // Each of those buses has two 55 MW turbines; both lines fail 0.3 times a year for 10 hours.
        Assert.Equal(["B11", "C11"], islanding.Select(row => row.GetProperty("name").GetString()).Order());
        Assert.All(islanding, row => Assert.Equal(Mean(row, "islanded_mw") - 110, Mean(row, "shed_mw"), 1e-6));
        Assert.All(islanding, row => Assert.Equal(0.3 * 10 / 8760, Mean(row, "probability"), 1e-6));

        static double Mean(JsonElement row, string key) => row.GetProperty(key).GetProperty("mean").GetDouble();
    }

    public void Dispose() => folder.Dispose();
}
