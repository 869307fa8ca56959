using Headroom.Formats.Tables;
using Headroom.Model;

namespace Headroom.Formats.RtsGmlc;

/// <summary>The series that an RTS-GMLC pointer table names, joined by time to the steps of the day-ahead load.</summary>
internal sealed class GmlcSeries
{
    private const string DayAhead = "DAY_AHEAD";
    private const string RealTime = "REAL_TIME";

    private readonly string folder;
    private readonly Faults faults;
    private readonly Dictionary<(string Simulation, string Owner, string Parameter), Row> pointers = [];
    private readonly Dictionary<string, GmlcSeriesFile?> files = [];
    private readonly HashSet<(string Owner, string Parameter)> asked = [];
    private readonly GmlcSeriesFile clock;

    public GmlcSeries(string folder, GmlcAccount account, Faults faults)
    {
        this.folder = folder;
        this.faults = faults;
        Table table = account.Open("timeseries_pointers.csv", "Simulation", "Object", "Parameter", "Data File");
        foreach (Row row in table.Rows)
        {
            if (!pointers.TryAdd((row.Text("Simulation"), row.Text("Object"), row.Text("Parameter")), row))
            {
                row.Fault(
                    "Object", $"an earlier row already gives this series of {Faults.Quote(row.Text("Object"))}. Remove one.");
            }
        }

        faults.ThrowIfAny();
        Row[] loads = [.. pointers.Where(each => each.Key is (DayAhead, _, "MW Load")).Select(each => each.Value)];
        if (loads.Length == 0)
        {
            throw new InputException($"{table.Name}: no row points to the {DayAhead} MW Load of an area. Add one for each area.");
        }

        GmlcSeriesFile? load = FileOf(loads[0], isRequired: true);
        faults.ThrowIfAny();
        clock = load!;
        Limits.CheckShape(clock.Name, clock.PeriodCount, 1);
        TimeSpan step = TimeSpan.FromDays(1) / clock.PeriodsPerDay;
        Timeline = faults.Try(() => Timeline.Regular(clock.Start, clock.PeriodCount, step), clock.Name)!;
        faults.ThrowIfAny();
    }

    public Timeline Timeline { get; }

    /// <summary>The day-ahead series that are named, and that no one has asked for.</summary>
    public IEnumerable<(string Owner, string Parameter)> Unused => pointers.Keys
        .Where(key => key.Simulation == DayAhead)
        .Select(key => (key.Owner, key.Parameter))
        .Where(key => !asked.Contains(key));

    /// <summary>
    /// The day-ahead series in MW, or null if none is named. A file may head it with the <paramref name="alias"/>.
    /// </summary>
    public double[]? DayAheadMw(string owner, string parameter, string? alias = null)
    {
        asked.Add((owner, parameter));
        asked.Add((alias ?? owner, parameter));
        return Find(DayAhead, owner, parameter, alias);
    }

    /// <summary>The real-time series, averaged over each step, or null if its file is not there.</summary>
    public double[]? RealTimeMw(string owner, string parameter, string? alias = null) => Find(RealTime, owner, parameter, alias);

    /// <summary>
    /// A path as Windows would find it, since the published pointers say <c>HYDRO</c> for the folder <c>Hydro</c>.
    /// </summary>
    public static string? Resolve(string folder, string relativePath)
    {
        string? path = folder;
        foreach (string part in relativePath.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (!Directory.Exists(path))
            {
                return null;
            }

            string exact = Path.Join(path, part);
            path = Path.Exists(exact) ? exact : InAnyCase(path, part);
        }

        return path;
    }

    private static string? InAnyCase(string folder, string name) => Directory.GetFileSystemEntries(folder)
        .Order(StringComparer.Ordinal)
        .FirstOrDefault(entry => Path.GetFileName(entry).Equals(name, StringComparison.OrdinalIgnoreCase));

    private double[]? Find(string simulation, string owner, string parameter, string? alias) =>
        (pointers.TryGetValue((simulation, owner, parameter), out Row row)
            || (alias is not null && pointers.TryGetValue((simulation, alias, parameter), out row)))
            ? FileOf(row, isRequired: simulation == DayAhead)?.Read(owner, alias, clock)
            : null;

    private GmlcSeriesFile? FileOf(Row pointer, bool isRequired)
    {
        string written = pointer.Text("Data File");
        if (!files.TryGetValue(written, out GmlcSeriesFile? file))
        {
            string? path = Resolve(folder, written);
            if (path is null && isRequired)
            {
                pointer.Fault("Data File", $"there is no file {Faults.Quote(written)}. Add it, or mend the path.");
            }

            file = path is null ? null : GmlcSeriesFile.Open(path, faults);
            files[written] = file;
        }

        return file;
    }
}
