using System.Text.Json;
using Headroom.Analyses;
using Headroom.Cli.Tests.Cluster;
using Headroom.Formats;
using Headroom.Formats.Studies;
using Headroom.Model;

namespace Headroom.Cli.Tests;

public sealed class InputWarningTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly string study;

    /// <summary>Reading warns of a profile that nothing uses, and the review of a spike.</summary>
    public InputWarningTests()
    {
        study = SmallStudy.Write(folder);
        Edit("load.csv", text => text.Replace("02 03:00,160.125", "02 03:00,260", StringComparison.Ordinal));
        Edit("profiles.csv", text => text.Replace("\n", ",0.5\n", StringComparison.Ordinal)
            .Replace("wind,0.5", "wind,spare", StringComparison.Ordinal));
    }

    public static TheoryData<string> Commands { get; } =
    [
        "assess --samples 20", "assess --replay 0", "assess --engine exact --without storage",
        "credit --samples 200 --resource wind --target 1", "margin --samples 200 --target 1",
        "sweep --samples 20 --no-search --build wind=20", "reserve", "nodal --outages none", "contingency", "table",
    ];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_command_gives_the_warnings_of_check_wherever_its_verdict_is_read(string command)
    {
        string[] expected = InputWarnings(CliRun.Json("check", study));

        CliRun json = CliRun.Json([.. On(command), "--out", folder["out"]]);
        CliRun text = CliRun.Ok(On(command));

        Assert.Equal(2, expected.Length);
        Assert.Equal(expected, InputWarnings(json));
        Assert.EndsWith(" The input has 2 warnings.", json["verdict"].GetString());
        Assert.Equal(json["verdict"].GetString(), text.Output.Split('\n')[1]);
        Assert.Single(text.Error.Split('\n'), line => line.Contains($"headroom check {study}", StringComparison.Ordinal));
        string topOfReport = File.ReadAllText(folder["out/report.html"]).Split("<div class=\"cards\">")[0];
        Assert.Contains("The input has 2 warnings.", topOfReport);
        Assert.All(expected, warning => Assert.Contains($"warning: {warning}\n", text.Error));
        Assert.All(expected, warning => Assert.Contains(System.Net.WebUtility.HtmlEncode(warning), topOfReport));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    [InlineData("check")]
    [InlineData("assess --shard 1/2")]
    [InlineData("assess --slurm 2 --dry-run")]
    public void Strict_refuses_warnings_before_anything_is_written(string command)
    {
        string error = CliRun.Refused([.. On(command), "--strict", "--out", folder["out"]]);

        Assert.All(Study.Read(study).Review(), warning => Assert.Contains($"error: {warning}\n", error));
        Assert.Contains("--strict is set and the input has 2 warnings", error);
        Assert.False(Path.Exists(folder["out"]));
    }

    [Fact]
    public void Convert_and_requests_give_the_warnings_and_can_be_strict()
    {
        CliRun.Refused("convert", study, folder["copy"], "--strict");
        string request = JsonSerializer.Serialize(new { analysis = "table", study, strict = true });

        Assert.False(Path.Exists(folder["copy"]));
        Assert.Equal(2, CliRun.WithInput(request, "run", "-").ExitCode);
        Assert.Equal(2, InputWarnings(CliRun.Json("convert", study, folder["copy"])).Length);
    }

    [Fact]
    public void The_settings_that_check_prints_let_a_strict_run_be_quiet_and_the_report_keeps_the_reasons()
    {
        string pasted = CliRun.Ok("check", study).Output.Split("study.toml\n")[^1];
        Edit("study.toml", text => text + pasted.Replace("\"\"", "\"Asked the <operator>\"", StringComparison.Ordinal));

        CliRun run = CliRun.Json("assess", study, "--samples", "20", "--strict");
        CliRun.Ok("assess", study, "--samples", "20", "--out", folder["out"]);

        Assert.Empty(run.Error);
        Assert.Empty(InputWarnings(run));
        Assert.DoesNotContain("warning", run["verdict"].GetString());
        Assert.Contains("has a spike", run["acknowledged_warnings", "1", "warning"].GetString());
        Assert.Equal("Asked the <operator>", run["acknowledged_warnings", "1", "reason"].GetString());
        Assert.Contains("Reason: Asked the &lt;operator&gt;", File.ReadAllText(folder["out/report.html"]));
        Assert.Equal(2, CliRun.Json("check", study, "--strict")["warnings"].GetArrayLength());
    }

    [Fact]
    public void An_acknowledgement_that_matches_nothing_is_a_note_and_a_blank_one_is_refused()
    {
        Edit("study.toml", text => text + "[[acknowledge]]\nwarning = \"The load of A\"\n");
        CliRun check = CliRun.Json("check", study);
        Edit("study.toml", text => text + "[[acknowledge]]\nwarning = \" . \"\n[[acknowledge]]\nreason = \"Fine\"\n");

        Assert.Equal(2, InputWarnings(check).Length);
        Assert.Contains("The load of A\\\" matches no warning", check["notes"].GetRawText());
        Assert.Equal(2, CliRun.Refused("check", study).Split("acknowledge.warning: this is blank").Length - 1);
    }

    [Theory]
    [InlineData("copy")]
    [InlineData("copy.xlsx")]
    public void Convert_keeps_the_acknowledgements_that_still_apply(string name)
    {
        string toml = Study.TomlToAcknowledge([.. Study.Read(study).Review(), "This was mended long ago."]);
        Edit("study.toml", text => text + toml.Replace("\"\"", "\"Seen\"", StringComparison.Ordinal));

        CliRun.Ok("convert", study, folder[name], "--strict");
        CliRun check = CliRun.Json("check", folder[name], "--strict");

        // The profile that nothing uses is not written, so only the spike is left.
        Assert.Contains("has a spike", Assert.Single(Study.Read(folder[name]).Acknowledgements).Warning);
        Assert.Equal("Seen", check["acknowledged_warnings", "0", "reason"].GetString());
    }

    [Fact]
    public void An_acknowledgement_that_names_a_file_follows_its_table_into_a_workbook_and_back()
    {
        string sound = SmallStudy.Write(folder, "study");
        Edit("units.csv", text => text + "\nsteady,wind,1,20,1,,,,0\n");
        Edit("study.toml", text => text + Study.TomlToAcknowledge(Study.Read(sound).Review()));

        CliRun.Ok("convert", sound, folder["book.xlsx"], "--strict");
        CliRun.Ok("convert", folder["book.xlsx"], folder["again"], "--strict");

        Assert.Contains("book.xlsx, sheet units, row", Study.Read(folder["book.xlsx"]).Acknowledgements[0].Warning);
        Assert.Contains("steady", CliRun.Json("check", folder["again"], "--strict")["acknowledged_warnings"].GetRawText());
    }

    [Fact]
    public void The_rows_that_check_prints_for_a_workbook_acknowledge_its_warnings()
    {
        CliRun.Ok("convert", study, folder["first.xlsx"]);
        string[] row = CliRun.Ok("check", folder["first.xlsx"]).Output.TrimEnd().Split('\n')[^1].Split('\t');
        StudyWriting sheets = StudyWriter.Describe(Study.Read(study));
        sheets.Settings.Add("", row[0], row[1]);
        StudyOutput.SaveWorkbook(sheets, folder["second.xlsx"]);

        Assert.Empty(CliRun.Ok("table", folder["second.xlsx"], "--strict").Error);
    }

    [Fact]
    public void Shards_with_and_without_strict_merge_and_the_merge_gives_the_warnings()
    {
        string[] command = ["assess", study, "--samples", "200", "--out", folder["out"]];
        CliRun.Ok([.. command, "--shard", "1/2"]);
        CliRun.Ok([.. command, "--shard", "2/2"]);
        Assert.Equal(2, InputWarnings(CliRun.Json("merge", folder["out"])).Length);
        Assert.Contains("--strict is set", CliRun.Refused("merge", folder["out"], "--strict"));

        Edit("study.toml", text => text + Study.TomlToAcknowledge(Study.Read(study).Review()));
        File.Delete(folder["out/shards/round-1.shard-2-of-2.pieces"]);
        CliRun.Ok([.. command, "--shard", "2/2", "--strict"]);

        Assert.Equal(CliRun.Json(command[..4]).Output, CliRun.Json("merge", folder["out"]).Output);
    }

    [Fact]
    public void A_side_tables_warning_is_an_input_warning_and_one_about_the_request_is_not()
    {
        string chain = folder.Write("chain.csv", "from,to,rate_per_year\nup,down,1\nup,down,2\ndown,up,50\n");
        CliRun idle = CliRun.Json("nodal", SmallStudy.Write(folder, "sound"), "--outages", "none", "--seed", "4", "--strict");

        Assert.Contains("more than once", Assert.Single(InputWarnings(CliRun.Json("markov", chain))));
        Assert.Contains("more than once", CliRun.Refused("markov", chain, "--strict"));
        Assert.Contains("--seed has no effect", idle.Error);
        Assert.Empty(InputWarnings(idle));
    }

    [Theory]
    [InlineData("demo")]
    [InlineData("rts79")]
    public void A_built_in_study_would_raise_nothing_but_is_reviewed_once_it_is_changed(string name)
    {
        Study builtIn = Study.Read(name);
        PowerSystem system = builtIn.System;
        Study perfect = builtIn with
        {
            System = system with { Units = [system.Units[0] with { Outages = Outages.None, DeratedStates = [] }] },
        };

        AnalysisResult result = new CheckRequest { Study = perfect }.Run();

        Assert.Empty(new Study(name, system).Review());
        Assert.Empty(InputWarnings(CliRun.Json("table", name, "--strict")));
        Assert.Contains(result.InputWarnings, warning => warning.StartsWith("No unit can fail.", StringComparison.Ordinal));
        Assert.Equal(perfect.Review(), result.InputWarnings);
    }

    private static string[] InputWarnings(CliRun run) =>
        [.. run["input_warnings"].EnumerateArray().Select(warning => warning.GetString())];

    private string[] On(string command) => [command.Split(' ')[0], study, .. command.Split(' ')[1..]];

    private void Edit(string file, Func<string, string> change) =>
        folder.Write($"study/{file}", change(File.ReadAllText(folder[$"study/{file}"])));
}
