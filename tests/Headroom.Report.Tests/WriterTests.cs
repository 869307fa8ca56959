using System.Text;
using System.Text.Json.Nodes;
using Headroom.Risk;

namespace Headroom.Report.Tests;

public sealed class WriterTests
{
    private static readonly Provenance Source =
        new("test", "1.0.0") { Study = "s", InputHash = "abc", CommandLine = "headroom test" };

    [Fact]
    public void Each_shape_of_table_has_its_place_in_the_json()
    {
        var document = new ResultDocument("Title", "Verdict.");
        document.Figures("system", "System").Add("lole_days", "LOLE", new Estimate(0, 0) { Upper95 = 0.003 });
        document.Figures("", "Top").Add("headroom_mw", "Headroom", new Estimate(-0.0)).Add("steps", "Steps", 24);
        document.Keyed("areas", "Areas", ["a.b"], "Area", name => name).Column("eue_mwh", "EUE", _ => new Estimate(1.5, 0.25));
        document.Map("steady_state", "States", ["up"], "State", name => name).Column("p", "P", _ => 0.9);
        document.List("events.worst", "Events", [double.NaN, double.PositiveInfinity]).Column("x", "X", x => x)
            .Column("on", "On", _ => true);
        document.List("long", "Long", [1]).CsvOnly().Column("x", "X", x => x);
        document.Assume("ties", "Ties", "none", "No ties.");
        using var json = new MemoryStream();
        JsonWriter.Write(document, Source, json);

        string expected = """
            {"format":1,"command":"test","version":"1.0.0","study":"s","input_hash":"abc","verdict":"Verdict.",
             "input_warnings":[],"acknowledged_warnings":[],
             "headroom_mw":{"mean":0,"se":0},"steps":24,"system":{"lole_days":{"mean":0,"se":0,"upper95":0.003}},
             "areas":{"a.b":{"eue_mwh":{"mean":1.5,"se":0.25}}},"steady_state":{"up":0.9},
             "events":{"worst":[{"x":null,"on":true},{"x":null,"on":true}]},"assumptions":{"ties":"none"},"notes":[]}
            """;
        Assert.Equal(JsonNode.Parse(expected).ToJsonString(), JsonNode.Parse(json.ToArray()).ToJsonString());
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-North", "'-North")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    [InlineData("../../Québec", "../../Québec")]
    public void A_name_stays_text_in_csv_and_names_no_file(string name, string field)
    {
        using var folder = new TempFolder();
        var document = new ResultDocument("Title", "Verdict.");
        document.Keyed("areas", name, [name], "Area", each => each).Column("eue_mwh", "EUE", _ => new Estimate(-0.1, 1e-20));
        ResultFolder.Write(folder["out"], document, Source with { Study = name }, []);

        Assert.Equal(["name,eue_mwh,eue_mwh_se", $"{field},-0.1,1E-20"], File.ReadAllLines(folder["out/areas.csv"]));
        Assert.Equal(
            ["areas.csv", "report.html", "results.json"],
            Directory.GetFiles(folder.Path, "*", SearchOption.AllDirectories).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_failure_while_writing_leaves_the_earlier_results_as_they_were()
    {
        using var folder = new TempFolder();
        folder.Write("first.csv", "earlier");
        var document = new ResultDocument("Title", "Verdict.");
        document.List("first", "First", [1]).Column("x", "X", x => x);
        document.List("second", "Second", [1]).CsvOnly().Column("x", "X", _ => throw new IOException("No space left on device"));

        Assert.Throws<IOException>(() => ResultFolder.Write(folder.Path, document, Source, []));
        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [Fact]
    public void Results_never_replace_an_input()
    {
        using var folder = new TempFolder();
        string input = folder.Write("events.csv", "records");
        var document = new ResultDocument("Title", "Verdict.");
        document.List("events", "Events", [1]).Column("x", "X", x => x);

        Assert.Contains(
            "an input", Assert.Throws<InputException>(() => ResultFolder.Write(folder.Path, document, Source, [input])).Message);
        Assert.Equal("records", File.ReadAllText(input));
    }

    [Fact]
    public void The_terminal_wraps_wide_tables_cuts_long_ones_and_drops_control_characters()
    {
        var document = new ResultDocument("Title", "Verdict.");
        document.Keyed("areas", "Areas", ["A\e[2J", "B", "C"], "Area", name => name).InTerminal(2)
            .Column("a", "First column", _ => 12345.678, "MW")
            .Column("b", "Second column", _ => new Estimate(0.08123, 0.004));
        using var text = new StringWriter { NewLine = "\n" };
        new TerminalWriter(text, width: 30, colour: false).Write(document, Source);

        string expected = """
            Title: s
            Verdict.

            Areas
              Area    First column
                                MW
              A [2J         12,346
              B             12,346

              Area    Second column
              A [2J   0.081 ± 0.004
              B       0.081 ± 0.004
              … and 1 more row; --json or --out gives them all.

            """;
        Assert.Equal(expected, text.ToString());
    }

    [Fact]
    public void The_terminal_map_shades_each_cell_by_its_share_of_the_largest()
    {
        var document = new ResultDocument("Title", "Verdict.");
        double[] risk = [0, 4, 15, 50, 100];
        ResultTable table = document.List("cells", "Cells", Enumerable.Range(0, 5))
            .Column("hour", "Hour", i => i).Column("month", "Month", _ => "Jul").Column("risk", "Risk", i => risk[i]);

        Assert.Equal("Jul · ░░▒▒▓▓██", TerminalMap.Lines(new HeatMap("Map", table, "hour", "month", "risk")).ElementAt(1));
    }

    [Fact]
    public void A_report_with_nothing_to_draw_says_so_and_carries_no_script()
    {
        var document = new ResultDocument("Title", "Verdict.");
        document.Add(new BarChart(
            "Risk by area", document.Map("risk", "Risk", ["A"], "Area", name => name).Column("x", "X", _ => 0), "name", "x"));
        using var bytes = new MemoryStream();
        HtmlWriter.Write(document, Source, bytes);
        string html = Encoding.UTF8.GetString(bytes.ToArray());

        Assert.Contains("Not drawn, since every value is zero: Risk by area.", html);
        Assert.DoesNotContain("<script", html);
    }
}
