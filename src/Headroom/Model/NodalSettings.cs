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
}
