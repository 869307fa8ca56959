using Headroom.Credit;
using Headroom.Model;
using Headroom.Report;
using Headroom.Risk;
using static Headroom.Analyses.CreditDocument;

namespace Headroom.Analyses;

/// <summary>The tables and charts of credit's analyses that rest on ELCC.</summary>
internal static class CreditTables
{
    public const string MarginalMeaning = "The MW of perfect capacity that one more MW is worth.";

    public static void Add(ResultDocument document, Accreditation credit, bool curvesInTerminal)
    {
        AddCurves(document, credit, curvesInTerminal);
        AddPortfolio(document, credit.Portfolio);
        AddMarginal(document, credit);
        AddSeasons(document, credit.Seasons);
        AddPenetration(document, credit.Penetration);
        AddYears(document, credit.Years?.Years ?? []);
        AddRecordErrors(document, credit);
    }

    private static void AddCurves(ResultDocument document, Accreditation credit, bool curvesInTerminal)
    {
        if (credit.Curves.Count == 0)
        {
            return;
        }

        Valuer valuer = credit.Valuer;
        ResultTable table = document.List("risk_curves", "Risk against peak load", credit.Curves)
            .Column("system", "System", point => point.Without is null ? "with everything" : $"without {point.Without.Name}")
            .Column("peak_load_mw", "Peak load", point => point.PeakMw, "MW")
            .Column(
                "risk", valuer.Metric.Label(), point => point.Risk.Estimate,
                valuer.Metric.Unit(valuer.System.Timeline.IsPerYear)!)
            .InTerminal(curvesInTerminal ? 100 : 0);
        document.Add(new LineChart("Risk with and without each resource", table, "peak_load_mw", "risk")
        {
            GroupBy = "system",
            LogY = true,
            YGuides = [new("Risk held", valuer.Target.Mean)],
            Caption = "Along the line of the risk held, the gap between two curves is the load that the resource carries.",
        });
    }

    private static void AddPortfolio(ResultDocument document, Portfolio? portfolio)
    {
        if (portfolio is null)
        {
            return;
        }

        document.AddLead(
            $"The joint credit of {Words.List(portfolio.Classes.Select(each => each.Group.Name))} is {Mw(portfolio.CreditMw)}.");
        document.Figures("portfolio", "Portfolio")
            .Add("nameplate_mw", "Nameplate", portfolio.Classes.Sum(each => each.Group.NameplateMw), "MW")
            .Add(
                "credit_mw", "Joint credit", portfolio.CreditMw.Estimate, "MW", "The credit of the classes together.",
                headline: true)
            .Add(
                "interaction_mw", "Interaction", portfolio.InteractionMw.Estimate, "MW",
                "Joint credit less the sum of first-in credits.");
        ResultTable table = document
            .Keyed("classes", "Classes of the portfolio", portfolio.Classes, "Class", each => each.Group.Name)
            .Column("first_in_mw", "First in", each => each.FirstInMw.Estimate, "MW", "Credit with none of the other classes.")
            .Column("last_in_mw", "Last in", each => each.LastInMw.Estimate, "MW", "Credit with all of the other classes.")
            .Column("interaction_mw", "Last less first", each => (each.LastInMw - each.FirstInMw).Estimate, "MW")
            .Column("allocated_mw", "Allocated", each => each.AllocatedMw.Estimate, "MW", "Its part of the joint credit.");
        document.Add(new BarChart("First in, last in and allocated", table, "name", "first_in_mw", "last_in_mw", "allocated_mw")
        {
            YLabel = "Credit",
        });
    }

    private static void AddMarginal(ResultDocument document, Accreditation credit)
    {
        if (credit.Marginal is not { } marginal)
        {
            return;
        }

        document.Assume("marginal_metric", "Marginal credit", marginal.Metric.Key(), credit.Request.IncrementMw is null
            ? $"The fall in EUE from {Words.Number(marginal.IncrementMw)} MW more, over that from perfect capacity."
            : $"The ELCC of {Words.Number(marginal.IncrementMw)} MW more, in flat load.");
        if (marginal.Metric != credit.Valuer.Metric)
        {
            document.AddNote(
                "Marginal credit is measured on unserved energy, on which storage and demand response often earn far less than "
                + $"on {credit.Valuer.Metric.Label()}. Give `increment` to measure it on {credit.Valuer.Metric.Label()}.");
        }

        document.Assume("marginal_increment_mw", "Increment", marginal.IncrementMw, "");
        AddMarginalPlants(document, credit, marginal);
        AddMarginalAreas(document, marginal);
    }

    private static void AddMarginalPlants(ResultDocument document, Accreditation credit, MarginalCredit marginal)
    {
        Dictionary<string, Paired> shares = marginal.Plants.ToDictionary(plant => plant.Resource.Name, plant => plant.Share);
        Dictionary<string, Paired>? allocatedMw = credit.Portfolio?.PlantsMw(marginal);
        IEnumerable<Resource> plants = credit.Valuer.System.Resources()
            .Where(plant => shares.ContainsKey(plant.Name) || allocatedMw?.ContainsKey(plant.Name) == true)
            .OrderBy(plant => !credit.Groups.Any(group => group.Contains(plant)))
            .ThenByDescending(plant => plant.NameplateMw).ThenBy(plant => plant.Name, StringComparer.Ordinal);
        ResultTable<Resource> table = document
            .Keyed("plants", "Marginal credit of each plant", plants, "Plant", plant => plant.Name)
            .Column("type", "Type", plant => plant.Type)
            .Column("area", "Area", plant => (plant as Plant)?.Area, inTerminal: credit.Valuer.System.Areas.Count > 1)
            .Column("nameplate_mw", "Nameplate", plant => plant.NameplateMw, "MW")
            .Column("marginal_share", "Marginal", plant => shares.GetValueOrDefault(plant.Name)?.Estimate, format: Percent)
            .Column(
                "marginal_credit_mw", "At that rate",
                plant => shares.TryGetValue(plant.Name, out Paired? share)
                    ? (share * plant.NameplateMw).Estimate
                    : ResultCell.Missing,
                "MW", "Nameplate times the marginal share.");
        if (allocatedMw is not null)
        {
            table.Column("allocated_mw", "Allocated", plant => allocatedMw.GetValueOrDefault(plant.Name)?.Estimate, "MW");
        }
    }

    private static void AddMarginalAreas(ResultDocument document, MarginalCredit marginal)
    {
        ResultTable<(string Area, Paired Share)> areas = document
            .Keyed("areas", "Marginal credit of perfect capacity in each area", marginal.Areas, "Area", area => area.Area)
            .Column("marginal_share", "Marginal", area => area.Share.Estimate, format: Percent)
            .InTerminal(marginal.Areas.Count > 1 ? 40 : 0);
        if (marginal.Areas.Count > 1)
        {
            document.Add(new BarChart("Where a MW is worth most", areas, "name", "marginal_share"));
        }
    }

    private static void AddSeasons(ResultDocument document, IReadOnlyList<PeriodCredit> credits)
    {
        if (credits.Count > 0)
        {
            const string title = "Credit by season";
            ResultTable table = PeriodColumns(document.List("seasons", title, credits), "season", "Season");
            document.Add(new BarChart(title, table, "resource", "credit_share")
            {
                GroupBy = "season",
                Caption = "Each season is held to the whole target, counting only its own shortfalls.",
            });
        }
    }

    private static void AddYears(ResultDocument document, IReadOnlyList<PeriodCredit> credits)
    {
        if (credits.Count > 0)
        {
            const string title = "Credit by weather year";
            ResultTable table = PeriodColumns(document.List("years", title, credits), "year", "Weather year");
            document.Add(new BarChart(title, table, "year", "credit_share")
            {
                GroupBy = "resource",
                Caption = "Each year is held to the target on its own.",
            });
        }
    }

    private static ResultTable<PeriodCredit> PeriodColumns(ResultTable<PeriodCredit> table, string key, string label) => table
        .Column("resource", "Resource", each => each.Group.Name)
        .Column(key, label, each => each.Period)
        .Column("credit_mw", "Credit", each => each.CreditMw.Estimate, "MW")
        .Column("credit_share", "Share", each => Share(each.CreditMw, each.Group.NameplateMw), format: Percent)
        .InTerminal(100);

    private static void AddPenetration(ResultDocument document, IReadOnlyList<PenetrationPoint> points)
    {
        if (points.Count == 0)
        {
            return;
        }

        ResultTable table = document.List("penetration", "Credit against penetration", points)
            .Column("resource", "Resource", point => point.Group.Name)
            .Column("multiple", "Multiple of its size", point => point.Multiple, inTerminal: false)
            .Column("nameplate_mw", "Nameplate", point => point.NameplateMw, "MW")
            .Column(
                "energy_share", "Energy", point => point.EnergyShare is double.PositiveInfinity ? null : point.EnergyShare,
                meaning: "What it offers in a year, over demand.", format: Percent)
            .Column("credit_mw", "Credit", point => point.CreditMw.Estimate, "MW")
            .Column("credit_share", "Share", point => Share(point.CreditMw, point.NameplateMw), format: Percent)
            .Column(
                "increment_share", "Last step", point => point.IncrementShare.Estimate,
                meaning: "Credit for each MW added since the row before.", format: Percent)
            .InTerminal(100);
        document.Add(new LineChart("Credit against penetration", table, "nameplate_mw", "credit_share")
        {
            GroupBy = "resource",
            Caption = "Each resource grows alone, with everything else as given.",
        });
    }

    private static void AddRecordErrors(ResultDocument document, Accreditation credit)
    {
        if (credit.Years is not { Errors: var errors })
        {
            return;
        }

        if (errors.Count == 0)
        {
            document.AddNote("With one weather year, the error that comes from the weather cannot be told.");
            return;
        }

        Dictionary<ResourceGroup, Paired> wholeMw = credit.Groups.Zip(credit.CreditsMw).ToDictionary();
        double? Relative(RecordError error) =>
            wholeMw[error.Group].Mean == 0 ? null : error.ErrorMw / Math.Abs(wholeMw[error.Group].Mean);
        ResultTable table = document.List("years_of_data", "Error against years of data", errors)
            .Column("resource", "Resource", error => error.Group.Name)
            .Column("years", "Years of data", error => error.Years)
            .Column("lowest_mw", "Lowest", error => error.LowestMw, "MW", "The least credit that a run of so many years gave.")
            .Column("highest_mw", "Highest", error => error.HighestMw, "MW")
            .Column(
                "weather_error_mw", "Weather error", error => error.ErrorMw, "MW",
                "The standard error that so few years of weather leave in the credit.")
            .Column("weather_error_share", "Of the credit", error => Relative(error), format: Percent);
        document.Add(new LineChart("How the error falls with years of data", table, "years", "weather_error_mw")
        {
            GroupBy = "resource",
            Caption = "More samples do not shrink this error; only more years of weather do.",
        });
    }
}
