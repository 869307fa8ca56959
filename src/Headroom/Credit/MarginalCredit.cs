using Headroom.Model;
using Headroom.Risk;

namespace Headroom.Credit;

/// <summary>
/// What one more MW of each plant, each group and each area is worth, as a share of one more MW of perfect capacity.
/// </summary>
/// <remarks>
/// With the system at its target, risk R0 falls to Rp with a small increment of perfect capacity, and to Ri with the same
/// increment of a plant. Risk is about exponential in capacity, so the plant's share is ln(R0/Ri) / ln(R0/Rp). Nothing is ever
/// made worse, so every Ri comes from one pass over the shortfalls behind R0.
/// </remarks>
internal sealed record MarginalCredit(
    Metric Metric,
    double IncrementMw,
    IReadOnlyList<(Resource Resource, Paired Share)> Plants,
    IReadOnlyList<Paired?> Groups,
    IReadOnlyList<(string Area, Paired Share)> Areas)
{
    /// <summary>
    /// Without an increment, risk is unserved energy: it has a true slope, to which every shortfall contributes. Counts of days
    /// and hours move only in steps, and need an increment large enough to move them.
    /// </summary>
    public static MarginalCredit Of(Valuer valuer, IReadOnlyList<ResourceGroup> groups, double? incrementMw = null)
    {
        PowerSystem system = valuer.AtTarget();
        Metric metric = incrementMw is null ? Metric.EueMwh : valuer.Metric;
        double stepMw = incrementMw ?? Math.Pow(10, Math.Round(Math.Log10(Math.Max(valuer.PeakMw, 1e-3) / 3000)));
        Resource[] plants = [.. system.Resources().Where(CanGrow).OrderBy(plant => plant.Name, StringComparer.Ordinal)];
        string[] areas = [.. system.Areas.Select(area => area.Name).Order(StringComparer.Ordinal)];
        PowerSystem[] cases =
        [
            system,
            system.WithLoadAdded(-stepMw, valuer.Options.Area),
            .. areas.Select(area => system.WithLoadAdded(-stepMw, area)),
            .. plants.Select(plant => system.WithScaled(each => each.Name == plant.Name, 1 + (stepMw / plant.NameplateMw))),
        ];

        // A larger wind or solar plant can move the daily peak to a step that the first case never examined.
        IReadOnlyList<CaseRisk> risks = metric == Metric.LolePeakDays ? valuer.Engine.Compare(cases) : valuer.Engine.CompareRelieved(cases);
        Paired[] risk = [.. risks.Select(each => each.Of(metric, valuer.Options.Area))];
        if (risk[1].Mean >= risk[0].Mean || risk.Any(each => each.Mean <= 0))
        {
            throw new InputException(
                $"An increment of {Estimate.Significant(stepMw, 4)} MW " + (risk[0].Mean <= 0
                    ? "has nothing to relieve: the system has no shortfall at the load that meets the target. Raise --target."
                    : risk[1].Mean >= risk[0].Mean ? $"does not move {metric.Key()}. Raise --increment or --samples."
                    : "removes every shortfall. Lower --increment."));
        }

        Paired Relief(Paired relieved) => Log(risk[0] / relieved);
        Paired[] shares = [.. risk.Skip(2).Select(each => Relief(each) / Relief(risk[1]))];
        (Resource Resource, Paired Share)[] byPlant = [.. plants.Zip(shares.Skip(areas.Length))];
        return new(metric, stepMw, byPlant, [.. groups.Select(group => OfGroup(group, byPlant))], [.. areas.Zip(shares)]);
    }

    // More of an export, or of a reserve that is held back, is not a relief.
    private static bool CanGrow(Resource resource) =>
        resource.NameplateMw > 0 && resource is not (Interchange { ImportMw.Min: < 0 } or EmergencyStep { IsReserve: true });

    // Slopes add, so a group that grows in proportion has the mean of its plants' shares, weighted by size.
    private static Paired? OfGroup(ResourceGroup group, (Resource Resource, Paired Share)[] plants) =>
        group.NameplateMw > 0 && group.Members.All(member => member.NameplateMw == 0 || CanGrow(member))
            ? plants.Where(plant => group.Contains(plant.Resource)).Select(plant => plant.Share * plant.Resource.NameplateMw).Total()
                / group.NameplateMw
            : null;

    private static Paired Log(Paired figure) => figure.Through(Math.Log(figure.Mean), 1 / figure.Mean);
}
