namespace Headroom.Formats.Tables;

/// <summary>What the planner has said of a table's columns, by their places in it.</summary>
/// <param name="Matches">Where each of the reader's columns is, by its name.</param>
/// <param name="Ignored">The columns that are not to be read.</param>
internal sealed record StatedColumns(IReadOnlyDictionary<string, Match> Matches, IReadOnlySet<int> Ignored)
{
    public static StatedColumns None { get; } = new(new Dictionary<string, Match>(), new HashSet<int>());

    /// <summary>Whether a column is spoken for, so that its header is not to be matched.</summary>
    public bool Claims(int index) => Ignored.Contains(index) || Matches.Values.Any(match => match.Index == index);
}
