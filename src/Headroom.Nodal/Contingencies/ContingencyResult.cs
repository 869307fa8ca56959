using Headroom.Markov;

namespace Headroom.Nodal.Contingencies;

/// <summary>A contingency's impact, averaged over the steps studied, and its risk.</summary>
internal sealed class ContingencyRisk(ContingencyCase outage)
{
    public ContingencyCase Case { get; } = outage;

    public double ShedMw { get; set; }

    /// <summary>The part of <see cref="ShedMw"/> beyond that of P0 and of the smaller contingencies within this one.</summary>
    public double AddedShedMw { get; set; }

    public double IslandedMw { get; set; }

    /// <summary>Flow above ratings before operators act, summed over branches and interfaces.</summary>
    public double OverloadMw { get; set; }

    /// <summary>The highest flow over rating in any step.</summary>
    public double WorstLoading { get; set; }

    public string? WorstBranch { get; set; }

    public double FrequencyPerYear => Case.Probability * MarkovChain.HoursPerYear / Case.MeanHours;

    /// <summary>Expected load shed. What is shed with nothing out is shed at all times, and is charged to P0 in full.</summary>
    public double RiskMw => (Case.IsIntact ? 1 : Case.Probability) * AddedShedMw;

    public double OverloadRiskMw => Case.Probability * OverloadMw;
}

/// <summary>The risk of the contingencies that an element helps to cause.</summary>
internal sealed record ElementRisk(Element Element, double ShareMw, double InvolvedMw, double OverloadMw);

/// <summary>The examined contingencies with their risks, the highest first, and what they leave out.</summary>
internal sealed record ContingencyResult
{
    public required Inventory Inventory { get; init; }

    public required IReadOnlyList<int> Steps { get; init; }

    public required bool IsFromList { get; init; }

    public required IReadOnlyList<ContingencyRisk> Contingencies { get; init; }

    public required Coverage Coverage { get; init; }

    public required long PairsLeftOut { get; init; }

    /// <summary>For each bus, its part of the expected load shed.</summary>
    public required IReadOnlyList<double> ShedRisksMw { get; init; }

    /// <summary>For each branch, then each interface, its expected flow above its rating before operators act.</summary>
    public required IReadOnlyList<double> OverloadRisksMw { get; init; }

    /// <summary>For each branch, then each interface, whether one element's loss overloads it.</summary>
    public required IReadOnlyList<bool> OverloadedByOne { get; init; }

    public double RiskMw => Contingencies.Sum(each => each.RiskMw);

    public double Hours => Steps.Count * Inventory.System.Timeline.StepHours;

    /// <summary>The chance that a contingency is in force and nothing else is out.</summary>
    public double StateProbability(ContingencyRisk risk) => Coverage.NothingOut == 0 ? 0 : Coverage.NothingOut * risk.Case.Odds;

    /// <summary>For each element: its equal share of the risk of what it helps to cause, and all of that risk.</summary>
    public IEnumerable<ElementRisk> ByElement() => Contingencies
        .SelectMany(risk => risk.Case.Causes.Select(cause => (cause, risk)))
        .GroupBy(each => each.cause, each => each.risk)
        .Select(group => new ElementRisk(
            Element: group.Key,
            ShareMw: group.Sum(risk => risk.RiskMw / risk.Case.Causes.Length),
            InvolvedMw: group.Sum(risk => risk.RiskMw),
            OverloadMw: group.Sum(risk => risk.OverloadRiskMw / risk.Case.Causes.Length)))
        .OrderByDescending(each => (each.ShareMw, each.OverloadMw, -each.Element.Id));
}
