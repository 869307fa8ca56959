using Headroom.Markov;
using Headroom.Markov.Protection;
using Headroom.Model;
using Headroom.Work;

namespace Headroom.Nodal.Contingencies;

/// <summary>Gives probabilities to a study's own contingency list.</summary>
/// <remarks>
/// Each generator and branch is up or down at the study's rates. A contingency without a probability is the independent overlap
/// of its elements. One with a probability, or of a category that has one cause, is a process of its own.
/// </remarks>
internal sealed class ListedOutages
{
    private const int MaxWays = 1000;

    // None of NERC's categories has a derate or a change of load.
    private const string ChangedCategory = "changed";

    private readonly Inventory inventory;
    private readonly IReadOnlyList<SharedStructure> structures;
    private readonly List<double> unavailabilities = [];
    private readonly Dictionary<Element, Component> componentOf = [];
    private readonly List<string> faults = [];

    private ListedOutages(Inventory inventory, IReadOnlyList<SharedStructure> structures)
    {
        this.inventory = inventory;
        this.structures = structures;
    }

    /// <exception cref="InputException">A contingency lacks a probability that it needs, or cannot happen.</exception>
    public static Catalogue Of(Inventory inventory, ContingencyOptions options, Action<string> warn)
    {
        var list = new ListedOutages(inventory, options.Structures ?? []);
        list.AddProcessesOfEquipment();
        ListEntry[] entries = list.DistinctEntries(warn);
        list.TakeGivenProbabilities(entries);
        List<ContingencyCase> outages = list.ResolveAll(entries, options);
        if (list.faults.Count > 0)
        {
            throw new InputException(list.faults);
        }

        return new Catalogue(outages, list.unavailabilities);
    }

    private void AddProcessesOfEquipment()
    {
        foreach (Element machine in inventory.Elements.Where(element => !element.IsBranch))
        {
            componentOf[machine] = Process(machine.Name, [machine], (machine.FailuresPerYear, machine.MttrHours));
        }

        foreach (Branch branch in inventory.Network.Branches)
        {
            Element[] lost = inventory.OfBranch(branch.Name);
            componentOf[lost[0]] = Process(branch.Name, lost, inventory.RatesOf(branch));
        }

        foreach (CommonModeGroup group in inventory.System.CommonModeGroups.Where(group => inventory.MembersOf(group).Length > 0))
        {
            Process(group.Name, [], inventory.RatesOf(group.Outages));
        }
    }

    // In order of size, so that each overlap comes after its parts.
    private ListEntry[] DistinctEntries(Action<string> warn)
    {
        var entries = inventory.System.Network!.Contingencies
            .SelectMany(Ways)
            .GroupBy(entry => (Key(entry.Components), entry.HasOneCause ? entry.Given.Name : null))
            .ToArray();
        string[] repeated = [.. entries.SelectMany(same => same.Skip(1)).Select(entry => entry.Name)];
        if (repeated.Length > 0)
        {
            warn($"Contingencies that repeat another are counted once. Left out: {Spelling.List(repeated)}.");
        }

        return
        [
            .. entries
                .Select(same => same.MaxBy(entry => entry.Given.Probability) ?? same.First())
                .OrderBy(entry => entry.Components.Length),
        ];
    }

    // The probability given for the loss of one element replaces that element's own, in overlaps too.
    private void TakeGivenProbabilities(ListEntry[] entries)
    {
        foreach (ListEntry entry in entries.Where(entry => !entry.HasOneCause && entry.Given.Probability is not null))
        {
            unavailabilities[entry.Components[0].Process] = entry.Given.Probability!.Value;
        }
    }

    private List<ContingencyCase> ResolveAll(ListEntry[] entries, ContingencyOptions options)
    {
        Dictionary<Component, List<(Component[] Components, ContingencyCase Case)>> overlaps = [];
        List<ContingencyCase> outages = [];
        foreach (ListEntry entry in entries)
        {
            Cancellation.Check();
            ContingencyCase outage = Resolve(entry);
            if (!entry.HasOneCause && options.Includes(outage.Category))
            {
                // Only what is examined can have its share taken out of a larger overlap, or load shed would go uncounted.
                outage = outage with
                {
                    Parts = [.. entry.Components.SelectMany(each => overlaps.GetValueOrDefault(each, []))
                        .Where(smaller => smaller.Components.All(entry.Components.Contains)).Select(smaller => smaller.Case)],
                };
                overlaps.TryAdd(entry.Components[0], []);
                overlaps[entry.Components[0]].Add((entry.Components, outage));
            }

            outages.Add(outage);
        }

        return outages;
    }

    private static string Key(Component[] lost) => string.Join(' ', lost.Select(each => each.Process).Order());

    private static string Category(Component[] lost) => lost switch
    {
        [{ Lost: [{ Kind: ElementKind.Pole }, _] }] => "P7.2",
        [var one] => $"P1.{(int)one.Lost[0].Kind}",
        [var one, var other] => one.Lost[0].IsBranch && other.Lost[0].IsBranch ? "P6" : "P3",
        _ => $"N-{lost.Length}",
    };

    private static IEnumerable<Element[]> Choose(ArraySegment<Element> copies, int count) => count == 0
        ? [[]]
        : Enumerable.Range(0, Math.Max(0, copies.Count - count + 1))
            .SelectMany(first => Choose(copies[(first + 1)..], count - 1).Select(rest => (Element[])[copies[first], .. rest]));

    private Component Process(string name, Element[] lost, (double FailuresPerYear, double MttrHours) rates)
    {
        double downHours = rates.FailuresPerYear * rates.MttrHours;
        unavailabilities.Add(downHours / (MarkovChain.HoursPerYear + downHours));
        return new Component(name, lost, unavailabilities.Count - 1, rates.MttrHours);
    }

    // "One copy of a unit" can happen in as many ways as it has copies. A probability that is given covers them all.
    private IEnumerable<ListEntry> Ways(Contingency given)
    {
        Cancellation.Check();
        Component[] branches = [.. given.Branches.Distinct().Select(name => componentOf[inventory.OfBranch(name)[0]])];
        Element[][] ways = [[]];
        foreach ((string unit, int count) in given.Units.CountBy(name => name).OrderBy(each => each.Key, StringComparer.Ordinal))
        {
            ways =
            [
                .. ways.SelectMany(way => Choose(inventory.OfPlant(unit), count).Select(more => (Element[])[.. way, .. more]))
                    .Take(MaxWays + 1),
            ];
        }

        if (ways.Length is 0 or > MaxWays || branches.Length + given.Units.Count + given.Changes.Count == 0)
        {
            faults.Add($"Contingency {given.Name} " + (ways.Length > MaxWays
                ? $"can happen in more than {MaxWays:N0} ways, counting the copies of its units. Split those units."
                : "must name branches, or units and stores no more often than they have copies."));
            return [];
        }

        Contingency each = given with { Probability = given.Probability / ways.Length };
        return ways.Select(way => new ListEntry(
            ways.Length == 1 ? given.Name : $"{given.Name} ({string.Join(", ", way.Select(copy => copy.Name))})",
            each,
            [.. way.Select(copy => componentOf[copy]), .. branches]));
    }

    private ContingencyCase Resolve(ListEntry entry)
    {
        Component[] causes = entry.HasOneCause ? [OneCause(entry)] : entry.Components;
        Element[] lost = [.. entry.Components.SelectMany(each => each.Lost)];
        double[] chances = [.. causes.Select(cause => unavailabilities[cause.Process])];
        return new ContingencyCase(
            entry.Name,
            entry.Category ?? (entry.HasChanges ? ChangedCategory : Category(entry.Components)),
            [.. lost.Union(entry.Given.Changes.SelectMany(ElementsOf))],
            lost,
            chances.Aggregate(1.0, (product, chance) => product * chance),
            1 / causes.Sum(cause => 1 / cause.MttrHours))
        {
            Odds = chances.Aggregate(1.0, (product, chance) => product * chance / Coverage.Availability(chance)),
            Process = causes is [var only] ? only.Process : null,
            Changes = entry.Given.Changes,
        };
    }

    private Element[] ElementsOf(ContingencyChange change) => change.Kind switch
    {
        ChangeKind.CapacityFactor => inventory.OfPlant(change.Of),
        ChangeKind.Rating or ChangeKind.Emergency => inventory.OfBranch(change.Of),
        _ => [],
    };

    private Component OneCause(ListEntry entry)
    {
        AssumedRates rates = inventory.Rates;
        switch (entry.Given.Probability, entry.Category, entry.Components)
        {
            case (null, "P7" or "P7.1", [{ Lost: [{ Kind: ElementKind.Line }] } a, { Lost: [{ Kind: ElementKind.Line }] } b]):
                return Process(entry.Name, [], inventory.RatesOf(StructureOf(a.Name, b.Name)));
            case (null, "P2" or "P2.1", [{ Lost: [{ Kind: ElementKind.Line }] }]):
                return Process(entry.Name, [], (rates[Assumed.Openings], rates[Assumed.Switching]));
            case (null, _, []):
                faults.Add($"Contingency {entry.Name} loses nothing, so no outage rate tells its probability. Give it one.");
                break;
            case (null, _, _) when !entry.IsOfOneCauseCategory:
                // The changes follow from the losses, and are as likely.
                unavailabilities.Add(entry.Components.Aggregate(1.0, (chance, each) => chance * unavailabilities[each.Process]));
                return new Component(entry.Name, [], unavailabilities.Count - 1, 1 / entry.Components.Sum(c => 1 / c.MttrHours));
            case (null, _, _):
                faults.Add(
                    $"Contingency {entry.Name} is of category {entry.Category}, so it has one cause, and its probability does "
                        + "not follow from its elements. Give its probability, or leave the list out and give the breakers.");
                break;
        }

        unavailabilities.Add(entry.Given.Probability ?? 0);
        return new Component(entry.Name, [], unavailabilities.Count - 1, double.NaN);
    }

    private SharedStructure StructureOf(string one, string other)
    {
        bool Joins(SharedStructure each) =>
            (each.Circuit == one && each.OtherCircuit == other) || (each.Circuit == other && each.OtherCircuit == one);
        return structures.FirstOrDefault(Joins) ?? new SharedStructure(one, other);
    }

    /// <summary>A generator, a whole branch or a common cause, and its place among the independent processes.</summary>
    private sealed record Component(string Name, Element[] Lost, int Process, double MttrHours);

    private sealed record ListEntry(string Name, Contingency Given, Component[] Components)
    {
        public string? Category =>
            Given.Category?.Trim() is ['p' or 'P', >= '0' and <= '7', ..] code ? code.ToUpperInvariant() : Given.Category;

        public bool HasChanges => Given.Changes.Count > 0;

        public bool IsOfOneCauseCategory =>
            Category is ['P', '2' or '4' or '5', ..] || (Components.Length > 1 && Category is ['P', '7', ..]);

        public bool HasOneCause =>
            HasChanges || IsOfOneCauseCategory || (Components.Length > 1 && Given.Probability is not null);
    }
}
