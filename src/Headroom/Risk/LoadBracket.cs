using Headroom.Model;
using Headroom.Work;

namespace Headroom.Risk;

/// <summary>
/// Closes in on the load at which risk passes a target. Risk grows about exponentially with load, so it interpolates in
/// the logarithm, and falls back on halving, as risk is often a staircase.
/// </summary>
internal sealed class LoadBracket
{
    /// <summary>A search ends within this share of the peak.</summary>
    public const double Precision = 1e-7;

    /// <summary>The first stride is 2% of the peak.</summary>
    private const double FirstStridesPerPeak = 50;

    /// <summary>Load is raised to no more than this many times the peak and all supply together.</summary>
    private const double Reach = 10;

    /// <summary>Once one end has moved so many times running, the interval is halved.</summary>
    private const int MostMovesOfOneEnd = 3;

    /// <summary>A trial keeps this share of the tolerance from both ends. It is under a half, so there is always room.</summary>
    private const double Clearance = 0.49;

    private readonly LoadSearch search;
    private readonly double least;
    private readonly double most;

    public LoadBracket(LoadSearch search)
    {
        this.search = search;
        if (search.Metric == Metric.Cvar95EueMwh)
        {
            throw new InputException(
                $"Load cannot be searched on {search.Metric.Key()}. Choose another `metric`, such as eue_mwh.");
        }

        double peaksMw = search.System.Areas.Sum(area => Math.Max(0, area.LoadMw.Max));
        if (search.IsScaled && peaksMw == 0)
        {
            throw NothingToScale("The study");
        }

        double highestFactor = Math.Max(1, search.System.LoadLevels.Max(level => level.Factor));
        double addedMw = search.System.Areas.Sum(area => Math.Abs(area.AddedLoadMw));
        double supplyMw = search.System.Resources().Where(resource => resource is not Tie).Sum(resource => resource.NameplateMw);
        double exportsMw = search.System.Interchanges.Sum(schedule => Math.Max(0, -schedule.ImportMw.Min));
        double sizeMw = Math.Max(Bounds.LeastSizeMw, peaksMw > 0 ? peaksMw : supplyMw);
        double reachMw = Math.Min(Bounds.Largest / 2, (Reach * (sizeMw + supplyMw)) + addedMw);
        if (search.IsScaled)
        {
            Present = 1;
            Size = 1;
            least = 0;
            most = reachMw / sizeMw;
        }
        else
        {
            Present = 0;
            Size = sizeMw;
            least = -((peaksMw * highestFactor) + addedMw + exportsMw);
            most = reachMw;
        }
    }

    /// <summary>The value at which the system is as given.</summary>
    public double Present { get; }

    /// <summary>The change that would about double the peak load.</summary>
    public double Size { get; }

    /// <summary>The target, as messages name it.</summary>
    public string Goal => $"{search.Metric.Key()} {Estimate.Significant(search.Target.Mean, 4)}";

    /// <summary>The greatest load whose risk is at most the search's target, to a ten-millionth of the peak.</summary>
    public double Find(Func<double, double> risk) =>
        Find(risk, search.Target.Mean, Present, Size / FirstStridesPerPeak, Size * Precision);

    /// <summary>The same for any target, starting from a guess with a first stride.</summary>
    /// <exception cref="InputException">No load has so little risk, or none so much.</exception>
    public double Find(Func<double, double> risk, double target, double guess, double stride, double tolerance)
    {
        Trial low = Try(risk, guess);
        Trial high = low;
        while (low.Risk > target)
        {
            high = low;
            low = Try(risk, Lower(low.Load, stride, low.Risk));
            stride *= 2;
        }

        while (high.Risk <= target)
        {
            low = high;
            high = Try(risk, Raise(high.Load, stride, high.Risk));
            stride *= 2;
        }

        return Narrow(risk, target, low, high, tolerance);
    }

    /// <summary>A higher load to try, after one whose risk was still within the target.</summary>
    /// <exception cref="InputException">There is no higher load worth trying.</exception>
    public double Raise(double load, double stride, double risk) =>
        load < most ? Math.Min(most, load + stride) : throw TooSafe(risk);

    private double Lower(double load, double stride, double risk) =>
        load > least ? Math.Max(least, load - stride) : throw TooRisky(risk);

    private static Trial Try(Func<double, double> risk, double load)
    {
        Cancellation.Check();
        return new Trial(load, risk(load));
    }

    // False position with the Illinois rule: an end that keeps its place has its weight halved, so that both ends move.
    private static double Narrow(Func<double, double> risk, double target, Trial met, Trial missed, double tolerance)
    {
        double low = met.Load;
        double high = missed.Load;
        double lowGap = Math.Log(target / met.Risk);
        double highGap = Math.Log(missed.Risk / target);
        int lowMovesRunning = 0;
        int highMovesRunning = 0;
        while (high - low > tolerance)
        {
            bool isStuck = Math.Max(lowMovesRunning, highMovesRunning) >= MostMovesOfOneEnd;
            bool isSmooth = lowGap > 0 && double.IsFinite(lowGap + highGap) && !isStuck;
            double aim = low + ((high - low) * (isSmooth ? lowGap / (lowGap + highGap) : 0.5));
            Trial next = Try(risk, Math.Clamp(aim, low + (tolerance * Clearance), high - (tolerance * Clearance)));
            if (next.Risk > target)
            {
                high = next.Load;
                highGap = Math.Log(next.Risk / target);
                lowGap = highMovesRunning > 0 ? lowGap / 2 : lowGap;
                highMovesRunning++;
                lowMovesRunning = 0;
            }
            else
            {
                low = next.Load;
                lowGap = Math.Log(target / next.Risk);
                highGap = lowMovesRunning > 0 ? highGap / 2 : highGap;
                lowMovesRunning++;
                highMovesRunning = 0;
            }
        }

        return low;
    }

    private InputException TooRisky(double risk) => new(
        $"No load meets the target of {Goal}: it is still {Estimate.Significant(risk, 3)} with "
        + (search.LoadArea is null
            ? "all load taken away. Raise `target`, or look for exports that cannot be met."
            : $"all the relief that area {search.LoadArea} can take or pass on. Raise `target`, choose another area, "
                + "or try `ties = unlimited`."));

    private InputException TooSafe(double risk)
    {
        if (search.IsScaled && search.System.Areas.Any(area => area.Name == search.RiskArea && area.LoadMw.Max <= 0))
        {
            return NothingToScale($"Area {search.RiskArea}");
        }

        return new InputException(
            $"No load reaches the target of {Goal}: even far above all capacity it is only {Estimate.Significant(risk, 3)}. "
            + "Lower `target`.");
    }

    private static InputException NothingToScale(string subject) => new(
        $"{subject} has no load above zero, so no factor on its load reaches the target. Put its load in the load table.");

    private readonly record struct Trial(double Load, double Risk);
}
