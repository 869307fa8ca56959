using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>The times of some rows of one file, in file order. The series of a wide file share one.</summary>
internal sealed class RowTimes(
    string place, long[] starts, int[] rowNumbers, int stepSeconds, DateTimeZone zone, int? firstOffsetSeconds)
{
    /// <summary>The file, as messages name it.</summary>
    public string Place => place;

    /// <summary>When each row's step starts, in seconds since 1970 in UTC.</summary>
    public long[] Starts => starts;

    public int[] RowNumbers => rowNumbers;

    public int StepSeconds => stepSeconds;

    /// <summary>The clock on which times without an offset were read.</summary>
    public DateTimeZone Zone => zone;

    /// <summary>The offset written on the earliest row, if it has one.</summary>
    public int? FirstOffsetSeconds => firstOffsetSeconds;

    /// <summary>Why the rows seem to be on another clock, and the cure. Filling their gaps would then shift a season.</summary>
    public string? ClockDoubt { get; init; }

    /// <summary>How far past a whole number of steps most rows start.</summary>
    public long Phase { get; } = UsualPhase(starts, stepSeconds);

    /// <summary>The earliest and latest of the rows that start on a step.</summary>
    public (long First, long Last) Span
    {
        get
        {
            long first = long.MaxValue;
            long last = long.MinValue;
            foreach (long start in starts)
            {
                if (IsRegular(start))
                {
                    first = Math.Min(first, start);
                    last = Math.Max(last, start);
                }
            }

            return (first, last);
        }
    }

    public bool IsRegular(long time) => (time - Phase) % stepSeconds == 0;

    private static long UsualPhase(long[] starts, int step)
    {
        int[] counts = new int[step];
        foreach (long start in starts)
        {
            counts[StepGrid.Modulo(start, step)]++;
        }

        return Array.IndexOf(counts, counts.Max());
    }
}

/// <summary>What one file says of one series, in megawatts, per unit or degrees Celsius. A missing value is NaN.</summary>
internal sealed record SeriesPart(string Name, RowTimes Times, double[] Values, SeriesSource Source);
