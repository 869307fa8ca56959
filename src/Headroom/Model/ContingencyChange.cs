namespace Headroom.Model;

/// <summary>Something that a contingency changes and does not switch off, such as the capacity of a derated unit.</summary>
public sealed record ContingencyChange
{
    /// <summary>What is changed.</summary>
    public required ChangeKind Kind { get; init; }

    /// <summary>The name of the unit, area, bus or branch.</summary>
    public required string Of { get; init => field = Bounds.Name(value); }

    /// <summary>A factor, or MW, as the kind says.</summary>
    public required double Value { get; init => field = Bounds.Within(value, -Bounds.Largest, Bounds.Largest); }

    /// <summary>Whether the value is one that its kind can take: only a load may be negative.</summary>
    internal bool IsInRange => Value >= 0 || Kind is not (ChangeKind.CapacityFactor or ChangeKind.Rating or ChangeKind.Emergency);
}

/// <summary>What a <see cref="ContingencyChange"/> changes.</summary>
public enum ChangeKind
{
    /// <summary>Multiplies the capacity of every copy of a unit.</summary>
    CapacityFactor,

    /// <summary>Multiplies the load of an area's buses, but for those that have a factor of their own.</summary>
    AreaLoadFactor,

    /// <summary>Multiplies the load of a bus.</summary>
    BusLoadFactor,

    /// <summary>Adds MW to the load of a bus, after any factor.</summary>
    BusLoadAdded,

    /// <summary>Replaces a branch's rating, in MW.</summary>
    Rating,

    /// <summary>Replaces a branch's emergency rating, in MW.</summary>
    Emergency,
}
