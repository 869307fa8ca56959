using ExcelDataReader;
using Headroom.Work;

namespace Headroom.Formats.Tables.Workbooks;

/// <summary>
/// Gives each cell of a merged range the value that Excel shows over it. A row or column that has no cell of its own only makes
/// its neighbour taller or wider, and stays blank.
/// </summary>
internal sealed class MergedCells
{
    private static readonly Column[] Amounts =
        [new("capacity_mw", "cap", "pmax", "nameplate", "size", "rating", "mw"), new("count", "units", "number_of_units")];

    private readonly RawTable stored;
    private readonly RawTable shown;

    /// <summary>For each column, the last range that began over it.</summary>
    private readonly Merge?[] covering;

    private readonly bool[] hasOwnCells;
    private readonly List<Merge> merges = [];

    private MergedCells(RawTable stored)
    {
        this.stored = stored;
        shown = new RawTable(stored.Name, Math.Max(16, stored.RowCount));
        covering = new Merge?[stored.ColumnCount];
        hasOwnCells = [.. Enumerable.Range(0, stored.ColumnCount).Select(column => FirstFilledRow(column) >= 0)];
    }

    public static RawTable Fill(RawTable stored, CellRange[]? ranges)
    {
        if (ranges is not { Length: > 0 })
        {
            return stored;
        }

        var cells = new MergedCells(stored);
        ILookup<int, CellRange> byFirstRow = ranges.OrderBy(range => range.FromColumn).ToLookup(range => range.FromRow + 1);
        for (int row = 0; row < stored.RowCount; row++)
        {
            foreach (CellRange range in byFirstRow[stored.RowNumber(row)])
            {
                cells.Begin(range, row);
            }

            cells.CopyRow(row);
        }

        cells.Tell();
        return cells.shown;
    }

    private int FirstFilledRow(int column) =>
        Enumerable.Range(0, stored.RowCount).FirstOrDefault(row => !stored[column][row].IsEmpty, -1);

    private bool IsNumber(int row, int column) => CellColumn.IsNumber(stored[column][row], out _, out _);

    private void Begin(CellRange range, int row)
    {
        Cancellation.Check();
        int first = range.FromColumn;
        int last = Math.Min(range.ToColumn, stored.ColumnCount - 1);
        if (first < 0 || first > last || stored[first][row].IsEmpty)
        {
            return;
        }

        var merge = new Merge(range, row);
        merges.Add(merge);
        int width = last > first && FillsAcross(row, first, last) ? last - first + 1 : 1;
        covering.AsSpan(first, width).Fill(merge);
    }

    private bool FillsAcross(int row, int first, int last)
    {
        bool isTitle = Enumerable.Range(0, stored.ColumnCount)
            .All(column => (column >= first && column <= last) || stored[column][row].IsEmpty);

        // Words over numbers are one header, or a remark that stands in for the numbers. Over other words they head a group.
        int neighbour = row + 1 < stored.RowCount ? row + 1 : Math.Max(0, row - 1);
        bool isAmongNumbers = Enumerable.Range(first, last - first + 1).Any(column => IsNumber(neighbour, column));
        return !isTitle && (IsNumber(row, first) || !isAmongNumbers);
    }

    private void CopyRow(int row)
    {
        for (int column = 0; column < stored.ColumnCount; column++)
        {
            ReadOnlySpan<byte> cell = stored[column][row];
            if (covering[column] is { } merge && stored.RowNumber(row) <= merge.Range.ToRow + 1 && hasOwnCells[column])
            {
                // LibreOffice can keep the values that a merge covers.
                ReadOnlySpan<byte> value = stored[merge.Range.FromColumn][merge.Row];
                merge.IsRepeated |= cell.IsEmpty;
                merge.IsRepeatedDown |= cell.IsEmpty && row > merge.Row;
                merge.CoversOtherValue |= !cell.IsEmpty && !cell.SequenceEqual(value);
                cell = value;
            }

            shown.AddCell(column, cell);
        }

        shown.EndRow(stored.RowNumber(row), stored.Width(row));
    }

    private void Tell()
    {
        if (Places(merge => merge.IsRepeated && IsNumber(merge.Row, merge.Range.FromColumn)) is { } numbers)
        {
            shown.Notes.Add($"{shown.Name}: a number in merged cells is read for each of them ({numbers}).");
        }

        var isAmount = new bool?[stored.ColumnCount];
        bool RepeatsAmount(Merge merge) => merge.IsRepeatedDown && IsNumber(merge.Row, merge.Range.FromColumn)
            && (isAmount[merge.Range.FromColumn] ??= HoldsAmounts(merge.Range.FromColumn));
        if (Places(RepeatsAmount) is { } amounts)
        {
            shown.Warnings.Add(
                $"{shown.Name}: an amount is merged over several rows, and is read in full for each ({amounts}). If it is " +
                "their total, it is counted more than once. Unmerge the cells, and give each row its own amount.");
        }

        if (Places(merge => merge.CoversOtherValue) is { } covered)
        {
            shown.Warnings.Add(
                $"{shown.Name}: merged cells cover values other than the one that they show ({covered}). The one that they " +
                "show is read for all. Unmerge the cells, and give each its value.");
        }
    }

    /// <summary>Whether the words above a column's first number name what adds up over rows, as a rate does not.</summary>
    private bool HoldsAmounts(int column)
    {
        string[] words =
        [
            .. Enumerable.Range(0, stored.RowCount).TakeWhile(row => !IsNumber(row, column)).Select(stored[column].Text),
        ];
        static bool IsPowerOrEnergy(string header) =>
            (Measure.Parse(header) ?? Measure.Split(header).Measure)?.Dimension is Dimension.Power or Dimension.Energy;
        return words.Any(IsPowerOrEnergy) || HeaderRow.KnownColumns(words, Amounts) > 0
            || words.Any(header => header.Contains("capacity", StringComparison.OrdinalIgnoreCase));
    }

    private string? Places(Func<Merge, bool> isMeant)
    {
        string[] places = [.. merges.Where(isMeant).Select(merge => merge.Address)];
        return places.Length == 0 ? null : Faults.List(places, 8);
    }

    /// <summary>A range, with the row of the stored table that holds its value.</summary>
    private sealed class Merge(CellRange range, int row)
    {
        public CellRange Range => range;

        public int Row => row;

        public bool IsRepeated { get; set; }

        public bool IsRepeatedDown { get; set; }

        public bool CoversOtherValue { get; set; }

        public string Address =>
            $"{SheetMarks.Address(range.FromRow + 1, range.FromColumn)}:{SheetMarks.Address(range.ToRow + 1, range.ToColumn)}";
    }
}
