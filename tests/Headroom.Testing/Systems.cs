using Headroom.Model;
using Headroom.Risk;

namespace Headroom.Testing;

/// <summary>Short ways to write the small systems that tests work by hand.</summary>
public static class Systems
{
    /// <summary>A Monday at midnight, UTC.</summary>
    public static DateTimeOffset Start { get; } = new(2018, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>One area, A, with an hourly load.</summary>
    public static PowerSystem OneArea(params double[] loadMw) => Areas(("A", loadMw));

    public static PowerSystem Areas(params (string Name, double[] LoadMw)[] areas) => new()
    {
        Timeline = Timeline.Regular(Start, areas[0].LoadMw.Length),
        Areas = [.. areas.Select(area => new Area { Name = area.Name, LoadMw = new Series(area.LoadMw) })],
    };

    public static Unit Unit(string name, double capacityMw, double forcedOutageRate = 0, string area = "A") =>
        new() { Name = name, Area = area, CapacityMw = capacityMw, Outages = Outages.FromRate(forcedOutageRate) };

    public static Store Store(string name, double powerMw, double energyMwh, string area = "A") =>
        new() { Name = name, Area = area, PowerMw = powerMw, EnergyMwh = energyMwh };

    public static Tie Tie(string from, string to, double limitMw) =>
        new() { Name = $"{from}-{to}", FromArea = from, ToArea = to, ForwardMw = limitMw };

    /// <summary>Asserts that an estimate is within four combined standard errors of a reference.</summary>
    public static void AssertAgrees(double expected, Estimate? actual, double expectedError = 0)
    {
        Assert.NotNull(actual);
        double allowed = (4 * double.Hypot(expectedError, actual.Value.StandardError)) + (1e-9 * Math.Abs(expected));
        Assert.InRange(actual.Value.Mean, expected - allowed, expected + allowed);
    }
}
