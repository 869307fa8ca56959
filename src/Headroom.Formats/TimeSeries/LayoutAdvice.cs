using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>A sign that a table is not laid out as its settings say, and the settings that would read it.</summary>
/// <param name="Finding">What the table seems to be.</param>
/// <param name="Effect">What becomes of it if it is read all the same. Null if such a reading is sound.</param>
/// <param name="Settings">The cure.</param>
internal sealed record LayoutAdvice(string Finding, string? Effect, params SettingAdvice[] Settings)
{
    /// <summary>Refuses a table that cannot be read as it is, and warns of one that can.</summary>
    public void Report(string place, bool isRefused, LayoutReader reader)
    {
        string Cure() => $"{string.Join(" and ", Settings.Select(reader.Faults.Advise))} {reader.Under}";
        if (isRefused)
        {
            reader.Faults.Add($"{place}: {Finding}. State {Cure()}.");
        }
        else if (Effect is not null)
        {
            reader.Faults.Warn($"{place}: {Finding}. {Effect}. To avoid that, state {Cure()}.");
        }
    }
}
