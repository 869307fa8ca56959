using Headroom.Formats.StudyFormats;
using Headroom.Model;

namespace Headroom.Formats.Studies;

/// <summary>The small, made-up study that <c>headroom new</c> writes for the user to overwrite with their own data.</summary>
internal static class StarterStudy
{
    private const int Hours = 8760;

    private const string Remarks = """

        # All figures in this study are made up. Replace them with your own, then run "headroom check" on it.
        #
        # time_zone is the clock of days, months and hour windows, and of any time written without an offset.
        # Write an IANA name such as "America/Chicago", or a fixed offset such as "UTC-06:00".
        #
        # The tables. Only units and load are required, and any may be CSV, TSV, xlsx or Parquet.
        #   load       time, then MW for each area. A time is the start of its step. Give whole years, as many as you have.
        #   profiles   time, then named series, such as output per unit of capacity, for the same years as the load.
        #   units      name, area, type, capacity_mw, count, forced_outage_rate (0.05 or 5%), mttr_h (hours to repair), profile
        #   storage    name, area, power_mw, energy_mwh, charge_efficiency
        #   ties       name, from_area, to_area, forward_mw, backward_mw
        # You may add maintenance, demand_response, emergency_steps, buses, branches and more: see docs/study-format.md.
        #
        # To use a setting, remove the # before it. Keep the first four above any [table].
        # year_start = "07-01"        # weather years that keep a winter whole
        # years = [2019, 2021]        # use only these weather years
        # step_minutes = 60           # resample every series to this step
        # decimal_mark = ","          # where 1,234 could be read in two ways
        #
        # [criterion]
        # metric = "lole_days"
        # target = 0.1
        #
        # [load_uncertainty]
        # sigma = 0.02                # seven levels of each year's load, from -3 to +3 sigma
        #
        # [load]                      # read an operator's own files in place of the load table: see docs/recipes.md
        # files = ["raw/load_*.xlsx"]
        # columns = { North = "ZONE_A", South = "ZONE_B" }
        # time_zone = "America/Chicago"
        # gaps = "interpolate"
        # median_peak_mw = 2500       # scale all years alike to this forecast
        #
        # [tables.units]              # read your own list in place of the units table: see docs/own-tables.md
        # file = "raw/fleet.xlsx"
        # columns = { name = "Plant", capacity_mw = "Summer rating (MW)" }

        """;

    public static Study Write(string path)
    {
        var study = new Study("My study", Build());
        StudyWriting tables = StudyWriter.Describe(study);
        string remarks = Remarks.ReplaceLineEndings("\n");
        if (new WorkbookFormat().IsAskedForBy(path))
        {
            StudyOutput.SaveWorkbook(tables, path, remarks);
        }
        else
        {
            StudyOutput.SaveFolder(tables, path, remarks);
        }

        return study;
    }

    private static PowerSystem Build() => new()
    {
        Timeline = Timeline.Regular(new DateTimeOffset(2025, 1, 1, 0, 0, 0, TimeSpan.Zero), Hours),
        Areas = [new Area { Name = "North", LoadMw = Load(880, 0) }, new Area { Name = "South", LoadMw = Load(590, 2) }],
        Units =
        [
            Thermal("Nuclear", "North", "nuclear", 400, 1, 0.04, 150),
            Thermal("Combined cycle N", "North", "gas", 200, 3, 0.05, 50),
            Thermal("Peaker N", "North", "gas", 50, 6, 0.08, 30),
            Thermal("Combined cycle S", "South", "gas", 200, 3, 0.05, 50),
            Thermal("Peaker S", "South", "gas", 50, 4, 0.08, 30),
            new Unit { Name = "Wind", Area = "North", Type = "wind", CapacityMw = 300, Profile = Hourly("wind", 3, Wind) },
            new Unit { Name = "Solar", Area = "South", Type = "solar", CapacityMw = 200, Profile = Hourly("solar", 3, Solar) },
        ],
        Stores = [new Store { Name = "Battery", Area = "South", PowerMw = 100, EnergyMwh = 400, ChargeEfficiency = 0.85 }],
        Ties = [new Tie { Name = "North-South", FromArea = "North", ToArea = "South", ForwardMw = 300, BackwardMw = 250 }],
    };

    private static Unit Thermal(string name, string area, string type, double mw, int count, double rate, double mttr) =>
        new() { Name = name, Area = area, Type = type, CapacityMw = mw, Count = count, Outages = Outages.FromRate(rate, mttr) };

    private static Series Load(double peakMw, int lagHours) => Hourly(null, 1, hour => peakMw * (0.68
        + (0.14 * Wave(hour - 16 - lagHours, 24)) + (0.07 * Wave(hour - 4700, Hours)) + (0.07 * Wave(hour - 4700, Hours / 2))
        + (0.04 * Wave(hour, 229))));

    private static double Wind(int hour) =>
        Math.Clamp(0.35 + (0.3 * Wave(hour, 101)) + (0.2 * Wave(hour, 43)) + (0.1 * Wave(hour, Hours)), 0, 1);

    private static double Solar(int hour) =>
        Math.Clamp((Wave(hour - 11.5, 24) + (0.2 * Wave(hour - 4100, Hours))) * (0.65 + (0.15 * Wave(hour, 89))), 0, 1);

    private static double Wave(double hour, double periodHours) => Math.Cos(2 * Math.PI * hour / periodHours);

    private static Series Hourly(string? name, int decimals, Func<int, double> value) =>
        Series.Own([.. Enumerable.Range(0, Hours).Select(hour => Math.Round(value(hour), decimals))], name);
}
