namespace Headroom.Risk;

/// <summary>
/// A figure that remembers how each of 64 independent batches of samples pulled on it. Arithmetic carries those pulls
/// along to first order, so that errors shared by figures from the same draws cancel in their differences and ratios.
/// </summary>
internal sealed class Paired(double mean, double[]? deviations = null)
{
    public const int Batches = 64;

    private readonly double[]? deviations = deviations;

    public double Mean { get; } = mean;

    public double StandardError => deviations is null ? 0 : Math.Sqrt(deviations.Sum(deviation => deviation * deviation));

    public Estimate Estimate => new(Mean, StandardError);

    public static implicit operator Paired(double exact) => new(exact);

    public static Paired operator +(Paired a, Paired b) => Combine(a.Mean + b.Mean, a, 1, b, 1);

    public static Paired operator -(Paired a, Paired b) => Combine(a.Mean - b.Mean, a, 1, b, -1);

    public static Paired operator -(Paired a) => a.Through(-a.Mean, -1);

    public static Paired operator *(Paired a, Paired b) => Combine(a.Mean * b.Mean, a, b.Mean, b, a.Mean);

    public static Paired operator /(Paired a, Paired b) =>
        Combine(a.Mean / b.Mean, a, 1 / b.Mean, b, -a.Mean / (b.Mean * b.Mean));

    /// <summary>A smooth function of this figure, given by its value and its slope here.</summary>
    public Paired Through(double value, double slope) => Combine(value, this, slope, 0.0, 0);

    private static Paired Combine(double mean, Paired a, double slopeA, Paired b, double slopeB)
    {
        if (a.deviations is null && b.deviations is null)
        {
            return mean;
        }

        double[] combined = new double[Batches];
        for (int batch = 0; batch < Batches; batch++)
        {
            combined[batch] = (slopeA * (a.deviations?[batch] ?? 0)) + (slopeB * (b.deviations?[batch] ?? 0));
        }

        return new Paired(mean, combined);
    }
}
