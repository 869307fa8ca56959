using System.Runtime.CompilerServices;
using Headroom.Model;
using Headroom.Risk;
using Headroom.Simulation.Dispatch;

namespace Headroom.Simulation.Statistics;

/// <summary>Turns the steps in which load is shed into the metrics of the system and of each area.</summary>
internal sealed class Recorder
{
    private readonly StepCalendar calendar;
    private readonly double stepHours;
    private readonly Months months;
    private readonly Tally tally;
    private readonly DetailRecorder? detail;
    private readonly int[] lastSteps;
    private readonly List<AnnualEnergy> annual = [];
    private Scenario scenario = null!;

    public Recorder(SystemModel model, Cells cells, Months months)
    {
        (calendar, stepHours, this.months) = (model.System.Timeline.Calendar, model.System.Timeline.StepHours, months);
        (tally, lastSteps) = (new Tally(cells.Count), new int[model.AreaCount + 1]);
        detail = cells.HasDetail ? new DetailRecorder(model, cells, tally) : null;
    }

    /// <summary>For a search: the one cell to keep, in <see cref="Watched"/>, in place of any statistics.</summary>
    public int? WatchedCell { get; init; }

    /// <summary>The watched cell's value in the last sample that had a shortfall.</summary>
    public double Watched { get; private set; }

    public void Begin(Scenario next, long sample)
    {
        scenario = next;
        detail?.Begin(sample);
    }

    /// <summary>Records a dispatched step, and returns whether it counted as a shortfall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Record(int step, Dispatcher dispatcher, bool isShort)
    {
        if (dispatcher.UsedMeasures)
        {
            detail?.RecordMeasures(step, dispatcher.MeasuresMw);
        }

        if (!isShort || !months.Contains(calendar.Month[step]))
        {
            return false;
        }

        bool isPeak = scenario.IsDailyPeak(step, calendar.Day[step]);
        double totalMw = 0;
        for (int area = 0; area < lastSteps.Length - 1; area++)
        {
            if (dispatcher.UnservedMw[area] is > 0 and double unservedMw)
            {
                Count(area + 1, step, unservedMw, isPeak);
                totalMw += unservedMw;
            }
        }

        Count(0, step, totalMw, isPeak);
        detail?.RecordShortfall(step, totalMw, dispatcher);
        return true;
    }

    public void End()
    {
        detail?.EndEvent();
        if (WatchedCell is { } cell)
        {
            Watched = tally[cell];
        }
        else if (tally[Cells.Of(0, Metric.LolpYear)] > 0)
        {
            // Only an assessment reports the areas' CVaR.
            for (int owner = 0; owner < (detail is null ? 1 : lastSteps.Length); owner++)
            {
                if (tally[Cells.Of(owner, Metric.EueMwh)] is > 0 and double eueMwh)
                {
                    annual.Add(new(owner, eueMwh));
                }
            }
        }

        tally.EndSample();
    }

    /// <summary>Hands over what the samples so far have shown, and starts again.</summary>
    public PieceTotals Take()
    {
        var totals = new PieceTotals(tally.Take(), [.. annual], detail?.TakeWorst() ?? [], detail?.TakeFirst() ?? []);
        annual.Clear();
        return totals;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Count(int owner, int step, double unservedMw, bool isPeak)
    {
        bool isFirst = tally[Cells.Of(owner, Metric.LolpYear)] == 0;
        if (isFirst || lastSteps[owner] != step - 1 || calendar.Day[step - 1] != calendar.Day[step] || isPeak)
        {
            CountBeginnings(owner, step, isFirst, isPeak);
        }

        tally.Add(Cells.Of(owner, Metric.LolhHours), stepHours);
        tally.Add(Cells.Of(owner, Metric.EueMwh), unservedMw * stepHours);
        lastSteps[owner] = step;
    }

    private void CountBeginnings(int owner, int step, bool isFirst, bool isPeak)
    {
        void CountIf(bool happens, Metric metric)
        {
            if (happens)
            {
                tally.Add(Cells.Of(owner, metric), 1);
            }
        }

        CountIf(isFirst, Metric.LolpYear);
        CountIf(isFirst || lastSteps[owner] != step - 1, Metric.LolevEvents);
        CountIf(isFirst || calendar.Day[lastSteps[owner]] != calendar.Day[step], Metric.LoleDays);
        CountIf(isPeak, Metric.LolePeakDays);
    }
}
