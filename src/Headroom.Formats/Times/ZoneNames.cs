using Headroom.Formats.Tables;
using NodaTime;

namespace Headroom.Formats.Times;

/// <summary>Time zones by their IANA names, and the abbreviations that operators write beside a time.</summary>
internal static class ZoneNames
{
    /// <summary>The zone of an IANA name, or of a fixed offset such as <c>UTC-06:00</c>.</summary>
    public static DateTimeZone Find(string name)
    {
        // Loading the zone database takes longer than reading a small study.
        if (name.ToUpperInvariant() is "UTC" or "Z")
        {
            return DateTimeZone.Utc;
        }

        Stamp stamp = default;
        if (name.AsSpan().ContainsAny('+', '-') && StampText.TryParseZone(name, ref stamp) && stamp.OffsetSeconds is { } offset)
        {
            return DateTimeZone.ForOffset(Offset.FromSeconds(offset));
        }

        IDateTimeZoneProvider zones = DateTimeZoneProviders.Tzdb;
        string id = zones.Ids.FirstOrDefault(id => id.Equals(name.Replace(' ', '_'), StringComparison.OrdinalIgnoreCase)) ?? name;
        return zones.GetZoneOrNull(id) ?? throw new InputException(
            $"{Faults.Quote(name)} is not a time zone. " + (Spelling.Nearest(name, zones.Ids) is { } nearest && name.Length > 4
                ? $"Did you mean {nearest}?"
                : "Write an IANA name such as America/Chicago, or a fixed offset such as UTC-06:00."));
    }

    public static int? OffsetSeconds(ReadOnlySpan<char> abbreviation) => abbreviation switch
    {
        "Z" or "z" or "UTC" or "utc" or "GMT" or "WET" => 0,
        "BST" or "WEST" or "CET" or "MEZ" => 1 * 3600,
        "CEST" or "MESZ" or "EET" => 2 * 3600,
        "EEST" => 3 * 3600,
        "AWST" => 8 * 3600,
        "JST" or "KST" => 9 * 3600,
        "ACST" => (9 * 3600) + 1800,
        "AEST" => 10 * 3600,
        "ACDT" => (10 * 3600) + 1800,
        "AEDT" => 11 * 3600,
        "NZST" => 12 * 3600,
        "NZDT" => 13 * 3600,
        "ADT" => -3 * 3600,
        "AST" or "EDT" => -4 * 3600,
        "EST" or "CDT" => -5 * 3600,
        "CST" or "MDT" => -6 * 3600,
        "MST" or "PDT" => -7 * 3600,
        "PST" or "AKDT" => -8 * 3600,
        "AKST" => -9 * 3600,
        "HST" => -10 * 3600,
        _ => null,
    };
}
