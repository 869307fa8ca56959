using Headroom.Model;

namespace Headroom.Formats.Studies;

/// <summary>A load's mean day on the study's clock, and whether people could have caused it at those hours.</summary>
internal sealed class DailyRound
{
    private const int LeastDays = 3;

    private readonly double[] meanMw;

    private DailyRound(double[] meanMw)
    {
        this.meanMw = meanMw;
        for (int hour = 0; hour < meanMw.Length; hour++)
        {
            PeakHour = meanMw[hour] > meanMw[PeakHour] ? hour : PeakHour;
            TroughHour = meanMw[hour] < meanMw[TroughHour] ? hour : TroughHour;
        }
    }

    public int PeakHour { get; }

    public int TroughHour { get; }

    /// <summary>
    /// Heating can make the night high, and solar can make noon the trough. But neither leaves the evening well below the small
    /// hours' peak, nor makes the evening the trough, nor keeps load falling steeply until dawn.
    /// </summary>
    public bool IsOutOfHours
    {
        get
        {
            bool isNightHigh = Level(3) > 0.5;
            double evening = Math.Max(Math.Max(Level(17), Level(18)), Math.Max(Level(19), Level(20)));
            return (PeakHour is >= 1 and <= 4 && evening < 0.9)
                || (isNightHigh && TroughHour is >= 17 and <= 21)
                || (Level(2) > 0.5 && TroughHour is >= 8 and <= 16 && Level(2) - Level(5) > 0.25);
        }
    }

    /// <summary>The mean day, or null if the load has none worth the name.</summary>
    public static DailyRound? Of(ReadOnlySpan<double> load, Timeline timeline)
    {
        if (timeline.StepHours > 1 || load.Length * timeline.StepHours < 24 * LeastDays)
        {
            return null;
        }

        // Each step is taken about its day's mean, so that the seasons do not hide the day.
        StepCalendar calendar = timeline.Calendar;
        ReadOnlySpan<byte> hours = calendar.Hour;
        double[] sums = new double[24];
        int[] counts = new int[24];
        double total = 0;
        double squares = 0;
        for (int day = 0; day < calendar.Dates.Length; day++)
        {
            int first = calendar.DayStarts[day];
            ReadOnlySpan<double> steps = load[first..calendar.DayStarts[day + 1]];
            double sum = 0;
            foreach (double value in steps)
            {
                sum += value;
            }

            total += sum;
            double mean = sum / steps.Length;
            for (int i = 0; i < steps.Length && steps.Length * timeline.StepHours >= 23; i++)
            {
                double above = steps[i] - mean;
                squares += above * above;
                sums[hours[first + i]] += above;
                counts[hours[first + i]]++;
            }
        }

        double explained = 0;
        for (int hour = 0; hour < sums.Length; hour++)
        {
            sums[hour] /= counts[hour];
            explained += counts[hour] * sums[hour] * sums[hour];
        }

        // A flat industrial load, or one of noise, says nothing of the clock.
        var round = new DailyRound(sums);
        double rangeMw = sums[round.PeakHour] - sums[round.TroughHour];
        return explained >= 0.5 * squares && rangeMw >= 0.1 * Math.Abs(total / load.Length) ? round : null;
    }

    /// <summary>From 0 at the trough to 1 at the peak.</summary>
    private double Level(int hour) => (meanMw[hour] - meanMw[TroughHour]) / (meanMw[PeakHour] - meanMw[TroughHour]);
}
