using Headroom.Report;
using Headroom.Work;

namespace Headroom.Analyses;

/// <summary>
/// Does all the work that is not saved already. With a folder in its context it keeps a checkpoint there, and with
/// <paramref name="shards"/> it is their merge.
/// </summary>
internal sealed class WholeRun(Request request, RunContext context, ShardFiles? shards) : RunMode(request, context)
{
    private const string CheckpointName = "checkpoint" + PieceLog.Extension;

    private int stages;
    private int rounds;
    private int roundsDoneHere;

    protected override string? Folder => Job.Context.CheckpointFolder;

    private string? Checkpoint => Folder is null ? null : Path.Combine(Folder, CheckpointName);

    private string Resuming => Checkpoint is null
        ? "Only a run that keeps checkpoints in a folder can be resumed."
        : "Run it again to resume it.";

    public static AnalysisResult Of(Request request, RunContext context, ShardFiles? shards)
    {
        using var run = new WholeRun(request, context, shards);
        ResultDocument document = run.Analyse();
        return run.Job.ResultOf(document, run.Store is null ? null : Path.GetFullPath(run.Checkpoint!));
    }

    public override int Run<T>(WorkStage<T> stage)
    {
        if (Checkpoint is null)
        {
            return OnThreads(stage);
        }

        PieceStore store = Store ?? OpenCheckpoint(Checkpoint);
        if (!stage.IsPreparation)
        {
            rounds++;
            bool isSaved = stage.PieceCount == 0 || store.Has(new PieceKey(stages, stage.PieceCount, Piece: 0));
            roundsDoneHere += isSaved ? 0 : 1;
        }

        WorkStage<T> backed = store.Backing(stage, stages);
        stages++;
        return OnThreads(backed);
    }

    private ResultDocument Analyse()
    {
        ResultDocument document;
        try
        {
            document = Job.Analyse(this);
        }
        catch (Exception error) when (IsPartial && error is OperationCanceledException or InputException)
        {
            // Too few samples for an answer are the early stop's doing, and no fault of the input.
            throw new OperationCanceledException($"The run was stopped before it had an estimate. {Resuming}", error);
        }

        if (shards is not null && Store is null)
        {
            // The work had no stage at which the shards were checked.
            ShardsOf(new RunIdentity(Job));
        }

        if (IsPartial)
        {
            document.MarkPartial(
                $"The run was interrupted, so these figures rest on only part of the work asked for. {Resuming}");
        }
        else if (shards is not null && roundsDoneHere > 0)
        {
            Job.Say($"The work had {Words.Count(rounds, "round")}, and the merge did {roundsDoneHere} itself. "
                + "Shards can share those too: see `round`.");
        }

        return document;
    }

    private PieceStore OpenCheckpoint(string path)
    {
        var run = new RunIdentity(Job);
        return OpenStore(path, run, new Shard(1, 1), ShardsOf(run));
    }

    private List<PieceLog> ShardsOf(RunIdentity run) =>
        shards is null ? [] : new ShardSet(run, shards.Commonest.Shard.Count).ForMerging(shards);
}
