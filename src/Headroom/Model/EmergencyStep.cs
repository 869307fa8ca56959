namespace Headroom.Model;

/// <summary>Something that the operator does, after demand response, rather than shed load.</summary>
public sealed record EmergencyStep() : Resource("emergency")
{
    /// <summary>The name of the area in which the relief appears.</summary>
    public required string Area { get; init => field = Bounds.Name(value); }

    /// <summary>Lower numbers are used first, and equal ones in order of name.</summary>
    public required int Order { get; init; }

    /// <summary>The relief, apart from <see cref="LoadShare"/>.</summary>
    public Series ReliefMw { get; init => field = Bounds.Size(value); } = Series.Zero;

    /// <summary>Relief as a share of the area's gross load, as from a voltage reduction.</summary>
    public double LoadShare { get; init => field = Bounds.Within(value, 0, 1); }

    /// <summary>
    /// True for operating reserve: the relief is held back from the area's own supply until this step releases it.
    /// </summary>
    public bool IsReserve { get; init; }

    /// <inheritdoc/>
    public override double NameplateMw => ReliefMw.Max;

    internal double ReliefAt(int step, double grossLoadMw) => ReliefMw[step] + (LoadShare * Math.Max(0, grossLoadMw));

    internal override Resource Scaled(double factor) =>
        this with { ReliefMw = ReliefMw.Times(factor), LoadShare = Math.Min(1, LoadShare * factor) };
}
