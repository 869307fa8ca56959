using Headroom.Analyses;
using Headroom.Settings;

namespace Headroom.Cli;

/// <summary>The flags that say where and how a request is run, and where its result goes. No result depends on them.</summary>
internal sealed record RunOptions
{
    private static readonly string[] ReportKeys = ["out", "open"];
    private static readonly string[] SharingKeys = ["threads", "shard", "slurm", "round", "sbatch", "dry_run"];

    public static SettingList Settings => SettingList.Of(typeof(RunOptions));

    [Setting("json", "Print the result as JSON.")]
    public bool Json { get; init; }

    [Setting("out", "Write results.json, CSV tables and report.html to this folder.", ValueName = "DIR")]
    public string? Out { get; init; }

    [Setting("open", "Show the report in a browser.")]
    public bool Open { get; init; }

    [Setting("threads", "The most threads to use. The default is all.", ValueName = "N", Min = 1, Max = RunContext.MostThreads)]
    public int? Threads { get; init; }

    [Setting("shard", "Do share K of N and save it under --out, for 'headroom merge'. auto takes the rank from srun or mpirun.",
        ValueName = "K/N|auto", ReadBy = nameof(ReadShard))]
    public Shard? Shard { get; init; }

    [Setting("slurm", "Submit N shards to Slurm, and their merge. It needs --out.",
        ValueName = "N", Min = 1, Max = Shard.MostShards)]
    public int? SlurmTasks { get; init; }

    [Setting("round", "The round of the work that --shard does (1), or the last that --slurm shares out.",
        ValueName = "R", Min = 1, Max = Shard.MostRounds)]
    public int? Round { get; init; }

    [Setting("sbatch", "Pass a long option to sbatch, as in --sbatch=--time=2:00:00.", ValueName = "OPTION")]
    public IReadOnlyList<string> Sbatch { get; init; } = [];

    [Setting("dry_run", "Print the scripts that --slurm would submit.")]
    public bool DryRun { get; init; }

    public static IEnumerable<Setting> SettingsNamed(params string[] keys) =>
        Settings.Where(setting => keys.Contains(setting.Key));

    /// <summary>Those that mean something to an analysis.</summary>
    public static IEnumerable<Setting> SettingsFor(Analysis analysis) =>
        SettingsNamed(["json", .. analysis.HasReport ? ReportKeys : [], .. analysis.SharedRounds > 0 ? SharingKeys : []]);

    /// <exception cref="InputException">With every bad value.</exception>
    public static RunOptions From(IReadOnlyDictionary<string, IReadOnlyList<string>> texts) => (RunOptions)Settings.Build(texts);

    /// <summary>
    /// Refuses those that were given though they mean nothing to an analysis. A limit on threads is always kept.
    /// </summary>
    public void CheckFit(Analysis analysis)
    {
        IEnumerable<Setting> idle = Settings.Except([.. SettingsFor(analysis), .. SettingsNamed("threads")]);
        string[] faults =
        [
            .. idle.Where(setting => setting.TextsIn(this).Count > 0)
                .Select(setting => $"{CommandText.Flag(setting.Key)} is not an option of '{analysis.Name}'."),
        ];
        if (faults.Length > 0)
        {
            throw new InputException(faults);
        }
    }

    /// <summary>A fault for each way in which they contradict one another.</summary>
    public List<string> Conflicts()
    {
        bool isShared = Shard is not null || SlurmTasks is not null;
        List<string> faults = [.. Sbatch.Select(SbatchOption.Objection).OfType<string>()];
        void RefuseIf(bool isWrong, string fault)
        {
            if (isWrong)
            {
                faults.Add(fault);
            }
        }

        RefuseIf(Shard is not null && SlurmTasks is not null, "--slurm chooses each task's --shard. Leave one out.");
        RefuseIf(isShared && Out is null, $"{(Shard is null ? "--slurm" : "--shard")} needs --out DIR, where shards are saved.");
        RefuseIf(!isShared && Round is not null, "--round goes with --shard or --slurm.");
        RefuseIf(SlurmTasks is null && Sbatch.Count > 0, "--sbatch goes with --slurm N.");
        RefuseIf(SlurmTasks is null && DryRun, "--dry-run goes with --slurm N.");
        return faults;
    }

    private static Shard ReadShard(string text) => text.Equals("auto", StringComparison.OrdinalIgnoreCase)
        ? Launcher.ShardOf(Environment.GetEnvironmentVariable)
        : Shard.Parse(text);
}
