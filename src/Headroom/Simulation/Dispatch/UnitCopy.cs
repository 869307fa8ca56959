using Headroom.Model;

namespace Headroom.Simulation.Dispatch;

/// <summary>One copy of a unit whose outage costs more than one fixed number of MW. Its derated states follow its own slot.</summary>
internal sealed class UnitCopy(Unit unit, int area, int slot, PlannedOutage[] planned)
{
    private readonly double[] deratesMw = [.. unit.DerateProcesses().Select(state => state.LostMw)];

    public Unit Unit { get; } = unit;

    public int Area { get; } = area;

    public int Slot { get; } = slot;

    public int SlotCount => 1 + deratesMw.Length;

    /// <summary>The most that a state can cost: 0 is a full outage, and the derated states follow.</summary>
    public double GreatestLossMw(int state) => (state == 0 ? Unit.CapacityMw : deratesMw[state - 1]) * (Unit.Profile?.Max ?? 1);

    /// <summary>What it offers after maintenance, and what forced outages take of that.</summary>
    public (double OfferedMw, double LostMw) At(in StepState state)
    {
        double capacityMw = MaintenancePlan.CapacityMw(Unit, planned, state.Step), share = Unit.Profile?[state.Step] ?? 1;
        double lostMw = state.IsOut(Slot) ? capacityMw : 0;
        for (int k = 0; k < deratesMw.Length && lostMw == 0; k++)
        {
            lostMw = state.IsOut(Slot + 1 + k) ? double.MinNative(capacityMw, deratesMw[k]) : 0;
        }

        return (capacityMw * share, lostMw * share);
    }
}
