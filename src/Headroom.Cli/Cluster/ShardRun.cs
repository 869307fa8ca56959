using Headroom.Report;
using Headroom.Work;

namespace Headroom.Cli;

/// <summary>
/// Follows the command through the earlier rounds, from their shards, does one share of its own round, and stops.
/// </summary>
internal sealed class ShardRun(CommandRun run, int threads, string folder, Shard shard) : RunMode(run, threads)
{
    private int stages;
    private int rounds;
    private int pieceCount;

    public override ResultDocument? Carry(Func<ResultDocument?> command)
    {
        bool hadNoRound = RunsToEnd(command);
        if (IsPartial)
        {
            throw new StoppedException($"Shard {shard} was stopped before its end. The same command resumes it.");
        }

        Open().Finish();
        string merge = RecordedCommand.Line(["merge", folder]);
        Say(hadNoRound
            ? $"Shard {shard} had nothing to do, as the work has {Words.Count(rounds, "round")}. Join the shards with: {merge}"
            : $"Shard {shard} is done: {shard.ShareOf(pieceCount)} of {Words.Count(pieceCount, "piece")}. Once all are, "
                + $"join them with: {merge}");
        return null;
    }

    public override int Run<T>(WorkStage<T> stage)
    {
        // Every shard prepares for itself. The first saves that too, which spares the merge and later rounds.
        WorkStage<T> backed = Open().Backing(stage, stages++, saves: !stage.IsPreparation || shard.Number == 1);
        if (stage.IsPreparation || ++rounds < shard.Round)
        {
            return OnThreads(backed) is var merged && IsPartial ? Leave() : merged;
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

    private PieceStore Open()
    {
        if (Store is null)
        {
            LogHeader header = Header(shard);
            ShardSet.CheckRedoing(header, folder);
            Store = OpenStore(ShardSet.PathOf(shard, folder), header, ShardSet.Before(header, folder).Logs);
        }

        return Store;
    }

    private sealed class Share<T>(IWorker<T> worker, Shard shard) : IWorker<T>, IDisposable
    {
        public T Run(int piece) => worker.Run(shard.PieceAt(piece));

        public void Dispose() => (worker as IDisposable)?.Dispose();
    }
}
