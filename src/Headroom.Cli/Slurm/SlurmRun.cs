using Headroom.Analyses;
using Headroom.Report;

namespace Headroom.Cli;

/// <summary>A job array for each round of a run, and a job for the merge.</summary>
/// <param name="words">The command's words, without those that say how it is run.</param>
/// <param name="tasks">The number of shards in a round.</param>
/// <param name="rounds">The number of rounds to share.</param>
/// <param name="options">The folder, the threads, and the options for sbatch.</param>
internal sealed class SlurmRun(IReadOnlyList<string> words, int tasks, int rounds, RunOptions options)
{
    /// <summary>By slurm.conf's manual, the highest index of a task is one less than MaxArraySize, by default 1001.</summary>
    private const int DefaultMostTasks = 1000;

    private string Folder => Path.GetFullPath(options.Out!);

    private string Logs => Path.Combine(Folder, "slurm");

    /// <summary>What the user should hear before anything is submitted.</summary>
    public IEnumerable<string> Warnings()
    {
        if (tasks > DefaultMostTasks)
        {
            yield return $"--slurm {tasks} needs a MaxArraySize of at least {tasks + 1} in slurm.conf, and Slurm's default is "
                + $"{DefaultMostTasks + 1}. If sbatch refuses the array, give --slurm {DefaultMostTasks} or fewer, "
                + "with more processors for each task.";
        }

        if (options.Sbatch.Any(SbatchOption.IsQuiet))
        {
            yield return "--sbatch: --quiet is not passed on, since it hides the number of each job, on which the next waits.";
        }
    }

    /// <summary>A script that submits the jobs.</summary>
    public string AsShell() => $"#!/bin/sh\nset -e\nunset cluster {string.Join(' ', SlurmJob.UnsetVariables)}\n"
        + $"mkdir -p {CommandText.Quote(Logs)}\n{string.Concat(Jobs().Select(job => job.AsShell()))}";

    /// <summary>Submits the jobs, and lists their numbers.</summary>
    public ResultDocument Submit()
    {
        Directory.CreateDirectory(Logs);
        List<SubmittedJob> submitted = [];
        foreach (SlurmJob job in Jobs())
        {
            submitted.Add(job.Submit(submitted));
        }

        var document = new ResultDocument("Submitted to Slurm", $"{submitted[^1]} will write the results to {options.Out}.");
        string size = tasks == 1 ? "1 task" : $"{tasks:N0} tasks";
        document.AddLead($"Each round is an array of {size}. Their logs go to {Path.Combine(options.Out!, "slurm")}.");
        if (submitted[^1].ClusterOption is [var cluster])
        {
            document.AddLead($"To see or cancel them, give squeue or scancel {CommandText.Quote(cluster)}.");
        }

        document.List("jobs", "Jobs", submitted)
            .Column("name", "Job", job => job.Name)
            .Column("id", "Number", job => job.Number)
            .Column("cluster", "Cluster", job => job.Cluster);
        return document;
    }

    private IEnumerable<SlurmJob> Jobs()
    {
        for (int round = 1; round <= rounds; round++)
        {
            List<string> arrayOptions = [.. SbatchOptions(words[0], $"round-{round}.shard-%a"), $"--array=1-{tasks}"];
            if (round > 1)
            {
                arrayOptions.Add("--kill-on-invalid-dep=yes");
            }

            string script =
                Script([.. words, "--out", Folder, "--round", $"{round}"], $" --shard \"$SLURM_ARRAY_TASK_ID/{tasks}\"");
            yield return new SlurmJob($"round {round}", arrayOptions, round == 1 ? null : "afterok", script);
        }

        // The merge runs even if a task failed, so that its log names what to redo.
        yield return new SlurmJob("merge", SbatchOptions("merge", "merge"), "afterany", Script(["merge", Folder], ""));
    }

    private string[] SbatchOptions(string name, string log) =>
    [
        $"--job-name=headroom-{name}", $"--output={LogPattern(log)}", "--open-mode=append", "--requeue",
        .. options.Sbatch.Where(option => !SbatchOption.IsQuiet(option)),
    ];

    /// <summary>
    /// Slurm reads % in a path as a pattern. One backslash turns all patterns off, so a round's tasks then share a log.
    /// </summary>
    private string LogPattern(string name) => Logs.Contains('\\', StringComparison.Ordinal)
        ? $"{Logs.Replace("\\", "\\\\", StringComparison.Ordinal)}/{name.Split('.')[0]}.log"
        : $"{Logs.Replace("%", "%%", StringComparison.Ordinal)}/{name}.log";

    private string Script(string[] plainWords, string shellWords)
    {
        string host = Environment.ProcessPath ?? "headroom";
        string[] program = Path.GetFileNameWithoutExtension(host) == "dotnet"
            ? [host, typeof(SlurmRun).Assembly.Location]
            : [host];
        string threads = options.Threads is { } count ? $"{count}" : "\"${SLURM_CPUS_ON_NODE:-1}\"";
        return $"#!/bin/sh\ncd {CommandText.Quote(Environment.CurrentDirectory)} || exit 1\n"
            + $"exec {string.Join(' ', program.Concat(plainWords).Select(CommandText.Quote))}{shellWords} --threads {threads}\n";
    }
}
