using Headroom.Formats.Matpower;
using Headroom.Formats.Pras;
using Headroom.Formats.Records;
using Headroom.Formats.RtsGmlc;
using Headroom.Formats.Studies;
using Headroom.Formats.Tables;
using Headroom.Model;
using Headroom.Risk;

namespace Headroom.Formats;

/// <summary>A power system with its name and reliability criterion, as files hold it.</summary>
/// <param name="Name">What results call it.</param>
/// <param name="System">The system.</param>
public sealed record Study(string Name, PowerSystem System)
{
    internal Study(string name, PowerSystem system, Faults found)
        : this(name, system) => (Warnings, Notes) = (found.Warnings, found.Notes);

    /// <summary>The standard that the system should meet.</summary>
    public Criterion Criterion { get; init; } = Criterion.OneDayInTenYears;

    /// <summary>What was accepted in the files but may be wrong, and what was assumed in place of missing data.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>How the files were understood.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The folder of a study in format 1, where a command may look for tables of its own.</summary>
    internal string? Folder { get; init; }

    /// <summary>Reads a study folder or workbook, an RTS-GMLC folder, a PRAS or MATPOWER file, or a built-in example.</summary>
    /// <param name="pathOrName">A path, or <c>demo</c> or <c>rts79</c> where no file or folder has that name.</param>
    /// <exception cref="InputException">With every fault found, each naming its file, row, column and cure.</exception>
    public static Study Read(string pathOrName)
    {
        var faults = new Faults();
        string path = pathOrName, extension = Path.GetExtension(path).ToLowerInvariant();
        if (File.Exists(path) && Path.GetFileName(path).Equals("study.toml", StringComparison.OrdinalIgnoreCase))
        {
            path = Path.GetDirectoryName(Path.GetFullPath(path))!;
        }

        if (RtsGmlcReader.Holds(path))
        {
            return new Study(RtsGmlcReader.Title, RtsGmlcReader.Read(path, faults), faults);
        }

        // A folder of results that was named for a built-in study does not hide it.
        if (Directory.Exists(path) && !(path is "demo" or "rts79" && HoldsOnlyResults(path)))
        {
            return StudyReader.Read(StudyFiles.InFolder(path, faults), new DirectoryInfo(path).Name, faults);
        }

        if (!File.Exists(path))
        {
            return path.ToLowerInvariant() switch
            {
                "demo" => Demo(),
                "rts79" => new Study(Examples.Rts79.Title, Examples.Rts79.Build()),
                _ => throw new InputException(
                    $"{Faults.Quote(path)} is not a file, a folder or a built-in study. Check the path, or use demo or rts79."),
            };
        }

        return extension switch
        {
            ".xlsx" or ".xlsm" or ".xls" =>
                StudyReader.Read(StudyFiles.InWorkbook(path, faults), Path.GetFileNameWithoutExtension(path), faults),
            ".pras" => new Study(Path.GetFileNameWithoutExtension(path), PrasReader.Read(path, faults), faults),
            ".m" => new Study(Path.GetFileNameWithoutExtension(path), MatpowerReader.Read(path, faults), faults),
            _ => throw new InputException(
                $"{path} is not a study. Name a study's folder, a workbook (.xlsx), a PRAS file (.pras) or a " +
                "MATPOWER case (.m)."),
        };
    }

    /// <summary>
    /// Writes the study as a folder of CSV files or, by the path's ending, as a workbook or a <c>.pras</c> file.
    /// </summary>
    /// <exception cref="InputException">The path is taken, or cannot be written. Nothing is left half-written.</exception>
    /// <returns>What was left out, each as a sentence. A folder or a workbook holds the whole system.</returns>
    public IReadOnlyList<string> Write(string path)
    {
        List<string> losses = [];
        switch (Path.GetExtension(path).ToLowerInvariant())
        {
            case ".pras":
                StudyOutput.Publish(path, isFolder: false, draft => losses = PrasWriter.Write(this, draft));
                break;
            case ".m":
                throw new InputException($"{path}: MATPOWER cases are only read. Name a folder, a workbook or a .pras file.");
            default:
                StudyOutput.Save(StudyWriter.Describe(this), path);
                break;
        }

        return
        [
            .. losses,
            .. SwitchyardTables.AllIn(Folder).Select(table =>
                $"{Path.GetFileName(table)} is not part of the system, and was not written. Copy it, or give it to contingency."),
        ];
    }

    internal static Study Demo() => new(Examples.Demo.Title, Examples.Demo.Build());

    private static bool HoldsOnlyResults(string folder) =>
        File.Exists(Path.Combine(folder, "results.json"))
        && !Directory.EnumerateFiles(folder)
            .Any(file => Path.GetFileNameWithoutExtension(file).ToLowerInvariant() is "study" or "load");
}
