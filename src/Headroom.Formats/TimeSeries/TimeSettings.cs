using System.Globalization;
using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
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
    };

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
