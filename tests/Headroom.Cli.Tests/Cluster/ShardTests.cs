using System.Text.RegularExpressions;
using Headroom.Analyses;
using Headroom.Risk;

namespace Headroom.Cli.Tests.Cluster;

public sealed class ShardTests : IDisposable
{
    private static readonly string[] Assess = ["assess", "rts79", "--samples", "200"];

    private readonly TempFolder folder = new();

    private string Out => folder["out"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("assess --samples 300", 1, 1, 2, 7, 70)]
    [InlineData("assess --precision 1% --load-uncertainty 0.02", 2, 3)]
    [InlineData("sweep --samples 300 --build wind=0,40 --retire 0,0.2 --target 1", 1, 1, 3, 70)]
    [InlineData("credit --samples 300 --target 1 --marginal", 1, 1, 3, 70)]
    [InlineData("credit --samples 300 --present-risk", 2, 2)]
    [InlineData("nodal --samples 12", 2, 1, 3, 14)]
    [InlineData("nodal --samples 12", 1, 2)]
    [InlineData("contingency", 1, 2)]
    [InlineData("margin --samples 300 --target 1", 2, 3)]
    public void Merged_shards_print_and_write_the_bytes_of_a_single_run(string line, int rounds, params int[] counts)
    {
        string[] command = [line.Split(' ')[0], SmallStudy.Write(folder), .. line.Split(' ')[1..]];
        string single = CliRun.Json(command).Output;
        CliRun.Ok([.. command, "--out", folder["single"]]);
        foreach (int count in counts)
        {
            string shared = folder[$"of {count}"];
            foreach (Shard shard in Shard.All(count, rounds).OrderBy(shard => (shard.Round, -shard.Number)))
            {
                Assert.Empty(
                    CliRun.Ok([.. command, .. FlagsOf(shard), "--out", shared, "--threads", $"{1 + (shard.Number % 2)}"]).Output);
            }

            Assert.Equal(single, CliRun.Json("merge", shared).Output);
            Assert.Equal(Results(folder["single"]), Results(shared));
        }
    }

    [Fact]
    public void A_merge_takes_its_figures_from_the_shards_and_does_not_work_them_out_again()
    {
        RunShards(2);
        var pieces = new List<int>();
        var stage = new Work.WorkStage<int>("", Paired.Batches, () =>
            throw new InvalidOperationException(), (piece, _) => pieces.Add(piece), (_, _) => { }, _ => 0);
        var job = new Job(new AssessRequest { Study = "rts79" }, new RunContext());
        job.Read("rts79");
        using PieceStore store =
            PieceStore.Open(folder["own.pieces"], new RunIdentity(job), new Shard(1, 1), ShardFiles.In([Out]).Logs, _ => { });
        new Work.ThreadRunner(1).Run(store.Backing(stage, 0));
        Assert.Equal(Enumerable.Range(0, Paired.Batches), pieces);
    }

    [Theory]
    [InlineData("assess --samples 200", "--seed 1")]
    [InlineData("assess --samples 200", "--engine monte-carlo --ties given --metric lole_days --target 0.1")]
    [InlineData("sweep --build wind=0,40 --target 1", "--samples 2e3 --added-from study")]
    [InlineData("contingency", "--max-pairs 50000 --layout by-voltage --top 5000")]
    [InlineData("nodal --samples 4 --sampling plain", "--seed 1 --period all --mip-gap 1% --time-limit 900")]
    public void Shards_made_with_and_without_a_default_spelled_out_merge(string line, string defaults)
    {
        string[] command = [line.Split(' ')[0], SmallStudy.Write(folder), .. line.Split(' ')[1..]];
        CliRun.Ok([.. command, "--shard", "1/2", "--out", Out]);
        CliRun.Ok([.. command, .. defaults.Split(' '), "--shard", "2/2", "--out", Out]);

        Assert.Equal(CliRun.Json(command).Output, CliRun.Json("merge", Out).Output);
    }

    [Theory]
    [InlineData("--load-scale 1.01", "differs in --load-scale")]
    [InlineData("--ties none --without U12", "differs in --without and --ties")]
    [InlineData("--precision 50%", "differs in --precision")]
    public void A_shard_of_another_request_is_refused_with_the_settings_that_differ(string other, string expected)
    {
        RunShards(3);
        CliRun.Ok([.. Assess, .. other.Split(' '), "--shard", "3/3", "--out", Out]);

        Assert.Contains($"Shard 3/3 is from another run, which {expected}", CliRun.Refused("merge", Out));
    }

    [Fact]
    public void A_shard_of_a_request_in_json_merges_with_one_of_its_flags()
    {
        string request = folder.Write("request.json", """{"analysis": "assess", "study": "rts79", "samples": 200, "seed": 1}""");
        CliRun.Ok("run", request, "--shard", "1/2", "--out", Out);
        CliRun.Ok([.. Assess, "--shard", "2/2", "--out", Out]);

        Assert.Equal(CliRun.Json(Assess).Output, CliRun.Json("merge", Out).Output);
    }

    [Fact]
    public void Shards_may_have_a_folder_each_and_keep_their_verdict_as_an_exit_code()
    {
        CliRun.Ok([.. Assess, "--fail-if-inadequate", "--shard", "1/2", "--out", folder["a"]]);
        CliRun.Ok("assess", "--samples", "200", "--out", folder["b"], "--shard", "2/2", "rts79");
        CliRun merged = CliRun.Of("merge", folder["a"], folder["b"]);
        Assert.Equal((3, CliRun.Ok(Assess).Output), (merged.ExitCode, merged.Output));
    }

    [Fact]
    public void A_merge_fails_an_inadequate_system_if_any_shard_was_told_to()
    {
        RunShards(3);
        File.Delete(PathOf(3, 3));
        CliRun.Ok([.. Assess, "--fail-if-inadequate", "--shard", "3/3", "--out", Out]);

        Assert.Equal(3, CliRun.Of("merge", Out).ExitCode);
    }

    [Fact]
    public void Every_bad_shard_is_named_and_the_printed_commands_mend_them()
    {
        RunShards(6);
        File.Delete(PathOf(2, 6));
        byte[] bytes = File.ReadAllBytes(PathOf(3, 6));
        bytes[^60] ^= 1;
        File.WriteAllBytes(PathOf(3, 6), bytes);
        File.WriteAllBytes(PathOf(4, 6), File.ReadAllBytes(PathOf(4, 6))[..^100]);
        CliRun.Ok([.. Assess, "--seed", "2", "--shard", "5/6", "--out", Out]);

        string error = CliRun.Refused("merge", Out);
        Assert.All(
            ["Shard 2/6 is missing", "Shard 3/6 is damaged", "Shard 4/6 is unfinished",
                "Shard 5/6 is from another run, which differs in --seed"],
            part => Assert.Contains(part, error));
        Assert.False(File.Exists(Path.Combine(Out, "results.json")));

        string[][] redo =
        [
            .. Regex.Matches(error, @"^ +headroom (.*)$", RegexOptions.Multiline).Select(line => line.Groups[1].Value.Split(' ')),
        ];
        Assert.Equal(4, redo.Length);
        Assert.All(redo, words => CliRun.Ok([.. words.Select(word => word.Trim('\''))]));
        Assert.Equal(CliRun.Json(Assess).Output, CliRun.Json("merge", Out).Output);
    }

    [Fact]
    public void No_damage_to_any_byte_goes_unnoticed()
    {
        RunShards(32);
        byte[] sound = File.ReadAllBytes(PathOf(9, 32));
        for (int at = 0; at < sound.Length; at += at < 400 ? 1 : 37)
        {
            byte[] bytes = [.. sound];
            bytes[at] ^= (byte)(1 << (at % 8));
            File.WriteAllBytes(PathOf(9, 32), bytes);
            using FileStream file = File.OpenRead(PathOf(9, 32));
            Assert.NotEqual(LogState.Finished, PieceLog.Scan(file).State);
        }
    }

    [Fact]
    public void A_doubled_shard_and_one_of_another_split_are_refused()
    {
        RunShards(2);
        File.Copy(PathOf(1, 2), Path.Combine(Out, "shards", "copy.pieces"));
        CliRun.Ok([.. Assess, "--shard", "1/3", "--out", Out]);
        string error = CliRun.Refused("merge", Out);
        Assert.Contains("Shard 1/2 is doubled", error);
        Assert.Contains("split into 3 shards, not 2. Remove it.", error);
    }

    [Theory]
    [InlineData("units.csv", ",0.1,", ",0.2,")]
    [InlineData("study.toml", "\"small\"", "\"small\"\n[criterion]\ntarget = 2")]
    public void A_study_that_changed_after_its_shards_is_refused(string file, string before, string after)
    {
        string study = SmallStudy.Write(folder), path = Path.Combine(study, file);
        CliRun.Ok("assess", study, "--samples", "100", "--shard", "1/1", "--out", Out);
        File.WriteAllText(path, File.ReadAllText(path).Replace(before, after, StringComparison.Ordinal));
        Assert.Contains("has changed since", CliRun.Refused("merge", Out));
    }

    [Fact]
    public void A_later_round_needs_the_whole_of_the_one_before()
    {
        CliRun.Ok([.. Assess, "--shard", "1/2", "--out", Out]);
        Assert.Contains("Shard 2/2 is missing", CliRun.Refused([.. Assess, "--shard", "1/2", "--round", "2", "--out", Out]));
    }

    [Fact]
    public void Two_processes_cannot_do_one_shard_at_once()
    {
        RunShards(1);
        using var held = new FileStream(PathOf(1, 1), FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        Assert.Contains("is in use", CliRun.Refused([.. Assess, "--shard", "1/1", "--out", Out]));
        Assert.Contains("still running", CliRun.Refused("merge", Out));
    }

    [Theory]
    [InlineData("--shard 0/2 --out OUT", "K from 1 to N")]
    [InlineData("--shard 3/2 --out OUT", "K from 1 to N")]
    [InlineData("--shard 1/2", "needs --out")]
    [InlineData("--shard 1/2 --slurm 2 --dry-run --out OUT", "Leave one out")]
    [InlineData("--shard 1/2 --engine exact --out OUT", "draws no samples")]
    [InlineData("--round 2", "--round goes with")]
    [InlineData("--dry-run", "goes with --slurm")]
    [InlineData("--slurm 2 --dry-run --sbatch=--array=1-9 --out OUT", "--array cannot be passed on")]
    [InlineData("--slurm 2 --dry-run --sbatch -pshort --out OUT", "not one long option")]
    public void Options_that_do_not_go_together_are_refused(string line, string message)
    {
        Assert.Contains(
            message, CliRun.Refused(["assess", "rts79", .. line.Split(' ').Select(word => word == "OUT" ? Out : word)]));
        Assert.False(Directory.Exists(Out));
    }

    [Theory]
    [InlineData("SLURM_PROCID=2 SLURM_STEP_NUM_TASKS=8", "3/8")]
    [InlineData("OMPI_COMM_WORLD_RANK=5 OMPI_COMM_WORLD_SIZE=6 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2", "6/6")]
    [InlineData("PMI_RANK=0 PMI_SIZE=4", "1/4")]
    [InlineData("SLURM_ARRAY_TASK_ID=0 SLURM_ARRAY_TASK_MIN=0 SLURM_ARRAY_TASK_COUNT=5 SLURM_PROCID=0 SLURM_NTASKS=1", "1/5")]
    [InlineData(
        "SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_COUNT=3 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=4", "6/12")]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=8", null)]
    public void Auto_takes_the_rank_from_the_launcher(string variables, string? expected)
    {
        Dictionary<string, string> environment = variables.Split(' ')
            .ToDictionary(each => each.Split('=')[0], each => each.Split('=')[1]);
        string Parse() => Launcher.ShardOf(environment.GetValueOrDefault).ToString();
        Assert.Equal(expected, Record.Exception(Parse) is InputException ? null : Parse());
    }

    /// <summary>The report is left out, since it shows the command line and so the folder.</summary>
    private static string[] Results(string path) =>
        [.. Directory.GetFiles(path).Where(file => !file.EndsWith(".html", StringComparison.Ordinal))
        .Order().Select(file => $"{Path.GetFileName(file)}\n{File.ReadAllText(file)}")];

    private static string[] FlagsOf(Shard shard) => ["--shard", $"{shard.Number}/{shard.Count}", "--round", $"{shard.Round}"];

    private void RunShards(int count) =>
        Assert.All(Shard.All(count, 1), shard => CliRun.Ok([.. Assess, .. FlagsOf(shard), "--out", Out]));

    private string PathOf(int number, int count) => Path.Combine(Out, "shards", new Shard(number, count).FileName);
}
