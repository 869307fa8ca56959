using Headroom.Formats.Tables;
using Headroom.Formats.Times;

namespace Headroom.Formats.TimeSeries;

/// <summary>One of several tables in a file, with its rows as an editor numbers them.</summary>
internal sealed record StackedTable(int HeaderRow, int LastRow, string[] Headers);

/// <summary>Finds tables that stand one above another, each under a header of its own.</summary>
internal static class StackedTables
{
    /// <summary>The tables of series among some rows. A header that is repeated word for word starts none.</summary>
    public static List<StackedTable> In(RawTable raw, int first, int end)
    {
        List<StackedTable> tables = [];
        int lastData = 0;
        for (int row = first; row < end; row++)
        {
            RowLoop.CheckCancellation(row);
            if (HasNumber(raw, row))
            {
                lastData = row;
            }
            else if (HeaderIn(raw, row) is { } headers && !(tables is [.., var above] && above.Headers.SequenceEqual(headers)))
            {
                Close();
                tables.Add(new StackedTable(raw.RowNumber(row), 0, headers));
            }
        }

        Close();
        return tables.FindAll(table => table.LastRow > table.HeaderRow);

        void Close()
        {
            if (tables.Count > 0)
            {
                tables[^1] = tables[^1] with { LastRow = raw.RowNumber(LastOfData(raw, lastData)) };
            }
        }
    }

    /// <summary>A title with a date in it belongs to the table below.</summary>
    private static int LastOfData(RawTable raw, int row) =>
        row > 0 && DayHeadings.DateOf(raw.Texts(row)) is not null ? row - 1 : row;

    private static string[]? HeaderIn(RawTable raw, int row)
    {
        string[] cells = raw.Texts(row);
        string[] filled = Array.FindAll(cells, cell => cell.Length > 0);
        bool isHeader = filled.Length > 1 && !HeaderRow.IsComment(cells) && Array.Exists(filled, TimeLayout.IsAboutTime)
            && !Array.Exists(filled, cell => NumberText.LooksNumeric(cell) || StampText.TryParse(cell, out _));
        return isHeader ? filled : null;
    }

    /// <summary>Quickly, by the first byte of each cell, as every row of every file passes here.</summary>
    private static bool HasNumber(RawTable raw, int row)
    {
        for (int column = 0; column < raw.ColumnCount; column++)
        {
            ReadOnlySpan<byte> cell = raw[column][row];
            if (cell is [(>= (byte)'0' and <= (byte)'9') or (byte)'-', ..] || CellColumn.IsNumber(cell, out _, out _))
            {
                return true;
            }
        }

        return false;
    }
}
