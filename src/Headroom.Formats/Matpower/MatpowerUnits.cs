using Headroom.Model;

namespace Headroom.Formats.Matpower;

/// <summary>The generators of a case, with their costs, and with defaults by fuel for what a case does not say.</summary>
internal sealed class MatpowerUnits
{
    public const string LoadType = "dispatchable_load";

    private const int NamesShown = 5;

    private readonly MatpowerCase source;
    private readonly CaseTables tables;
    private readonly MatpowerNetwork network;
    private readonly ScenarioHours? hours;
    private readonly UniqueNames names = new();
    private readonly List<string> costlyIdlers = [];
    private readonly List<string> costlyToStop = [];
    private readonly List<string> unvaluedLoads = [];

    private MatpowerUnits(MatpowerCase source, CaseTables tables, MatpowerNetwork network, ScenarioHours? hours)
    {
        this.source = source;
        this.tables = tables;
        this.network = network;
        this.hours = hours;
    }

    /// <summary>A unit for each row of <c>gen</c>; null for one whose real power cannot vary, or at an isolated bus.</summary>
    public static Unit?[] Read(MatpowerCase source, CaseTables tables, MatpowerNetwork network, ScenarioHours? hours)
    {
        var reader = new MatpowerUnits(source, tables, network, hours);
        Unit?[] units = source.Build(tables.Generators, reader.Read);
        if (tables.Costs.Rows.Count == 0)
        {
            source.Faults.Warn($"{source.File}: the case has no mpc.gencost, so generation costs nothing.");
            return units;
        }

        // The rows after those are the costs of reactive power.
        MatlabValue costs = tables.Costs with { Rows = tables.Costs.Rows[..units.Length] };
        Unit?[] priced = source.Build(costs, (row, index) => reader.Priced(units[index], row, index));
        reader.ReportCosts();
        return priced;
    }

    /// <summary>What a generator with a negative <c>PMAX</c> must draw.</summary>
    public static double FirmDrawMw(MatlabRow row) => row[GenColumn.Status] > 0 ? Math.Max(0, -row[GenColumn.Max]) : 0;

    private Unit? Read(MatlabRow written, int index)
    {
        string name = names.Take(
            source.Field("gen_name").TextAt(index)?.Trim() is { Length: > 0 } given ? given : $"G{index + 1}");
        if (!(written[GenColumn.Min] <= written[GenColumn.Max]))
        {
            throw new InputException($"PMIN is {written[GenColumn.Min]}, and must not be above PMAX, {written[GenColumn.Max]}.");
        }

        if (network.BusOf(written[GenColumn.Bus]) is not { } bus)
        {
            return null;
        }

        MatlabRow row = hours?.Widened(written, index) ?? written;
        var unit = new Unit { Name = name, Area = bus.Area, Bus = bus.Name, CapacityMw = 0 };
        return row[GenColumn.Max] > 0 ? Generator(unit, row, index) : DispatchableLoad(unit, row, index);
    }

    private Unit? DispatchableLoad(Unit unit, MatlabRow row, int index)
    {
        network.AddLoad(row[GenColumn.Bus], Bounds.Size(FirmDrawMw(row), "The load that a negative PMAX stands for"));
        double rangeMw = Math.Min(row[GenColumn.Max] - row[GenColumn.Min], ImportedNetwork.UnlimitedMw);
        if (!(rangeMw > 0 && row[GenColumn.Status] > 0))
        {
            return null;
        }

        return unit with
        {
            Type = LoadType,
            Profile = hours?.ProfileOf(index, rangeMw, unit.Name),
            Operation = new UnitOperation { MinMw = -rangeMw, IsCommitted = true },
        };
    }

    private Unit Generator(Unit unit, MatlabRow row, int index)
    {
        FuelDefaults fuel = FuelDefaults.Find(source.Field("genfuel").TextAt(index))
            ?? FuelDefaults.Find(source.Field("gen_name").TextAt(index, 2))
            ?? FuelDefaults.Find(source.Field("gentype").TextAt(index))
            ?? FuelDefaults.Find(row.Comment)
            ?? FuelDefaults.Other;
        bool isOn = row[GenColumn.Status] > 0;
        bool mayRun = isOn || (hours is not null && !hours.Governs(index) && !fuel.FollowsWeather);
        double capacityMw = Math.Min(row[GenColumn.Max], ImportedNetwork.UnlimitedMw);
        double minMw = Math.Clamp(row[GenColumn.Min], mayRun ? -ImportedNetwork.UnlimitedMw : 0, capacityMw);
        return unit with
        {
            Type = fuel.Type,
            CapacityMw = capacityMw,

            // No copy, so that a study by area does not count what the case has switched off.
            Count = mayRun ? 1 : 0,
            Profile = mayRun ? hours?.ProfileOf(index, capacityMw, unit.Name) : null,
            Outages = fuel.Outages,
            Operation = hours is null ? new UnitOperation { MinMw = minMw, IsCommitted = isOn } : new UnitOperation
            {
                MinMw = fuel.IsFlexible ? Math.Min(0, minMw) : minMw,
                StartCost = fuel.StartCostPerMw * capacityMw,
                MinUpHours = fuel.MinUpHours,
                MinDownHours = fuel.MinDownHours,
                StartTimeHours = fuel.StartTimeHours,
                RampMwPerHour = RampMwPerHour(row) ?? (fuel.RampSharePerHour < 1 ? fuel.RampSharePerHour * capacityMw : null),
            },
        };
    }

    private Unit? Priced(Unit? unit, MatlabRow cost, int index)
    {
        // Each segment is a column of every hour's linear program, so a run of hours gets few.
        int segments = hours is null ? 20 : 3;
        if (MatpowerCosts.IsCurved(cost))
        {
            source.Faults.Note($"{source.File}: each quadratic or higher cost is taken as {segments} straight segments.");
        }

        MatlabRow generator = tables.Generators.Rows[index];
        if (unit is null)
        {
            NoteIdleCost(generator, cost, index);
            return null;
        }

        if (cost[CostColumn.Shutdown] != 0 && unit is { Count: > 0, CapacityMw: > 0 })
        {
            costlyToStop.Add(unit.Name);
        }

        try
        {
            double firmDrawMw = FirmDrawMw(generator);
            return unit with { Operation = MatpowerCosts.With(unit.Operation, cost, unit.CapacityMw, firmDrawMw, segments) };
        }
        catch (InputException) when (unit.Type == LoadType)
        {
            unvaluedLoads.Add($"{index + 1}");
            return unit;
        }
    }

    private void NoteIdleCost(MatlabRow generator, MatlabRow cost, int index)
    {
        bool isConnected = tables.BusOf(index) is >= 0 and int bus && network.BusByRow[bus] is not null;
        if (isConnected && generator[GenColumn.Status] > 0 && MatpowerCosts.HasCostAt(cost, generator[GenColumn.Max]))
        {
            costlyIdlers.Add($"{index + 1}");
        }
    }

    private void ReportCosts()
    {
        if (costlyIdlers.Count > 0)
        {
            source.Faults.Warn(
                $"{source.File}, mpc.gencost row {Spelling.List(costlyIdlers, NamesShown)}: the cost of a generator that makes "
                + "no power is left out. The production cost differs from MATPOWER's by that constant, and nothing else does.");
        }

        if (unvaluedLoads.Count > 0)
        {
            source.Faults.Warn(
                $"{source.File}, mpc.gencost row {Spelling.List(unvaluedLoads, NamesShown)}: this is no cost curve. Its "
                + "dispatchable load is worth nothing, and so is not served. For a value of 30 a MWh, write 2 0 0 2 30 0.");
        }

        if (costlyToStop.Count > 0 && hours is null)
        {
            source.Faults.Note($"{source.File}: shutdown costs are not used, as no generator stops within one hour.");
        }
        else if (costlyToStop.Count > 0)
        {
            source.Faults.Warn(
                $"{source.File}: the shutdown costs of {Spelling.List(costlyToStop, NamesShown)} are not used. Units stop more "
                + "readily, and nodal's production cost is too low. Add each to the STARTUP cost, and set it to 0.");
        }
    }

    private static double? RampMwPerHour(MatlabRow row)
    {
        (int Column, int InAnHour)[] ramps = [(GenColumn.RampPerMinute, 60), (GenColumn.Ramp30, 2), (GenColumn.Ramp10, 6)];
        foreach ((int column, int inAnHour) in ramps)
        {
            if (row[column] > 0)
            {
                return Math.Min(inAnHour * row[column], Bounds.Largest);
            }
        }

        return null;
    }
}
