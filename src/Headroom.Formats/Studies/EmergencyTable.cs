using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;
using static Headroom.Formats.Studies.StudyWriting;

namespace Headroom.Formats.Studies;

/// <summary><c>emergency_steps</c>: what operators do, in order, before they shed load.</summary>
internal static class EmergencyTable
{
    private static readonly Column Order = Whole("order", -1_000_000, 1_000_000, "priority", "step") with { Optional = false };
    private static readonly Column Relief = OptionalSize("relief_mw", "power_mw", "capacity_mw", "mw").Summed();
    private static readonly Column ShareColumn = Share("load_share");
    private static readonly Column Reserve = Optional("reserve", "is_reserve");

    public static List<EmergencyStep> Read(StudyReading study) =>
        study.Each(study.Open("emergency_steps", Name, Order, Columns.Area, Columns.Type, Relief, ShareColumn, Reserve), row =>
        {
            if (!row.Has(Relief) && !row.Has(ShareColumn))
            {
                row.Fault(Relief, "a step needs relief_mw, load_share or both. Fill one in.");
            }

            return new EmergencyStep
            {
                Area = study.Area(row),
                Order = (int)row.Number(Order),
                ReliefMw = study.OptionalSeries(row, Relief) ?? 0,
                IsReserve = row.OptionalFlag(Reserve) ?? false,
                LoadShare = StudyReading.Safe(row.OptionalNumber(ShareColumn) ?? 0),
                Name = study.Resources.Define(row, Name),
                Type = row.OptionalText(Columns.Type) ?? "emergency",
            };
        });

    public static void Write(StudyWriting study, IReadOnlyList<EmergencyStep> all) => study.Add("emergency_steps", all, step =>
    [
        (Name, step.Name), (Columns.Area, step.Area), (Columns.Type, Unless(step.Type, "emergency")), (Order, step.Order),
        (Relief, step.ReliefMw), (ShareColumn, Unless(step.LoadShare, 0.0)), (Reserve, Unless(step.IsReserve, false)),
    ]);
}
