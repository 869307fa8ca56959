using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;
using static Headroom.Formats.Studies.StudyWriting;

namespace Headroom.Formats.Studies;

/// <summary><c>demand_response</c>: load that can be called off, or put off.</summary>
internal static class DemandResponseTable
{
    private static readonly Column Power = Size("power_mw", "capacity_mw", "mw").Summed();
    private static readonly Column Hours = OptionalPositive("hours_per_call", "max_hours_per_call", "max_duration_h")
        .BlankMeans("unlimited", "a call may last for any time");

    private static readonly Column Calls = Whole("calls_per_year", 0, 1_000_000_000, "max_calls_per_year", "max_calls")
        .BlankMeans("unlimited", "there may be any number of calls");

    private static readonly Column From = Whole("from_hour", 0, 23, "start_hour").BlankMeans(0.0, "calls may start at midnight");
    private static readonly Column To = Whole("to_hour", 1, 24, "end_hour").BlankMeans(24.0, "calls may run to midnight");
    private static readonly Column Cost = OptionalSize("cost_per_mwh");
    private static readonly Column Shift = OptionalSize("shift_mwh");
    private static readonly Column PaybackHours = OptionalSize("payback_h");
    private static readonly Column PaybackMw = OptionalSize("payback_mw");
    private static readonly Column Interest = OptionalSize("interest_per_h", "interest_per_hour") with { Min = -1 };
    private static readonly Column BorrowEfficiency = Efficiency("borrow_efficiency");
    private static readonly Column PaybackEfficiency = Efficiency("payback_efficiency");
    private static readonly Column Debt = Share("initial_debt");

    private static readonly Column[] Shifting =
        [Shift, PaybackHours, PaybackMw, Interest, BorrowEfficiency, PaybackEfficiency, Debt];

    public static List<DemandResponse> Read(StudyReading study)
    {
        StudyTable? table = study.Open("demand_response",
            [Name, Power, Columns.Area, Columns.Bus, Hours, Calls, From, To, Cost, .. Shifting, .. OutageColumns.OfEquipment]);
        return study.Each(table, row =>
        {
            string? bus = study.Bus(row);
            Outages outages = OutageColumns.Read(row, study);
            row.Check(Hours, Calls, From, To, Cost);
            return OutageColumns.Complete(new DemandResponse
            {
                Area = study.Area(row, bus),
                Bus = bus,
                PowerMw = study.Series(row, Power),
                Name = study.Resources.Define(row, Name),
                Shift = Shifting.Any(row.Has) ? ReadShift(row, study) : null,
                HoursPerCall = row.OptionalNumber(Hours),
                CallsPerYear = (int?)row.OptionalNumber(Calls),
                FromHour = (int)(row.OptionalNumber(From) ?? 0),
                ToHour = (int)(row.OptionalNumber(To) ?? 24),
                CostPerMwh = row.OptionalNumber(Cost),
            }, row, study, outages);
        });
    }

    public static void Write(StudyWriting study, IReadOnlyList<DemandResponse> all) => study.Add("demand_response", all, each =>
    [
        (Name, each.Name), (Columns.Area, each.Area), (Columns.Bus, each.Bus),
        (Columns.Type, Unless(each.Type, "demand_response")),
        (Power, each.PowerMw), (Hours, each.HoursPerCall), (Calls, each.CallsPerYear),
        (From, Unless(each.FromHour, 0)), (To, Unless(each.ToHour, 24)), (Cost, each.CostPerMwh),
        (Shift, each.Shift?.EnergyMwh), (PaybackHours, each.Shift?.PaybackHours), (PaybackMw, each.Shift?.PaybackMw),
        (Interest, Unless(each.Shift?.InterestPerHour, Series.Zero)),
        (BorrowEfficiency, Unless(each.Shift?.BorrowEfficiency, Series.One)),
        (PaybackEfficiency, Unless(each.Shift?.PaybackEfficiency, Series.One)),
        (Debt, Unless(each.Shift?.InitialDebtShare, 0.0)),
        .. OutageColumns.Cells(each),
    ]);

    private static LoadShift ReadShift(Row row, StudyReading study) => new()
    {
        EnergyMwh = study.Series(row, Shift),
        PaybackHours = study.Series(row, PaybackHours),
        PaybackMw = study.OptionalSeries(row, PaybackMw),
        InterestPerHour = study.OptionalSeries(row, Interest) ?? 0,
        BorrowEfficiency = study.OptionalSeries(row, BorrowEfficiency) ?? 1,
        PaybackEfficiency = study.OptionalSeries(row, PaybackEfficiency) ?? 1,
        InitialDebtShare = row.OptionalNumber(Debt) ?? 0,
    };
}
