using Headroom.Model;

namespace Headroom.Nodal.Case;

/// <summary>Who decides whether a generator runs.</summary>
internal enum Commitment
{
    /// <summary>Nobody need: it has no minimum, and no cost or delay in starting.</summary>
    None,

    /// <summary>The study has it on whenever it can be.</summary>
    MustRun,

    /// <summary>The day-ahead commitment.</summary>
    DayAhead,

    /// <summary>The dispatch of the day itself.</summary>
    FastStart,
}

/// <summary>One source of power other than a store: a copy of a unit, an import, demand response or an emergency step.</summary>
/// <param name="Resource">What it is in the model.</param>
/// <param name="Copy">Which copy of a unit, from 0.</param>
/// <param name="Site">Where its power enters the network.</param>
/// <param name="Cost">The cost of running.</param>
internal sealed record Generator(Resource Resource, int Copy, int Site, CostCurve Cost)
{
    public required int Area { get; init; }

    public UnitOperation Operation { get; init; } = UnitOperation.Free;

    public Commitment Commitment { get; init; }

    /// <summary>Above zero for an emergency resource, whose use is a shortage and not a cost of production.</summary>
    public double PenaltyPerMwh { get; init; }

    public PlannedOutage[] Maintenance { get; init; } = [];

    public int MinUpSteps { get; init; }

    public int MinDownSteps { get; init; }

    public int NoticeSteps { get; init; }

    /// <summary>The most that output may change in a step; infinite where the limit can never bind.</summary>
    public double RampMw { get; init; } = double.PositiveInfinity;

    /// <summary>The reserve products that it may provide.</summary>
    public int[] Products { get; init; } = [];

    /// <summary>The limit on its energy.</summary>
    public FuelBudget? Budget { get; init; }

    public bool IsCommittable => Commitment != Commitment.None;

    public LoadShift? Shift => (Resource as DemandResponse)?.Shift;

    /// <summary>
    /// True for operating reserve that is held back from supply: its output runs from minus its relief to zero.
    /// </summary>
    public bool IsHeldBack => Resource is EmergencyStep { IsReserve: true };

    /// <summary>
    /// True for the range of a unit that lies below zero. It offers all that it may draw, and its output is the part of that
    /// which it does without. So to the network it gives from minus its offer to zero.
    /// </summary>
    public bool IsIntake { get; init; }

    /// <summary>What it takes from the network at an output of zero, given its offer.</summary>
    public double TakenMw(double offerMw) => IsHeldBack || IsIntake ? offerMw : 0;

    /// <summary>How much of a segment of its cost lies between its minimum and its offer.</summary>
    public double WidthMw(int segment, double minMw, double offerMw) =>
        IsIntake ? Cost.WidthMw(segment, -offerMw, 0) : Cost.WidthMw(segment, minMw, offerMw);

    /// <summary>The cost of an hour at an output. A unit that also makes power pays its cost of idling there.</summary>
    public double CostPerHour(double outputMw, double offerMw) => IsIntake
        ? Cost.At(outputMw - offerMw) - (Resource is Unit { CapacityMw: > 0 } ? Cost.At(0) : 0)
        : Cost.At(outputMw);
}

/// <summary>A store, with its place in the network and the reserve products that it may provide.</summary>
internal sealed record PlacedStore(Store Store, int Site, int Area, int[] Products);

/// <summary>A place where power enters the network: one bus, or all of an area's buses in proportion to their load.</summary>
internal sealed record Site((int Bus, double Share)[] Buses)
{
    /// <summary>Whether something here can be forced to make more than the network can take.</summary>
    public bool IsInflexible { get; set; }

    /// <summary>The share-weighted mean of a figure given by bus, such as a price or a shift factor.</summary>
    public double Mean(ReadOnlySpan<double> byBus)
    {
        double sum = 0;
        foreach ((int bus, double share) in Buses)
        {
            sum += share * byBus[bus];
        }

        return sum;
    }

    public void Spread(double mw, Span<double> byBus)
    {
        foreach ((int bus, double share) in Buses)
        {
            byBus[bus] += share * mw;
        }
    }
}
