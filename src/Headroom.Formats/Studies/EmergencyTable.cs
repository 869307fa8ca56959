using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;
using static Headroom.Formats.Studies.StudyWriting;

namespace Headroom.Formats.Studies;

/// <summary><c>emergency_steps</c>: what operators do, in order, before they shed load.</summary>
internal static class EmergencyTable
{
    private static readonly Column s_order = Whole("order", -1_000_000, 1_000_000, "priority", "step") with { Optional = false };
    private static readonly Column s_relief = OptionalSize("relief_mw", "power_mw", "capacity_mw", "mw");
    private static readonly Column s_share = Share("load_share");
    private static readonly Column s_reserve = Optional("reserve", "is_reserve");

    public static List<EmergencyStep> Read(StudyReading study) =>
        study.Each(study.Open("emergency_steps", Name, s_order, Columns.Area, Columns.Type, s_relief, s_share, s_reserve), row =>
        {
            if (!row.Has(s_relief) && !row.Has(s_share))
            {
                row.Fault(s_relief, "a step needs relief_mw, load_share or both. Fill one in.");
            }

            return new EmergencyStep
            {
                Area = study.Area(row),
                Order = (int)row.Number(s_order),
                ReliefMw = study.OptionalSeries(row, s_relief) ?? 0,
                IsReserve = row.OptionalFlag(s_reserve) ?? false,
                LoadShare = StudyReading.Safe(row.OptionalNumber(s_share) ?? 0),
                Name = study.Resources.Define(row, Name),
                Type = row.OptionalText(Columns.Type) ?? "emergency",
            };
        });

    public static void Write(StudyWriting study, IReadOnlyList<EmergencyStep> steps) => study.Add("emergency_steps", steps, step =>
    [
        (Name, step.Name), (Columns.Area, step.Area), (Columns.Type, Unless(step.Type, "emergency")), (s_order, step.Order),
        (s_relief, step.ReliefMw), (s_share, Unless(step.LoadShare, 0.0)), (s_reserve, Unless(step.IsReserve, false)),
    ]);
}
