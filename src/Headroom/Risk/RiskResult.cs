namespace Headroom.Risk;

/// <summary>How likely a system is to fall short, and when and where.</summary>
public sealed record RiskResult
{
    internal RiskResult()
    {
    }

    /// <summary>The whole system, which is short when any area is.</summary>
    public required RiskMetrics System { get; init; }

    /// <summary>Each area, by name.</summary>
    public required IReadOnlyDictionary<string, RiskMetrics> Areas { get; init; }

    /// <summary>The whole system in each weather year that has any weight, by label.</summary>
    public required IReadOnlyDictionary<string, RiskMetrics> Years { get; init; }

    /// <summary>The number of years simulated: 0 for an exact result.</summary>
    public long Samples { get; init; }

    /// <summary>What a reader should know about how the figures were reached.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The system's hours of shortfall, at (month - 1) × 24 + the local hour in which a step starts.</summary>
    internal IReadOnlyList<Estimate> LolhByMonthAndHour { get; init; } = [];

    /// <summary>The system's unserved energy, laid out like <see cref="LolhByMonthAndHour"/>.</summary>
    internal IReadOnlyList<Estimate> EueByMonthAndHour { get; init; } = [];

    /// <summary>The system's hours of shortfall in each month, from January.</summary>
    internal IReadOnlyList<Estimate> LolhByMonth { get; init; } = [];

    /// <summary>The system's unserved energy in each month, from January.</summary>
    internal IReadOnlyList<Estimate> EueByMonth { get; init; } = [];

    /// <summary>What only a simulation can tell.</summary>
    internal SimulationDetail? Simulation { get; init; }

    /// <summary>What only the exact engine can tell.</summary>
    internal Exact.ExactDetail? Exact { get; init; }
}
