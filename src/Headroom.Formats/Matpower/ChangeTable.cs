using Headroom.Formats.Tables;

namespace Headroom.Formats.Matpower;

/// <summary>
/// A MATPOWER change table. The format does not say what its labels stand for, so each is taken either as an hour or as a
/// contingency, by what it changes and by its probability.
/// </summary>
internal sealed class ChangeTable
{
    // Probabilities that come this near to 1 leave no room for the case itself.
    private const double WholeProbability = 0.999;

    private readonly MatpowerCase source;
    private readonly MatlabValue table;

    /// <param name="file">Its name, which settles what its content leaves open.</param>
    /// <param name="values">What the file assigns.</param>
    /// <param name="faults">Where faults go.</param>
    /// <param name="holdsOnlyStates">Whether it was found as the contingency table that goes with some scenarios.</param>
    public ChangeTable(string file, Dictionary<string, MatlabValue> values, Faults faults, bool holdsOnlyStates = false)
    {
        source = new MatpowerCase(file, values, faults);
        table = source.Table(values.ContainsKey("chgtab") ? "chgtab" : values.Keys.First(), Change.Width);
        Change?[] changes = source.Build(table, (row, place) => new Change(row, place));
        faults.ThrowIfAny();
        ChangeSet[] sets =
            [.. changes.OfType<Change>().GroupBy(change => change.Label).Select(rows => new ChangeSet(rows.Key, [.. rows]))];
        Func<ChangeSet, bool> isHour = holdsOnlyStates ? _ => false : HourRule(sets);
        Hours = [.. sets.Where(isHour).OrderBy(set => set.Label)];
        States = [.. sets.Where(set => !isHour(set))];
        if (source.Unread.Any())
        {
            faults.Warn($"{file}: only {table.Name} is read, and not {Faults.List(source.Unread.Select(each => each.Name))}. "
                + $"Any changes there are missing from the study. Move them into {table.Name}.");
        }
    }

    public string File => source.File;

    public Faults Faults => source.Faults;

    /// <summary>The labels that are hours, in order.</summary>
    public ChangeSet[] Hours { get; }

    /// <summary>The labels that are contingencies.</summary>
    public ChangeSet[] States { get; }

    /// <summary>Whether a file's only table, or the one called <c>chgtab</c>, has the seven columns of a change table.</summary>
    public static bool IsIn(Dictionary<string, MatlabValue> values) => values.ContainsKey("chgtab")
        || (values.Count == 1 && values.Values.First().Rows is [{ Numbers.Length: Change.Width }, ..]);

    /// <summary>The numbers of the areas that its changes name.</summary>
    public HashSet<double> NamedAreas() =>
        [.. Hours.Concat(States).SelectMany(set => set.Changes).Where(each => each.IsAreaWide).Select(each => each.Index)];

    /// <summary>Runs a step that may refuse a change, and puts the refusal down to the change's line.</summary>
    public void Try(Change change, Action step)
    {
        try
        {
            step();
        }
        catch (InputException refusal)
        {
            source.Fault(table, change.Place, refusal.Message);
        }
    }

    private Func<ChangeSet, bool> HourRule(ChangeSet[] sets)
    {
        bool isCalledScenarios = File.StartsWith("scenarios", StringComparison.Ordinal);
        bool changesBalance = sets.Any(set => set.Changes.Any(change => change.IsOfBalance));
        bool switchesOff = sets.Any(set => set.Changes.Any(change => change.IsOutage));
        if (!changesBalance || (switchesOff && !isCalledScenarios))
        {
            return _ => false;
        }

        // A contingency is a rare departure from the case. Scenarios have no probabilities, or between them cover all time.
        double[] probabilities = [.. sets.Select(set => Math.Max(0, set.Probability))];
        bool coverAllTime = File.StartsWith("contab", StringComparison.Ordinal)
            ? probabilities.Max() >= 1
            : probabilities.Sum() >= WholeProbability;
        bool areEquallyLikely = probabilities.Length > 1 && probabilities.Min() == probabilities.Max();
        if (probabilities.Max() == 0 || coverAllTime || (isCalledScenarios && areEquallyLikely))
        {
            return _ => true;
        }

        return set => isCalledScenarios && set.Probability <= 0;
    }
}
