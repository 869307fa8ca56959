using Headroom.Model;
using Headroom.Risk;

namespace Headroom.Credit;

/// <summary>The range of a group's credit over records of so many years, and the standard error that weather leaves in one.</summary>
internal sealed record RecordError(ResourceGroup Group, int Years, double LowestMw, double HighestMw, double ErrorMw);

/// <summary>Credit in each weather year, and how far a short record strays from the whole one.</summary>
/// <remarks>
/// Credit is found afresh for runs of k consecutive years out of n, wrapping round so that all years count alike. A run is
/// part of the whole record, which shrinks its mean square deviation by 1 - k/n; dividing that out gives the error of k years
/// of new weather. The error of all n years is the jackknife's, from the runs that leave one year out.
/// </remarks>
internal sealed record YearlyCredit(IReadOnlyList<PeriodCredit> Years, IReadOnlyList<RecordError> Errors)
{
    private const int MostRuns = 12;

    public static YearlyCredit Of(Valuer valuer, IReadOnlyList<ResourceGroup> groups)
    {
        WeatherYear[] years = [.. valuer.System.Timeline.Years.Where(year => year.Weight > 0)];
        int n = years.Length;
        Paired[] wholeMw = valuer.LastIn(groups);
        Paired[][] singleMw = n == 1 ? [wholeMw] : [.. years.Select(year => In(valuer, groups, [year]))];
        List<RecordError> errors = [];
        foreach (int k in ((int[])[1, 2, 3, 5, 10, 20, n - 1]).Where(k => k >= 1 && k < n).Distinct().Order())
        {
            int runs = k == n - 1 ? n : Math.Min(n, MostRuns);
            Paired[][] runsMw = k == 1 ? singleMw :
            [
                .. Enumerable.Range(0, runs).Select(run => In(valuer, groups, [.. years.Concat(years).Skip(run * n / runs).Take(k)])),
            ];
            foreach ((int g, ResourceGroup group) in groups.Index())
            {
                double[] valuesMw = [.. runsMw.Select(run => run[g].Mean)];
                double errorMw = Math.Sqrt(valuesMw.Average(mw => Math.Pow(mw - wholeMw[g].Mean, 2)) / (1 - ((double)k / n)));
                errors.Add(new(group, k, valuesMw.Min(), valuesMw.Max(), errorMw));
                if (k == n - 1)
                {
                    errors.Add(new(group, n, wholeMw[g].Mean, wholeMw[g].Mean, errorMw * Math.Sqrt((double)k / n)));
                }
            }
        }

        return new(
            [.. groups.SelectMany((group, g) => years.Select((year, y) => new PeriodCredit(group, year.Label, singleMw[y][g])))],
            [.. groups.SelectMany(group => errors.Where(error => error.Group == group))]);
    }

    /// <summary>The same steps, with only some years studied.</summary>
    public static Timeline Only(Timeline timeline, IReadOnlyList<WeatherYear> years) =>
        timeline.WithWeights([.. timeline.Years.Select(year => years.Contains(year) ? year.Weight : 0)]);

    private static Paired[] In(Valuer valuer, IReadOnlyList<ResourceGroup> groups, WeatherYear[] years)
    {
        Timeline timeline = Only(valuer.System.Timeline, years);
        PowerSystem whole = valuer.System with { Timeline = timeline };
        return valuer.CreditsMw([.. groups.Select(group => new Addition(whole, valuer.Without(group) with { Timeline = timeline }))]);
    }
}
