using Headroom.Formats.Times;

namespace Headroom.Formats.Tables.Workbooks;

/// <summary>What a workbook says beside its cells' values, and that the library which reads those does not pass on.</summary>
internal sealed class WorkbookMarks
{
    public bool CountsDaysFrom1904 { get; set; }

    /// <summary>In the order of the workbook's tabs.</summary>
    public List<SheetMarks> Sheets { get; } = [];
}

/// <summary>Where a sheet stores something other than what Excel shows. Rows count from 1, columns from 0.</summary>
internal sealed class SheetMarks(string name)
{
    public const string FormulaCure = "Open the workbook in Excel and save it, or write values in place of the formulas.";

    private const int PlacesShown = 8;

    public string Name => name;

    public HashSet<int> HiddenRows { get; } = [];

    /// <summary>Rows with a cell that is struck through.</summary>
    public SortedSet<int> StruckRows { get; } = [];

    public List<(int First, int Last)> HiddenColumns { get; } = [];

    /// <summary>Formulas that have no value, and so are read as blank.</summary>
    public List<(int Row, int Column)> UnsavedFormulas { get; } = [];

    /// <summary>Formulas that have the 0 which their writer puts in place of a value.</summary>
    public List<(int Row, int Column)> ZeroedFormulas { get; } = [];

    /// <summary>A cell's address, such as <c>G2</c>.</summary>
    public static string Address(int row, int column) => $"{Letters(column)}{row}";

    public static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    public void Mark(RawTable raw)
    {
        raw.UnsavedFormulas.UnionWith(UnsavedFormulas);
        WarnOfFormulas(raw, UnsavedFormulas, "Each is read as a blank cell, which can leave a unit without outages");
        WarnOfFormulas(raw, ZeroedFormulas, "Each is read as the 0 that was stored in its place, which Excel would not show");
        WarnOfHiddenRows(raw);
        WarnOfHiddenColumns(raw);
        if (StruckRows.Count > 0)
        {
            raw.Warnings.Add($"{raw.Name}: cells are struck through in {TimeWords.Count(StruckRows.Count, "row")} " +
                $"({Faults.List(Runs([.. StruckRows]), PlacesShown)}). They are read like any other. " +
                "Delete what does not belong.");
        }
    }

    private static void WarnOfFormulas(RawTable raw, List<(int Row, int Column)> cells, string effect)
    {
        if (cells.Count > 0)
        {
            string places = Faults.List(cells.Select(cell => Address(cell.Row, cell.Column)), PlacesShown);
            raw.Warnings.Add(
                $"{raw.Name}: no value was saved with the {(cells.Count == 1 ? "formula" : "formulas")} in {places}. {effect}. " +
                FormulaCure);
        }
    }

    private void WarnOfHiddenRows(RawTable raw)
    {
        if (HiddenRows.Count == 0)
        {
            return;
        }

        int[] rows = [.. Enumerable.Range(0, raw.RowCount).Select(raw.RowNumber).Where(HiddenRows.Contains)];
        if (rows.Length > 0)
        {
            raw.Warnings.Add(
                $"{raw.Name}: the sheet hides or filters out {TimeWords.Count(rows.Length, "row")} " +
                $"({Faults.List(Runs(rows), PlacesShown)}). Hidden rows are read like any other, so the study holds more than " +
                "the sheet shows. Delete those that do not belong, and unhide the rest.");
        }
    }

    private void WarnOfHiddenColumns(RawTable raw)
    {
        bool IsHidden(int column) => HiddenColumns.Exists(span => span.First <= column && column <= span.Last);
        bool HasCells(int column) => Enumerable.Range(0, raw.RowCount).Any(row => !raw[column][row].IsEmpty);
        string[] columns = [.. Enumerable.Range(0, raw.ColumnCount).Where(IsHidden).Where(HasCells).Select(Letters)];
        if (columns.Length > 0)
        {
            raw.Warnings.Add(
                $"{raw.Name}: the sheet hides {TimeWords.Count(columns.Length, "column")} " +
                $"({Faults.List(columns, PlacesShown)}). Hidden columns are read like any other, so the study holds more than " +
                "the sheet shows. Delete those that do not belong, and unhide the rest.");
        }
    }

    private static IEnumerable<string> Runs(int[] rising)
    {
        int first = 0;
        for (int i = 0; i < rising.Length; i++)
        {
            if (i + 1 == rising.Length || rising[i + 1] != rising[i] + 1)
            {
                yield return first == i ? $"{rising[i]}" : $"{rising[first]} to {rising[i]}";
                first = i + 1;
            }
        }
    }
}
