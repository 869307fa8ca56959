using Headroom.Formats.Settings;
using Headroom.Formats.Tables;

namespace Headroom.Formats.Studies;

/// <summary>Finds the columns that together tell a table's rows apart, such as a plant's name and a generator's number.</summary>
internal static class UniqueHeaders
{
    private const int MostColumnsTried = 30;
    private const int MostPairedColumns = 6;

    private static readonly string[] LabelWords = ["id", "name", "unit", "generator", "block", "no", "number", "code", "circuit"];

    /// <summary>The header of a column of names and that of another which makes them unique, if there is one.</summary>
    public static string[]? Beside(Table table, Column name)
    {
        if (table.Find(name) is not { Index: var first } || table.Options.Stated.Matches.ContainsKey(name.Name))
        {
            return null;
        }

        return Label(table, first) is { } second
            ? [table.Headers[first], table.Headers[second]]
            : WithTwoLabels(table, first);
    }

    /// <summary>Two plants in a country may share a name, so a generator may need its plant's code as well.</summary>
    private static string[]? WithTwoLabels(Table table, int first)
    {
        int[] labels = [.. Labels(table, first).Take(MostPairedColumns)];
        foreach (int last in labels.Reverse())
        {
            int middle = Array.FindLastIndex(labels, each => each < last && AreUnique(table, first, each, last));
            if (middle >= 0)
            {
                return [table.Headers[first], table.Headers[labels[middle]], table.Headers[last]];
            }
        }

        return null;
    }

    /// <summary>A column of labels which, joined to another, leaves no two rows alike.</summary>
    public static int? Label(Table table, int first) =>
        Labels(table, first).Take(MostColumnsTried).Cast<int?>().FirstOrDefault(column => AreUnique(table, first, column!.Value));

    public static bool AreUnique(Table table, params int[] columns)
    {
        var seen = new HashSet<string>();
        return table.Rows.All(row => seen.Add(string.Join(' ', columns.Select(column => table.Text(row.Index, column)))));
    }

    public static string AsToml(IEnumerable<string> headers) => $"[{string.Join(", ", headers.Select(SettingsText.Quote))}]";

    // A number for each row would tell apart even a row that was entered twice.
    private static IEnumerable<int> Labels(Table table, int first) => table.OtherColumns.Where(column =>
        column != first && CellMarks.Words(table.Headers[column]).Exists(LabelWords.Contains)
        && Spelling.Key(table.Headers[column]) is not ("no" or "number"));
}
