using Headroom.Markov.Protection;
using Headroom.Model;
using Headroom.Nodal.Contingencies;
using Headroom.Work;

namespace Headroom.Nodal.Tests.Contingencies;

/// <summary>Short ways to write small networks and study their contingencies.</summary>
internal static class Grids
{
    /// <summary>Breakers, relays, bus sections and towers that never fail, so that only the study's own rates are left.</summary>
    public static AssumedRates Flawless { get; } = new[]
    {
        Assumed.SectionFaults, Assumed.BreakerFaults, Assumed.Openings, Assumed.StructureFailures, Assumed.StuckBreaker,
        Assumed.RelayFailure,
    }.Aggregate(new AssumedRates(), (rates, figure) => rates.With(figure.Key, 0));

    public static PowerSystem Grid(double[] loadsMw, Unit[] units, params Branch[] branches) =>
        Systems.OneArea(loadsMw.Sum()) with
        {
            Units = units,
            Network = new Model.Network
            {
                Buses =
                [
                    .. loadsMw.Select(
                        (loadMw, bus) =>
                            new Bus
                            {
                                Name = $"{bus + 1}",
                                Area = "A",
                                LoadShare = loadMw,
                            }),
                ],
                Branches = branches,
            },
        };

    public static Unit Generator(string name, int bus, double capacityMw, double outageRate = 0, double cost = 0) =>
        Systems.Unit(name, capacityMw, outageRate) with { Bus = $"{bus}", Operation = new UnitOperation { CostPerMwh = cost } };

    public static Branch Line(string name, int from, int to, double? ratingMw = null, double outageRate = 0.001) => new()
    {
        Name = name,
        FromBus = $"{from}",
        ToBus = $"{to}",
        ReactancePu = 0.1,
        RatingMw = ratingMw,
        Outages = Outages.FromRate(outageRate, 10),
    };

    public static PowerSystem Listing(this PowerSystem system, params Contingency[] list) =>
        system with { Network = system.Network with { Contingencies = list } };

    public static ContingencyResult Examine(
        this PowerSystem system, ContingencyOptions options = null, int threads = 1, List<string> warnings = null) =>
        ContingencyAnalysis.Run(system, options ?? new(), new ThreadRunner(threads), warning => warnings?.Add(warning));

    public static ContingencyRisk Named(this ContingencyResult result, string name) =>
        result.Contingencies.Single(each => each.Case.Name == name);

    public static string[] LostNames(this ContingencyRisk risk) =>
        [.. risk.Case.Lost.Select(element => element.LocalName).Order(StringComparer.Ordinal)];
}
