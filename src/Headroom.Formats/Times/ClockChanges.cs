using NodaTime;
using NodaTime.TimeZones;

namespace Headroom.Formats.Times;

/// <summary>The times that a clock skips, or shows twice, in seconds since it showed the start of 1970.</summary>
internal readonly record struct ClockChange(long From, long To, bool Skips, int StandardOffsetSeconds);

/// <summary>Tells from the rows of a file whether, and where, its clock changes for daylight time.</summary>
internal static class ClockChanges
{
    private const int Hour = 3600;

    /// <summary>One zone for each rule of daylight time that many operators follow.</summary>
    private static readonly string[] UsualZones =
    [
        "America/New_York", "Europe/Brussels", "Europe/London", "Europe/Helsinki", "Australia/Sydney", "Pacific/Auckland",
        "America/Santiago", "America/Sao_Paulo", "America/Mexico_City",
    ];

    /// <summary>The changes of a zone's clock between two times on it.</summary>
    public static List<ClockChange> Between(DateTimeZone zone, long first, long last)
    {
        var changes = new List<ClockChange>();
        if (zone.MinOffset == zone.MaxOffset)
        {
            return changes;
        }

        Instant from = Instant.FromUnixTimeSeconds(first - Stamp.SecondsPerDay);
        Instant to = Instant.FromUnixTimeSeconds(last + Stamp.SecondsPerDay);
        int? before = null;
        foreach (ZoneInterval interval in zone.GetZoneIntervals(from, to))
        {
            int after = interval.WallOffset.Seconds;
            if (before is { } offset && offset != after)
            {
                long instant = interval.Start.ToUnixTimeSeconds();
                int standard = Math.Min(offset, after);
                changes.Add(new ClockChange(instant + standard, instant + Math.Max(offset, after), after > offset, standard));
            }

            before = after;
        }

        return changes.FindAll(change => change.To > first && change.From <= last);
    }

    /// <summary>
    /// The zone whose changes explain the hours that some times lack or repeat, or null if they show no such changes.
    /// </summary>
    /// <param name="sorted">The starts of the rows' steps on the file's own clock.</param>
    /// <param name="stepSeconds">The step.</param>
    /// <param name="likely">Gives a zone to prefer to others with the same rule.</param>
    public static DateTimeZone? ShownBy(long[] sorted, int stepSeconds, Func<DateTimeZone?> likely)
    {
        HashSet<(long Time, bool Skips)> breaks = Breaks(sorted, stepSeconds);
        if (breaks.Count == 0)
        {
            return null;
        }

        DateTimeZone? best = null;
        double bestFit = 0;
        foreach (DateTimeZone zone in UsualZones.Select(ZoneNames.Find).Prepend(likely()).OfType<DateTimeZone>())
        {
            List<ClockChange> changes = Between(zone, sorted[0], sorted[^1]);
            double[] fits = [.. changes.Select(change => Fit(change, breaks))];

            // Some who publish a local clock leave the repeated hour out, so half the changes are enough.
            if (2 * fits.Count(fit => fit > 0) >= fits.Length && fits.Sum() > bestFit)
            {
                best = zone;
                bestFit = fits.Sum();
            }
        }

        return best;
    }

    /// <summary>A zone whose clock goes back on a day, or null.</summary>
    public static DateTimeZone? GoingBackOn(int dayNumber, string likely)
    {
        long midnight = (long)dayNumber * Stamp.SecondsPerDay;
        return UsualZones.Prepend(likely).Select(ZoneNames.Find).FirstOrDefault(
            zone => Between(zone, midnight, midnight + Stamp.SecondsPerDay - 1).Exists(change => !change.Skips));
    }

    /// <summary>
    /// Whether load shows that its file follows a change of the clocks: people rise by the clock, so the morning's rise moves
    /// by an hour only in a file that does not. Null if the fortnights on either side do not tell.
    /// </summary>
    public static bool? IsFollowedBy(long[] clock, double[] load, ClockChange change)
    {
        const long Fortnight = 14L * Stamp.SecondsPerDay;
        double before = MorningRiseHour(clock, load, change.From - Fortnight, change.From);
        double after = MorningRiseHour(clock, load, change.To, change.To + Fortnight);
        double hoursEarlier = change.Skips ? before - after : after - before;

        // The weather moves it too, by up to half an hour, and in spring and autumn the sun moves it the other way.
        return hoursEarlier switch
        {
            > 0.4 and < 1.6 => false,
            > -0.5 and < 0.05 => true,
            _ => null,
        };
    }

    /// <summary>The mean time of the rises from 02:00 to 10:00 on working days. NaN if there are none.</summary>
    private static double MorningRiseHour(long[] clock, double[] load, long from, long to)
    {
        double total = 0;
        double weighted = 0;
        for (int row = 1; row < clock.Length; row++)
        {
            if (clock[row] >= from && clock[row] < to && load[row] > load[row - 1])
            {
                DateTime time = DateTime.UnixEpoch.AddSeconds(clock[row]);
                if (time is { Hour: >= 2 and <= 10, DayOfWeek: not (DayOfWeek.Saturday or DayOfWeek.Sunday) })
                {
                    double weight = Math.Pow(load[row] - load[row - 1], 2);
                    total += weight;
                    weighted += weight * time.TimeOfDay.TotalHours;
                }
            }
        }

        return weighted / total;
    }

    /// <summary>Where just an hour is missing, or a time comes twice, at the weekends when clocks change.</summary>
    private static HashSet<(long Time, bool Skips)> Breaks(long[] sorted, int stepSeconds)
    {
        var breaks = new HashSet<(long, bool)>();
        for (int i = 1; i < sorted.Length; i++)
        {
            long distance = sorted[i] - sorted[i - 1];
            bool repeats = distance == 0 && (i == 1 || sorted[i - 2] != sorted[i]);
            if (repeats || distance == stepSeconds + Hour)
            {
                long time = repeats ? sorted[i] : sorted[i - 1] + stepSeconds;
                if (DateTime.UnixEpoch.AddSeconds(time + Hour).DayOfWeek is DayOfWeek.Sunday or DayOfWeek.Monday)
                {
                    breaks.Add((time, !repeats));
                }
            }
        }

        // Where every time comes twice, the cause is another.
        return breaks.Count > 12 + (sorted.Length / 100) ? [] : breaks;
    }

    private static double Fit(ClockChange change, HashSet<(long Time, bool Skips)> breaks)
    {
        if (breaks.Contains((change.From, change.Skips)))
        {
            return 1;
        }

        // An hour may be labelled by the clock at its end, and hours counted from midnight lack the day's last.
        long lastHour = change.From - (change.From % Stamp.SecondsPerDay) + (23 * Hour);
        bool isNear = breaks.Contains((change.From - Hour, change.Skips)) || (change.Skips && breaks.Contains((lastHour, true)));
        return isNear ? 0.5 : 0;
    }
}
