using System.Numerics.Tensors;
using Headroom.Work;

namespace Headroom.Formats.TimeSeries;

/// <summary>A series that is the sum of others: exactly, but for rounding, or to within what losses would explain.</summary>
internal sealed record Total(LoadSample Sum, IReadOnlyList<LoadSample> Parts, bool IsExact);

/// <summary>Finds the totals and subtotals among some series by their arithmetic.</summary>
internal sealed class Totals
{
    private const int MostSeries = 150;
    private const double Rounding = 0.005;

    /// <summary>A sum that no header hints at must hold more closely, as many sets of parts could be tried.</summary>
    private const double CloseRounding = 0.001;

    private readonly IReadOnlyList<LoadSample> all;
    private readonly int[] fullRows;

    /// <summary>The series so far that are not sums.</summary>
    private readonly List<LoadSample> plain = [];

    /// <summary>
    /// Those of them with a shape of their own, each with its orthonormal vector and its coordinates (Gram-Schmidt). A series
    /// that only scales another is not among them: where all have one shape, a sum is as likely to be chance.
    /// </summary>
    private readonly List<(LoadSample Series, double[] Vector, double[] Coordinates)> basis = [];

    private Totals(IReadOnlyList<LoadSample> all)
    {
        this.all = all;
        fullRows =
            [.. Enumerable.Range(0, all[0].Values.Length).Where(row => all.All(each => double.IsFinite(each.Values[row])))];
    }

    /// <param name="series">In the order of the file.</param>
    public static List<Total> Among(IReadOnlyList<LoadSample> series)
    {
        if (series.Count is < 3 or > MostSeries || series.Any(each => each.RowCount != series[0].RowCount))
        {
            return [];
        }

        // A sum is larger than its parts, so they are all met first.
        var search = new Totals(series);
        var totals = new List<Total>();
        foreach (LoadSample candidate in series.OrderBy(each => each.Mean))
        {
            Cancellation.Check();
            if (search.Explain(candidate, isLargest: totals.Count + search.plain.Count == series.Count - 1) is { } total)
            {
                totals.Add(total);
            }
            else
            {
                search.plain.Add(candidate);
            }
        }

        return totals;
    }

    private Total? Explain(LoadSample candidate, bool isLargest)
    {
        bool isCalledTotal = HeaderWords.SayTotal(candidate.Header);
        bool isTelling = fullRows.Length >= LoadSample.Enough && !candidate.IsConstant;
        IEnumerable<LoadSample[]> runs = isCalledTotal ? Runs(candidate).Prepend([.. plain]) : [];
        if (runs.FirstOrDefault(parts => Adds(parts, candidate, Rounding)) is { } run)
        {
            return new Total(candidate, run, IsExact: true);
        }

        if (isTelling && isLargest && plain.Count > 2 && Adds(plain, candidate, Rounding))
        {
            return new Total(candidate, [.. plain], IsExact: true);
        }

        int shapes = basis.Count;
        if (isTelling && Regress(candidate) is { } parts && Adds(parts, candidate, CloseRounding))
        {
            return new Total(candidate, parts, IsExact: true);
        }

        // An operator's figure for the system is often its zones' sum, give or take losses.
        bool isHinted = isCalledTotal
            || (HeaderWords.SayLoad(candidate.Header) && !plain.Exists(each => HeaderWords.SayLoad(each.Header)));
        bool isLast = isLargest || all.All(each => each.Mean <= candidate.Mean || HeaderWords.SayTotal(each.Header));
        bool isNearSum = isTelling && isLast && plain.Count > 2 && shapes > 2 && Adds(plain, candidate, isHinted ? 0.06 : 0.02);
        if (isNearSum && basis.Count > shapes)
        {
            basis.RemoveAt(shapes);
        }

        return isNearSum ? new Total(candidate, [.. plain], IsExact: false) : null;
    }

    /// <summary>The runs of series that end just before a total, or start just after it.</summary>
    private IEnumerable<LoadSample[]> Runs(LoadSample total)
    {
        LoadSample[] row = [.. all.Where(each => each == total || plain.Contains(each))];
        int at = Array.IndexOf(row, total);
        for (int length = 2; length < row.Length; length++)
        {
            yield return row[Math.Max(0, at - length)..at];
            yield return row[(at + 1)..Math.Min(row.Length, at + 1 + length)];
        }
    }

    /// <summary>Whether some parts add up to a series in all but a few rows, in which a meter may have failed.</summary>
    private bool Adds(IReadOnlyList<LoadSample> parts, LoadSample total, double tolerance)
    {
        int misses = 0;
        for (int i = 0; i < fullRows.Length && 50 * misses <= fullRows.Length; i++)
        {
            int row = fullRows[i];
            double difference = parts.Sum(part => part.Values[row]) - total.Values[row];
            misses += Math.Abs(difference) <= tolerance * Math.Abs(total.Values[row]) ? 0 : 1;
        }

        return parts.Count(part => part.Mean != 0) > 1 && fullRows.Length > 0 && 50 * misses <= fullRows.Length;
    }

    /// <summary>
    /// The series whose weights are 1 in a least-squares fit that leaves nothing over, if the other weights are 0. A series that
    /// cannot be fitted joins the basis.
    /// </summary>
    private List<LoadSample>? Regress(LoadSample series)
    {
        double[] rest = Array.ConvertAll(fullRows, row => series.Values[row]);
        double size = TensorPrimitives.Norm<double>(rest);
        double[] weights = new double[basis.Count + 1];
        for (int i = 0; i < basis.Count; i++)
        {
            weights[i] = TensorPrimitives.Dot<double>(rest, basis[i].Vector);
            TensorPrimitives.MultiplyAdd(basis[i].Vector, -weights[i], rest, rest);
        }

        weights[^1] = TensorPrimitives.Norm<double>(rest);
        if (weights[^1] > CloseRounding * size / 2)
        {
            TensorPrimitives.Divide(rest, weights[^1], rest);
            basis.Add((series, rest, weights));
            return null;
        }

        // Back-substitution turns coordinates in the basis into weights of the series.
        for (int i = basis.Count - 1; i >= 0; i--)
        {
            weights[i] /= basis[i].Coordinates[i];
            for (int j = 0; j < i; j++)
            {
                weights[j] -= weights[i] * basis[i].Coordinates[j];
            }
        }

        return [.. all.Where(each => basis.FindIndex(member => member.Series == each) is >= 0 and var i && weights[i] > 0.5)];
    }
}
