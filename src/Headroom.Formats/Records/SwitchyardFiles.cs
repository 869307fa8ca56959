using Headroom.Formats.Tables;

namespace Headroom.Formats.Records;

/// <summary>
/// The files of <see cref="SwitchyardTables"/> that lay in a study's folder when it was read. Only a contingency study opens
/// them, perhaps long after, so each is held to the state in which it was found.
/// </summary>
internal sealed class SwitchyardFiles
{
    private static readonly string[] TableNames = ["breakers", "structures", "contingency_rates"];

    private readonly FoundFile[] files;

    private SwitchyardFiles(FoundFile[] files) => this.files = files;

    public static SwitchyardFiles None { get; } = new([]);

    /// <summary>The names of the files, in the order of the tables.</summary>
    public IEnumerable<string> FileNames => TableNames.SelectMany(Named).Select(file => Path.GetFileName(file.Path));

    public static SwitchyardFiles In(string folder)
    {
        IEnumerable<string> paths = Directory.EnumerateFiles(Path.GetFullPath(folder)).Order(StringComparer.Ordinal);
        return new([.. paths.Where(IsTable).Select(FoundFile.At)]);
    }

    public static bool IsTable(string path) => TableNames.Any(name => Holds(path, name));

    /// <summary>The path of the table of this name, in any format, if the study had one.</summary>
    /// <exception cref="InputException">There were two, or it is no longer as it was.</exception>
    public string? PathOf(string tableName)
    {
        FoundFile[] found = [.. Named(tableName)];
        if (found.Length > 1)
        {
            throw new InputException(
                $"{Path.GetFileName(found[0].Path)} and {Path.GetFileName(found[1].Path)} both give the table {tableName}. "
                + "Remove or rename one.");
        }

        if (found is [var file] && FoundFile.At(file.Path) != file)
        {
            throw new InputException($"{file.Path} has changed or gone since the study was read. Read the study again.");
        }

        return found.FirstOrDefault()?.Path;
    }

    private static bool Holds(string path, string tableName) =>
        TableFile.HasTableExtension(path) && Spelling.Key(Path.GetFileNameWithoutExtension(path)) == Spelling.Key(tableName);

    private IEnumerable<FoundFile> Named(string tableName) => files.Where(file => Holds(file.Path, tableName));

    private sealed record FoundFile(string Path, long? Bytes, DateTime Written)
    {
        public static FoundFile At(string path)
        {
            var file = new FileInfo(path);
            return new FoundFile(path, file.Exists ? file.Length : null, file.LastWriteTimeUtc);
        }
    }
}
