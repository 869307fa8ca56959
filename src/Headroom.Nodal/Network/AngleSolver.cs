using System.Collections.Concurrent;
using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Ordering;
using CSparse.Storage;

namespace Headroom.Nodal.Network;

/// <summary>Solves B θ = P with each island's reference angle held at zero. Safe to call from several threads.</summary>
internal sealed class AngleSolver
{
    // Series capacitors make B indefinite, so it needs LU with pivoting; a low threshold keeps pivots on the diagonal.
    private const double PivotThreshold = 1e-3;

    private readonly Islands islands;
    private readonly CompressedColumnStorage<double> matrix;
    private readonly int[] ordering;

    // A CSparse factorisation holds its own scratch space, so each caller borrows one. They are equal bit for bit.
    private readonly ConcurrentStack<SparseLU> idle = new();

    public AngleSolver(int busCount, IEnumerable<DcBranch> inService, Islands islands)
    {
        this.islands = islands;
        var entries = new CoordinateStorage<double>(busCount, busCount, 8 * busCount);
        for (int island = 0; island < islands.Count; island++)
        {
            entries.At(islands.Reference(island), islands.Reference(island), 1);
        }

        foreach (DcBranch branch in inService.Where(branch => branch.From != branch.To))
        {
            Add(branch.From, branch.From, branch.SusceptancePu);
            Add(branch.To, branch.To, branch.SusceptancePu);
            Add(branch.From, branch.To, -branch.SusceptancePu);
            Add(branch.To, branch.From, -branch.SusceptancePu);
        }

        matrix = SparseMatrix.OfIndexed(entries);
        ordering = busCount < 3 ? [.. Enumerable.Range(0, busCount)] : AMD.Generate(matrix, ColumnOrdering.MinimumDegreeAtPlusA);
        idle.Push(Factorise());

        void Add(int row, int column, double value)
        {
            if (islands.Reference(islands.Of(row)) != row && islands.Reference(islands.Of(column)) != column)
            {
                entries.At(row, column, value);
            }
        }
    }

    /// <summary>Replaces injections by the angles that they cause, in radians times the base MVA.</summary>
    public void SolveInPlace(Span<double> values)
    {
        for (int island = 0; island < islands.Count; island++)
        {
            values[islands.Reference(island)] = 0;
        }

        SparseLU factors = idle.TryPop(out SparseLU? borrowed) ? borrowed : Factorise();
        factors.Solve(values, values);
        idle.Push(factors);
    }

    public static InputException Singular(Exception? cause = null) => new(
        "The network has no DC power flow: negative reactances cancel the positive ones around a loop. "
        + "Check the branches whose reactance is below zero.", cause);

    private SparseLU Factorise()
    {
        try
        {
            return SparseLU.Create(matrix, ordering, PivotThreshold);
        }
        catch (Exception noPivot) when (noPivot.GetType() == typeof(Exception))
        {
            throw Singular(noPivot);
        }
    }
}
