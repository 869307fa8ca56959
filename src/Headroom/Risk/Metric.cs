namespace Headroom.Risk;

/// <summary>A measure of risk, per year, or per period in a shorter study.</summary>
public enum Metric
{
    /// <summary>Days with a shortfall in any step.</summary>
    LoleDays,

    /// <summary>Days with a shortfall in the step of highest net load: the classical loss-of-load expectation.</summary>
    LolePeakDays,

    /// <summary>Hours of shortfall.</summary>
    LolhHours,

    /// <summary>Unserved energy.</summary>
    EueMwh,

    /// <summary>Unbroken runs of shortfall.</summary>
    LolevEvents,

    /// <summary>The chance of any shortfall.</summary>
    LolpYear,

    /// <summary>Unserved energy in parts per million of demand.</summary>
    NeuePpm,

    /// <summary>The mean unserved energy of the worst 5% of years.</summary>
    Cvar95EueMwh,
}

/// <summary>The fixed name, unit and meaning of each metric.</summary>
internal static class Metrics
{
    /// <summary>In the order in which results show them.</summary>
    public static IReadOnlyList<Metric> All { get; } =
    [
        Metric.LoleDays, Metric.LolePeakDays, Metric.LolhHours, Metric.EueMwh,
        Metric.NeuePpm, Metric.LolevEvents, Metric.LolpYear, Metric.Cvar95EueMwh,
    ];

    public static string Key(this Metric metric) => Describe(metric).Key;

    public static string Label(this Metric metric) => Describe(metric).Label;

    public static string Meaning(this Metric metric) => Describe(metric).Meaning;

    /// <summary>The unit, or null for a probability.</summary>
    public static string? Unit(this Metric metric, bool perYear) => metric switch
    {
        Metric.LolpYear => null,
        Metric.NeuePpm => "ppm",
        _ => $"{Describe(metric).Counts}/{(perYear ? "year" : "period")}",
    };

    public static Metric Parse(string key)
    {
        foreach (Metric metric in All)
        {
            if (metric.Key().Equals(key.Trim().Replace('-', '_'), StringComparison.OrdinalIgnoreCase))
            {
                return metric;
            }
        }

        throw new InputException($"There is no metric named {key}. The metrics are {string.Join(", ", All.Select(Key))}.");
    }

    private static (string Key, string Label, string Counts, string Meaning) Describe(Metric metric) => metric switch
    {
        Metric.LoleDays => ("lole_days", "LOLE", "days", "Expected days with a shortfall in any step."),
        Metric.LolePeakDays =>
            ("lole_peak_days", "Daily-peak LOLE", "days", "Expected days with a shortfall in the step of highest net load."),
        Metric.LolhHours => ("lolh_hours", "LOLH", "hours", "Expected hours of shortfall."),
        Metric.EueMwh => ("eue_mwh", "EUE", "MWh", "Expected unserved energy."),
        Metric.NeuePpm => ("neue_ppm", "Normalised EUE", "", "Expected unserved energy, in parts per million of demand."),
        Metric.LolevEvents => ("lolev_events", "LOLEv", "events", "Expected number of unbroken runs of shortfall."),
        Metric.LolpYear => ("lolp_year", "Annual LOLP", "", "The chance that a year has any shortfall."),
        Metric.Cvar95EueMwh => ("cvar95_eue_mwh", "CVaR95 of EUE", "MWh", "Mean unserved energy of the worst 5% of years."),
        _ => throw new ArgumentOutOfRangeException(nameof(metric)),
    };
}
