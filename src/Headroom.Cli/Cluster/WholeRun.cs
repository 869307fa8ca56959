using Headroom.Report;
using Headroom.Work;

namespace Headroom.Cli;

/// <summary>
/// Does all the work that is not saved already. With a <paramref name="folder"/> it keeps a checkpoint there, and with
/// <paramref name="shards"/> it is their merge.
/// </summary>
internal sealed class WholeRun(CommandRun run, int threads, string? folder, ShardSet? shards) : RunMode(run, threads)
{
    public const string CheckpointName = "checkpoint" + PieceLog.Extension;

    private int stages;
    private int rounds;
    private int roundsDoneHere;

    public override bool HasResult => !IsPartial;

    private string Resuming => folder is null
        ? "With --out DIR a run keeps checkpoints, and can be resumed."
        : "The same command resumes it.";

    public override ResultDocument? Carry(Func<ResultDocument?> command)
    {
        ResultDocument? document;
        try
        {
            document = command();
        }
        catch (Exception error) when (IsPartial && error is OperationCanceledException or InputException)
        {
            // Too few samples for an answer are the interruption's doing, and no fault of the input.
            throw new StoppedException($"The run was stopped before it had an estimate. {Resuming}", error);
        }

        CheckInputs();
        if (IsPartial)
        {
            document?.MarkPartial(
                $"The run was interrupted, so these figures rest on only part of the work asked for. {Resuming}");
            Command.ExitCode = ExitCode.Failure;
        }
        else if (shards is not null && roundsDoneHere > 0)
        {
            Say($"The work had {Words.Count(rounds, "round")}, and the merge did {roundsDoneHere} itself. "
                + "Shards can share those too: see --round.");
        }

        return document;
    }

    public override int Run<T>(WorkStage<T> stage)
    {
        if (folder is null)
        {
            return OnThreads(stage);
        }

        if (Store is null)
        {
            CheckInputs();
            Store = OpenStore(Path.Combine(folder, CheckpointName), Header(new Shard(1, 1)), shards?.Logs ?? []);
        }

        rounds += stage.IsPreparation ? 0 : 1;
        roundsDoneHere += stage.IsPreparation || stage.PieceCount == 0 || Store.Has(new(stages, stage.PieceCount, 0)) ? 0 : 1;
        return OnThreads(Store.Backing(stage, stages++));
    }

    public override void Close()
    {
        if (Store is not null)
        {
            Store.Dispose();
            File.Delete(Path.Combine(folder!, CheckpointName));
        }
    }

    private void CheckInputs()
    {
        if (shards is not null && RecordedCommand.Fingerprint(Command) != shards.Run.Fingerprint)
        {
            string line = RecordedCommand.Line([.. shards.Run.Command.Portable(), "--out", folder!]);
            throw new InputException(
                "The shards are from another run: the study has changed since. Put it back, or run each again:\n"
                + $"{line} --shard K/{shards.Run.Shard.Count}");
        }
    }
}
