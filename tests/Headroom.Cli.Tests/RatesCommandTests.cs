using Headroom.Formats;
using Headroom.Model;

namespace Headroom.Cli.Tests;

public sealed class RatesCommandTests : IDisposable
{
    private const string Equipment = """
        name,type,kv,length_km,capacity_mw,start
        U350,Coal,,,350,
        U100,coal,,,100,2021-07-02 12:00
        L1,line,138,20,,
        L2,line,161,60,,
        L3,line,345,90,,
        """;

    private const string Events = """
        element,start,end,type,derate_mw
        U350,2021-02-01 00:00,2021-02-03 00:00,forced,
        U350,2021-02-02 00:00,2021-02-04 00:00,forced,
        U350,2021-03-01 00:00,2021-03-03 00:00,derate,175
        U350,2021-04-01 00:00,2021-04-11 00:00,planned,
        U350,2021-12-31 00:00,,forced,
        L2,2021-06-01 00:00,2021-06-01 10:00,forced,
        """;

    private readonly TempFolder folder = new();

    [Fact]
    public void Records_give_the_hand_calculated_rates_for_elements_and_pools()
    {
        CliRun run = CliRun.Json(Line(Equipment, Events));

        Assert.Equal(["Coal", "line, 100-199 kV", "line, 300-399 kV"], run["pools"].EnumerateObject().Select(pool => pool.Name));
        Assert.Equal(96 / 8520.0, run.Mean("elements", "U350", "forced_outage_rate"), 1e-15);
        Assert.Equal((96 + 24) / 8520.0, run.Mean("elements", "U350", "efor"), 1e-15);
        Assert.Equal(96, run.Mean("elements", "U350", "mttr_h"), 1e-12);
        Assert.Equal(120 / (8520.0 + 4380), run.Mean("pools", "Coal", "eford"), 1e-15);
        Assert.Equal(8760 / 17510.0, run.Mean("pools", "line, 100-199 kV", "failures_per_year"), 1e-14);
        Assert.Equal(-Math.Log(0.025), run["elements", "L3", "failures_per_year_upper"].GetDouble(), 1e-9);
        Assert.Contains("Pool line, 300-399 kV: nothing in it failed", run.Error);
    }

    [Fact]
    public void The_rates_drop_into_a_study()
    {
        CliRun run = CliRun.Ok([.. Line(Equipment, Events), "--use", "own", "--study", "rts79", "--write", folder["study"]]);
        Dictionary<string, Outages> outages = Study
            .Read(folder["study"])
            .System.Units.ToDictionary(unit => unit.Name, unit => unit.Outages);

        Assert.Equal(120 / 8520.0, outages["U350"].ForcedOutageRate.Max, 1e-14);
        Assert.Equal(120 / 12900.0, outages["U100"].ForcedOutageRate.Max, 1e-14);
        Assert.Equal(96, outages["U100"].MttrHours.Value, 1e-10);
        Assert.Equal(0.05, outages["U197"].ForcedOutageRate.Max, 1e-14);
        Assert.Contains("The study has nothing named", run.Error);
    }

    [Fact]
    public void Failures_that_lie_on_a_plane_in_length_and_terrain_give_its_coefficients()
    {
        (string Name, int Km, string Terrain)[] lines =
        [
            ("A", 10, "flat"),
            ("B", 50, "flat"),
            ("C", 20, "Hills"),
            ("D", 80, "hills"),
        ];
        string equipment =
            "name,length_km,terrain\n" + string.Join('\n', lines.Select(line => $"{line.Name},{line.Km},{line.Terrain}"));
        string events = "element,start,end,type\n" + string.Join('\n', lines.SelectMany(line =>
            Enumerable.Range(1, 2 + (line.Km / 10) + (line.Terrain == "flat" ? 5 : 0))
                .Select(day => $"{line.Name},2021-01-{day:00} 00:00,2021-01-{day:00} 00:01,forced")));

        CliRun run = CliRun.Json([.. Line(equipment, events), "--fit", "length_km,terrain"]);

        // The half failure that keeps rates above zero draws each coefficient 1.4% of the way to the pool's mean.
        Assert.Equal(
            ["constant", "length_km", "terrain=flat"],
            run["fits"].EnumerateArray().Select(fit => fit.GetProperty("term").GetString()));
        Assert.Equal(0.1 * 34 / 34.5, run.Mean("fits", "1", "coefficient"), 1e-5);
        Assert.Equal(5 * 34 / 34.5, run.Mean("fits", "2", "coefficient"), 1e-3);
        Assert.Equal("fit", run["study_rates", "0", "basis"].GetString());
    }

    [Fact]
    public void Times_are_on_the_stated_clock_and_in_the_stated_order()
    {
        string[] line = Line("name\nG", "element,start,end,type\nG,11/07/2021 00:00,11/07/2021 04:00,forced");

        Assert.Contains("--date-order", CliRun.Refused(line));
        Assert.Equal(
            5,
            CliRun
                .Json([.. line, "--date-order", "month-first", "--time-zone", "America/Chicago"])
                .Mean("elements", "G", "mttr_h"),
            1e-12);
    }

    [Fact]
    public void Every_bad_event_is_named_at_once()
    {
        string error = CliRun.Refused(Line(Equipment, Events + """

            L1,2021-05-02,2021-05-01,forced,
            U351,2021-05-01,2021-05-02,forced,
            U100,2021-08-01,2021-08-02,derate,150
            L1,2021-08-01,2021-08-02,derate,10
            L1,2021-08-01,2021-08-02,U1,
            """));

        Assert.Contains("events.csv, row 8, end: the event of L1 ends at 2021-05-01, before it starts at 2021-05-02", error);
        Assert.Contains("row 9, element: there is no element \"U351\" in equipment.csv. Did you mean U350?", error);
        Assert.Contains("row 10, derate_mw: 150 is above the 100 MW of U100", error);
        Assert.Contains("row 11, derate_mw: a derate needs the capacity_mw of L1", error);
        Assert.Contains("row 12, type: \"U1\" is not a type of event", error);
    }

    [Fact]
    public void Doubtful_events_are_warned_of()
    {
        CliRun run = CliRun.Json(Line(Equipment, Events + """

            U350,2021-03-01 00:00,2021-03-03 00:00,derate,175
            L1,2021-05-01,2021-05-01,forced,
            L1,2019-05-01,2019-05-02,forced,
            L2,2021-05-01,,forced,
            """));

        Assert.All(
            ["row 8: it repeats", "row 9: it ends as it starts", "row 10: it lies outside", "row 11: it has no end"],
            (string text) => Assert.Contains(text, run.Error));
        Assert.Equal(120 / 8520.0, run.Mean("elements", "U350", "efor"), 1e-15);
        Assert.Equal(0, run["elements", "L1", "failures"].GetInt32());
    }

    [Fact]
    public void The_period_is_never_guessed_and_an_unknown_column_is_named()
    {
        Assert.Contains("Give --to DATE", CliRun.Refused(Line(Equipment, Events)[..^2]));
        Assert.Contains("has no column \"age\"", CliRun.Refused([.. Line(Equipment, Events), "--fit", "age"]));
    }

    public void Dispose() => folder.Dispose();

    private string[] Line(string equipment, string events) =>
        [
            "rates",
            folder.Write("equipment.csv", equipment),
            folder.Write("events.csv", events),
            "--from",
            "2021-01-01",
            "--to",
            "2022-01-01",
        ];
}
