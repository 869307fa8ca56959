namespace Headroom.Markov.Protection;

/// <summary>A breaker at a bus. Each side is a branch, a unit, "shunt", "load", "load:NAME" or "section:NAME".</summary>
internal sealed record Breaker(string Name, string Bus, string SideA, string SideB)
{
    /// <summary>Where it was given, for messages.</summary>
    public string Place { get; init; } = $"Breaker {Name}";
}

/// <summary>Two circuits side by side on the same towers. Figures that are null are assumed.</summary>
internal sealed record SharedStructure(string Circuit, string OtherCircuit)
{
    public double? LengthKm { get; init; }

    public double? FailuresPerYear { get; init; }

    public double? MttrHours { get; init; }

    /// <summary>Where it was given, for messages.</summary>
    public string Place { get; init; } = $"The structure of {Circuit} and {OtherCircuit}";
}
