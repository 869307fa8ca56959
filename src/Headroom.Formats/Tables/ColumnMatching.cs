namespace Headroom.Formats.Tables;

/// <summary>Settles which of a table's headers is which of the columns that a reader looks for.</summary>
internal sealed class ColumnMatching(string tableName, IReadOnlyList<string> cells, TableOptions options, Faults faults)
{
    private readonly Headers headers = new(cells);
    private readonly Dictionary<string, Match?> matches = [];
    private readonly HashSet<int> passedOver = [];

    /// <summary>The columns that are read.</summary>
    public IEnumerable<int> Taken => matches.Values.OfType<Match>().Select(match => match.Index);

    /// <summary>The columns that go unread and need no further word: the planner has said so, or has been told.</summary>
    public IReadOnlySet<int> PassedOver => passedOver;

    /// <summary>What the header holds, for a message about what it lacks.</summary>
    public string HeaderSentence => cells.Any(header => header.Length > 0)
        ? $"The header has {Faults.List(cells.Where(header => header.Length > 0))}."
        : "No header row was found.";

    public string Label(int column) => cells[column].Length > 0 ? Faults.Quote(cells[column])[1..^1] : $"column {column + 1}";

    /// <summary>Where a column is. It need not be one of those that were matched together.</summary>
    public Match? Find(Column column)
    {
        if (!matches.TryGetValue(column.Name, out Match? match))
        {
            List<(Match Match, int Rank)> found = headers.Find(column);
            match = found.Find(each => cells[each.Match.Index] == column.Name).Match ?? found.FirstOrDefault().Match;
            matches[column.Name] = match;
        }

        return match;
    }

    public void Use(Column column, Match match) => matches[column.Name] = match;

    /// <summary>Finds each column, and returns whether all that are required are there.</summary>
    public bool MatchAll(IReadOnlyList<Column> columns)
    {
        passedOver.UnionWith(options.Stated.Ignored);
        var found = columns.Select(Candidates).ToList();
        HashSet<int> byOwnName = [.. found.SelectMany(all => all).Where(each => each.Rank == 0).Select(each => each.Match.Index)];
        foreach ((Column column, List<(Match Match, int Rank)> all) in columns.Zip(found))
        {
            all.RemoveAll(each => each.Rank > 0 && byOwnName.Contains(each.Match.Index));
            Choose(column, all);
        }

        bool IsFound(string name) => matches.GetValueOrDefault(name) is not null;
        foreach (Column standIn in columns.Where(column => column.StandsInFor.Any(IsFound)))
        {
            matches[standIn.Name] = null;
        }

        ReportShared(columns);
        HashSet<int> known = [.. found.SelectMany(all => all).Select(each => each.Match.Index), .. Taken, .. passedOver];
        int[] unknown = [.. Enumerable.Range(0, cells.Count).Where(index => !known.Contains(index))];
        foreach (Column column in columns.Where(column => Find(column) is null))
        {
            ReportAbsent(column, unknown, columns);
        }

        return columns.All(column => column.Optional || Find(column) is not null);
    }

    private List<(Match Match, int Rank)> Candidates(Column column)
    {
        if (options.Stated.Matches.TryGetValue(column.Name, out Match? stated))
        {
            return [(stated, 0)];
        }

        List<(Match Match, int Rank)> all = headers.Find(column);
        all.RemoveAll(each => options.Stated.Claims(each.Match.Index));
        return all;
    }

    private void Choose(Column column, List<(Match Match, int Rank)> all)
    {
        if (all.Count > 1 && (!options.CheckSpelling || column.IsRare))
        {
            Find(column);
            return;
        }

        matches[column.Name] = all.FirstOrDefault().Match;
        if (all is not [var best, var rival, ..])
        {
            return;
        }

        string both =
            $"{tableName}: the columns {Label(best.Match.Index)} and {Label(rival.Match.Index)} both give {column.Name}.";
        if (best.Rank == rival.Rank)
        {
            faults.Add($"{both} Remove or rename one.");
        }
        else if (best.Rank > 0 || column.IsNumeric)
        {
            // An id beside a name, or a fuel beside a type, is just an extra column.
            faults.Warn($"{both} {Label(best.Match.Index)} is used.");
            passedOver.Add(rival.Match.Index);
        }
    }

    private void ReportShared(IReadOnlyList<Column> columns)
    {
        IEnumerable<Column> guessed = columns.Where(column =>
            options.CheckSpelling && Find(column) is not null && !options.Stated.Matches.ContainsKey(column.Name));
        foreach (IGrouping<int, Column> shared in guessed.GroupBy(column => Find(column)!.Index))
        {
            if (shared.Select(column => column.Name).Distinct().ToArray() is [var one, var other, ..])
            {
                faults.Add($"{tableName}: the column {Label(shared.Key)} could be {one} or {other}. Rename it to one of them.");
            }
        }
    }

    private void ReportAbsent(Column column, int[] unknown, IReadOnlyList<Column> columns)
    {
        string caution = column.Caution is null ? "" : $" {column.Caution}";
        int alike = column.IsRare ? -1 : Array.FindIndex(unknown, index => headers.Resembles(index, column));
        if (alike >= 0 && (options.CheckSpelling || !column.Optional))
        {
            faults.Add(NearMiss(cells[unknown[alike]], column, columns) + caution);
        }
        else if (!column.Optional)
        {
            faults.Add(
                $"{tableName}: the column {column.Name} is missing. Add it. {HeaderSentence}" +
                HowToState(column, unknown) + caution);
        }
    }

    private string NearMiss(string header, Column column, IReadOnlyList<Column> columns)
    {
        string start = $"{tableName}: the column {Faults.Quote(header)} is not known";
        string orIgnore = column.Optional ? ", or start its header with # to have it ignored" : "";
        if (column.ForeignUnitIn(header) is { } unit)
        {
            // Renaming would keep its numbers and change their meaning, as from outages a year to a share of the time.
            Column[] fitting = [.. columns.Where(other => other.UnitIn(header) is not null && Find(other) is null)];
            return fitting is [var only]
                ? $"{start}. By its unit, {unit.Written}, it is {only.Name}. Rename it to {only.HeaderFor(header)}{orIgnore}."
                : $"{start}, and its unit, {unit.Written}, is not one of {column.Name}. " +
                    $"Give {column.Name} in a column of its own, and start this header with #.";
        }

        bool mayHideUnit = header.AsSpan().ContainsAny('(', '[') && column.UnitIn(header) is null;
        return $"{start}, but looks like {column.Name}. Rename it to {column.HeaderFor(header)}{orIgnore}." +
            (mayHideUnit ? " If its unit differs, convert its values too." : "");
    }

    private string HowToState(Column column, int[] unknown)
    {
        if (options.SettingsTable is not { } table || unknown.Length == 0)
        {
            return "";
        }

        string[] fitting = [.. unknown.Select(index => cells[index]).Where(header => column.UnitIn(header) is not null)];
        string setting = column.Setting(fitting is [var only] ? only : "its header");
        return $" If it is there under another name, state {setting} under [{table}] in study.toml.";
    }
}
