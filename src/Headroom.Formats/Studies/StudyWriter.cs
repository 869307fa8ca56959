using System.Globalization;
using Headroom.Formats.Tables;
using Headroom.Formats.TimeSeries;
using Headroom.Model;
using NodaTime;

namespace Headroom.Formats.Studies;

/// <summary>Turns a study into the tables and settings of format 1, from which an equal system is read back.</summary>
internal static class StudyWriter
{
    public static StudyWriting Describe(Study source)
    {
        PowerSystem system = source.System;
        system.Validate();
        Timeline timeline = system.Timeline;
        var study = new StudyWriting();
        WriteSettings(study, source);
        UnitTable.Write(study, system.Units);
        StorageTable.Write(study, system.Stores);
        DemandResponseTable.Write(study, system.DemandResponses);
        TieTables.Write(study, system);
        EmergencyTable.Write(study, system.EmergencySteps);
        MaintenanceTable.Write(study, system);
        AreaTables.Write(study, system);
        NodalTables.Write(study, system.Nodal);
        if (system.Network is not null)
        {
            NetworkTables.Write(study, system.Network);
        }

        string[] times = Times(timeline);
        AddSeries(study, "load", times, [.. system.Areas.Select(area => (LoadHeader(area.Name), area.LoadMw))], timeline);
        AddSeries(study, "profiles", times, [.. study.Profiles], timeline);
        return study;
    }

    private static void WriteSettings(StudyWriting study, Study source)
    {
        PowerSystem system = source.System;
        Timeline timeline = source.System.Timeline;
        study.Settings.Add("", "format", StudyReader.Format);
        study.Settings.Add("", "name", source.Name);
        study.Settings.Add("", "time_zone", timeline.Zone.Id);
        study.Settings.Add("", "year_start", TimeSettings.Spell(timeline.YearStart), "01-01");
        bool spansYear = timeline.StepCount * timeline.StepHours >= 365 * 24;
        study.Settings.Add("", "single_period", spansYear && !timeline.IsPerYear, false);
        bool isPeriod = timeline.Years is [var only] && only.Label == YearSplitter.DateOf(only.Start, timeline.Zone);
        study.Settings.Add("", "counts_as_year", isPeriod && timeline.IsPerYear, false);
        study.Settings.Add("", "ties", Settings.Section.Spell(system.TieMode), "given");
        study.Settings.Add("load", LeapDays.Key, LeapDays.AreLeftOut(timeline) ? LeapDays.Of365Days : null);
        RiskSettings.Write(study.Settings, system, source.Criterion);
        HashSet<string> withWindows = [.. system.Maintenance.Select(window => window.Unit)];
        bool isScheduled = system.Units.All(unit => unit.MaintenanceWeeks == 0 || withWindows.Contains(unit.Name));
        study.Settings.Add("maintenance", "schedule", isScheduled, true);
    }

    private static void AddSeries(
        StudyWriting study, string name, string[] times, (string Header, Series Series)[] columns, Timeline timeline)
    {
        if (columns.Length > 0)
        {
            study.Add(new Sheet(name, ["time", .. columns.Select(column => column.Header)], times.Length,
                (row, column) => column == 0 ? times[row] : columns[column - 1].Series[row]));

            // One row alone does not show how long it lasts.
            study.Settings.Add(name, "step_minutes", times.Length == 1 ? timeline.Step.TotalMinutes : null, 60.0);
        }
    }

    /// <summary>An area whose name could be taken for a unit or a part of the time gets its unit spelt out.</summary>
    private static string LoadHeader(string area) =>
        Measure.Split(area).Measure is not null || TimeLayout.IsAboutTime(area) || area[0] == '#'
        || HeaderWords.ByWord(area) != Quantity.None
            ? $"{area} (MW)"
            : area;

    private static string[] Times(Timeline timeline)
    {
        string pattern = (timeline.Years[0].Start.ToUnixTimeSeconds() % 60 == 0 ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd HH:mm:ss")
            + (timeline.Zone == DateTimeZone.Utc ? "" : "zzz");
        string[] times = new string[timeline.StepCount];
        for (int step = 0; step < times.Length; step++)
        {
            RowLoop.CheckCancellation(step);
            times[step] = timeline.TimeOf(step).ToString(pattern, CultureInfo.InvariantCulture);
        }

        return times;
    }
}
