using Headroom.Model;

namespace Headroom.Formats;

/// <summary>Gives a nodal study its ties, for the commands that work by area.</summary>
internal static class CrossingTies
{
    /// <summary>Stands for no limit: a tie needs a number, and no grid moves a terawatt.</summary>
    public const double UnlimitedMw = 1e6;

    /// <summary>A tie for each branch between two areas. It has the branch's name and outages, so they fail together.</summary>
    public static List<Tie> Of(Network network)
    {
        Dictionary<string, string> areas = network.Buses.ToDictionary(bus => bus.Name, bus => bus.Area);
        return [.. network.Branches.Where(branch => areas[branch.FromBus] != areas[branch.ToBus]).Select(branch => new Tie
        {
            Name = branch.Name,
            FromArea = areas[branch.FromBus],
            ToArea = areas[branch.ToBus],
            ForwardMw = branch.RatingMw ?? UnlimitedMw,
            Outages = branch.Outages,
        })];
    }
}
