using System.Globalization;

namespace Headroom.Formats.Tables;

/// <summary>Keeps, or drops, the rows whose cell in one column is one of some values.</summary>
internal sealed record RowTest(string Place, string Column, string[] Values, bool Keeps)
{
    private const int MostValuesCompared = 2000;

    /// <summary>Those of <paramref name="kept"/> that pass. Slips of spelling are looked for in <paramref name="all"/>.</summary>
    public int[] Apply(RawTable raw, int column, int[] all, int[] kept, Faults faults)
    {
        HashSet<string> wanted = [.. Values.Select(Plain)];
        var isWanted = new Dictionary<string, bool>();
        foreach (int row in all)
        {
            RowLoop.CheckCancellation(row);
            string text = raw[column].Text(row);
            if (!isWanted.ContainsKey(text))
            {
                isWanted[text] = wanted.Contains(Plain(text));
            }
        }

        HashSet<string> present = [.. isWanted.Keys.Select(Plain)];
        foreach (string value in Values.Where(value => !present.Contains(Plain(value))))
        {
            faults.Warn($"{Place}: no row of {raw.Name} has {Faults.Quote(value)} there. If it is misspelt, the wrong rows " +
                $"are used. {Spelling.Suggest(value, isWanted.Keys.Order(StringComparer.Ordinal))}");
        }

        QuestionNearMisses(raw.Name, [.. isWanted.Where(text => !text.Value).Select(text => text.Key)], faults);
        return Array.FindAll(kept, row => isWanted[raw[column].Text(row)] == Keeps);
    }

    /// <summary>A value without regard to case, to the width of its letters or to a full stop, and 1.0 as 1.</summary>
    private static string Plain(string text)
    {
        string narrow = string.Concat(text.Select(c => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c));
        bool hasPoint = narrow.Contains('.');
        return hasPoint && decimal.TryParse(narrow, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            ? number.ToString("0.############", CultureInfo.InvariantCulture)
            : narrow.TrimEnd('.').ToUpperInvariant();
    }

    /// <summary>A row that is blank there, or differs only in spacing or punctuation, was probably not meant to differ.</summary>
    private void QuestionNearMisses(string file, string[] unwanted, Faults faults)
    {
        HashSet<string> keys = [.. Values.Where(value => value.Any(char.IsLetter)).Select(value => Spelling.Key(value))];
        string[] doubtful =
        [
            .. unwanted.Take(MostValuesCompared).Where(text => (Keeps && text.Length == 0) || keys.Contains(Spelling.Key(text))),
        ];
        if (doubtful.Length > 0)
        {
            faults.Warn($"{Place}: the rows of {file} that have {Faults.List(doubtful.Select(Faults.Quote))} there are " +
                $"{(Keeps ? "left out" : "kept")}. If they are like the others, add that to the list.");
        }
    }
}
