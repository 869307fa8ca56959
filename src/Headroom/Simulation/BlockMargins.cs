using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Headroom.Risk;
using Headroom.Simulation.Dispatch;
using Headroom.Simulation.Sampling;

namespace Headroom.Simulation;

/// <summary>The exact margins of one block of one sample: each area's own generation, after outages, less its load.</summary>
internal sealed class BlockMargins(Member member)
{
    private readonly LaneEffect[] effects = member.Effects;
    private readonly object?[] owners = [.. member.Model.Owners];
    private readonly bool isCopperPlate = member.Model.Grid.IsCopperPlate;
    private readonly int[] marked = new int[member.Model.Owners.Count];
    private int markedCount;

    /// <summary>Sixteen steps to an area.</summary>
    public double[] MarginsMw { get; } = new double[member.Model.AreaCount << Block.Shift];

    /// <summary>For each slot, the steps of the block in which it is out.</summary>
    public int[] Down { get; } = new int[member.Model.Owners.Count];

    /// <summary>Loads a block, and returns a bit for each step in which own generation may not be enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Load(Scenario scenario, int block, ReadOnlySpan<BlockOutage> outages)
    {
        double[] marginsMw = MarginsMw;
        scenario.Margins(block, marginsMw);
        while (markedCount > 0)
        {
            Down[marked[--markedCount]] = 0;
        }

        Vector512<long> early = Vector512.Create(1L, 2, 4, 8, 16, 32, 64, 128), late = early << 8;
        foreach ((int lane, int steps) in outages)
        {
            (double lossMw, int place) = effects[lane];
            if (place >= 0)
            {
                Vector512<long> bits = Vector512.Create((long)steps);
                Vector512<double> loss = Vector512.Create(lossMw);
                ref double first = ref marginsMw[place];
                (Vector512.LoadUnsafe(ref first) - (loss & Vector512.Equals(bits & early, early).AsDouble())).StoreUnsafe(ref first);
                (Vector512.LoadUnsafe(ref first, 8) - (loss & Vector512.Equals(bits & late, late).AsDouble())).StoreUnsafe(ref first, 8);
                continue;
            }

            if (Down[~place] == 0)
            {
                marked[markedCount++] = ~place;
            }

            Down[~place] |= steps;
        }

        for (int m = 0; m < markedCount; m++)
        {
            if (owners[marked[m]] is { } owner)
            {
                TakeLoss(owner, marked[m], scenario.Year.FirstStep + (block << Block.Shift));
            }
        }

        return (int)(ShortSteps(0) | (ShortSteps(8) << 8));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong ShortSteps(int half)
    {
        Vector512<double> worst = Vector512.Create(MarginsMw, half);
        for (int place = half + Block.Steps; place < MarginsMw.Length; place += Block.Steps)
        {
            Vector512<double> next = Vector512.Create(MarginsMw, place);
            worst = isCopperPlate ? worst + next : Vector512.MinNative(worst, next);
        }

        return Vector512.LessThan(worst, Vector512.Create(-RiskEngine.ShortfallToleranceMw)).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeLoss(object owner, int slot, int firstStep)
    {
        // A step in which a deeper state is also active is left to that state's slot, so that it is counted once.
        var copy = owner as UnitCopy;
        int steps = Down[slot];
        for (int deeper = copy?.Slot ?? slot; deeper < slot; deeper++)
        {
            steps &= ~Down[deeper];
        }

        int place = (copy?.Area ?? ((StoreModel)owner).Area) << Block.Shift;
        for (; steps != 0; steps &= steps - 1)
        {
            int k = BitOperations.TrailingZeroCount(steps);
            MarginsMw[place + k] -= copy?.At(new StepState(firstStep + k, Down, 1 << k)).LostMw ?? ((StoreModel)owner).DirectMw(firstStep + k);
        }
    }
}
