using Headroom.Model;
using NodaTime;

namespace Headroom.Exact;

/// <summary>
/// Turns weeks of maintenance a year into windows that level the risk. The largest jobs are placed first, each where it adds
/// the least risk, and then moved or swapped while that helps. Every weather year gets the same plan, made against the risk of all years
/// together: nobody who books an outage knows the coming weather.
/// </summary>
internal static class MaintenanceScheduler
{
    private const int MostWindows = 1_000_000;
    private const int MostPasses = 6;
    private const int MostSwapped = 60;
    private const double HoursPerWeek = 168;

    /// <summary>
    /// The system with new scheduled windows in place of any old ones. A copy's given windows count towards its weeks. A study
    /// that is not of whole years gets its share of the weeks.
    /// </summary>
    /// <exception cref="InputException">The system is not valid, or given windows leave no room.</exception>
    public static PowerSystem Schedule(PowerSystem system)
    {
        if (!system.Units.Any(NeedsWindows))
        {
            return system;
        }

        system.Validate();
        system = system with { Maintenance = [.. system.Maintenance.Where(window => !window.IsScheduled)] };
        PowerSystem canonical = system.Canonical();
        long count = canonical.Units.Where(NeedsWindows).Sum(unit => (long)unit.Count) * system.Timeline.Years.Count;
        if (count > MostWindows)
        {
            throw new InputException(FormattableString.Invariant(
                $"maintenance_weeks asks for {count:N0} windows, and the limit is {MostWindows:N0}. Leave it out for the smallest units."));
        }

        var given = new MaintenancePlan(canonical);
        DailyRisk[] risks = DailyRisk.Of(canonical with { Maintenance = [] });
        List<MaintenanceWindow> windows = [];
        List<Job>? plan = null;
        foreach (WeatherYear year in system.Timeline.Years)
        {
            List<Job> jobs = Jobs(canonical, given, year);
            if (plan is null || canonical.Maintenance.Count > 0)
            {
                Level(plan = jobs, [.. risks.Select(risk => risk.Copy())], year);
            }

            windows.AddRange(plan.Where(job => job.Hours > 0).Select(job => Window(job, system.Timeline, year)));
        }

        return system with
        {
            Maintenance =
            [
                .. system.Maintenance,
                .. windows.OrderBy(window => window.Start).ThenBy(window => window.Unit, StringComparer.Ordinal).ThenBy(window => window.Copy),
            ],
        };
    }

    private static bool NeedsWindows(Unit unit) => unit.MaintenanceWeeks > 0 && unit.NameplateMw > 0;

    private static List<Job> Jobs(PowerSystem system, MaintenancePlan plan, WeatherYear year)
    {
        Timeline timeline = system.Timeline;
        int[] dayOf = timeline.Calendar.Day;
        double share = timeline.IsPerYear ? 1 : year.StepCount * timeline.StepHours / (52 * HoursPerWeek);
        HashSet<string> hasWindows = [.. system.Maintenance.Select(window => window.Unit)];
        List<Job> jobs = [];
        foreach (Unit unit in system.Units.Where(unit => NeedsWindows(unit) || (hasWindows.Contains(unit.Name) && unit.NameplateMw > 0)))
        {
            for (int copy = 0; copy < unit.Count; copy++)
            {
                PlannedOutage[] planned =
                    [.. plan.Of(unit, copy).Where(outage => outage.FirstStep < year.EndStep && outage.EndStep > year.FirstStep)];
                Dictionary<int, double> takenByDay = [];
                double givenHours = 0;
                for (int step = year.FirstStep; step < year.EndStep && planned.Length > 0; step++)
                {
                    if (1 - (MaintenancePlan.CapacityMw(unit, planned, step) / unit.CapacityMw) is > 0 and var taken)
                    {
                        int day = dayOf[step] - dayOf[year.FirstStep];
                        takenByDay[day] = Math.Max(taken, takenByDay.GetValueOrDefault(day));
                        givenHours += taken * timeline.StepHours;
                    }
                }

                // What a change of the clocks or the rounding to steps leaves over is not worth a window.
                double hours = (unit.MaintenanceWeeks * HoursPerWeek * share) - givenHours;
                jobs.Add(new Job(unit, copy, hours > (givenHours > 0 ? 1 + timeline.StepHours : 0) ? hours : 0, takenByDay));
            }
        }

        return [.. jobs.OrderByDescending(job => job.Unit.CapacityMw).ThenByDescending(job => job.Hours)];
    }

    private static void Level(List<Job> jobs, DailyRisk[] risks, WeatherYear year)
    {
        foreach (Job job in jobs)
        {
            job.Effects = [.. risks.Where(risk => risk.Holds(job.Unit)).Select(risk => (risk, risk.FactorsWithout(job.Unit)))];
            foreach ((int day, double taken) in job.TakenByDay)
            {
                job.Apply(day, 1, taken);
            }
        }

        Job[] open = [.. jobs.Where(job => job.Hours > 0)];
        bool hasMoved = true;
        for (int pass = 0; pass < MostPasses && hasMoved; pass++)
        {
            hasMoved = false;
            foreach (Job job in open)
            {
                int before = job.FirstDay;
                job.MoveTo(-1);
                job.MoveTo(BestStart(job, 7) ?? BestStart(job, 1) ?? throw new InputException(
                    $"{job.Unit.Name} needs {job.Days} more days of maintenance in {year.Label}, and its given windows leave no gap that "
                    + "long. Give all its windows in maintenance.csv, or lower its maintenance_weeks."));
                hasMoved |= job.FirstDay != before;
            }

            for (int second = 1; second < Math.Min(open.Length, MostSwapped); second++)
            {
                for (int first = 0; first < second; first++)
                {
                    hasMoved |= TrySwap(open[first], open[second], risks);
                }
            }
        }
    }

    // The smaller job takes the larger's place, and the larger goes where it then fits best.
    private static bool TrySwap(Job larger, Job smaller, DailyRisk[] risks)
    {
        (int from, int to) = (smaller.FirstDay, larger.FirstDay);
        if (from == to || to + smaller.Days > risks[0].ByDay.Length || smaller.TakenByDay.Count > 0)
        {
            return false;
        }

        double before = risks.Sum(risk => risk.ByDay.Sum());
        larger.MoveTo(-1);
        smaller.MoveTo(to);
        larger.MoveTo(BestStart(larger, 7) ?? to);
        if (risks.Sum(risk => risk.ByDay.Sum()) < before * (1 - 1e-9))
        {
            return true;
        }

        smaller.MoveTo(from);
        larger.MoveTo(to);
        return false;
    }

    private static int? BestStart(Job job, int stride)
    {
        int days = job.Days;
        double[] added = new double[job.Effects[0].Risk.ByDay.Length];
        foreach ((DailyRisk risk, double[] factors) in job.Effects)
        {
            for (int day = 0; day < added.Length; day++)
            {
                added[day] += job.TakenByDay.ContainsKey(day) ? double.PositiveInfinity : risk.ByDay[day] * (factors[day] - 1);
            }
        }

        (int? best, double least) = (null, double.PositiveInfinity);
        for (int first = 0; first + days <= added.Length; first += stride)
        {
            double sum = 0;
            foreach (double risk in added.AsSpan(first, days))
            {
                sum += risk;
            }

            // Only a real gain counts, so that rounding cannot choose between equal weeks.
            (best, least) = sum < least * (1 - 1e-9) ? (first, sum) : (best, least);
        }

        return best;
    }

    private static MaintenanceWindow Window(Job job, Timeline timeline, WeatherYear year)
    {
        Instant start = timeline.InstantOf(timeline.Calendar.DayStarts[timeline.Calendar.Day[year.FirstStep] + job.FirstDay]);
        LocalDateTime end = start.InZone(timeline.Zone).LocalDateTime.PlusMinutes(Math.Max(1, (long)Math.Round(job.Hours * 60)));
        return new MaintenanceWindow
        {
            Unit = job.Unit.Name,
            Copy = job.Unit.Count > 1 ? job.Copy + 1 : null,
            Start = start,
            End = end.InZoneLeniently(timeline.Zone).ToInstant(),
            IsScheduled = true,
        };
    }

    /// <summary>One copy's maintenance in a year: the hours still to place, and the share of it that given windows take.</summary>
    private sealed record Job(Unit Unit, int Copy, double Hours, Dictionary<int, double> TakenByDay)
    {
        /// <summary>The day of the year on which it starts, or -1 while it has no place.</summary>
        public int FirstDay { get; private set; } = -1;

        public int Days => Math.Min(Effects[0].Factors.Length, (int)Math.Ceiling((Hours / 24) - 1e-9));

        public (DailyRisk Risk, double[] Factors)[] Effects { get; set; } = [];

        public void MoveTo(int firstDay)
        {
            Apply(FirstDay, FirstDay < 0 ? 0 : Days, -1);
            Apply(FirstDay = firstDay, FirstDay < 0 ? 0 : Days, 1);
        }

        public void Apply(int firstDay, int days, double share)
        {
            foreach ((DailyRisk risk, double[] factors) in Effects)
            {
                for (int day = firstDay; day < Math.Min(firstDay + days, factors.Length); day++)
                {
                    risk.ByDay[day] *= Math.Pow(factors[day], share);
                }
            }
        }
    }
}
