using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Model;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>
/// Years of 365 days, in which a leap year lacks 29 February or its last day. No load is invented for that day: the study goes
/// without it.
/// </summary>
internal sealed class LeapDays(List<SeriesPart> load, RowTimes[] files, TimeSettings settings, Faults faults)
{
    public const string Key = "calendar";
    public const string Of365Days = "365-day";

    private const int Day = Stamp.SecondsPerDay;

    public static bool AreLeftOut(Section section)
    {
        string? calendar = section.Text(Key);
        bool has365Days = Spelling.Key(calendar) is "365day" or "365days" or "365" or "noleap";
        if (calendar is not null && !has365Days && Spelling.Key(calendar) != "standard")
        {
            section.Fault(Key, $"{Faults.Quote(calendar)} is not a choice here. Write \"{Of365Days}\" or \"standard\".");
        }

        return has365Days;
    }

    /// <summary>Whether some leap year has 365 days, so that a study written from it must state the calendar.</summary>
    public static bool AreLeftOut(Timeline timeline) => timeline.IsPerYear && timeline.Years.Any(year =>
    {
        LocalDate opens = year.Start.InZone(timeline.Zone).Date;
        return Period.DaysBetween(opens, opens.PlusYears(1)) == 366 && timeline.Step * year.StepCount == TimeSpan.FromDays(365);
    });

    /// <summary>A profile of 365-day years takes the day before for a day that it lacks and the load has.</summary>
    public static List<SeriesPart> Complete(List<SeriesPart> parts, StepGrid grid, Faults faults)
    {
        List<SeriesPart> added = [];
        foreach (SeriesPart part in parts.Where(part => part.Source.HasYearsOf365Days))
        {
            RowTimes[] all = [.. parts.Where(other => other.Source.Term == part.Source.Term).Select(other => other.Times)];
            long[] lacking =
            [
                .. LeapYears(part.Times.Starts.Min(), part.Times.Starts.Max())
                    .SelectMany(year => new LocalDate[] { new(year, 2, 29), new(year, 12, 31) })
                    .Select(date => Midnight(date, all))
                    .Where(day => grid.IndexOf(day + (Day / 2)) is not null)
                    .Where(day => !HaveRows(all, day) && HaveRows([part.Times], day - Day)),
            ];
            added.AddRange(lacking.Select(day => DayBefore(part, day)));
            if (lacking.Length > 0)
            {
                string days = Faults.List(lacking.Select(day => TimeWords.At(day + (Day / 2), grid.Zone)[..10]), 4);
                faults.Warn($"{part.Times.Place}: its years have 365 days and the load's do not, so the day before stands in " +
                    $"for {days}. On such a day it does not share the load's weather. If the load has 29 February, state " +
                    $"{Key} = \"{Of365Days}\" under [load] in study.toml to leave that day out.");
            }
        }

        return added.Count == 0 ? parts : [.. parts, .. added];
    }

    /// <summary>The day to leave out of each leap year, in order. None, if the years are as the calendar has them.</summary>
    /// <param name="years">The weather years that are studied.</param>
    /// <param name="studied">From the first step that is studied to the end of the last.</param>
    /// <param name="onStep">Moves an instant forward to the start of a step.</param>
    public List<(long Start, long End)> ToLeaveOut(
        List<(long Start, long End)> years, (long Start, long End) studied, Func<long, long> onStep)
    {
        List<(long Start, bool IsLacking)> days = [];
        foreach ((long opens, long closes) in years)
        {
            foreach (int year in LeapYears(opens, closes))
            {
                long leapDay = onStep(Midnight(new LocalDate(year, 2, 29), files));
                if (leapDay >= Math.Max(opens, studied.Start) && leapDay < Math.Min(closes, studied.End))
                {
                    days.Add(DayOf(leapDay, onStep(opens), onStep(closes) - Day, studied));
                }
            }
        }

        bool isStated = load.Exists(part => part.Source.HasYearsOf365Days);
        if (days.Count == 0 || !(isStated || Advise(days, years.Count, studied.End)))
        {
            return [];
        }

        IEnumerable<string> dates = days.Select(day => TimeWords.At(day.Start + (Day / 2), files[0].Zone)[..10]);
        bool movesDates = dates.Any(date => date.EndsWith("-02-29", StringComparison.Ordinal));
        faults.Note($"{files[0].Place}: every year has 365 days, so the study goes without {Faults.List(dates, 4)}." +
            (movesDates ? " In such a year, the steps after February are dated a day early in results and maintenance." : ""));
        return days.ConvertAll(day => (day.Start, day.Start + Day));
    }

    private static IEnumerable<int> LeapYears(long from, long to)
    {
        int first = Stamp.FromClockSeconds(from).Year;
        return Enumerable.Range(first, Stamp.FromClockSeconds(to).Year - first + 1).Where(DateTime.IsLeapYear);
    }

    /// <summary>When a date starts: on the files' clock or by their own offset, whichever makes it a day without rows.</summary>
    private static long Midnight(LocalDate date, RowTimes[] files)
    {
        long byZone = files[0].Zone.AtLeniently(date.AtMidnight()).ToInstant().ToUnixTimeSeconds();
        if (files[0].FirstOffsetSeconds is not { } offset)
        {
            return byZone;
        }

        long byOffset = date.AtMidnight().InUtc().ToInstant().ToUnixTimeSeconds() - offset;
        return HaveRows(files, byOffset) ? byZone : byOffset;
    }

    private static bool HaveRows(RowTimes[] files, long dayStart) =>
        Array.Exists(files, file => file.Starts.AsSpan().ContainsAnyInRange(dayStart, dayStart + Day - 1));

    private static SeriesPart DayBefore(SeriesPart part, long day)
    {
        long[] starts = part.Times.Starts;
        int[] rows = [.. Enumerable.Range(0, starts.Length).Where(row => starts[row] >= day - Day && starts[row] < day)];
        return MovedRows.Of(part, rows, Array.ConvertAll(rows, row => starts[row] + Day));
    }

    private (long Start, bool IsLacking) DayOf(long leapDay, long firstDay, long lastDay, (long Start, long End) studied)
    {
        if (!HaveRows(files, leapDay))
        {
            return (leapDay, HaveRows(files, leapDay - Day) && HaveRows(files, leapDay + Day));
        }

        bool isStudiedWhole = studied.Start <= firstDay && studied.End >= lastDay;
        bool endsEarly = isStudiedWhole && !HaveRows(files, lastDay) && HaveRows(files, lastDay - Day);
        return endsEarly ? (lastDay, true) : (leapDay, false);
    }

    /// <summary>
    /// Advises the calendar where every leap year lacks a day. Returns whether that is a fault, after which the days are left out
    /// so that they draw no other.
    /// </summary>
    private bool Advise(List<(long Start, bool IsLacking)> days, int yearCount, long end)
    {
        bool hasGap = days.Exists(day => day.Start < end) && load.TrueForAll(part => part.Source.Gaps == GapRule.Refuse);
        bool endsEarly = days[^1].Start == end && !settings.SinglePeriod && settings.End is null;
        if (!days.TrueForAll(day => day.IsLacking) || !(hasGap || endsEarly))
        {
            return false;
        }

        string dates = Faults.List(days.Select(day => TimeWords.At(day.Start + (Day / 2), files[0].Zone)[..10]), 4);
        string finding = $"{files[0].Place}: its leap years have 365 days, with no rows on {dates}.";
        string cure = $"If that is its calendar, state {faults.Advise(SettingAdvice.OfText(Key, Of365Days))} under [load] in " +
            "study.toml, and the study goes without those days.";
        if (hasGap || (yearCount > 1 && !settings.AllowsPartYears))
        {
            faults.Add($"{finding} {cure}");
            return true;
        }

        faults.Warn($"{finding} They do not count as whole years. {cure}");
        return false;
    }
}
