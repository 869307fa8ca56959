using System.Text.Json;
using Headroom.Analyses;
using Headroom.Cli.Tests.Cluster;
using Headroom.Formats;
using Headroom.Formats.Tables;
using Headroom.Report;

namespace Headroom.Cli.Tests;

/// <summary>Output never replaces an input.</summary>
public sealed class InputSafetyTests : IDisposable
{
    private const string Chain = "from,to,rate_per_year\nup,down,1\ndown,up,50\n";

    private readonly TempFolder folder = new();
    private readonly string study;

    public InputSafetyTests()
    {
        study = SmallStudy.Write(folder);
        File.Delete(folder["study/study.toml"]);
        Directory.CreateDirectory(folder["out"]);
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("load.xls")]
    [InlineData("LOAD.XLSM")]
    [InlineData("Load.txt")]
    [InlineData("load.csv.csv")]
    public void A_studys_folder_takes_no_output_whatever_its_load_is_called(string load)
    {
        File.Move(folder["study/load.csv"], folder[$"study/{load}"]);
        string link = Link("link", "study");
        string chain = folder.Write("chain.csv", Chain);
        string request = folder.Write("request.json", JsonSerializer.Serialize(new { analysis = "table", study }));
        string[] before = Contents(study);

        foreach (string output in new[] { study, link, Path.Combine(link, ".") + "/" })
        {
            string[][] commands =
            [
                ["assess", study], ["check", link], ["markov", chain], ["run", request], ["assess", study, "--shard", "1/2"],
                ["assess", study, "--slurm", "2", "--dry-run"],
            ];
            Assert.All(commands, command => Assert.Contains("holds a study", CliRun.Refused([.. command, "--out", output])));
        }

        Assert.Equal(before, Contents(study));
    }

    [Fact]
    public void Every_ending_that_a_study_reads_marks_its_folder() =>
        Assert.Equal(TableFile.Extensions, InputGuard.TableExtensions);

    [Fact]
    public void A_program_cannot_save_results_shards_or_checkpoints_in_the_folder_of_a_study_that_it_read_earlier()
    {
        var request = new AssessRequest { Study = Study.Read(study), Samples = 20 };
        AnalysisResult result = request.Run();

        // With no load in it, only the record of what was read shows the folder to be a study's.
        File.Delete(folder["study/load.csv"]);
        string link = Link("link", study);
        string[] before = Contents(study);

        Assert.Throws<InputException>(() => result.Save(link));
        Assert.Throws<InputException>(() => Shards.Run(request, new Shard(1, 2), link));
        Assert.Throws<InputException>(() => request.Run(new RunContext { CheckpointFolder = link }));
        Assert.Equal(before, Contents(study));
    }

    [Theory]
    [InlineData("areas.csv")]
    [InlineData("Areas.CSV")]
    [InlineData("report.html")]
    [InlineData("checkpoint.pieces")]
    public void A_series_that_the_settings_name_outside_the_study_is_kept(string name)
    {
        File.Move(folder["study/load.csv"], folder[$"out/{name}"]);
        folder.Write("study/study.toml", $"[load]\nfile = \"../out/{name}\"\n");

        AssertKept($"out/{name}", "assess", study, "--samples", "20", "--out", Link("link", "out"));
    }

    [Fact]
    public void A_table_that_is_a_link_into_the_folder_of_results_is_kept()
    {
        File.Move(folder["study/units.csv"], folder["out/areas.csv"]);
        Link("middle", "out");
        Link("study/units.csv", "../middle/../out/areas.csv");

        AssertKept("study/units.csv", "assess", study, "--samples", "20", "--out", folder["out"]);
    }

    [Fact]
    public void A_table_that_only_another_analysis_reads_is_kept()
    {
        folder.Write("out/areas.csv", "breaker,bus\n");
        Link("study/breakers.csv", folder["out/areas.csv"]);

        AssertKept("study/breakers.csv", "assess", study, "--samples", "20", "--out", folder["out"]);
    }

    [Theory]
    [InlineData("areas.csv", "-s")]
    [InlineData("areas.csv", "--")]
    [InlineData("checkpoint.pieces", "-s")]
    [InlineData("checkpoint.pieces", "--")]
    [InlineData("shards/round-1.shard-1-of-2.pieces", "-s")]
    [InlineData("shards/round-1.shard-1-of-2.pieces", "--")]
    public void A_table_that_has_a_symbolic_or_hard_link_among_the_results_is_kept(string name, string kind)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs ln.");
        Directory.CreateDirectory(folder["out/shards"]);
        Child.Ok(folder.Path, "ln", kind, folder["study/units.csv"], folder[$"out/{name}"]);
        string[] sharing = name.Contains('/') ? ["--shard", "1/2"] : [];

        AssertKept("study/units.csv", ["assess", study, "--samples", "20", "--out", folder["out"], .. sharing]);
    }

    [Fact]
    public void A_side_table_and_a_request_are_kept_through_a_link()
    {
        string link = Link("link", "out");
        string chain = folder.Write("out/steady_state.csv", Chain);
        AssertKept("out/steady_state.csv", "markov", chain, "--out", link);

        string request = folder.Write("out/results.json", """{"analysis": "table", "study": "rts79"}""");
        Assert.Contains("would replace the request", CliRun.Refused("run", request, "--out", link));
    }

    [Fact]
    public void A_result_that_a_pattern_of_the_study_would_take_for_a_series_is_refused()
    {
        var document = new ResultDocument("Title", "Verdict.");
        document.List("events", "Events", [1]).Column("x", "X", x => x);
        void Write(string pattern) => ResultFolder.Write(folder["out"], document, new("assess", "1"), [folder[pattern]]);

        Assert.Contains("would take events.csv for an input", Assert.Throws<InputException>(() => Write("out/*.csv")).Message);
        Write("out/load_*.csv");
        Assert.True(File.Exists(folder["out/events.csv"]));
    }

    [Fact]
    public void Results_may_go_within_a_study_beside_a_workbook_and_over_a_mere_copy_of_an_input()
    {
        File.Copy(folder["study/units.csv"], folder["out/areas.csv"]);
        File.SetLastWriteTimeUtc(folder["out/areas.csv"], DateTime.UnixEpoch);
        File.SetLastWriteTimeUtc(folder["study/units.csv"], DateTime.UnixEpoch);
        CliRun.Ok("convert", study, folder["book.xlsx"]);

        CliRun.Ok("assess", study, "--samples", "20", "--out", folder["study/results"]);
        CliRun.Ok("assess", study, "--samples", "20", "--out", folder["out"]);
        CliRun.Ok("assess", folder["book.xlsx"], "--samples", "20", "--out", folder.Path);

        Assert.Equal(File.ReadAllText(folder["study/results/areas.csv"]), File.ReadAllText(folder["out/areas.csv"]));
        Assert.Equal(File.ReadAllText(folder["study/results/areas.csv"]), File.ReadAllText(folder["areas.csv"]));
    }

    [Fact]
    public void A_run_removes_the_temporary_files_of_killed_runs_and_no_others()
    {
        string[] killed = [".probe.abcdefgh.ijk.tmp", ".ties.csv.abcdefgh.ijk.tmp", ".report.html.lmnopqrs.tuv.tmp"];
        string[] others = [".notes.tmp", ".ties.csv.tmp", "ties.csv.abcdefgh.ijk.tmp"];
        Array.ForEach([.. killed, .. others], name => folder.Write($"out/{name}", "left"));
        using (DraftFiles alive = DraftFiles.Begin(folder["out"]))
        {
            string draft = alive.Add("ties.csv");
            File.WriteAllText(draft, "being written");

            Child.Ok(folder.Path, Child.Headroom, "table", "rts79", "--out", "out");

            Assert.Equal("being written", File.ReadAllText(draft));
        }

        Assert.Equal(others, Directory.GetFiles(folder["out"], "*.tmp").Select(Path.GetFileName).Order(StringComparer.Ordinal));
    }

    private static string[] Contents(string path) =>
    [
        .. Directory.GetFileSystemEntries(path).Order(StringComparer.Ordinal)
            .Select(entry => $"{entry}: {File.ReadAllText(entry)}"),
    ];

    private string Link(string name, string target)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Symbolic links need a privilege there.");
        return File.CreateSymbolicLink(folder[name], target).FullName;
    }

    private void AssertKept(string input, params string[] command)
    {
        string before = File.ReadAllText(folder[input]);

        CliRun run = CliRun.Of(command);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("which is an input", run.Error);
        Assert.Equal(before, File.ReadAllText(folder[input]));
    }
}
