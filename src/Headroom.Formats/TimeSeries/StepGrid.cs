using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Model;
using NodaTime;
using NodaTime.TimeZones;

namespace Headroom.Formats.TimeSeries;

/// <summary>
/// The instants at which a study needs a value: all that its load spans, less weather years that are wholly absent.
/// </summary>
internal sealed class StepGrid(IReadOnlyList<(long Start, long End)> runs, int stepSeconds, DateTimeZone zone)
{
    public int StepSeconds => stepSeconds;

    public DateTimeZone Zone => zone;

    public long Start => runs[0].Start;

    public long End => runs[^1].End;

    public long Count { get; } = runs.Sum(run => (run.End - run.Start) / stepSeconds);

    /// <summary>The days that years of 365 days leave out. The runs go round them.</summary>
    public IReadOnlyList<(long Start, long End)> DaysLeftOut { get; private init; } = [];

    /// <summary>The runs with those days still in them, from which the weather years are told.</summary>
    private IReadOnlyList<(long Start, long End)>? WholeRuns { get; init; }

    /// <summary>The grid for some load, or null after reporting why there is none.</summary>
    public static StepGrid? Spanning(List<SeriesPart> load, TimeSettings settings, DateTimeZone zone, Faults faults)
    {
        RowTimes[] files = [.. load.Select(part => part.Times).Distinct()];
        int step = settings.StepSeconds ?? files[0].StepSeconds;
        long first = files.Min(file => file.Span.First);
        long end = files.Max(file => file.Span.Last + file.StepSeconds);

        // Resampled steps start on the hour, or at midnight in standard time; others start where the file's do.
        ZoneInterval clock = zone.GetZoneInterval(Instant.FromUnixTimeSeconds(first));
        long origin = files.All(file => file.StepSeconds == step)
            ? first
            : -Math.Min(clock.StandardOffset.Seconds, clock.WallOffset.Seconds);
        long Up(long time) => time + Modulo(origin - time, step);
        long Down(long time) => time - Modulo(time - origin, step);
        if (Up(first) != first || Down(end) != end)
        {
            faults.Warn(
                $"{files[0].Place}: rows at its start or end do not fill a step of {TimeWords.Span(step)}, and were left out.");
        }

        string covered = $"{TimeWords.At(first, zone)} to {TimeWords.At(end, zone)}";
        (long Start, long End) window = settings.Window(zone);
        first = Up(Math.Max(first, window.Start));
        end = Down(Math.Min(end, window.End));
        List<(long Start, long End)> years = YearsWithRows(files, settings, zone, faults);
        years.RemoveAll(year => year.End <= first || year.Start >= end);
        List<(long Start, long End)> leapDays = Stamp.SecondsPerDay % step != 0
            ? []
            : new LeapDays(load, files, settings, faults).ToLeaveOut(years, (first, end), Up);

        // A year that ends a day early is whole.
        end = leapDays.Count > 0 && leapDays[^1].Start == end ? leapDays[^1].End : end;
        var runs = new List<(long Start, long End)>();
        foreach ((long opens, long closes) in years)
        {
            long from = Math.Max(first, Up(opens));
            long to = Math.Min(end, Up(closes));
            if (from < to && runs.Count > 0 && (runs[^1].End == from || settings.SinglePeriod))
            {
                runs[^1] = (runs[^1].Start, to);
            }
            else if (from < to)
            {
                runs.Add((from, to));
            }
        }

        List<(long Start, long End)> kept = Without(runs, leapDays);
        if (kept.Count == 0)
        {
            faults.Add($"{files[0].Place}: the load runs from {covered}, which leaves no whole step to study. " +
                "Check start, end, years and step_minutes in study.toml.");
            return null;
        }

        if (load.TrueForAll(part => part.Source.Gaps == GapRule.Refuse) && LoneSeasons.AreRefused(files, runs, zone, faults))
        {
            return null;
        }

        return new StepGrid(kept, step, zone) { WholeRuns = runs, DaysLeftOut = leapDays };
    }

    public static long Modulo(long value, long modulus) => ((value % modulus) + modulus) % modulus;

    /// <summary>The same spans in shorter steps.</summary>
    public StepGrid Divided(int shorterSeconds) => shorterSeconds == stepSeconds ? this : new(runs, shorterSeconds, zone);

    /// <summary>The steps that some files reach, from the first row of each to its last. Null if there are none.</summary>
    public StepGrid? Within(IEnumerable<RowTimes> files)
    {
        List<(long Start, long End)> unreached = [];
        long reached = Start;
        foreach (RowTimes file in files.OrderBy(file => file.Span.First))
        {
            (long first, long last) = file.Span;
            long end = last + file.StepSeconds;
            unreached.Add((reached, first - Modulo(first - Start, stepSeconds)));
            reached = Math.Max(reached, end + Modulo(Start - end, stepSeconds));
        }

        unreached.Add((reached, End));
        List<(long Start, long End)> within = Without(runs, unreached);
        return within.Count == 0 ? null : new StepGrid(within, stepSeconds, zone);
    }

    /// <summary>The step that starts at a time, or null outside the grid.</summary>
    public int? IndexOf(long time)
    {
        long before = 0;
        for (int i = 0; i < runs.Count && time >= runs[i].Start; i++)
        {
            if (time < runs[i].End)
            {
                return (int)(before + ((time - runs[i].Start) / stepSeconds));
            }

            before += (runs[i].End - runs[i].Start) / stepSeconds;
        }

        return null;
    }

    public long TimeOf(long index)
    {
        int i = 0;
        while (i < runs.Count - 1 && index * stepSeconds >= runs[i].End - runs[i].Start)
        {
            index -= (runs[i].End - runs[i].Start) / stepSeconds;
            i++;
        }

        return runs[i].Start + (index * stepSeconds);
    }

    public Timeline ToTimeline(TimeSettings settings, Faults faults)
    {
        Timeline whole = new StepGrid(WholeRuns ?? runs, stepSeconds, zone).Divide(settings, faults);
        if (DaysLeftOut.Count == 0)
        {
            return whole;
        }

        List<WeatherYear> years = [];
        foreach (WeatherYear year in whole.Years)
        {
            long start = year.Start.ToUnixTimeSeconds();
            long end = start + ((long)year.StepCount * stepSeconds);
            long seconds = Without([(start, end)], DaysLeftOut).Sum(run => run.End - run.Start);
            int firstStep = years.Count == 0 ? 0 : years[^1].EndStep;
            years.Add(year with { FirstStep = firstStep, StepCount = (int)(seconds / stepSeconds) });
        }

        return new Timeline(whole.Step, zone, years, whole.IsPerYear, whole.YearStart);
    }

    /// <summary>What is left of some runs when some spans are cut out. Both are in order of time.</summary>
    private static List<(long Start, long End)> Without(
        IReadOnlyList<(long Start, long End)> runs, IReadOnlyList<(long Start, long End)> cuts)
    {
        List<(long Start, long End)> left = [];
        foreach ((long start, long end) in runs)
        {
            long from = start;
            foreach ((long cutStart, long cutEnd) in cuts)
            {
                if (cutStart < cutEnd && cutStart < end && cutEnd > from)
                {
                    left.Add((from, cutStart));
                    from = cutEnd;
                }
            }

            left.Add((from, end));
        }

        left.RemoveAll(run => run.Start >= run.End);
        return left;
    }

    /// <summary>Divides the steps into weather years, or takes them as one period.</summary>
    private Timeline Divide(TimeSettings settings, Faults faults)
    {
        var step = TimeSpan.FromSeconds(stepSeconds);
        if (settings.SinglePeriod)
        {
            LoneSeasons.WarnOfSummedYears(End - Start, settings, faults);
        }

        Timeline Whole()
        {
            var period = Timeline.SinglePeriod(Instant.FromUnixTimeSeconds(Start), (int)Count, step, zone);
            return new Timeline(step, zone, period.Years, settings.CountsAsYear, period.YearStart);
        }

        try
        {
            return settings.SinglePeriod ? Whole() : Timeline.FromRuns(
                [.. runs.Select(run => (Instant.FromUnixTimeSeconds(run.Start), (int)((run.End - run.Start) / stepSeconds)))],
                step, zone, settings.YearStart);
        }
        catch (InputException partYears) when (stepSeconds >= 300)
        {
            const string Cure = "To leave years out, state years, or start and end, at the top of study.toml.";
            if (!settings.AllowsPartYears || runs.Count > 1)
            {
                throw new InputException([.. partYears.Faults.SkipLast(1), $"{partYears.Faults[^1]} {Cure}"]);
            }

            faults.Warn($"The rows do not make whole calendar years in {zone.Id}, and a study refuses a part " +
                $"year among whole ones. {Cure}");
            return Whole();
        }
    }

    private static List<(long Start, long End)> YearsWithRows(
        IReadOnlyList<RowTimes> files, TimeSettings settings, DateTimeZone zone, Faults faults)
    {
        var years = new SortedDictionary<int, (long Opens, long Closes)>();
        (long Opens, long Closes) last = default;
        foreach (RowTimes file in files)
        {
            foreach (long time in file.Starts)
            {
                if (time < last.Opens || time >= last.Closes)
                {
                    int year = Instant.FromUnixTimeSeconds(time).InZone(zone).Year;
                    year -= time < settings.SpanOf(year, zone).Start ? 1 : 0;
                    last = settings.SpanOf(year, zone);
                    years[year] = last;
                }
            }
        }

        foreach (int year in settings.Years.Where(year => !years.ContainsKey(year)))
        {
            faults.Add($"study.toml, years: the load has nothing in {year}. Choose from {string.Join(", ", years.Keys)}.");
        }

        return
            [.. years.Where(year => settings.Years.Count == 0 || settings.Years.Contains(year.Key)).Select(year => year.Value)];
    }
}
