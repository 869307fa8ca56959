using Headroom.Formats;
using Headroom.Formats.Settings;
using Headroom.Formats.Studies;
using Headroom.Formats.Tables;
using Headroom.Report;
using Headroom.Settings;

namespace Headroom.Analyses;

internal static class CheckRun
{
    private const string Place = "the settings given";

    public static ResultDocument Of(CheckRequest request, Job job)
    {
        StudySource source = request.Study ?? "demo";
        Setting[] forFiles =
        [
            .. request.GetAnalysis().Settings
                .Where(setting => setting is { IsArgument: false, Key: not "strict" } && setting.TextsIn(request).Count > 0),
        ];
        if (source.Path is { } path && SeriesStudy.Holds(path))
        {
            bool isLoad = SeriesStudy.IsLoad(path);
            Study series = ReadFile(path, request, forFiles);
            Study reviewed = WithWarnings(series, SeriesReview.OfSeries(series.System, isLoad));
            return CheckDocument.Of(job.Record(reviewed, path), isFile: true, isLoad);
        }

        if (forFiles.Length > 0)
        {
            throw new InputException(
                $"`{forFiles[0].Key}` is for checking one file of series. A study states this in its study.toml.");
        }

        Study study = source.Read();
        return CheckDocument.Of(job.Record(WithWarnings(study, study.AllWarnings()), source.Path), isFile: false, isLoad: true);
    }

    private static Study WithWarnings(Study study, IEnumerable<string> more) =>
        study with { Warnings = [.. study.Warnings.Union(more)], ReviewedSystem = study.System };

    /// <summary>Reads the file as a <c>[load]</c> table with the same keys would have it read.</summary>
    private static Study ReadFile(string path, CheckRequest request, Setting[] given)
    {
        var section = new Section(Place, "", new Faults());
        foreach (Setting setting in given.Where(setting => setting.Key is not ("column" or "resample_minutes")))
        {
            section.Entries[setting.Key] = new SettingEntry(Place, setting.TextsIn(request)[0]);
        }

        section.Entries["columns"] = new SettingEntry(Place, request.Column.ToList<object>());
        try
        {
            return SeriesStudy.Read(path, section, request.ResampleMinutes);
        }
        catch (InputException refusal) when (refusal.Message.Contains("study.toml", StringComparison.Ordinal))
        {
            const string Cure = " When one file is checked, give such settings to the check itself, as in `time_zone` or `gaps`.";
            throw new InputException([.. refusal.Faults.SkipLast(1), refusal.Faults[^1] + Cure]);
        }
    }
}
