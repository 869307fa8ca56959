using System.Collections.Concurrent;

namespace Headroom.Formats.Tables;

/// <summary>Where a column was found, and the units to convert its values from and to.</summary>
internal sealed record Match(int Index, Measure? From = null, Measure? To = null);

/// <summary>Matches the cells of one row to the columns that a reader looks for.</summary>
internal sealed class Headers(IReadOnlyList<string> cells)
{
    /// <summary>Ordinary headers that happen to lie one slip from one of ours.</summary>
    private static readonly string[] OrdinaryWords = ["county", "country", "game", "state", "status", "stat", "lime"];

    private static readonly ConcurrentDictionary<string, (string, string, Measure?)> ParsedNames = new();

    private readonly (string Key, string Stem, Measure? Measure)[] parsed = [.. cells.Select(Parse)];

    /// <summary>
    /// The header that a setting names: as it is written, or else with or without its unit. -1 if there is none.
    /// </summary>
    public static int IndexOf(IReadOnlyList<string> headers, string wanted)
    {
        List<string> all = [.. headers];
        string key = Spelling.Key(wanted);
        int index = all.IndexOf(wanted);
        if (index < 0 && key.Length > 0)
        {
            index = all.FindIndex(header => Spelling.Key(header) == key);
        }

        if (index < 0 && key.Length > 0)
        {
            index = all.FindIndex(header => Spelling.Key(Measure.SplitBracket(header).Stem) == key);
        }

        return index;
    }

    /// <summary>
    /// Every cell that could be this column with its rank, best first: its own name (0) comes before any synonym.
    /// </summary>
    public List<(Match Match, int Rank)> Find(Column column)
    {
        var found = new List<(Match Match, int Rank)>();
        Measure? own = Known(column.Name).Measure;
        for (int rank = 0; rank <= column.Synonyms.Length; rank++)
        {
            (string key, string stem, Measure? unit) = Known(rank == 0 ? column.Name : column.Synonyms[rank - 1]);
            for (int i = 0; i < parsed.Length; i++)
            {
                (string cellKey, string cellStem, Measure? cellUnit) = parsed[i];
                bool same = cellKey == key || (unit is not null && cellKey == stem && IsLike(unit, own));
                bool inUnit = cellUnit is not null && (cellStem == stem || cellStem == key) && Accepts(own ?? unit, cellUnit);
                if (cellKey.Length > 0 && (same || inUnit) && !found.Exists(other => other.Match.Index == i))
                {
                    Measure? from = same ? unit : cellUnit;
                    bool converts = own is null ? from == Measure.Percent : IsLike(from, own);
                    found.Add((converts ? new Match(i, from, own) : new Match(i), rank));
                }
            }
        }

        return found;
    }

    /// <summary>Whether a cell that matched nothing is probably meant as this column.</summary>
    public bool Resembles(int index, Column column)
    {
        (string key, string stem, _) = parsed[index];
        if (key.Length == 0 || cells[index].StartsWith('#') || OrdinaryWords.Contains(key))
        {
            return false;
        }

        (string ownKey, string ownStem, _) = Known(column.Name);
        string beforeBracket = Spelling.Key(cells[index].Split('(', '[')[0]);
        string[] longSynonyms = [.. column.Synonyms.Where(synonym => synonym.Length >= 9)];
        return beforeBracket == ownStem || beforeBracket == ownKey
            || column.Synonyms.Any(synonym => Spelling.Key(synonym) == beforeBracket)
            || Spelling.Nearest(key, [ownKey, .. longSynonyms]) is not null
            || Spelling.Nearest(stem, [ownStem]) is not null;
    }

    private static bool IsLike(Measure? a, Measure? b) => a?.Dimension == b?.Dimension;

    private static bool Accepts(Measure? wanted, Measure given) => wanted is null
        ? given.Dimension is Dimension.Ratio or Dimension.Money or Dimension.Angle
        : given.Dimension == wanted.Dimension;

    private static (string Key, string Stem, Measure? Measure) Known(string name) => ParsedNames.GetOrAdd(name, Parse);

    private static (string Key, string Stem, Measure? Measure) Parse(string header)
    {
        (string stem, Measure? measure) = Measure.Split(header);
        return (Spelling.Key(header), Spelling.Key(stem), measure);
    }
}
