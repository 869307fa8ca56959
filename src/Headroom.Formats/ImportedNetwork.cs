using Headroom.Model;

namespace Headroom.Formats;

/// <summary>What a study needs that published networks do not state.</summary>
internal static class ImportedNetwork
{
    /// <summary>Stands for no limit: a tie needs a number, and no grid moves a terawatt.</summary>
    public const double UnlimitedMw = 1e6;

    /// <summary>Twice the default value of lost load, so that load is shed where that relieves a branch well.</summary>
    public const double OverloadPenaltyPerMwh = 20_000;

    /// <summary>A tie for each branch between two areas. It has the branch's name and outages, so they fail together.</summary>
    public static List<Tie> Ties(Network network)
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
