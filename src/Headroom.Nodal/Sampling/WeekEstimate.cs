using Headroom.Model;
using Headroom.Nodal.Case;
using Headroom.Nodal.Scheduling;
using Headroom.Nodal.Security;
using Headroom.Nodal.Solver;

namespace Headroom.Nodal.Sampling;

/// <summary>
/// A stratum operated in full without forced outages: the paper's estimate step. Every draw starts its solves from it, and the filter
/// tries each draw against its commitment. Immutable.
/// </summary>
/// <remarks>
/// The filter is one linear program a day. Slow units keep this commitment, so that every outage is a surprise; fast-start units are
/// relaxed; and load is raised by a margin, which stands for all that the draw's own commitment may do differently.
/// </remarks>
internal sealed class WeekEstimate
{
    private readonly NodalCase study;
    private readonly Stretch stressed;
    private readonly List<(OperatingState Opening, DayPlan Plan)> days = [];
    private readonly List<(WarmStart Plan, WarmStart Dispatch)> guide = [];
    private readonly WarmStart?[] filterStarts;

    // Up to the last day that fails the filter without any outage, every draw is analysed.
    private readonly int suspectDays;

    public WeekEstimate(NodalCase study, Stretch stretch, CommitmentRule rule, double? filterMargin, HighsSolver solver)
    {
        const string Name = "the estimate without outages";
        (this.study, stressed) = (study, stretch with { LoadFactor = stretch.LoadFactor * (1 + (filterMargin ?? 0)) });
        DrawOutages none = DrawOutages.None(study);
        foreach (OperatedDay day in new RollingRun(study, stretch, none, rule, solver, Name).Days())
        {
            days.Add((day.Opening, day.Plan));
            guide.Add((day.PlanStart, day.DispatchStart));
        }

        var topologies = new Topologies(study);
        filterStarts = new WarmStart?[days.Count];
        for (suspectDays = days.Count; suspectDays > 0 && filterMargin is not null; suspectDays--)
        {
            int index = suspectDays - 1;
            (WindowSolver window, Solution solution) = Try(index, none, topologies, days[index].Opening, guide[index].Dispatch, solver, Name);
            if (window.Model.Lp.PenaltyCost(solution) > 0)
            {
                break;
            }

            filterStarts[index] = window.WarmStart(solution);
        }
    }

    public IReadOnlyList<(WarmStart Plan, WarmStart Dispatch)> Guide => guide;

    private bool CarriesEnergy => study.Stores.Length > 0 || study.Generators.Any(g => g.Budget?.Period == BudgetPeriod.Month);

    /// <summary>How many of the first days must be analysed to cover every day on which a draw may be short.</summary>
    public int DaysToAnalyse(DrawOutages outages, HighsSolver solver, string drawName)
    {
        var topologies = new Topologies(study);
        int[] starts = study.Timeline.Calendar.DayStarts;
        (int needed, OperatingState? carried) = (suspectDays, null);
        for (int index = suspectDays; index < days.Count; index++)
        {
            OperatingState state = days[index].Opening;
            if (carried is null && !outages.AnyWithin(starts[stressed.FirstDay + index], starts[stressed.FirstDay + index + 1]))
            {
                continue;
            }

            // Energy that an earlier day's outages used up is still missing.
            state = carried is null ? state : state with
            {
                LevelMwh = [.. state.LevelMwh.Zip(carried.LevelMwh, Math.Min)],
                FuelUsedMwh = [.. state.FuelUsedMwh.Zip(carried.FuelUsedMwh, Math.Max)],
            };
            (WindowSolver window, Solution solution) = Try(index, outages, topologies, state, filterStarts[index], solver, drawName);
            needed = window.Model.Lp.PenaltyCost(solution) > 0 ? index + 1 : needed;
            carried = CarriesEnergy ? state.After(new Schedule(window.Model, solution.Values)) : null;
        }

        return needed;
    }

    private (WindowSolver, Solution) Try(
        int index, DrawOutages outages, Topologies topologies, OperatingState state, WarmStart? warm, HighsSolver solver, string drawName)
    {
        var window = new Window(study, stressed, stressed.FirstDay + index, outages, topologies, isDayAhead: false);
        var solving = new WindowSolver(solver, new WindowModel(window, state, days[index].Plan, warm), warm);
        return (solving, RollingRun.Naming(window, "filter", drawName, solving.Solve));
    }
}
