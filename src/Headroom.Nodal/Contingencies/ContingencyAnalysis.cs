using Headroom.Model;
using Headroom.Work;

namespace Headroom.Nodal.Contingencies;

/// <summary>Probability times impact, for every contingency of a study.</summary>
/// <remarks>
/// Expected shed load is I(0) + Σ p(a) [I(a) - I(0)] + Σ p(a) p(b) [I(ab) - I(a) - I(b) + I(0)] + ...,
/// where p is the chance that an independent outage is in force whatever else is. Each contingency's risk is its term of
/// that series, so no megawatt is counted twice. A negative term is taken as zero.
/// </remarks>
internal sealed class ContingencyAnalysis
{
    private const int PieceSize = 128;
    private const double ShortfallMw = 1e-6;

    // P0, with nothing out, comes first among the contingencies.
    private const int IntactPlace = 0;

    private readonly Inventory inventory;
    private readonly Ratings ratings;
    private readonly Condition[] conditions;
    private readonly ContingencyRisk[] risks;
    private readonly Dictionary<ContingencyCase, int> places;
    private readonly HashSet<ContingencyCase> reported;
    private readonly double[] addedInStepMw;
    private readonly double[] shedRisksMw;
    private readonly double[] overloadRisksMw;
    private readonly bool[] overloadedByOne;
    private double intactShedMw;

    private ContingencyAnalysis(
        Inventory inventory,
        Ratings ratings,
        IReadOnlyList<int> steps,
        ContingencyCase[] all,
        IEnumerable<ContingencyCase> reported)
    {
        this.inventory = inventory;
        this.ratings = ratings;
        this.reported = [.. reported];
        conditions =
        [
            .. from step in steps
               from level in inventory.System.LoadLevels
               where level.Probability > 0
               select new Condition(step, level.Factor, level.Probability / steps.Count),
        ];
        shedRisksMw = new double[inventory.Network.Buses.Count];
        risks = [.. all.Select(outage => new ContingencyRisk(outage))];
        places = all.Index().ToDictionary(each => each.Item, each => each.Index);
        addedInStepMw = new double[all.Length];
        overloadRisksMw = new double[ratings.Names.Length];
        overloadedByOne = new bool[ratings.Names.Length];
    }

    /// <exception cref="InputException">The study has no network, or the options do not fit it.</exception>
    /// <exception cref="Solver.SolverException">A redispatch could not be solved.</exception>
    public static ContingencyResult Run(PowerSystem system, ContingencyOptions options, IWorkRunner runner, Action<string> warn)
    {
        system.Validate();
        system = system.Canonical();
        IReadOnlyList<int> steps = options.Steps ?? PeakSteps(system, 1);
        var inventory = new Inventory(system, steps, options.Rates);
        bool isFromList = !options.Enumerate && system.Network!.Contingencies.Count > 0;
        Catalogue catalogue = isFromList ? ListedOutages.Of(inventory, options, warn) : Enumeration.Of(inventory, options);

        CheckCategories(options, catalogue, warn);
        WarnOfAssumedRates(inventory, warn);
        WarnOfIntakes(system, warn);

        ContingencyCase[] chosen = [.. catalogue.Cases.Where(outage => options.Includes(outage.Category))];
        HashSet<ContingencyCase> needed = [.. chosen, .. chosen.SelectMany(outage => outage.Parts)];
        var coverage = Coverage.Of(catalogue.Unavailabilities, chosen);
        var intact = new ContingencyCase("nothing out", "P0", [], [], coverage.NothingOut, double.NaN) { Odds = 1 };
        var ratings = new Ratings(system, inventory.Network, emergency: !options.NormalRatings);
        var analysis = new ContingencyAnalysis(
            inventory,
            ratings,
            steps,
            [intact, .. catalogue.Cases.Where(needed.Contains)],
            [intact, .. chosen]);
        analysis.FindImpacts(runner);
        return new ContingencyResult
        {
            Inventory = inventory,
            Steps = steps,
            IsFromList = isFromList,
            Contingencies = [.. analysis.risks.Where(risk => analysis.reported.Contains(risk.Case))
                .OrderByDescending(risk => (risk.RiskMw, risk.OverloadRiskMw, risk.Case.Probability))],
            Coverage = coverage,
            PairsLeftOut = catalogue.PairsLeftOut,
            ShedRisksMw = analysis.shedRisksMw,
            OverloadRisksMw = analysis.overloadRisksMw,
            OverloadedByOne = analysis.overloadedByOne,
        };
    }

    /// <summary>The steps of highest system load, in order of time: by default, from all years that have a weight.</summary>
    public static int[] PeakSteps(PowerSystem system, int count, IEnumerable<int>? among = null, bool netLoad = false)
    {
        var load = new SystemLoad(system);
        among ??= system.Timeline.Years
            .Where(year => year.Weight > 0)
            .SelectMany(year => Enumerable.Range(year.FirstStep, year.StepCount));
        return [.. among.OrderByDescending(step => netLoad ? load.NetMw(step) : load.GrossMw(step)).Take(count).Order()];
    }

    private static void WarnOfAssumedRates(Inventory inventory, Action<string> warn)
    {
        static string Word(ElementKind kind) => kind == ElementKind.Pole ? "DC line" : kind.ToString().ToLowerInvariant();

        string kinds = string.Join(" or ", inventory.KindsAssumed.Select(Word));
        if (kinds.Length > 0)
        {
            warn($"No {kinds} of the study has outage data, so for contingencies they fail at assumed rates.");
        }
    }

    private static void WarnOfIntakes(PowerSystem system, Action<string> warn)
    {
        string names = Spelling.List(
            system.Units.Where(unit => unit is { Operation.MinMw: < 0, Count: > 0 }).Select(unit => unit.Name), shown: 5);
        if (names.Length > 0)
        {
            warn($"These units may draw power, but in contingencies draw none: {names}. "
                + "Overloads before operators act may therefore differ.");
        }
    }

    private static void CheckCategories(ContingencyOptions options, Catalogue catalogue, Action<string> warn)
    {
        string[] found = [.. catalogue.Cases.Select(outage => outage.Category).Distinct()];
        bool IsAbsent(string chosen) => !found.Any((options with { Categories = [chosen] }).Includes);
        foreach (string category in options.Categories.Where(IsAbsent))
        {
            if (category.ToUpperInvariant() is not (['P', >= '0' and <= '7'] or ['P', >= '1' and <= '7', '.', >= '1' and <= '6']))
            {
                throw new InputException(
                    $"'{Spelling.Brief(category)}' is not a category. Choose from P0 to P7, or an event such as P4.2.");
            }

            if (category is not [_, '0'])
            {
                warn($"No contingency is of category {category}.");
            }
        }
    }

    private void FindImpacts(IWorkRunner runner)
    {
        int piecesInStep = (risks.Length + PieceSize - 1) / PieceSize;
        if ((long)piecesInStep * conditions.Length > int.MaxValue)
        {
            throw new InputException(
                $"{risks.Length:N0} contingencies in {conditions.Length:N0} steps are too many. Choose fewer hours.");
        }

        var stage = new WorkStage<Impact[]>(
            "Examining contingencies",
            piecesInStep * conditions.Length,
            () => new ImpactWorker(this, piecesInStep),
            (piece, impacts) => Merge(piece % piecesInStep * PieceSize, conditions[piece / piecesInStep].Weight, impacts),
            Impact.Write,
            Impact.Read);
        if (runner.Run(stage) < stage.PieceCount)
        {
            throw new OperationCanceledException();
        }
    }

    // Pieces arrive in order, so P0 and each contingency's parts have been seen for this step.
    private void Merge(int firstPlace, double weight, Impact[] impacts)
    {
        foreach ((int offset, Impact impact) in impacts.Index())
        {
            int place = firstPlace + offset;
            double shedMw = impact.Shed.Sum(bus => bus.Mw);
            AddToContingency(place, weight, impact, shedMw);
            if (reported.Contains(risks[place].Case))
            {
                AddToBusesAndLimits(place, weight, impact, shedMw);
            }
        }
    }

    private void AddToContingency(int place, double weight, Impact impact, double shedMw)
    {
        ContingencyRisk risk = risks[place];
        double anywayMw = place == IntactPlace ? 0 : intactShedMw;
        double addedMw = shedMw - anywayMw - risk.Case.Parts.Sum(part => addedInStepMw[places[part]]);
        if (place == IntactPlace)
        {
            intactShedMw = shedMw;
        }

        addedInStepMw[place] = addedMw > ShortfallMw ? addedMw : 0;
        risk.AddedShedMw += addedInStepMw[place] * weight;
        risk.ShedMw += shedMw * weight;
        risk.IslandedMw += impact.IslandedMw * weight;
        if (impact.WorstLoading > risk.WorstLoading)
        {
            risk.WorstLoading = impact.WorstLoading;
            risk.WorstBranch = ratings.Names[impact.WorstLimit];
        }
    }

    private void AddToBusesAndLimits(int place, double weight, Impact impact, double shedMw)
    {
        ContingencyRisk risk = risks[place];
        ContingencyCase outage = risk.Case;
        if (addedInStepMw[place] > 0)
        {
            // What is shed with nothing out is shed at all times.
            double probability = place == IntactPlace ? 1 : outage.Probability;
            foreach ((int bus, double mw) in impact.Shed)
            {
                shedRisksMw[bus] += probability * addedInStepMw[place] * weight * mw / shedMw;
            }
        }

        foreach ((int limit, double excessMw) in impact.Overloads)
        {
            risk.OverloadMw += excessMw * weight;
            overloadRisksMw[limit] += outage.Probability * excessMw * weight;
            overloadedByOne[limit] |= outage.Lost.Length + outage.Changes.Count <= 1;
        }
    }

    private sealed class ImpactWorker(ContingencyAnalysis analysis, int piecesInStep) : IWorker<Impact[]>, IDisposable
    {
        private readonly ImpactFinder finder = new(analysis.inventory, analysis.ratings);

        public Impact[] Run(int piece) =>
        [
            .. analysis.risks.Skip(piece % piecesInStep * PieceSize).Take(PieceSize)
                .Select(risk => finder.Of(risk.Case, analysis.conditions[piece / piecesInStep])),
        ];

        public void Dispose() => finder.Dispose();
    }
}
