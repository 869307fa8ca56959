namespace Headroom.Model;

/// <summary>A lossless path between two areas.</summary>
public sealed record Tie() : Equipment("tie")
{
    /// <summary>The area from which forward flow comes.</summary>
    public required string FromArea { get; init => field = Bounds.Name(value); }

    /// <summary>The area to which forward flow goes.</summary>
    public required string ToArea { get; init => field = Bounds.Name(value); }

    /// <summary>The limit on forward flow.</summary>
    public required Series ForwardMw { get; init => field = Bounds.Size(value); }

    /// <summary>The limit on backward flow. Null means <see cref="ForwardMw"/>.</summary>
    public Series? BackwardMw { get; init => field = Bounds.OptionalSize(value); }

    /// <inheritdoc/>
    public override double NameplateMw => Math.Max(ForwardMw.Max, ReverseMw.Max);

    internal Series ReverseMw => BackwardMw ?? ForwardMw;

    internal override Resource Scaled(double factor) =>
        this with { ForwardMw = ForwardMw.Times(factor), BackwardMw = BackwardMw?.Times(factor) };
}

/// <summary>
/// A limit on one area's net flow over several of its ties. Two groups at one area share no tie, or one holds the other.
/// </summary>
public sealed record TieGroup
{
    /// <summary>Unique among the groups.</summary>
    public required string Name { get; init => field = Bounds.Name(value); }

    /// <summary>The area at which all the ties end.</summary>
    public required string Area { get; init => field = Bounds.Name(value); }

    /// <summary>The names of the ties.</summary>
    public required IReadOnlyList<string> Ties { get; init => field = [.. value]; }

    /// <summary>The limit on net flow into the area. Null means none.</summary>
    public Series? ImportMw { get; init => field = Bounds.OptionalSize(value); }

    /// <summary>The limit on net flow out of the area. Null means none.</summary>
    public Series? ExportMw { get; init => field = Bounds.OptionalSize(value); }
}

/// <summary>How far areas can help one another.</summary>
public enum TieMode
{
    /// <summary>Over the system's ties, with their limits and outages.</summary>
    Given,

    /// <summary>Not at all.</summary>
    None,

    /// <summary>Without limit, whether or not a tie joins them.</summary>
    Unlimited,
}
