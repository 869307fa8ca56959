using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Headroom.Model;
using MathNet.Numerics;

namespace Headroom.Simulation.Sampling;

/// <summary>
/// The running sums of -ln(1 - p), for the chances p of failure and of repair in each step. A state lasts until its sum
/// has grown by an exponential variate, so one draw gives one whole stay even though the rates vary.
/// </summary>
/// <remarks>Look-ups wait on memory, so a step's two sums share a cache line, and the guides into them are coarse.</remarks>
internal sealed class Hazard
{
    public const int Failure = 0;
    public const int Repair = 1;

    private const int StepsPerBucket = 4;
    private const int StepsSearched = 8;

    private readonly double[] sums;
    private readonly int[] guides;
    private readonly double failureScale;
    private readonly double repairScale;
    private readonly double lastBucket;

    public Hazard(Outages outages, Timeline timeline)
    {
        int steps = timeline.StepCount, buckets = (steps / StepsPerBucket) + 1;
        (Outages, sums, guides, lastBucket) =
            (outages, new double[2 * (steps + StepsSearched)], new int[2 * (buckets + 2)], buckets);
        for (int step = 1; step < steps; step++)
        {
            (double failure, double repair) = outages.Transitions(step, timeline.StepHours);
            (sums[2 * step], sums[(2 * step) + 1]) = (sums[2 * (step - 1)] + Of(failure), sums[(2 * step) - 1] + Of(repair));
        }

        sums.AsSpan(2 * steps).Fill(double.PositiveInfinity);
        double Guide(int change)
        {
            double scale = buckets / Math.Max(1e-200, sums[(2 * (steps - 1)) + change]);
            for (int bucket = 0, step = 0; bucket < buckets + 2; guides[(2 * bucket++) + change] = step)
            {
                while (sums[(2 * step) + change] * scale < bucket)
                {
                    step++;
                }
            }

            return scale;
        }

        (failureScale, repairScale) = (Guide(Failure), Guide(Repair));
    }

    public Outages Outages { get; }

    /// <summary>One step's hazard. The cap is above any variate, so that a certain change still happens.</summary>
    public static double Of(double probability) => probability >= 1 ? 40 : -SpecialFunctions.Log1p(-probability);

    /// <summary>The first step after a given one in which the change has happened, or the number of steps if none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int change, int step, double exponential)
    {
        // Unchecked: the bucket is capped, and the sums end in enough infinities to stop any search.
        ref double sum = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(sums), change);
        double goal = Unsafe.Add(ref sum, 2 * (nint)step) + exponential;
        nint bucket = double.ConvertToIntegerNative<int>(
            double.MinNative(goal * (change == Failure ? failureScale : repairScale), lastBucket));
        ref int guide = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(guides), (2 * bucket) + change);
        nint low = guide, high = Unsafe.Add(ref guide, 2);
        while (high - low >= StepsSearched)
        {
            nint middle = (low + high) >>> 1;
            (low, high) = Unsafe.Add(ref sum, 2 * middle) > goal ? (low, middle) : (middle + 1, high);
        }

        // The last three halvings have no branch to mispredict.
        low += (Unsafe.Add(ref sum, 2 * (low + 3)) > goal ? 0 : 1) * 4;
        low += (Unsafe.Add(ref sum, 2 * (low + 1)) > goal ? 0 : 1) * 2;
        return (int)low + (Unsafe.Add(ref sum, 2 * low) > goal ? 0 : 1);
    }
}
