namespace Headroom.Model;

/// <summary>The buses and branches of a nodal study. Studies by area use the system's ties instead.</summary>
public sealed record Network
{
    /// <summary>The buses.</summary>
    public required IReadOnlyList<Bus> Buses { get; init => field = [.. value]; }

    /// <summary>Lines, transformers and DC lines.</summary>
    public IReadOnlyList<Branch> Branches { get; init => field = [.. value]; } = [];

    /// <summary>Limits on sums of branch flows.</summary>
    public IReadOnlyList<BranchInterface> Interfaces { get; init => field = [.. value]; } = [];

    /// <summary>The study's own contingency list. Where it is empty, contingencies are found from the branches.</summary>
    public IReadOnlyList<Contingency> Contingencies { get; init => field = [.. value]; } = [];
}

/// <summary>A node of the network.</summary>
public sealed record Bus
{
    /// <summary>Unique among the buses.</summary>
    public required string Name { get; init => field = Bounds.Name(value); }

    /// <summary>The name of its area.</summary>
    public required string Area { get; init => field = Bounds.Name(value); }

    /// <summary>Its part of the area's load, relative to the sum over the area's buses.</summary>
    public double LoadShare { get; init => field = Bounds.Finite(value); }

    /// <summary>What multiplies its <see cref="LoadShare"/> in each step. Null means 1.</summary>
    public Series? ShareProfile
    {
        get;
        init => field = value is null ? null : Bounds.Within(value, -Bounds.Largest, Bounds.Largest);
    }

    /// <summary>Its nominal voltage.</summary>
    public double? Kv { get; init => field = Bounds.Size(value); }

    /// <summary>The size of its capacitor (positive) or reactor (negative). Only contingency studies use it.</summary>
    public double ShuntMvar { get; init => field = Bounds.Finite(value); }

    /// <summary>Degrees north.</summary>
    public double? Latitude { get; init; }

    /// <summary>Degrees east.</summary>
    public double? Longitude { get; init; }
}

/// <summary>A line, transformer or DC line. It fails together with a <see cref="Tie"/> of the same name and outages.</summary>
public sealed record Branch() : Equipment("line")
{
    /// <summary>The bus from which positive flow comes.</summary>
    public required string FromBus { get; init => field = Bounds.Name(value); }

    /// <summary>The bus to which positive flow goes.</summary>
    public required string ToBus { get; init => field = Bounds.Name(value); }

    /// <summary>Series reactance on a base of 100 MVA. A DC line needs none.</summary>
    public double ReactancePu { get; init => field = Bounds.Finite(value); }

    /// <summary>A transformer's ratio: the susceptance is 1 / (reactance × ratio).</summary>
    public double TapRatio { get; init => field = Bounds.Positive(value); } = 1;

    /// <summary>A phase shifter's fixed angle.</summary>
    public double PhaseShiftDegrees { get; init => field = Bounds.Finite(value); }

    /// <summary>The limit in normal operation. Null means none.</summary>
    public double? RatingMw { get; init => field = Bounds.Size(value); }

    /// <summary>The limit after a contingency. Null means <see cref="RatingMw"/>.</summary>
    public double? EmergencyMw { get; init => field = Bounds.Size(value); }

    /// <summary>Its length.</summary>
    public double? LengthKm { get; init => field = Bounds.Size(value); }

    /// <summary>Whether its flow is chosen, not set by angles: true for the type <c>dc</c>.</summary>
    public bool IsDc => Type.Equals("dc", StringComparison.OrdinalIgnoreCase);

    /// <inheritdoc/>
    public override double NameplateMw => RatingMw ?? 0;

    internal override Resource Scaled(double factor) =>
        this with { RatingMw = RatingMw * factor, EmergencyMw = EmergencyMw * factor };
}

/// <summary>A limit on a weighted sum of branch flows.</summary>
public sealed record BranchInterface
{
    /// <summary>Unique among the interfaces.</summary>
    public required string Name { get; init => field = Bounds.Name(value); }

    /// <summary>The branches and their weights.</summary>
    public required IReadOnlyList<InterfaceMember> Members { get; init => field = [.. value]; }

    /// <summary>The limit on the sum. Null means none.</summary>
    public double? ForwardMw { get; init => field = Bounds.Size(value); }

    /// <summary>The limit on minus the sum. Null means none.</summary>
    public double? BackwardMw { get; init => field = Bounds.Size(value); }

    /// <summary>The least that the sum must be while any of its branches is in service. Null means that it may reverse.</summary>
    public double? LeastFlowMw { get; init => field = Bounds.Size(value); }

    /// <summary>The limit on minus the sum, which a least flow makes negative.</summary>
    internal double? BackwardLimitMw => -LeastFlowMw ?? BackwardMw;
}

/// <summary>A branch's part in an interface.</summary>
/// <param name="Branch">The name of the branch.</param>
/// <param name="Weight">1 where it points along the interface, and -1 against.</param>
public sealed record InterfaceMember(string Branch, double Weight = 1);

/// <summary>Elements that are lost together, and what else is changed while they are.</summary>
public sealed record Contingency
{
    /// <summary>Unique among the contingencies.</summary>
    public required string Name { get; init => field = Bounds.Name(value); }

    /// <summary>The names of the branches lost.</summary>
    public IReadOnlyList<string> Branches { get; init => field = [.. value]; } = [];

    /// <summary>The names of the units of which one copy is lost.</summary>
    public IReadOnlyList<string> Units { get; init => field = [.. value]; } = [];

    /// <summary>The capacities, loads and ratings that differ in this state.</summary>
    public IReadOnlyList<ContingencyChange> Changes { get; init => field = [.. value]; } = [];

    /// <summary>The chance of being in this state, where the study gives one.</summary>
    public double? Probability { get; init => field = value is { } chance ? Bounds.Within(chance, 0, 1) : null; }

    /// <summary>Its planning category, such as <c>P1</c>, where the study gives one.</summary>
    public string? Category { get; init; }

    /// <summary>With its changes in a fixed order. Of two ratings for one branch the lower comes last, and so holds.</summary>
    internal Contingency Canonical() => Changes.Count < 2 ? this : this with
    {
        Changes = [.. Changes.OrderBy(each => each.Of, StringComparer.Ordinal).ThenBy(each => (each.Kind, -each.Value))],
    };
}
