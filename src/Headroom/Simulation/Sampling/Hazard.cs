using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Headroom.Simulation.Sampling;

/// <summary>
/// The running sum of -ln(1 - p) over steps whose chance p of a change varies. A state lasts until the sum has grown by
/// an exponential variate, so one draw gives one whole stay.
/// </summary>
internal sealed class Hazard
{
    private readonly double[] sums;
    private readonly int[] guide;
    private readonly double bucketsPerUnit;

    public Hazard(int stepCount, Func<int, double> probability)
    {
        sums = new double[stepCount + 1];
        for (int step = 1; step < stepCount; step++)
        {
            sums[step] = sums[step - 1] + Of(probability(step));
        }

        sums[stepCount] = double.PositiveInfinity;
        guide = new int[stepCount + 2];
        bucketsPerUnit = stepCount / Math.Max(1e-200, sums[stepCount - 1]);
        for (int bucket = 0, step = 0; bucket < guide.Length; guide[bucket++] = step)
        {
            while (step < stepCount && sums[step] * bucketsPerUnit < bucket)
            {
                step++;
            }
        }
    }

    /// <summary>One step's hazard. The cap is above any variate, so that a certain change still happens.</summary>
    public static double Of(double probability) => probability >= 1 ? 40 : -SpecialFunctions.Log1p(-probability);

    /// <summary>The first step after a given one in which the state has changed, or the number of steps if none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextChange(int step, double exponential)
    {
        double goal = sums[step] + exponential;
        int bucket = double.ConvertToIntegerNative<int>(double.MinNative(goal * bucketsPerUnit, guide.Length - 2));
        int low = guide[bucket], high = guide[bucket + 1];
        while (high - low > 2)
        {
            int middle = (low + high) >>> 1;
            (low, high) = sums[middle] > goal ? (low, middle) : (middle + 1, high);
        }

        // Nearly every bucket holds at most two steps, and these are passed without a branch to mispredict.
        low += sums[low] <= goal ? 1 : 0;
        return low + (sums[low] <= goal ? 1 : 0);
    }
}
