using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using NodaTime;
using NodaTime.TimeZones;

namespace Headroom.Formats.TimeSeries;

/// <summary>Turns one series' stamps, in file order, into the instants at which their steps start.</summary>
internal sealed class LocalClock
{
    // Rows that follow on across a change of the clocks are never further apart than this.
    private const int NeighbourSeconds = 2 * 3600;

    private readonly Stamp[] stamps;
    private readonly DateTimeZone zone;
    private readonly List<(int Index, long Earlier, long Later)> repeated = [];
    private (long From, long To, int Offset) plain;

    private LocalClock(Stamp[] stamps, DateTimeZone zone)
    {
        this.stamps = stamps;
        this.zone = zone;
        Times = new long[stamps.Length];
    }

    /// <summary>Seconds since 1970 in UTC.</summary>
    public long[] Times { get; }

    public List<(int Index, string Objection)> Faults { get; } = [];

    /// <summary>The rows whose times the clock skipped.</summary>
    public List<int> Skipped { get; } = [];

    public static LocalClock Resolve(Stamp[] stamps, StampMeaning meaning, int stepSeconds, DateTimeZone zone)
    {
        var clock = new LocalClock(stamps, zone);
        if (meaning == StampMeaning.Period)
        {
            clock.CountFromMidnight();
        }
        else if (stepSeconds == Stamp.SecondsPerDay && Array.TrueForAll(stamps, stamp => stamp.OffsetSeconds is null))
        {
            clock.KeepStandardTime(meaning == StampMeaning.End ? stepSeconds : 0);
        }
        else if (meaning == StampMeaning.End)
        {
            // The hour before the spring change is labelled 02:00 by some (its start plus one) and 03:00 by others (the clock at
            // its end). They differ in autumn likewise, and some follow one rule in spring and the other in autumn.
            clock.Follow(labelLess: stepSeconds, instantLess: 0);
            int misfits = zone.MinOffset == zone.MaxOffset ? 0 : clock.Misfits();
            if (misfits > 0)
            {
                var other = new LocalClock(stamps, zone);
                other.Follow(labelLess: 0, instantLess: stepSeconds);
                return other.Misfits() < misfits ? other : clock;
            }
        }
        else
        {
            clock.Follow(0, 0);
        }

        return clock;
    }

    private int Misfits() => Faults.Count + Skipped.Count + Times.Length - Times.Distinct().Count();

    private void CountFromMidnight()
    {
        for (int i = 0; i < stamps.Length; i++)
        {
            Stamp stamp = stamps[i];
            Times[i] = i > 0 && stamp.DayNumber == stamps[i - 1].DayNumber
                ? Times[i - 1] - stamps[i - 1].Seconds + stamp.Seconds
                : (stamp with { Seconds = 0, OffsetSeconds = null }).ToInstantLeniently(zone).ToUnixTimeSeconds() + stamp.Seconds;
        }
    }

    /// <summary>Steps are equal, so daily ones cannot follow the clock when it changes.</summary>
    private void KeepStandardTime(int less)
    {
        ZoneInterval first = zone.GetZoneInterval(Instant.FromUnixTimeSeconds(stamps.Min(stamp => stamp.ClockSeconds)));
        int offset = Math.Min(first.StandardOffset.Seconds, first.WallOffset.Seconds);
        for (int i = 0; i < stamps.Length; i++)
        {
            Times[i] = stamps[i].ClockSeconds - offset - less;
        }
    }

    private void Follow(int labelLess, int instantLess)
    {
        bool marksDaylight = false;
        var byOtherRule = new List<int>();
        for (int i = 0; i < stamps.Length; i++)
        {
            RowLoop.CheckCancellation(i);
            long clock = stamps[i].ClockSeconds - labelLess;
            if (stamps[i].OffsetSeconds is { } stated)
            {
                Times[i] = clock - stated - instantLess;
                if (stamps[i].IsAbbreviated && zone != DateTimeZone.Utc && IsFarFromZone(stated, Times[i]))
                {
                    Faults.Add((i, $"is marked with a zone far from {zone.Id}, and abbreviations are not unique. " +
                        "State this file's own time_zone in study.toml, or write offsets."));
                }

                continue;
            }

            if (clock < plain.From || clock >= plain.To)
            {
                ZoneLocalMapping mapping = zone.MapLocal(Stamp.Local(clock));
                int early = mapping.EarlyInterval.WallOffset.Seconds;
                int late = mapping.LateInterval.WallOffset.Seconds;
                plain = mapping.Count == 1 ? PlainStretch(mapping.EarlyInterval) : (0, 0, early);
                if (mapping.Count == 2)
                {
                    repeated.Add((i, clock - early - instantLess, clock - late - instantLess));
                    continue;
                }

                if (mapping.Count == 0 && StartByOtherRule(stamps[i], labelLess, instantLess) is { } start)
                {
                    Times[i] = start;
                    byOtherRule.Add(i);
                    continue;
                }

                if (mapping.Count == 0)
                {
                    Skipped.Add(i);
                }
            }

            marksDaylight |= stamps[i].IsRepeat;
            Times[i] = clock - plain.Offset - instantLess;
        }

        // A file may use either label for the hour, but not both.
        Skipped.AddRange(byOtherRule.Where(index => Times.AsSpan().Count(Times[index]) > 1));
        foreach (var night in repeated.GroupBy(row => stamps[row.Index].DayNumber))
        {
            SettleRepeats([.. night], marksDaylight);
        }
    }

    /// <summary>The start of the step that ends as the clocks go forward, if this is its other label.</summary>
    private long? StartByOtherRule(Stamp stamp, int labelLess, int instantLess)
    {
        ZoneLocalMapping other = zone.MapLocal(Stamp.Local(stamp.ClockSeconds - instantLess));
        return other.Count == 1 ? other.Single().ToInstant().ToUnixTimeSeconds() - labelLess : null;
    }

    private bool IsFarFromZone(int offsetSeconds, long time) =>
        Math.Abs(zone.GetUtcOffset(Instant.FromUnixTimeSeconds(time)).Seconds - offsetSeconds) > 4 * 3600;

    /// <summary>Clock times well clear of any change, which need no further look-up.</summary>
    private static (long, long, int) PlainStretch(ZoneInterval interval) => (
        interval.HasStart ? interval.Start.ToUnixTimeSeconds() + (2 * Stamp.SecondsPerDay) : long.MinValue,
        interval.HasEnd ? interval.End.ToUnixTimeSeconds() - (2 * Stamp.SecondsPerDay) : long.MaxValue,
        interval.WallOffset.Seconds);

    /// <summary>Tells the two passes through the repeated hour apart: by a mark, or else by the order of the rows.</summary>
    private void SettleRepeats((int Index, long Earlier, long Later)[] rows, bool marksDaylight)
    {
        // A mark that also stands on summer rows means daylight time, which is the first pass. Otherwise it flags the second.
        bool marked = marksDaylight || rows.Any(row => stamps[row.Index].IsRepeat);
        int first = rows[0].Index;
        int last = rows[^1].Index;
        long before = first > 0 ? stamps[first].ClockSeconds - stamps[first - 1].ClockSeconds : 0;
        long after = last + 1 < stamps.Length ? stamps[last + 1].ClockSeconds - stamps[last].ClockSeconds : 0;
        bool forwards = before is >= 0 and <= NeighbourSeconds && after is >= 0 and <= NeighbourSeconds;
        bool backwards = !forwards && before is <= 0 and >= -NeighbourSeconds && after is <= 0 and >= -NeighbourSeconds;
        bool inOrder = last - first + 1 == rows.Length && (forwards || backwards);

        var seen = new HashSet<long>();
        foreach ((int index, long earlier, long later) in backwards ? Enumerable.Reverse(rows) : rows)
        {
            bool again = !seen.Add(earlier);
            bool isSecondPass = marked ? stamps[index].IsRepeat != marksDaylight : again;
            Times[index] = isSecondPass ? later : earlier;
            if (again && !marked && !inOrder)
            {
                Faults.Add((index, $"comes twice in {zone.Id}, as the clocks went back, and the rows are not in order, so it " +
                    "is not clear which came first. Sort the rows, write offsets, or put DST after the second."));
            }
        }
    }
}
