using Headroom.Risk;

namespace Headroom.Exact;

/// <summary>What the exact engine knows beyond the metrics.</summary>
/// <param name="LolpByStep">The system's chance of a shortfall in each step, over all load levels.</param>
/// <param name="ShortfallMwByStep">Its expected shortfall in each step.</param>
/// <param name="WeekdayLolePeakDays">The daily-peak LOLE of Mondays to Fridays alone.</param>
/// <param name="Cumulant">The system's metrics by the cumulant approximation.</param>
/// <param name="ResolutionMw">The width of the outage table's cells: the widest, where areas have a table each.</param>
/// <param name="IsRounded">Whether some outage fell between two cells.</param>
internal sealed record ExactDetail(
    IReadOnlyList<double> LolpByStep,
    IReadOnlyList<double> ShortfallMwByStep,
    Estimate WeekdayLolePeakDays,
    RiskMetrics Cumulant,
    double ResolutionMw,
    bool IsRounded);
