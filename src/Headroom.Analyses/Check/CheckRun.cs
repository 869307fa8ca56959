using Headroom.Formats;
using Headroom.Formats.Settings;
using Headroom.Formats.Studies;
using Headroom.Report;
using Headroom.Settings;

namespace Headroom.Analyses;

internal static class CheckRun
{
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
            return OfFile(path, FileSettings.Of(request, forFiles), request.ResampleMinutes, job);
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

    private static ResultDocument OfFile(string path, Section settings, int? resampleMinutes, Job job)
    {
        var file = new SeriesStudy(path, settings, resampleMinutes);
        Study series = Read(file, path);
        Study reviewed = WithWarnings(series, SeriesReview.OfSeries(series.System, file.IsLoad));
        ResultDocument document = CheckDocument.Of(job.Record(reviewed, path), isFile: true, file.IsLoad);
        if (series.Warnings.Count > 0 && file.TryAdvice() is { Fault: null } trial)
        {
            string table = file.AsTable(trial);
            document.Snippet = new Snippet("Settings for study.toml, tried as the warnings advise", table);
            document.List("advised_settings", "Advised settings", table.Split('\n'))
                .Column("line", "Line of study.toml", line => line)
                .NotInTerminal();
        }

        return document;
    }

    /// <summary>Reads the file, or refuses it with the settings that would read it.</summary>
    private static Study Read(SeriesStudy file, string path)
    {
        try
        {
            return file.Read();
        }
        catch (InputException refusal)
        {
            if (TableAdvice.SettingsFor(path) is { } ofList)
            {
                throw new InputException($"{file.Name}: it is a list of resources, and not of time series, so it is checked " +
                    $"as part of a study. These settings for study.toml would read it:\n\n{ofList.TrimEnd()}");
            }

            if (file.TryAdvice() is { } trial)
            {
                string settings = trial.Introduce("for study.toml", file.AsTable(trial));
                throw new InputException([.. refusal.Faults, $"{file.Name}: {settings}"]);
            }

            if (!refusal.Message.Contains("study.toml", StringComparison.Ordinal))
            {
                throw;
            }

            const string Cure =
                " When one file is checked, give such settings to the check itself, as in `time_zone` or `gaps`, or with `set`.";
            throw new InputException([.. refusal.Faults.SkipLast(1), refusal.Faults[^1] + Cure]);
        }
    }
}
