using Headroom.Model;
using Headroom.Nodal.Network;

namespace Headroom.Nodal.Contingencies;

/// <summary>A step at one level of load uncertainty, and its weight among those studied.</summary>
internal sealed record Condition(int Step, double LoadFactor, double Weight);

/// <summary>The load and the supply on offer in one step, with some elements out. Immutable.</summary>
/// <remarks>Supplies are the inventory's machines, then one for each bus whose net load is negative.</remarks>
internal sealed record Snapshot
{
    public required IndexedNetwork Network { get; init; }

    public required OutageFactors Topology { get; init; }

    /// <summary>By bus, the load that is still connected.</summary>
    public required double[] LoadsMw { get; init; }

    public required int MachineCount { get; init; }

    public required int[] SupplyBuses { get; init; }

    public required double[] AvailableMw { get; init; }

    public required double[] CostsPerMwh { get; init; }

    /// <summary>By place in <see cref="IndexedNetwork.DcLines"/>, the share of each DC line's poles that is in service.</summary>
    public required double[] PolesLeft { get; init; }

    /// <summary>The load of each feeder that was switched off.</summary>
    public IReadOnlyList<(int Bus, double Mw)> Disconnected { get; init; } = [];

    public double DisconnectedMw => Disconnected.Sum(feeder => feeder.Mw);

    /// <summary>A step with nothing out, and with the loads and capacities that a contingency changes.</summary>
    public static Snapshot At(
        Inventory inventory, MaintenancePlan maintenance, Condition condition, IReadOnlyList<ContingencyChange> changes)
    {
        IndexedNetwork network = inventory.Network;
        double[] loadsMw = NetLoadsMw(inventory, condition, changes);
        int[] exporting = [.. Enumerable.Range(0, loadsMw.Length).Where(bus => loadsMw[bus] < 0)];
        Dictionary<string, double> capacityFactors = Factors(changes, ChangeKind.CapacityFactor);
        IEnumerable<double> offersMw = inventory.Machines.Select(machine =>
            OfferMw(machine, maintenance, condition.Step, inventory.System.Timeline.StepHours)
            * capacityFactors.GetValueOrDefault(machine.Plant.Name, 1));
        return new Snapshot
        {
            Network = network,
            Topology = network.Flow.Outage(),
            LoadsMw = [.. loadsMw.Select(loadMw => Math.Max(0, loadMw))],
            MachineCount = inventory.Machines.Count,
            SupplyBuses = [.. inventory.Machines.Select(machine => network.BusIndex(machine.Plant.Bus!)), .. exporting],
            AvailableMw = [.. offersMw, .. exporting.Select(bus => -loadsMw[bus])],
            CostsPerMwh = MeritOrderCosts(inventory, exporting.Length),
            PolesLeft = [.. network.DcLines.Select(_ => 1.0)],
        };
    }

    /// <summary>This intact snapshot with some elements lost.</summary>
    public Snapshot Without(IReadOnlyList<Element> lost)
    {
        double[] loadsMw = [.. LoadsMw];
        double[] availableMw = [.. AvailableMw];
        double[] polesLeft = [.. PolesLeft];
        List<int> branches = [];
        List<(int, double)> disconnected = [];
        foreach (Element element in lost)
        {
            switch (element.Kind)
            {
                case ElementKind.Generator:
                    availableMw[element.Index] = 0;
                    break;
                case ElementKind.Line or ElementKind.Transformer:
                    branches.Add(element.Index);
                    break;
                case ElementKind.Pole:
                    int dcLine = Network.DcLines.TakeWhile(branch => branch != element.Index).Count();
                    polesLeft[dcLine] -= 0.5;
                    break;
                case ElementKind.Load:
                    int bus = element.Buses[0];
                    disconnected.Add((bus, element.LoadShare * LoadsMw[bus]));
                    loadsMw[bus] = Math.Max(0, loadsMw[bus] - (element.LoadShare * LoadsMw[bus]));
                    int supply = Array.IndexOf(SupplyBuses, bus, MachineCount);
                    if (supply >= 0)
                    {
                        availableMw[supply] = Math.Max(0, availableMw[supply] - (element.LoadShare * AvailableMw[supply]));
                    }

                    break;
            }
        }

        return this with
        {
            Topology = branches.Count == 0 ? Topology : Network.Flow.Outage([.. branches]),
            LoadsMw = loadsMw,
            AvailableMw = availableMw,
            PolesLeft = polesLeft,
            Disconnected = disconnected,
        };
    }

    /// <summary>Whether a branch is lost: for a DC line, both its poles.</summary>
    public bool IsOut(int branch) => Network.Branches[branch].IsDc
        ? PolesLeft[Network.DcLines.TakeWhile(line => line != branch).Count()] == 0
        : Topology.Lost.Contains(branch);

    /// <summary>The supply on offer in each island.</summary>
    public double[] SupplyByIsland()
    {
        double[] totalsMw = new double[Topology.Islands.Count];
        for (int supply = 0; supply < AvailableMw.Length; supply++)
        {
            totalsMw[Topology.Islands.Of(SupplyBuses[supply])] += AvailableMw[supply];
        }

        return totalsMw;
    }

    /// <summary>Load that is disconnected, or cut off from the part of its network that has the most supply.</summary>
    public double IslandedMw()
    {
        if (!Topology.Splits)
        {
            return DisconnectedMw;
        }

        Islands islands = Topology.Islands;
        double[] loadsMw = islands.Totals(LoadsMw);
        double[] supplyMw = SupplyByIsland();
        return DisconnectedMw + Enumerable.Range(0, islands.Count)
            .GroupBy(island => Network.Flow.Islands.Of(islands.Reference(island)))
            .SelectMany(parts => parts.OrderByDescending(island => (supplyMw[island], loadsMw[island])).Skip(1))
            .Sum(island => loadsMw[island]);
    }

    // Two factors for one thing multiply.
    private static Dictionary<string, double> Factors(IReadOnlyList<ContingencyChange> changes, ChangeKind kind) => changes
        .Where(change => change.Kind == kind)
        .AggregateBy(change => change.Of, 1.0, (factor, change) => factor * change.Value)
        .ToDictionary();

    private static void ChangeLoads(double[] loadsMw, IndexedNetwork network, IReadOnlyList<ContingencyChange> changes)
    {
        Dictionary<string, double> ofAreas = Factors(changes, ChangeKind.AreaLoadFactor);
        Dictionary<string, double> ofBuses = Factors(changes, ChangeKind.BusLoadFactor);
        foreach ((int index, Bus bus) in network.Buses.Index())
        {
            loadsMw[index] *= ofBuses.GetValueOrDefault(bus.Name, ofAreas.GetValueOrDefault(bus.Area, 1));
        }

        foreach (ContingencyChange change in changes.Where(change => change.Kind == ChangeKind.BusLoadAdded))
        {
            loadsMw[network.BusIndex(change.Of)] += change.Value;
        }
    }

    // Load less scheduled imports. A schedule with no bus is spread over its area's as load is.
    private static double[] NetLoadsMw(Inventory inventory, Condition condition, IReadOnlyList<ContingencyChange> changes)
    {
        IndexedNetwork network = inventory.Network;
        double[] loadsMw = network.LoadsMw(condition.Step, condition.LoadFactor);
        ChangeLoads(loadsMw, network, changes);
        foreach (Interchange schedule in inventory.System.Interchanges)
        {
            foreach ((int index, Bus bus) in network.Buses.Index().Where(each => each.Item.Area == schedule.Area))
            {
                double shareIfNamed = schedule.Bus == bus.Name ? 1 : 0;
                double share = schedule.Bus is null ? network.LoadShare(index) : shareIfNamed;
                loadsMw[index] -= schedule.ImportMw[condition.Step] * share;
            }
        }

        return loadsMw;
    }

    private static double OfferMw((Plant Plant, int Copy) machine, MaintenancePlan maintenance, int step, double stepHours)
    {
        switch (machine.Plant)
        {
            case Unit { Operation.IsCommitted: not false } unit:
                double capacityMw = MaintenancePlan.CapacityMw(unit, maintenance.Of(unit, machine.Copy), step);
                return capacityMw * (unit.Profile?[step] ?? 1);
            case Store store:
                double whenFullMw = store.EnergyMwh[step] * store.DischargeEfficiency[step] / stepHours;
                double dischargeMw = Math.Min(store.PowerMw[step], whenFullMw);
                return Math.Min(store.OutputLimitMw[step], store.InflowMw[step] + dischargeMw);
            default:
                return 0;
        }
    }

    // Negative load comes before every unit, and stores after them all.
    private static double[] MeritOrderCosts(Inventory inventory, int exportingBuses)
    {
        double[] costs =
            [.. inventory.Machines.Select(machine => machine.Plant is Unit unit ? CostAtFullOutput(unit) : double.NaN)];
        double[] known = [0, .. costs.Where(double.IsFinite)];
        double cheapest = known.Min() - 1;
        double dearest = known.Max() + 1;
        return [.. costs.Select(cost => double.IsNaN(cost) ? dearest : cost), .. Enumerable.Repeat(cheapest, exportingBuses)];
    }

    private static double CostAtFullOutput(Unit unit) =>
        unit.Operation.CostCurve is [.., { OutputMw: > 0 } top] ? top.CostPerHour / top.OutputMw : unit.Operation.CostPerMwh;
}
