using System.IO.Enumeration;
using Headroom.Formats.Records;
using Headroom.Formats.Settings;
using Headroom.Formats.Tables;

namespace Headroom.Formats.Studies;

/// <summary>A study's tables and settings by name, whether they are files in a folder or sheets in a workbook.</summary>
internal sealed class StudyFiles
{
    public const string SettingsName = "study";

    private readonly Faults faults;
    private readonly string? workbook;
    private readonly List<FileOrSheet> entries;
    private readonly Dictionary<string, Task<(RawTable?, Faults)>> ahead = [];
    private readonly HashSet<string> asked = [];
    private readonly HashSet<FileOrSheet> taken = [];

    /// <summary>The files of the folder that are neither tables nor settings.</summary>
    private string[] otherFiles = [];

    private StudyFiles(string folder, string? workbook, List<FileOrSheet> entries, Faults faults)
    {
        Folder = folder;
        this.workbook = workbook;
        this.entries = entries;
        this.faults = faults;
    }

    /// <summary>Where the paths in the settings start.</summary>
    public string Folder { get; }

    public static StudyFiles InFolder(string folder, Faults faults)
    {
        try
        {
            string[] names =
            [
                .. Directory.EnumerateFiles(folder).Select(path => Path.GetFileName(path))
                    .Where(name => name is [not ('.' or '~'), ..]).Order(StringComparer.Ordinal),
            ];
            string[] readable = Array.FindAll(names, name => TableFile.HasTableExtension(name) || IsToml(name));
            List<FileOrSheet> found = [.. readable.Select(name => new FileOrSheet(name, name.Split('.')[0], null))];
            return new StudyFiles(folder, null, found, faults) { otherFiles = [.. names.Except(readable)] };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: the folder cannot be read. {error.Message}", error);
        }
    }

    public static StudyFiles InWorkbook(string path, Faults faults)
    {
        string name = Path.GetFileName(path);
        List<(string Sheet, RawTable Raw)> sheets = Workbook.Read(TextFile.ReadBytes(path, name), name);
        return new(Path.GetDirectoryName(Path.GetFullPath(path))!, name,
            [.. sheets.Select(sheet => new FileOrSheet(sheet.Raw.Name, sheet.Sheet.Split('.')[0], sheet.Raw))], faults);
    }

    public bool Has(string name) => entries.Exists(entry => IsCalled(entry, name));

    public Section ReadSettings()
    {
        asked.Add(SettingsName);
        var found = entries.FindAll(
            entry => Spelling.Key(entry.Stem) == SettingsName && (entry.Sheet is not null || IsToml(entry.Label)));
        if (found is not [var (label, _, sheet), ..])
        {
            return new Section("study.toml", "", faults);
        }

        taken.Add(found[0]);
        return sheet is null
            ? SettingsFile.Read(Path.Combine(Folder, label), faults)
            : SettingsFile.Parse(SettingsSheet.AsToml(sheet, faults), label, faults, "row");
    }

    /// <summary>A table, or null if the study has none of that name.</summary>
    public Table? Open(string name, TableOptions options, Column[] columns, bool required = false) =>
        OwnCells(name, options, columns, required) is var (cells, label)
            ? new Table(cells, label, faults, options, columns)
            : null;

    /// <summary>A table from where its settings say, or null if they name no place and the study has none of that name.</summary>
    public Table? Open(string name, TableSource source, Column[] columns, bool required)
    {
        Column[] landmarks = OwnTable.Landmarks(source, columns);
        (RawTable? Cells, string Label)? found;
        if (source.File is { } file)
        {
            taken.UnionWith(entries.Where(entry => IsFile(entry, file)));
            (RawTable? cells, Faults met) = ReadCells(file, source.Options, landmarks);
            faults.Absorb(met);
            found = (cells, cells?.Name ?? file);
        }
        else
        {
            found = OwnCells(workbook is null ? name : source.Options.Sheet ?? name, source.Options, landmarks, required);
        }

        return found is var (raw, label) ? OwnTable.Read(raw, label, source, columns, faults) : null;
    }

    /// <summary>Starts on a table's file in the background, for the next <c>Open</c> with the same arguments.</summary>
    public void ReadAhead(string name, TableOptions options, Column[] columns)
    {
        if (Find(name) is [{ Sheet: null, Label: var label }])
        {
            ahead[name] = Task.Run(() => ReadCells(label, options, columns));
        }
    }

    /// <summary>Names all that nothing read, and refuses a file that is a slip away from a table that the study lacks.</summary>
    /// <param name="mentioned">The paths and patterns that the settings for series name.</param>
    /// <param name="tables">The columns of each table that a study may have.</param>
    public void ReportUnread(IReadOnlyList<string> mentioned, IReadOnlyDictionary<string, Column[]> tables)
    {
        string[] lacking = [.. asked.Where(name => !Has(name)).Order(StringComparer.Ordinal)];
        List<FileOrSheet> unread =
            entries.FindAll(entry => !taken.Contains(entry) && !mentioned.Any(path => IsFile(entry, path)));
        foreach (FileOrSheet entry in unread.Where(entry => !IsAccountedFor(entry)))
        {
            if (Spelling.Nearest(entry.Stem, lacking) is { } meant)
            {
                faults.Add($"{entry.Label}: a study has no table of this name, but it looks like {meant}. Rename or remove it.");
            }
            else if (IsToml(entry.Label))
            {
                faults.Warn($"{entry.Label}: the file is not read. A study's settings are all in study.toml. Move them there.");
            }
            else if (AsUnread(entry).Warning(tables, Has) is { } warning)
            {
                faults.Warn(warning);
            }
        }

        if (unread.Count > 0)
        {
            faults.Note($"These are not tables of the system: {Faults.List(unread.Select(entry => entry.Label))}.");
        }

        foreach (string name in otherFiles)
        {
            bool isNamedAsTable =
                lacking.Any(table => table != SettingsName && Spelling.Key(table) == Spelling.Key(name.Split('.')[0]));
            if (isNamedAsTable || Path.GetExtension(name).ToLowerInvariant() is ".ods" or ".xlsb" or ".numbers")
            {
                faults.Warn($"{name}: the file is not read, as Headroom cannot open its kind. What it holds is not in the " +
                    "study. Save it as CSV or xlsx.");
            }
        }

        if (otherFiles.Length > 0)
        {
            faults.Note($"These other files are not read: {Faults.List(otherFiles)}.");
        }
    }

    private UnreadFile AsUnread(FileOrSheet entry) =>
        entry.Sheet is null
            ? UnreadFile.At(Path.Combine(Folder, entry.Label))
            : new UnreadFile(entry.Label, entry.Stem, entry.Sheet);

    /// <summary>
    /// Whether it was set aside by the planner, or is read by a contingency study, or is the series' own table.
    /// </summary>
    private bool IsAccountedFor(FileOrSheet entry) => entry.Stem.StartsWith('#')
        || (entry.Sheet is null && SwitchyardFiles.IsTable(entry.Label))
        || (Spelling.Key(entry.Stem) is "load" or "profiles" && Find(entry.Stem).Contains(entry));

    /// <summary>Whether a path or pattern from the settings leads to a file of the study's folder.</summary>
    private bool IsFile(FileOrSheet entry, string path)
    {
        string written = path.Replace('\\', '/');
        string folder = written.Any(char.IsControl) ? "" : Path.GetDirectoryName(Path.Combine(Folder, written)) ?? "";
        return entry.Sheet is null && folder.Length > 0 && Path.GetRelativePath(Folder, folder) == "."
            && FileSystemName.MatchesSimpleExpression(Path.GetFileName(written), entry.Label);
    }

    private (RawTable? Cells, string Label)? OwnCells(string name, TableOptions options, Column[] columns, bool required)
    {
        asked.Add(name);
        List<FileOrSheet> found = Find(name);
        taken.UnionWith(found);
        if (found.Count > 1)
        {
            faults.Add($"{found[0].Label} and {found[1].Label} both give the table {name}. Remove or rename one.");
        }
        else if (found.Count == 0 && required)
        {
            faults.Add(workbook is null
                ? $"{name}.csv: the study has no such file, and needs one. Add it to {Folder}, or start from headroom new."
                : $"{workbook}: it has no sheet named {name}, which a study needs. Add it, or start from headroom new.");
        }

        if (found is not [var (label, _, sheet), ..])
        {
            return null;
        }

        if (found[0].Stem.StartsWith('#'))
        {
            faults.Warn($"{label}: it is read as {name}, though its name starts with #. To set it aside, rename it further.");
        }

        if (sheet is null)
        {
            (sheet, Faults met) = ahead.Remove(name, out var started)
                ? started.GetAwaiter().GetResult()
                : ReadCells(label, options, columns);
            faults.Absorb(met);
        }

        return (sheet, label);
    }

    private static bool IsCalled(FileOrSheet entry, string name) => Spelling.Key(entry.Stem) == Spelling.Key(name);

    private List<FileOrSheet> Find(string name)
    {
        List<FileOrSheet> found =
            entries.FindAll(entry => IsCalled(entry, name) && !IsToml(entry.Label));

        // A copy put aside as storage.old.csv is not the table, but units.csv.csv, from an editor that hides endings, is.
        List<FileOrSheet> plain = found.FindAll(entry => entry.Sheet is not null || entry.Label.Count(c => c == '.') == 1);
        static bool HasTwoEndings(FileOrSheet entry) => TableFile.HasTableExtension(entry.Label[..entry.Label.LastIndexOf('.')]);
        return plain.Count == 0 && found.TrueForAll(HasTwoEndings) ? found : plain;
    }

    private (RawTable? Cells, Faults Met) ReadCells(string label, TableOptions options, Column[] columns)
    {
        var met = new Faults();
        return (met.Try(() => TableFile.Open(Path.Combine(Folder, label), label, options, columns, met)), met);
    }

    // Notepad adds .txt to the name that is typed.
    private static bool IsToml(string name) =>
        name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)
            || name.EndsWith(".toml.txt", StringComparison.OrdinalIgnoreCase);

    /// <summary>A file or a sheet: its name in messages, the table that it would be, and a sheet's cells.</summary>
    private sealed record FileOrSheet(string Label, string Stem, RawTable? Sheet);
}
