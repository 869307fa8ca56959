using Headroom.Model;
using NodaTime;

namespace Headroom.Exact;

/// <summary>
/// Turns weeks of maintenance a year into windows that level the risk. The largest jobs are placed first, each where it adds
/// the least risk, and then moved while that helps. Every weather year gets the same plan, made against the risk of all years
/// together: nobody who books an outage knows the coming weather.
/// </summary>
internal static class MaintenanceScheduler
{
    private const int MostWindows = 1_000_000;
    private const int Passes = 3;
    private const int MostShaken = 60;
    private const int Shakes = 1000;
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
                $"maintenance_weeks asks for {count:N0} windows, past the limit of {MostWindows:N0}. Omit it for small units."));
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
                .. windows.OrderBy(window => window.Start)
                    .ThenBy(window => window.Unit, StringComparer.Ordinal).ThenBy(window => window.Copy),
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
        bool IsInPlan(Unit unit) => NeedsWindows(unit) || (hasWindows.Contains(unit.Name) && unit.NameplateMw > 0);
        foreach (Unit unit in system.Units.Where(IsInPlan))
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
        for (int pass = 0; pass < Passes; pass++)
        {
            Array.ForEach(open, job => Place(job, year));
        }

        Shake(open[..Math.Min(open.Length, MostShaken)], risks, year);
        Array.ForEach(open, job => Place(job, year));
    }

    // Single moves get stuck where long windows must trade places. So a few jobs at a time are taken up and put down again, the
    // first at random, and early on a slightly worse plan may stand. The seed is fixed, and the best plan seen is kept.
    private static void Shake(Job[] jobs, DailyRisk[] risks, WeatherYear year)
    {
        var random = new Random(1);
        double Total() => risks.Sum(risk => risk.ByDay.Sum());
        double present = Total(), least = present;
        int[] best = [.. jobs.Select(job => job.FirstDay)];
        for (int shake = 0; shake < Shakes && jobs.Length > 1; shake++)
        {
            Job[] chosen = [.. Enumerable.Range(0, 4).Select(_ => jobs[random.Next(jobs.Length)]).Distinct()];
            int[] before = [.. chosen.Select(job => job.FirstDay)];
            int trial = 7 * random.Next(((risks[0].ByDay.Length - chosen[0].Days) / 7) + 1);
            Array.ForEach(chosen, job => job.MoveTo(-1));
            chosen[0].MoveTo(chosen[0].TakenByDay.Count == 0 ? trial : before[0]);
            Array.ForEach([.. chosen[1..], chosen[0]], job => Place(job, year));
            double total = Total();
            if (total > present * (1 + ((1 - ((double)shake / Shakes)) / (jobs.Length * jobs.Length))))
            {
                MoveAll(chosen, before);
            }
            else if ((present = total) < least * (1 - 1e-9))
            {
                (least, best) = (total, [.. jobs.Select(job => job.FirstDay)]);
            }
        }

        MoveAll(jobs, best);
    }

    private static void MoveAll(Job[] jobs, int[] firstDays)
    {
        for (int j = 0; j < jobs.Length; j++)
        {
            jobs[j].MoveTo(firstDays[j]);
        }
    }

    private static void Place(Job job, WeatherYear year)
    {
        job.MoveTo(-1);
        job.MoveTo(BestStart(job, 7) ?? BestStart(job, 1) ?? throw new InputException(
            $"{job.Unit.Name} needs {job.Days} more days of maintenance in {year.Label}, and its given windows leave no gap "
            + "that long. Give all its windows in maintenance.csv, or lower its maintenance_weeks."));
    }

    private static int? BestStart(Job job, int stride)
    {
        int days = job.Days;
        double[] added = new double[job.Effects[0].Risk.ByDay.Length];
        foreach ((DailyRisk risk, double[] factors) in job.Effects)
        {
            for (int day = 0; day < added.Length; day++)
            {
                added[day] += risk.ByDay[day] * (factors[day] - 1);
            }
        }

        foreach (int day in job.TakenByDay.Keys.Where(day => day < added.Length))
        {
            added[day] = double.PositiveInfinity;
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

    /// <summary>
    /// One copy's maintenance in a year: the hours still to place, and the share of it that given windows take.
    /// </summary>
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
                    risk.ByDay[day] *= share == 1 ? factors[day] : share == -1 ? 1 / factors[day] : Math.Pow(factors[day], share);
                }
            }
        }
    }
}
