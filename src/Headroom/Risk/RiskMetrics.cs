namespace Headroom.Risk;

/// <summary>The risk of a system, an area or a weather year. Metrics that the exact engine cannot give are null there.</summary>
public sealed class RiskMetrics
{
    private readonly Estimate?[] values;

    internal RiskMetrics(Func<Metric, Estimate?> value, bool perYear)
    {
        values = new Estimate?[Metrics.All.Count];
        foreach (Metric metric in Metrics.All)
        {
            values[(int)metric] = value(metric) is { } given ? given with { Unit = metric.Unit(perYear) } : null;
        }
    }

    /// <inheritdoc cref="Metric.LoleDays"/>
    public Estimate? LoleDays => this[Metric.LoleDays];

    /// <inheritdoc cref="Metric.LolePeakDays"/>
    public Estimate LolePeakDays => this[Metric.LolePeakDays]!.Value;

    /// <inheritdoc cref="Metric.LolhHours"/>
    public Estimate LolhHours => this[Metric.LolhHours]!.Value;

    /// <inheritdoc cref="Metric.EueMwh"/>
    public Estimate EueMwh => this[Metric.EueMwh]!.Value;

    /// <inheritdoc cref="Metric.NeuePpm"/>
    public Estimate NeuePpm => this[Metric.NeuePpm]!.Value;

    /// <inheritdoc cref="Metric.LolevEvents"/>
    public Estimate? LolevEvents => this[Metric.LolevEvents];

    /// <inheritdoc cref="Metric.LolpYear"/>
    public Estimate? LolpYear => this[Metric.LolpYear];

    /// <inheritdoc cref="Metric.Cvar95EueMwh"/>
    public Estimate? Cvar95EueMwh => this[Metric.Cvar95EueMwh];

    /// <summary>Any metric, or null where the engine does not give it.</summary>
    public Estimate? this[Metric metric] => values[(int)metric];
}
