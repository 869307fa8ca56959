using Headroom.Model;
using Headroom.Nodal.Case;

namespace Headroom.Nodal.Results;

/// <summary>Gives every figure that a draw adds up its place in one vector. The places are part of the shard format.</summary>
/// <remarks>In order: the system's figures, the bands, and then those of each scope, bus, owner and limit.</remarks>
internal sealed class FigureLayout
{
    /// <summary>The bands into which the localisation index is divided.</summary>
    public const int Bands = 10;

    /// <summary>The scope that is the whole system. The areas follow it, and then the buses.</summary>
    public const int SystemScope = 0;

    private const int PerSystem = 17;
    private const int PerScope = 8;
    private const int PerBus = 2;
    private const int PerResource = 6;
    private const int PerLimit = 6;
    private const int FirstBand = PerSystem;
    private const int FirstScope = FirstBand + Bands;

    private readonly int areaCount;
    private readonly int firstBus;
    private readonly int firstResource;
    private readonly int firstLimit;

    public FigureLayout(NodalCase study)
    {
        Resources = [.. study.System.Resources().Where(resource => resource is not Tie)];
        StringComparer anyCase = StringComparer.OrdinalIgnoreCase;
        Types = [.. Resources.Select(each => each.Type).Distinct(anyCase).Order(anyCase)];
        Dictionary<string, int> resources = Resources.Index().ToDictionary(each => each.Item.Name, each => each.Index);
        Dictionary<string, int> types = Types.Index().ToDictionary(each => each.Item, each => each.Index, anyCase);
        Provider ProviderOf(Resource resource, int site)
        {
            double nameplateMw = resource is Unit unit ? unit.CapacityMw : resource.NameplateMw;
            return new Provider(resources[resource.Name], OwnerOfType(types[resource.Type]), site, nameplateMw);
        }

        // A unit's nameplate is counted once, with the range in which it makes power.
        Provider ProviderOfGenerator(Generator generator) => generator.IsIntake
            ? ProviderOf(generator.Resource, generator.Site) with { NameplateMw = 0 }
            : ProviderOf(generator.Resource, generator.Site);

        Providers =
        [
            .. study.Generators.Select(ProviderOfGenerator),
            .. study.Stores.Select(placed => ProviderOf(placed.Store, placed.Site)),
        ];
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

    /// <summary>The shortage localisation index, over all steps of shortage: equation 8 of Yanikara et al.</summary>
    public static (int Top, int Bottom) Localisation =>
        (Of(SystemFigure.DispatchExposedMwh), Of(SystemFigure.DispatchInShortageMwh));

    public static int Of(SystemFigure figure) => (int)figure;

    /// <summary>The hours of shortage whose localisation index lies in a band.</summary>
    public static int OfBand(int band) => FirstBand + band;

    public static int Of(ScopeFigure figure, int scope) => FirstScope + (scope * PerScope) + (int)figure;

    public static int ScopeOfArea(int area) => 1 + area;

    public int ScopeOfBus(int bus) => 1 + areaCount + bus;

    public int OwnerOfType(int type) => Resources.Count + type;

    public int Of(BusFigure figure, int bus) => firstBus + (bus * PerBus) + (int)figure;

    public int Of(ResourceFigure figure, int owner) => firstResource + (owner * PerResource) + (int)figure;

    public int Of(LimitFigure figure, int limit) => firstLimit + (limit * PerLimit) + (int)figure;

    /// <summary>
    /// ELCC on demand, over all steps of shortage at the owner's place, per MW of nameplate: equation 5 of Yanikara et al.
    /// </summary>
    public (int Top, int Bottom) Elccd(int owner) =>
        (Of(ResourceFigure.DispatchInShortageMwh, owner), Of(ResourceFigure.NameplateInShortageMwh, owner));
}

/// <summary>A generator or store, with the owners of figures to which it adds.</summary>
internal readonly record struct Provider(int Resource, int Type, int Site, double NameplateMw);
