using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>Text whose columns are lined up for the eye, with one tab after a long cell and two after a short one.</summary>
internal static class LinedUpText
{
    private const int RowsJudged = 5;

    /// <summary>Closes up the blank cells of every row.</summary>
    public static RawTable Merge(RawTable raw)
    {
        RawTable merged = RearrangedCells.EmptyLike(raw, raw.RowCount);
        for (int row = 0; row < raw.RowCount; row++)
        {
            int[] filled = Filled(raw, row);
            for (int place = 0; place < filled.Length; place++)
            {
                merged.AddCell(place, raw[filled[place]][row]);
            }

            merged.EndRow(raw.RowNumber(row), filled.Length);
        }

        return merged;
    }

    /// <summary>With tabs merged, a blank cell would move the rest of its row under the wrong headers.</summary>
    public static void RefuseShortRows(Table table)
    {
        int last = table.Headers.ToList().FindLastIndex(header => header.Length > 0);
        foreach (Row row in table.Rows.Where(row => last >= 0 && table.Cell(row.Index, last).IsEmpty))
        {
            table.Fault(row.Index, last,
                "the row has fewer cells than the header, and under merge_tabs it is not clear which is blank. Write NA there.");
        }
    }

    /// <summary>Whether the rows have a cell for each header, but not under it, with blank columns between them.</summary>
    public static bool IsAskew(RawTable raw, int header)
    {
        int[] named = Filled(raw, header);
        int[][] rows = [.. Enumerable.Range(header + 1, Math.Min(RowsJudged, raw.RowCount - header - 1)).Select(CellsOf)];
        return rows.Length > 0 && Array.TrueForAll(rows, cells =>
            cells.Length == named.Length && cells[0] == named[0] && !cells.SequenceEqual(named)
            && Enumerable.Range(cells[0], cells[^1] - cells[0]).Except(cells).Except(named).Any());

        int[] CellsOf(int row) => Filled(raw, row);
    }

    private static int[] Filled(RawTable raw, int row) =>
        [.. Enumerable.Range(0, raw.ColumnCount).Where(column => !raw[column][row].IsEmpty)];
}
