using NodaTime;

namespace Headroom.Model;

/// <summary>
/// A planned outage of a unit, in every step that starts from <see cref="Start"/> and before <see cref="End"/>.
/// </summary>
public sealed record MaintenanceWindow
{
    /// <summary>The name of the unit.</summary>
    public required string Unit { get; init => field = Bounds.Name(value); }

    /// <summary>When it begins.</summary>
    public required Instant Start { get; init; }

    /// <summary>When the unit is back.</summary>
    public required Instant End { get; init; }

    /// <summary>The capacity taken from each copy affected. Null means all of it. Overlapping windows add up.</summary>
    public double? Mw { get; init => field = Bounds.Size(value); }

    /// <summary>The copy affected, from 1. Null means every copy.</summary>
    public int? Copy { get; init; }

    /// <summary>True where the window was scheduled from <see cref="Model.Unit.MaintenanceWeeks"/>, and not given.</summary>
    public bool IsScheduled { get; init; }
}
