using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Model;
using NodaTime;
using static Headroom.Formats.Studies.Columns;

namespace Headroom.Formats.Studies;

/// <summary><c>maintenance</c>: planned outages, given or scheduled.</summary>
internal static class MaintenanceTable
{
    private static readonly Column Start = new("start", "from", "start_date", "start_time", "begin");
    private static readonly Column End = new("end", "to", "end_date", "end_time", "until")
    {
        Caution = "It is the time at which the unit is back, so add a day to a date that is the last of the outage.",
    };

    private static readonly Column Mw = OptionalSize("mw", "outage_mw", "capacity_mw", "derate_mw");
    private static readonly Column Copy = Whole("copy", 1, 100_000);
    private static readonly Column Scheduled = Optional("scheduled");

    public static List<MaintenanceWindow> Read(StudyReading study, NameRegister unitNames, List<Unit> units, Timeline? timeline)
    {
        var byName = units.DistinctBy(unit => unit.Name).ToDictionary(unit => unit.Name);
        StudyTable? table = study.Open("maintenance", UnitName, Start, End, Mw, Copy, Scheduled);
        List<MaintenanceWindow> windows = study.Each(table, row =>
        {
            string name = unitNames.Required(row, UnitName);
            Instant? start = row.Time(Start, study.Zone);
            Instant? end = row.Time(End, study.Zone);
            double? mw = row.OptionalNumber(Mw);
            double? copy = row.OptionalNumber(Copy);
            Unit? unit = byName.GetValueOrDefault(name);
            if (end <= start)
            {
                row.Fault(End,
                    $"{Faults.Quote(row.Text(End))} is not after the start. Write the time at which the unit is back.");
            }

            if (mw > unit?.CapacityMw)
            {
                row.Fault(Mw, $"{mw} is above the capacity of {unit.CapacityMw}. Write the capacity taken from each copy.");
            }

            if (copy > unit?.Count)
            {
                row.Fault(Copy, $"{copy} is above the unit's count of {unit.Count}. Copies are numbered from 1.");
            }

            return start is null || end is null ? null : new MaintenanceWindow
            {
                Unit = name,
                Start = start.Value,
                End = end.Value,
                Mw = mw,
                Copy = (int?)copy,
                IsScheduled = row.OptionalFlag(Scheduled) ?? false,
            };
        });
        List<MaintenanceWindow> idle =
            windows.FindAll(
                window => timeline is not null && timeline.FirstStepFrom(window.Start) == timeline.FirstStepFrom(window.End));
        if (idle.Count > 0)
        {
            study.Faults.Warn($"{table!.Name}: no step of the study starts within {TimeWords.Count(idle.Count, "window")}, " +
                $"of {Faults.List(idle.Select(window => window.Unit).Distinct())}. " +
                "A window applies only on its own dates, so give one for each weather year, or use maintenance_weeks.");
        }

        return windows;
    }

    public static void Write(StudyWriting study, PowerSystem system) => study.Add("maintenance", system.Maintenance, window =>
    [
        (UnitName, window.Unit), (Copy, window.Copy), (Start, TimeWords.At(window.Start, system.Timeline.Zone)),
        (End, TimeWords.At(window.End, system.Timeline.Zone)), (Mw, window.Mw), (Scheduled, window.IsScheduled ? true : null),
    ]);
}
