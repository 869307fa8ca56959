using Headroom.Nodal.Case;
using Headroom.Nodal.Solver;

namespace Headroom.Nodal.Scheduling;

/// <summary>How commitments are made whole.</summary>
/// <param name="UseMip">Whether to search until the gap is proved, or to stop at the repaired relaxation.</param>
/// <param name="Gap">The relative gap at which a search stops.</param>
/// <param name="MostNodes">The nodes after which it stops anyway. Unlike a time limit, this repeats exactly.</param>
internal sealed record CommitmentRule(bool UseMip, double Gap = 0.01, int MostNodes = 200)
{
    /// <summary>
    /// The day itself is allowed about the same error in money as the horizon, which is a wider share of its cost.
    /// </summary>
    public CommitmentRule OnTheDay(NodalCase study) => this with { Gap = Gap * study.Settings.HorizonHours / 24 };
}

/// <summary>A whole commitment, with how far from the best it can be.</summary>
/// <param name="Solution">The dispatch with the commitment fixed.</param>
/// <param name="Gap">Its cost above a proven lower bound, as a share of its cost.</param>
/// <param name="WasSearched">Whether it took a branch-and-bound search.</param>
internal sealed record Committed(Solution Solution, double Gap, bool WasSearched);

/// <summary>Solves one window: relaxed, then with its commitment whole and fixed, then for prices.</summary>
internal sealed class WindowSolver(HighsSolver solver, WindowModel model, WarmStart? warm)
{
    private Basis? start = warm is null ? null : model.Lp.Match(warm.Basis);

    public WindowModel Model => model;

    private LinearProgram Program => model.Lp.Program;

    /// <summary>The optimum under the present bounds and every flow limit, with commitments free to be fractions.</summary>
    public Solution Solve()
    {
        while (true)
        {
            Solution solution = solver.Solve(Program, start);
            start = null;
            if (model.Network.AllowShedding(solution))
            {
                start = solver.GetBasis();
                solver.Forget();
            }

            if (!model.Network.WatchBrokenLimits(solution) && start is null)
            {
                return solution;
            }
        }
    }

    /// <summary>Describes the solution that <see cref="Solve"/> has just returned.</summary>
    public WarmStart WarmStart(Solution solution) => model.Network.WarmStart(solution, solver.GetBasis());

    /// <summary>The duals of the penalties alone, at the solution that <see cref="Solve"/> has just returned.</summary>
    public double[] PenaltyDuals() => solver.DualsOf(model.Lp.Penalties);

    /// <summary>
    /// Fixes what this window decides: the day's slow units a day ahead, and fast-start units on the day. What a later window
    /// will decide stays relaxed.
    /// </summary>
    public Committed Commit(Solution relaxed, CommitmentRule rule)
    {
        Commitment decided = model.Window.IsDayAhead ? Commitment.DayAhead : Commitment.FastStart;
        int[] units = [.. Enumerable.Range(0, model.Study.Generators.Length)
            .Where(g => model.Study.Generators[g].Commitment == decided)];
        if (units.Length == 0)
        {
            return new Committed(relaxed, 0, false);
        }

        var rounding = new Rounding(this, units);
        Solution repaired = rounding.Dive(relaxed);
        double gap = Gap(repaired, relaxed.Objective);
        rule = model.Window.IsDayAhead ? rule : rule.OnTheDay(model.Study);

        // A loss that rounding alone may have caused is never reported without a search.
        bool suspect = LostMwh(repaired) > Tolerance.Mw && LostMwh(relaxed) <= Tolerance.Mw;
        return suspect || (rule.UseMip && gap > rule.Gap)
            ? Search(rounding, repaired, relaxed.Objective, rule)
            : new Committed(repaired, gap, false);
    }

    private static double Gap(Solution solution, double bound) =>
        Math.Max(0, solution.Objective - bound) / Math.Max(1, Math.Abs(solution.Objective));

    private double LostMwh(Solution solution) =>
        model.Network.Periods.Sum(period => period.ShedMw(solution.Values).Sum())
        + model.Sites.Spill.SelectMany(columns => columns).Concat(model.Fuel.Overdrafts)
            .Sum(c => WindowModel.Value(solution.Values, c));

    // A search sees only the flow limits watched so far. If its answer breaks another, and mending that widens the gap, it is
    // repeated.
    private Committed Search(Rounding rounding, Solution solution, double bound, CommitmentRule rule)
    {
        int rows;
        do
        {
            start = solver.GetBasis();
            model.Network.AllowShedding(null);
            rounding.Release();
            double[] incumbent = new double[Program.ColumnCount];
            solution.Values.CopyTo(incumbent, 0);
            Solution found = solver.SolveMip(Program, rule.Gap, rule.MostNodes, incumbent);
            (bound, rows) = (Math.Max(bound, found.Bound), Program.RowCount);
            rounding.FixAt(found);
            solution = Solve();
        }
        while (Program.RowCount > rows && Gap(solution, bound) > rule.Gap);

        return new Committed(solution, Gap(solution, bound), true);
    }
}
