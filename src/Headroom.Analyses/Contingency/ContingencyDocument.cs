using Headroom.Model;
using Headroom.Nodal.Contingencies;
using Headroom.Report;
using Headroom.Risk;

namespace Headroom.Analyses;

/// <summary>The result of <c>contingency</c>.</summary>
internal static class ContingencyDocument
{
    /// <summary>With more probability than this left unexamined, the reader is told what the total lacks.</summary>
    private const double MuchUnexamined = 0.01;

    private const string RiskMeaning =
        "Expected load shed: probability times the load shed beyond that of P0 and of its single outages.";
    private const string OverloadRiskMeaning = "Probability times the flow above ratings before operators act.";

    public static ResultDocument Of(ContingencyResult result, int top, bool byOverload)
    {
        ContingencyRisk[] ranked = byOverload
            ? [.. result.Contingencies.OrderByDescending(each => each.OverloadRiskMw)]
            : [.. result.Contingencies];
        var document = new ResultDocument("Contingency risk", Verdict(result));
        Explain(document, result);
        AddTotals(document, result);

        var rows = AddColumns(document.List("contingencies", "Contingencies by risk", ranked.Take(top)), result)
            .DataOnly("category", "lost", "state_probability", "added_shed_mw")
            .InTerminal(15);
        if (ranked.Length > top)
        {
            AddColumns(document.List("all_contingencies", "All contingencies", ranked), result).CsvOnly();
            document.AddNote(
                $"The list holds the {top:N0} of highest risk; totals hold all. `out` writes all to all_contingencies.csv.");
        }

        ResultTable categories = AddCategories(document, result);
        ResultTable elements = AddElements(document, result);
        bool sheds = result.RiskMw > 0 && !byOverload;
        string riskColumn = sheds ? "risk_mw" : "overload_risk_mw";
        document.Add(new ScatterChart("Probability against impact", rows, "probability", sheds ? "shed_mw" : "overload_mw")
        {
            LogX = true,
            LogY = true,
            GroupBy = "category",
            Label = "name",
            Caption = "Risk grows towards the upper right. Contingencies with no such impact are not drawn.",
        });
        document.Add(new BarChart("Risk by category", categories, "name", riskColumn));
        document.Add(new BarChart("Risk by element", elements, "name", riskColumn) { MostBars = 20 });
        AddNetwork(document, result);
        return document;
    }

    /// <summary>The steps studied, as a phrase that starts with "in ".</summary>
    public static string When(ContingencyResult result)
    {
        Timeline timeline = result.Inventory.System.Timeline;
        string Time(int step) => $"{timeline.TimeOf(step):yyyy-MM-dd HH:mm}";
        return result.Steps.Count == 1
            ? $"in the {(timeline.StepHours == 1 ? "hour" : "step")} from {Time(result.Steps[0])}"
            : $"in {Words.Number(result.Hours)} hours between {Time(result.Steps[0])} and {Time(result.Steps[^1])}";
    }

    private static ResultCell Exact(double value) => new Estimate(value);

    private static string Verdict(ContingencyResult result)
    {
        string examined = $"The {Words.Count(result.Contingencies.Count - 1, "contingency", "contingencies")} examined";
        ContingencyRisk first = result.Contingencies[0];
        return result.RiskMw == 0
            ? $"{examined} shed no load {When(result)}, after the best redispatch."
            : $"{examined} put an expected {Words.Number(result.RiskMw, 3)} MW of load at risk {When(result)}. "
                + $"The largest share, {Words.Percent(first.RiskMw / result.RiskMw)}, is "
                + $"{first.Case.Category}: {first.Case.Name}.";
    }

    private static void Explain(ResultDocument document, ContingencyResult result)
    {
        IReadOnlyList<ContingencyRisk> all = result.Contingencies;
        Coverage coverage = result.Coverage;
        document.AddLead($"{all.Count(each => each.OverloadMw > 0):N0} overload something before operators act, "
            + $"{all.Count(each => each.IslandedMw > 0):N0} cut off load, and {all.Count(each => each.AddedShedMw > 0):N0} "
            + "add load shed that no redispatch avoids.");
        double inStationsMw = all.Where(each => each.Case.Group is "P2" or "P4" or "P5").Sum(each => each.RiskMw);
        if (inStationsMw > 0 && !result.IsFromList)
        {
            document.AddLead($"P2, P4 and P5 hold {Words.Percent(inStationsMw / result.RiskMw, 3)} of the risk. They rest "
                + "on the breaker layout and the rates under Assumptions.");
        }

        document.AddLead(
            $"A probability of {Words.Chance(coverage.Unexamined)} is left unexamined: the system is then in some other "
                + $"combination of outages, of which it has {Words.Number(coverage.MeanOutages, 2)} at once on average.");
        if (coverage.Unexamined > MuchUnexamined)
        {
            document.AddLead(
                "Each contingency is examined with all else in service. Load shed that needs more outages at once, such "
                    + "as a shortage of generation, is not in the total: headroom nodal samples those states.");
        }

        if (all.First(each => each.Case.IsIntact) is { ShedMw: > 0 } intact)
        {
            document.AddNote(
                $"{Words.Number(intact.ShedMw)} MW are shed with nothing out. That is charged to P0 in full, and other "
                    + "contingencies are charged with what they add.");
        }

        if (result.PairsLeftOut > 0)
        {
            document.AddNote($"The {result.PairsLeftOut:N0} least likely P3 and P6 pairs were not examined: see `max_pairs`.");
        }
    }

    private static void AddTotals(ResultDocument document, ContingencyResult result) =>
        document
            .Figures("", "Totals")
            .Add("risk_mw", "Expected load shed", Exact(result.RiskMw), "MW", "The sum of the contingencies' risks.",
                headline: true)
            .Add("eue_mwh", "Over the hours studied", Exact(result.RiskMw * result.Hours), "MWh")
            .Add("load_mw", "Mean load",
                result.Steps.Average(step => result.Inventory.System.Areas.Sum(area => area.LoadAt(step))), "MW")
            .Add("examined", "Contingencies examined", result.Contingencies.Count - 1, headline: true)
            .Add("pairs_left_out", "Pairs left out", result.PairsLeftOut, inTerminal: false)
            .Add("p0_probability", "Probability of nothing out", Exact(result.Coverage.NothingOut))
            .Add("unexamined_probability", "Probability unexamined", Exact(result.Coverage.Unexamined), headline: true,
                meaning: "The chance that the whole system is in neither P0 nor exactly one examined contingency.")
            .Add("unlisted_probability", "Of an outage never examined", Exact(result.Coverage.Unlisted),
                meaning: "The chance that some outage is in force which was not examined even on its own.")
            .Add("mean_outages", "Outages at once", Exact(result.Coverage.MeanOutages), inTerminal: false);

    private static ResultTable<ContingencyRisk> AddColumns(ResultTable<ContingencyRisk> table, ContingencyResult result) =>
        table
            .Column("name", "Contingency", each => each.Case.Name)
            .Column("category", "Category", each => each.Case.Group, inTerminal: false)
            .Column("event", "Event", each => each.Case.Category)
            .Column("probability", "Probability", each => Exact(each.Case.Probability),
                meaning: "The share of time for which the contingency is in force, whatever else is out.")
            .Column("shed_mw", "Shed", each => Exact(each.ShedMw), "MW", "Load that no redispatch can serve.")
            .Column("risk_mw", "Risk", each => Exact(each.RiskMw), "MW", RiskMeaning)
            .Column("overload_mw", "Overload", each => Exact(each.OverloadMw), "MW",
                "Flow above ratings before operators act, summed.")
            .Column("islanded_mw", "Islanded", each => Exact(each.IslandedMw), "MW",
                "Load cut off from the main network, served or not.")
            .Column("added_shed_mw", "Added shed", each => Exact(each.AddedShedMw), "MW", inTerminal: false)
            .Column("overload_risk_mw", "Overload risk", each => Exact(each.OverloadRiskMw), "MW", OverloadRiskMeaning,
                inTerminal: false)
            .Column("worst_branch", "Most loaded", each => each.WorstBranch, inTerminal: false)
            .Column("worst_loading", "Its loading", each => Exact(each.WorstLoading), format: "0%", inTerminal: false)
            .Column("frequency_per_year", "Frequency", each => Exact(each.FrequencyPerYear), "per year", inTerminal: false)
            .Column("state_probability", "Probability alone", each => Exact(result.StateProbability(each)), inTerminal: false,
                meaning: "The chance that the contingency is in force and nothing else is out.")
            .Column("lost", "Elements lost", each => string.Join("; ", each.Case.Lost.Select(element => element.Name)),
                inTerminal: false);

    private static ResultTable<IGrouping<string, ContingencyRisk>> AddCategories(
        ResultDocument document, ContingencyResult result) =>
        document
            .Keyed(
                "categories",
                "Categories",
                result.Contingencies.GroupBy(each => each.Case.Group).OrderBy(group => group.Key, StringComparer.Ordinal),
                "Category",
                group => group.Key)
            .Column("count", "Examined", group => group.Count())
            .Column("shedding", "Shedding", group => group.Count(each => each.AddedShedMw > 0))
            .Column("overloading", "Overloading", group => group.Count(each => each.OverloadMw > 0))
            .Column("state_probability", "Probability alone", group => Exact(group.Sum(result.StateProbability)))
            .Column("risk_mw", "Risk", group => Exact(group.Sum(each => each.RiskMw)), "MW")
            .Column("overload_risk_mw", "Overload risk", group => Exact(group.Sum(each => each.OverloadRiskMw)), "MW");

    private static ResultTable<ElementRisk> AddElements(ResultDocument document, ContingencyResult result) => document
        .List("elements", "Elements by risk", result.ByElement().Where(each => each.ShareMw + each.OverloadMw > 0))
        .Column("name", "Element", each => each.Element.Name)
        .Column("kind", "Kind", each => each.Element.Kind.ToString().ToLowerInvariant())
        .Column("risk_mw", "Risk", each => Exact(each.ShareMw), "MW")
        .Column("involved_risk_mw", "Involved in", each => Exact(each.InvolvedMw), "MW",
            "All the risk of the contingencies that the element helps to cause. Its own risk is an equal share of each.")
        .Column("overload_risk_mw", "Overload risk", each => Exact(each.OverloadMw), "MW")
        .InTerminal(8);

    private static void AddNetwork(ResultDocument document, ContingencyResult result)
    {
        var network = result.Inventory.Network;
        double[] causedMw = new double[network.Buses.Count];
        foreach ((Element element, double shareMw, _, _) in result.ByElement())
        {
            foreach (int bus in element.Buses)
            {
                causedMw[bus] += shareMw / element.Buses.Count;
            }
        }

        var buses = document
            .Keyed("buses", "Buses", network.Buses.Index(), "Bus", bus => bus.Item.Name)
            .Column("risk_mw", "Risk caused", bus => Exact(causedMw[bus.Index]), "MW",
                "The risk of its elements, and half that of its branches.")
            .Column("shed_mw", "Expected shed", bus => Exact(result.ShedRisksMw[bus.Index]), "MW",
                "Where the expected load shed falls. When several buses would do equally well, this is one choice.")
            .Column("latitude", "Latitude", bus => bus.Item.Latitude)
            .Column("longitude", "Longitude", bus => bus.Item.Longitude)
            .NotInTerminal();

        // Among the limits, the interfaces follow the branches.
        var limits = result.Inventory.System.Network!.Interfaces
            .Select((each, k) => (Index: network.Branches.Count + k, Item: each));
        var inOverloaded = limits.Where(limit => result.OverloadedByOne[limit.Index])
            .SelectMany(limit => limit.Item.Members, (_, member) => member.Branch).ToHashSet();
        document.Keyed("interfaces", "Interfaces", limits, "Interface", limit => limit.Item.Name)
            .Column("overload_risk_mw", "Expected overload", limit => Exact(result.OverloadRisksMw[limit.Index]), "MW")
            .NotInTerminal();
        var branches = document.Keyed("branches", "Branches", network.Branches.Index(), "Branch", branch => branch.Item.Name)
            .Column("from_bus", "From", branch => branch.Item.FromBus)
            .Column("to_bus", "To", branch => branch.Item.ToBus)
            .Column("overload_risk_mw", "Expected overload", branch => Exact(result.OverloadRisksMw[branch.Index]), "MW")
            .Column("overloaded_by_one", "Overloaded by one outage", branch =>
                result.OverloadedByOne[branch.Index] || inOverloaded.Contains(branch.Item.Name))
            .NotInTerminal();
        document.Add(new NetworkChart("Where the risk arises", buses, "risk_mw", branches, "from_bus", "to_bus")
        {
            Latitude = "latitude",
            Longitude = "longitude",
            Ring = "shed_mw",
            Highlight = "overloaded_by_one",
            Caption = "Buses are coloured by the risk that their elements cause, and ringed where load is shed. "
                + "A single outage overloads each marked branch, or an interface that it is part of.",
        });
    }
}
