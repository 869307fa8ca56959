using Headroom.Model;
using Headroom.Nodal.Network;

namespace Headroom.Nodal.Contingencies;

/// <summary>One set of limits on flows: first each branch's, by its index, then each interface's. Immutable.</summary>
internal sealed class Ratings
{
    /// <summary>Flow above a limit by less than this is the solver's rounding.</summary>
    public const double ToleranceMw = 1e-5;

    private readonly (int Branch, double Weight)[][] interfaces;
    private readonly int branchCount;

    public Ratings(PowerSystem system, IndexedNetwork network, bool emergency)
    {
        IReadOnlyList<BranchInterface> limits = system.Network!.Interfaces;
        double?[] ratings = [.. network.Branches.Select(branch => (emergency ? branch.EmergencyMw : null) ?? branch.RatingMw)];
        branchCount = ratings.Length;
        interfaces =
        [
            .. limits.Select(limit => limit.Members.Select(each => (network.BranchIndex(each.Branch), each.Weight)).ToArray()),
        ];
        Names = [.. network.Branches.Select(branch => branch.Name), .. limits.Select(limit => limit.Name)];
        ForwardMw = [.. ratings.Concat(limits.Select(limit => limit.ForwardMw)).Select(mw => mw ?? double.PositiveInfinity)];
        BackwardMw = [.. ratings.Concat(limits.Select(limit => limit.BackwardMw)).Select(mw => mw ?? double.PositiveInfinity)];
    }

    public string[] Names { get; }

    public double[] ForwardMw { get; }

    public double[] BackwardMw { get; }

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
            double excessMw = Math.Abs(flowsMw[limit]) - LimitMw(limit, flowsMw[limit]);
            if (excessMw > ToleranceMw)
            {
                overloads.Add((limit, excessMw));
            }
        }

        return overloads;
    }
}
