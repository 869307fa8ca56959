using Headroom.Risk;

namespace Headroom.Planning;

/// <summary>
/// Closes in on the most capacity that can retire at one build-out. It asks for one trial at a time, so that the searches of
/// all build-outs can go to the engine together.
/// </summary>
internal sealed class RetirementSearch(Goal goal, double mostMw)
{
    /// <summary>Between sampled risks this close, the logarithm of risk is as good as straight.</summary>
    private const double StraightRatio = 1.6;

    private readonly SortedList<double, Paired> trials = [];

    /// <summary>The retirement to try next, or null when the answer is known.</summary>
    public double? NextMw
    {
        get
        {
            if (!trials.ContainsKey(0))
            {
                return 0;
            }

            int high = FirstMiss;
            if (high == 0 || (high < 0 && trials.Keys[^1] >= mostMw))
            {
                return null;
            }

            if (high < 0)
            {
                return Math.Min(mostMw, trials.Keys[^1] + Math.Max(goal.SizeMw / 25, trials.Keys[^1] / 2));
            }

            double widthMw = trials.Keys[high] - trials.Keys[high - 1];
            bool isStraight = trials.Values[high].StandardError > 0
                && trials.Values[high].Mean <= StraightRatio * trials.Values[high - 1].Mean;

            // Aiming a little past the crossing, away from the nearer end, brings both ends in.
            double share = Share(high);
            return isStraight || widthMw <= goal.SizeMw / 10_000
                ? null
                : trials.Keys[high - 1] + (widthMw * Math.Clamp(share + (share < 0.5 ? 0.08 : -0.08), 0.1, 0.9));
        }
    }

    /// <summary>The most that can retire; null where the criterion is missed with nothing retired.</summary>
    public Paired? RetiredMw
    {
        get
        {
            int high = FirstMiss;
            if (high <= 0)
            {
                return high == 0 ? null : new Paired(mostMw);
            }

            (Paired below, Paired above) = (trials.Values[high - 1], trials.Values[high]);
            if (above.StandardError == 0)
            {
                return trials.Keys[high - 1];
            }

            double share = Share(high), retiredMw = trials.Keys[high - 1] + (share * (trials.Keys[high] - trials.Keys[high - 1]));
            return ((below * (1 - share)) + (above * share)).Through(retiredMw, -1 / Slope(high));
        }
    }

    private int FirstMiss => trials.Values.ToList().FindIndex(risk => risk.Mean > goal.Target);

    public void Add(double retiredMw, Paired risk) => trials[retiredMw] = risk;

    private double Share(int high) => trials.Values[high - 1].Mean is > 0 and var below
        ? Math.Log(goal.Target / below) / Math.Log(trials.Values[high].Mean / below)
        : 0.5;

    // Risk per MW at the target, from trials far enough apart for noise not to rule it.
    private double Slope(int high)
    {
        int low = high - 1;
        while (trials.Values[high].Mean < 1.2 * trials.Values[low].Mean && (low > 0 || high < trials.Count - 1))
        {
            (low, high) = (Math.Max(0, low - 1), Math.Min(trials.Count - 1, high + 1));
        }

        (double below, double above) = (trials.Values[low].Mean, trials.Values[high].Mean);
        return (below > 0 ? goal.Target * Math.Log(above / below) : above) / (trials.Keys[high] - trials.Keys[low]);
    }
}
