using Headroom.Exact;
using Headroom.Model;
using Headroom.Risk;

namespace Headroom.Planning;

/// <summary>
/// The value of lost load, the yearly cost of a perfect MW where known, and resources to weigh against their own costs.
/// </summary>
internal sealed record Prices(double VollPerMwh, double? CostPerMwYear, IReadOnlyList<Candidate> Candidates);

/// <summary>Resources of the study, with a yearly cost for each MW of nameplate. Null takes the study's fixed costs.</summary>
internal sealed record Candidate(Resources Resources, double? CostPerMwYear);

/// <summary>The yearly costs with so much perfect capacity added. Only changes of capacity are charged.</summary>
internal sealed record CostAtCapacity(double AddedMw, double CapacityCost, Paired LostLoadCost);

/// <summary>
/// A candidate's cost against the lost load that it avoids, for each MW and year: on average, and for one more MW.
/// </summary>
internal sealed record CandidateValue(string Name, double NameplateMw, double Cost, Paired Value, Paired MarginalValue);

/// <summary>Where more capacity stops paying.</summary>
/// <param name="LolhHours">The cost of capacity over the value of lost load.</param>
/// <param name="RuleMw">The perfect capacity to add for LOLH to equal that.</param>
/// <param name="LeastCostMw">The perfect capacity to add for the least total cost.</param>
/// <param name="Curve">The costs around both.</param>
internal sealed record Optimum(double LolhHours, Paired RuleMw, Paired LeastCostMw, IReadOnlyList<CostAtCapacity> Curve);

internal sealed record EconomicStandard(Optimum? Optimum, IReadOnlyList<CandidateValue> Candidates);

/// <summary>
/// Total cost is least where one more MW avoids as much lost load as it costs: -VOLL dEUE/dMW = cost. In one pool without
/// memory -dEUE/dMW is LOLH, which gives the rule LOLH × VOLL = cost. A MW also spares stores before a shortfall, and may
/// stand behind a full tie, so otherwise the slope of EUE has to be measured.
/// </summary>
internal sealed class Economics
{
    private const int PointsEachSide = 10;
    private const int MostRounds = 8;

    /// <summary>The change of size by which a candidate's marginal value is measured.</summary>
    private const double Nudge = 0.02;

    private readonly Goal goal;
    private readonly Prices prices;
    private readonly (Func<Resource, bool> Chosen, double NameplateMw, double Cost)[] candidates;

    /// <exception cref="InputException">A candidate has no size or no cost, or capacity can never pay.</exception>
    public Economics(Goal goal, Prices prices)
    {
        (this.goal, this.prices) = (goal, prices);
        candidates = [.. prices.Candidates.Select(Resolve)];
        if (prices.CostPerMwYear / prices.VollPerMwh is { } hours)
        {
            double mostHours = goal.System.Timeline.Years.Min(year => year.StepCount) * goal.System.Timeline.StepHours;
            Search = hours < mostHours
                ? goal.Flat(goal.System) with { Metric = Metric.LolhHours, Target = hours }
                : throw new InputException(
                    $"At these prices a MW pays only with {Estimate.Significant(hours, 4)} hours of shortfall, and the study has "
                    + $"{Estimate.Significant(mostHours, 6)} hours. Give the cost of capacity per MW and year, and the value of "
                    + "lost load per MWh.");
        }
    }

    /// <summary>The search for the flat load at which the rule holds; null without a cost of capacity.</summary>
    public LoadSearch? Search { get; }

    /// <param name="ruleMw">The perfect capacity that <see cref="Search"/> called for, if there was one.</param>
    public EconomicStandard Solve(Paired ruleMw)
    {
        PowerSystem system = goal.System;
        IReadOnlyList<CaseRisk> risks = goal.Engine.Compare(
        [
            system,
            Search is null ? system : goal.WithPerfect(ruleMw.Mean),
            .. candidates.SelectMany(each => new[] { 0, 1 - Nudge, 1 + Nudge }
                .Select(factor => system.WithScaled(each.Chosen, factor))),
        ]);
        return new EconomicStandard(
            Search is null ? null : Optimise(ruleMw, risks[1].Of(Metric.EueMwh, goal.Area).Mean / Search.Target.Mean),
            [.. candidates.Select((each, c) => new CandidateValue(
                prices.Candidates[c].Resources.ToString(),
                each.NameplateMw,
                each.Cost,
                (LostLoadCost(risks[2 + (3 * c)]) - LostLoadCost(risks[0])) / each.NameplateMw,
                (LostLoadCost(risks[3 + (3 * c)]) - LostLoadCost(risks[4 + (3 * c)])) / (2 * Nudge * each.NameplateMw)))]);
    }

    private Paired LostLoadCost(CaseRisk risk) => risk.Of(Metric.EueMwh) * prices.VollPerMwh;

    // EUE over LOLH, the mean depth of a shortfall, is also about the MW over which risk falls by a factor of e.
    private Optimum Optimise(Paired ruleMw, double depthMw)
    {
        double cost = prices.CostPerMwYear!.Value, middleMw = ruleMw.Mean, strideMw = Math.Max(depthMw / 5, goal.SizeMw / 2000);
        bool isRuleExact = !ExactScope.IsIsolated(goal.System) && ExactScope.Faults(goal.System).Count == 0 && goal.Area is null;
        for (int round = 0; round < MostRounds; round++)
        {
            double[] addedMw =
                [.. Enumerable.Range(-PointsEachSide, (2 * PointsEachSide) + 1).Select(point => middleMw + (point * strideMw))];
            IReadOnlyList<CaseRisk> risks = goal.Engine.Compare([.. addedMw.Select(goal.WithPerfect)]);
            CostAtCapacity[] curve = [.. addedMw.Zip(risks, (mw, risk) => new CostAtCapacity(mw, mw * cost, LostLoadCost(risk)))];
            Paired[] value = [.. curve.Zip(curve[1..], (less, more) => (less.LostLoadCost - more.LostLoadCost) / strideMw)];
            int best = Array.FindIndex(value, each => each.Mean <= cost);
            if (isRuleExact || best > 0)
            {
                Paired leastMw = isRuleExact ? ruleMw : addedMw[best] + (strideMw * Crossing(value, best, cost));
                return new Optimum(Search!.Target.Mean, ruleMw, leastMw, curve);
            }

            middleMw += (best == 0 ? -1.5 : 1.5) * PointsEachSide * strideMw;
        }

        throw new InputException(
            "Total cost has no least value near the capacity at which LOLH × VOLL equals its cost. Check both prices.");
    }

    // Where the value of a MW passes its cost, in strides from the point between value[after - 1] and value[after].
    private static Paired Crossing(Paired[] value, int after, double cost)
    {
        (Paired above, Paired below) = (value[after - 1], value[after]);
        double share = below.Mean > 0
            ? Math.Log(above.Mean / cost) / Math.Log(above.Mean / below.Mean)
            : (above.Mean - cost) / (above.Mean - below.Mean);

        // The slope that turns the value's error into MW is taken over a wider span, which is less noisy.
        (int first, int last) = (Math.Max(0, after - 2), Math.Min(value.Length - 1, after + 1));
        double fall = (value[first].Mean - value[last].Mean) / (last - first);
        return ((above * (1 - share)) + (below * share)).Through(share - 0.5, 1 / (fall > 0 ? fall : above.Mean - below.Mean));
    }

    private (Func<Resource, bool>, double, double) Resolve(Candidate candidate)
    {
        Resource[] chosen = [.. candidate.Resources.In(goal.System).OrderBy(resource => resource.Name, StringComparer.Ordinal)];
        double nameplateMw = chosen.Sum(resource => resource.NameplateMw);
        string name = Spelling.Brief(candidate.Resources.ToString());
        if (nameplateMw <= 0)
        {
            throw new InputException(
                $"The candidate {name} has no capacity. Put it in the study at the size that would be built.");
        }

        return (candidate.Resources.Matcher(goal.System), nameplateMw, candidate.CostPerMwYear ?? chosen.Sum(resource =>
            resource.NameplateMw / nameplateMw * ((resource as Equipment)?.FixedCostPerMwYear ?? throw new InputException(
                $"The candidate {resource.Name} has no fixed_cost_per_mw_year. Give its yearly cost for each MW, as in "
                + $"\"{name}=90000\"."))));
    }
}
