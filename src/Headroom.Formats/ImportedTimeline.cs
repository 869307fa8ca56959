using Headroom.Formats.Tables;
using Headroom.Model;
using NodaTime;

namespace Headroom.Formats;

/// <summary>The timeline of a format that has one horizon and knows no weather years.</summary>
internal static class ImportedTimeline
{
    /// <summary>Weather years where the horizon is whole years from its first day, and otherwise one period.</summary>
    public static Timeline Of(Instant start, int stepCount, TimeSpan step, DateTimeZone zone, string file, Faults faults)
    {
        Timeline period = Timeline.SinglePeriod(start, stepCount, step, zone);
        LocalDate first = start.InZone(zone).Date;
        try
        {
            Timeline years = Timeline.FromRuns([(start, stepCount)], step, zone, default);
            return Noted(years, file, faults);
        }
        catch (InputException)
        {
            // Not whole calendar years.
        }

        try
        {
            return Noted(
                Timeline.FromRuns([(start, stepCount)], step, zone, new AnnualDate(first.Month, first.Day)), file, faults);
        }
        catch (InputException)
        {
            faults.Warn(
                $"{file}: its {stepCount * step.TotalDays:0.#} days are not whole years, so results are for the whole period.");
            return period;
        }
    }

    private static Timeline Noted(Timeline timeline, string file, Faults faults)
    {
        if (timeline.Years.Count > 1)
        {
            faults.Note($"{file}: the horizon is taken as {timeline.Years.Count} weather years, so results are per year.");
        }

        return timeline;
    }
}
