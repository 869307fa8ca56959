namespace Headroom.Model;

/// <summary>The prices and rules under which a nodal study is operated.</summary>
public sealed record NodalSettings
{
    /// <summary>The value of lost load, in currency per MWh.</summary>
    public double VollPerMwh { get; init => field = Bounds.Positive(value); } = 10_000;

    /// <summary>The price of flow above a limit, in currency per MWh. Null means that limits cannot be exceeded.</summary>
    public double? OverloadPenaltyPerMwh { get; init => field = Bounds.Size(value); }

    /// <summary>Whether flows must stay within emergency ratings after each contingency.</summary>
    public bool EnforceContingencies { get; init; }

    /// <summary>How far each day's commitment looks, from the start of that day: 24 to 168 hours.</summary>
    public double HorizonHours { get; init => field = Bounds.Within(value, 24, 168); } = 72;

    /// <summary>
    /// How long before the day its commitment is decided, up to 24 hours. Outages that begin later are surprises.
    /// </summary>
    public double LeadHours { get; init => field = Bounds.Within(value, 0, 24); } = 15;

    /// <summary>The length of the blocks in which the horizon is seen beyond its first day, up to 24 hours.</summary>
    public double LookAheadStepHours { get; init => field = Bounds.Within(value, 0, 24); } = 4;

    /// <summary>The longest start time of a unit that can be committed on the day itself.</summary>
    public double FastStartHours { get; init => field = Bounds.Size(value); } = 1;

    /// <summary>
    /// The adequacy price from which a step counts as a shortage. Null means a twentieth of the value of lost load.
    /// </summary>
    public double? ShortageThresholdPerMwh { get; init => field = value is { } price ? Bounds.Positive(price) : null; }

    /// <summary>The price of emergency steps and unpriced demand response. Null means half the value of lost load.</summary>
    public double? EmergencyPenaltyPerMwh { get; init => field = value is { } price ? Bounds.Positive(price) : null; }

    /// <summary>The reserves that are bought together with energy.</summary>
    public IReadOnlyList<ReserveProduct> Reserves { get; init => field = [.. value]; } = [];
}

/// <summary>Capacity that a nodal study holds ready. Each MW of a unit or store serves energy or one product.</summary>
public sealed record ReserveProduct
{
    /// <summary>Unique among the products.</summary>
    public required string Name { get; init => field = Bounds.Name(value); }

    /// <summary>How much is needed.</summary>
    public required Series RequirementMw { get; init => field = Bounds.Size(value); }

    /// <summary>True for room to lower output, and false for room to raise it.</summary>
    public bool IsDownward { get; init; }

    /// <summary>The time in which it must be delivered, which with its ramp rate limits a unit's part.</summary>
    public double ResponseMinutes { get; init => field = Bounds.Positive(value); } = 10;

    /// <summary>The areas that may provide it. Empty means all.</summary>
    public IReadOnlyList<string> Areas { get; init => field = [.. value]; } = [];

    /// <summary>
    /// The types or names of the units and stores that may provide it. Empty means all but units with a profile.
    /// </summary>
    public IReadOnlyList<string> Providers { get; init => field = [.. value]; } = [];

    /// <summary>The price of falling short, in currency per MW and hour. Null means a tenth of the value of lost load.</summary>
    public double? PenaltyPerMwh { get; init => field = value is { } price ? Bounds.Positive(price) : null; }
}
