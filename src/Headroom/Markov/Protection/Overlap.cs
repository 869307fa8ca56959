namespace Headroom.Markov.Protection;

/// <summary>Two independent outages that overlap.</summary>
internal static class Overlap
{
    /// <summary>The chance that both are out, that the first came first, and that operators had readjusted in between.</summary>
    /// <remarks>
    /// Given that both are out, their ages are exponential at the repair rates μ1 and μ2, so the first is older with
    /// probability μ2 / (μ1 + μ2). Its lead is again exponential at μ1, and outlasts a readjustment at the rate ν with
    /// probability ν / (ν + μ1).
    /// </remarks>
    public static double AfterReadjusting(MarkovState first, MarkovState second, double readjustHours) =>
        first.Probability * second.Probability
        * (first.MeanDurationHours / (first.MeanDurationHours + second.MeanDurationHours))
        * (first.MeanDurationHours / (first.MeanDurationHours + readjustHours));

    /// <summary>An overlap ends with the first repair.</summary>
    public static double MeanHours(params IEnumerable<MarkovState> outages) =>
        1 / outages.Sum(each => 1 / each.MeanDurationHours);
}
