using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Headroom.Simulation.Sampling;

/// <summary>
/// Counter-based random numbers for 8 streams at once. Only integer operations and correctly rounded sums, products and
/// quotients are used, so every processor gives the same bits.
/// </summary>
internal static class VectorRandom
{
    public const int Lanes = 8;

    /// <summary>Threefry-2x32 with 13 rounds (Salmon, Moraes, Dror and Shaw, 2011).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Threefry(
        Vector256<uint> key0, Vector256<uint> key1, uint counter0, uint counter1, out Vector256<uint> first,
        out Vector256<uint> second)
    {
        Vector256<uint> key2 = key0 ^ key1 ^ Vector256.Create(0x1BD11BDAu);
        Vector256<uint> a = key0 + Vector256.Create(counter0), b = key1 + Vector256.Create(counter1);
        b = Rotate(b, 13) ^ (a += b);
        b = Rotate(b, 15) ^ (a += b);
        b = Rotate(b, 26) ^ (a += b);
        b = Rotate(b, 6) ^ (a += b);
        a += key1;
        b += key2 + Vector256.Create(1u);
        b = Rotate(b, 17) ^ (a += b);
        b = Rotate(b, 29) ^ (a += b);
        b = Rotate(b, 16) ^ (a += b);
        b = Rotate(b, 24) ^ (a += b);
        a += key2;
        b += key0 + Vector256.Create(2u);
        b = Rotate(b, 13) ^ (a += b);
        b = Rotate(b, 15) ^ (a += b);
        b = Rotate(b, 26) ^ (a += b);
        b = Rotate(b, 6) ^ (a += b);
        a += key0;
        b += key1 + Vector256.Create(3u);
        second = Rotate(b, 17) ^ (a += b);
        first = a;
    }

    /// <summary>Turns random bits into exponential variates of mean 1, always above 0 and good to about 2e-7.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Exponential(Vector256<uint> bits)
    {
        // The uniform variate is u = m × 2^(e - 31), with m within a factor of √2 of 1, and ln m = 2 atanh((m - 1) / (m + 1)).
        Vector256<int> scaled = (Vector256.ConvertToSingle((bits >> 1).AsInt32()) + Vector256.Create(0.5f)).AsInt32();
        Vector256<int> e = (scaled - Vector256.Create(0x3F3504F3)) >> 23;
        Vector256<float> m = (scaled - (e << 23)).AsSingle();
        Vector256<float> s = (m - Vector256<float>.One) / (m + Vector256<float>.One), s2 = s * s;
        Vector256<float> series = (((((s2 * (2f / 7)) + Vector256.Create(2f / 5)) * s2) + Vector256.Create(2f / 3)) * s2)
            + Vector256.Create(2f);
        return (Vector256.ConvertToSingle(Vector256.Create(31) - e) * 0.69314718f) - (s * series) + Vector256.Create(1e-8f);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> Rotate(Vector256<uint> bits, int left) => (bits << left) | (bits >> (32 - left));
}
