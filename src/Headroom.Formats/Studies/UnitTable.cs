using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;
using static Headroom.Formats.Studies.StudyWriting;

namespace Headroom.Formats.Studies;

/// <summary><c>units</c>, with <c>derates</c> and <c>cost_curves</c> for what takes several rows a unit.</summary>
internal static class UnitTable
{
    private static readonly Column Name =
        new("name", "unit_name", "unit", "generator", "generator_name", "resource", "plant_name", "plant", "unit_id", "id");

    private static readonly Column Capacity = Size(
        "capacity_mw", "cap", "pmax", "nameplate", "nameplate_capacity", "installed_capacity", "max_capacity", "net_capacity",
        "rating", "size", "power", "mw").Summed();

    private static readonly Column Count = Whole("count", 0, 100_000, "number_of_units", "units", "num_units", "quantity", "qty")
        .BlankMeans(1.0, "the row is one unit");

    private static readonly Column SplitInto = Whole("split_into", 1, 100_000) with { IsRare = true };
    private static readonly Column LargestUnit = OptionalPositive("max_unit_mw") with { IsRare = true };
    private static readonly Column Profile = OptionalSize("profile", "profile_name", "shape");
    private static readonly Column Forecast = OptionalSize("forecast_profile");
    private static readonly Column DerateMw = OptionalSize("derate_mw");
    private static readonly Column DerateRate = Share("derate_rate", "derate_probability");
    private static readonly Column DerateHours = OptionalPositive("derate_duration_h");
    private static readonly Column Weeks = OptionalSize("maintenance_weeks", "maintenance_weeks_per_year") with { Max = 52 };
    private static readonly Column DailyFuel = OptionalSize("fuel_mwh_per_day");
    private static readonly Column MonthlyFuel = OptionalSize("fuel_mwh_per_month");
    private static readonly Column Cost = Signed("cost_per_mwh", "marginal_cost", "variable_cost") with { Optional = true };
    private static readonly Column Least =
        Signed("min_mw", "pmin", "minimum_output", "min_stable_level") with { Optional = true };
    private static readonly Column StartCost = OptionalSize("start_cost", "startup_cost");
    private static readonly Column MinUp = OptionalSize("min_up_h", "min_up_time");
    private static readonly Column MinDown = OptionalSize("min_down_h", "min_down_time");
    private static readonly Column Ramp = OptionalSize("ramp_mw_per_h", "ramp_rate");
    private static readonly Column StartTime = OptionalSize("start_time_h", "startup_time");
    private static readonly Column Committed = Optional("committed");
    private static readonly Column Output = Signed("output_mw");
    private static readonly Column HourlyCost = new("cost_per_h", "cost_per_hour");

    public static Column[] AllColumns { get; } =
    [
        Name, Capacity, Columns.Area, Columns.Bus, Count, Profile, Forecast, DerateMw, DerateRate, DerateHours,
        Weeks, DailyFuel, MonthlyFuel, Cost, Least, StartCost, MinUp, MinDown, Ramp, StartTime, Committed,
        TemperatureRates.Temperature, TemperatureRates.Curve, .. OutageColumns.OfEquipment, SplitInto, LargestUnit,
    ];

    /// <summary>The units, whose names are added to <paramref name="names"/>.</summary>
    public static List<Unit> Read(StudyReading study, TemperatureRates temperature, NameRegister names)
    {
        StudyTable? table = study.OpenRequired("units", AllColumns);
        names.Incomplete = table is not { IsReadable: true };
        study.Resources.Incomplete = names.Incomplete;
        if (table?.RowCount > Limits.Resources)
        {
            throw new InputException($"{table.Name}: it has more than {Limits.Resources:N0} units, which is the limit.");
        }

        if (table?.Parts.Count(RefuseDeratingFactors) > 0)
        {
            names.Incomplete = true;
            study.Resources.Incomplete = true;
            return WithDeratesAndCostCurves([], study, names);
        }

        List<Unit> units = study.Each(table, row => ReadUnit(row, study, temperature, names));
        if (units.Sum(unit => (long)unit.Count) > Limits.Resources)
        {
            study.Faults.Add(
                $"{table!.Name}, count: the copies add up to more than {Limits.Resources:N0} units, which is the limit.");
        }

        return WithDeratesAndCostCurves(units, study, names);
    }

    private static List<Unit> WithDeratesAndCostCurves(List<Unit> units, StudyReading study, NameRegister names)
    {
        StudyTable? states = study.Open(
            "derates", UnitName, DerateMw with { Optional = false }, DerateRate with { Optional = false }, DerateHours);
        var derates = study.Each(states, row => Tuple.Create(names.Required(row, UnitName), ReadDerate(row)))
            .ToLookup(row => row.Item1, row => row.Item2);
        var points = study
            .Each(study.Open("cost_curves", UnitName, Output, HourlyCost), row =>
                Tuple.Create(names.Required(row, UnitName), new CostPoint(row.Number(Output), row.Number(HourlyCost))))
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
            (Name, unit.Name), (Columns.Area, unit.Area), (Columns.Bus, unit.Bus), (Columns.Type, unit.Type),
            (Capacity, unit.CapacityMw), (Count, Unless(unit.Count, 1)), (Profile, unit.Profile),
            (Forecast, unit.ForecastProfile),
            .. OutageColumns.Cells(unit),
            .. DerateCells(unit.DeratedStates is [var only] ? only : null),
            (Weeks, Unless(unit.MaintenanceWeeks, 0.0)),
            (DailyFuel, unit.FuelBudget is { Period: BudgetPeriod.Day } daily ? daily.EnergyMwh : null),
            (MonthlyFuel, unit.FuelBudget is { Period: BudgetPeriod.Month } monthly ? monthly.EnergyMwh : null),
            (Cost, Unless(unit.Operation.CostPerMwh, 0.0)), (Least, Unless(unit.Operation.MinMw, 0.0)),
            (StartCost, Unless(unit.Operation.StartCost, 0.0)), (MinUp, Unless(unit.Operation.MinUpHours, 0.0)),
            (MinDown, Unless(unit.Operation.MinDownHours, 0.0)), (Ramp, unit.Operation.RampMwPerHour),
            (StartTime, Unless(unit.Operation.StartTimeHours, 0.0)), (Committed, unit.Operation.IsCommitted),
        ]);
        if (units.Count == 0)
        {
            study.Add(new Sheet("units", [Name.Name, Capacity.Name], 0, (_, _) => null));
        }

        study.Add(
            "derates",
            units.Where(unit => unit.DeratedStates.Count > 1)
                .SelectMany(unit => unit.DeratedStates, (unit, state) => (unit.Name, state)),
            row => [(UnitName, row.Name), .. DerateCells(row.state)]);
        study.Add(
            "cost_curves",
            units.SelectMany(unit => unit.Operation.CostCurve, (unit, point) => (unit.Name, point)),
            row => [(UnitName, row.Name), (Output, row.point.OutputMw), (HourlyCost, row.point.CostPerHour)]);
    }

    private static Unit? ReadUnit(Row row, StudyReading study, TemperatureRates temperature, NameRegister names)
    {
        // Every cell is read before the model sees any, so that one bad cell does not hide the next.
        int faultsBefore = study.Faults.Count;
        string name = study.Resources.Define(row, Name);
        names.Add(name);
        string? bus = study.Bus(row);
        string area = study.Area(row, bus);
        Outages outages = OutageColumns.Read(row, study, temperature.RateOf(row, area));
        Series? profile = study.OptionalSeries(row, Profile, namesFirst: true);
        Series? forecast = study.OptionalSeries(row, Forecast, namesFirst: true);
        double capacity = row.Number(Capacity);
        double? daily = row.OptionalNumber(DailyFuel);
        double? monthly = row.OptionalNumber(MonthlyFuel);
        if (daily is not null && monthly is not null)
        {
            row.Fault(MonthlyFuel, "a unit has one fuel budget. Give it by the day or by the month.");
        }

        // Zeros in both columns are a common way to say that there is no derated state.
        double? lost = row.OptionalNumber(DerateMw);
        double? chance = row.OptionalNumber(DerateRate);
        bool derates = lost > 0 || chance > 0;
        if (lost > capacity)
        {
            row.Fault(DerateMw, $"{lost} is above the capacity of {capacity}. Write the capacity that one copy loses.");
        }
        else if (chance + outages.ForcedOutageRate.Mean > 1 + 1e-12)
        {
            row.Fault(DerateRate, $"{chance} and the forced outage rate add up to more than 1. Lower one of them.");
        }

        if (row.OptionalNumber(Least) is { } least && least > capacity)
        {
            row.Fault(Least, $"{least} is above the capacity of {capacity}. Write the least output of one copy.");
        }

        row.Check(Count, Weeks, DerateHours, Cost, StartCost, MinUp, MinDown, Ramp, StartTime, FixedCost, SplitInto, LargestUnit);
        if (study.Faults.Count > faultsBefore)
        {
            return null;
        }

        WarnOfProfile(row, profile);
        Unit station = OutageColumns.Complete(new Unit
        {
            Name = name,
            Area = area,
            Bus = bus,
            CapacityMw = capacity,
            Count = (int)(row.OptionalNumber(Count) ?? 1),
            Profile = profile,
            ForecastProfile = forecast,
            DeratedStates = derates ? [ReadDerate(row)] : [],
            MaintenanceWeeks = row.OptionalNumber(Weeks) ?? 0,
            FuelBudget = (daily ?? monthly) is { } energy
                ? new FuelBudget { EnergyMwh = energy, Period = daily is null ? BudgetPeriod.Month : BudgetPeriod.Day }
                : null,
            Operation = ReadOperation(row),
        }, row, study, outages);
        return Split(station, row);
    }

    /// <summary>Divides a row that is a whole station into equal units, which fail one by one.</summary>
    private static Unit? Split(Unit station, Row row)
    {
        // The allowance keeps 0.3 / 0.1 at three units.
        double bySize = Math.Ceiling((station.CapacityMw / row.OptionalNumber(LargestUnit) ?? 1) - 1e-9);
        double parts = Math.Max(1, row.OptionalNumber(SplitInto) ?? bySize);
        if (parts * station.Count > Count.Max)
        {
            row.Fault($"it would be split into more than {Count.Max:N0} units, which is the limit. Check max_unit_mw.");
            return null;
        }

        return parts == 1 ? station : (Unit)station.Scaled(1 / parts) with
        {
            CapacityMw = station.CapacityMw / parts,
            DeratedStates = [.. station.DeratedStates.Select(state => state with { LostMw = state.LostMw / parts })],
            Count = station.Count * (int)parts,
        };
    }

    /// <summary>A column called "De-rate" that holds shares is a capacity market's de-rating factor, and not MW lost.</summary>
    private static bool RefuseDeratingFactors(Table table)
    {
        if (table.Has(DerateRate) || table.Find(DerateMw) is not { } match || NamesPower(table.Headers[match.Index]))
        {
            return false;
        }

        double Share(Row row) => table.ReadNumber(new Match(match.Index), row.Index, out double share) is null ? share : 0;
        if (table.Rows.Select(Share).DefaultIfEmpty().Max() is not (> 0 and <= 1))
        {
            return false;
        }

        table.Faults.Add($"{table.Name}: the column {Faults.Quote(table.Headers[match.Index])} holds shares, as a de-rating " +
            "factor does. If it is the share of the time for which a unit is available, rename it to availability. If a unit " +
            "always gives that share of its capacity and never fails, rename it to profile.");
        return true;

        static bool NamesPower(string header) => DerateMw.UnitIn(header) is not null;
    }

    private static UnitOperation ReadOperation(Row row) => new()
    {
        CostPerMwh = row.OptionalNumber(Cost) ?? 0,
        MinMw = row.OptionalNumber(Least) ?? 0,
        StartCost = row.OptionalNumber(StartCost) ?? 0,
        MinUpHours = row.OptionalNumber(MinUp) ?? 0,
        MinDownHours = row.OptionalNumber(MinDown) ?? 0,
        RampMwPerHour = row.OptionalNumber(Ramp),
        StartTimeHours = row.OptionalNumber(StartTime) ?? 0,
        IsCommitted = row.OptionalFlag(Committed),
    };

    private static DeratedState ReadDerate(Row row) =>
        new()
        {
            LostMw = row.Number(DerateMw),
            Probability = row.Number(DerateRate),
            MeanHours = row.OptionalNumber(DerateHours),
        };

    private static (Column, object?)[] DerateCells(DeratedState? state) =>
        [(DerateMw, state?.LostMw), (DerateRate, state?.Probability), (DerateHours, state?.MeanHours)];

    private static void WarnOfProfile(Row row, Series? profile)
    {
        if (profile?.Max > 1.0001)
        {
            row.Table.Faults.Warn($"The profile {profile.Name ?? row.Text(Profile)} reaches " +
                $"{profile.Max:G4}, above 1, so its units offer more than their capacity. " +
                "If it is in percent, put (%) in its header; if in MW, state divide_by in study.toml.");
        }
    }
}
