using Headroom.Work;

namespace Headroom.Model;

/// <summary>Everything that a study knows about a system. A what-if is a new value: <c>system with { ... }</c>.</summary>
/// <remarks>Each part checks its own bounds as it is built. <see cref="Validate"/> checks how the parts fit together.</remarks>
public sealed record PowerSystem
{
    /// <summary>The steps that every series follows.</summary>
    public required Timeline Timeline { get; init; }

    /// <summary>The areas, with their loads.</summary>
    public required IReadOnlyList<Area> Areas { get; init => field = [.. value]; }

    /// <summary>Generators, including wind and solar.</summary>
    public IReadOnlyList<Unit> Units { get; init => field = [.. value]; } = [];

    /// <summary>Storage, hybrids and hydro with a reservoir.</summary>
    public IReadOnlyList<Store> Stores { get; init => field = [.. value]; } = [];

    /// <summary>Demand response programmes.</summary>
    public IReadOnlyList<DemandResponse> DemandResponses { get; init => field = [.. value]; } = [];

    /// <summary>Ties between areas.</summary>
    public IReadOnlyList<Tie> Ties { get; init => field = [.. value]; } = [];

    /// <summary>Limits on groups of ties.</summary>
    public IReadOnlyList<TieGroup> TieGroups { get; init => field = [.. value]; } = [];

    /// <summary>Whether the ties count as given, not at all, or without limit.</summary>
    public TieMode TieMode { get; init; }

    /// <summary>Scheduled imports and exports.</summary>
    public IReadOnlyList<Interchange> Interchanges { get; init => field = [.. value]; } = [];

    /// <summary>What operators do before they shed load.</summary>
    public IReadOnlyList<EmergencyStep> EmergencySteps { get; init => field = [.. value]; } = [];

    /// <summary>Shared causes of outage.</summary>
    public IReadOnlyList<CommonModeGroup> CommonModeGroups { get; init => field = [.. value]; } = [];

    /// <summary>Planned outages.</summary>
    public IReadOnlyList<MaintenanceWindow> Maintenance { get; init => field = [.. value]; } = [];

    /// <summary>The levels of load uncertainty.</summary>
    public IReadOnlyList<LoadLevel> LoadLevels { get; init => field = [.. value]; } = LoadLevel.Certain;

    /// <summary>Buses and branches, where the study has them.</summary>
    public Network? Network { get; init; }

    /// <summary>Prices and rules for nodal studies.</summary>
    public NodalSettings Nodal { get; init; } = new();

    /// <summary>Every resource of every class. Branches are not among them.</summary>
    public IEnumerable<Resource> Resources() =>
        Units.Concat<Resource>(Stores).Concat(DemandResponses).Concat(Ties).Concat(Interchanges).Concat(EmergencySteps);

    /// <summary>Checks that names are unique, references resolve and series fit the timeline. Every engine calls it.</summary>
    /// <exception cref="InputException">With every fault found.</exception>
    public void Validate() => SystemCheck.Run(this);

    /// <summary>The system with more resources, of any class.</summary>
    public PowerSystem With(IEnumerable<Resource> added) => WithResources([.. Resources(), .. added]);

    /// <summary>The system without the chosen resources, and without whatever referred to them.</summary>
    public PowerSystem Without(Func<Resource, bool> chosen) =>
        WithResources([.. Resources().Where(resource => !chosen(resource))]);

    /// <summary>The system with the chosen resources at a multiple of their size. They keep their outages.</summary>
    public PowerSystem WithScaled(Func<Resource, bool> chosen, double factor)
    {
        HashSet<string> names = [.. Units.Where(unit => chosen(unit)).Select(unit => unit.Name)];
        return WithResources([.. Resources().Select(resource => chosen(resource) ? resource.Scaled(factor) : resource)]) with
        {
            Maintenance =
                [.. Maintenance.Select(window => names.Contains(window.Unit) ? window with { Mw = window.Mw * factor } : window)],
        };
    }

    /// <summary>The system with every area's gross load multiplied. Flat added load stays as it is.</summary>
    public PowerSystem WithLoadScaled(double factor) => this with
    {
        Areas = [.. Areas.Select(area => area with
        {
            LoadMw = area.LoadMw.Times(Bounds.Size(factor, "The load scale")),
            ForecastLoadMw = area.ForecastLoadMw?.Times(factor),
        })],
    };

    /// <summary>The system with flat load added to one area or, by default, split between all by their peaks.</summary>
    /// <exception cref="InputException">There is no such area.</exception>
    public PowerSystem WithLoadAdded(double loadMw, string? area = null)
    {
        double[] shares = SystemLoad.FlatShares(this, area);
        return this with
        {
            Areas = [.. Areas.Select((each, a) => each with { AddedLoadMw = each.AddedLoadMw + (loadMw * shares[a]) })],
        };
    }

    /// <summary>Replaces the resources of every class, and drops references to those that are gone.</summary>
    internal PowerSystem WithResources(IReadOnlyList<Resource> resources)
    {
        if (resources.OfType<Branch>().FirstOrDefault() is { } branch)
        {
            throw new InputException($"Branch {branch.Name} belongs in the system's network, not among its resources.");
        }

        Dictionary<string, int> copies = [];
        foreach (Resource resource in resources)
        {
            copies[resource.Name] = resource is Unit unit ? unit.Count : 1;
        }

        bool Remains(string name) => copies.GetValueOrDefault(name) > 0;
        bool Applies(ContingencyChange change) => change.Kind != ChangeKind.CapacityFactor || Remains(change.Of);
        return this with
        {
            Units = [.. resources.OfType<Unit>()],
            Stores = [.. resources.OfType<Store>()],
            DemandResponses = [.. resources.OfType<DemandResponse>()],
            Ties = [.. resources.OfType<Tie>()],
            Interchanges = [.. resources.OfType<Interchange>()],
            EmergencySteps = [.. resources.OfType<EmergencyStep>()],
            Maintenance = [.. Maintenance.Where(window => copies.GetValueOrDefault(window.Unit) >= (window.Copy ?? 1))],
            TieGroups = [.. TieGroups.Select(group => group with { Ties = [.. group.Ties.Where(Remains)] })
                .Where(group => group.Ties.Count > 0)],
            Network = Network is null ? null : Network with
            {
                Contingencies = [.. Network.Contingencies
                    .Select(each => each.Units.All(Remains) ? each : each with { Units = [.. each.Units.Where(Remains)] })
                    .Select(each => each.Changes.All(Applies) ? each : each with { Changes = [.. each.Changes.Where(Applies)] })
                    .Where(each => each.Units.Count + each.Branches.Count + each.Changes.Count > 0)],
            },
        };
    }

    /// <summary>The same system with its rows in order of name, so that no sum or tie-break depends on row order.</summary>
    internal PowerSystem Canonical()
    {
        Cancellation.Check();
        static T[] ByName<T>(IEnumerable<T> items, Func<T, string> name) => [.. items.OrderBy(name, StringComparer.Ordinal)];
        return this with
        {
            Areas = ByName(Areas, area => area.Name),
            Units = ByName(Units, unit => unit.Name),
            Stores = ByName(Stores, store => store.Name),
            DemandResponses = ByName(DemandResponses, programme => programme.Name),
            Ties = ByName(Ties, tie => tie.Name),
            TieGroups = ByName(TieGroups, group => group.Name),
            Interchanges = ByName(Interchanges, schedule => schedule.Name),
            EmergencySteps = [.. ByName(EmergencySteps, step => step.Name).OrderBy(step => step.Order)],
            CommonModeGroups = ByName(CommonModeGroups, group => group.Name),
            Nodal = Nodal.Reserves.Count == 0 ? Nodal : Nodal with { Reserves = ByName(Nodal.Reserves, product => product.Name) },
            Maintenance = Maintenance.Count == 0 ? Maintenance : ByName(
                Maintenance.OrderBy(window => (window.Start, window.End, window.Copy, window.Mw)), window => window.Unit),
            LoadLevels = LoadLevels.Count == 1 ? LoadLevels : [.. LoadLevels.OrderBy(level => (level.Factor, level.Probability))],
            Network = Network is null ? null : Network with
            {
                Buses = ByName(Network.Buses, bus => bus.Name),
                Branches = ByName(Network.Branches, branch => branch.Name),
                Interfaces = ByName(Network.Interfaces, limit => limit.Name),
                Contingencies = ByName(Network.Contingencies.Select(each => each.Canonical()), each => each.Name),
            },
        };
    }
}
