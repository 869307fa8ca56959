using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;
using static Headroom.Formats.Studies.StudyWriting;

namespace Headroom.Formats.Studies;

/// <summary><c>storage</c>: batteries, hybrids and hydro with a reservoir.</summary>
internal static class StorageTable
{
    private static readonly Column s_power = Size("power_mw", "discharge_mw", "capacity_mw", "rated_power", "pmax");
    private static readonly Column s_energy = OptionalSize("energy_mwh", "capacity_mwh", "energy_capacity", "storage_mwh");
    private static readonly Column s_duration = OptionalSize("duration_h");
    private static readonly Column s_charge = OptionalSize("charge_mw", "pump_mw");
    private static readonly Column s_chargeEfficiency = Efficiency("charge_efficiency");
    private static readonly Column s_dischargeEfficiency = Efficiency("discharge_efficiency");
    private static readonly Column s_roundTrip = Efficiency("round_trip_efficiency", "rte", "efficiency");
    private static readonly Column s_initial = Share("initial_soc", "initial_state_of_charge");
    private static readonly Column s_selfDischarge = Share("self_discharge_per_h", "self_discharge_per_hour", "self_discharge");
    private static readonly Column s_inflow = OptionalSize("inflow_mw");
    private static readonly Column s_gridLimit = OptionalSize("grid_limit_mw", "interconnection_mw");
    private static readonly Column s_intakeLimit = OptionalSize("intake_limit_mw");

    public static List<Store> Read(StudyReading study)
    {
        Table? table = study.Open("storage",
        [
            Name, s_power, s_energy, s_duration, Columns.Area, Columns.Bus, s_charge, s_chargeEfficiency, s_dischargeEfficiency,
            s_roundTrip, s_initial, s_selfDischarge, s_inflow, s_gridLimit, s_intakeLimit, .. OutageColumns.OfEquipment,
        ]);
        return study.Each(table, row =>
        {
            string? bus = study.Bus(row);
            Outages outages = OutageColumns.Read(row, study);
            Series power = study.Series(row, s_power);
            (Series charging, Series discharging) = ReadEfficiencies(row, study);
            return OutageColumns.Complete(new Store
            {
                Area = study.Area(row, bus),
                Bus = bus,
                EnergyMwh = ReadEnergy(row, study, power),
                PowerMw = power,
                ChargeMw = study.OptionalSeries(row, s_charge),
                ChargeEfficiency = charging,
                DischargeEfficiency = discharging,
                SelfDischargePerHour = study.OptionalSeries(row, s_selfDischarge) ?? 0,
                InflowMw = study.OptionalSeries(row, s_inflow) ?? 0,
                GridLimitMw = study.OptionalSeries(row, s_gridLimit),
                IntakeLimitMw = study.OptionalSeries(row, s_intakeLimit),
                InitialSoc = StudyReading.Safe(row.OptionalNumber(s_initial) ?? 1),
                Name = study.Resources.Define(row, Name),
            }, row, study, outages);
        });
    }

    public static void Write(StudyWriting study, IReadOnlyList<Store> stores) => study.Add("storage", stores, store =>
    [
        (Name, store.Name), (Columns.Area, store.Area), (Columns.Bus, store.Bus), (Columns.Type, store.Type),
        (s_power, store.PowerMw), (s_energy, store.EnergyMwh), (s_charge, store.ChargeMw),
        (s_chargeEfficiency, Unless(store.ChargeEfficiency, Series.One)),
        (s_dischargeEfficiency, Unless(store.DischargeEfficiency, Series.One)),
        (s_initial, Unless(store.InitialSoc, 1.0)), (s_selfDischarge, Unless(store.SelfDischargePerHour, Series.Zero)),
        (s_inflow, Unless(store.InflowMw, Series.Zero)), (s_gridLimit, store.GridLimitMw), (s_intakeLimit, store.IntakeLimitMw),
        .. OutageColumns.Cells(store),
    ]);

    private static Series ReadEnergy(Row row, StudyReading study, Series power)
    {
        if (row.OptionalNumber(s_duration) is not { } hours || double.IsNaN(hours))
        {
            return study.Series(row, s_energy);
        }

        Series energy = study.OptionalSeries(row, s_energy) ?? power.Max * hours;
        if (Math.Abs(energy.Max - (power.Max * hours)) > 0.05 * energy.Max)
        {
            row.Fault(s_duration, $"{hours} contradicts energy_mwh and power_mw, which give {energy.Max / power.Max:G3}. Keep one.");
        }

        return energy;
    }

    /// <summary>A round-trip loss is taken on charging, less whatever is stated for discharging.</summary>
    private static (Series Charging, Series Discharging) ReadEfficiencies(Row row, StudyReading study)
    {
        (Series? charging, Series? discharging) = (study.OptionalSeries(row, s_chargeEfficiency), study.OptionalSeries(row, s_dischargeEfficiency));
        if (row.OptionalNumber(s_roundTrip) is not (> 0 and double roundTrip))
        {
            return (charging ?? 1, discharging ?? 1);
        }

        charging ??= Math.Min(1, roundTrip / (discharging?.Max ?? 1));
        discharging ??= Math.Min(1, roundTrip / charging.Max);
        if (Math.Abs((charging.Max * discharging.Max) - roundTrip) > 0.01)
        {
            row.Fault(s_roundTrip, $"{roundTrip} contradicts the charge and discharge efficiencies. Keep those or this.");
        }

        return (charging, discharging);
    }
}
