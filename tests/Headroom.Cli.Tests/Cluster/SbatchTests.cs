namespace Headroom.Cli.Tests.Cluster;

/// <summary>Submits to a script that behaves as sbatch's manual says. It is the only sbatch on the path.</summary>
public sealed class SbatchTests : IDisposable
{
    /// <summary>It numbers jobs from 101. Of several clusters it takes the last for an array, and the first for others.</summary>
    private const string AsManual = """
        for option; do
            case $option in
                --qu*) exit 0 ;;
                --clusters=*) clusters=${option#*=} ;;
                --array=*) last=${option#*1-} ;;
            esac
        done
        if [ "${last:-0}" -gt 1000 ]; then echo 'sbatch: error: Invalid job array specification' >&2; exit 1; fi
        if [ -n "$last" ]; then cluster=${clusters##*,}; else cluster=${clusters%%,*}; fi
        echo "$job${cluster:+;$cluster}"
        """;

    private readonly TempFolder folder = new();

    private string[] Calls => File.ReadAllLines(folder["calls"]);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void More_tasks_than_slurm_allows_by_default_are_warned_of_and_the_advice_is_accepted()
    {
        string[] dryRun = ["assess", "rts79", "--out", folder["out"], "--dry-run", "--slurm"];

        Assert.Contains("MaxArraySize of at least 1002", CliRun.Ok([.. dryRun, "1001"]).Error);
        Assert.DoesNotContain("MaxArraySize", CliRun.Ok([.. dryRun, "1000"]).Error);
        Assert.Contains("give --slurm 1000 or fewer", Submit(AsManual, "--slurm", "1001").Error);
        Assert.Equal(0, Submit(AsManual, "--slurm", "1000").ExitCode);
    }

    [Theory]
    [InlineData("--quiet")]
    [InlineData("--qui")]
    public void Quiet_does_not_hide_the_job_on_which_the_merge_waits(string quiet)
    {
        CliRun run = Submit(AsManual, "--slurm", "2", $"--sbatch={quiet}");

        Assert.Equal("102", run["jobs", "1", "id"].GetString());
        Assert.Contains("--dependency=afterany:101", Calls[1]);
        Assert.Contains("--quiet is not passed on", run.Error);
    }

    [Fact]
    public void The_merge_follows_the_array_to_the_cluster_that_slurm_chose()
    {
        CliRun run = Submit(AsManual, "--slurm", "2", "--sbatch=--clusters=east,west");

        Assert.Equal("west", run["jobs", "0", "cluster"].GetString());
        Assert.StartsWith("Job 102 on cluster west", run["verdict"].GetString());
        Assert.DoesNotContain("east", Calls[1]);
    }

    [Fact]
    public void The_dry_runs_script_sends_the_merge_there_too()
    {
        string script = Submit(AsManual, "--slurm", "2", "--sbatch=--clusters=east,west", "--dry-run").Output;

        string printed = Child.Ok(folder.Path, "sh", folder.Write("submit.sh", $"sbatch() {{ bin/sbatch \"$@\"; }}\n{script}"));

        Assert.Equal("round 1: job 101;west\nmerge: job 102;west\n", printed);
    }

    [Fact]
    public void When_the_merge_is_refused_the_advice_names_the_arrays_cluster()
    {
        CliRun run = Submit("[ $job = 101 ] && echo '101;west'", "--slurm", "2");

        Assert.Contains("sbatch refused merge", run.Error);
        Assert.Contains("scancel --clusters=west 101\n", run.Error);
    }

    [Fact]
    public void A_job_that_was_accepted_without_a_number_is_not_called_refused()
    {
        CliRun run = Submit("exit 0", "--slurm", "2");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("accepted round 1 but printed no job number", run.Error);
        Assert.Single(Calls);
    }

    [Theory]
    [InlineData("Welcome\n7\n", "Job 7")]
    [InlineData("7;west\r\nYour quota is 90% used\n", "Job 7 on cluster west")]
    [InlineData("Submitted batch job 7 on cluster west\n", "Job 7 on cluster west")]
    public void The_number_is_found_among_a_sites_notices(string output, string job) =>
        Assert.Equal(job, SubmittedJob.From("merge", output).ToString());

    [Theory]
    [InlineData("--arr=1-5")]
    [InlineData("--test")]
    [InlineData("--version")]
    public void An_option_that_would_upset_the_jobs_is_refused_even_when_shortened(string option)
    {
        string error = CliRun.Refused("assess", "--slurm", "2", "--dry-run", "--out", folder["out"], $"--sbatch={option}");

        Assert.Contains("cannot be passed on", error);
    }

    private CliRun Submit(string behaviour, params string[] options)
    {
        // Should the script ever be passed over, a real sbatch must find no cluster but the tests' own.
        SlurmTests.NeedSlurm();
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("The script needs a POSIX shell.");
            return null;
        }

        const string Opening = """
            #!/bin/sh
            echo "$*" >> calls
            job=100
            while read -r call; do job=$((job + 1)); done < calls

            """;
        File.SetUnixFileMode(folder.Write("bin/sbatch", Opening + behaviour), UnixFileMode.UserRead | UnixFileMode.UserWrite
            | UnixFileMode.UserExecute);
        string[] command = [Child.Headroom, "assess", "rts79", "--out", "out", "--json", .. options];
        using var child = new Child(folder.Path, ["env", $"PATH={folder["bin"]}", .. command]);
        return child.End();
    }
}
