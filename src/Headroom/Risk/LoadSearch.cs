using Headroom.Model;

namespace Headroom.Risk;

/// <summary>The question of how much load a system can carry while a metric stays at or below a target.</summary>
/// <param name="System">The system at its present load.</param>
/// <param name="Metric">Any metric but the CVaR. The engine resolves it.</param>
/// <param name="Target">A number, or a risk measured with the same draws, whose error is then carried along.</param>
internal sealed record LoadSearch(PowerSystem System, Metric Metric, Paired Target)
{
    /// <summary>True to multiply gross load; false to add flat load.</summary>
    public bool IsScaled { get; init; }

    /// <summary>The area that takes all the flat load. Null splits it by peaks.</summary>
    public string? LoadArea { get; init; }

    /// <summary>The area whose risk is held to the target. Null means the system.</summary>
    public string? RiskArea { get; init; }

    /// <summary>The months in which shortfalls count.</summary>
    public Months Months { get; init; }

    /// <summary>The system at a value of the search: MW added, or the factor.</summary>
    public PowerSystem Apply(double load) => IsScaled ? System.WithLoadScaled(load) : System.WithLoadAdded(load, LoadArea);
}
