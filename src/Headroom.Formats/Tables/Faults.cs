namespace Headroom.Formats.Tables;

/// <summary>What reading some files turned up, gathered so that the user hears of every fault at once.</summary>
internal sealed class Faults
{
    /// <summary>One slip can spoil a million rows; the first few show it.</summary>
    private const int ShownOfOneKind = 20;

    private const int MostRemembered = 5000;

    private readonly List<string> errors = [];
    private readonly HashSet<string> seen = [];
    private readonly List<string> warnings = [];
    private readonly List<string> notes = [];
    private readonly List<string> omissions = [];
    private readonly List<SettingAdvice> advice = [];
    private readonly HashSet<string> ruledOut = [];
    private readonly OrderedDictionary<string, int> countByKind = [];

    /// <summary>The number of faults so far, shown or not.</summary>
    public int Count { get; private set; }

    public bool Any => Count > 0;

    /// <summary>What is allowed but probably wrong.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>How the input was understood.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>What sound files of their format hold and Headroom does not model. Each is also a note.</summary>
    public IReadOnlyList<string> Omissions => omissions;

    /// <summary>The settings that the faults and warnings advise, for the file that was being read.</summary>
    public IReadOnlyList<SettingAdvice> Advice => advice;

    /// <summary>The series of load that drew a warning which would be needless if another table named them as areas.</summary>
    public HashSet<string> DoubtedAreas { get; } = [];

    /// <summary>
    /// Records a fault. Those that share a <paramref name="kind"/>, such as a column, are cut short after twenty.
    /// </summary>
    public void Add(string message, string? kind = null)
    {
        Count++;

        // A cell that is read twice is reported once. Past the first thousands, remembering them is not worth the memory.
        bool isRepeat = seen.Count < MostRemembered ? !seen.Add(message) : seen.Contains(message);
        if (isRepeat)
        {
            return;
        }

        if (kind is not null)
        {
            countByKind[kind] = countByKind.GetValueOrDefault(kind) + 1;
        }

        if (kind is null || countByKind[kind] <= ShownOfOneKind)
        {
            errors.Add(message);
        }
    }

    public void Warn(string message) => AddOnce(warnings, message);

    public void Note(string message) => AddOnce(notes, message);

    /// <summary>Records a limit of the model that no change to the file can cure, for every result to state.</summary>
    public void Omit(string message)
    {
        AddOnce(omissions, message);
        Note(message);
    }

    /// <summary>Records a setting that would cure a fault or a warning, and returns it as the message should spell it.</summary>
    public string Advise(SettingAdvice setting)
    {
        if (!advice.Contains(setting) && !ruledOut.Contains(setting.Key))
        {
            advice.Add(setting);
        }

        return setting.ToString();
    }

    /// <summary>Keeps out of <see cref="Advice"/> a setting that would end a refusal by hiding its cause.</summary>
    public void RuleOut(string key) => ruledOut.Add(key);

    /// <summary>Runs a step that may refuse its input, and keeps its faults with the rest.</summary>
    public T? Try<T>(Func<T> step, string? place = null)
        where T : class?
    {
        try
        {
            return step();
        }
        catch (InputException refusal)
        {
            foreach (string fault in refusal.Faults)
            {
                Add(place is null ? fault : $"{place}: {fault}");
            }

            return null;
        }
    }

    /// <summary>Takes over what was found on another thread.</summary>
    public void Absorb(Faults other)
    {
        other.errors.ForEach(error => Add(error));
        other.warnings.ForEach(Warn);
        other.notes.ForEach(Note);
        other.omissions.ForEach(Omit);
        other.advice.ForEach(setting => Advise(setting));
    }

    public void ThrowIfAny()
    {
        if (Any)
        {
            IEnumerable<string> rest = countByKind
                .Where(kind => kind.Value > ShownOfOneKind)
                .Select(kind => $"{kind.Key}: and {kind.Value - ShownOfOneKind:N0} more faults.");
            throw new InputException([.. errors, .. rest]);
        }
    }

    /// <summary>A user's text in quotes, on one line and short enough for a message.</summary>
    public static string Quote(string text) => $"\"{Spelling.Brief(text)}\"";

    /// <summary>The first few of some names, for a message.</summary>
    public static string List(IEnumerable<string> names, int shown = 12) => Spelling.List(names, shown);

    private static void AddOnce(List<string> messages, string message)
    {
        if (!messages.Contains(message))
        {
            messages.Add(message);
        }
    }
}
