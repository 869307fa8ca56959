using System.Runtime.InteropServices;
using NodaTime;

namespace Headroom.Formats.Times;

/// <summary>How to read a date such as 01/02/2024.</summary>
internal enum DateOrder
{
    Unstated,
    DayFirst,
    MonthFirst,
}

/// <summary>A date and time as one cell writes it, before any time zone is applied.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Stamp
{
    public const int SecondsPerDay = 86_400;

    public const int FirstYear = 1800;
    public const int LastYear = 2400;

    /// <summary>What follows a date in a message that refuses its year.</summary>
    public const string BeyondLimits = "is outside the years 1800 to 2400, which are the limit for dates.";

    private const int DayNumberOf1970 = 719_162;

    public short Year { get; init; }

    public byte Month { get; init; }

    public byte Day { get; init; }

    /// <summary>Whether day and month were both written as numbers before the year, and so may be the other way round.</summary>
    public bool MaySwap { get; init; }

    /// <summary>Seconds on the clock since midnight; 24:00 is a whole day.</summary>
    public int Seconds { get; init; }

    public bool HasClock { get; init; }

    /// <summary>Seconds ahead of UTC, where the cell gives an offset or a zone's abbreviation.</summary>
    public int? OffsetSeconds { get; init; }

    /// <summary>Whether the offset came from an abbreviation such as CST, which other countries use too.</summary>
    public bool IsAbbreviated { get; init; }

    /// <summary>Whether the cell is marked as the second of two hours that the clock shows alike.</summary>
    public bool IsRepeat { get; init; }

    /// <summary>Whether the cell is a span, whose start this is.</summary>
    public bool IsInterval { get; init; }

    public bool IsValid => Year is >= FirstYear and <= LastYear && Month is >= 1 and <= 12 && Day >= 1
        && Day <= DateTime.DaysInMonth(Year, Month);

    /// <summary>Days since 1 January 1970.</summary>
    public int DayNumber => new DateOnly(Year, Month, Day).DayNumber - DayNumberOf1970;

    /// <summary>Seconds since the clock showed the start of 1970.</summary>
    public long ClockSeconds => ((long)DayNumber * SecondsPerDay) + Seconds;

    public Stamp Swapped => MaySwap ? this with { Month = Day, Day = Month } : this;

    public static Stamp FromClockSeconds(long seconds)
    {
        DateTime time = DateTime.UnixEpoch.AddSeconds(seconds);
        return new Stamp
        {
            Year = (short)time.Year,
            Month = (byte)time.Month,
            Day = (byte)time.Day,
            Seconds = (int)time.TimeOfDay.TotalSeconds,
            HasClock = true,
        };
    }

    public static LocalDateTime Local(long clockSeconds) => Instant.FromUnixTimeSeconds(clockSeconds).InUtc().LocalDateTime;

    /// <summary>
    /// For the edge of a window: a time the clock skips moves forward, and one it repeats is the first unless marked.
    /// </summary>
    public Instant ToInstantLeniently(DateTimeZone zone)
    {
        if (OffsetSeconds is { } offset)
        {
            return Instant.FromUnixTimeSeconds(ClockSeconds - offset);
        }

        return IsRepeat && zone.MapLocal(Local(ClockSeconds)) is { Count: 2 } both
            ? both.Last().ToInstant()
            : zone.AtLeniently(Local(ClockSeconds)).ToInstant();
    }
}
