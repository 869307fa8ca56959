using Headroom.Formats.Tables;
using Headroom.Formats.Times;

namespace Headroom.Formats.TimeSeries;

/// <summary>A table in which a row above each day gives the date, as a printed report has it.</summary>
internal static class DayHeadings
{
    private const int MostWordsInHeading = 24;
    private const int MostWordsInDate = 4;

    /// <summary>The table without its headings, and with the date on every row. Null after a fault.</summary>
    public static Table? Dated(RawTable raw, string name, LayoutReader reader)
    {
        int end = reader.Source.Options.Rows.LastRow is { } last ? RowChoice.CountUpTo(raw, last) : raw.RowCount;
        if (reader.HeaderOf(raw) is not { } header || header >= end)
        {
            reader.Faults.Add($"{name}: no header was found above the data. Check header_row and last_row {reader.Under}.");
            return null;
        }

        string[] headers = raw.Texts(header);
        int? dateColumn = DateColumn(raw, header, end);
        int shift = dateColumn is null ? 1 : 0;
        RawTable dated = RearrangedCells.EmptyLike(raw, raw.RowCount);
        string? date = null;
        int headings = 0;
        for (int row = 0; row < end; row++)
        {
            string[] cells = raw.Texts(row);
            string? heading = DateOf(cells);

            // Where rows have dates of their own, a heading need not be understood.
            bool isHeading = heading is not null || (row > header && dateColumn is not null && IsWordsAlone(cells));
            date = isHeading ? heading : date;
            headings += isHeading ? 1 : 0;
            if (row > header && (isHeading || cells.SequenceEqual(headers)))
            {
                continue;
            }

            bool isData = row > header && !IsAside(cells);
            if (isData && dateColumn is { } own && cells[own].Length > 0)
            {
                date = cells[own];
            }
            else if (isData && date is null)
            {
                reader.Faults.Add($"{name}, row {raw.RowNumber(row)}: it has no date, and no heading above it gives one. " +
                    "Write the heading as 2024-01-31.");
                return null;
            }

            int moved = isData || row == header || (row == header + 1 && HeaderRow.IsUnits(cells)) ? shift : 0;
            if (isData ? dateColumn is not { } filled || cells[filled].Length == 0 : row == header && dateColumn is null)
            {
                dated.AddText(dateColumn ?? 0, isData ? date : "date");
            }

            for (int column = 0; column < cells.Length; column++)
            {
                dated.AddCell(column + moved, raw[column][row]);
            }

            dated.EndRow(raw.RowNumber(row), raw.Width(row) + moved);
        }

        reader.Faults.Note($"{name}: {TimeWords.Count(headings, "row")} without values served as headings.");
        return reader.Open(dated, name, header);
    }

    /// <summary>The date of a row that has one, perhaps among words, and no time or number. Null for any other row.</summary>
    public static string? DateOf(string[] cells)
    {
        string[] filled = Array.FindAll(cells, cell => cell.Length > 0);

        // A date with a comma in it may have been split in two, and 20240131 looks like a number.
        string whole = string.Join(", ", filled);
        if (IsDate(whole))
        {
            return whole;
        }

        string[] words = string.Join(' ', filled).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        bool holdsData = Array.Exists(filled, cell => NumberText.LooksNumeric(cell) || StampText.TryParseClock(cell, out _)
            || (StampText.TryParse(cell, out Stamp time) && time.Seconds > 0));
        for (int count = MostWordsInDate; count > 0 && !holdsData && words.Length <= MostWordsInHeading; count--)
        {
            for (int first = 0; first + count <= words.Length; first++)
            {
                string text = string.Join(' ', words, first, count).Trim(',', ':', '(', ')');
                if (IsDate(text))
                {
                    return text;
                }
            }
        }

        return null;
    }

    /// <summary>Whether a cell is a date, with or without a time. A number is one only if it has all eight digits.</summary>
    public static bool HoldsDate(string text, out Stamp stamp)
    {
        stamp = default;
        bool isNumber = NumberText.LooksNumeric(text) && !(text.Length == 8 && text.All(char.IsAsciiDigit));
        return !isNumber && StampText.TryParse(text, out stamp);
    }

    /// <summary>Whether a row is one cell with letters in it that is no time, number or remark.</summary>
    public static bool IsWordsAlone(string[] cells) =>
        Array.FindAll(cells, cell => cell.Length > 0) is [[not '#', ..] only] && only.Any(char.IsLetter)
        && !NumberText.LooksNumeric(only) && !StampText.TryParse(only, out _) && !StampText.TryParseClock(only, out _);

    // "03/10/2025, 0" reads as midnight, but it is a row of data.
    private static bool IsDate(string text) => HoldsDate(text, out Stamp stamp)
        && stamp is { Seconds: 0, IsInterval: false }
        && (!stamp.HasClock || (text.Contains(':') && !text.Contains(", 0", StringComparison.Ordinal)));

    private static bool IsAside(string[] cells) =>
        HeaderRow.IsComment(cells) || HeaderRow.IsFootnote(cells) || HeaderRow.IsUnits(cells);

    /// <summary>The column that the first row of data has its date in, or else a named one that only the headings fill.</summary>
    private static int? DateColumn(RawTable raw, int header, int end)
    {
        string[] headers = raw.Texts(header);
        int headingColumn = -1;
        for (int row = header + 1; row < end; row++)
        {
            string[] cells = raw.Texts(row);
            if (DateOf(cells) is not null)
            {
                headingColumn = Array.FindIndex(cells, cell => cell.Length > 0);
            }
            else if (!IsAside(cells) && !IsWordsAlone(cells) && !cells.SequenceEqual(headers))
            {
                int own = Array.FindIndex(cells, cell => HoldsDate(cell, out _));
                bool isFree = headingColumn >= 0 && cells[headingColumn].Length == 0 && headers[headingColumn].Length > 0;
                return own >= 0 ? own : isFree ? headingColumn : null;
            }
        }

        return null;
    }
}
