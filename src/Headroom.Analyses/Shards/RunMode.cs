using Headroom.Report;
using Headroom.Work;

namespace Headroom.Analyses;

/// <summary>
/// One way to get a job's work done: whole, as a shard, or as a trial. Every mode runs the analysis itself, which asks for its
/// stages in the same order each time, so no analysis needs to know about shards.
/// </summary>
internal abstract class RunMode(Request request, RunContext context) : IWorkRunner, IDisposable
{
    protected Job Job { get; } = new(request, context);

    /// <summary>Whether an early stop cut a stage short.</summary>
    protected bool IsPartial { get; private set; }

    protected PieceStore? Store { get; private set; }

    /// <summary>The folder in which its work is kept, if any.</summary>
    protected abstract string? Folder { get; }

    public abstract int Run<T>(WorkStage<T> stage);

    /// <summary>Refuses to keep work in a study's folder, where its results could not follow.</summary>
    public void CheckFolder()
    {
        if (Folder is not null)
        {
            new InputGuard(Folder, Job.Inputs.Files.Paths).CheckFolder();
        }
    }

    public void Dispose() => Store?.Dispose();

    /// <summary>Abandons the analysis from within a stage, as the rest of it needs pieces that others hold.</summary>
    protected static int Leave() => throw new LeavingException();

    /// <summary>Runs the analysis until it ends or a stage calls <see cref="Leave"/>, and says whether it ended.</summary>
    protected bool RunsToEnd()
    {
        try
        {
            Job.Analyse(this);
            return true;
        }
        catch (LeavingException)
        {
            return false;
        }
    }

    protected PieceStore OpenStore(string path, RunIdentity run, Shard shard, IEnumerable<PieceLog> others)
    {
        new InputGuard(Folder!, Job.Inputs.Files.Paths).CheckFile(path);
        Store = PieceStore.Open(path, run, shard, others, Job.Warn);
        if (Store.ResumedCount > 0)
        {
            Job.Say($"Resuming from {Words.Count(Store.ResumedCount, "finished piece")} in {path}.");
        }

        return Store;
    }

    protected int OnThreads<T>(WorkStage<T> stage)
    {
        void Report(string name, int done, int total)
        {
            Job.Report(new RunProgress(name, done, total) { CanStopEarly = true });
            Cancellation.Check();
        }

        Report(stage.Name, 0, stage.PieceCount);
        int merged = new ThreadRunner(Job.Context.Threads, Report, Job.Context.EarlyStop).Run(stage);
        IsPartial |= merged < stage.PieceCount;
        return merged;
    }

    private sealed class LeavingException : Exception;
}
