using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;
using static Headroom.Formats.Studies.StudyWriting;

namespace Headroom.Formats.Studies;

/// <summary><c>units</c>, with <c>derates</c> and <c>cost_curves</c> for what takes several rows a unit.</summary>
internal static class UnitTable
{
    private static readonly Column s_name =
        new("name", "unit_name", "unit", "generator", "generator_name", "resource", "plant_name", "plant", "unit_id", "id");

    private static readonly Column s_capacity = Size(
        "capacity_mw", "cap", "pmax", "nameplate", "nameplate_capacity", "installed_capacity", "max_capacity", "net_capacity", "rating",
        "size", "power", "mw");

    private static readonly Column s_count = Whole("count", 0, 100_000, "number_of_units", "units", "num_units", "quantity", "qty");
    private static readonly Column s_profile = OptionalSize("profile", "profile_name", "shape");
    private static readonly Column s_forecast = OptionalSize("forecast_profile");
    private static readonly Column s_derateMw = OptionalSize("derate_mw");
    private static readonly Column s_derateRate = Share("derate_rate", "derate_probability");
    private static readonly Column s_derateHours = OptionalPositive("derate_duration_h");
    private static readonly Column s_weeks = OptionalSize("maintenance_weeks", "maintenance_weeks_per_year") with { Max = 52 };
    private static readonly Column s_dailyFuel = OptionalSize("fuel_mwh_per_day");
    private static readonly Column s_monthlyFuel = OptionalSize("fuel_mwh_per_month");
    private static readonly Column s_cost = Signed("cost_per_mwh", "marginal_cost", "variable_cost") with { Optional = true };
    private static readonly Column s_least = OptionalSize("min_mw", "pmin", "minimum_output", "min_stable_level");
    private static readonly Column s_startCost = OptionalSize("start_cost", "startup_cost");
    private static readonly Column s_minUp = OptionalSize("min_up_h", "min_up_time");
    private static readonly Column s_minDown = OptionalSize("min_down_h", "min_down_time");
    private static readonly Column s_ramp = OptionalSize("ramp_mw_per_h", "ramp_rate");
    private static readonly Column s_startTime = OptionalSize("start_time_h", "startup_time");
    private static readonly Column s_committed = Optional("committed");
    private static readonly Column s_output = Signed("output_mw");
    private static readonly Column s_hourlyCost = new("cost_per_h", "cost_per_hour");

    /// <summary>The units, whose names are added to <paramref name="names"/>.</summary>
    public static List<Unit> Read(StudyReading study, TemperatureRates temperature, Names names)
    {
        Table? table = study.OpenRequired("units",
        [
            s_name, s_capacity, Columns.Area, Columns.Bus, s_count, s_profile, s_forecast, s_derateMw, s_derateRate, s_derateHours,
            s_weeks, s_dailyFuel, s_monthlyFuel, s_cost, s_least, s_startCost, s_minUp, s_minDown, s_ramp, s_startTime, s_committed,
            TemperatureRates.Temperature, TemperatureRates.Curve, .. OutageColumns.OfEquipment,
        ]);
        names.Incomplete = study.Resources.Incomplete = table is not { IsReadable: true };
        if (table?.RowCount > Limits.Resources)
        {
            throw new InputException($"{table.Name}: it has more than {Limits.Resources:N0} units, which is the limit.");
        }

        List<Unit> units = study.Each(table, row => IsTotal(row) ? null : ReadUnit(row, study, temperature, names));
        if (units.Sum(unit => (long)unit.Count) > Limits.Resources)
        {
            study.Faults.Add($"{table!.Name}, count: the copies add up to more than {Limits.Resources:N0} units, which is the limit.");
        }

        Table? states = study.Open("derates", UnitName, s_derateMw with { Optional = false }, s_derateRate with { Optional = false }, s_derateHours);
        var derates = study.Each(states, row => Tuple.Create(names.Required(row, UnitName), ReadDerate(row))).ToLookup(row => row.Item1, row => row.Item2);
        var points = study
            .Each(study.Open("cost_curves", UnitName, s_output, s_hourlyCost), row =>
                Tuple.Create(names.Required(row, UnitName), new CostPoint(row.Number(s_output), row.Number(s_hourlyCost))))
            .ToLookup(row => row.Item1, row => row.Item2);
        return units.ConvertAll(unit => !derates.Contains(unit.Name) && !points.Contains(unit.Name) ? unit : unit with
        {
            DeratedStates = [.. unit.DeratedStates, .. derates[unit.Name]],
            Operation = unit.Operation with { CostCurve = [.. points[unit.Name].OrderBy(point => point.OutputMw)] },
        });
    }

    public static void Write(StudyWriting study, IReadOnlyList<Unit> units)
    {
        study.Add("units", units, unit =>
        [
            (s_name, unit.Name), (Columns.Area, unit.Area), (Columns.Bus, unit.Bus), (Columns.Type, unit.Type),
            (s_capacity, unit.CapacityMw), (s_count, Unless(unit.Count, 1)), (s_profile, unit.Profile), (s_forecast, unit.ForecastProfile),
            .. OutageColumns.Cells(unit),
            .. DerateCells(unit.DeratedStates is [var only] ? only : null),
            (s_weeks, Unless(unit.MaintenanceWeeks, 0.0)),
            (s_dailyFuel, unit.FuelBudget is { Period: BudgetPeriod.Day } daily ? daily.EnergyMwh : null),
            (s_monthlyFuel, unit.FuelBudget is { Period: BudgetPeriod.Month } monthly ? monthly.EnergyMwh : null),
            (s_cost, Unless(unit.Operation.CostPerMwh, 0.0)), (s_least, Unless(unit.Operation.MinMw, 0.0)),
            (s_startCost, Unless(unit.Operation.StartCost, 0.0)), (s_minUp, Unless(unit.Operation.MinUpHours, 0.0)),
            (s_minDown, Unless(unit.Operation.MinDownHours, 0.0)), (s_ramp, unit.Operation.RampMwPerHour),
            (s_startTime, Unless(unit.Operation.StartTimeHours, 0.0)), (s_committed, unit.Operation.IsCommitted),
        ]);
        if (units.Count == 0)
        {
            study.Add(new Sheet("units", [s_name.Name, s_capacity.Name], 0, (_, _) => null));
        }

        study.Add(
            "derates",
            units.Where(unit => unit.DeratedStates.Count > 1).SelectMany(unit => unit.DeratedStates, (unit, state) => (unit.Name, state)),
            row => [(UnitName, row.Name), .. DerateCells(row.state)]);
        study.Add(
            "cost_curves",
            units.SelectMany(unit => unit.Operation.CostCurve, (unit, point) => (unit.Name, point)),
            row => [(UnitName, row.Name), (s_output, row.point.OutputMw), (s_hourlyCost, row.point.CostPerHour)]);
    }

    private static Unit? ReadUnit(Row row, StudyReading study, TemperatureRates temperature, Names names)
    {
        // Every cell is read before the model sees any, so that one bad cell does not hide the next.
        int faultsBefore = study.Faults.Count;
        string name = study.Resources.Define(row, s_name);
        names.Add(name);
        string? bus = study.Bus(row);
        string area = study.Area(row, bus);
        Outages outages = OutageColumns.Read(row, study, temperature.RateOf(row, area));
        (Series? profile, Series? forecast) = (study.OptionalSeries(row, s_profile, true), study.OptionalSeries(row, s_forecast, true));
        (double capacity, double? daily, double? monthly) = (row.Number(s_capacity), row.OptionalNumber(s_dailyFuel), row.OptionalNumber(s_monthlyFuel));
        if (daily is not null && monthly is not null)
        {
            row.Fault(s_monthlyFuel, "a unit has one fuel budget. Give it by the day or by the month.");
        }

        // Zeros in both columns are a common way to say that there is no derated state.
        (double? lost, double? chance) = (row.OptionalNumber(s_derateMw), row.OptionalNumber(s_derateRate));
        bool derates = lost > 0 || chance > 0;
        if (lost > capacity)
        {
            row.Fault(s_derateMw, $"{lost} is above the capacity of {capacity}. Write the capacity that one copy loses.");
        }
        else if (chance + outages.ForcedOutageRate.Mean > 1 + 1e-12)
        {
            row.Fault(s_derateRate, $"{chance} and the forced outage rate add up to more than 1. Lower one of them.");
        }

        if (row.OptionalNumber(s_least) is { } least && least > capacity)
        {
            row.Fault(s_least, $"{least} is above the capacity of {capacity}. Write the least output of one copy.");
        }

        row.Check(s_count, s_weeks, s_derateHours, s_cost, s_startCost, s_minUp, s_minDown, s_ramp, s_startTime, FixedCost);
        if (study.Faults.Count > faultsBefore)
        {
            return null;
        }

        WarnOfProfile(row, profile);
        return OutageColumns.Complete(new Unit
        {
            Name = name,
            Area = area,
            Bus = bus,
            CapacityMw = capacity,
            Count = (int)(row.OptionalNumber(s_count) ?? 1),
            Profile = profile,
            ForecastProfile = forecast,
            DeratedStates = derates ? [ReadDerate(row)] : [],
            MaintenanceWeeks = row.OptionalNumber(s_weeks) ?? 0,
            FuelBudget = (daily ?? monthly) is { } energy
                ? new FuelBudget { EnergyMwh = energy, Period = daily is null ? BudgetPeriod.Month : BudgetPeriod.Day }
                : null,
            Operation = ReadOperation(row),
        }, row, study, outages);
    }

    private static UnitOperation ReadOperation(Row row) => new()
    {
        CostPerMwh = row.OptionalNumber(s_cost) ?? 0,
        MinMw = row.OptionalNumber(s_least) ?? 0,
        StartCost = row.OptionalNumber(s_startCost) ?? 0,
        MinUpHours = row.OptionalNumber(s_minUp) ?? 0,
        MinDownHours = row.OptionalNumber(s_minDown) ?? 0,
        RampMwPerHour = row.OptionalNumber(s_ramp),
        StartTimeHours = row.OptionalNumber(s_startTime) ?? 0,
        IsCommitted = row.OptionalFlag(s_committed),
    };

    private static DeratedState ReadDerate(Row row) =>
        new() { LostMw = row.Number(s_derateMw), Probability = row.Number(s_derateRate), MeanHours = row.OptionalNumber(s_derateHours) };

    private static (Column, object?)[] DerateCells(DeratedState? state) =>
        [(s_derateMw, state?.LostMw), (s_derateRate, state?.Probability), (s_derateHours, state?.MeanHours)];

    private static void WarnOfProfile(Row row, Series? profile)
    {
        if (profile?.Max > 1.0001)
        {
            row.Table.Faults.Warn($"The profile {profile.Name ?? row.Text(s_profile)} reaches {profile.Max:G4}, above 1, so its units offer more " +
                "than their capacity. If it is in percent, put (%) in its header; if in MW, state divide_by in study.toml.");
        }
    }

    /// <summary>A spreadsheet's subtotal would otherwise be a very large unit that never fails.</summary>
    private static bool IsTotal(Row row)
    {
        bool isTotal = HeaderRow.IsTotal(row.OptionalText(s_name));
        if (isTotal)
        {
            row.Table.Faults.Warn($"{row.Place}: the row is a total, and was left out. If it is a unit, give it another name.");
        }

        return isTotal;
    }
}
