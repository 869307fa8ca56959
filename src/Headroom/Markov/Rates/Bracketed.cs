namespace Headroom.Markov.Rates;

/// <summary>An estimate with its error and confidence limits. NaN is unknown, and an upper limit may be infinite.</summary>
internal readonly record struct Bracketed(double Value, double StandardError, double Lower, double Upper)
{
    public static Bracketed Unknown { get; } = new(double.NaN, double.NaN, double.NaN, double.NaN);

    /// <summary>The mean time, in hours, that goes with a rate a year.</summary>
    public Bracketed MeanHours() => new(
        MarkovChain.HoursPerYear / Value,
        MarkovChain.HoursPerYear / Value * StandardError / Value,
        MarkovChain.HoursPerYear / Upper,
        MarkovChain.HoursPerYear / Lower);

    public bool Holds(double value) => Lower <= value && value <= Upper;
}
