using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Model;
using Headroom.Work;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>A study's timeline, its loads and its named profiles, joined by instant.</summary>
internal sealed class StudySeries
{
    private readonly Faults faults;
    private readonly OrderedDictionary<string, List<SeriesPart>> profiles = [];
    private readonly Dictionary<string, Series?> joined = [];
    private readonly TimeSettings settings;
    private readonly List<SeriesPart> load;
    private readonly StepGrid? grid;
    private readonly SeriesJoiner? joiner;

    /// <summary>Joins the load. Whatever is wrong is reported, and leaves <see cref="Timeline"/> null.</summary>
    public StudySeries(List<SeriesPart> load, TimeSettings settings, Faults faults)
    {
        this.faults = faults;
        this.settings = settings;
        this.load = load;
        Zone = settings.Zone ?? (load.Count == 0 ? DateTimeZone.Utc : InferZone(load[0]));
        grid = load.Count == 0 ? null : StepGrid.Spanning(load, settings, Zone, faults);
        joiner = grid is null ? null : new SeriesJoiner(grid, settings.StepSeconds is not null, faults);

        var loads = ByName(load).ToDictionary(area => area.Key, area => faults.Try(() => Join(area.Value)));
        joiner?.Report();
        if (grid is not null && loads.Values.All(values => values is not null))
        {
            Timeline = faults.Try(() => grid.ToTimeline(settings, faults), load[0].Times.Place);
        }

        if (Timeline is not null)
        {
            foreach (IGrouping<SeriesSource, SeriesPart> source in load.GroupBy(part => part.Source.Whole))
            {
                DropTotalAndScale(source, loads!, Timeline);
            }
        }

        foreach (SeriesPart part in load.DistinctBy(part => part.Name).Where(part => loads.ContainsKey(part.Name)))
        {
            Loads[part.Name] = loads[part.Name] is { } values && Timeline is not null ? Checked(values, part) : null;
        }
    }

    public DateTimeZone Zone { get; }

    public Timeline? Timeline { get; }

    /// <summary>Each area's load, which is null after a fault.</summary>
    public OrderedDictionary<string, Series?> Loads { get; } = [];

    public IEnumerable<string> ProfileNames => profiles.Keys;

    public void AddProfiles(List<SeriesPart> parts)
    {
        foreach ((string name, List<SeriesPart> named) in ByName(parts))
        {
            profiles[name] = named;
        }
    }

    /// <summary>
    /// A profile by its exact name, or null after a fault. It is joined on first use, so an unused one may have gaps.
    /// </summary>
    public Series? Profile(string name)
    {
        if (!joined.TryGetValue(name, out Series? series))
        {
            List<SeriesPart> parts = profiles[name];
            double[]? values = Timeline is null ? null : faults.Try(() => Join(LeapDays.Complete(parts, grid!, faults)));
            series = values is null ? null : Checked(values, parts[0]);
            joined[name] = series;
        }

        return series;
    }

    /// <summary>Reports on the profiles that were used, and on those that were not.</summary>
    public void ReportProfiles()
    {
        joiner?.Report();
        if (profiles.Keys.Where(name => !joined.ContainsKey(name)).ToList() is { Count: > 0 } unused && !faults.Any)
        {
            faults.Warn($"Nothing uses the profiles {Faults.List(unused)}. A unit takes one in its column profile.");
        }

        if (faults.Any)
        {
            RepeatLikelyCauses();
        }
        else if (grid is not null)
        {
            UnusedSeriesInput.ReportRows(load, [.. joined.Keys.SelectMany(name => profiles[name])], grid, settings, faults);
            UnusedSeriesInput.ReportFiles([.. load, .. profiles.Values.SelectMany(parts => parts)], faults);
        }
    }

    /// <summary>A refusal shows no warnings, but series in the wrong layout make other tables seem to be at fault.</summary>
    private void RepeatLikelyCauses()
    {
        string[] cures = [.. faults.Advice.Where(advice => advice.Key == "layout").Select(advice => $"{advice}")];
        foreach (string warning in faults.Warnings.Where(warning => cures.Any(warning.Contains)))
        {
            faults.Add($"{warning} Do that first, as it may cure the faults above.");
        }
    }

    /// <summary>One value for each step, or null after a fault.</summary>
    private double[]? Join(List<SeriesPart> parts)
    {
        if (grid is null || joiner is null)
        {
            return null;
        }

        List<SeriesPart>? whole = parts.Exists(part => part.Source.Term is not null)
            ? new SeriesArithmetic(grid, settings.StepSeconds is not null, faults).WorkOut(parts)
            : parts;
        return whole is null ? null : joiner.Join(whole);
    }

    private static OrderedDictionary<string, List<SeriesPart>> ByName(List<SeriesPart> parts) =>
        new(parts.GroupBy(part => part.Name).Select(series => KeyValuePair.Create(series.Key, series.ToList())));

    private void DropTotalAndScale(
        IGrouping<SeriesSource, SeriesPart> source, Dictionary<string, double[]> loads, Timeline timeline)
    {
        string place = source.First().Times.Place;
        List<string> names = [.. source.Select(part => part.Name).Distinct().Where(loads.ContainsKey)];
        if (source.Key.Columns.Count == 0 && FindTotal(names, loads, place) is { } total)
        {
            names.Remove(total);
            loads.Remove(total);
        }

        if (source.Key.Forecast is { } forecast)
        {
            // Scaling is in place, and a joined series may be the very array that was read.
            names.ForEach(name => loads[name] = [.. loads[name]]);
            forecast.Apply([.. names.Select(name => loads[name])], settings.Weigh(timeline) ?? timeline, place, faults);
        }
    }

    private Series? Checked(double[] values, SeriesPart part)
    {
        Cancellation.Check();
        Series? series = faults.Try(() => Series.Own(values, part.Name), part.Times.Place);
        if (series is not null && Math.Max(series.Max, -series.Min) > Bounds.Largest)
        {
            int step = Array.FindIndex(values, value => Math.Abs(value) > Bounds.Largest);
            faults.Add($"{part.Times.Place}, {part.Name}: {values[step]} at {TimeWords.At(grid!.TimeOf(step), Zone)} is " +
                $"beyond the limit of {Bounds.Largest:N0}. Check the value and its unit.");
            return null;
        }

        return series;
    }

    /// <summary>
    /// With no zone stated, days and years follow the load's own clock, where that is evident, and otherwise UTC.
    /// </summary>
    private DateTimeZone InferZone(SeriesPart load)
    {
        DateTimeZone zone = load.Times.Zone;
        if (zone == DateTimeZone.Utc && load.Times.FirstOffsetSeconds is { } offset and not 0
            && (load.Times.Starts.Min() + offset) % Stamp.SecondsPerDay == 0)
        {
            zone = DateTimeZone.ForOffset(Offset.FromSeconds(offset));
        }

        if (zone != DateTimeZone.Utc)
        {
            faults.Note(
                $"The study states no time_zone, so it takes the load's: {zone.Id}. Other times without an offset are in it.");
        }

        return zone;
    }

    /// <summary>
    /// Operators often publish the system's load beside its zones'. Taken as an area, it would double the load.
    /// </summary>
    private string? FindTotal(List<string> names, Dictionary<string, double[]> loads, string place)
    {
        double[][] all = [.. names.Select(name => loads[name])];
        foreach ((string name, double[] load) in names.Zip(all).Where(_ => all.Length > 1))
        {
            bool isCalledTotal =
                Spelling.Key(name) is "sum" or "system" or "all" || name.Contains("total", StringComparison.OrdinalIgnoreCase);
            bool IsSum(int step) => Math.Abs(all.Sum(other => other[step]) - (2 * load[step])) <= 0.005 * Math.Abs(load[step]);
            if ((isCalledTotal || all.Length > 2) && Enumerable.Range(0, load.Length).All(IsSum) && load.Any(value => value != 0))
            {
                bool leftOut = isCalledTotal || (all.Length > 3 && load.Distinct().Count() > 20);
                faults.Warn($"{place}, {name}: the column is the sum of the others" +
                    (leftOut ? ", so it was left out." : ". If it is a total and not an area, remove it.") +
                    " To choose the columns yourself, state columns under [load] in study.toml.");
                return leftOut ? name : null;
            }

            // Where each country's column is its "Total Load", the word says nothing.
            if (isCalledTotal && names.Count(other => other.Contains("total", StringComparison.OrdinalIgnoreCase)) <= 1)
            {
                faults.Warn($"{place}, {name}: the column is not the sum of the others, so it was taken as an area of its own.");
            }
        }

        return null;
    }
}
