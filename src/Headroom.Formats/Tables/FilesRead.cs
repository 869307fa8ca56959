namespace Headroom.Formats.Tables;

/// <summary>
/// The paths that some work depends on, and that its output must therefore leave alone. Like the token that cancels a run, it
/// goes with the flow of execution, so no reader has to pass it on.
/// </summary>
internal sealed class FilesRead
{
    private static readonly AsyncLocal<FilesRead?> Current = new();

    private readonly List<string> paths = [];

    /// <summary>The full paths so far: of files, of study folders, and of patterns such as <c>data/*.csv</c>.</summary>
    public string[] Paths
    {
        get
        {
            lock (paths)
            {
                return [.. paths];
            }
        }
    }

    /// <summary>Adds a path to the record that is being kept, if one is.</summary>
    public static void Note(string path) => Current.Value?.Add(path);

    public void Add(string path)
    {
        lock (paths)
        {
            paths.Add(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        }
    }

    /// <summary>Does some work, and records what it reads.</summary>
    public T During<T>(Func<T> work)
    {
        FilesRead? outer = Current.Value;
        Current.Value = this;
        try
        {
            return work();
        }
        finally
        {
            Current.Value = outer;
        }
    }
}
