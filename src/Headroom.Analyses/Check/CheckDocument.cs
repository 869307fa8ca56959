using Headroom.Formats;
using Headroom.Formats.Studies;
using Headroom.Formats.Times;
using Headroom.Model;
using Headroom.Report;

namespace Headroom.Analyses;

/// <summary>What was understood of a study, or of one file whose series stand as areas.</summary>
internal static class CheckDocument
{
    public static ResultDocument Of(Study study, bool isFile, bool isLoad)
    {
        PowerSystem system = study.System;
        Timeline timeline = system.Timeline;
        string read = isFile ? "The file was read" : "The study was read";
        var ledger = AcknowledgementLedger.Of(study.Warnings, study.Acknowledgements);
        string proviso = ledger.Acknowledged.Count > 0 ? " but what it acknowledges" : "";
        var document = ledger.Open.Count == 0
            ? new ResultDocument("Check", $"{read}, and nothing in it looks wrong{proviso}.", Tone.Met)
            : new ResultDocument("Check", $"{read}, with {Words.Count(ledger.Open.Count, "warning")}.", Tone.Uncertain);
        document.CountsWarnings = true;
        document.AddLead(Span(timeline));
        if (!isFile)
        {
            document.AddLead(Contents(system));
        }

        ResultFigures figures = document.Figures("", "Time and load")
            .Add("steps", "Steps", timeline.StepCount)
            .Add("step_minutes", "Step", timeline.Step.TotalMinutes, "minutes")
            .Add("years", "Weather years", timeline.Years.Count, inTerminal: timeline.IsPerYear)
            .Add("start", "Start", timeline.TimeOf(0), inTerminal: false)
            .Add("time_zone", "Time zone", timeline.Zone.Id);
        if (isLoad)
        {
            AddLoad(document, figures, system);
        }

        AddSeries(document, system, isFile, isLoad);
        if (!isFile)
        {
            AddResources(document, system);
            AddMaintenance(document, system);
        }

        document.List("warnings", "Warnings", study.Warnings).Messages("message", "Message", warning => warning).NotInTerminal();
        document.AddNotes(study.Notes);
        AcknowledgementAdvice.AddTo(document, study, ledger);
        return document;
    }

    /// <summary>A sentence that counts everything in a system.</summary>
    public static string Contents(PowerSystem system)
    {
        (long Count, string One, string? Many)[] parts =
        [
            (system.Areas.Count, "area", null),
            (system.Units.Sum(unit => (long)unit.Count), "unit", null),
            (system.Stores.Count, "store", null),
            (system.DemandResponses.Count, "demand response programme", null),
            (system.Ties.Count, "tie", null),
            (system.TieGroups.Count, "tie group", null),
            (system.Interchanges.Count, "scheduled interchange", null),
            (system.EmergencySteps.Count, "emergency step", null),
            (system.CommonModeGroups.Count, "common-mode group", null),
            (system.Maintenance.Count, "maintenance window", null),
            (system.Network?.Buses.Count ?? 0, "bus", "buses"),
            (system.Network?.Branches.Count ?? 0, "branch", "branches"),
            (system.Network?.Interfaces.Count ?? 0, "interface", null),
            (system.Network?.Contingencies.Count ?? 0, "contingency", "contingencies"),
            (system.Nodal.Reserves.Count, "reserve product", null),
        ];
        IEnumerable<string> present = parts.Where(part => part.Count > 0)
            .Select(part => Words.Count(part.Count, part.One, part.Many));
        return $"It has {Words.List(present, int.MaxValue)}.";
    }

    private static string Span(Timeline timeline) =>
        $"Its steps run from {TimeWords.At(timeline.InstantOf(0), timeline.Zone)} to "
        + $"{TimeWords.At(timeline.InstantOf(timeline.StepCount - 1), timeline.Zone)}: "
        + (timeline.IsPerYear ? $"{Words.Count(timeline.Years.Count, "weather year")}." : "one period, not whole years.");

    private static void AddLoad(ResultDocument document, ResultFigures figures, PowerSystem system)
    {
        Timeline timeline = system.Timeline;
        var load = new SystemLoad(system);
        double[] totalMw = [.. Enumerable.Range(0, timeline.StepCount).Select(step => load.GrossMw(step) + load.AddedMw)];
        int peak = Array.IndexOf(totalMw, totalMw.Max());
        figures.Add("peak_load_mw", "Peak load", totalMw[peak], "MW", format: "#,0.#", headline: true)
            .Add("peak_time", "Peak step starts", timeline.TimeOf(peak))
            .Add("energy_mwh", "Energy in all steps", totalMw.Sum() * timeline.StepHours, "MWh", format: "#,0", headline: true);

        ArraySegment<double> Within(WeatherYear year) => new(totalMw, year.FirstStep, year.StepCount);
        int PeakOf(WeatherYear year) => Array.IndexOf(totalMw, Within(year).Max(), year.FirstStep);
        document.Keyed("weather_years", "Weather years", timeline.Years, "Year", year => year.Label)
            .Column("steps", "Steps", year => year.StepCount)
            .Column("probability", "Probability", year => timeline.ProbabilityOf(year))
            .Column("peak_load_mw", "Peak", year => totalMw[PeakOf(year)], "MW", format: "#,0")
            .Column("peak_time", "Peak step starts", year => timeline.TimeOf(PeakOf(year)))
            .Column("energy_mwh", "Energy", year => Within(year).Sum() * timeline.StepHours, "MWh", format: "#,0")
            .InTerminal(timeline.Years.Count > 1 ? 40 : 0);

        var byHour = Enumerable.Range(0, timeline.StepCount).GroupBy(step => (int)timeline.Calendar.Hour[step])
            .OrderBy(hour => hour.Key);
        ResultTable day = document.List("average_day", "The average day", byHour)
            .Column("hour", "Hour", hour => hour.Key)
            .Column("load_mw", "Load", hour => hour.Average(step => totalMw[step]), "MW")
            .Column("profile_mw", "Wind, solar and other profiles", hour => hour.Average(load.ProfileMw), "MW")
            .NotInTerminal();
        document.Add(new LineChart("The average day", day, "hour", "load_mw", "profile_mw")
        {
            Caption = "A series in the wrong time zone shows here as a shift along the hours.",
        });
    }

    private static void AddSeries(ResultDocument document, PowerSystem system, bool isFile, bool isLoad)
    {
        Timeline timeline = system.Timeline;
        DateTimeOffset TimeOfMost(Series series) => timeline.TimeOf(Math.Max(0, series.Values.IndexOf(series.Max)));
        if (isLoad)
        {
            double hours = timeline.StepCount * timeline.StepHours;
            ResultTable<Area> areas = document
                .Keyed("loads", isFile ? "Series" : "Areas", system.Areas, isFile ? "Series" : "Area", area => area.Name)
                .Column("least_load_mw", "Least", area => area.LoadMw.Min + area.AddedLoadMw, "MW", format: "#,0.#")
                .Column("peak_load_mw", "Peak", area => area.LoadMw.Max + area.AddedLoadMw, "MW", format: "#,0.#")
                .Column("peak_time", "Peak step starts", area => TimeOfMost(area.LoadMw))
                .Column("energy_mwh", "Energy", area => (area.LoadMw.Mean + area.AddedLoadMw) * hours, "MWh", format: "#,0");
            if (!isFile)
            {
                ILookup<string, Plant> plants = system.Resources().OfType<Plant>().ToLookup(plant => plant.Area);
                areas.Column("nameplate_mw", "Resources", area => plants[area.Name].Sum(plant => plant.NameplateMw), "MW");
            }
        }

        IEnumerable<(string Name, Series Series)> profiles = !isLoad
            ? system.Areas.Select(area => (area.Name, area.LoadMw))
            : system.Units.Where(unit => unit.Profile is not null).DistinctBy(unit => unit.Profile)
                .Select(unit => (unit.Profile!.Name ?? unit.Name, unit.Profile));
        document.List("profile_ranges", "Profiles", profiles)
            .Column("name", "Profile", profile => profile.Name)
            .Column("least", "Least", profile => profile.Series.Min)
            .Column("average", "Average", profile => profile.Series.Mean)
            .Column("greatest", "Greatest", profile => profile.Series.Max)
            .InTerminal(12);
    }

    private static void AddResources(ResultDocument document, PowerSystem system)
    {
        static double? Rate(IEnumerable<Resource> resources)
        {
            Equipment[] all = [.. resources.OfType<Equipment>()];
            double totalMw = all.Sum(each => each.NameplateMw);
            return totalMw > 0 ? all.Sum(each => each.NameplateMw * each.Outages.ForcedOutageRate.Mean) / totalMw : null;
        }

        var types = system.Resources().GroupBy(resource => resource.Type, StringComparer.OrdinalIgnoreCase)
            .OrderByDescending(type => type.Sum(resource => resource.NameplateMw))
            .ThenBy(type => type.Key, StringComparer.Ordinal);
        document.Keyed("types", "Resources by type", types, "Type", type => type.Key)
            .Column("count", "Count", type => type.Sum(resource => (resource as Unit)?.Count ?? 1))
            .Column("nameplate_mw", "Nameplate", type => type.Sum(resource => resource.NameplateMw), "MW")
            .Column("forced_outage_rate", "Forced outage rate", type => Rate(type), meaning: "The mean, weighted by nameplate.");
    }

    private static void AddMaintenance(ResultDocument document, PowerSystem system)
    {
        DateTimeOffset Local(NodaTime.Instant time) => time.InZone(system.Timeline.Zone).ToDateTimeOffset();
        document.List("maintenance_windows", "Maintenance", system.Maintenance.OrderBy(window => window.Start))
            .Column("unit", "Unit", window => window.Unit)
            .Column("copy", "Copy", window => window.Copy)
            .Column("start", "Start", window => Local(window.Start))
            .Column("end", "End", window => Local(window.End))
            .Column("mw", "Out", window => window.Mw, "MW", "Blank means the whole unit.")
            .Column("scheduled", "Scheduled", window => window.IsScheduled, meaning: "Placed from maintenance_weeks.")
            .InTerminal(12);
    }
}
