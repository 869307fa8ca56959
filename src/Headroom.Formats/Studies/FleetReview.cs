using Headroom.Formats.Tables;
using Headroom.Model;
using Headroom.Work;

namespace Headroom.Formats.Studies;

/// <summary>Looks through a system's resources for what makes them seem better, or worse, than any real ones.</summary>
/// <param name="system">The system.</param>
/// <param name="places">The file and row of each resource, by its name, where those are known.</param>
internal sealed class FleetReview(PowerSystem system, IReadOnlyDictionary<string, string> places)
{
    private const double DoubtfulRate = 0.5;

    /// <summary>The worst cables are out for a fifth of the time, but a line often has this many outages in a year.</summary>
    private const double DoubtfulLineRate = 0.25;

    private const double BriefestStoreHours = 0.1;

    private static readonly string[] WeatherWords = ["wind", "solar", "pv", "photovoltaic", "rtpv", "offshore", "onshore"];
    private static readonly string[] StoreWords = ["battery", "batteries", "bess", "storage", "flywheel", "flywheels"];

    /// <summary>What shows Wind River Coal to be no wind farm.</summary>
    private static readonly string[] FuelWords = ["coal", "gas", "oil", "diesel", "nuclear", "gt", "ct", "ccgt", "ocgt", "chp"];

    /// <summary>What stands for a promise, not a machine, and may well be meant never to fail.</summary>
    private static readonly string[] FirmWords =
        ["import", "imports", "purchase", "purchases", "contract", "firm", "perfect", "interchange", "demand", "dr"];

    private readonly List<string> warnings = [];

    public static List<string> Of(PowerSystem system, IReadOnlyDictionary<string, string> places)
    {
        var review = new FleetReview(system, places);
        review.SteadyUnits();
        review.Rates();
        review.Stores();
        review.Names();
        review.CommonModes();
        return review.warnings;
    }

    private static bool CanFail(Unit unit) => unit.Outages.CanFail || unit.DeratedStates.Count > 0;

    /// <summary>A unit is known by its type or, if it has none, by its name.</summary>
    private static bool IsOneOf(Unit unit, string[] kinds)
    {
        List<string> words = CellMarks.Words(unit.Type == "unit" ? unit.Name : unit.Type);
        return words.Exists(kinds.Contains) && !words.Exists(FuelWords.Contains);
    }

    /// <summary>Whether a type or a fuel is wind or solar.</summary>
    public static bool SaysWeather(string text) => CellMarks.Words(text).Exists(WeatherWords.Contains);

    private static string Size(List<Unit> units) => $"{units.Sum(unit => unit.NameplateMw):#,0.#} MW";

    private string Listed(IEnumerable<Resource> resources)
    {
        Resource[] all = [.. resources];
        string place = places.TryGetValue(all[0].Name, out string? first)
            ? $"{first}{(all.Length > 1 ? " and others" : "")}: "
            : "";
        return place + Faults.List(all.Select(resource => resource.Name));
    }

    private void SteadyUnits()
    {
        Cancellation.Check();
        List<Unit> steady = [.. system.Units.Where(unit => unit.Profile is null && unit.NameplateMw > 0)];

        // In a snapshot, a unit's capacity is what it can give at that moment.
        List<Unit> weather = steady.FindAll(unit => IsOneOf(unit, WeatherWords));
        if (weather.Count > 0 && system.Timeline.StepCount > 1)
        {
            warnings.Add($"{Listed(weather)} {(weather.Count > 1 ? "are" : "is")} wind or solar with no profile. " +
                $"So {Size(weather)} are offered in every step, which understates the risk and overstates the credit. " +
                "Name a series of output in the column profile.");
        }

        List<Unit> stores = steady.FindAll(unit => IsOneOf(unit, StoreWords) && unit.FuelBudget is null);
        if (stores.Count > 0 && system.Timeline.StepCount > 1)
        {
            warnings.Add($"{Listed(stores)} {(stores.Count > 1 ? "are" : "is")} storage among the units. " +
                $"So {Size(stores)} never run empty, which understates the risk. Move the rows to the table storage.");
        }

        List<Unit> perfect = steady.FindAll(unit => !CanFail(unit) && unit.CommonModeGroup is null
            && !IsOneOf(unit, FirmWords) && !IsOneOf(unit, WeatherWords) && !IsOneOf(unit, StoreWords));
        if (system.Units.Count > 0 && !system.Units.Any(CanFail))
        {
            warnings.Add("No unit can fail. Give the units forced_outage_rate and mttr_h.");
        }
        else if (perfect.Count > 0)
        {
            warnings.Add($"{Listed(perfect)} cannot fail, though other units can. So {Size(perfect)} are always there, " +
                "which understates the risk. Fill in forced_outage_rate and mttr_h.");
        }
    }

    private void Rates()
    {
        Equipment[] lines = [.. system.Ties, .. system.Network?.Branches ?? []];
        Equipment[] plants = [.. system.Units, .. system.Stores, .. system.DemandResponses];
        static bool Exceeds(Equipment item, double rate) =>
            item.Outages.ForcedOutageRate.Max > rate && item.Outages.ForcedOutageRate.Mean > rate;
        if (Array.FindAll(plants, plant => Exceeds(plant, DoubtfulRate)) is [var first, ..] unreliable)
        {
            warnings.Add($"{Listed(unreliable)} {(unreliable.Length > 1 ? "are" : "is")} on forced outage for more than half " +
                $"the time. A rate such as {first.Outages.ForcedOutageRate.Mean:G3} may be an availability, a percentage " +
                "without its sign, or mean times that are swapped, and would overstate the risk. " +
                "If the column holds availabilities, rename it to availability; if percentages, put (%) after its header.");
        }

        if (Array.FindAll(lines, line => Exceeds(line, DoubtfulLineRate)) is [var worst, ..] broken)
        {
            warnings.Add($"{Listed(broken)} {(broken.Length > 1 ? "are" : "is")} on forced outage for more than a quarter of " +
                $"the time. A rate such as {worst.Outages.ForcedOutageRate.Mean:G3} may count outages in a year, and would " +
                "overstate the risk. If so, rename its column to failures_per_year.");
        }
    }

    private void Stores()
    {
        static bool IsBrief(Store store) =>
            store.InflowMw.Max == 0 && store.EnergyMwh.Max > 0 && store.EnergyMwh.Max < BriefestStoreHours * store.PowerMw.Max;
        if (system.Stores.Where(IsBrief).ToList() is [_, ..] brief)
        {
            warnings.Add($"{Listed(brief)} would run empty in under {60 * BriefestStoreHours:0} minutes. The energy may be in " +
                "GWh or in hours, which would leave the store worth next to nothing. " +
                "If so, rename its column to energy (GWh) or duration_h.");
        }
    }

    private void Names()
    {
        static string Loose(Resource resource) =>
            string.Concat(resource.Name.Where(c => !char.IsWhiteSpace(c))).ToUpperInvariant();
        var firstByName = new Dictionary<string, Resource>();
        var twins = new List<Resource>();
        foreach (Resource resource in system.Resources().Where(resource => !firstByName.TryAdd(Loose(resource), resource)))
        {
            // A unit called Wind and a store called wind are no slip.
            if (firstByName[Loose(resource)] is var first && first.GetType() == resource.GetType())
            {
                twins.AddRange([resource, first]);
            }
        }

        if (twins.Count > 0)
        {
            warnings.Add($"{Listed(twins.Distinct())} are names that differ only in case or spacing. Each is a resource of its " +
                "own, so one that was entered twice counts twice. Remove the repeat, or give each a distinct name.");
        }
    }

    private void CommonModes()
    {
        IEnumerable<Equipment> equipment = system.Resources().OfType<Equipment>().Concat(system.Network?.Branches ?? []);
        HashSet<string?> joined = [.. equipment.Select(item => item.CommonModeGroup)];
        string[] idle =
        [
            .. system.CommonModeGroups.Where(group => !joined.Contains(group.Name) || !group.Outages.CanFail)
                .Select(group => group.Name),
        ];
        if (idle.Length > 0)
        {
            warnings.Add($"The common modes {Faults.List(idle)} take nothing out. The risk is understated if they should. " +
                "Give each an outage rate in common_modes, and name it in its members' column common_mode.");
        }
    }
}
