using Headroom.Formats.Studies;
using Headroom.Formats.Tables;

namespace Headroom.Formats.StudyFormats;

/// <summary>A folder with a file for each table, and the settings in <c>study.toml</c>.</summary>
internal sealed class FolderFormat : IStudyFormat
{
    // A folder of results that was named for a built-in study does not hide it.
    public bool IsAt(string path) => Directory.Exists(path) && !(BuiltInFormat.Has(path) && HoldsOnlyResults(path));

    public Study Read(string path, Faults faults)
    {
        Study study = StudyReader.Read(met => StudyFiles.InFolder(path, met), new DirectoryInfo(path).Name, faults);
        FilesRead.Note(path);

        // Some are read only by other analyses, and any may be a link to somewhere else.
        foreach (string table in Directory.EnumerateFiles(path).Where(TableFile.HasTableExtension))
        {
            FilesRead.Note(table);
        }

        return study with { SettingsHome = SettingsHome.StudyToml };
    }

    public bool IsAskedForBy(string path) => true;

    public IReadOnlyList<string> Write(Study study, string path)
    {
        StudyOutput.SaveFolder(StudyWriter.Describe(study), path, Acknowledgement.Toml(study.Acknowledgements));
        return [];
    }

    private static bool HoldsOnlyResults(string folder) =>
        File.Exists(Path.Combine(folder, "results.json"))
        && !Directory.EnumerateFiles(folder)
            .Any(file => Path.GetFileNameWithoutExtension(file).ToLowerInvariant() is "study" or "load");
}
