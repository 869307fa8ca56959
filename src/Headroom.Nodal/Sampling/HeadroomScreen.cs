using Headroom.Nodal.Case;
using Headroom.Nodal.Scheduling;
using Headroom.Nodal.Security;
using Headroom.Optimization.Solver;

namespace Headroom.Nodal.Sampling;

/// <summary>
/// Clears most days of a draw before the filter's full program is built. In each step it looks for a way to make up the lost
/// output from the filter's dispatch without outages, within every flow limit and with more than the reserve to spare. Stores,
/// links and limited fuel stay as they were. A day that it cannot clear is merely passed on. Immutable.
/// </summary>
internal sealed class HeadroomScreen(WindowModel model, Solution solution)
{
    private const int MostSolves = 6;

    // Looser than the solver's tolerance, so that a limit which has its row is not found broken again.
    private const double FlowToleranceMw = 10 * Tolerance.Mw;

    // Relieving a MW of overload can take many MW of redispatch, so its penalty needs the wider margin over energy.
    private const double PenaltyMargin = 2;
    private const double OverloadPenaltyMargin = 20;

    private readonly NodalCase study = model.Study;
    private readonly Schedule usual = new(model, solution.Values);
    private readonly int[] intakes = [.. model.Study.Generators.Index().Where(g => g.Item.IsIntake).Select(g => g.Index)];
    private readonly double[][] injectionsMw = [.. model.Network.Periods.Select(period => period.InjectionsMw(solution.Values))];
    private readonly double[][] linksMw = [.. model.Network.Periods.Select(period => period.LinksMw(solution.Values))];

    /// <summary>Whether redispatch is so much cheaper than any penalty that what can be avoided will be.</summary>
    public static bool Suits(NodalCase study) =>
        PenaltyMargin * study.DearestPerMwh < study.LowestPenaltyPerMwh
        && !(study.Settings.OverloadPenaltyPerMwh < OverloadPenaltyMargin * study.DearestPerMwh);

    public bool Clears(Window window, OperatingState state, DayPlan plan, HighsSolver solver)
    {
        UnitBounds[] bounds = [.. study.Generators.Select((_, g) => UnitBounds.Of(window, g, state, plan))];
        return Enumerable.Range(0, window.Count).All(t => CanJudge(window, t) && ClearsStep(window, t, bounds, solver));
    }

    // Stores and links are held as they were, so none may be out, and the intakes and islands must be the usual ones.
    private bool CanJudge(Window window, int t) =>
        study.Stores.Select((_, s) => window.StoreUptime(s, t)).All(uptime => uptime == 1)
        && study.Grid.Links.All(link => window.PathUptime(link, t) == 1)
        && intakes.All(g => window.AvailableMw[g][t] == usual.Window.AvailableMw[g][t])
        && window.Topology[t].Islands.Count == study.Grid.Flow.Islands.Count;

    private bool ClearsStep(Window window, int t, UnitBounds[] bounds, HighsSolver solver)
    {
        var headroom = StepHeadroom.Of(window, t, bounds, usual);
        if (!headroom.ReachesReservesInTime())
        {
            return false;
        }

        Topology topology = window.Topology[t];
        var program = MakeUpProgram.Build(study, topology, headroom);
        for (int solves = 0; solves < MostSolves; solves++)
        {
            if (program.SolveForMovesMw(solver) is not { } movesMw)
            {
                return false;
            }

            double[] flowsMw = topology.Flows(InjectionsAfter(t, movesMw, headroom.LostMw), linksMw[t]);
            List<(LimitCase Limit, double ExcessMw)> broken = topology.Excesses(flowsMw, window.Start(t), FlowToleranceMw);
            if (broken.Count == 0)
            {
                return true;
            }

            foreach ((LimitCase limit, double excessMw) in broken)
            {
                program.AddFlowLimit(limit, excessMw, movesMw);
            }
        }

        return false;
    }

    private double[] InjectionsAfter(int t, double[] movesMw, double[] lostMw)
    {
        double[] busMw = [.. injectionsMw[t]];
        for (int site = 0; site < movesMw.Length; site++)
        {
            study.Sites[site].Spread(movesMw[site] - lostMw[site], busMw);
        }

        return busMw;
    }
}
