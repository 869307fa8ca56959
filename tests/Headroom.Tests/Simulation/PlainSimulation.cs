using Headroom.Model;
using Headroom.Risk;
using Headroom.Simulation;
using Headroom.Simulation.Dispatch;

namespace Headroom.Tests.Simulation;

/// <summary>
/// The simulation without its short cuts: every unit is visited and the dispatcher is called in every step, and the metrics
/// are counted from their definitions.
/// </summary>
internal sealed class PlainSimulation(PowerSystem given, long seed)
{
    private readonly SystemModel model = new(given);
    private readonly OutageDraws draws = new(given, seed);

    private PowerSystem System => model.System;

    public static bool IsOut(IEnumerable<Outage> outages, string name, int step, int copy = 0) => outages.Any(outage =>
        outage.Equipment.Name == name && outage.Copy == copy && outage.DerateMw is null && step >= outage.FirstStep
            && step < outage.EndStep);

    /// <summary>What one copy of a unit can give.</summary>
    public static double AvailableMw(PowerSystem system, IEnumerable<Outage> outages, Unit unit, int copy, int step)
    {
        double plannedMw = system.Maintenance
            .Where(window => window.Unit == unit.Name && (window.Copy ?? (copy + 1)) == copy + 1)
            .Where(window => system.Timeline.InstantOf(step) >= window.Start && system.Timeline.InstantOf(step) < window.End)
            .Sum(window => window.Mw ?? unit.CapacityMw);
        double forcedMw = outages.Where(outage => outage.Equipment.Name == unit.Name && outage.Copy == copy)
            .Select(outage => outage.DerateMw ?? unit.CapacityMw).DefaultIfEmpty().Max();
        return Math.Max(0, unit.CapacityMw - plannedMw - forcedMw) * (unit.Profile?[step] ?? 1);
    }

    public static Outage[] During(IEnumerable<Outage> outages, int step) =>
        [.. outages.Where(outage => step >= outage.FirstStep && step < outage.EndStep)];

    /// <summary>The summed metrics of the system and then of each area, in order of name.</summary>
    public double[] Metrics(long sample)
    {
        Stratum stratum = model.Strata[sample % model.Strata.Length];
        IReadOnlyList<Outage> outages = draws.Draw(sample, stratum.Year);
        var dispatcher = new Dispatcher(model);
        dispatcher.Begin(new Scenario(model, stratum));
        List<(int Step, double NetLoadMw, double[] UnservedMw)> steps = [];
        for (int step = stratum.Year.FirstStep; step < stratum.Year.EndStep; step++)
        {
            Outage[] now = During(outages, step);
            double[] marginsMw = [.. System.Areas.SelectMany(area => Enumerable.Repeat(MarginMw(area, stratum, now, step), 16))];
            dispatcher.Step(new StepState(step, Slots(now), 1), marginsMw);
            double netMw = System.Areas.Sum(area => area.LoadAt(step, stratum.LoadFactor))
                - System.Units.Sum(unit => unit.NameplateMw * (unit.Profile?[step] ?? 0));
            steps.Add((step, netMw, [dispatcher.UnservedMw.Sum(), .. dispatcher.UnservedMw[..model.AreaCount]]));
        }

        var days = steps.GroupBy(each => System.Timeline.TimeOf(each.Step).Date).ToList();
        return
        [
            .. Enumerable.Range(0, model.AreaCount + 1).SelectMany(owner => new Dictionary<Metric, double>
            {
                [Metric.LoleDays] = days.Count(day => day.Any(each => each.UnservedMw[owner] > 0)),
                [Metric.LolePeakDays] = days.Count(day => day.MaxBy(each => each.NetLoadMw).UnservedMw[owner] > 0),
                [Metric.LolhHours] = steps.Count(each => each.UnservedMw[owner] > 0) * System.Timeline.StepHours,
                [Metric.EueMwh] = steps.Sum(each => each.UnservedMw[owner]) * System.Timeline.StepHours,
                [Metric.LolevEvents] = steps.Where(
                    (each, k) => each.UnservedMw[owner] > 0 && (k == 0 || steps[k - 1].UnservedMw[owner] == 0)).Count(),
                [Metric.LolpYear] = steps.Any(each => each.UnservedMw[owner] > 0) ? 1 : 0,
            }.OrderBy(pair => pair.Key).Select(pair => pair.Value)),
        ];
    }

    private double MarginMw(Area area, Stratum stratum, Outage[] now, int step) =>
        System.Units.Where(unit => unit.Area == area.Name && unit.FuelBudget is null)
            .Sum(unit => Enumerable.Range(0, unit.Count).Sum(copy => AvailableMw(System, now, unit, copy, step)))
        + System.Stores.Where(store => store.Area == area.Name && !IsOut(now, store.Name, step))
            .Sum(store => Math.Min(store.InflowMw[step], (store.GridLimitMw ?? store.PowerMw)[step]))
        + System.Interchanges.Where(schedule => schedule.Area == area.Name).Sum(schedule => schedule.ImportMw[step])
        - System.EmergencySteps.Where(measure => measure.Area == area.Name && measure.IsReserve)
            .Sum(measure => measure.ReliefMw[step] + (measure.LoadShare * area.LoadMw[step] * stratum.LoadFactor))
        - area.LoadAt(step, stratum.LoadFactor);

    private int[] Slots(Outage[] now)
    {
        int[] down = new int[model.Owners.Count];
        foreach (Outage outage in now)
        {
            int state = outage.DerateMw is { } mw ? 1 + ((Unit)outage.Equipment).DerateProcesses()
                .TakeWhile(each => each.LostMw != mw).Count() : 0;
            foreach (OutageEffect effect in model.Effects.Where(
                each => each.Slot >= 0 && each.Target == (outage.Equipment.Name, outage.Copy) && each.Stream.State == state))
            {
                down[effect.Slot] = 1;
            }
        }

        return down;
    }
}
