using Headroom.Analyses;

namespace Headroom.Cli.Tests.Cluster;

public sealed class SlurmTests : IDisposable
{
    /// <summary>A name with everything that a shell or sbatch might act on.</summary>
    private const string Awkward = "it's $(touch ran) `touch ran`; \"%j\" *";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_dry_run_is_a_script_that_submits_each_round_and_the_merge_and_keeps_names_as_text()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The scripts need a POSIX shell.");
        string study = Awkward + "\nEND_OF_JOB\n";
        string[] command = ["assess", study, "--precision", "1%"];
        SmallStudy.Write(folder, study);
        string script = Child.Ok(folder.Path,
            [Child.Headroom, .. command, "--slurm", "2", "--round", "2", "--sbatch", $"--comment={Awkward}", "--out",
                $"{Awkward} out", "--dry-run"]);
        Assert.False(Directory.Exists(folder[$"{Awkward} out"]));

        // It stands in for sbatch: it notes its arguments, and runs the script at once for each index of the array.
        const string Sbatch = """
            sbatch() {
                cat > job.sh
                printf '%s\n' "$@" >> arguments
                case "$*" in *--array=1-2*) tasks="1 2" ;; *) tasks=0 ;; esac
                for task in $tasks; do SLURM_ARRAY_TASK_ID=$task sh job.sh >&2; done
                echo "$(grep -c parsable arguments);cluster"
            }

            """;
        Child.Ok(folder.Path, "sh", folder.Write("submit.sh", Sbatch + script));
        string[] arguments = File.ReadAllLines(folder["arguments"]);
        Assert.Equal(["--dependency=afterok:1", "--dependency=afterany:2"],
            arguments.Where(each => each.StartsWith("--dep", StringComparison.Ordinal)));
        Assert.Equal(3, arguments.Count(each => each == $"--comment={Awkward}"));
        Assert.Equal(CliRun.Json(["assess", folder[study], .. command[2..]]).Output,
            File.ReadAllText(folder[$"{Awkward} out/results.json"]));
        Assert.Empty(Directory.GetFiles(folder.Path, "ran", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_task_that_is_killed_and_requeued_leaves_the_result_unchanged()
    {
        NeedSlurm();
        string[] command = ["assess", "rts79", "--samples", "600000"];
        var submitted = new CliRun(0, Child.Ok(folder.Path,
            [Child.Headroom, .. command, "--slurm", "2", "--sbatch=--time=10", "--out", Awkward, "--json"]), "");
        string task = $"{submitted["jobs", "0", "id"].GetString()}_2";
        Child.Await(
            () => Child.LengthOf(folder[$"{Awkward}/shards/{new Shard(2, 2).FileName}"]) > 1000, "the task saves a piece");
        Child.Ok(folder.Path, "scontrol", "requeue", task);

        // Slurm holds a requeued job for two minutes unless its start is brought forward.
        Child.Await(() =>
            Child.Ok(folder.Path, "squeue", "-h", "-j", task, "-o", "%T").Trim() == "PENDING", "the task is queued again", 200);

        // A pause for the node to clear up, in which a merge that did not wait for the task would show itself.
        Thread.Sleep(TimeSpan.FromSeconds(3));
        Child.Ok(folder.Path, "scontrol", "update", $"JobId={task}", "StartTime=now");
        AwaitEmptyQueue();

        string log = File.ReadAllText(folder[$"{Awkward}/slurm/round-1.shard-2.log"]);
        Assert.True(log.Contains("Resuming from", StringComparison.Ordinal), $"The task did not resume:\n{log}");
        Assert.Equal(CliRun.Json(command).Output, File.ReadAllText(folder[$"{Awkward}/results.json"]));
    }

    [Fact]
    public void Under_srun_each_rank_finds_its_own_shard()
    {
        NeedSlurm();
        string[] command = ["assess", "rts79", "--samples", "500"];
        Child.Ok(folder.Path, ["srun", "--ntasks=2", Child.Headroom, .. command, "--shard", "auto", "--out", "out"]);
        Assert.Equal(2, ShardFiles.PathsIn(folder["out"]).Length);
        Assert.Equal(CliRun.Json(command).Output, CliRun.Json("merge", folder["out"]).Output);
    }

    [Fact]
    public void Both_rounds_of_a_nodal_study_run_before_their_merge()
    {
        NeedSlurm();
        string[] command = ["nodal", SmallStudy.Write(folder), "--samples", "60"];
        Child.Ok(folder.Path, [Child.Headroom, .. command, "--slurm", "2", "--out", @"back\slash %a"]);
        AwaitEmptyQueue();
        Assert.Equal(4, ShardFiles.PathsIn(folder[@"back\slash %a"]).Length);
        Assert.Equal(CliRun.Json(command).Output, File.ReadAllText(folder[@"back\slash %a/results.json"]));
    }

    [Fact]
    public void An_option_that_sbatch_refuses_is_reported()
    {
        NeedSlurm();
        Assert.Contains(
            "nowhere", CliRun.Refused("assess", "rts79", "--slurm", "2", "--sbatch=--partition=nowhere", "--out", folder["out"]));
    }

    internal static void NeedSlurm() => Repository.Need(
        Environment.GetEnvironmentVariable("HEADROOM_TEST_SLURM") == "1",
        "There is no test cluster. Run the tests under .ci/with-slurm.");

    private void AwaitEmptyQueue() =>
        Child.Await(() => Child.Ok(folder.Path, "squeue", "-h").Length == 0, "the queue is empty", 300);
}
