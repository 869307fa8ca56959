using System.Diagnostics;
using Headroom.Report;
using Headroom.Work;

namespace Headroom.Cli;

/// <summary>The pieces that a process need not do again: those in its own log, to which it adds, and those in others'.</summary>
internal sealed class PieceStore : IDisposable
{
    /// <summary>A killed process loses nothing that it wrote. Only a machine that fails needs the disk to have it.</summary>
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(10);

    private readonly FileStream file;
    private readonly Dictionary<PieceKey, (PieceLog Log, long Offset)> saved = [];
    private readonly PieceLog own;
    private readonly Lock gate = new();
    private long length;
    private long lastSync = Stopwatch.GetTimestamp();

    /// <summary>Opens a log and holds it against other processes, going on from its last sound record.</summary>
    public PieceStore(string path, LogHeader header, IEnumerable<PieceLog> others, Action<string> warn)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        (file, own) = Open(path);

        // One mistyped option must not cost hours of work, so another run's log waits until that run is asked for again.
        string Aside(LogHeader of) => $"{path}.{string.Concat(of.Fingerprint.Where(char.IsAsciiHexDigit).Take(12))}.old";
        if (own.Header is { } found && found.Fingerprint != header.Fingerprint)
        {
            file.Dispose();
            File.Move(path, Aside(found), overwrite: true);
            warn($"{path} was from another run, and is kept as {Path.GetFileName(Aside(found))}.");
            (file, own) = Open(path);
        }

        if (own.Header is null && File.Exists(Aside(header)))
        {
            file.Dispose();
            File.Move(Aside(header), path, overwrite: true);
            (file, own) = Open(path);
        }

        bool isOurs = (own.Header?.Fingerprint, own.Header?.Shard) == (header.Fingerprint, header.Shard);
        foreach (PieceLog log in isOurs ? others.Append(own) : others)
        {
            foreach ((PieceKey key, long offset) in log.Offsets)
            {
                saved[key] = (log, offset);
            }
        }

        string[] versions = [.. saved.Values.Select(piece => piece.Log.Header!.Version).Distinct()
            .Where(version => version != header.Version).Order(StringComparer.Ordinal)];
        if (versions.Length > 0)
        {
            warn($"This is Headroom {header.Version}, and it uses saved pieces from {Words.List(versions)} "
                + "as they are. A fresh run in another folder may give other figures.");
        }

        ResumedCount = isOurs ? own.Offsets.Count : 0;
        file.SetLength(length = isOurs ? own.SoundBytes : 0);
        if (!isOurs)
        {
            Append(PieceLog.Opening(header));
        }
    }

    /// <summary>The number of pieces that its own log held at the start.</summary>
    public int ResumedCount { get; }

    public void Dispose() => file.Dispose();

    public bool Has(PieceKey key) => saved.ContainsKey(key);

    /// <summary>
    /// The same stage, with workers that read what is saved and, if <paramref name="saves"/>, save what they do.
    /// </summary>
    public WorkStage<T> Backing<T>(WorkStage<T> stage, int number, bool saves = true) =>
        stage with { NewWorker = () => new Worker<T>(this, stage, number, saves) };

    /// <summary>Marks the log as whole, once the disk has all its pieces.</summary>
    public void Finish()
    {
        Append([], sync: true);
        Append(PieceLog.Record(PieceLog.EndMark, _ => { }), sync: true);
    }

    private static (FileStream File, PieceLog Log) Open(string path)
    {
        FileStream file;
        try
        {
            file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new InputException(
                $"{path} is in use, so another process is doing this work. Wait for it, or name another folder.", error);
        }

        return (file, PieceLog.Scan(file));
    }

    private void Append(byte[] record, bool sync = false)
    {
        lock (gate)
        {
            try
            {
                RandomAccess.Write(file.SafeFileHandle, record, length);
                length += record.Length;
                if (sync || Stopwatch.GetElapsedTime(lastSync) > SyncInterval)
                {
                    RandomAccess.FlushToDisk(file.SafeFileHandle);
                    lastSync = Stopwatch.GetTimestamp();
                }
            }
            catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
            {
                // A limit on file size shows itself as an argument out of range.
                throw new IOException(
                    $"{file.Name} cannot be written: the disk or a quota may be full. "
                    + "Make room, and the same command goes on from here.",
                    error);
            }
        }
    }

    private T Read<T>(PieceKey key, Func<BinaryReader, T> read)
    {
        (PieceLog log, long offset) = saved[key];
        using FileStream? other = log == own
            ? null
            : new FileStream(log.Path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        using BinaryReader content = PieceLog.Content(other ?? file, offset, key);
        return read(content);
    }

    private sealed class Worker<T>(PieceStore store, WorkStage<T> stage, int number, bool saves) : IWorker<T>, IDisposable
    {
        private IWorker<T>? worker;

        public T Run(int piece)
        {
            var key = new PieceKey(number, stage.PieceCount, piece);
            if (store.Has(key))
            {
                return store.Read(key, stage.Read);
            }

            // Saved now and not when its turn to merge comes, which may be long after.
            T result = (worker ??= stage.NewWorker()).Run(piece);
            if (saves)
            {
                store.Append(PieceLog.Record(key, writer => stage.Write(writer, result)));
            }

            return result;
        }

        public void Dispose() => (worker as IDisposable)?.Dispose();
    }
}
