using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Settings;

namespace Headroom.Analyses;

/// <summary>The settings of a check of one file, as the table that study.toml would have for it.</summary>
internal static class FileSettings
{
    private const string Place = "the settings given";

    public static Section Of(CheckRequest request, Setting[] given)
    {
        var faults = new Faults();
        Section section = SettingsFile.Parse(string.Join('\n', request.Set), Place, faults);

        // A table that check printed may be given back whole.
        if (section.Entries.Count == 1 && section.Entries.GetAt(0) is { Key: "load" or "profiles", Value.Value: Section table })
        {
            section = table;
        }

        section.Entries.Remove("file");
        section.Entries.Remove("files");
        foreach (Setting setting in given.Where(setting => setting.Key is not ("set" or "resample_minutes")))
        {
            (string key, object value) = setting.Key switch
            {
                "column" => ("columns", request.Column.ToList<object>()),
                "step_minutes" when double.IsFinite(request.StepMinutes ?? 0) => (setting.Key, request.StepMinutes!),
                _ => (setting.Key, (object)setting.TextsIn(request)[0]),
            };
            if (!section.Entries.TryAdd(key, new SettingEntry(Place, value)))
            {
                faults.Add($"`{setting.Key}` is given on its own and in `set` too. Remove one.");
            }
        }

        faults.ThrowIfAny();
        return section;
    }
}
