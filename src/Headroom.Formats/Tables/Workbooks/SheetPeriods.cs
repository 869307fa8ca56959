using Headroom.Formats.Times;

namespace Headroom.Formats.Tables.Workbooks;

/// <summary>Tells sheets that carry one series on, as a sheet for each month does, from copies and rivals.</summary>
internal static class SheetPeriods
{
    /// <summary>The visible sheets with the header of a given one, if there are several and each has times of its own.</summary>
    public static Worksheet[]? Like(Worksheet sheet, List<Worksheet> all, IReadOnlyList<Column> columns)
    {
        // Only a table of series is opened to look for a time, and only its settings can name several sheets.
        Column[] ofTime = [.. columns.Where(column => column.Name is "time" or "year" or "month")];
        if (ofTime.Length < 3 || HeaderRow.Find(sheet.Cells, columns) is not { } ownHeader)
        {
            return null;
        }

        string[] header = Trimmed(sheet.Cells.Texts(ownHeader));
        List<(Worksheet Sheet, List<string> Times)> alike = [];
        foreach (Worksheet other in all.Where(other => !other.IsHidden))
        {
            if (HeaderRow.Find(other.Cells, columns) is { } row
                && Trimmed(other.Cells.Texts(row)).SequenceEqual(header, StringComparer.OrdinalIgnoreCase)
                && Times(other.Cells, row, ofTime) is [_, ..] times)
            {
                alike.Add((other, times));
            }
        }

        // Where two sheets overlap, one holds the middle of the other. Neighbours may well share a midnight.
        bool areApart = alike.TrueForAll(one => alike.Count(other => other.Times.Contains(one.Times[one.Times.Count / 2])) == 1);
        return alike.Count > 1 && areApart ? [.. alike.Select(each => each.Sheet)] : null;
    }

    private static string[] Trimmed(string[] cells) => cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];

    /// <summary>For each row, the text of the cells that tell its date.</summary>
    private static List<string> Times(RawTable cells, int header, Column[] ofTime)
    {
        string[] names = cells.Texts(header);
        string[] middle = cells.Texts((header + cells.RowCount) / 2);
        bool TellsDate(int column) => HeaderRow.KnownColumns([names[column]], ofTime) > 0
            || (!NumberText.LooksNumeric(middle[column]) && StampText.TryParse(middle[column], out _));
        int[] dated = [.. Enumerable.Range(0, names.Length).Where(TellsDate)];
        List<string> times = [];
        for (int row = header + 1; row < cells.RowCount && dated.Length > 0; row++)
        {
            RowLoop.CheckCancellation(row);
            times.Add(string.Join('\n', dated.Select(column => cells[column].Text(row))));
        }

        return times;
    }
}
