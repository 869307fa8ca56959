using System.Runtime.CompilerServices;
using NodaTime;

namespace Headroom.Formats.Tables;

/// <summary>The cells of one file or sheet, before any is understood. Blank rows are left out.</summary>
internal sealed class RawTable(string name, int expectedRows = 16, int expectedCellBytes = 8)
{
    private readonly List<CellColumn> columns = [];
    private readonly List<(int Number, int Width)> rows = new(expectedRows);
    private bool rowHasCells;

    /// <summary>The file, or the file and sheet, as messages name it.</summary>
    public string Name => name;

    /// <summary>What parted the cells, for a text file.</summary>
    public char? Separator { get; init; }

    /// <summary>The clock that the file itself states for its times, as a Parquet schema can.</summary>
    public DateTimeZone? Zone { get; set; }

    /// <summary>Whether a bare number that stands for a date counts its days from 1904, and not from 1900.</summary>
    public bool CountsDaysFrom1904 { get; set; }

    /// <summary>The cells, by row number and column, that are blank because no value was saved with their formula.</summary>
    public HashSet<(int RowNumber, int Column)> UnsavedFormulas { get; } = [];

    /// <summary>What looked wrong in the file. It is passed on only if these cells are used.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>How the file was understood. It is passed on only if these cells are used.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The lines of unread sheets of notes, each with its place. They may name a unit or a clock.</summary>
    public List<(string Text, string Place)> NotesElsewhere { get; } = [];

    public int RowCount => rows.Count;

    public int ColumnCount => columns.Count;

    public CellColumn this[int column] => columns[column];

    /// <summary>The row's number as an editor or spreadsheet shows it.</summary>
    public int RowNumber(int row) => rows[row].Number;

    /// <summary>The cells that the row had in its file, blank ones included.</summary>
    public int Width(int row) => rows[row].Width;

    public string[] Texts(int row) => [.. columns.Select(column => column.Text(row))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddText(int column, ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (!text.IsEmpty && (text[0] >= '\u200B' || text[^1] >= '\u200B'))
        {
            text = text.Trim("\uFEFF\u200B\u200E\u200F ");
        }

        if (text.Length > Limits.CellCharacters)
        {
            throw TooLong(column);
        }

        if (!text.IsEmpty)
        {
            Reach(column).AddText(rows.Count, text);
        }
    }

    /// <summary>Adds a cell that its file stores as a number, and that is therefore never ambiguous.</summary>
    public void AddNumber(int column, double value, bool shownAsPercent = false) =>
        Reach(column).AddNumber(rows.Count, value, shownAsPercent);

    /// <summary>Adds a cell of another table.</summary>
    public void AddCell(int column, ReadOnlySpan<byte> cell)
    {
        if (!cell.IsEmpty)
        {
            Reach(column).AddCell(rows.Count, cell);
        }
    }

    public void EndRow(int number, int width)
    {
        RowLoop.CheckCancellation(rows.Count);
        if (rowHasCells)
        {
            rows.Add((number, width));
            Limits.CheckShape(name, rows.Count, columns.Count);
        }

        rowHasCells = false;
    }

    private InputException TooLong(int column) => new(
        $"{name}, column {column + 1}: a cell has more than {Limits.CellCharacters:N0} characters, which is the limit. " +
        "Look for a quotation mark that is never closed.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CellColumn Reach(int column)
    {
        while (column >= columns.Count)
        {
            AddColumn();
        }

        rowHasCells = true;
        return columns[column];
    }

    private void AddColumn()
    {
        Limits.CheckShape(name, expectedRows, columns.Count + 1);
        columns.Add(new CellColumn(expectedRows, expectedCellBytes));
    }
}
