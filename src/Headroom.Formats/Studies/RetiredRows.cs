using Headroom.Formats.Tables;

namespace Headroom.Formats.Studies;

/// <summary>Finds the rows that say somewhere that they are out of service. Every row of a table counts all the same.</summary>
internal static class RetiredRows
{
    private static readonly string[] OutOfService =
        ["retired", "mothballed", "decommissioned", "closed", "cancelled", "canceled", "withdrawn", "stillgelegt"];

    /// <summary>Whether a cell says that something is no longer there. "Closed cycle" and "closed loop" do not.</summary>
    public static bool Says(string text)
    {
        List<string> words = CellMarks.Words(text);
        return words.Exists(OutOfService.Contains) && !words.Exists(word => word is "cycle" or "loop" or "not" or "be");
    }

    public static void Report(Table table, List<Row> rows)
    {
        if (!table.Columns.Any(column => column.IsSummed))
        {
            return;
        }

        // A column of status that goes unread has a warning of its own, and one that picks the rows was the planner's choice.
        HashSet<int> told =
        [
            .. table.UnaccountedColumns.Where(column => ColumnGuess.IsStatus(table.Headers[column])),
            .. table.Options.Rows.Tests.Where(test => test.Keeps).Select(test => Headers.IndexOf(table.Headers, test.Column)),
        ];
        int[] columns = [.. Enumerable.Range(0, table.Headers.Count).Where(column => !told.Contains(column))];
        string? Saying(Row row) => columns.Where(column => table.Cell(row.Index, column).Length > "close".Length)
            .Select(column => table.Text(row.Index, column)).FirstOrDefault(Says);
        string cure = $"or name them in drop under [{table.Options.SettingsTable}] in study.toml.";
        if (rows.FindAll(row => Saying(row) is not null) is [var first, ..] retired)
        {
            string others = retired.Count > 1 ? $", as are {retired.Count - 1:N0} more like it" : "";
            table.Faults.Warn($"{first.Place}: it says {Faults.Quote(Saying(first)!)}, but is in service in the study{others}. " +
                $"That understates the risk. Remove such rows, {cure}");
        }

        int lastRow = rows.Count == 0 ? 0 : table.RowNumber(rows[^1].Index);
        bool IsHeading(Title title) => title.RowNumber < lastRow && title.RowNumber > table.RowNumber(rows[0].Index);
        if (table.Titles.FirstOrDefault(title => IsHeading(title) && Says(title.Text)) is { } heading)
        {
            table.Faults.Warn($"{table.Name}, row {heading.RowNumber}: the rows under {Faults.Quote(heading.Text)} are in " +
                $"service in the study. If it is their heading, that understates the risk. Remove them, {cure}");
        }
    }
}
