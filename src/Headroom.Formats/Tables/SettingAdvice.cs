using Headroom.Formats.Settings;

namespace Headroom.Formats.Tables;

/// <summary>A setting that a message advises for a file.</summary>
/// <param name="Key">The setting, as the file's own table in study.toml names it.</param>
/// <param name="Toml">Its value, written as TOML.</param>
/// <param name="Doubt">What only the planner can settle about the value, or null if the file leaves no choice.</param>
internal sealed record SettingAdvice(string Key, string Toml, string? Doubt = null)
{
    public static SettingAdvice OfText(string key, string text, string? doubt = null) =>
        new(key, SettingsText.Quote(text), doubt);

    public override string ToString() => $"{Key} = {Toml}";
}
