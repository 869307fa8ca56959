using Headroom.Model;
using Headroom.Work;

namespace Headroom.Nodal.Network;

/// <summary>A study's network by index. Buses and branches keep their places in the model's lists. Immutable.</summary>
internal sealed class IndexedNetwork
{
    private readonly Dictionary<string, int> buses;
    private readonly Dictionary<string, int> branches;
    private readonly (Area Area, double Share)[] loads;

    // By bus, the sum of its area's shares in each step; null where none of them varies.
    private readonly double[]?[] shareTotals;

    /// <param name="system">A valid system.</param>
    /// <exception cref="InputException">It has no network.</exception>
    public IndexedNetwork(PowerSystem system)
    {
        Model.Network network = system.Network ?? throw new InputException(
            "The study has no network. Add buses.csv and branches.csv, and give each unit a bus.");
        Buses = network.Buses;
        Branches = network.Branches;
        buses = Buses.Index().ToDictionary(bus => bus.Item.Name, bus => bus.Index);
        branches = Branches.Index().ToDictionary(branch => branch.Item.Name, branch => branch.Index);
        DcLines = [.. Enumerable.Range(0, Branches.Count).Where(branch => Branches[branch].IsDc)];
        Flow = new DcNetwork(
            Buses.Count,
            [
                .. Branches.Select(b => new DcBranch(
                    buses[b.FromBus],
                    buses[b.ToBus],
                    b.ReactancePu,
                    b.TapRatio,
                    b.PhaseShiftDegrees)),
            ],
            branchesOut: DcLines);

        Dictionary<string, Area> areas = system.Areas.ToDictionary(area => area.Name);
        var totals = Buses.AggregateBy(bus => bus.Area, 0.0, (sum, bus) => sum + bus.LoadShare).ToDictionary();
        loads = [.. Buses.Select(bus => (areas[bus.Area], bus.LoadShare == 0 ? 0 : bus.LoadShare / totals[bus.Area]))];
        Dictionary<string, double[]> varying = Buses.GroupBy(bus => bus.Area)
            .Where(area => area.Any(bus => bus.ShareProfile is not null))
            .ToDictionary(area => area.Key, area => TotalShares(area, system.Timeline.StepCount));
        shareTotals = [.. Buses.Select(bus => varying.GetValueOrDefault(bus.Area))];
    }

    public IReadOnlyList<Bus> Buses { get; }

    public IReadOnlyList<Branch> Branches { get; }

    /// <summary>The power flow with all AC branches in service. DC lines are out of it: each is a pair of injections.</summary>
    public DcNetwork Flow { get; }

    /// <summary>The indices of the branches that are DC lines.</summary>
    public IReadOnlyList<int> DcLines { get; }

    public int BusIndex(string name) => buses[name];

    public int BranchIndex(string name) => branches[name];

    /// <summary>A bus's usual part of its area's load; the parts of an area sum to one.</summary>
    public double LoadShare(int bus) => loads[bus].Share;

    /// <summary>Whether a bus's part of its area's load differs between steps.</summary>
    public bool ShareVaries(int bus) => shareTotals[bus] is not null;

    /// <summary>A bus's part in one step. Where the shares of that step cancel out, it is the usual one.</summary>
    public double LoadShare(int bus, int step) => shareTotals[bus] is { } totals && totals[step] != 0
        ? ShareAt(Buses[bus], step) / totals[step]
        : loads[bus].Share;

    /// <summary>The load at each bus in a step, at a level of load uncertainty.</summary>
    public double[] LoadsMw(int step, double levelFactor = 1) =>
        [.. loads.Select((load, bus) => LoadShare(bus, step) * load.Area.LoadAt(step, levelFactor))];

    private static double ShareAt(Bus bus, int step) => bus.LoadShare * (bus.ShareProfile?[step] ?? 1);

    private static double[] TotalShares(IEnumerable<Bus> buses, int stepCount)
    {
        double[] totals = new double[stepCount];
        foreach (Bus bus in buses)
        {
            Cancellation.Check();
            for (int step = 0; step < stepCount; step++)
            {
                totals[step] += ShareAt(bus, step);
            }
        }

        return totals;
    }
}
