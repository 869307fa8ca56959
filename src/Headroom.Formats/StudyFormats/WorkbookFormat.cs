using Headroom.Formats.Studies;
using Headroom.Formats.Tables;

namespace Headroom.Formats.StudyFormats;

/// <summary>An Excel workbook with a sheet for each table. Of the three kinds that are read, only xlsx is written.</summary>
internal sealed class WorkbookFormat : IStudyFormat
{
    public bool IsAt(string path) => StudyFormatList.EndsIn(path, ".xlsx", ".xlsm", ".xls") && File.Exists(path);

    public Study Read(string path, Faults faults)
    {
        Study study = StudyReader.Read(met => StudyFiles.InWorkbook(path, met), Path.GetFileNameWithoutExtension(path), faults);
        return study with { SettingsHome = SettingsHome.StudySheet };
    }

    public bool IsAskedForBy(string path) => StudyFormatList.EndsIn(path, ".xlsx");

    public IReadOnlyList<string> Write(Study study, string path)
    {
        StudyWriting sheets = StudyWriter.Describe(study);
        foreach ((int index, Acknowledgement each) in study.Acknowledgements.Index())
        {
            string table = $"{Acknowledgement.TableName}.{index + 1}";
            sheets.Settings.Add(table, "warning", each.Warning);
            sheets.Settings.Add(table, "reason", each.Reason);
        }

        StudyOutput.SaveWorkbook(sheets, path);
        return [];
    }
}
