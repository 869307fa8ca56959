using Headroom.Formats.Tables;
using Headroom.Formats.Times;

namespace Headroom.Formats.TimeSeries;

/// <summary>Accounts for the rows and files of series that a study does not use.</summary>
internal static class UnusedSeriesInput
{
    /// <summary>Rows that the settings leave out are noted. Those of a profile that the load lacks may be a mistake.</summary>
    public static void ReportRows(
        List<SeriesPart> load, List<SeriesPart> profiles, StepGrid grid, TimeSettings settings, Faults faults)
    {
        Func<long, bool> isKept = settings.Keeps(grid.Zone);
        bool IsLeapDay(long time) => grid.DaysLeftOut.Any(day => time >= day.Start && time < day.End);
        bool IsUnused(long time) => grid.IndexOf(time) is null && isKept(time) && !IsLeapDay(time);
        foreach (RowTimes times in Files(profiles))
        {
            int outside = times.Starts.Count(IsUnused);
            if (outside > 0)
            {
                faults.Warn($"{times.Place}: it runs from {TimeWords.At(times.Starts.Min(), grid.Zone)} to " +
                    $"{TimeWords.At(times.Starts.Max(), grid.Zone)}; {TimeWords.Count(outside, "row")} from times or years " +
                    "that the load does not have went unused.");
            }
        }

        if (settings is { Start: null, End: null, Years.Count: 0 })
        {
            return;
        }

        foreach (RowTimes times in Files([.. load, .. profiles]))
        {
            int leftOut = times.Starts.Count(time => !isKept(time));
            if (leftOut > 0)
            {
                faults.Note($"{times.Place}: the study's start, end and years leave out {TimeWords.Count(leftOut, "step")} " +
                    $"of its {times.Starts.Length:N0}.");
            }
        }
    }

    /// <summary>Warns of the files that a pattern just fails to match, unless another table of settings reads them.</summary>
    public static void ReportFiles(List<SeriesPart> parts, Faults faults)
    {
        foreach (IReadOnlyList<string> nearMisses in parts.Select(part => part.Source.NearMisses).Distinct())
        {
            string[] unread =
                [.. nearMisses.Where(file => !parts.Exists(part => part.Times.Place.StartsWith(file, StringComparison.Ordinal)))];
            if (unread.Length > 0)
            {
                faults.Warn($"{Faults.List(unread, 4)}: not read, as the pattern in study.toml asks for another ending or " +
                    "letter case. The study lacks whatever areas or years are there. To read a file, add it to files = [...] " +
                    "beside the pattern.");
            }
        }
    }

    private static IEnumerable<RowTimes> Files(List<SeriesPart> parts) =>
        parts.Select(part => part.Times).Distinct().DistinctBy(times => times.Place);
}
