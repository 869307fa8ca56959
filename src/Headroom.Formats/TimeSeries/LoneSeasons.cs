using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>Keeps the seasons of several years from being filled out, or added up, as if they were one year.</summary>
internal static class LoneSeasons
{
    private const int LeastDaysAbsent = 90;

    /// <summary>A year of 53 weeks.</summary>
    private const int LongestYearDays = 371;

    /// <summary>Refuses load that lacks months of every year, where the usual cure for gaps would invent them.</summary>
    public static bool AreRefused(RowTimes[] files, List<(long Start, long End)> runs, DateTimeZone zone, Faults faults)
    {
        long days = runs.Sum(run => run.End - run.Start) / Stamp.SecondsPerDay;
        if (days <= LongestYearDays)
        {
            return false;
        }

        List<(long Start, long End)> absences = [.. runs.SelectMany(run => Absences(files, run))];
        if (absences.Count < days / 366)
        {
            return false;
        }

        IEnumerable<string> spans = absences.Select(span => $"{Date(span.Start)} to {Date(span.End)}");
        faults.Add($"{files[0].Place}: it holds only a part of each year, with no rows from {Faults.List(spans, 3)}. " +
            "Weather years must be whole. Add the other months, or study one season at a time and take the mean: state " +
            $"start = \"{Date(runs[0].Start)}\", end = \"{Date(absences[0].Start)}\" and counts_as_year = true at the top of " +
            "study.toml.");
        return true;

        string Date(long time) => TimeWords.At(time, zone);
    }

    public static void WarnOfSummedYears(long seconds, TimeSettings settings, Faults faults)
    {
        long days = seconds / Stamp.SecondsPerDay;
        if (days > LongestYearDays)
        {
            string key = settings.CountsAsYear ? "counts_as_year" : "single_period";
            faults.Warn($"study.toml, {key}: all {days:N0} days are taken as one period. The shortfalls of several years " +
                "are added up, and so overstate the risk against a criterion for one year. Remove the setting to have weather " +
                "years, or state start and end to study one year or season at a time.");
        }
    }

    private static IEnumerable<(long Start, long End)> Absences(RowTimes[] files, (long Start, long End) run)
    {
        bool[] hasRows = new bool[((run.End - run.Start) / Stamp.SecondsPerDay) + 1];
        foreach (RowTimes file in files)
        {
            foreach (long time in file.Starts)
            {
                if (time >= run.Start && time < run.End)
                {
                    hasRows[(time - run.Start) / Stamp.SecondsPerDay] = true;
                }
            }
        }

        int firstAbsent = 0;
        for (int day = 0; day < hasRows.Length; day++)
        {
            if (hasRows[day] && firstAbsent > 0 && day - firstAbsent >= LeastDaysAbsent)
            {
                yield return Edges(files, run.Start + ((long)(firstAbsent + 1) * Stamp.SecondsPerDay));
            }

            firstAbsent = hasRows[day] ? day + 1 : firstAbsent;
        }
    }

    /// <summary>Where the rows stop before an instant, and where they start again after it.</summary>
    private static (long Start, long End) Edges(RowTimes[] files, long within) => (
        files.SelectMany(file => file.Starts.Where(time => time < within).Select(time => time + file.StepSeconds)).Max(),
        files.SelectMany(file => file.Starts.Where(time => time >= within)).Min());
}
