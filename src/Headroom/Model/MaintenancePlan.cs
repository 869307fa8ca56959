namespace Headroom.Model;

/// <summary>A system's maintenance windows, as steps.</summary>
internal sealed class MaintenancePlan
{
    private readonly Dictionary<(string Unit, int Copy), List<PlannedOutage>> outages = [];

    public MaintenancePlan(PowerSystem system)
    {
        Dictionary<string, Unit> units = system.Maintenance.Count == 0 ? [] : system.Units.ToDictionary(unit => unit.Name);
        foreach (MaintenanceWindow window in system.Maintenance)
        {
            Unit unit = units[window.Unit];
            var outage = new PlannedOutage(
                system.Timeline.FirstStepFrom(window.Start), system.Timeline.FirstStepFrom(window.End),
                window.Mw ?? unit.CapacityMw);
            for (int copy = (window.Copy ?? 1) - 1;
                copy < (window.Copy ?? unit.Count) && outage.EndStep > outage.FirstStep; copy++)
            {
                outages.TryAdd((unit.Name, copy), []);
                outages[(unit.Name, copy)].Add(outage);
            }
        }
    }

    /// <summary>A copy's capacity in a step, after its planned outages and before forced ones and its profile.</summary>
    public static double CapacityMw(Unit unit, ReadOnlySpan<PlannedOutage> planned, int step)
    {
        double capacityMw = unit.CapacityMw;
        foreach (PlannedOutage outage in planned)
        {
            capacityMw -= step >= outage.FirstStep && step < outage.EndStep ? outage.Mw : 0;
        }

        return Math.Max(0, capacityMw);
    }

    /// <summary>The planned outages of one copy of a unit, counted from 0.</summary>
    public PlannedOutage[] Of(Unit unit, int copy) =>
        outages.Count > 0 && outages.TryGetValue((unit.Name, copy), out List<PlannedOutage>? found) ? [.. found] : [];
}

internal readonly record struct PlannedOutage(int FirstStep, int EndStep, double Mw);
