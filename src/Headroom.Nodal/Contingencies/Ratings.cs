using Headroom.Model;
using Headroom.Nodal.Network;

namespace Headroom.Nodal.Contingencies;

/// <summary>One set of limits on flows: first each branch's, by its index, then each interface's. Immutable.</summary>
internal sealed record Ratings
{
    /// <summary>Flow above a limit by less than this is the solver's rounding.</summary>
    public const double ToleranceMw = 1e-5;

    private readonly (int Branch, double Weight)[][] interfaces;
    private readonly int branchCount;
    private readonly IndexedNetwork network;
    private readonly bool isEmergency;

    public Ratings(PowerSystem system, IndexedNetwork network, bool emergency)
    {
        IReadOnlyList<BranchInterface> limits = system.Network!.Interfaces;
        double?[] ratings = [.. network.Branches.Select(branch => (emergency ? branch.EmergencyMw : null) ?? branch.RatingMw)];
        this.network = network;
        isEmergency = emergency;
        branchCount = ratings.Length;
        interfaces =
        [
            .. limits.Select(limit => limit.Members.Select(each => (network.BranchIndex(each.Branch), each.Weight)).ToArray()),
        ];
        Names = [.. network.Branches.Select(branch => branch.Name), .. limits.Select(limit => limit.Name)];
        ForwardMw = [.. ratings.Concat(limits.Select(limit => limit.ForwardMw)).Select(mw => mw ?? double.PositiveInfinity)];
        BackwardMw =
            [.. ratings.Concat(limits.Select(limit => limit.BackwardLimitMw)).Select(mw => mw ?? double.PositiveInfinity)];
        HasLeastFlows = Array.Exists(BackwardMw, mw => mw < 0);
    }

    public string[] Names { get; }

    public double[] ForwardMw { get; private init; }

    /// <summary>Negative for an interface that has a least flow.</summary>
    public double[] BackwardMw { get; private init; }

    public bool HasLeastFlows { get; }

    /// <summary>The limits in a state: with the ratings that it changes, and no least flow on what is all out.</summary>
    public Ratings In(Snapshot state, IReadOnlyList<ContingencyChange> changes)
    {
        if (!HasLeastFlows && changes.Count == 0)
        {
            return this;
        }

        Ratings changed = this with { ForwardMw = [.. ForwardMw], BackwardMw = [.. BackwardMw] };

        // An emergency rating comes last, as it replaces the normal one.
        foreach (ContingencyChange change in changes.Where(Holds).OrderBy(change => change.Kind == ChangeKind.Emergency))
        {
            changed.ForwardMw[network.BranchIndex(change.Of)] = change.Value;
            changed.BackwardMw[network.BranchIndex(change.Of)] = change.Value;
        }

        for (int limit = branchCount; limit < BackwardMw.Length; limit++)
        {
            if (BackwardMw[limit] < 0 && Array.TrueForAll(Members(limit), member => state.IsOut(member.Branch)))
            {
                changed.BackwardMw[limit] = 0;
            }
        }

        return changed;
    }

    /// <summary>The branches, and their weights, whose flows a limit bounds.</summary>
    public (int Branch, double Weight)[] Members(int limit) =>
        limit < branchCount ? [(limit, 1)] : interfaces[limit - branchCount];

    /// <summary>Fills in the interfaces' flows after the branches'.</summary>
    public void Complete(double[] flowsMw)
    {
        for (int index = 0; index < interfaces.Length; index++)
        {
            flowsMw[branchCount + index] = interfaces[index].Sum(member => member.Weight * flowsMw[member.Branch]);
        }
    }

    /// <summary>The limit that applies in the direction of a flow.</summary>
    public double LimitMw(int limit, double flowMw) => flowMw >= 0 ? ForwardMw[limit] : BackwardMw[limit];

    /// <summary>The limits that are exceeded, and by how much.</summary>
    public List<(int Limit, double ExcessMw)> Overloads(double[] flowsMw)
    {
        List<(int, double)> overloads = [];
        for (int limit = 0; limit < flowsMw.Length; limit++)
        {
            double excessMw = Math.Max(flowsMw[limit] - ForwardMw[limit], -flowsMw[limit] - BackwardMw[limit]);
            if (excessMw > ToleranceMw)
            {
                overloads.Add((limit, excessMw));
            }
        }

        return overloads;
    }

    // A branch without an emergency rating of its own has its normal one.
    private bool Holds(ContingencyChange change) => change.Kind switch
    {
        ChangeKind.Rating => !isEmergency || network.Branches[network.BranchIndex(change.Of)].EmergencyMw is null,
        ChangeKind.Emergency => isEmergency,
        _ => false,
    };
}
