using Headroom.Formats.Times;

namespace Headroom.Formats.Tables;

/// <summary>Which of a file's rows are its header, its data, and the titles and notes around them.</summary>
internal sealed class TableOutline
{
    private const int MostFootRows = 20;
    private const int MostTitles = 200;

    private readonly RowChoice choice;
    private readonly Faults faults;
    private readonly List<Title> titles = [];
    private int? headerRow;
    private int firstRow;
    private int[]? dataRows;

    private TableOutline(RawTable raw, RowChoice choice, Faults faults)
    {
        Raw = raw;
        this.choice = choice;
        this.faults = faults;
    }

    public RawTable Raw { get; }

    /// <summary>The header's cells as written. A column without a header has an empty one.</summary>
    public IReadOnlyList<string> Headers { get; private set; } = [];

    /// <summary>The titles above the header and, once the data has been found, the remarks among and below it.</summary>
    public IReadOnlyList<Title> Titles => titles;

    public static TableOutline Find(RawTable raw, TableOptions options, IReadOnlyList<Column> columns, Faults faults)
    {
        raw.Warnings.ForEach(faults.Warn);
        raw.Notes.ForEach(faults.Note);
        var outline = new TableOutline(raw, options.Rows, faults);
        outline.headerRow = options.Rows.HeaderRow is null ? HeaderRow.Find(raw, columns) : options.Rows.Header(raw, faults);
        if (outline.headerRow is { } header)
        {
            outline.ReadHeader(header, options.CheckSpelling ? columns : []);
        }
        else
        {
            outline.Headers = [.. Enumerable.Repeat("", raw.ColumnCount)];
        }

        return outline;
    }

    /// <summary>The outline of cells that were made from this table's data, and hold data in all rows but the first.</summary>
    public TableOutline Rewritten(RawTable cells, IReadOnlyList<string> headers)
    {
        var outline = new TableOutline(cells, RowChoice.All, faults) { Headers = headers };
        outline.dataRows = [.. Enumerable.Range(1, cells.RowCount - 1)];
        outline.titles.AddRange(titles);
        return outline;
    }

    /// <summary>The indices of the rows of data.</summary>
    public int[] DataRows() => dataRows ??= choice.Filter(Raw, Headers, FindDataRows(), faults);

    private static string WithUnit(string header, string unit) =>
        unit is "" or "-" ? header : $"{header} ({unit.Trim('(', ')', '[', ']')})";

    private static bool IsValue(string cell) => NumberText.LooksNumeric(cell) || StampText.TryParse(cell, out _);

    private void ReadHeader(int header, IReadOnlyList<Column> columns)
    {
        string[] cells = Raw.Texts(header);
        int top = header;
        firstRow = header + 1;
        if (TwoRowHeader.Find(Raw, header, columns, faults) is { } joined)
        {
            cells = joined.Cells;
            top = joined.UpperRow;
            firstRow = joined.UpperRow + 2;
        }
        else if (HeaderRow.WithNamesAbove(Raw, header) is { } named)
        {
            cells = named;
            top = header - 1;
        }

        string[] units = firstRow < Raw.RowCount ? Raw.Texts(firstRow) : [];
        if (HeaderRow.IsUnits(units))
        {
            cells = [.. cells.Zip(units, WithUnit)];
            firstRow++;
        }

        Headers = [.. cells.Select(CellText.Unguard)];
        for (int row = 0; row < Math.Min(top, MostTitles); row++)
        {
            AddTitle(row);
        }
    }

    private void AddTitle(int row)
    {
        if (titles.Count < MostTitles)
        {
            titles.Add(new Title(Raw.RowNumber(row), [.. Raw.Texts(row).Where(cell => cell.Length > 0)]));
        }
    }

    private int[] FindDataRows()
    {
        int headerWidth = headerRow is { } header ? Math.Max(Raw.Width(header), Raw.Width(firstRow - 1)) : Raw.ColumnCount;
        int end = choice.LastRow is { } lastRow ? RowChoice.CountUpTo(Raw, lastRow) : DataEnd();
        var rows = new List<int>(Math.Max(0, end - firstRow));
        int key = Math.Max(0, Headers.ToList().FindIndex(cell => cell.Length > 0));
        for (int row = firstRow; row < end; row++)
        {
            RowLoop.CheckCancellation(row);

            // Files joined end to end repeat their header.
            bool repeatsHeader = headerRow is { } above
                && Raw[key][row].SequenceEqual(Raw[key][above])
                && Raw.Texts(row).SequenceEqual(Raw.Texts(above));
            if (repeatsHeader)
            {
                continue;
            }

            if (Raw[0][row] is [(byte)'#', ..] && HeaderRow.IsComment(Raw.Texts(row)))
            {
                AddTitle(row);
                continue;
            }

            if (Raw.Separator is { } separator && Raw.Width(row) > headerWidth
                && Raw.Texts(row).Skip(headerWidth).Any(cell => cell.Length > 0))
            {
                faults.Add(
                    $"{Raw.Name}, row {Raw.RowNumber(row)}: it has {Raw.Width(row)} cells, but the header has {headerWidth}. " +
                    $"Put quotation marks round any name or number that contains '{separator}'.",
                    Raw.Name);
                continue;
            }

            rows.Add(row);
        }

        return [.. rows];
    }

    /// <summary>Leaves out a row of totals and footnotes, at the foot of a table of several columns.</summary>
    private int DataEnd()
    {
        int end = Raw.RowCount;
        if (Headers.Count(header => header.Length > 0) <= 1)
        {
            return end;
        }

        int notesStart = NotesStart();
        while (end > firstRow + 1 && Raw.RowCount - end < MostFootRows)
        {
            string[] cells = Raw.Texts(end - 1);
            string label = cells.First(cell => cell.Length > 0);
            bool isTotal = HeaderRow.IsTotal(label) && !Raw.Texts(end - 2).Contains(label);
            if (!isTotal && end <= notesStart && !HeaderRow.IsFootnote(cells))
            {
                break;
            }

            end--;
            AddTitle(end);
            if (isTotal || !HeaderRow.IsComment(cells))
            {
                faults.Warn($"{Raw.Name}, row {Raw.RowNumber(end)}: {Faults.Quote(label)} was taken as a " +
                    $"{(isTotal ? "row of totals" : "footnote")} and left out.");
            }
        }

        return end;
    }

    /// <summary>
    /// The first of the last rows that hold only words, under data that holds numbers. They are notes from where a blank row
    /// sets them apart, or from the first that reads as a note; any above that may be rows whose numbers were forgotten.
    /// </summary>
    private int NotesStart()
    {
        int widest = Math.Max(1, Headers.Count(header => header.Length > 0) / 2);
        int start = Raw.RowCount;
        while (start > firstRow + 1 && Raw.RowCount - start < MostFootRows)
        {
            string[] filled = [.. Raw.Texts(start - 1).Where(cell => cell.Length > 0)];
            if (filled.Length > widest || filled.Any(IsValue))
            {
                break;
            }

            start--;
        }

        if (start == Raw.RowCount || !Raw.Texts(start - 1).Any(IsValue))
        {
            return Raw.RowCount;
        }

        while (start < Raw.RowCount && !StartsNotes(start))
        {
            start++;
        }

        return start;
    }

    private bool StartsNotes(int row)
    {
        string[] cells = Raw.Texts(row);
        string first = cells.First(cell => cell.Length > 0);
        bool isSetApart = Raw.RowNumber(row) > Raw.RowNumber(row - 1) + 1;
        bool isMarked = first[0] is '*' or '†' or '‡' || first[^1] == ':' || first.Contains(": ", StringComparison.Ordinal);
        return isSetApart || isMarked || Spelling.Key(first) is "note" or "notes" || HeaderRow.IsFootnote(cells);
    }
}
