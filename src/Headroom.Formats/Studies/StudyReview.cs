using Headroom.Formats.Tables;
using Headroom.Model;

namespace Headroom.Formats.Studies;

/// <summary>Looks through a system, however it was made, for what is allowed but probably wrong.</summary>
internal static class StudyReview
{
    /// <param name="system">The system.</param>
    /// <param name="places">The file and row of each resource, by its name, where those are known.</param>
    public static List<string> Of(PowerSystem system, IReadOnlyDictionary<string, string>? places = null)
    {
        string?[] findings = [Sizes(system), AreasWithoutSupply(system), BusesWithoutBranch(system)];
        return
        [
            .. SeriesReview.Of(system),
            .. findings.OfType<string>(),
            .. FleetReview.Of(system, places ?? new Dictionary<string, string>()),
        ];
    }

    private static bool HasLoad(Area area) => area.LoadMw.Max + area.AddedLoadMw > 0;

    private static string? Sizes(PowerSystem system)
    {
        if (!system.Areas.Any(HasLoad))
        {
            return "The study has no load in any step. So nothing can fall short, and no verdict means anything. " +
                "Check the load's file, and the columns that are taken from it.";
        }

        double capacityMw = system.Resources().Where(resource => resource is not Tie).Sum(resource => resource.NameplateMw);
        double peakMw = new SystemLoad(system).PeakMw;
        return peakMw > 0 && (capacityMw < peakMw / 2 || capacityMw > 20 * peakMw)
            ? $"The resources add up to {capacityMw:N0} MW and the peak load is {peakMw:N0} MW. Check their units."
            : null;
    }

    private static string? AreasWithoutSupply(PowerSystem system)
    {
        if (system.Areas.Count == 1 || system.TieMode == TieMode.Unlimited)
        {
            return null;
        }

        IEnumerable<Tie> ties = system.Ties.Where(tie => system.TieMode == TieMode.Given && tie.NameplateMw > 0);
        HashSet<string> supplied =
        [
            .. system.Units.Where(unit => unit.NameplateMw > 0).Select(unit => unit.Area),
            .. system.Stores.Where(store => store.InflowMw.Max > 0).Select(store => store.Area),
            .. system.Interchanges.Where(schedule => schedule.ImportMw.Max > 0).Select(schedule => schedule.Area),
            .. ties.SelectMany(tie => new[] { tie.FromArea, tie.ToArea }),
        ];
        string[] cutOff =
            [.. system.Areas.Where(area => HasLoad(area) && !supplied.Contains(area.Name)).Select(area => area.Name)];
        return cutOff.Length == 0 ? null
            : $"There is no unit and no tie to supply the {(cutOff.Length > 1 ? "areas" : "area")} {Faults.List(cutOff)}. " +
                "All load there goes unserved, and counts as the system's shortfall. Each column of the load is an area: " +
                "if one is not, start its header with #. Otherwise give it units or a tie.";
    }

    private static string? BusesWithoutBranch(PowerSystem system)
    {
        if (system.Network is not { Buses.Count: > 1 } network)
        {
            return null;
        }

        HashSet<string> joined = [.. network.Branches.SelectMany(branch => new[] { branch.FromBus, branch.ToBus })];
        string[] alone = [.. network.Buses.Select(bus => bus.Name).Where(name => !joined.Contains(name))];
        return alone.Length == 0 ? null
            : $"No branch reaches the {(alone.Length > 1 ? "buses" : "bus")} {Faults.List(alone)}. On the network, load there " +
                "has only the units beside it, and those can serve nothing else. Add the missing rows to branches.";
    }
}
