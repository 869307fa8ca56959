using Headroom.Model;
using Headroom.Nodal.Case;
using Headroom.Nodal.Sampling;
using Headroom.Nodal.Scheduling;
using Headroom.Risk;
using Headroom.Work;
using static Headroom.Nodal.Results.FigureLayout;

namespace Headroom.Nodal.Results;

/// <summary>
/// Every estimate of a finished run. Figures of shortage come from all draws. Ordinary costs, prices and outputs come from the
/// audited draws, and a figure with both parts, such as a mean LMP, is their sum.
/// </summary>
internal sealed class NodalFigures
{
    private readonly StratifiedMeans all;
    private readonly StratifiedMeans audited;
    private readonly double[] demandMwh;

    public NodalFigures(NodalRun run)
    {
        Run = run;
        all = new StratifiedMeans(
            run.ByRound, run.Weeks, Joined, Layout.Count,
            Enumerable.Range(0, Layout.Resources.Count + Layout.Types.Count).Select(Layout.Elccd).Append(Localisation));
        audited = new StratifiedMeans(run.Audited, run.Weeks, (w, draw) => run.Draws[w][draw].Figures, Layout.Count, []);
        Hours = run.Weeks.Sum(week => week.Probability * StepsOf(week).Count * Study.Timeline.StepHours);
        demandMwh = DemandByScopeMwh();
    }

    public NodalRun Run { get; }

    public NodalCase Study => Run.Study;

    public FigureLayout Layout => Run.Layout;

    /// <summary>The mean length of what was studied.</summary>
    public double Hours { get; }

    public bool IsPerYear => Study.Timeline.IsPerYear && Run.Period is null;

    public CommitmentGaps Quality => AllDraws.Aggregate(default(CommitmentGaps), (sum, draw) => sum + draw.Quality);

    public IEnumerable<DrawResult> AllDraws => Run.Draws.SelectMany(draws => draws);

    public IEnumerable<DrawResult> AuditedDraws => Run.Audited.SelectMany(stratum => Run.Draws[stratum.Week].Take(stratum.Count));

    public Estimate? LocalisationIndex => all.Ratio(Localisation);

    public Estimate CongestionRent => Sum(this[SystemFigure.ScarcityRent], this[SystemFigure.OrdinaryRent]);

    public Estimate this[SystemFigure figure] =>
        (figure is SystemFigure.ProductionCost or SystemFigure.OrdinaryRent ? audited : all)[Of(figure)];

    public Estimate this[ScopeFigure figure, int scope] => all[Of(figure, scope)];

    public Estimate this[ResourceFigure figure, int owner] =>
        (figure is ResourceFigure.EnergyMwh ? audited : all)[Layout.Of(figure, owner)];

    public Estimate this[LimitFigure figure, int limit] =>
        (figure is LimitFigure.OrdinaryRent or LimitFigure.BindingHours ? audited : all)[Layout.Of(figure, limit)];

    /// <summary>The sum of two estimates that rest mostly on different draws.</summary>
    public static Estimate Sum(Estimate a, Estimate b) => new(a.Mean + b.Mean, double.Hypot(a.StandardError, b.StandardError));

    /// <summary>Expected SNAP, summed over the period.</summary>
    public Estimate SnapPerMw(int bus) => all[Layout.Of(BusFigure.Snap, bus)];

    public Estimate MeanLmp(int bus) => Sum(SnapPerMw(bus), audited[Layout.Of(BusFigure.OrdinaryPrice, bus)]).Times(1 / Hours);

    public Estimate RentOf(int limit) => Sum(this[LimitFigure.ScarcityRent, limit], this[LimitFigure.OrdinaryRent, limit]);

    public Estimate? Elccd(int owner) => all.Ratio(Layout.Elccd(owner));

    public Estimate HoursInBand(int band) => all[OfBand(band)];

    /// <summary>One figure in one stratum, as if its weather year and load level were certain.</summary>
    public Estimate InWeek(int w, int figure)
    {
        StratumRound[] rounds = [.. Run.ByRound.Where(stratum => stratum.Week == w)];
        Entry[] OnlyThisFigure(int week, int draw) => [new Entry(0, Run.Draws[week][draw][figure])];
        var means = new StratifiedMeans(rounds, Run.Weeks, OnlyThisFigure, 1, []);
        return means[0].Times(1 / Run.Weeks[w].Probability);
    }

    /// <summary>One figure of one step, in its own weather year.</summary>
    public Estimate InStep(StepMeans means, int step, int figure) =>
        means.Of(step, figure, Run.Period is null ? Study.Timeline.ProbabilityOf(Study.Timeline.YearOf(step)) : 1);

    /// <summary>The usual metrics of a scope. Buses have none that needs a whole year of one sample, and no bounds.</summary>
    public RiskMetrics Risk(int scope)
    {
        Cancellation.Check();
        WholeYears? years = scope < Layout.ScopeOfBus(0) ? new WholeYears(Run, Of(ScopeFigure.UnservedMwh, scope)) : null;
        double ppmPerMwh = demandMwh[scope] > 0 ? 1e6 / demandMwh[scope] : 0;
        return new RiskMetrics(
            metric =>
            {
                Estimate? seen = metric switch
                {
                    Metric.LoleDays => this[ScopeFigure.Days, scope],
                    Metric.LolePeakDays => this[ScopeFigure.PeakDays, scope],
                    Metric.LolhHours => this[ScopeFigure.Hours, scope],
                    Metric.EueMwh => this[ScopeFigure.UnservedMwh, scope],
                    Metric.NeuePpm => this[ScopeFigure.UnservedMwh, scope].Times(ppmPerMwh),
                    Metric.LolevEvents => this[ScopeFigure.Events, scope],
                    Metric.LolpYear => years?.ChanceOfAny(),
                    _ => years?.Cvar95(),
                };
                return seen is { Mean: 0 } && years is not null && !Run.IsCertain
                    ? seen.Value with { Upper95 = years.ChanceIfUnseen * DayOfBlackout(metric, scope, ppmPerMwh) }
                    : seen;
            },
            IsPerYear);
    }

    private (int First, int Count) StepsOf(Week week)
    {
        int[] starts = Study.Timeline.Calendar.DayStarts;
        int first = starts[week.Stretch.FirstDay];
        return (first, starts[week.Stretch.EndDay] - first);
    }

    private double[] DemandByScopeMwh()
    {
        double[] byScopeMwh = new double[Layout.ScopeCount];
        foreach (Week week in Run.Weeks)
        {
            Cancellation.Check();
            (int first, int count) = StepsOf(week);
            foreach ((int a, Area area) in Study.System.Areas.Index())
            {
                double sumMw = Enumerable.Range(first, count).Sum(step => area.LoadAt(step, week.Stretch.LoadFactor));
                byScopeMwh[ScopeOfArea(a)] += week.Probability * sumMw * Study.Timeline.StepHours;
            }
        }

        // Only the areas have their demand so far.
        byScopeMwh[SystemScope] = byScopeMwh.Sum();
        for (int bus = 0; bus < Study.BusCount; bus++)
        {
            double ofAreaMwh = byScopeMwh[ScopeOfArea(Study.Grid.AreaOfBus[bus])];
            byScopeMwh[Layout.ScopeOfBus(bus)] = Study.Grid.Indexed.ShareVaries(bus)
                ? Run.Weeks.Sum(week => week.Probability * BusDemandMwh(bus, week))
                : Study.Grid.Indexed.LoadShare(bus) * ofAreaMwh;
        }

        return byScopeMwh;
    }

    private double BusDemandMwh(int bus, Week week)
    {
        Cancellation.Check();
        Area area = Study.System.Areas[Study.Grid.AreaOfBus[bus]];
        (int first, int count) = StepsOf(week);
        return Study.Timeline.StepHours * Enumerable.Range(first, count)
            .Sum(step => Study.Grid.Indexed.LoadShare(bus, step) * area.LoadAt(step, week.Stretch.LoadFactor));
    }

    // Draws bound only the chance of a short period. As in an assessment, the other bounds take it to be no worse than this.
    private double DayOfBlackout(Metric metric, int scope, double ppmPerMwh)
    {
        double hours = Math.Min(24, Hours);
        double factor = Study.System.LoadLevels[^1].Factor;
        double energyMwh = hours * Study.System.Areas.Where((_, a) => scope == SystemScope || scope == ScopeOfArea(a))
            .Sum(area => Math.Max(0, (area.LoadMw.Max * factor) + area.AddedLoadMw));
        return metric switch
        {
            Metric.LolhHours => hours,
            Metric.EueMwh => energyMwh,
            Metric.NeuePpm => energyMwh * ppmPerMwh,
            Metric.Cvar95EueMwh => energyMwh / WholeYears.TailShare,
            _ => 1,
        };
    }

    // Shedding that runs on from the same sample's week before is no new event.
    private Entry[] Joined(int w, int draw)
    {
        DrawResult result = Run.Draws[w][draw];
        if (result.ShortFirst.Length == 0 || w == 0 || Run.Weeks[w - 1].Scenario != Run.Weeks[w].Scenario
            || draw >= Run.Draws[w - 1].Count)
        {
            return result.Figures;
        }

        return [.. result.Figures, .. result.ShortFirst.Intersect(Run.Draws[w - 1][draw].ShortLast)
            .Select(scope => new Entry(Of(ScopeFigure.Events, scope), -1))];
    }
}
