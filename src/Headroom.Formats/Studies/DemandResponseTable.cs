using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;
using static Headroom.Formats.Studies.StudyWriting;

namespace Headroom.Formats.Studies;

/// <summary><c>demand_response</c>: load that can be called off, or put off.</summary>
internal static class DemandResponseTable
{
    private static readonly Column s_power = Size("power_mw", "capacity_mw", "mw");
    private static readonly Column s_hours = OptionalPositive("hours_per_call", "max_hours_per_call", "max_duration_h");
    private static readonly Column s_calls = Whole("calls_per_year", 0, 1_000_000_000, "max_calls_per_year", "max_calls");
    private static readonly Column s_from = Whole("from_hour", 0, 23, "start_hour");
    private static readonly Column s_to = Whole("to_hour", 1, 24, "end_hour");
    private static readonly Column s_cost = OptionalSize("cost_per_mwh");
    private static readonly Column s_shift = OptionalSize("shift_mwh");
    private static readonly Column s_paybackHours = OptionalSize("payback_h");
    private static readonly Column s_paybackMw = OptionalSize("payback_mw");
    private static readonly Column s_interest = OptionalSize("interest_per_h", "interest_per_hour") with { Min = -1 };
    private static readonly Column s_borrowEfficiency = Efficiency("borrow_efficiency");
    private static readonly Column s_paybackEfficiency = Efficiency("payback_efficiency");
    private static readonly Column s_debt = Share("initial_debt");

    private static readonly Column[] s_shifting =
        [s_shift, s_paybackHours, s_paybackMw, s_interest, s_borrowEfficiency, s_paybackEfficiency, s_debt];

    public static List<DemandResponse> Read(StudyReading study)
    {
        Table? table = study.Open("demand_response",
            [Name, s_power, Columns.Area, Columns.Bus, s_hours, s_calls, s_from, s_to, s_cost, .. s_shifting, .. OutageColumns.OfEquipment]);
        return study.Each(table, row =>
        {
            string? bus = study.Bus(row);
            Outages outages = OutageColumns.Read(row, study);
            row.Check(s_hours, s_calls, s_from, s_to, s_cost);
            return OutageColumns.Complete(new DemandResponse
            {
                Area = study.Area(row, bus),
                Bus = bus,
                PowerMw = study.Series(row, s_power),
                Name = study.Resources.Define(row, Name),
                Shift = s_shifting.Any(row.Has) ? ReadShift(row, study) : null,
                HoursPerCall = row.OptionalNumber(s_hours),
                CallsPerYear = (int?)row.OptionalNumber(s_calls),
                FromHour = (int)(row.OptionalNumber(s_from) ?? 0),
                ToHour = (int)(row.OptionalNumber(s_to) ?? 24),
                CostPerMwh = row.OptionalNumber(s_cost),
            }, row, study, outages);
        });
    }

    public static void Write(StudyWriting study, IReadOnlyList<DemandResponse> programmes) => study.Add("demand_response", programmes, each =>
    [
        (Name, each.Name), (Columns.Area, each.Area), (Columns.Bus, each.Bus), (Columns.Type, Unless(each.Type, "demand_response")),
        (s_power, each.PowerMw), (s_hours, each.HoursPerCall), (s_calls, each.CallsPerYear),
        (s_from, Unless(each.FromHour, 0)), (s_to, Unless(each.ToHour, 24)), (s_cost, each.CostPerMwh),
        (s_shift, each.Shift?.EnergyMwh), (s_paybackHours, each.Shift?.PaybackHours), (s_paybackMw, each.Shift?.PaybackMw),
        (s_interest, Unless(each.Shift?.InterestPerHour, Series.Zero)),
        (s_borrowEfficiency, Unless(each.Shift?.BorrowEfficiency, Series.One)),
        (s_paybackEfficiency, Unless(each.Shift?.PaybackEfficiency, Series.One)),
        (s_debt, Unless(each.Shift?.InitialDebtShare, 0.0)),
        .. OutageColumns.Cells(each),
    ]);

    private static LoadShift ReadShift(Row row, StudyReading study) => new()
    {
        EnergyMwh = study.Series(row, s_shift),
        PaybackHours = study.Series(row, s_paybackHours),
        PaybackMw = study.OptionalSeries(row, s_paybackMw),
        InterestPerHour = study.OptionalSeries(row, s_interest) ?? 0,
        BorrowEfficiency = study.OptionalSeries(row, s_borrowEfficiency) ?? 1,
        PaybackEfficiency = study.OptionalSeries(row, s_paybackEfficiency) ?? 1,
        InitialDebtShare = row.OptionalNumber(s_debt) ?? 0,
    };
}
