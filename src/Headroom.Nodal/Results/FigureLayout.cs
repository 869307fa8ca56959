using Headroom.Model;
using Headroom.Nodal.Case;

namespace Headroom.Nodal.Results;

/// <summary>Totals of the whole system. Payments are at SNAP. Ordinary figures are those without penalties.</summary>
internal enum SystemFigure
{
    PenaltyCost,
    ShortageHoursWithoutShedding,
    ShortageDays,
    OverloadMwh,
    ReserveShortMwh,
    EmergencyMwh,
    SpilledMwh,
    OverdrawnMwh,
    DispatchExposedMwh,
    DispatchInShortageMwh,
    GeneratorPayment,
    StoragePayment,
    BranchPayment,
    ReservePayment,
    ScarcityRent,
    OrdinaryRent,
    ProductionCost,
}

/// <summary>The risk of a scope: the system, an area or a bus.</summary>
internal enum ScopeFigure
{
    Days,
    PeakDays,
    Hours,
    UnservedMwh,
    Events,
    ShortageHours,
    ShortageEvents,
    LoadPayment,
}

internal enum BusFigure
{
    Snap,
    OrdinaryPrice,
}

/// <summary>Figures of a resource, or of a type of resource.</summary>
internal enum ResourceFigure
{
    Payment,
    ReservePayment,
    Earnings,
    DispatchInShortageMwh,
    NameplateInShortageMwh,
    EnergyMwh,
}

/// <summary>Figures of a branch, tie or interface.</summary>
internal enum LimitFigure
{
    Payment,
    ScarcityRent,
    OrdinaryRent,
    OverloadMwh,
    ScarceHours,
    BindingHours,
}

/// <summary>The figures that open each step's row. SNAP at each bus follows.</summary>
internal enum StepFigure
{
    ShedMw,
    IsShedding,
    IsShortage,
    DispatchExposedMw,
    DispatchInShortageMw,
    FirstBus,
}

/// <summary>Gives every figure that a draw adds up its place in one vector.</summary>
internal sealed class FigureLayout
{
    /// <summary>The bands into which the localisation index is divided.</summary>
    public const int Bands = 10;

    private static readonly int PerScope = Enum.GetValues<ScopeFigure>().Length, PerBus = Enum.GetValues<BusFigure>().Length;
    private static readonly int PerResource = Enum.GetValues<ResourceFigure>().Length,
    PerLimit = Enum.GetValues<LimitFigure>().Length;
    private static readonly int FirstBand = Enum.GetValues<SystemFigure>().Length, FirstScope = FirstBand + Bands;

    private readonly int areaCount, firstBus, firstResource, firstLimit;

    public FigureLayout(NodalCase study)
    {
        Resources = [.. study.System.Resources().Where(resource => resource is not Tie)];
        Types = [.. Resources.Select(each => each.Type).Distinct(StringComparer.OrdinalIgnoreCase)
            .Order(StringComparer.OrdinalIgnoreCase)];
        Dictionary<string, int> resources = Resources.Index().ToDictionary(each => each.Item.Name, each => each.Index);
        Dictionary<string, int> types = Types.Index()
            .ToDictionary(each => each.Item, each => each.Index, StringComparer.OrdinalIgnoreCase);
        Providers =
            [.. study.Generators.Select(g => (g.Resource, g.Site)).Concat(study.Stores.Select(s => ((Resource)s.Store, s.Site)))
            .Select(each => new Provider(
                resources[each.Item1.Name], OwnerOfType(types[each.Item1.Type]), each.Site,
                (each.Item1 as Unit)?.CapacityMw ?? each.Item1.NameplateMw))];
        areaCount = study.System.Areas.Count;
        ScopeCount = 1 + areaCount + study.BusCount;
        firstBus = FirstScope + (ScopeCount * PerScope);
        firstResource = firstBus + (study.BusCount * PerBus);
        firstLimit = firstResource + ((Resources.Count + Types.Count) * PerResource);
        Count = firstLimit + (study.Grid.Limits.Length * PerLimit);
    }

    public int Count { get; }

    public int ScopeCount { get; }

    /// <summary>Every resource but the ties.</summary>
    public IReadOnlyList<Resource> Resources { get; }

    public IReadOnlyList<string> Types { get; }

    /// <summary>The generators and then the stores.</summary>
    public Provider[] Providers { get; }

    /// <summary>The shortage localisation index: the paper's equation 8, over all steps of shortage.</summary>
    public static (int Top, int Bottom) Localisation =>
        (Of(SystemFigure.DispatchExposedMwh), Of(SystemFigure.DispatchInShortageMwh));

    public static int Of(SystemFigure figure) => (int)figure;

    /// <summary>The hours of shortage whose localisation index lies in a band.</summary>
    public static int OfBand(int band) => FirstBand + band;

    /// <summary>A figure of a scope. The system is scope 0.</summary>
    public static int Of(ScopeFigure figure, int scope) => FirstScope + (scope * PerScope) + (int)figure;

    public static int ScopeOfArea(int area) => 1 + area;

    public int ScopeOfBus(int bus) => 1 + areaCount + bus;

    public int OwnerOfType(int type) => Resources.Count + type;

    public int Of(BusFigure figure, int bus) => firstBus + (bus * PerBus) + (int)figure;

    public int Of(ResourceFigure figure, int owner) => firstResource + (owner * PerResource) + (int)figure;

    public int Of(LimitFigure figure, int limit) => firstLimit + (limit * PerLimit) + (int)figure;

    /// <summary>
    /// ELCC on demand: the paper's equation 5, over all steps of shortage at the owner's place, per MW of nameplate.
    /// </summary>
    public (int Top, int Bottom) Elccd(int owner) =>
        (Of(ResourceFigure.DispatchInShortageMwh, owner), Of(ResourceFigure.NameplateInShortageMwh, owner));
}

/// <summary>A generator or store, with the owners of figures to which it adds.</summary>
internal readonly record struct Provider(int Resource, int Type, int Site, double NameplateMw);
