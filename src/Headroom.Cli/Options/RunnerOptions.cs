using System.CommandLine;
using Headroom.Work;

namespace Headroom.Cli;

/// <summary>How a command's pieces of work get done. No result depends on these options.</summary>
internal sealed class RunnerOptions
{
    private readonly HeadroomCommand command;
    private readonly Option<int?> threads, round, slurm;
    private readonly Option<Shard?> shard;
    private readonly Option<string[]> sbatch;
    private readonly Option<bool> dryRun;

    public RunnerOptions(Command command)
    {
        this.command = (HeadroomCommand)command;
        this.command.Runner = this;
        threads = AddThreads(command);
        shard = command.Parsed(
            "--shard",
            "K/N|auto",
            "Do share K of N and save it under --out, for 'headroom merge'. auto takes the rank from srun or mpirun.",
            text => Shard.Parse(text, Environment.GetEnvironmentVariable));
        slurm = command.Integer(
            "--slurm", "N", "Submit N shards to Slurm, and their merge. It needs --out.", 1, Shard.MostShards);
        round = command.Integer(
            "--round", "R", "The round of the work that --shard does (1), or the last that --slurm shares out.", 1,
            Shard.MostRounds);
        sbatch = command.Texts("--sbatch", "OPTION", "Pass a long option to sbatch, as in --sbatch=--time=2:00:00. Repeatable.");
        dryRun = command.Flag("--dry-run", "Print the scripts that --slurm would submit.");
    }

    /// <summary>The rounds that <c>--slurm</c> shares out unless told otherwise.</summary>
    public int Rounds { get; init; } = 1;

    public IEnumerable<Option> All => [threads, shard, slurm, round, sbatch, dryRun];

    public static Option<int?> AddThreads(Command command) =>
        command.Integer("--threads", "N", "The most threads to use. The default is all.", 1, 4096);

    public int Threads(CommandRun run) => run.Get(threads) ?? Environment.ProcessorCount;

    /// <summary>The runner through which all of a run's stages must go.</summary>
    public IWorkRunner Create(CommandRun run) =>
        run.Mode ?? throw new InvalidOperationException($"{command.Name} has not been started.");

    /// <summary>Refuses to share out work that has no pieces, before any of it is done.</summary>
    public void RefuseSharing(CommandRun run, string reason)
    {
        if (((Option[])[shard, slurm]).FirstOrDefault(run.Has) is { } option)
        {
            throw new InputException($"{option.Name} cannot be used, since {reason}. Leave it out.");
        }
    }

    /// <summary>The mode that the options ask for.</summary>
    public RunMode Choose(CommandRun run)
    {
        string? folder = command.OutFolder(run);
        List<string> faults = [.. run.Get(sbatch).Select(SlurmRun.Objection).OfType<string>()];
        void Refuse(bool isWrong, string fault) => faults.AddRange(isWrong ? [fault] : []);
        bool isShared = run.Has(shard) || run.Has(slurm);
        Refuse(run.Has(shard) && run.Has(slurm), "--slurm chooses each task's --shard. Leave one out.");
        Refuse(isShared
            && folder is null, $"{(run.Has(shard) ? shard.Name : slurm.Name)} needs --out DIR, where the shards are saved.");
        Refuse(!isShared && run.Has(round), "--round goes with --shard or --slurm.");
        Refuse(!run.Has(slurm) && run.Has(sbatch), "--sbatch goes with --slurm N.");
        Refuse(!run.Has(slurm) && run.Has(dryRun), "--dry-run goes with --slurm N.");
        return faults.Count > 0 ? throw new InputException(faults)
            : run.Get(shard) is { } share ? new ShardRun(run, Threads(run), folder!, share with { Round = run.Get(round) ?? 1 })
            : run.Get(slurm) is { } tasks ? new SlurmRun(
                run, new SlurmRequest(
                    tasks, run.Get(round) ?? Rounds, folder!, run.Get(sbatch), run.Get(threads), run.Get(dryRun)))
            : new WholeRun(run, Threads(run), folder, run.Shards);
    }
}
