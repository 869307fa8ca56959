namespace Headroom.Formats.Tables.Workbooks;

/// <summary>Reads a sheet that holds notes about the others.</summary>
internal static class SheetNotes
{
    private const int MostRows = 200;

    /// <summary>Its lines of words, each with its place. None if it is a table, whose headers speak only of itself.</summary>
    public static List<(string Text, string Place)> In(Worksheet sheet)
    {
        var lines = new List<(string, string)>();
        RawTable cells = sheet.Cells;
        for (int row = 0; row < cells.RowCount && cells.RowCount <= MostRows; row++)
        {
            string[] filled = Array.FindAll(cells.Texts(row), cell => cell.Length > 0);
            if (!Array.Exists(filled, cell => NumberText.LooksNumeric(cell)))
            {
                lines.Add((string.Join(", ", filled), $"row {cells.RowNumber(row)} of the sheet {Faults.Quote(sheet.Name)}"));
            }
        }

        return 2 * lines.Count > cells.RowCount ? lines : [];
    }
}
