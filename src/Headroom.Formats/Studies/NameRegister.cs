using Headroom.Formats.Tables;

namespace Headroom.Formats.Studies;

/// <summary>The names of one kind of thing in a study, so that each is given once and every mention finds it.</summary>
internal sealed class NameRegister(string kind, string home)
{
    // Ends the key of a name without its unit. No loose name holds it, since that has no white space.
    private const string WithoutUnit = "\n";

    // Suggestions are slow to find, and past the first faults are not shown.
    private const int MostFaultsWithSuggestions = 200;

    private readonly OrderedDictionary<string, string> places = [];
    private readonly Dictionary<string, string?> loose = [];
    private readonly Dictionary<Table, string> joinAdvice = [];

    public int Count => places.Count;

    /// <summary>The names that were mentioned and never given.</summary>
    public HashSet<string> Unmet { get; } = [];

    /// <summary>The file and row in which each name was given.</summary>
    public IReadOnlyDictionary<string, string> Places => places;

    /// <summary>
    /// Set where the table that gives these names could not be read: mentions are then not faults of their own.
    /// </summary>
    public bool Incomplete { get; set; }

    public string this[int index] => places.GetAt(index).Key;

    public void Add(string name, string place = "")
    {
        places.TryAdd(name, place);
        foreach (string key in new[] { Loose(name), Loose(Measure.Split(name).Stem) + WithoutUnit })
        {
            loose[key] = loose.TryGetValue(key, out string? other) && other != name ? null : name;
        }
    }

    /// <summary>Reads the name that a row gives to a new thing.</summary>
    public string Define(Row row, Column column)
    {
        string name = row.Text(column);
        if (name.Length > 0 && places.TryGetValue(name, out string? place))
        {
            row.Fault(column, $"{Faults.Quote(name)} is already the name of a {kind} ({place}). Give each its own name." +
                HowToJoin(row, column));
        }

        Add(name, row.Place);
        return name;
    }

    /// <summary>
    /// The name meant: as written or, if that leaves only one, in another case or spacing, or without its unit.
    /// </summary>
    public string? Find(string written)
    {
        if (places.ContainsKey(written))
        {
            return written;
        }

        string key = Loose(written);
        bool isHeader = kind is "area" or "series";
        return loose.GetValueOrDefault(key) ?? (isHeader ? loose.GetValueOrDefault(key + WithoutUnit) : null);
    }

    public string Unknown(string written) =>
        $"there is no {kind} {Faults.Quote(written)} in {home}. {Spelling.Suggest(written, places.Keys)}";

    public string Required(Row row, Column column) => row.Text(column) is { Length: > 0 } text ? Resolve(row, column, text) : "";

    public string? Optional(Row row, Column column) =>
        row.OptionalText(column) is { } text && (row.Has(column) || places.ContainsKey(text)) ? Resolve(row, column, text) : null;

    public string[] List(Row row, Column column) =>
        row.OptionalText(column) is { } text && places.ContainsKey(text) ? [text]
        : [.. NameList.Split(row.Has(column) ? row.Text(column) : "").Select(name => Resolve(row, column, name))];

    private string HowToJoin(Row row, Column column)
    {
        if (!joinAdvice.TryGetValue(row.Table, out string? advice))
        {
            string[]? headers = row.Table.Options.SettingsTable is null ? null : UniqueHeaders.Beside(row.Table, column);
            advice = headers is null ? " If a row was entered twice, remove one."
                : $" If these are different ones, state columns.{column.Name} = {UniqueHeaders.AsToml(headers)} " +
                    $"under [{row.Table.Options.SettingsTable}] in study.toml, to join the columns into one name.";
            joinAdvice[row.Table] = advice;
        }

        return advice;
    }

    private static string Loose(string name) =>
        string.Concat(name.Where(c => !char.IsWhiteSpace(c) && c != '_')).ToUpperInvariant();

    private string Resolve(Row row, Column column, string written)
    {
        string? name = Find(written);
        if (name is null && !Incomplete)
        {
            Unmet.Add(written);
            bool suggests = row.Table.Faults.Count < MostFaultsWithSuggestions;
            row.Fault(column, suggests ? Unknown(written) : $"there is no {kind} {Faults.Quote(written)}.");
        }

        return name ?? written;
    }
}

/// <summary>Several names in one cell, parted by semicolons. A semicolon within a name is doubled.</summary>
internal static class NameList
{
    public static string? Join(IEnumerable<string> names) =>
        string.Join("; ", names.Select(name => name.Replace(";", ";;", StringComparison.Ordinal))) is { Length: > 0 } text
            ? text
            : null;

    public static string[] Split(string text) =>
    [
        .. text.Replace(";;", "\0", StringComparison.Ordinal)
            .Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(name => name.Replace('\0', ';')),
    ];
}
