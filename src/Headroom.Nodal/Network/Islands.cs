namespace Headroom.Nodal.Network;

/// <summary>The connected parts of a network, numbered in the order of their lowest bus, which is also their reference.</summary>
internal sealed class Islands
{
    private readonly int[] islandOfBus;
    private readonly int[] references;

    public Islands(BusSets connected)
    {
        islandOfBus = new int[connected.BusCount];
        var found = new List<int>();
        for (int bus = 0; bus < islandOfBus.Length; bus++)
        {
            int lowest = connected.Lowest(bus);
            islandOfBus[bus] = lowest == bus ? found.Count : islandOfBus[lowest];
            if (lowest == bus)
            {
                found.Add(bus);
            }
        }

        references = [.. found];
    }

    public int Count => references.Length;

    /// <summary>The island that holds a bus.</summary>
    public int Of(int bus) => islandOfBus[bus];

    /// <summary>The bus whose angle is zero in an island, and which takes up any imbalance there.</summary>
    public int Reference(int island) => references[island];

    /// <summary>Adds up a figure given by bus, such as load, within each island.</summary>
    public double[] Totals(ReadOnlySpan<double> byBus)
    {
        double[] totals = new double[Count];
        for (int bus = 0; bus < islandOfBus.Length; bus++)
        {
            totals[islandOfBus[bus]] += byBus[bus];
        }

        return totals;
    }
}
