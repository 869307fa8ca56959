using Headroom.Nodal.Case;

namespace Headroom.Nodal.Scheduling;

/// <summary>A first guess at a commitment. One that is short of capacity would shed load, at prices that say little.</summary>
internal static class MeritOrder
{
    // As shares of load: the spare capacity for a window with no similar one, and the most that is copied from one.
    private const double ColdSpare = 0.05;
    private const double MostSpare = 0.1;

    /// <summary>
    /// By generator and period: a similar window's commitment, and then the units that are cheapest at full output, until as
    /// much is spare as was there.
    /// </summary>
    public static Hold[][] Guess(WindowModel model, Seed? seed)
    {
        Window window = model.Window;
        Generator[] generators = model.Study.Generators;
        Hold[][] holds = [.. generators.Select((_, g) => Enumerable.Range(0, window.Count)
            .Select(t => t < seed?.Holds[g].Length ? seed.Holds[g][t] : Hold.Off).ToArray())];
        for (int t = 0; t < window.Count; t++)
        {
            double loadMw = window.LoadMw[t].Sum();
            double wantedMw = t < seed?.SpareMw.Length ? Math.Min(seed.SpareMw[t], MostSpare * loadMw) : ColdSpare * loadMw;
            double neededMw = wantedMw - SpareMw(model, holds, t);
            if (!(neededMw > Tolerance.Mw))
            {
                continue;
            }

            foreach (int g in IdleByCost(model, holds, t))
            {
                holds[g][t] = Hold.On;
                neededMw -= window.AvailableMw[g][t];
                if (neededMw <= Tolerance.Mw)
                {
                    break;
                }
            }
        }

        return holds;
    }

    /// <summary>The capacity that is not held off, less the load.</summary>
    public static double SpareMw(WindowModel model, Hold[][] holds, int t) => Enumerable.Range(0, holds.Length)
        .Where(g => model.Study.Generators[g] is { PenaltyPerMwh: 0, IsIntake: false } && Runs(model, holds, g, t))
        .Sum(g => model.Window.AvailableMw[g][t]) - model.Window.LoadMw[t].Sum();

    // The units that could run and do not, the cheapest at full output first.
    private static IEnumerable<int> IdleByCost(WindowModel model, Hold[][] holds, int t)
    {
        double[][] availableMw = model.Window.AvailableMw;
        return Enumerable.Range(0, holds.Length)
            .Where(g => model.Units.Bounds[g].May[t] && !Runs(model, holds, g, t))
            .OrderBy(g => model.Study.Generators[g].Cost.At(availableMw[g][t]) / availableMw[g][t]);
    }

    private static bool Runs(WindowModel model, Hold[][] holds, int g, int t) =>
        model.Units.Bounds[g].Must[t] || (model.Units.Bounds[g].May[t] && holds[g][t] != Hold.Off);
}
