using System.Runtime.ExceptionServices;

namespace Headroom.Work;

/// <summary>Does pieces on this machine's threads, and merges them in order as they finish.</summary>
/// <param name="threads">The most threads to use.</param>
/// <param name="progress">Told a stage's name, the pieces merged and their number.</param>
/// <param name="interrupt">Stops new pieces from starting.</param>
internal sealed class ThreadRunner(int threads, Action<string, int, int>? progress = null, CancellationToken interrupt = default)
    : IWorkRunner
{
    public int Run<T>(WorkStage<T> stage)
    {
        object gate = new();
        Dictionary<int, T> waiting = [];
        int started = 0, merged = 0;
        (int Piece, ExceptionDispatchInfo Fault)? failure = null;

        // A thread may not run far ahead of the merge, which bounds the memory held by finished pieces.
        int Next()
        {
            lock (gate)
            {
                while (started - merged >= 32 * threads && failure is null)
                {
                    Monitor.Wait(gate);
                }

                return started < stage.PieceCount && failure is null && !interrupt.IsCancellationRequested ? started++ : -1;
            }
        }

        void Finish(int piece, T result)
        {
            lock (gate)
            {
                waiting[piece] = result;
                while (waiting.Remove(merged, out T? next))
                {
                    stage.Merge(merged, next);
                    merged++;
                    progress?.Invoke(stage.Name, merged, stage.PieceCount);
                }

                Monitor.PulseAll(gate);
            }
        }

        void Work()
        {
            IWorker<T>? worker = null;
            int piece = 0;
            try
            {
                while ((piece = Next()) >= 0)
                {
                    worker ??= stage.NewWorker();
                    Finish(piece, worker.Run(piece));
                }
            }
            catch (Exception fault)
            {
                lock (gate)
                {
                    // The earliest piece's fault is the one that a single thread would have met.
                    failure = failure?.Piece < piece ? failure : (piece, ExceptionDispatchInfo.Capture(fault));
                    Monitor.PulseAll(gate);
                }
            }
            finally
            {
                (worker as IDisposable)?.Dispose();
            }
        }

        List<Thread> others =
            [.. Enumerable.Range(0, Math.Max(0, Math.Min(threads, stage.PieceCount) - 1)).Select(_ => new Thread(Work))];
        others.ForEach(thread => thread.Start());
        Work();
        others.ForEach(thread => thread.Join());
        failure?.Fault.Throw();
        return merged;
    }

    /// <summary>The results of independent calls, in order, for work that is too short to shard or to save.</summary>
    /// <exception cref="OperationCanceledException">The run was interrupted.</exception>
    public T[] Map<T>(int count, Func<int, T> work)
    {
        var results = new T[count];
        var stage = new WorkStage<T>(
            "Searching", count, () => new Call<T>(work), (piece, result) => results[piece] = result, null!, null!);
        return Run(stage) == count ? results : throw new OperationCanceledException();
    }

    private sealed class Call<T>(Func<int, T> work) : IWorker<T>
    {
        public T Run(int piece) => work(piece);
    }
}
