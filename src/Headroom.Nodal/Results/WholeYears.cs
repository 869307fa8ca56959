using Headroom.Nodal.Sampling;
using Headroom.Risk;

namespace Headroom.Nodal.Results;

/// <summary>
/// The unserved energy of the samples that every week has drawn. Only these are whole years, so only they can tell the chance of
/// any shortfall or the tail. After two rounds they are the pilot and the floor.
/// </summary>
internal sealed class WholeYears
{
    public const double TailShare = 0.05;

    private readonly (double Probability, double[] UnservedMwh)[] scenarios;

    public WholeYears(NodalRun run, int figure) => scenarios =
    [
        .. run.Allocation.Pilot.GroupBy(cell => run.Weeks[cell.Week].Scenario).Select(cells => (
            run.Weeks[cells.First().Week].Probability,
            Enumerable.Range(
                0, Math.Min(cells.First().Count + run.Allocation.Floor, cells.Min(cell => run.Draws[cell.Week].Count)))
                .Select(draw => cells.Sum(cell => run.Draws[cell.Week][draw][figure])).ToArray())),
    ];

    /// <summary>The 95% upper bound on the chance of something that no sample showed.</summary>
    public double ChanceIfUnseen => 1 - Math.Pow(0.05, scenarios.Max(each => each.Probability / each.UnservedMwh.Length));

    public Estimate ChanceOfAny() => Mean(unservedMwh => unservedMwh > 0 ? 1 : 0);

    /// <summary>The 95th percentile plus the mean excess over it, divided by the tail's share.</summary>
    public Estimate Cvar95()
    {
        double share = 0;
        double percentileMwh = scenarios
            .SelectMany(each => each.UnservedMwh.Select(mwh => (Mwh: mwh, Share: each.Probability / each.UnservedMwh.Length)))
            .OrderByDescending(sample => sample.Mwh)
            .First(sample => (share += sample.Share) >= TailShare).Mwh;
        Estimate tail = Mean(unservedMwh => percentileMwh + (Math.Max(0, unservedMwh - percentileMwh) / TailShare));

        // With few samples the tail is the worst one alone, which is about as uncertain as any one sample.
        int count = scenarios.Sum(each => each.UnservedMwh.Length);
        return tail.StandardError == 0 && count * TailShare <= 1
            ? tail with { StandardError = Mean(unservedMwh => unservedMwh).StandardError * Math.Sqrt(count) }
            : tail;
    }

    private Estimate Mean(Func<double, double> of)
    {
        double mean = 0, variance = 0;
        foreach ((double probability, double[] unservedMwh) in scenarios)
        {
            (double own, int count) = (unservedMwh.Average(of), unservedMwh.Length);
            mean += probability * own;
            double squares = unservedMwh.Sum(mwh => Math.Pow(of(mwh) - own, 2));
            variance += count < 2 ? 0 : probability * probability * squares / count / (count - 1);
        }

        return StratifiedMeans.Of(mean, variance);
    }
}
