namespace Headroom.Formats.Tables;

/// <summary>What reading some files turned up, gathered so that the user hears of every fault at once.</summary>
internal sealed class Faults
{
    /// <summary>One slip can spoil a million rows; the first few show it.</summary>
    private const int ShownOfOneKind = 20;

    private readonly List<string> _errors = [];
    private readonly HashSet<string> _seen = [];
    private readonly List<string> _warnings = [];
    private readonly List<string> _notes = [];
    private readonly OrderedDictionary<string, int> _countByKind = [];

    /// <summary>The number of faults so far, shown or not.</summary>
    public int Count { get; private set; }

    public bool Any => Count > 0;

    /// <summary>What is allowed but probably wrong.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>How the input was understood.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Records a fault. Those that share a <paramref name="kind"/>, such as a column, are cut short after twenty.</summary>
    public void Add(string message, string? kind = null)
    {
        Count++;

        // A cell that is read twice is reported once. Past the first thousands, remembering them is not worth the memory.
        if (_seen.Count < 5000 ? !_seen.Add(message) : _seen.Contains(message))
        {
            return;
        }

        if (kind is null || (_countByKind[kind] = _countByKind.GetValueOrDefault(kind) + 1) <= ShownOfOneKind)
        {
            _errors.Add(message);
        }
    }

    public void Warn(string message) => AddOnce(_warnings, message);

    public void Note(string message) => AddOnce(_notes, message);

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
        other._errors.ForEach(error => Add(error));
        other._warnings.ForEach(Warn);
        other._notes.ForEach(Note);
    }

    public void ThrowIfAny()
    {
        if (Any)
        {
            IEnumerable<string> rest = _countByKind
                .Where(kind => kind.Value > ShownOfOneKind)
                .Select(kind => $"{kind.Key}: and {kind.Value - ShownOfOneKind:N0} more faults.");
            throw new InputException([.. _errors, .. rest]);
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
