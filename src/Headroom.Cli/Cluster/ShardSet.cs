using Headroom.Report;

namespace Headroom.Cli;

/// <summary>The shards of one run, each found once, finished and sound.</summary>
internal sealed class ShardSet
{
    public const string FolderName = "shards";

    private const int MostNamed = 20;

    private ShardSet(LogHeader run, List<PieceLog> logs) => (Run, Logs) = (run, logs);

    public LogHeader Run { get; }

    public IReadOnlyList<PieceLog> Logs { get; }

    /// <summary>Where a shard is saved in a folder of results.</summary>
    public static string PathOf(Shard shard, string folder) => Path.Combine(folder, FolderName, shard.FileName);

    /// <summary>The shard files in a folder of results.</summary>
    public static string[] FilesIn(string folder) => Path.Combine(folder, FolderName) is var shards && Directory.Exists(shards)
        ? [.. Directory.GetFiles(shards, $"*{PieceLog.Extension}").Where(path => !Path.GetFileName(path).StartsWith('.'))
            .Order(StringComparer.Ordinal)]
        : [];

    /// <summary>All the shards in some folders. The run is the one to which most of them belong.</summary>
    /// <exception cref="InputException">It names each shard that is not as it should be, and how to redo it.</exception>
    public static ShardSet ForMerging(IReadOnlyList<string> folders)
    {
        List<string> faults = [];
        List<PieceLog> logs = Scan(
            folders.DistinctBy(each => Path.TrimEndingDirectorySeparator(Path.GetFullPath(each))).SelectMany(FilesIn), faults);
        LogHeader? run = logs.Select(log => log.Header).OfType<LogHeader>()
            .GroupBy(header => (header.Fingerprint, header.Shard.Count))
            .MaxBy(headers => headers.Count())?.First();
        if (run is null)
        {
            faults.AddRange(logs.Select(log => $"{log.Path} {Trouble(log)}. Run that shard again."));
            throw new InputException(faults.Count > 0 ? faults :
                [$"There are no shards in {Words.List(folders, 5, "or")}. Name the folder that the shards were given as --out."]);
        }

        return Checked(run, logs.Where(log => Belongs(log, run)).Max(log => log.Header!.Shard.Round), logs, folders[0], faults);
    }

    /// <summary>The rounds before a shard's own. Files of its own round are left alone, as others are writing them.</summary>
    public static ShardSet Before(LogHeader run, string folder)
    {
        List<string> faults = [];
        IEnumerable<string> paths = Slots(run.Shard.Count, run.Shard.Round - 1).Select(shard => PathOf(shard, folder));
        return Checked(run, run.Shard.Round - 1, Scan(paths.Where(File.Exists), faults), folder, faults);
    }

    /// <summary>
    /// Refuses to redo a shard on which another version's next round rests. That round's pieces were chosen by this one's
    /// figures, and would be taken for other pieces if those changed.
    /// </summary>
    public static void CheckRedoing(LogHeader run, string folder)
    {
        IEnumerable<PieceLog> Ours(IEnumerable<string> paths) => Scan(paths, []).Where(log => Belongs(log, run));

        // One listing spares a shared file system a question about every shard.
        string[] files = FilesIn(folder);
        string[] next = [.. files.Intersect(Slots(run.Shard.Count, run.Shard.Round + 1)
            .Where(shard => shard.Round > run.Shard.Round).Select(shard => PathOf(shard, folder)))];
        if (next.Length == 0 || Ours(files.Where(PathOf(run.Shard, folder).Equals)).Any(log => log.State == LogState.Finished))
        {
            return;
        }

        if (Ours(next).Select(log => log.Header!).FirstOrDefault(header => header.Version != run.Version) is { } other)
        {
            throw new InputException(
                $"Round {other.Shard.Round} in {folder} rests on shard {run.Shard} as Headroom {other.Version} did it, "
                + $"and this is {run.Version}. Redo the shard with that version, or remove the shards of later rounds and "
                + "redo those too.");
        }
    }

    public static IEnumerable<Shard> Slots(int count, int rounds) =>
        Enumerable.Range(1, rounds)
            .SelectMany(round => Enumerable.Range(1, count).Select(number => new Shard(number, count, round)));

    private static List<PieceLog> Scan(IEnumerable<string> paths, List<string> faults)
    {
        List<PieceLog> logs = [];
        foreach (string path in paths)
        {
            try
            {
                using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
                logs.Add(PieceLog.Scan(file));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                faults.Add($"{path} cannot be read, perhaps because its shard is still running. {error.Message}");
            }
        }

        return faults.Count == 0 ? logs : throw new InputException(faults);
    }

    private static bool Belongs(PieceLog log, LogHeader run) =>
        log.Header is { } header && header.Fingerprint == run.Fingerprint && header.Shard.Count == run.Shard.Count;

    private static string Trouble(PieceLog log) => log.State switch
    {
        LogState.Unfinished => "is unfinished or was cut short",
        LogState.OtherFormat => "is in the format of another version of Headroom",
        _ => "is damaged: a checksum does not match",
    };

    private static ShardSet Checked(LogHeader run, int rounds, List<PieceLog> logs, string folder, List<string> faults)
    {
        Dictionary<string, Shard> slots = Slots(run.Shard.Count, rounds).ToDictionary(shard => shard.FileName);
        ILookup<Shard, PieceLog> ours = logs.Where(log => Belongs(log, run)).ToLookup(log => log.Header!.Shard);
        Dictionary<Shard, string> redo = slots.Values.Where(shard => !ours.Contains(shard))
            .ToDictionary(shard => shard, _ => folder);
        HashSet<Shard> missing = [.. redo.Keys];
        foreach (PieceLog log in logs.Where(log => !Belongs(log, run) || log.State != LogState.Finished))
        {
            string trouble = log.Header is not { } other || Belongs(log, run) ? Trouble(log)
                : other.Fingerprint == run.Fingerprint
                    ? $"is from another run, which was split into {other.Shard.Count} shards, not {run.Shard.Count}"
                : other.Command.Words.SequenceEqual(run.Command.Words) ? "is from another run, with other inputs"
                : $"is from another run, of {RecordedCommand.Line(other.Command.Words)}";

            // A shard that is run again writes over the file of its own name, and no other.
            if (slots.TryGetValue(Path.GetFileName(log.Path), out Shard? slot) && ours[slot].All(each => each == log))
            {
                faults.Add($"Shard {slot} {trouble} ({log.Path}).");
                redo[slot] = Path.GetDirectoryName(Path.GetDirectoryName(log.Path))!;
                missing.Remove(slot);
            }
            else
            {
                faults.Add($"{log.Path} {trouble}. Remove it.");
            }
        }

        faults.AddRange(missing.Select(shard => $"Shard {shard} is missing."));
        faults.AddRange(ours.Where(copies => copies.Count(log => log.State == LogState.Finished) > 1).Select(copies =>
            $"Shard {copies.Key} is doubled: it is in {Words.List(copies.Select(log => log.Path), int.MaxValue)}. "
            + "Remove all but one."));
        return faults.Count == 0
            ? new ShardSet(run, logs)
            : throw new InputException([.. Shortened(faults), .. Redoing(run, redo)]);
    }

    private static IEnumerable<string> Redoing(LogHeader run, Dictionary<Shard, string> redo)
    {
        List<string> words = run.Command.Portable();
        string Line(Shard shard, string folder) => RecordedCommand.Line([.. words, .. shard.Options, "--out", folder]);
        List<string> lines = [];
        foreach (IGrouping<(int Round, string Folder), Shard> shards in redo.Keys.OrderBy(shard => (shard.Round, shard.Number))
            .GroupBy(shard => (shard.Round, redo[shard])))
        {
            string round = shards.Key.Round == 1 ? "" : $" --round {shards.Key.Round}";
            lines.AddRange(shards.Count() <= MostNamed ? shards.Select(shard => Line(shard, shards.Key.Folder)) :
            [
                $"for k in {string.Join(' ', shards.Select(shard => shard.Number))}; do "
                + $"{RecordedCommand.Line([.. words, "--out", shards.Key.Folder])} --shard $k/{run.Shard.Count}{round}; done",
            ]);
        }

        return lines.Count == 0
            ? []
            : [$"No result was given. To redo these shards, keeping the pieces that are sound, run:\n{string.Join('\n', lines)}"];
    }

    private static List<string> Shortened(List<string> lines) =>
        lines.Count <= MostNamed ? lines : [.. lines.Take(MostNamed), $"There are {lines.Count - MostNamed} more such faults."];
}
