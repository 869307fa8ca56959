using Headroom.Model;

namespace Headroom.Testing;

/// <summary>A seeded network so large that its day-ahead plan is thinned.</summary>
public static class MeshSystem
{
    private const int Side = 14;

    /// <summary>Four hours on a square of 60 MW lines, with a unit at every bus. Units are cheaper towards one side.</summary>
    public static PowerSystem Of(int seed)
    {
        var random = new Random(seed);
        int[] buses = [.. Enumerable.Range(0, Side * Side)];
        return Systems.OneArea(9000, 9300, 9600, 9900) with
        {
            Units = [.. buses.Select(bus => Systems.Unit($"G{bus}", random.Next(60, 160)) with
            {
                Bus = $"{bus}",
                Operation = new() { CostPerMwh = 10 + (3 * (bus % Side)) + random.Next(10), MinMw = 15, StartTimeHours = 6 },
            })],
            Nodal = new() { VollPerMwh = 5000, OverloadPenaltyPerMwh = 10_000 },
            Network = new()
            {
                Buses = [.. buses.Select(bus => new Bus { Name = $"{bus}", Area = "A", LoadShare = 1 })],
                Branches = [.. buses.SelectMany(bus => new[] { bus % Side < Side - 1 ? bus + 1 : -1, bus + Side }
                    .Where(buses.Contains).Select(to => new Branch
                    {
                        Name = $"{bus}-{to}",
                        FromBus = $"{bus}",
                        ToBus = $"{to}",
                        RatingMw = 60,
                        ReactancePu = 0.05 + (0.2 * random.NextDouble()),
                    }))],
            },
        };
    }
}
