using Headroom.Model;
using Headroom.Risk;

namespace Headroom.Credit;

/// <summary>A group's least and greatest credit over runs of so many years, and the standard error of so few years.</summary>
internal sealed record RecordError(ResourceGroup Group, int Years, double LowestMw, double HighestMw, double ErrorMw);

/// <summary>Credit in each weather year, and how far a short record strays from the whole one.</summary>
/// <remarks>
/// Credit is found afresh for runs of k consecutive years out of n, wrapping round so that all years count alike. Their spread
/// understates the error, since they overlap the whole record. So the error of n years is the jackknife's, from the runs that
/// leave one year out, and that of k independent years is √(n / k) times as large.
/// </remarks>
internal sealed record YearlyCredit(IReadOnlyList<PeriodCredit> Years, IReadOnlyList<RecordError> Errors)
{
    private const int MostRuns = 10;

    public static YearlyCredit Of(Valuer valuer, IReadOnlyList<ResourceGroup> groups)
    {
        WeatherYear[] years = [.. valuer.System.Timeline.Years.Where(year => year.Weight > 0)];
        int n = years.Length;
        Paired[][] Runs(int length)
        {
            int count = length == 1 || length == n - 1 ? n : Math.Min(n, MostRuns);
            WeatherYear[] Run(int run) => [.. years.Concat(years).Skip(run * n / count).Take(length)];
            return length == n
                ? [valuer.LastIn(groups)]
                : [.. Enumerable.Range(0, count).Select(run => In(valuer, groups, Run(run)))];
        }

        int[] lengths = [.. ((int[])[1, 2, 5, 10, 20, n - 1, n]).Where(k => k >= 1 && k <= n).Distinct().Order()];
        Dictionary<int, Paired[][]> runsMw = lengths.ToDictionary(k => k, Runs);
        IEnumerable<RecordError> ErrorsOf(ResourceGroup group, int g)
        {
            double[] Credits(int k) => [.. runsMw[k].Select(run => run[g].Mean)];
            double meanMw = Credits(n - 1).Average();
            double wholeVariance = (n - 1) * Credits(n - 1).Average(mw => (mw - meanMw) * (mw - meanMw));
            return lengths.Select(
                k => new RecordError(group, k, Credits(k).Min(), Credits(k).Max(), Math.Sqrt(wholeVariance * n / k)));
        }

        return new(
            [.. groups.SelectMany((group, g) => years.Select((year, y) => new PeriodCredit(group, year.Label, runsMw[1][y][g])))],
            n == 1 ? [] : [.. groups.SelectMany(ErrorsOf)]);
    }

    /// <summary>The same steps, with only some years studied.</summary>
    public static Timeline Only(Timeline timeline, IReadOnlyList<WeatherYear> years) =>
        timeline.WithWeights([.. timeline.Years.Select(year => years.Contains(year) ? year.Weight : 0)]);

    private static Paired[] In(Valuer valuer, IReadOnlyList<ResourceGroup> groups, WeatherYear[] years)
    {
        Timeline timeline = Only(valuer.System.Timeline, years);
        PowerSystem whole = valuer.System with { Timeline = timeline };
        return valuer.CreditsMw(
            [.. groups.Select(group => new Addition(whole, valuer.Without(group) with { Timeline = timeline }))]);
    }
}
