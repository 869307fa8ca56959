using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Headroom.Simulation.Sampling;

/// <summary>
/// One sample's outages: a lane, a first step and an end step each, counted from the start of the year. The events of each
/// group of 16 lanes lie together. The buffers are reused from sample to sample.
/// </summary>
internal sealed class OutageEvents(int groups)
{
    public int[] Lanes { get; private set; } = new int[256];

    public int[] Starts { get; private set; } = new int[256];

    public int[] Ends { get; private set; } = new int[256];

    /// <summary>Where each group's events begin, and then their count.</summary>
    public int[] GroupStarts { get; } = new int[groups + 1];

    public int Count => GroupStarts[^1];

    /// <summary>Writes the chosen lanes' events at a place, and returns the place after them. A whole vector always fits there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Put(int at, Vector512<int> chosen, Vector512<int> lanes, Vector512<int> starts, Vector512<int> ends)
    {
        if (at + (2 * VectorRandom.Lanes) > Lanes.Length)
        {
            Grow();
        }

        ulong bits = chosen.ExtractMostSignificantBits();
        Store(Lanes, at, chosen, bits, lanes);
        Store(Starts, at, chosen, bits, starts);
        Store(Ends, at, chosen, bits, ends);
        return at + BitOperations.PopCount(bits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(int[] into, int at, Vector512<int> chosen, ulong bits, Vector512<int> values)
    {
        ref int first = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(into), at);
        if (Avx512F.IsSupported)
        {
            Avx512F.Compress(values, chosen, values).StoreUnsafe(ref first);
            return;
        }

        values.StoreUnsafe(ref first);
        for (int kept = 0; bits != 0xFFFF && bits != 0; bits &= bits - 1)
        {
            Unsafe.Add(ref first, kept++) = Unsafe.Add(ref first, BitOperations.TrailingZeroCount(bits));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow() => (Lanes, Starts, Ends) = ([.. Lanes, .. Lanes], [.. Starts, .. Starts], [.. Ends, .. Ends]);
}
