namespace Headroom.Model;

/// <summary>Load that can be called off after storage and before emergency steps. A call is an unbroken run of use.</summary>
public sealed record DemandResponse() : Plant("demand_response")
{
    /// <summary>The most load that it can take off.</summary>
    public required Series PowerMw { get; init => field = Bounds.Size(value); }

    /// <summary>The longest call. After a call of this length it is not called again that day.</summary>
    public double? HoursPerCall { get; init => field = value is { } hours ? Bounds.Positive(hours) : null; }

    /// <summary>The most calls in a weather year.</summary>
    public int? CallsPerYear { get; init => field = (int?)Bounds.Size(value); }

    /// <summary>The local clock hour, 0 to 23, from which it may be used.</summary>
    public int FromHour { get; init => field = (int)Bounds.Within(value, 0, 23); }

    /// <summary>
    /// The local clock hour, 1 to 24, at which its window closes. At or before <see cref="FromHour"/>, it is the next day's.
    /// </summary>
    public int ToHour { get; init => field = (int)Bounds.Within(value, 1, 24); } = 24;

    /// <summary>Set where the load is only put off, and must be served later.</summary>
    public LoadShift? Shift { get; init; }

    /// <summary>What a call costs in a nodal study. Null makes it an emergency resource.</summary>
    public double? CostPerMwh { get; init => field = Bounds.Size(value); }

    /// <inheritdoc/>
    public override double NameplateMw => PowerMw.Max;

    /// <summary>Whether what it can do in one step depends on earlier steps.</summary>
    internal bool HasMemory => HoursPerCall is not null || CallsPerYear is not null || Shift is not null;

    internal bool IsOpenAt(int hour) => FromHour < ToHour ? hour >= FromHour && hour < ToHour : hour >= FromHour || hour < ToHour;

    internal override Resource Scaled(double factor) => this with
    {
        PowerMw = PowerMw.Times(factor),
        Shift = Shift is null
            ? null
            : Shift with { EnergyMwh = Shift.EnergyMwh.Times(factor), PaybackMw = Shift.PaybackMw?.Times(factor) },
    };
}

/// <summary>
/// The terms on which load is borrowed. Debt is paid from spare generation. What is still owed at the deadline or the
/// year's end becomes load in that step. Debt above <see cref="EnergyMwh"/>, or too large to pay in that step, is unserved.
/// </summary>
public sealed record LoadShift
{
    /// <summary>The most that may be owed.</summary>
    public required Series EnergyMwh { get; init => field = Bounds.Size(value); }

    /// <summary>The time from the step of first borrowing to the last step in which the debt can be paid.</summary>
    public required Series PaybackHours { get; init => field = Bounds.Size(value); }

    /// <summary>The fastest payback. Null means the programme's own power.</summary>
    public Series? PaybackMw { get; init => field = Bounds.OptionalSize(value); }

    /// <summary>The growth of the debt in an hour, as a share of it. Negative where the need fades.</summary>
    public Series InterestPerHour { get; init => field = Bounds.Within(value, -1, Bounds.Largest); } = Series.Zero;

    /// <summary>Load taken off for each MWh of debt.</summary>
    public Series BorrowEfficiency { get; init => field = Bounds.Efficiency(value); } = Series.One;

    /// <summary>Debt cleared by each MWh paid back.</summary>
    public Series PaybackEfficiency { get; init => field = Bounds.Efficiency(value); } = Series.One;

    /// <summary>The share of <see cref="EnergyMwh"/> that is owed at the start of each weather year.</summary>
    public double InitialDebtShare { get; init => field = Bounds.Within(value, 0, 1); }
}
