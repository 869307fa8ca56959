namespace Headroom.Report;

/// <summary>
/// The temporary files of one run's results, each named <c>.NAME.MARK.tmp</c>. The run holds a lock on <c>.probe.MARK.tmp</c>,
/// which the system lifts however it ends. So the files of a killed run can be told from those of a live one.
/// </summary>
internal sealed class DraftFiles : IDisposable
{
    private const string LockName = "probe";
    private const string Ending = ".tmp";
    private const int MostAttempts = 3;

    private readonly string folder;
    private readonly string mark;
    private readonly FileStream held;
    private readonly List<string> paths = [];

    private DraftFiles(string folder)
    {
        this.folder = folder;
        mark = Path.GetRandomFileName();
        held = Hold(PathOf(folder, LockName, mark), FileMode.CreateNew);
    }

    /// <exception cref="IOException">Nothing can be written in the folder.</exception>
    public static DraftFiles Begin(string folder)
    {
        // Between making the lock's file and locking it, another run may take it for a dead one's.
        for (int attempt = 1; attempt < MostAttempts; attempt++)
        {
            try
            {
                var drafts = new DraftFiles(folder);
                if (File.Exists(drafts.held.Name))
                {
                    return drafts;
                }

                drafts.Dispose();
            }
            catch (IOException)
            {
                // A lasting fault is thrown by the last attempt.
            }
        }

        return new DraftFiles(folder);
    }

    /// <summary>Removes what killed runs left in a folder, but for any file that is to be spared.</summary>
    public static void RemoveAbandoned(string folder, Func<string, bool> isSpared)
    {
        foreach (string file in Directory.GetFiles(folder, $".*{Ending}"))
        {
            if (MarkOf(Path.GetFileName(file)) is { } mark && !isSpared(file) && RemoveIfFree(PathOf(folder, LockName, mark)))
            {
                RemoveIfFree(file);
            }
        }
    }

    /// <summary>The temporary path of a file, from which it is removed unless it has been renamed.</summary>
    public string Add(string name)
    {
        paths.Add(PathOf(folder, name, mark));
        return paths[^1];
    }

    public void Dispose()
    {
        using (held)
        {
            paths.ForEach(File.Delete);
        }
    }

    private static string PathOf(string folder, string name, string mark) => Path.Combine(folder, $".{name}.{mark}{Ending}");

    private static FileStream Hold(string path, FileMode mode) =>
        new(path, mode, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);

    /// <summary>Null for a file that is not ours.</summary>
    private static string? MarkOf(string fileName) => fileName.Split('.') switch
    {
        ["", LockName, .. { Length: > 0 } mark, _] => string.Join('.', mark),
        ["", _, "csv", .. { Length: > 0 } mark, _] => string.Join('.', mark),
        ["", "report", "html", .. { Length: > 0 } mark, _] => string.Join('.', mark),
        ["", "results", "json", .. { Length: > 0 } mark, _] => string.Join('.', mark),
        _ => null,
    };

    /// <summary>Says whether the file is gone.</summary>
    private static bool RemoveIfFree(string path)
    {
        try
        {
            Hold(path, FileMode.Open).Dispose();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is FileNotFoundException;
        }
    }
}
