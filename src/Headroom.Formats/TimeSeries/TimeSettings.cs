using System.Globalization;
using Headroom.Formats.Settings;
using Headroom.Formats.Studies;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Model;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>What a study states about its own steps and years, as against those of any one file.</summary>
internal sealed record TimeSettings
{
    public DateTimeZone? Zone { get; init; }

    public AnnualDate YearStart { get; init; }

    /// <summary>The step to which every series is resampled.</summary>
    public int? StepSeconds { get; init; }

    public Stamp? Start { get; init; }

    public Stamp? End { get; init; }

    /// <summary>The weather years to keep, each by the calendar year in which it begins. None means all.</summary>
    public IReadOnlyList<int> Years { get; init; } = [];

    /// <summary>Whether the series are one path, however long, and not weather years.</summary>
    public bool SinglePeriod { get; init; }

    /// <summary>Whether that one path stands for a year, as the 52 weeks of a test system do.</summary>
    public bool CountsAsYear { get; init; }

    /// <summary>Whether a part year is only a warning, as it is when a file is looked at and no risk is computed.</summary>
    public bool AllowsPartYears { get; init; }

    /// <summary>Gives the weather years the weights that the study states.</summary>
    public Func<Timeline, Timeline?> Weigh { get; init; } = timeline => timeline;

    public static TimeSettings Read(Section root) => new()
    {
        Zone = root.Parse("time_zone", ZoneNames.Find),
        YearStart = ReadYearStart(root),
        StepSeconds = SeriesSource.ReadStep(root, leastMinutes: 5),
        Start = root.Time("start"),
        End = root.Time("end"),
        Years = [.. (root.Numbers(new Column("years") { Min = 1800, Max = 2400, Whole = true }) ?? []).Select(year => (int)year)],
        SinglePeriod = root.Flag("single_period") == true || root.Flag("counts_as_year") == true,
        CountsAsYear = root.Flag("counts_as_year") ?? false,
        Weigh = timeline => RiskSettings.ReadWeights(root, timeline),
    };

    /// <summary>For trying some files on their own, at the longest of their steps.</summary>
    public static TimeSettings ForTrial(List<SeriesPart> parts, DateTimeZone zone) => new()
    {
        Zone = zone,
        StepSeconds = parts.Select(part => part.Times.StepSeconds).Append(300).Max(),
        AllowsPartYears = true,
    };

    /// <summary>The instants from which and until which <c>start</c> and <c>end</c> keep steps.</summary>
    public (long Start, long End) Window(DateTimeZone zone) => (
        Start?.ToInstantLeniently(zone).ToUnixTimeSeconds() ?? long.MinValue,
        End?.ToInstantLeniently(zone).ToUnixTimeSeconds() ?? long.MaxValue);

    /// <summary>The instants at which a weather year opens and closes.</summary>
    public (long Start, long End) SpanOf(int year, DateTimeZone zone) => (Opening(year, zone), Opening(year + 1, zone));

    /// <summary>Whether <c>start</c>, <c>end</c> and <c>years</c> keep an instant.</summary>
    public Func<long, bool> Keeps(DateTimeZone zone)
    {
        (long start, long end) = Window(zone);
        (long Start, long End)[] years = [.. Years.Distinct().Select(year => SpanOf(year, zone))];
        return time => time >= start && time < end
            && (years.Length == 0 || Array.Exists(years, year => time >= year.Start && time < year.End));
    }

    private long Opening(int year, DateTimeZone zone) =>
        zone.AtLeniently(YearStart.InYear(year).AtMidnight()).ToInstant().ToUnixTimeSeconds();

    /// <summary>A month and day, as <c>07-01</c>, <c>1 July</c> or a whole date; or a month alone.</summary>
    private static AnnualDate ReadYearStart(Section root)
    {
        if (root.Text("year_start") is not { } text)
        {
            return default;
        }

        string[] completions = [text, $"2001-{text.TrimStart('-')}", $"{text} 2001", $"1 {text} 2001", $"2001-{text}-01"];
        foreach (string date in completions)
        {
            if (StampText.TryParse(date, out Stamp stamp)
                && stamp is { MaySwap: false, Seconds: 0 } and not { Month: 2, Day: 29 })
            {
                return new AnnualDate(stamp.Month, stamp.Day);
            }
        }

        root.Fault("year_start", $"{Faults.Quote(text)} is not a day that every year has. Write month and day, as in \"07-01\".");
        return default;
    }

    public static string Spell(AnnualDate date) => string.Create(CultureInfo.InvariantCulture, $"{date.Month:00}-{date.Day:00}");
}
