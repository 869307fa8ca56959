using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Formats.TimeSeries;
using Headroom.Model;
using NodaTime;

namespace Headroom.Formats.Studies;

/// <summary>One file of series on its own, read as a study would read it, with each series standing as an area.</summary>
/// <param name="path">The file.</param>
/// <param name="stated">Settings that a <c>[load]</c> or <c>[profiles]</c> table could hold.</param>
/// <param name="resampleMinutes">The step to average the series to.</param>
internal sealed class SeriesStudy(string path, Section stated, int? resampleMinutes)
{
    public string Name => Path.GetFileName(path);

    public bool IsLoad => !Name.Contains("profile", StringComparison.OrdinalIgnoreCase)
        && !stated.Entries.ContainsKey("divide_by")
        && !stated.PathOf("").StartsWith("profiles", StringComparison.Ordinal);

    /// <summary>Whether a path is a lone table, and not a study's workbook.</summary>
    public static bool Holds(string path) => File.Exists(path) && TableFile.HasTableExtension(path) && !IsStudyWorkbook(path);

    public Study Read() => Read(stated);

    /// <summary>After <see cref="Read()"/>, follows what its faults and warnings advised. Null if that is nothing.</summary>
    public SettingsTrial? TryAdvice() =>
        stated.Faults.Advice.Count == 0 ? null : SettingsTrial.Of(stated, settings => Read(settings));

    public string AsTable(SettingsTrial trial) => trial.AsTable(IsLoad ? "load" : "profiles", Name);

    private Study Read(Section settings)
    {
        Faults faults = settings.Faults;
        SeriesSource source = SeriesSource.Read(settings, TableOptions.Default, IsLoad);
        settings.RefuseUnknown();
        faults.ThrowIfAny();

        // The file stands as the study's own table, whose name is never taken for a pattern.
        source = source with { Files = source.Sheets.Count > 0 ? [Name] : [] };
        Table Open(TableOptions options, Column[] columns) => Table.Read(path, faults, options, columns);
        List<SeriesPart> parts = SourceFiles.ReadAsStated(
            source, Path.GetDirectoryName(path) ?? "", Open, source.Zone ?? DateTimeZone.Utc, IsLoad, faults);
        var time = new TimeSettings { Zone = source.Zone, StepSeconds = 60 * resampleMinutes, AllowsPartYears = true };
        var series = new StudySeries(parts, time, faults);
        faults.ThrowIfAny();
        Area[] areas = [.. series.Loads.Select(load => new Area { Name = load.Key, LoadMw = load.Value! })];
        if (areas.Length > 1 && IsLoad && source.Columns.Count == 0)
        {
            faults.Note(
                $"As a study's load, the file gives {TimeWords.Count(areas.Length, "area")}. To take only some, use `column`.");
        }

        return new Study(Name, new PowerSystem { Timeline = series.Timeline!, Areas = areas }, faults);
    }

    private static bool IsStudyWorkbook(string path)
    {
        if (!Path.GetExtension(path).StartsWith(".xl", StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        // Some operators give text files this ending.
        if (!Workbook.Is(TextFile.ReadBytes(path, Path.GetFileName(path))))
        {
            return false;
        }

        StudyFiles sheets = StudyFiles.InWorkbook(path, new Faults());
        return sheets.Has("units") || sheets.Has(StudyFiles.SettingsName);
    }
}
