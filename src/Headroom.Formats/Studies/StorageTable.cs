using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;
using static Headroom.Formats.Studies.StudyWriting;

namespace Headroom.Formats.Studies;

/// <summary><c>storage</c>: batteries, hybrids and hydro with a reservoir.</summary>
internal static class StorageTable
{
    // Published figures are rounded, so two that differ by no more than these do not contradict each other.
    private const double EnergyRoundingShare = 0.05;
    private const double EfficiencyRounding = 0.01;

    private static readonly Column Power = Size("power_mw", "discharge_mw", "capacity_mw", "rated_power", "pmax").Summed();
    private static readonly Column Energy = OptionalSize("energy_mwh", "capacity_mwh", "energy_capacity", "storage_mwh");
    private static readonly Column Duration = OptionalSize("duration_h");
    private static readonly Column Charge = OptionalSize("charge_mw", "pump_mw");
    private static readonly Column ChargeEfficiency = Efficiency("charge_efficiency").BlankMeans(1.0, "charging has no loss");
    private static readonly Column DischargeEfficiency =
        Efficiency("discharge_efficiency").BlankMeans(1.0, "discharging has no loss");
    private static readonly Column RoundTrip =
        Efficiency("round_trip_efficiency", "rte", "efficiency").BlankMeans(1.0, "the store has no loss");
    private static readonly Column Initial =
        Share("initial_soc", "initial_state_of_charge").BlankMeans(1.0, "the store starts each year full");
    private static readonly Column SelfDischarge = Share("self_discharge_per_h", "self_discharge_per_hour", "self_discharge");
    private static readonly Column Inflow = OptionalSize("inflow_mw");
    private static readonly Column GridLimit = OptionalSize("grid_limit_mw", "interconnection_mw");
    private static readonly Column IntakeLimit = OptionalSize("intake_limit_mw");

    public static Column[] AllColumns { get; } =
    [
        Name, Power, Energy, Duration, Columns.Area, Columns.Bus, Charge, ChargeEfficiency, DischargeEfficiency,
        RoundTrip, Initial, SelfDischarge, Inflow, GridLimit, IntakeLimit, .. OutageColumns.OfEquipment,
    ];

    public static List<Store> Read(StudyReading study)
    {
        StudyTable? table = study.Open("storage", AllColumns);
        return study.Each(table, row =>
        {
            string? bus = study.Bus(row);
            Outages outages = OutageColumns.Read(row, study);
            Series power = study.Series(row, Power);
            (Series charging, Series discharging) = ReadEfficiencies(row, study);
            return OutageColumns.Complete(new Store
            {
                Area = study.Area(row, bus),
                Bus = bus,
                EnergyMwh = ReadEnergy(row, study, power),
                PowerMw = power,
                ChargeMw = study.OptionalSeries(row, Charge),
                ChargeEfficiency = charging,
                DischargeEfficiency = discharging,
                SelfDischargePerHour = study.OptionalSeries(row, SelfDischarge) ?? 0,
                InflowMw = study.OptionalSeries(row, Inflow) ?? 0,
                GridLimitMw = study.OptionalSeries(row, GridLimit),
                IntakeLimitMw = study.OptionalSeries(row, IntakeLimit),
                InitialSoc = StudyReading.Safe(row.OptionalNumber(Initial) ?? 1),
                Name = study.Resources.Define(row, Name),
            }, row, study, outages);
        });
    }

    public static void Write(StudyWriting study, IReadOnlyList<Store> stores) => study.Add("storage", stores, store =>
    [
        (Name, store.Name), (Columns.Area, store.Area), (Columns.Bus, store.Bus), (Columns.Type, store.Type),
        (Power, store.PowerMw), (Energy, store.EnergyMwh), (Charge, store.ChargeMw),
        (ChargeEfficiency, Unless(store.ChargeEfficiency, Series.One)),
        (DischargeEfficiency, Unless(store.DischargeEfficiency, Series.One)),
        (Initial, Unless(store.InitialSoc, 1.0)), (SelfDischarge, Unless(store.SelfDischargePerHour, Series.Zero)),
        (Inflow, Unless(store.InflowMw, Series.Zero)), (GridLimit, store.GridLimitMw), (IntakeLimit, store.IntakeLimitMw),
        .. OutageColumns.Cells(store),
    ]);

    private static Series ReadEnergy(Row row, StudyReading study, Series power)
    {
        if (row.OptionalNumber(Duration) is not { } hours || double.IsNaN(hours))
        {
            return study.Series(row, Energy);
        }

        Series energy = study.OptionalSeries(row, Energy) ?? power.Max * hours;
        if (Math.Abs(energy.Max - (power.Max * hours)) > EnergyRoundingShare * energy.Max)
        {
            row.Fault(Duration,
                $"{hours} contradicts energy_mwh and power_mw, which give {energy.Max / power.Max:G3}. Keep one.");
        }

        return energy;
    }

    /// <summary>A round-trip loss is taken on charging, less whatever is stated for discharging.</summary>
    private static (Series Charging, Series Discharging) ReadEfficiencies(Row row, StudyReading study)
    {
        Series? charging = study.OptionalSeries(row, ChargeEfficiency);
        Series? discharging = study.OptionalSeries(row, DischargeEfficiency);
        if (row.OptionalNumber(RoundTrip) is not (> 0 and double roundTrip))
        {
            return (charging ?? 1, discharging ?? 1);
        }

        charging ??= Math.Min(1, roundTrip / (discharging?.Max ?? 1));
        discharging ??= Math.Min(1, roundTrip / charging.Max);
        if (Math.Abs((charging.Max * discharging.Max) - roundTrip) > EfficiencyRounding)
        {
            row.Fault(RoundTrip, $"{roundTrip} contradicts the charge and discharge efficiencies. Keep those or this.");
        }

        return (charging, discharging);
    }
}
