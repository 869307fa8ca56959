using System.Runtime.InteropServices;
using Headroom.Risk;

namespace Headroom.Simulation.Statistics;

/// <summary>
/// The distribution of a year's unserved energy, in bins at most 3% wide that keep exact sums, so that memory does not
/// grow with the samples. Only the one bin that straddles the 95th percentile is taken at its mean.
/// </summary>
internal sealed class AnnualTail
{
    private const double TailShare = 0.05;

    // A positive double's leading bits rise with its value: these are its exponent and five bits of its fraction.
    private const int DroppedBits = 47;

    private readonly Dictionary<(int Bin, int Stratum), Moments> bins = [];

    public void Add(int stratum, double eueMwh)
    {
        ref var bin = ref CollectionsMarshal.GetValueRefOrAddDefault(
            bins, ((int)(BitConverter.DoubleToInt64Bits(eueMwh) >> DroppedBits), stratum), out _);
        bin = new(bin.Count + 1, bin.Sum + eueMwh, bin.Squares + (eueMwh * eueMwh));
    }

    /// <summary>
    /// CVaR = v + E[max(0, X - v)] / 5%, with v the 95th percentile. To first order only the expectation has an error.
    /// </summary>
    public Estimate Cvar95(SampleCounts counts, double[] weights)
    {
        var above = new (double Count, double Sum, double Squares)[weights.Length];
        double share = 0, percentileMwh = 0;
        foreach (var bin in FromTop(weights))
        {
            double binShare = bin.Sum(part => part.Value.Count * weights[part.Key.Stratum] / counts[part.Key.Stratum]);
            if ((share += binShare) >= TailShare)
            {
                percentileMwh = bin.Sum(part => part.Value.Sum * weights[part.Key.Stratum] / counts[part.Key.Stratum]) / binShare;

                // The bin's own spread about its mean is part of the error, though it adds nothing to the sum.
                foreach (((_, int s), (long count, double sum, double squares)) in bin)
                {
                    double spread = squares - (sum * sum / count);
                    above[s].Squares += spread > 1e-11 * squares ? spread : 0;
                }

                break;
            }

            foreach (((_, int s), (long count, double sum, double squares)) in bin)
            {
                above[s] = (above[s].Count + count, above[s].Sum + sum, above[s].Squares + squares);
            }
        }

        double v = percentileMwh;
        Estimate excess = counts.Estimate(
            weights, s =>
                (above[s].Sum - (v * above[s].Count), above[s].Squares - (2 * v * above[s].Sum) + (v * v * above[s].Count)));
        return new(v + (excess.Mean / TailShare), excess.StandardError / TailShare);
    }

    /// <summary>The chance of reaching the lower edge of each bin that was met, from the smallest energy up.</summary>
    public IReadOnlyList<TailPoint> Points(SampleCounts counts)
    {
        double[] reached = new double[counts.Weights.Length];
        List<TailPoint> points = [];

        // Eight bins are joined into a point, which leaves four points to each doubling.
        foreach (var point in FromTop(counts.Weights).GroupBy(bin => bin.Key & ~7))
        {
            foreach (((_, int s), (long count, _, _)) in point.SelectMany(bin => bin))
            {
                reached[s] += count;
            }

            double edgeMwh = BitConverter.Int64BitsToDouble((long)point.Key << DroppedBits);
            points.Add(new(edgeMwh, counts.Estimate(counts.Weights, s => (reached[s], reached[s]))));
        }

        points.Reverse();
        return points;
    }

    private IEnumerable<IGrouping<int, KeyValuePair<(int Bin, int Stratum), Moments>>> FromTop(double[] weights) =>
        bins.Where(part => weights[part.Key.Stratum] > 0).GroupBy(part => part.Key.Bin).OrderByDescending(bin => bin.Key);

    private readonly record struct Moments(long Count, double Sum, double Squares);
}
