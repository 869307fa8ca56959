using Headroom.Work;

namespace Headroom.Model;

/// <summary>Checks that the parts of a system fit together, and reports every fault at once.</summary>
internal sealed class SystemCheck
{
    private readonly PowerSystem system;
    private readonly List<string> faults = [];
    private readonly HashSet<string> areas;
    private readonly HashSet<string> groups;
    private readonly Dictionary<string, Bus> buses;

    private SystemCheck(PowerSystem system)
    {
        this.system = system;
        areas = [.. Index("areas", system.Areas, area => area.Name).Keys];
        groups = [.. Index("common-mode groups", system.CommonModeGroups, group => group.Name).Keys];
        buses = Index("buses", system.Network?.Buses ?? [], bus => bus.Name);
    }

    public static void Run(PowerSystem system)
    {
        Cancellation.Check();
        var check = new SystemCheck(system);
        Dictionary<string, Resource> resources = check.Index("resources", system.Resources(), resource => resource.Name);
        check.Loads();
        foreach (Resource resource in system.Resources())
        {
            check.Resource(resource);
        }

        check.Maintenance(resources);
        check.TieGroups(resources);
        check.Reserves();
        if (system.Network is not null)
        {
            check.Network(system.Network, resources);
        }

        if (check.faults.Count > 0)
        {
            throw new InputException(check.faults);
        }
    }

    private void Loads()
    {
        Require(system.Areas.Count > 0, "The system", "has no area. Give it one, with its load");
        foreach (Area area in system.Areas)
        {
            Fit($"Area {area.Name}", area.LoadMw, area.ForecastLoadMw);
        }

        foreach (CommonModeGroup group in system.CommonModeGroups)
        {
            Fit($"Common-mode group {group.Name}", group.Outages);
        }

        Require(
            system.LoadLevels.All(level => level is { Factor: >= 0 and <= 100, Probability: >= 0 })
                && Math.Abs(system.LoadLevels.Sum(level => level.Probability) - 1) < 1e-6,
            "The load levels", "need factors from 0 to 100, and probabilities that sum to 1");
    }

    private void Resource(Resource resource)
    {
        string name = resource.Name;
        if (resource is Equipment equipment)
        {
            Fit(name, equipment.Outages);
            Require(equipment.CommonModeGroup is null || groups.Contains(equipment.CommonModeGroup),
                name, "names a common-mode group that does not exist", equipment.CommonModeGroup);
        }

        if (resource is Plant plant)
        {
            Place(name, plant.Area, plant.Bus);
        }

        switch (resource)
        {
            case Unit unit:
                Fit(name, unit.Profile, unit.ForecastProfile);
                Require(unit.DeratesFitCapacity, name, "loses more than its capacity in a derated state");
                Require(unit.StateProbabilitiesFit, name, "has outage and derate probabilities that sum to more than 1");
                break;
            case Store store:
                Fit(name, store.PowerMw, store.EnergyMwh, store.ChargeMw, store.ChargeEfficiency, store.DischargeEfficiency,
                    store.SelfDischargePerHour, store.InflowMw, store.GridLimitMw, store.IntakeLimitMw);
                break;
            case DemandResponse { Shift: var shift } programme:
                Fit(name, programme.PowerMw, shift?.EnergyMwh, shift?.PaybackHours, shift?.PaybackMw, shift?.InterestPerHour,
                    shift?.BorrowEfficiency, shift?.PaybackEfficiency);
                break;
            case Tie tie:
                Fit(name, tie.ForwardMw, tie.BackwardMw);
                Place(name, tie.FromArea);
                Place(name, tie.ToArea);
                Require(tie.FromArea != tie.ToArea, name, "joins an area to itself", tie.FromArea);
                break;
            case Interchange schedule:
                Fit(name, schedule.ImportMw);
                Place(name, schedule.Area, schedule.Bus);
                break;
            case EmergencyStep step:
                Fit(name, step.ReliefMw);
                Place(name, step.Area);
                break;
        }
    }

    private void Maintenance(Dictionary<string, Resource> resources)
    {
        foreach (MaintenanceWindow window in system.Maintenance)
        {
            var unit = resources.GetValueOrDefault(window.Unit) as Unit;
            Require(unit is not null, "A maintenance window", "names a unit that does not exist", window.Unit);
            Require(window.End > window.Start, window.Unit, "has a maintenance window that does not end after it starts");
            Require(unit is null || window.Copy is null || (window.Copy >= 1 && window.Copy <= unit.Count),
                window.Unit, "has a maintenance window for a copy that it does not have");
        }
    }

    private void TieGroups(Dictionary<string, Resource> resources)
    {
        Index("tie groups", system.TieGroups, group => group.Name);
        foreach (TieGroup group in system.TieGroups)
        {
            string name = $"Tie group {group.Name}";
            Fit(name, group.ImportMw, group.ExportMw);
            foreach (string tieName in group.Ties)
            {
                var tie = resources.GetValueOrDefault(tieName) as Tie;
                bool endsThere = tie?.FromArea == group.Area || tie?.ToArea == group.Area;
                Require(endsThere, name, $"may hold only ties that end at {group.Area}, and this is not one", tieName);
            }

            foreach (TieGroup other in system.TieGroups.TakeWhile(other => !ReferenceEquals(other, group)))
            {
                int shared = other.Area == group.Area ? group.Ties.Intersect(other.Ties).Count() : 0;
                Require(shared == 0 || shared == group.Ties.Distinct().Count() || shared == other.Ties.Distinct().Count(), name,
                    "must hold all of another group at its area, lie within it, or share no tie with it", other.Name);
            }
        }
    }

    private void Reserves()
    {
        Index("reserve products", system.Nodal.Reserves, product => product.Name);
        foreach (ReserveProduct product in system.Nodal.Reserves)
        {
            Fit($"Reserve {product.Name}", product.RequirementMw);
            foreach (string area in product.Areas)
            {
                Place($"Reserve {product.Name}", area);
            }
        }
    }

    private void Network(Network network, Dictionary<string, Resource> resources)
    {
        Dictionary<string, Branch> branches = Index("branches", network.Branches, branch => branch.Name);
        Index("interfaces", network.Interfaces, limit => limit.Name);
        Index("contingencies", network.Contingencies, contingency => contingency.Name);
        foreach (Bus bus in network.Buses)
        {
            Place($"Bus {bus.Name}", bus.Area);
            Fit($"Bus {bus.Name}", bus.ShareProfile);
        }

        foreach (BranchInterface limit in network.Interfaces)
        {
            Require(!(limit.LeastFlowMw > limit.ForwardMw), limit.Name, "has a least flow above its forward limit");
        }

        foreach (Branch branch in network.Branches)
        {
            Resource(branch);
            Require(buses.ContainsKey(branch.FromBus), branch.Name, "starts at a bus that does not exist", branch.FromBus);
            Require(buses.ContainsKey(branch.ToBus), branch.Name, "ends at a bus that does not exist", branch.ToBus);
            Require(branch.FromBus != branch.ToBus, branch.Name, "joins a bus to itself", branch.FromBus);
            Require(branch.IsDc || branch.ReactancePu != 0, branch.Name, "needs a reactance other than 0, or the type dc");
        }

        IEnumerable<(string NamedBy, string Branch)> references = network.Interfaces
            .SelectMany(limit => limit.Members.Select(member => (limit.Name, member.Branch)))
            .Concat(network.Contingencies.SelectMany(each => each.Branches.Select(branch => (each.Name, branch))));
        foreach ((string namedBy, string branch) in references)
        {
            Require(branches.ContainsKey(branch), namedBy, "names a branch that does not exist", branch);
        }

        foreach (Contingency contingency in network.Contingencies)
        {
            foreach (string unit in contingency.Units)
            {
                Require(resources.GetValueOrDefault(unit) is Plant, contingency.Name, "names a unit that does not exist", unit);
            }

            foreach (ContingencyChange change in contingency.Changes)
            {
                bool exists = change.Kind switch
                {
                    ChangeKind.CapacityFactor => resources.GetValueOrDefault(change.Of) is Unit,
                    ChangeKind.AreaLoadFactor => areas.Contains(change.Of),
                    ChangeKind.BusLoadFactor or ChangeKind.BusLoadAdded => buses.ContainsKey(change.Of),
                    _ => branches.ContainsKey(change.Of),
                };
                Require(exists, contingency.Name, "changes something that does not exist", change.Of);
                Require(change.IsInRange, contingency.Name, "makes a capacity or a rating negative", change.Of);
            }
        }
    }

    private void Place(string name, string area, string? bus = null)
    {
        Require(areas.Contains(area), name, "is in an area that has no load series", area);
        if (bus is not null && system.Network is not null)
        {
            Require(buses.TryGetValue(bus, out Bus? found), name, "is at a bus that does not exist", bus);
            Require(found is null || found.Area == area, name, "is at a bus in another area than its own", bus);
        }
    }

    private void Fit(string name, Outages outages) =>
        Fit(name, outages.FailureProbability ?? outages.ForcedOutageRate, outages.RepairProbability);

    private void Fit(string name, params ReadOnlySpan<Series?> all)
    {
        foreach (Series? series in all)
        {
            if (series is { Length: > 0 } && series.Length != system.Timeline.StepCount)
            {
                faults.Add($"{name} has a series of {series.Length} steps, but the study has {system.Timeline.StepCount}.");
            }
        }
    }

    private void Require(bool holds, string name, string fault, string? value = null)
    {
        if (!holds)
        {
            faults.Add(value is null ? $"{name} {fault}." : $"{name} {fault}: {value}.");
        }
    }

    private Dictionary<string, T> Index<T>(string plural, IEnumerable<T> items, Func<T, string> name)
    {
        Dictionary<string, T> index = [];
        foreach (T item in items)
        {
            if (!index.TryAdd(name(item), item))
            {
                faults.Add($"Two {plural} are named {name(item)}. Give each its own name.");
            }
        }

        return index;
    }
}
