using System.Globalization;
using System.Text.RegularExpressions;
using Headroom.Formats.Studies;
using Headroom.Formats.Tests.Studies;
using Headroom.Model;
using NodaTime;

namespace Headroom.Formats.Tests.TimeSeries;

/// <summary>A study of one file of load, which takes the advice of its own messages.</summary>
internal sealed class SeriesStudyFolder : IDisposable
{
    /// <summary>A working day's load in each hour of the local clock, as a share of its peak.</summary>
    private static readonly double[] Day =
    [
        0.67, 0.63, 0.60, 0.59, 0.59, 0.62, 0.74, 0.86, 0.93, 0.95, 0.96, 0.95,
        0.94, 0.93, 0.92, 0.93, 0.97, 1.00, 0.99, 0.96, 0.91, 0.83, 0.76, 0.70,
    ];

    private readonly StudyFolder folder = new StudyFolder().With("units.csv", "name,capacity_mw");
    private readonly List<string> settings = [];
    private string top = "";

    public StudyFolder Folder => folder;

    /// <summary>The load of all areas in each step.</summary>
    public double[] TotalMw => Read().System is var system
        ? [.. Enumerable.Range(0, system.Timeline.StepCount).Select(step => system.Areas.Sum(area => area.LoadMw[step]))]
        : [];

    /// <summary>The warnings about the load, from its file and from its values.</summary>
    public string[] Warnings => Read() is var study
        ? [.. study.Warnings.Where(IsAboutLoad), .. SeriesReview.Of(study.System).Except(study.Warnings)]
        : [];

    public string FirstStepUtc => Utc(Read().System.Timeline, 0);

    /// <summary>A load with a daily round, a swing over some days, and a ripple that differs for each seed.</summary>
    public static double Mw(DateTime clock, double peakMw = 1000, int seed = 0)
    {
        double hours = (clock - DateTime.UnixEpoch).TotalHours;
        double weather = (0.03 * Math.Sin((hours / (17 + (4 * seed))) + seed)) + (0.01 * Math.Sin(hours * (0.9 + (0.37 * seed))));
        return Math.Round(peakMw * (Day[clock.Hour] + weather));
    }

    /// <summary>The times that a zone's clock shows at each step from a local midnight.</summary>
    public static DateTime[] Clock(string start, int steps, string zone = "UTC", int minutes = 60)
    {
        DateTimeZone clock = DateTimeZoneProviders.Tzdb[zone];
        LocalDate date = LocalDate.FromDateOnly(DateOnly.Parse(start, CultureInfo.InvariantCulture));
        ZonedDateTime first = clock.AtStartOfDay(date);
        return [.. Enumerable.Range(0, steps).Select(i => first.PlusMinutes(i * minutes).ToDateTimeUnspecified())];
    }

    public static string Utc(Timeline timeline, int step) =>
        timeline.TimeOf(step).UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    /// <summary>The first setting of a key that a message spells out.</summary>
    public static string Advised(string message, string key)
    {
        Match setting = Regex.Match(message, $@"\b{key} = (""[^""]*""|\[.*""\]|\{{[^}}]*\}}|\w+)");
        Assert.True(setting.Success, $"No {key} is advised in: {message}");
        return setting.Value;
    }

    public SeriesStudyFolder Load<T>(string header, IEnumerable<T> rows, Func<T, FormattableString> row) =>
        Load($"{header}|{string.Join('|', rows.Select(each => FormattableString.Invariant(row(each))))}");

    public SeriesStudyFolder Load(string text)
    {
        folder.With("load.csv", text);
        return this;
    }

    public SeriesStudyFolder InZone(string zone)
    {
        top = $"time_zone = \"{zone}\"";
        return State();
    }

    /// <summary>Adds settings under [load], each in place of any with its key.</summary>
    public SeriesStudyFolder State(params string[] more)
    {
        settings.RemoveAll(old => more.Any(setting => setting.Split(' ')[0] == old.Split(' ')[0]));
        settings.AddRange(more);
        folder.Settings($"{top}|[load]|{string.Join('|', settings)}");
        return this;
    }

    public SeriesStudyFolder FollowRefusal(params string[] keys) =>
        folder.Refusal() is var message ? State([.. keys.Select(key => Advised(message, key))]) : this;

    public SeriesStudyFolder FollowWarning(string key) => State(Advised(string.Join('\n', Warnings), key));

    public Study Read() => folder.Read();

    public void Dispose() => folder.Dispose();

    private static bool IsAboutLoad(string warning) => warning.StartsWith("load.csv", StringComparison.Ordinal);
}
