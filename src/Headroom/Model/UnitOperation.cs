namespace Headroom.Model;

/// <summary>What it costs to run one copy of a unit, and how freely it can be moved.</summary>
public sealed record UnitOperation
{
    /// <summary>No cost and no limit.</summary>
    public static UnitOperation Free { get; } = new();

    /// <summary>The cost of energy, where there is no <see cref="CostCurve"/>.</summary>
    public double CostPerMwh { get; init => field = Bounds.Finite(value); }

    /// <summary>The total cost of an hour's running at rising outputs, joined by straight lines.</summary>
    public IReadOnlyList<CostPoint> CostCurve { get; init => field = [.. value]; } = [];

    /// <summary>
    /// The least output while running. Below 0 it is the most that the unit may draw, where that pays. Such load need not be
    /// served, and a unit that has it and no capacity is a dispatchable load.
    /// </summary>
    public double MinMw { get; init => field = Bounds.Within(value, -Bounds.Largest, Bounds.Largest); }

    /// <summary>The cost of one start.</summary>
    public double StartCost { get; init => field = Bounds.Size(value); }

    /// <summary>The least time for which it runs once started.</summary>
    public double MinUpHours { get; init => field = Bounds.Size(value); }

    /// <summary>The least time for which it rests once stopped.</summary>
    public double MinDownHours { get; init => field = Bounds.Size(value); }

    /// <summary>The fastest change of output. Null means no limit.</summary>
    public double? RampMwPerHour { get; init => field = Bounds.Size(value); }

    /// <summary>The notice that it needs to start.</summary>
    public double StartTimeHours { get; init => field = Bounds.Size(value); }

    /// <summary>True or false where the study fixes the unit on or off; null where commitment decides.</summary>
    public bool? IsCommitted { get; init; }

    internal UnitOperation Scaled(double factor) => this with
    {
        CostCurve = [.. CostCurve.Select(point => new CostPoint(point.OutputMw * factor, point.CostPerHour * factor))],
        MinMw = MinMw * factor,
        StartCost = StartCost * factor,
        RampMwPerHour = RampMwPerHour * factor,
    };
}

/// <summary>A point of a cost curve.</summary>
/// <param name="OutputMw">The output of one copy.</param>
/// <param name="CostPerHour">The whole cost of running at that output for an hour.</param>
public sealed record CostPoint(double OutputMw, double CostPerHour);
