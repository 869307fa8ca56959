using Headroom.Formats.Tables;
using NodaTime;

namespace Headroom.Formats.Times;

/// <summary>A clock as some text names it.</summary>
/// <param name="Written">The words that name it.</param>
/// <param name="Start">Where in the text they start.</param>
/// <param name="Zone">The clock that the words mean if they are taken strictly.</param>
/// <param name="Changing">
/// The clock with daylight time that they may mean instead: people write CET or EST for both. Null if there is no such doubt.
/// </param>
internal sealed record NamedClock(string Written, int Start, DateTimeZone Zone, DateTimeZone? Changing = null);

/// <summary>Finds the clocks that a header, a title or a remark names among other words.</summary>
internal static class NamedClocks
{
    private static readonly (string Standard, string Daylight, string Prevailing, string Region, string Zone)[] Regions =
    [
        ("CET", "CEST", "", "Central European", "Europe/Brussels"),
        ("MEZ", "MESZ", "", "", "Europe/Berlin"),
        ("EET", "EEST", "", "Eastern European", "Europe/Helsinki"),
        ("WET", "", "", "Western European", "Europe/London"),
        ("GMT", "BST", "", "", "Europe/London"),
        ("AEST", "AEDT", "", "Australian Eastern", "Australia/Sydney"),
        ("ACST", "ACDT", "", "Australian Central", "Australia/Adelaide"),
        ("NZST", "NZDT", "NZT", "New Zealand", "Pacific/Auckland"),
        ("AST", "ADT", "APT", "Atlantic", "America/Halifax"),
        ("EST", "EDT", "EPT", "Eastern", "America/New_York"),
        ("CST", "CDT", "CPT", "Central", "America/Chicago"),
        ("MST", "MDT", "MPT", "Mountain", "America/Denver"),
        ("PST", "PDT", "PPT", "Pacific", "America/Los_Angeles"),
        ("AKST", "AKDT", "", "Alaska", "America/Anchorage"),
    ];

    private static readonly string[] Continents =
        ["Africa/", "America/", "Asia/", "Atlantic/", "Australia/", "Europe/", "Indian/", "Pacific/", "US/", "Canada/", "Etc/"];

    /// <summary>The clock of a header that can mean only one, as <c>Time (UTC)</c> and <c>MTU (CET/CEST)</c> do.</summary>
    public static DateTimeZone? Settled(string header)
    {
        foreach (string word in header.ToUpperInvariant().Split(' ', '_', '(', ')', '[', ']', ','))
        {
            string? name = word switch
            {
                "CET/CEST" => "Europe/Brussels",
                "EET/EEST" => "Europe/Helsinki",
                "WET/WEST" or "GMT/BST" => "Europe/London",
                "EPT" => "America/New_York",
                "CPT" => "America/Chicago",
                "MPT" => "America/Denver",
                "PPT" => "America/Los_Angeles",
                _ => null,
            };
            if (name is not null)
            {
                return ZoneNames.Find(name);
            }

            Stamp stamp = default;
            if (word.Length >= 3 && StampText.TryParseZone(word, ref stamp)
                && stamp is { OffsetSeconds: { } offset, IsAbbreviated: false })
            {
                return Fixed(offset);
            }
        }

        return null;
    }

    /// <summary>The clocks in a text, in order.</summary>
    /// <param name="text">The text.</param>
    /// <param name="isAboutTime">Whether it is the header of a time. Elsewhere an abbreviation needs its capitals.</param>
    public static List<NamedClock> In(string text, bool isAboutTime)
    {
        var found = new List<NamedClock>();
        int start = 0;
        while (start < text.Length)
        {
            int end = start;
            while (end < text.Length && char.IsLetter(text[end]) && !(isAboutTime && end > start && StartsWord(text, end)))
            {
                end++;
            }

            NamedClock? clock = end == start ? null : At(text, start, end, isAboutTime);
            if (clock is not null)
            {
                found.Add(clock);
            }

            start = Math.Max(start + 1, clock is null ? end : start + clock.Written.Length);
        }

        // In "EST/EDT" the second word settles the first.
        return found.FindAll(clock => !found.Exists(other => other.Zone == clock.Changing));
    }

    public static DateTimeZone Fixed(int offsetSeconds) =>
        offsetSeconds == 0 ? DateTimeZone.Utc : DateTimeZone.ForOffset(Offset.FromSeconds(offsetSeconds));

    /// <summary>A clock with daylight time whose standard time is a fixed offset, or null.</summary>
    public static DateTimeZone? ChangingFrom(Offset standard) => Regions
        .Where(region => standard != Offset.Zero && ZoneNames.OffsetSeconds(region.Standard) == standard.Seconds)
        .Select(region => ZoneNames.Find(region.Zone)).FirstOrDefault();

    /// <summary>The clock that is a number of hours ahead of UTC, as a weather file gives it.</summary>
    public static DateTimeZone? FromHours(string text) =>
        NumberText.TryParse(text, '.', out double hours, out _) && Math.Abs(hours) <= 14 && hours * 4 % 1 == 0
            ? Fixed((int)(3600 * hours))
            : null;

    /// <summary>Whether a word starts inside a run of letters, as in HourUTC, GMTInterval and utctime.</summary>
    private static bool StartsWord(string text, int index)
    {
        bool IsUtcAt(int start) => start >= 0 && text.AsSpan(start).StartsWith("utc", StringComparison.OrdinalIgnoreCase);
        if (IsUtcAt(index - 2) || IsUtcAt(index - 1))
        {
            return false;
        }

        bool startsName = index + 1 < text.Length && char.IsLower(text[index + 1]);
        bool endsInUtc = IsUtcAt(index) && (index + 3 == text.Length || !char.IsLower(text[index + 3]));
        return endsInUtc || IsUtcAt(index - 3) || (char.IsUpper(text[index]) && (char.IsLower(text[index - 1]) || startsName));
    }

    private static NamedClock? At(string text, int start, int end, bool isAboutTime)
    {
        string word = text[start..end];
        string capitals = isAboutTime ? word.ToUpperInvariant() : word;
        return ByPlace(text, start) ?? ByOffset(text, start, end) ?? ByRegion(text, start)
            ?? (word.Length is 3 or 4 ? ByAbbreviation(word, capitals, start) : null);
    }

    /// <summary>An IANA name, such as <c>America/Los_Angeles</c>.</summary>
    private static NamedClock? ByPlace(string text, int start)
    {
        if (!Array.Exists(Continents, continent => text.AsSpan(start).StartsWith(continent, StringComparison.Ordinal)))
        {
            return null;
        }

        int end = start;
        while (end < text.Length && (char.IsAsciiLetterOrDigit(text[end]) || text[end] is '/' or '_' or '-' or '+'))
        {
            end++;
        }

        string name = text[start..end];
        return DateTimeZoneProviders.Tzdb.GetZoneOrNull(name) is { } zone ? new NamedClock(name, start, zone) : null;
    }

    /// <summary>UTC, or an offset from it such as <c>GMT+8</c> or <c>UTC -05:00</c>.</summary>
    private static NamedClock? ByOffset(string text, int start, int end)
    {
        string word = text[start..end].ToUpperInvariant();
        if (word is not ("UTC" or "GMT"))
        {
            return null;
        }

        int sign = end < text.Length && text[end] == ' ' ? end + 1 : end;
        int last = sign + 1;
        while (last < text.Length && (char.IsAsciiDigit(text[last]) || text[last] == ':'))
        {
            last++;
        }

        Stamp stamp = default;
        if (last > sign + 1 && StampText.TryParseZone(text.AsSpan(sign..last), ref stamp) && stamp.OffsetSeconds is { } offset)
        {
            return new NamedClock(text[start..last], start, Fixed(offset));
        }

        return word == "UTC" ? new NamedClock(text[start..end], start, DateTimeZone.Utc) : null;
    }

    /// <summary>A clock that is spelt out, such as <c>Eastern Prevailing Time</c>.</summary>
    private static NamedClock? ByRegion(string text, int start)
    {
        foreach ((string standard, _, _, string region, string zone) in Regions)
        {
            if (region.Length == 0 || !text.AsSpan(start).StartsWith(region, StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            foreach (string kind in (string[])["", " standard", " prevailing", " daylight", " summer"])
            {
                string name = $"{region}{kind} time";
                if (text.AsSpan(start).StartsWith(name, StringComparison.OrdinalIgnoreCase))
                {
                    string written = text.Substring(start, name.Length);
                    return kind is "" or " standard"
                        ? new NamedClock(written, start, Fixed(ZoneNames.OffsetSeconds(standard)!.Value), ZoneNames.Find(zone))
                        : new NamedClock(written, start, ZoneNames.Find(zone));
                }
            }
        }

        return null;
    }

    private static NamedClock? ByAbbreviation(string word, string capitals, int start)
    {
        foreach ((string standard, string daylight, string prevailing, _, string zone) in Regions)
        {
            if (capitals == standard)
            {
                return new NamedClock(word, start, Fixed(ZoneNames.OffsetSeconds(standard)!.Value), ZoneNames.Find(zone));
            }

            if (capitals == daylight || capitals == prevailing)
            {
                return new NamedClock(word, start, ZoneNames.Find(zone));
            }
        }

        // WEST is far more often a region.
        return capitals != "WEST" && ZoneNames.OffsetSeconds(capitals) is { } offset
            ? new NamedClock(word, start, Fixed(offset))
            : null;
    }
}
