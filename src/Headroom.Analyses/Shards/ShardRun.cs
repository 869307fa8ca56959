using Headroom.Report;
using Headroom.Work;

namespace Headroom.Analyses;

/// <summary>
/// Follows an analysis through the earlier rounds, from their shards, does one share of its own round, and stops.
/// </summary>
internal sealed class ShardRun(Request request, RunContext context, string folder, Shard shard) : RunMode(request, context)
{
    private int stages;
    private int rounds;
    private int pieceCount;

    protected override string Folder => folder;

    public static void Of(Request request, RunContext context, string folder, Shard shard)
    {
        using var run = new ShardRun(request, context, folder, shard);
        run.DoShare();
    }

    public override int Run<T>(WorkStage<T> stage)
    {
        // Every shard prepares for itself. The first saves that too, which spares the merge and later rounds.
        WorkStage<T> backed = Open().Backing(stage, stages, saves: !stage.IsPreparation || shard.Number == 1);
        stages++;
        rounds += stage.IsPreparation ? 0 : 1;
        if (stage.IsPreparation || rounds < shard.Round)
        {
            int merged = OnThreads(backed);
            return IsPartial ? Leave() : merged;
        }

        pieceCount = stage.PieceCount;
        OnThreads(backed with
        {
            PieceCount = shard.ShareOf(pieceCount),
            NewWorker = () => new Share<T>(backed.NewWorker(), shard),
            Merge = (_, _) => { },
        });
        return Leave();
    }

    private void DoShare()
    {
        bool hadNoRound = RunsToEnd();
        if (IsPartial)
        {
            throw new OperationCanceledException($"Shard {shard} was stopped before its end. Run it again to resume it.");
        }

        Open().Finish();
        Job.Say(hadNoRound
            ? $"Shard {shard} had nothing to do, as the work has {Words.Count(rounds, "round")}."
            : $"Shard {shard} is done: {shard.ShareOf(pieceCount)} of {Words.Count(pieceCount, "piece")}.");
    }

    private PieceStore Open()
    {
        if (Store is not null)
        {
            return Store;
        }

        var run = new RunIdentity(Job);
        var shards = new ShardSet(run, shard.Count);
        shards.CheckRedoing(shard, folder);
        return OpenStore(ShardFiles.PathOf(shard, folder), run, shard, shards.Before(shard.Round, folder));
    }

    private sealed class Share<T>(IWorker<T> worker, Shard shard) : IWorker<T>, IDisposable
    {
        public T Run(int piece) => worker.Run(shard.PieceAt(piece));

        public void Dispose() => (worker as IDisposable)?.Dispose();
    }
}
