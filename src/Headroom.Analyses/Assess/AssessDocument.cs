using Headroom.Exact;
using Headroom.Model;
using Headroom.Report;
using Headroom.Risk;
using Headroom.Simulation;
using Headroom.Work;

namespace Headroom.Analyses;

/// <summary>The result of <c>assess</c>, by either engine.</summary>
internal static class AssessDocument
{
    private const int DurationCurvePoints = 200;
    private const int MostAreaBars = 25;

    public static ResultDocument Of(PowerSystem system, RiskEngine engine, Criterion criterion, RiskResult result)
    {
        bool perYear = system.Timeline.IsPerYear;
        Estimate risk = result.System[criterion.Metric]!.Value;
        (Tone tone, string outcome) = criterion.Judge(risk) switch
        {
            Verdict.Meets => (Tone.Met, "met"),
            Verdict.Misses => (Tone.Missed, "missed"),
            _ => (Tone.Uncertain, "uncertain"),
        };
        var document = new ResultDocument("Resource adequacy", AssessWords.Verdict(criterion, risk, system.Timeline), tone);
        document.AddLead(AssessWords.Lead(system, criterion, result));
        document.AddNotes(result.Notes);
        document.Figures("", "The run").NotInTerminal()
            .Add("engine", "Engine", engine.Name)
            .Add("samples", "Samples", result.Samples)
            .Add("seed", "Seed", (engine as MonteCarloEngine)?.Seed, format: "0")
            .Add("criterion", "Criterion", outcome);

        Metric[] metrics = [.. Metrics.All.Where(engine.Supports)];
        ResultFigures figures = document.Figures("system", "The whole system");
        foreach (Metric metric in metrics)
        {
            figures.Metric(metric, result.System[metric], perYear, headline: IsMain(metric, criterion));
        }

        ByMonthAndHour(document, system.Timeline, result);
        DurationCurves(document, system, isSafe: result.System.LolhHours.Mean == 0);
        ResultTable areas = Parts(document, "areas", "Area", result.Areas, metrics, criterion, perYear);
        ChartAreas(document, areas, criterion);
        ResultTable<string> years = Parts(document, "years", "Weather year", result.Years, metrics, criterion, perYear);
        ChartYears(document, years, criterion);
        if (result.Exact is { } exact)
        {
            Exact(document, figures, system.Timeline, result.System, exact, metrics);
        }

        if (result.Simulation is { } simulation)
        {
            SimulationTables.Add(document, system.Timeline, criterion, simulation);
            if (simulation.WorstEvents is [var worst, ..] && engine is MonteCarloEngine simulator)
            {
                var replay = new ReplayDocument(system, simulator.Replay(system, worst.Sample));
                replay.AddWindow(document, "worst_event").NotInTerminal();
            }
        }

        return document;
    }

    private static bool IsMain(Metric metric, Criterion criterion) =>
        metric == criterion.Metric || metric is Metric.LolhHours or Metric.EueMwh or Metric.NeuePpm;

    private static ResultTable<string> Parts(
        ResultDocument document,
        string key,
        string label,
        IReadOnlyDictionary<string, RiskMetrics> parts,
        Metric[] metrics,
        Criterion criterion,
        bool perYear)
    {
        string title = "Risk by " + label.ToLowerInvariant();
        ResultTable<string> table = document.Keyed(key, title, parts.Keys.Order(StringComparer.Ordinal), label, name => name);
        foreach (Metric metric in metrics)
        {
            table.Metric(metric, name => parts[name][metric], perYear, inTerminal: IsMain(metric, criterion));
        }

        return table.InTerminal(parts.Count > 1 ? 40 : 0);
    }

    private static void ChartAreas(ResultDocument document, ResultTable areas, Criterion criterion)
    {
        if (areas.RowCount > 1)
        {
            document.Add(new BarChart("Risk by area", areas, "name", criterion.Metric.Key())
            {
                YGuides = [new("System criterion", criterion.Target)],
                MostBars = MostAreaBars,
                Caption = "Areas can be short at the same time, so only their unserved energy adds up to the system's.",
            });
        }
    }

    private static void ChartYears(ResultDocument document, ResultTable<string> years, Criterion criterion)
    {
        if (years.RowCount > 1)
        {
            years.InReportOnly();
            document.Add(new BarChart("Risk by weather year", years, "name", criterion.Metric.Key())
            {
                YGuides = [new("System criterion", criterion.Target)],
                MostBars = int.MaxValue,
                Caption = "The system's risk if every year had this weather.",
            });
        }
    }

    private static void ByMonthAndHour(ResultDocument document, Timeline timeline, RiskResult result)
    {
        bool perYear = timeline.IsPerYear;
        StepCalendar calendar = timeline.Calendar;

        // A bin is a month and an hour of the day, laid out as in the result.
        bool[] covered = new bool[12 * 24];
        for (int step = 0; step < timeline.StepCount; step++)
        {
            covered[((calendar.Month[step] - 1) * 24) + calendar.Hour[step]] = true;
        }

        int[] bins = [.. Enumerable.Range(0, covered.Length).Where(bin => covered[bin])];
        document.List("months", "Risk by month", bins.Select(bin => bin / 24).Distinct()).NotInTerminal()
            .Column("month", "Month", month => month + 1)
            .Metric(Metric.LolhHours, month => result.LolhByMonth[month], perYear)
            .Metric(Metric.EueMwh, month => result.EueByMonth[month], perYear);
        ResultTable table = document.List("months_and_hours", "Risk by month and hour", bins).NotInTerminal()
            .Column("month", "Month number", bin => (bin / 24) + 1)
            .Column("month_name", "Month", bin => AssessWords.MonthName(bin / 24)[..3])
            .Column("hour", "Hour beginning", bin => bin % 24)
            .Metric(Metric.LolhHours, bin => result.LolhByMonthAndHour[bin], perYear)
            .Metric(Metric.EueMwh, bin => result.EueByMonthAndHour[bin], perYear);
        document.Add(new HeatMap("When shortfalls happen", table, "hour", "month_name", Metric.LolhHours.Key())
        {
            InTerminal = true,
            Caption = $"Expected hours of shortfall by month and hour of the day, in {timeline.Zone.Id} time.",
        });
    }

    private static void DurationCurves(ResultDocument document, PowerSystem system, bool isSafe)
    {
        var load = new SystemLoad(system);
        double[] loadMw = DurationCurve(system.Timeline, step => load.GrossMw(step) + load.AddedMw);
        double[] netMw = DurationCurve(system.Timeline, step => load.NetMw(step));
        ResultTable table = document.List("load_duration", "Load duration curves", Enumerable.Range(0, loadMw.Length))
            .NotInTerminal()
            .Column("share_of_time", "Share of time at or above", point => (double)point / DurationCurvePoints, format: "0.0%")
            .Column("load_mw", "Load", point => loadMw[point], "MW")
            .Column("net_load_mw", "Net load", point => netMw[point], "MW",
                "Load less what wind, solar and other units with a profile offer.");
        double firmMw = system.Units.Where(unit => unit.Profile is null).Select(unit => unit.NameplateMw).Order().Sum();
        document.Figures("", "Load and capacity").NotInTerminal()
            .Add("peak_load_mw", "Peak load", loadMw[0], "MW")
            .Add("peak_net_load_mw", "Peak net load", netMw[0], "MW")
            .Add("dispatchable_mw", "Dispatchable capacity", firmMw, "MW",
                "The nameplate of all units without a profile. Storage is not counted.");
        if (isSafe)
        {
            document.AddLead(
                $"Net load peaks at {Words.Number(netMw[0])} MW, against {Words.Number(firmMw)} MW of dispatchable capacity.");
        }

        bool same = loadMw.AsSpan().SequenceEqual(netMw);
        document.Add(
            new LineChart("How long load stays high", table, "share_of_time", same ? ["load_mw"] : ["load_mw", "net_load_mw"])
            {
                YLabel = "Load",
                YGuides = firmMw > 0 ? [new("Dispatchable capacity", firmMw)] : [],
                Caption = "All weather years, at the central level of load. "
                    + (same ? "Net load is the same." : "Net load is what dispatchable resources must serve."),
            });
    }

    /// <summary>The load that is reached for each share of the time, with weather years counted by their weights.</summary>
    private static double[] DurationCurve(Timeline timeline, Func<int, double> loadMw)
    {
        WeatherYear[] years = [.. timeline.Years.Where(year => year.Weight > 0)];
        double[] risingMw = new double[years.Sum(year => year.StepCount)];
        double[] weights = new double[risingMw.Length];
        int filled = 0;
        foreach (WeatherYear year in years)
        {
            Cancellation.Check();
            for (int step = year.FirstStep; step < year.EndStep; step++)
            {
                risingMw[filled] = loadMw(step);
                weights[filled] = year.Weight;
                filled++;
            }
        }

        Array.Sort(risingMw, weights);

        // Down from the peak, until the steps passed make up each share.
        double[] curve = new double[DurationCurvePoints + 1];
        double total = years.Sum(year => year.Weight * year.StepCount);
        int reached = risingMw.Length - 1;
        double covered = weights[reached];
        for (int point = 0; point < DurationCurvePoints; point++)
        {
            while (reached > 0 && covered < total * point / DurationCurvePoints)
            {
                reached--;
                covered += weights[reached];
            }

            curve[point] = risingMw[reached];
        }

        curve[^1] = risingMw[0];
        return curve;
    }

    private static void Exact(
        ResultDocument document, ResultFigures figures, Timeline timeline, RiskMetrics risk, ExactDetail exact, Metric[] metrics)
    {
        figures.Add(
            "lole_peak_weekdays",
            "Weekday LOLE",
            exact.WeekdayLolePeakDays,
            exact.WeekdayLolePeakDays.Unit ?? "",
            "The daily-peak LOLE of Mondays to Fridays alone.");
        document.Keyed(
            "cumulant", "The cumulant approximation, beside the exact answer", metrics, "Metric", metric => metric.Key())
            .Column("exact", "Exact", metric => risk[metric])
            .Column("approximation", "Cumulant", metric => exact.Cumulant[metric],
                meaning: "A series in the first moments of the outage distribution. "
                    + "It is shown for comparison only, and is least accurate where risk is small.")
            .Column("relative_error", "Error",
                metric => risk[metric]?.Mean > 0 ? (exact.Cumulant[metric]?.Mean / risk[metric]?.Mean) - 1 : null,
                format: "+0.0%;-0.0%;0.0%");
        document.Assume(
            "resolution_mw",
            "Table resolution",
            exact.ResolutionMw,
            $"{Words.Number(exact.ResolutionMw, 6)} MW, which rounds {(exact.IsRounded ? "some outages" : "nothing")}.");
        document.List("steps", "Risk in every step", Enumerable.Range(0, timeline.StepCount)).CsvOnly()
            .Column("time", "Time", step => timeline.TimeOf(step))
            .Column("lolp", "LOLP", step => exact.LolpByStep[step])
            .Column("expected_shortfall_mw", "Expected shortfall", step => exact.ShortfallMwByStep[step], "MW");
    }
}
