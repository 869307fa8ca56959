using Headroom.Model;

namespace Headroom.Formats.Matpower;

/// <summary>Turns a row of <c>gencost</c> into straight lines that span a unit's range.</summary>
internal static class MatpowerCosts
{
    private const int Model = 1, Startup = 2, Count = 4;
    private const int PiecewiseLinear = 1, Polynomial = 2;

    public static bool IsCurved(MatlabRow row) => row[Model] == Polynomial && Terms(row).SkipLast(2).Any(term => term != 0);

    /// <summary>A polynomial above the first degree is cut into equal <paramref name="segments"/>, exact at their ends.</summary>
    public static UnitOperation With(UnitOperation operation, MatlabRow row, double maxMw, int segments)
    {
        double minMw = operation.MinMw < maxMw ? operation.MinMw : 0;
        double[] terms = Terms(row);
        segments = IsCurved(row) ? segments : 1;
        List<CostPoint> curve = row[Model] == PiecewiseLinear
            ? Spanning([.. terms.Chunk(2).Select(pair => new CostPoint(pair[0], pair[1]))], minMw, maxMw)
            : [.. Enumerable.Range(0, segments + 1)
                .Select(point => point == segments ? maxMw : minMw + ((maxMw - minMw) * point / segments))
                .Select(mw => new CostPoint(mw, terms.Aggregate(0.0, (sum, term) => (sum * mw) + term)))];
        curve.ForEach(point => Bounds.Finite(point.CostPerHour, "The cost"));
        operation = row[Startup] == 0 ? operation : operation with { StartCost = row[Startup] };
        return curve.TrueForAll(point => point.CostPerHour == 0) ? operation
            : row[Model] == Polynomial && !IsCurved(row) && terms is [.., double slope, 0] ? operation with { CostPerMwh = slope }
            : operation with { CostCurve = curve };
    }

    private static double[] Terms(MatlabRow row)
    {
        double needed = row[Model] == PiecewiseLinear ? 2 * row[Count] : row[Count];
        return row[Model] is not (PiecewiseLinear or Polynomial)
            ? throw new InputException($"the cost model is {row[Model]}. Write 1 for points or 2 for a polynomial.")
            : double.IsInteger(row[Count]) && needed >= 0 && Count + needed <= row.Numbers.Length
            ? row.Numbers[Count..(Count + (int)needed)]
            : throw new InputException($"NCOST is {row[Count]}, but {row.Numbers.Length - Count} values follow it. Mend it.");
    }

    /// <summary>MATPOWER carries the first and last segments on beyond their points.</summary>
    private static List<CostPoint> Spanning(CostPoint[] points, double minMw, double maxMw)
    {
        if (points.Length < 2 || points.Zip(points.Skip(1)).Any(pair => !(pair.Second.OutputMw > pair.First.OutputMw)))
        {
            throw new InputException("a cost curve needs two or more points, at rising outputs. Mend them.");
        }

        CostPoint At(double mw)
        {
            int upper = Math.Clamp(points.Count(point => point.OutputMw < mw), 1, points.Length - 1);
            (CostPoint a, CostPoint b) = (points[upper - 1], points[upper]);
            double share = (mw - a.OutputMw) / (b.OutputMw - a.OutputMw);
            return share == 1 ? b : new CostPoint(mw, a.CostPerHour + ((b.CostPerHour - a.CostPerHour) * share));
        }

        return [At(minMw), .. points.Where(point => point.OutputMw > minMw && point.OutputMw < maxMw), At(maxMw)];
    }
}
