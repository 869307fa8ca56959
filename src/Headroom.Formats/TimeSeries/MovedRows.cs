using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>Moves the rows of a series to other times.</summary>
internal static class MovedRows
{
    /// <summary>Some rows of a part, at new instants.</summary>
    public static SeriesPart Of(SeriesPart part, int[] rows, long[] starts) =>
        part with { Times = Times(part.Times, rows, starts), Values = Array.ConvertAll(rows, row => part.Values[row]) };

    public static RowTimes Times(RowTimes times, int[] rows, long[] starts) => new(
        times.Place, starts, Array.ConvertAll(rows, row => times.RowNumbers[row]), times.StepSeconds, times.Zone,
        times.FirstOffsetSeconds)
    {
        ClockDoubt = times.ClockDoubt,
    };

    /// <summary>The same date and time in another year, on a clock of fixed offset. Null if that year has no such date.</summary>
    public static long? ByYears(long time, int years, int offsetSeconds)
    {
        Stamp stamp = Stamp.FromClockSeconds(time + offsetSeconds);
        Stamp moved = stamp with { Year = (short)(stamp.Year + years) };
        return moved.IsValid ? moved.ClockSeconds - offsetSeconds : null;
    }

    /// <summary>Moves rows by whole years in standard time. A leap day with nowhere to go is left out.</summary>
    public static List<SeriesPart> Shift(List<SeriesPart> parts, int years, Faults faults)
    {
        var shifted = new Dictionary<RowTimes, (RowTimes Times, int[] Rows)>();
        foreach (RowTimes times in parts.Select(part => part.Times).Distinct())
        {
            int offset = times.Zone.GetZoneInterval(Instant.FromUnixTimeSeconds(times.Starts[0])).StandardOffset.Seconds;
            long?[] moved = Array.ConvertAll(times.Starts, time => ByYears(time, years, offset));
            int[] rows = [.. Enumerable.Range(0, moved.Length).Where(row => moved[row] is not null)];
            shifted[times] = (Times(times, rows, [.. moved.OfType<long>()]), rows);
            if (rows.Length == 0)
            {
                faults.Add(
                    $"{times.Place}: shift_years = {years} leaves none of its rows on a date from 1800 to 2400. Check it.");
                return [];
            }

            faults.Warn($"{times.Place}: it was moved by {years} years. Load and profiles from different years do not share " +
                "their weather, so the credit of wind and solar will be off.");
        }

        return parts.ConvertAll(part => part with
        {
            Times = shifted[part.Times].Times,
            Values = Array.ConvertAll(shifted[part.Times].Rows, row => part.Values[row]),
        });
    }
}
