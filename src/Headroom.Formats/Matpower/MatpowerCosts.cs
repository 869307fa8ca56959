using Headroom.Model;

namespace Headroom.Formats.Matpower;

/// <summary>Turns a row of <c>gencost</c> into straight lines that span a unit's range.</summary>
internal static class MatpowerCosts
{
    private const int Model = CostColumn.Model;
    private const int Count = CostColumn.Count;
    private const int PiecewiseLinear = 1;
    private const int Polynomial = 2;

    public static bool IsCurved(MatlabRow row) => row[Model] == Polynomial && Terms(row).SkipLast(2).Any(term => term != 0);

    /// <summary>Whether a cost is a straight line through the origin, which is just a price.</summary>
    public static bool IsPlainPrice(MatlabRow row) => row[Model] == Polynomial && !IsCurved(row) && Terms(row) is [.., _, 0];

    /// <summary>Whether an hour at one output costs anything. A row that is no curve does not.</summary>
    public static bool HasCostAt(MatlabRow row, double outputMw)
    {
        try
        {
            return Math.Abs(Curve(row, outputMw, outputMw, segments: 1)[0].CostPerHour) > 0;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>A polynomial above the first degree is cut into equal <paramref name="segments"/>, exact at their ends.</summary>
    /// <param name="operation">The unit's limits.</param>
    /// <param name="row">Its row of <c>gencost</c>.</param>
    /// <param name="maxMw">Its capacity.</param>
    /// <param name="firmDrawMw">What it must draw, which is counted as load, and so is not part of its output.</param>
    /// <param name="segments">How many straight lines stand for a curve.</param>
    public static UnitOperation With(UnitOperation operation, MatlabRow row, double maxMw, double firmDrawMw, int segments)
    {
        double minMw = operation.MinMw < maxMw ? operation.MinMw : 0;
        List<CostPoint> curve = Curve(row, minMw - firmDrawMw, maxMw - firmDrawMw, segments)
            .ConvertAll(point => point with { OutputMw = point.OutputMw + firmDrawMw });
        curve.ForEach(point => Bounds.Finite(point.CostPerHour, "The cost"));
        operation = row[CostColumn.Startup] == 0 ? operation : operation with { StartCost = row[CostColumn.Startup] };
        if (curve.TrueForAll(point => point.CostPerHour == 0))
        {
            return operation;
        }

        return IsPlainPrice(row) && firmDrawMw == 0
            ? operation with { CostPerMwh = Terms(row)[^2] }
            : operation with { CostCurve = curve };
    }

    private static List<CostPoint> Curve(MatlabRow row, double minMw, double maxMw, int segments) => row[Model] == PiecewiseLinear
        ? Spanning([.. Terms(row).Chunk(2).Select(pair => new CostPoint(pair[0], pair[1]))], minMw, maxMw)
        : Sampled(Terms(row), minMw, maxMw, IsCurved(row) ? segments : 1);

    private static double[] Terms(MatlabRow row)
    {
        if (row[Model] is not (PiecewiseLinear or Polynomial))
        {
            throw new InputException($"the cost model is {row[Model]}. Write 1 for points or 2 for a polynomial.");
        }

        double needed = row[Model] == PiecewiseLinear ? 2 * row[Count] : row[Count];
        if (!double.IsInteger(row[Count]) || needed < 0 || Count + needed > row.Numbers.Length)
        {
            throw new InputException($"NCOST is {row[Count]}, but {row.Numbers.Length - Count} values follow it. Mend it.");
        }

        return row.Numbers[Count..(Count + (int)needed)];
    }

    /// <summary>A polynomial, whose terms are given from the highest power down, at equally spaced outputs.</summary>
    private static List<CostPoint> Sampled(double[] terms, double minMw, double maxMw, int segments)
    {
        List<CostPoint> curve = [];
        for (int point = 0; point <= segments; point++)
        {
            double mw = point == segments ? maxMw : minMw + ((maxMw - minMw) * point / segments);
            curve.Add(new CostPoint(mw, terms.Aggregate(0.0, (sum, term) => (sum * mw) + term)));
        }

        return curve;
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
            CostPoint a = points[upper - 1];
            CostPoint b = points[upper];
            double share = (mw - a.OutputMw) / (b.OutputMw - a.OutputMw);
            return share == 1 ? b : new CostPoint(mw, a.CostPerHour + ((b.CostPerHour - a.CostPerHour) * share));
        }

        return [At(minMw), .. points.Where(point => point.OutputMw > minMw && point.OutputMw < maxMw), At(maxMw)];
    }
}
