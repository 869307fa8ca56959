using Headroom.Report;
using Headroom.Work;

namespace Headroom.Cli;

/// <summary>
/// One way to get a command's work done: whole, as a shard, or by Slurm. Every mode runs the command itself, which asks for
/// its stages in the same order each time, so no command needs to know about shards.
/// </summary>
internal abstract class RunMode(CommandRun run, int threads) : IWorkRunner, IDisposable
{
    private CancellationTokenSource? interrupt;
    private IDisposable? listener;

    /// <summary>Whether Ctrl-C cut a stage short.</summary>
    public bool IsPartial { get; private set; }

    /// <summary>Whether what it shows is the whole result, and so fit to be saved.</summary>
    public virtual bool HasResult => false;

    protected CommandRun Command => run;

    protected PieceStore? Store { get; set; }

    /// <summary>Runs the command, and returns what there is to show.</summary>
    public abstract ResultDocument? Carry(Func<ResultDocument?> command);

    public abstract int Run<T>(WorkStage<T> stage);

    /// <summary>Called once the whole result has been saved.</summary>
    public virtual void Close()
    {
    }

    public void Dispose()
    {
        listener?.Dispose();
        Store?.Dispose();
    }

    /// <summary>Only a command that has been read to its first stage knows its inputs.</summary>
    protected LogHeader Header(Shard shard) => new(RecordedCommand.Fingerprint(run), shard, RecordedCommand.Of(run.Parsed));

    protected PieceStore OpenStore(string path, LogHeader header, IEnumerable<PieceLog> others)
    {
        var store = new PieceStore(path, header, others, run.Warn);
        if (store.ResumedCount > 0)
        {
            Say($"Resuming from {Words.Count(store.ResumedCount, "finished piece")} in {path}.");
        }

        return store;
    }

    protected int OnThreads<T>(WorkStage<T> stage)
    {
        if (interrupt is null)
        {
            // Until there are pieces to finish, Ctrl-C is best left to end the process at once.
            interrupt = new CancellationTokenSource();
            listener = run.Terminal.OnInterrupt(() =>
            {
                interrupt.Cancel();
                Say("Stopping after the pieces that are under way. Press Ctrl-C again to stop at once.");
            });
        }

        int merged = new ThreadRunner(threads, run.Progress.Report, interrupt.Token).Run(stage);
        IsPartial |= merged < stage.PieceCount;
        return merged;
    }

    protected void Say(string message)
    {
        run.Progress.Clear();
        run.Terminal.Error.WriteLine(TerminalWriter.Printable(message));
    }

    /// <summary>Runs the command until it ends or a stage calls <see cref="Leave"/>, and says whether it ended.</summary>
    protected static bool RunsToEnd(Func<ResultDocument?> command)
    {
        try
        {
            command();
            return true;
        }
        catch (LeavingException)
        {
            return false;
        }
    }

    /// <summary>Abandons the command from within a stage, as the rest of it needs pieces that others hold.</summary>
    protected static int Leave() => throw new LeavingException();

    private sealed class LeavingException : Exception;
}
