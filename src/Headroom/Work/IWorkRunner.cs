namespace Headroom.Work;

/// <summary>Gets the pieces of a stage done: on threads, across shards, or from checkpoints.</summary>
internal interface IWorkRunner
{
    /// <summary>
    /// Merges the stage's pieces in order, one at a time, and returns how many it merged. That is fewer than all only when
    /// the user has interrupted the run: the caller then reports on what it has, or throws
    /// <see cref="OperationCanceledException"/> where part of the work tells nothing.
    /// </summary>
    int Run<T>(WorkStage<T> stage);
}

/// <summary>
/// Independent pieces of work. A piece's result depends on its number alone, never on what its worker did before.
/// </summary>
/// <param name="Name">What progress calls it, such as "Simulating".</param>
/// <param name="PieceCount">The number of pieces, which must not depend on the number of threads.</param>
/// <param name="NewWorker">Makes what one thread needs. A worker that is disposable is disposed of.</param>
/// <param name="Merge">Takes each piece's number and result, in order.</param>
/// <param name="Write">Saves a result to the last bit.</param>
/// <param name="Read">Reads back what was saved.</param>
internal sealed record WorkStage<T>(
    string Name, int PieceCount, Func<IWorker<T>> NewWorker, Action<int, T> Merge, Action<BinaryWriter, T> Write,
    Func<BinaryReader, T> Read)
{
    /// <summary>True for a short stage that later ones depend on, which every shard does in full for itself.</summary>
    public bool IsPreparation { get; init; }
}

/// <summary>Does pieces on one thread, reusing its buffers.</summary>
internal interface IWorker<out T>
{
    T Run(int piece);
}
