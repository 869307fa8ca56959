using Headroom.Model;
using Headroom.Nodal.Network;

namespace Headroom.Nodal.Case;

/// <summary>A branch or a tie. A link is one whose flow is chosen, within these limits, and not set by angles.</summary>
internal sealed record Path(Equipment Equipment, int From, int To, bool IsLink, Series ForwardMw, Series BackwardMw);

/// <summary>A limit on a weighted sum of flows: an AC branch alone, an interface or a group of ties. Null is no limit.</summary>
internal sealed record Limit(string Name, (int Path, double Weight)[] Members, Series? ForwardMw, Series? BackwardMw)
{
    /// <summary>The limit in either direction after a contingency.</summary>
    public double EmergencyMw { get; init; } = double.PositiveInfinity;

    /// <summary>The price of exceeding it, or null where it may not be exceeded.</summary>
    public double? PenaltyPerMwh { get; init; }

    /// <summary>The price of falling short of a least flow, where it has one. An outage can put that out of reach.</summary>
    public double? LeastFlowPenaltyPerMwh { get; init; }

    public double? PenaltyOf(int direction) => (direction < 0 ? LeastFlowPenaltyPerMwh : null) ?? PenaltyPerMwh;

    public double At(int step, int direction) => (direction > 0 ? ForwardMw : BackwardMw)?[step] ?? double.PositiveInfinity;
}

/// <summary>
/// The buses, paths and flow limits of a nodal study, by index. In a study without a network each area is a bus and each tie a
/// link. The first limits are those of the paths, in the same order.
/// </summary>
internal sealed class TransmissionGrid
{
    private const double UnlimitedMw = 1e7;

    // Where overloads are not allowed, a least flow is kept at up to this multiple of the value of lost load.
    private const double LeastFlowVollMultiple = 2;

    public TransmissionGrid(PowerSystem system)
    {
        Model.Network network = system.Network is { } given ? WithTieMode(given, system.TieMode) : BusForEachArea(system);
        RefuseLoadWithoutBuses(system, network);
        Indexed = new IndexedNetwork(system with { Network = network });
        Dictionary<string, int> areas = system.Areas.Index().ToDictionary(area => area.Item.Name, area => area.Index);
        AreaOfBus = [.. network.Buses.Select(bus => areas[bus.Area])];
        Paths = system.Network is null ? [.. Ties(system).Select(ToPath)] : [.. network.Branches.Select(ToPath)];
        Links = [.. Enumerable.Range(0, Paths.Length).Where(path => Paths[path].IsLink)];

        double? penalty = system.Nodal.OverloadPenaltyPerMwh;
        IReadOnlyList<TieGroup> groups = system is { Network: null, TieMode: TieMode.Given } ? system.TieGroups : [];
        Limits =
        [
            .. Enumerable.Range(0, Paths.Length).Select(path => PathLimit(path, penalty)),
            .. network.Interfaces.Select(each => InterfaceLimit(each, system.Nodal)),
            .. groups.Select(GroupLimit),
        ];
        HasHardLimits = Limits.Any(limit => limit.PenaltyPerMwh is null
            && (limit.ForwardMw is not null || limit.BackwardMw is not null || double.IsFinite(limit.EmergencyMw)));
        Contingencies = network.Contingencies;
    }

    public IndexedNetwork Indexed { get; }

    public DcNetwork Flow => Indexed.Flow;

    public IReadOnlyList<Bus> Buses => Indexed.Buses;

    public int[] AreaOfBus { get; }

    public Path[] Paths { get; }

    /// <summary>The indices of the paths that are links.</summary>
    public int[] Links { get; }

    public Limit[] Limits { get; }

    public bool HasHardLimits { get; }

    /// <summary>The study's own contingency list, among the branches that remain.</summary>
    public IReadOnlyList<Contingency> Contingencies { get; }

    private static Model.Network BusForEachArea(PowerSystem system) =>
        new() { Buses = [.. system.Areas.Select(area => new Bus { Name = area.Name, Area = area.Name, LoadShare = 1 })] };

    private static void RefuseLoadWithoutBuses(PowerSystem system, Model.Network network)
    {
        string[] faults = [.. system.Areas
            .Where(area => area.LoadMw.Min != 0 || area.LoadMw.Max != 0 || area.AddedLoadMw != 0)
            .Where(area => !(network.Buses.Where(bus => bus.Area == area.Name).Sum(bus => Math.Abs(bus.LoadShare)) > 0))
            .Select(area => $"Area {area.Name} has load, but no bus to take it. Give one of its buses a load_share above 0.")];
        if (faults.Length > 0)
        {
            throw new InputException(faults);
        }
    }

    // In a network the ties are the branches between areas: "none" takes them away, and "unlimited" lifts their limits.
    private static Model.Network WithTieMode(Model.Network network, TieMode mode)
    {
        Dictionary<string, string> areas = network.Buses.ToDictionary(bus => bus.Name, bus => bus.Area);
        HashSet<string> ties = [.. network.Branches.Where(b => areas[b.FromBus] != areas[b.ToBus]).Select(b => b.Name)];
        return mode switch
        {
            TieMode.Unlimited => network with
            {
                Branches =
                    [.. network.Branches.Select(b => ties.Contains(b.Name) ? b with { RatingMw = null, EmergencyMw = null } : b)],
                Interfaces = [.. network.Interfaces.Where(each => !each.Members.All(member => ties.Contains(member.Branch)))],
            },
            TieMode.None => network with
            {
                Branches = [.. network.Branches.Where(branch => !ties.Contains(branch.Name))],
                Interfaces = [.. network.Interfaces.Select(each =>
                    each with { Members = [.. each.Members.Where(member => !ties.Contains(member.Branch))] })],
                Contingencies = [.. network.Contingencies.Select(each =>
                    each with { Branches = [.. each.Branches.Where(branch => !ties.Contains(branch))] })],
            },
            _ => network,
        };
    }

    private static IEnumerable<Tie> Ties(PowerSystem system) => system.TieMode switch
    {
        TieMode.Given => system.Ties,
        TieMode.None => [],
        _ => system.Areas.Skip(1).Select(area => new Tie
        {
            Name = $"Unlimited tie to {area.Name}",
            FromArea = system.Areas[0].Name,
            ToArea = area.Name,
            ForwardMw = UnlimitedMw,
        }),
    };

    private Path ToPath(Tie tie) =>
        new(tie, Indexed.BusIndex(tie.FromArea), Indexed.BusIndex(tie.ToArea), true, tie.ForwardMw, tie.ReverseMw);

    private Path ToPath(Branch branch) => new(
        branch, Indexed.BusIndex(branch.FromBus), Indexed.BusIndex(branch.ToBus), branch.IsDc,
        branch.RatingMw ?? UnlimitedMw, branch.RatingMw ?? UnlimitedMw);

    // A link's limits are bounds on its own column, so its limit here is empty.
    private Limit PathLimit(int path, double? penaltyPerMwh)
    {
        if (Paths[path] is not { IsLink: false, Equipment: Branch branch })
        {
            return new Limit(Paths[path].Equipment.Name, [(path, 1)], null, null);
        }

        return new Limit(branch.Name, [(path, 1)], branch.RatingMw, branch.RatingMw)
        {
            EmergencyMw = branch.EmergencyMw ?? branch.RatingMw ?? double.PositiveInfinity,
            PenaltyPerMwh = penaltyPerMwh,
        };
    }

    private Limit InterfaceLimit(BranchInterface given, NodalSettings settings)
    {
        (int, double)[] members = [.. given.Members.Select(member => (Indexed.BranchIndex(member.Branch), member.Weight))];
        double leastFlowPenalty = settings.OverloadPenaltyPerMwh ?? (LeastFlowVollMultiple * settings.VollPerMwh);
        return new Limit(given.Name, members, given.ForwardMw, given.BackwardLimitMw)
        {
            PenaltyPerMwh = settings.OverloadPenaltyPerMwh,
            LeastFlowPenaltyPerMwh = given.LeastFlowMw > 0 ? leastFlowPenalty : null,
        };
    }

    private Limit GroupLimit(TieGroup group) => new(
        group.Name,
        [.. Links.Where(path => group.Ties.Contains(Paths[path].Equipment.Name))
            .Select(path => (path, Buses[Paths[path].To].Name == group.Area ? 1.0 : -1))],
        group.ImportMw,
        group.ExportMw);
}
