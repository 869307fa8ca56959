using Headroom.Model;

namespace Headroom.Formats.Matpower;

/// <summary>
/// What is assumed of a generator, by fuel, since a case has no outage or commitment data. The figures are rounded from the
/// nearest class of RTS-GMLC.
/// </summary>
internal sealed record FuelDefaults(
    string Type, double ForcedOutageRate, double MttrHours, double MinUpHours, double MinDownHours, double StartTimeHours,
    double RampSharePerHour, double StartCostPerMw)
{
    private static readonly FuelDefaults Coal = new("coal", 0.06, 60, 8, 8, 4, 0.7, 70);
    private static readonly FuelDefaults Gas = new("gas", 0.033, 33, 4, 4, 1, 1, 35);
    private static readonly FuelDefaults Oil = new("oil", 0.1, 50, 1, 1, 0, 1, 5);
    private static readonly FuelDefaults Nuclear = new("nuclear", 0.12, 150, 24, 48, 24, 1, 160);
    private static readonly FuelDefaults Hydro = new("hydro", 0.01, 20, 0, 0, 0, 1, 0);
    private static readonly FuelDefaults Wind = new("wind", 0, 0, 0, 0, 0, 1, 0);
    private static readonly FuelDefaults Solar = Wind with { Type = "solar" };
    private static readonly FuelDefaults Storage = Wind with { Type = "battery" };

    public static FuelDefaults Other { get; } = new("other", 0.05, 50, 4, 4, 1, 1, 35);

    public bool FollowsWeather => Type is "wind" or "solar";

    /// <summary>Whether it can run at any output, whatever least output the case fixed for its one hour.</summary>
    public bool IsFlexible => MinUpHours == 0;

    public Outages Outages => Outages.FromRate(ForcedOutageRate, MttrHours);

    /// <summary>By MATPOWER's fuel or unit type, or PGLib's fuel code.</summary>
    public static FuelDefaults? Find(string? code) => code?.Trim().ToLowerInvariant() switch
    {
        "coal" or "cow" or "lignite" => Coal,
        "ng" or "gas" or "natural gas" or "gt" or "ct" or "cc" or "ca" or "cs" => Gas,
        "oil" or "dfo" or "rfo" or "jetfuel" or "pel" or "diesel" or "ic" => Oil,
        "nuclear" or "nuc" or "nb" or "nh" or "np" => Nuclear,
        "hydro" or "hydrops" or "hyc" or "hy" or "ps" or "wat" => Hydro,
        "wind" or "wnd" or "wt" or "ws" or "w1" or "w2" or "w3" or "w4" => Wind,
        "solar" or "sun" or "pv" or "cp" => Solar,
        "ess" or "storage" or "ba" => Storage,
        _ => null,
    };
}
