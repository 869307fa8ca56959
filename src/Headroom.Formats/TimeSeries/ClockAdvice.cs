using Headroom.Formats.Tables;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>The advice to state a file's clock.</summary>
internal static class ClockAdvice
{
    public static SettingAdvice Of(DateTimeZone zone, string? doubt = null) => SettingAdvice.OfText("time_zone", zone.Id, doubt);

    /// <summary>For a zone that is known only by the days on which its clocks change.</summary>
    public static SettingAdvice Guessed(DateTimeZone zone) =>
        Of(zone, "Other zones change their clocks on the same days. Name the one that the file is from.");
}
