namespace Headroom.Model;

/// <summary>A firm schedule with the world outside the study. An export is served like load.</summary>
public sealed record Interchange() : Resource("interchange")
{
    /// <summary>The name of the area that receives or sends it.</summary>
    public required string Area { get; init => field = Bounds.Name(value); }

    /// <summary>The name of its bus, in a study with a network.</summary>
    public string? Bus { get; init; }

    /// <summary>Positive for an import, negative for an export.</summary>
    public required Series ImportMw { get; init => field = Bounds.Within(value, -Bounds.Largest, Bounds.Largest); }

    /// <inheritdoc/>
    public override double NameplateMw => Math.Max(0, ImportMw.Max);

    internal override Resource Scaled(double factor) => this with { ImportMw = ImportMw.Times(factor) };
}
