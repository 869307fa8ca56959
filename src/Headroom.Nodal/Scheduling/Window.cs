using Headroom.Model;
using Headroom.Nodal.Case;
using Headroom.Nodal.Security;
using Headroom.Work;

namespace Headroom.Nodal.Scheduling;

/// <summary>Days that are operated in one unbroken run, at one level of load. They lie within one weather year.</summary>
internal sealed record Stretch(int FirstDay, int DayCount, double LoadFactor = 1)
{
    public int EndDay => FirstDay + DayCount;
}

/// <summary>
/// What one optimisation takes as given, period by period. The day's own periods are single steps. A day-ahead window goes on in
/// blocks of several steps, each seen as its mean, and knows only forecasts and the outages begun by its decision.
/// </summary>
internal sealed class Window
{
    private readonly int[] starts;
    private readonly DrawOutages outages;

    public Window(NodalCase study, Stretch stretch, int day, DrawOutages outages, Topologies topologies, bool isDayAhead)
    {
        Study = study;
        Stretch = stretch;
        this.outages = outages;
        IsDayAhead = isDayAhead;
        int[] dayStarts = study.Timeline.Calendar.DayStarts;
        WeatherYear year = study.Timeline.YearOf(dayStarts[day]);
        DayPeriods = dayStarts[day + 1] - dayStarts[day];
        DecisionStep = dayStarts[day] - study.LeadSteps;

        // Outages in progress when the year opens began before it, at an unknown time, and are taken as known.
        KnownBy = isDayAhead ? Math.Max(DecisionStep, year.FirstStep) : int.MaxValue;
        int endStep = Math.Min(year.EndStep, dayStarts[day + 1] + (isDayAhead ? study.LookAheadSteps : 0));
        EndsYear = endStep == year.EndStep;
        starts = PeriodStarts(study, day, endStep);
        LoadMw = [.. Enumerable.Range(0, Count).Select(MeanLoadsMw)];
        Topology = [.. Enumerable.Range(0, Count).Select(t => topologies.Without(BranchesOut(starts[t])))];
        AvailableMw = [.. Enumerable.Range(0, study.Generators.Length).Select(MeanOffersMw)];
    }

    public NodalCase Study { get; }

    public Stretch Stretch { get; }

    public bool IsDayAhead { get; }

    /// <summary>The number of periods.</summary>
    public int Count => starts.Length - 1;

    /// <summary>How many of the first periods make up the day itself.</summary>
    public int DayPeriods { get; }

    /// <summary>The step in which the day's commitment is decided.</summary>
    public int DecisionStep { get; }

    /// <summary>Outages that begin after this step are not seen.</summary>
    public int KnownBy { get; }

    /// <summary>Whether nothing follows the window, so that stored energy has no later use.</summary>
    public bool EndsYear { get; }

    /// <summary>By period and bus.</summary>
    public double[][] LoadMw { get; }

    /// <summary>By generator and period.</summary>
    public double[][] AvailableMw { get; }

    public Topology[] Topology { get; }

    /// <summary>The first step of a period, or for <see cref="Count"/> the step after the last.</summary>
    public int Start(int t) => starts[t];

    public int Steps(int t) => starts[t + 1] - starts[t];

    public double Hours(int t) => Steps(t) * Study.Timeline.StepHours;

    /// <summary>A running generator's least output. One derated below its minimum runs at what is left.</summary>
    public double MinMw(int g, int t) => Math.Min(Study.Generators[g].Operation.MinMw, AvailableMw[g][t]);

    public double Mean(Series series, int t)
    {
        double sum = 0;
        for (int step = starts[t]; step < starts[t + 1]; step++)
        {
            sum += series[step];
        }

        return sum / Steps(t);
    }

    /// <summary>The share of a period in which a store is in service.</summary>
    public double StoreUptime(int store, int t) => Uptime(outages.Stores[store], t);

    public double PathUptime(int path, int t) => Uptime(outages.Paths[path], t);

    /// <summary>What a generator offers in a step, counting the outages that had begun by another.</summary>
    public double OfferMw(int g, int step, int knownBy)
    {
        Generator generator = Study.Generators[g];
        double lostMw = DrawOutages.LostMw(outages.Generators[g], step, knownBy);
        return generator.Resource switch
        {
            Unit unit when generator.IsIntake => IntakeMw(unit, generator, step, lostMw),
            Unit unit => Math.Max(0, MaintenancePlan.CapacityMw(unit, generator.Maintenance, step) - lostMw)
                * (((IsDayAhead ? unit.ForecastProfile : null) ?? unit.Profile)?[step] ?? 1),
            DemandResponse programme =>
                lostMw == 0 && programme.IsOpenAt(Study.Timeline.Calendar.Hour[step]) ? programme.PowerMw[step] : 0,
            EmergencyStep relief =>
                relief.ReliefAt(step, Study.GrossLoadMw(generator.Area, step, Stretch.LoadFactor, IsDayAhead)),
            Interchange schedule => Math.Max(0, schedule.ImportMw[step]),
            _ => throw new InvalidOperationException($"{generator.Resource.Name} is not a generator."),
        };
    }

    /// <summary>Whether a generator is free of forced outage at the start of a period.</summary>
    public bool IsInService(int g, int t) => DrawOutages.LostMw(outages.Generators[g], starts[t], KnownBy) == 0;

    // A unit draws nothing while it is wholly out. The profile of a dispatchable load scales what it may draw.
    private double IntakeMw(Unit unit, Generator generator, int step, double lostMw)
    {
        if (unit.CapacityMw > 0)
        {
            return MaintenancePlan.CapacityMw(unit, generator.Maintenance, step) > lostMw ? -unit.Operation.MinMw : 0;
        }

        Series? profile = (IsDayAhead ? unit.ForecastProfile : null) ?? unit.Profile;
        return lostMw > 0 ? 0 : -unit.Operation.MinMw * (profile?[step] ?? 1);
    }

    // Each step of the day, and then blocks, none of which runs past a midnight.
    private static int[] PeriodStarts(NodalCase study, int day, int endStep)
    {
        StepCalendar calendar = study.Timeline.Calendar;
        int first = calendar.DayStarts[day];
        List<int> bounds = [.. Enumerable.Range(first, calendar.DayStarts[day + 1] - first + 1)];
        while (bounds[^1] < endStep)
        {
            int nextMidnight = calendar.DayStarts[calendar.Day[bounds[^1]] + 1];
            bounds.Add(Math.Min(bounds[^1] + study.BlockSteps, Math.Min(endStep, nextMidnight)));
        }

        return [.. bounds];
    }

    // By bus.
    private double[] MeanLoadsMw(int t)
    {
        Cancellation.Check();
        double[] loadsMw = new double[Study.BusCount];
        for (int step = starts[t]; step < starts[t + 1]; step++)
        {
            Study.AddLoads(step, Stretch.LoadFactor, IsDayAhead, 1.0 / Steps(t), loadsMw);
        }

        return loadsMw;
    }

    // By period.
    private double[] MeanOffersMw(int g)
    {
        double[] offersMw = new double[Count];
        for (int t = 0; t < Count; t++)
        {
            double sumMw = 0;
            for (int step = starts[t]; step < starts[t + 1]; step++)
            {
                sumMw += OfferMw(g, step, KnownBy);
            }

            offersMw[t] = sumMw / Steps(t);
        }

        return offersMw;
    }

    private double Uptime(ForcedOutage[] forced, int t)
    {
        int up = 0;
        for (int step = starts[t]; step < starts[t + 1]; step++)
        {
            up += DrawOutages.LostMw(forced, step, KnownBy) == 0 ? 1 : 0;
        }

        return (double)up / Steps(t);
    }

    private int[] BranchesOut(int step)
    {
        List<int> branches = [];
        for (int branch = 0; branch < Study.Grid.Flow.BranchCount; branch++)
        {
            if (DrawOutages.LostMw(outages.Paths[branch], step, KnownBy) > 0)
            {
                branches.Add(branch);
            }
        }

        return [.. branches];
    }
}
