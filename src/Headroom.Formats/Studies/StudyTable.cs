using Headroom.Formats.Tables;

namespace Headroom.Formats.Studies;

/// <summary>One of a study's tables, which may come from several files or sheets.</summary>
/// <param name="Parts">Each file's table.</param>
/// <param name="Rows">The rows of them all, less any totals.</param>
internal sealed record StudyTable(IReadOnlyList<Table> Parts, IReadOnlyList<Row> Rows)
{
    /// <summary>The files, as messages name them.</summary>
    public string Name => string.Join(" and ", Parts.Select(part => part.Name).Distinct());

    public bool IsReadable => Parts.All(part => part.IsReadable);

    public int RowCount => Rows.Count;

    /// <summary>The rows of some tables, with an account of every title, column and cell that they do not carry.</summary>
    public static StudyTable Reviewed(IReadOnlyList<Table> parts, double? peakLoadMw = null)
    {
        var all = new List<Row>();
        foreach (Table table in parts.Where(part => part.IsReadable))
        {
            TitleUnits.Apply(table, peakLoadMw);
            List<Row> rows = TotalRows.Without(table);
            CellReview.Report(table, rows);
            RetiredRows.Report(table, rows);
            OutageColumns.QuestionHeaders(table);
            string[] unread =
                [.. table.OtherColumns.Select(column => table.Headers[column]).Where(text => text is [not '#', ..])];
            if (unread.Length > 0)
            {
                table.Faults.Note($"{table.Name}: these columns are not used: {Faults.List(unread)}.");
            }

            UnusedColumns.Report(
                table, column => ColumnGuess.Of(table, column), column => ColumnGuess.SaysAllInService(table, column));
            all.AddRange(rows);
        }

        return new StudyTable(parts, all);
    }
}
