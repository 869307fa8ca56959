using Headroom.Formats.Tables;
using Headroom.Model;

namespace Headroom.Formats.RtsGmlc;

/// <summary>Reads the Reliability Test System of the Grid Modernization Laboratory Consortium, in its published layout.</summary>
internal sealed class RtsGmlcReader
{
    public const string Title = "RTS-GMLC";

    private readonly GmlcAccount account;
    private readonly Faults faults;
    private readonly bool realTime;
    private readonly GmlcSeries series;
    private readonly Dictionary<string, Bus> buses;
    private readonly HashSet<Series> profiles = [];
    private readonly List<string> withRealTime = [];

    private RtsGmlcReader(string folder, Faults faults, bool realTime)
    {
        account = new GmlcAccount(folder, faults);
        this.faults = faults;
        this.realTime = realTime;
        buses = GmlcNetwork.Buses(account);
        series = new GmlcSeries(folder, account, faults);
    }

    internal static TableOptions AsPublished { get; } = new() { CheckSpelling = false };

    /// <summary>Whether a folder is the repository, its <c>RTS_Data</c> or its <c>SourceData</c>.</summary>
    public static bool Holds(string path) => Directory.Exists(path) && SourceFolder(path) is not null;

    /// <summary>
    /// The day-ahead series are what happens. With <paramref name="realTime"/> they are only the forecast, wherever the
    /// folder has a real-time series to put in their place.
    /// </summary>
    public static PowerSystem Read(string path, Faults faults, bool realTime = false)
    {
        string folder = SourceFolder(path) ?? throw new InputException(
            $"{path}: this is not an RTS-GMLC folder, with a SourceData/gen.csv.");
        return new RtsGmlcReader(folder, faults, realTime).Read();
    }

    public static Study RealTimeStudy(string path)
    {
        var faults = new Faults();
        return new Study($"{Title}, real time", Read(path, faults, realTime: true), faults);
    }

    /// <summary>Builds a row's part of the model. A bad cell is reported once, not again by the model that it spoils.</summary>
    internal static T? Build<T>(Row row, Func<T> build)
        where T : class?
    {
        int before = row.Table.Faults.Count;
        try
        {
            return build();
        }
        catch (InputException refusal)
        {
            if (row.Table.Faults.Count == before)
            {
                row.Fault(refusal.Message);
            }

            return null;
        }
    }

    private static string? SourceFolder(string path)
    {
        static bool IsSource(string? folder) =>
            folder is not null
            && GmlcSeries.Resolve(folder, "gen.csv") is not null
            && GmlcSeries.Resolve(folder, "bus.csv") is not null;

        string[] places = ["", "SourceData", "RTS_Data/SourceData"];
        return places.Select(place => GmlcSeries.Resolve(path, place)).FirstOrDefault(IsSource);
    }

    private static string[] ListIn(string? cell) =>
        (cell ?? "").Split(['(', ')', ','], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private PowerSystem Read()
    {
        List<Area> areas = [.. buses.Values.Select(bus => bus.Area).Distinct().Select(Area)];
        Dictionary<string, Row> reservoirs = [];
        foreach (Row row in account.Optional("storage.csv", "GEN UID", "Storage", "Max Volume GWh"))
        {
            if (row.OptionalText("position") is null or "head")
            {
                reservoirs[row.Text("GEN UID")] = row;
            }
        }

        Table generators = account.Open("gen.csv", "GEN UID", "Bus ID", "Category", "PMax MW");
        List<Plant> plants = [.. generators.Rows.Select(row => Build(row, () => Plant(row, reservoirs))).OfType<Plant>()];
        var network = new Network { Buses = [.. buses.Values], Branches = GmlcNetwork.Branches(account, buses) };
        List<ReserveProduct> reserves =
            [.. account.Optional("reserves.csv", "Reserve Product").Select(row => Build(row, () => Reserve(row, plants)))
                .OfType<ReserveProduct>()];
        faults.ThrowIfAny();
        Explain(plants);
        var system = new PowerSystem
        {
            Timeline = series.Timeline,
            Areas = areas,
            Units = [.. plants.OfType<Unit>()],
            Stores = [.. plants.OfType<Store>()],
            Ties = ImportedNetwork.Ties(network),
            Network = network,
            Nodal = new NodalSettings
            {
                OverloadPenaltyPerMwh = ImportedNetwork.OverloadPenaltyPerMwh,
                Reserves = reserves,

                // Combustion turbines only.
                FastStartHours = 0.25,
            },
        };
        system.Validate();
        return system;
    }

    private Area Area(string name)
    {
        (double[]? loadMw, double[]? forecastMw) = Megawatts(name, "MW Load");
        if (loadMw is null && !faults.Any && buses.Values.Any(bus => bus.Area == name && bus.LoadShare != 0))
        {
            faults.Add($"timeseries_pointers.csv: no row points to the DAY_AHEAD MW Load of area {Faults.Quote(name)}. Add one.");
        }

        return new Area
        {
            Name = name,
            LoadMw = loadMw is null ? Series.Zero : Series.Own(loadMw),
            ForecastLoadMw = forecastMw is null ? null : Series.Own(forecastMw, $"load_{name}_forecast"),
        };
    }

    private (double[]? Actual, double[]? Forecast) Megawatts(string owner, string parameter, string? alias = null)
    {
        double[]? dayAhead = series.DayAheadMw(owner, parameter, alias);
        if (realTime && dayAhead is not null && series.RealTimeMw(owner, parameter, alias) is { } actual)
        {
            withRealTime.Add(owner);
            return (actual, dayAhead);
        }

        return (dayAhead, null);
    }

    private Plant? Plant(Row row, Dictionary<string, Row> reservoirs)
    {
        string name = row.Text("GEN UID");
        string type = row.Text("Category").ToLowerInvariant();
        double capacityMw = row.Number(new Column("PMax MW") { Min = 0 });
        Bus bus = GmlcNetwork.BusOf(row, "Bus ID", buses);
        if (capacityMw == 0)
        {
            return null;
        }

        if (type is "csp" or "storage")
        {
            if (!reservoirs.TryGetValue(name, out Row reservoir))
            {
                throw new InputException(
                    $"{Faults.Quote(name)} stores energy, but storage.csv has no head reservoir for it. Add one.");
            }

            return Store(row, reservoir, bus, capacityMw, type == "storage" ? "battery" : type);
        }

        (double[]? outputMw, double[]? forecastMw) = Megawatts(name, "PMax MW");
        if (outputMw is null && !faults.Any && (type == "wind" || type.StartsWith("solar", StringComparison.Ordinal)))
        {
            faults.Warn(
                $"{row.Place}: timeseries_pointers.csv names no series for {name}, so it offers {capacityMw} MW at all times.");
        }

        return new Unit
        {
            Name = name,
            Type = type,
            Area = bus.Area,
            Bus = bus.Name,
            CapacityMw = capacityMw,
            Profile = Profile(outputMw, capacityMw, name),
            ForecastProfile = Profile(forecastMw, capacityMw, $"{name}_forecast"),
            Outages = GmlcOperation.OutagesOf(row),
            Operation = outputMw is null
                ? GmlcOperation.Of(row, capacityMw)
                : new UnitOperation { CostPerMwh = row.OptionalNumber("VOM") ?? 0 },
        };
    }

    private Store Store(Row row, Row reservoir, Bus bus, double capacityMw, string type)
    {
        string name = row.Text("GEN UID");
        double fullGwh = reservoir.Number("Max Volume GWh");
        double percent = row.OptionalNumber(new Column("Storage Roundtrip Efficiency") { Min = 0, Max = 100 }) ?? 0;
        return new Store
        {
            Name = name,
            Type = type,
            Area = bus.Area,
            Bus = bus.Name,
            PowerMw = capacityMw,
            EnergyMwh = Math.Round(1000 * fullGwh, 6),
            ChargeMw = row.OptionalNumber("Pump Load MW") ?? (type == "csp" ? 0 : capacityMw),
            ChargeEfficiency = percent switch { 0 => 1, > 1 => percent / 100, _ => percent },
            InitialSoc = fullGwh == 0 ? 0 : (reservoir.OptionalNumber("Initial Volume GWh") ?? fullGwh) / fullGwh,
            InflowMw = Megawatts(name, "Natural_Inflow", reservoir.Text("Storage")).Actual is { } inflowMw
                ? Series.Own(inflowMw, $"{name}_inflow")
                : Series.Zero,
            Outages = GmlcOperation.OutagesOf(row),
        };
    }

    /// <summary>The series are in MW already: the pointer table's scaling factor is not a multiplier.</summary>
    private Series? Profile(double[]? outputMw, double capacityMw, string name)
    {
        if (outputMw is null)
        {
            return null;
        }

        Series profile = Series.Own(Array.ConvertAll(outputMw, mw => mw / capacityMw), name);
        profiles.Add(profile);
        return profiles.TryGetValue(profile, out Series? shared) ? shared : profile;
    }

    private ReserveProduct Reserve(Row row, List<Plant> plants)
    {
        string name = row.Text("Reserve Product");
        string[] listed = [.. ListIn(row.OptionalText("Eligible Device SubCategories"))
            .Select(type => type.ToLowerInvariant()).Select(type => type == "storage" ? "battery" : type)];
        string[] present = [.. listed.Where(type => plants.Exists(plant => plant.Type == type))];
        return new ReserveProduct
        {
            Name = name,
            RequirementMw = series.DayAheadMw(name, "Requirement") is { } neededMw
                ? Series.Own(neededMw, name)
                : row.Number("Requirement (MW)"),
            IsDownward = "Down".Equals(row.OptionalText("Direction"), StringComparison.OrdinalIgnoreCase),
            ResponseMinutes = (row.OptionalNumber("Timeframe (sec)") ?? 600) / 60,
            Areas = ListIn(row.OptionalText("Eligible Regions")),
            Providers = present.Length > 0 ? present : listed,
        };
    }

    private void Explain(List<Plant> plants)
    {
        if (realTime && withRealTime.Count == 0)
        {
            throw new InputException("The RTS-GMLC folder has none of the REAL_TIME files that timeseries_pointers.csv names.");
        }

        faults.Note(realTime
            ? $"RTS-GMLC: real-time series, with day-ahead forecasts, for {Faults.List(withRealTime)}; day-ahead series "
                + "for the rest."
            : "RTS-GMLC: the day-ahead series are taken as what happens.");
        faults.Note("RTS-GMLC: hydro and rooftop solar follow their series and may be curtailed.");
        faults.Note("RTS-GMLC: a start is priced as hot, warm or cold as the unit is after its minimum down time. The source "
            + "has no time to start, so combustion turbines need no notice, and other units their minimum down time.");
        account.Give(series.Unused, [.. plants.Where(plant => plant is Unit { Profile: null }).Select(plant => plant.Name)]);
    }
}
