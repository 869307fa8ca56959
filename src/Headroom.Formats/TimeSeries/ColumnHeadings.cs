using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>The row above a header, where it groups the series, as "Load" and "Price" do above the names of zones.</summary>
internal sealed class ColumnHeadings
{
    private readonly Dictionary<string, (string Text, bool IsSpread)> byHeader = [];

    public ColumnHeadings(Table table, List<SeriesColumn> columns)
    {
        if (table.Titles.LastOrDefault(title => title.RowNumber < table.RowNumber(0)) is not { } above)
        {
            return;
        }

        // A title has one text, however many cells it is merged over.
        string[] cells = table.Raw.Texts(RowChoice.CountUpTo(table.Raw, above.RowNumber) - 1);
        List<SeriesColumn> wide = columns.FindAll(column => column.Rows is null);
        int texts = wide.Select(column => cells[column.Index]).Where(cell => cell.Length > 0).Distinct().Count();
        if (texts < 2 || HeaderRow.IsComment(cells))
        {
            return;
        }

        // A heading merged over several columns is saved to CSV in the first of them alone.
        string heading = "";
        foreach (SeriesColumn column in wide)
        {
            bool isBlank = cells[column.Index].Length == 0;
            heading = isBlank ? heading : cells[column.Index];
            if (heading.Length > 0)
            {
                byHeader[column.Name] = (heading, isBlank);
            }
        }
    }

    /// <summary>A header with the heading above it.</summary>
    public string Whole(string header) => byHeader.TryGetValue(header, out var heading) ? $"{heading.Text} {header}" : header;

    /// <summary>Whether a column's heading stands to its left, and so may not be meant for it.</summary>
    public bool IsGuessed(string header) => byHeader.GetValueOrDefault(header).IsSpread;
}
