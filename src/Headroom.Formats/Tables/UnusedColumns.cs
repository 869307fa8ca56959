using Headroom.Formats.Settings;

namespace Headroom.Formats.Tables;

/// <summary>Names every column of a table that holds something and is not read.</summary>
internal static class UnusedColumns
{
    private static readonly string[] RemarkWords =
        ["note", "notes", "comment", "comments", "remark", "remarks", "description", "source", "sources", "reference"];

    /// <param name="table">A table whose reader has asked for all its columns.</param>
    /// <param name="guess">
    /// What a column may be and what to do about it, as sentences, or null if nothing suggests itself.
    /// </param>
    /// <param name="isHarmless">Whether the reader knows a column to say nothing new.</param>
    public static void Report(Table table, Func<int, string?>? guess = null, Func<int, bool>? isHarmless = null)
    {
        var plain = new List<int>();
        bool Matters(int column) => HoldsData(table, column) && isHarmless?.Invoke(column) != true;
        foreach (int column in table.UnaccountedColumns.Where(Matters))
        {
            if (guess?.Invoke(column) is { } likely)
            {
                table.Faults.Warn($"{table.Name}: the column {Quoted(table, column)} {likely}");
            }
            else if (!table.Headers[column].StartsWith('#'))
            {
                plain.Add(column);
            }
        }

        if (plain.Count > 0)
        {
            string names = Faults.List(plain.Select(table.Label));
            table.Faults.Warn($"{table.Name}: {(plain.Count == 1 ? $"the column {names} is" : $"the columns {names} are")} not " +
                $"used. Whatever {(plain.Count == 1 ? "it says" : "they say")} has no part in the results. {Cure(table, plain)}");
        }

        WarnOfRemarksThatAreRead(table);
    }

    /// <summary>How to say that columns are not needed.</summary>
    public static string Cure(Table table, IReadOnlyList<int> columns)
    {
        const string Mark = "start its header with #";
        if (table.Options.SettingsTable is not { } settings || columns.Any(column => table.Headers[column].Length == 0))
        {
            return $"If a column is not needed, {Mark}.";
        }

        string list = string.Join(", ", columns.Select(column => SettingsText.Quote(table.Headers[column])));
        return list.Length > 200
            ? $"Name those that are needed in columns under [{settings}] in study.toml, and state ignore = \"*\" there."
            : $"If a column is not needed, {Mark}, or state ignore = [{list}] under [{settings}] in study.toml.";
    }

    private static string Quoted(Table table, int column) =>
        table.Headers[column].Length > 0 ? Faults.Quote(table.Headers[column]) : $"{column + 1}, which has no header,";

    /// <summary>False for a column that is empty, holds remarks in words, or only numbers the rows.</summary>
    private static bool HoldsData(Table table, int column)
    {
        List<string> words = CellMarks.Words(table.Headers[column]);
        bool isRemark = words.Count > 0 && words.TrueForAll(RemarkWords.Contains);
        bool counts = Spelling.Key(table.Headers[column]) is "" or "index" or "row" or "no" or "unnamed0" && column == 0;
        bool holdsData = false;
        foreach (Row row in table.Rows)
        {
            string text = table.Text(row.Index, column);
            counts &= int.TryParse(text, out int number) && number - row.Index is 0 or 1;
            holdsData |= isRemark ? NumberText.LooksNumeric(text) : !NumberText.IsBlank(text);
        }

        return holdsData && !counts;
    }

    /// <summary>A # does not hide a header that is known, since "# Units" is a fair name for a count.</summary>
    private static void WarnOfRemarksThatAreRead(Table table)
    {
        foreach (Column column in table.Columns.Where(column => !table.Options.Stated.Matches.ContainsKey(column.Name)))
        {
            bool isMarked = table.Find(column) is { } match && table.Headers[match.Index].StartsWith('#') && match.Index > 0;
            if (isMarked && !column.Whole)
            {
                table.Faults.Warn(
                    $"{table.Name}: the column {Quoted(table, table.Find(column)!.Index)} is read as {column.Name}, " +
                    "though its header starts with #. To leave it out, give it a header such as \"# not used\".");
            }
        }
    }
}
