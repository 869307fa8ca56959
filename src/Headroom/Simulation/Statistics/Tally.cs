using System.Runtime.CompilerServices;

namespace Headroom.Simulation.Statistics;

/// <summary>A cell's sum, and sum of squares, over the samples of a piece.</summary>
internal readonly record struct CellTotal(int Cell, double Sum, double Squares);

/// <summary>Counts things in numbered cells, sample by sample. Most cells stay at 0, and cost nothing.</summary>
internal sealed class Tally(int cellCount)
{
    private readonly double[] current = new double[cellCount];
    private readonly double[] sums = new double[cellCount];
    private readonly double[] squares = new double[cellCount];
    private readonly int[] touched = new int[cellCount + 1];
    private int touchedCount;

    /// <summary>A cell's value in the sample under way.</summary>
    public double this[int cell] => current[cell];

    /// <summary>Adds an amount, which must be above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int cell, double amount)
    {
        touched[touchedCount] = cell;
        touchedCount += BitConverter.DoubleToInt64Bits(current[cell]) == 0 ? 1 : 0;
        current[cell] += amount;
    }

    public void EndSample()
    {
        foreach (int cell in touched.AsSpan(0, touchedCount))
        {
            sums[cell] += current[cell];
            squares[cell] += current[cell] * current[cell];
            current[cell] = 0;
        }

        touchedCount = 0;
    }

    /// <summary>Hands over the totals so far, and starts again.</summary>
    public CellTotal[] Take()
    {
        List<CellTotal> totals = [];
        for (int cell = 0; cell < sums.Length; cell++)
        {
            if (sums[cell] != 0)
            {
                totals.Add(new(cell, sums[cell], squares[cell]));
                sums[cell] = squares[cell] = 0;
            }
        }

        return [.. totals];
    }
}
