using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Headroom.Formats.Tables.Workbooks;

namespace Headroom.Formats.Tables;

/// <summary>Reads the sheets of a workbook as Excel shows them. Formulas give the values that were saved with them.</summary>
internal static class Workbook
{
    /// <summary>Whether a file starts as an xlsx (zip) or xls (compound) file does.</summary>
    public static bool Is(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The sheets of a whole study, by name. A hidden one is read, unless a visible one has nearly its name.</summary>
    public static List<(string Sheet, RawTable Raw)> Read(byte[] bytes, string name)
    {
        List<Worksheet> sheets = ReadSheets(bytes, name);
        static string TableOf(Worksheet sheet) => Spelling.Key(sheet.Name.Split('.')[0]);
        foreach (Worksheet hidden in sheets.FindAll(sheet => sheet.IsHidden))
        {
            hidden.WarnThatHiddenSheetIsRead();
            if (sheets.Find(sheet => !sheet.IsHidden && TableOf(sheet) == TableOf(hidden)) is { } visible)
            {
                sheets.Remove(hidden);
                visible.Cells.Warnings.Add(
                    $"{visible.Cells.Name}: the hidden sheet {Faults.Quote(hidden.Name)} gives the same table, " +
                    "and is not read. Nothing on it counts in the result. Delete the sheet that does not belong.");
            }
        }

        return sheets.ConvertAll(sheet => (sheet.Name, sheet.Cells));
    }

    /// <summary>Every sheet that holds anything.</summary>
    public static List<Worksheet> ReadSheets(byte[] bytes, string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            WorkbookMarks marks = ReadMarks(bytes, name);
            var sheets = new List<Worksheet>();
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new CancellableStream(bytes));
            var ofBlankSheets = new List<string>();
            using var unstyled = new UnstyledCopy(bytes);
            long cells = 0;
            int index = 0;
            do
            {
                Limits.CheckShape(name, reader.RowCount, reader.FieldCount);
                cells += (long)reader.RowCount * reader.FieldCount;
                Limits.CheckShape(name, cells / Limits.Columns, Limits.Columns);
                var units = new ShownUnits();
                RawTable stored = ReadCells(
                    reader, $"{name}, sheet {reader.Name}", marks.CountsDaysFrom1904, units,
                    (row, column) => unstyled.Text(index, row, column));
                RawTable shown = MergedCells.Fill(stored, reader.MergeCells);
                shown.CountsDaysFrom1904 = marks.CountsDaysFrom1904;
                marks.Sheets.Find(sheet => sheet.Name == reader.Name)?.Mark(shown);
                units.Mark(shown);
                if (shown.RowCount > 0)
                {
                    sheets.Add(new Worksheet(reader.Name, shown, IsHidden: reader.VisibleState is not (null or "visible")));
                }
                else
                {
                    ofBlankSheets.AddRange(shown.Warnings);
                }

                index++;
            }
            while (reader.NextResult());

            // A sheet of nothing but unsaved formulas looks blank, and may have been the one that was meant.
            sheets.ForEach(sheet => sheet.Cells.Warnings.AddRange(ofBlankSheets));
            return sheets.Count == 0 && ofBlankSheets.Count > 0 ? throw new InputException(ofBlankSheets) : sheets;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException or OperationCanceledException))
        {
            // The library reports damage through many kinds of exception.
            throw new InputException(
                $"{name}: the workbook is damaged, locked by a password, or not an Excel file. Save it again as xlsx.", error);
        }
    }

    private static WorkbookMarks ReadMarks(byte[] bytes, string name)
    {
        if (bytes is not [0x50, ..])
        {
            return XlsMarks.Read(bytes);
        }

        using var zip = new ZipArchive(new MemoryStream(bytes));
        Limits.CheckExpansion(name, bytes.Length, zip.Entries.Sum(entry => (double)entry.Length));
        return XlsxMarks.Read(zip);
    }

    private static RawTable ReadCells(
        IExcelDataReader reader, string name, bool countsDaysFrom1904, ShownUnits units, Func<int, int, string?> textAsWritten)
    {
        var raw = new RawTable(name, Math.Max(16, reader.RowCount));
        for (int number = 1; reader.Read(); number++)
        {
            Limits.CheckShape(name, number, reader.FieldCount);
            for (int column = 0; column < reader.FieldCount; column++)
            {
                switch (reader.GetValue(column))
                {
                    case null when reader.GetCellError(column) is { } error:
                        raw.AddText(column, error == CellError.NA ? "#N/A" : $"#{error}!");
                        break;
                    case double value:
                        AddNumber(number, column, value);
                        break;
                    case int value:
                        AddNumber(number, column, value);
                        break;
                    case DateTime time:
                        raw.AddText(column, TimeText(time, countsDaysFrom1904));
                        break;
                    case DateTimeOffset:
                        raw.AddText(column, textAsWritten(number, column));
                        break;
                    case TimeSpan span:
                        raw.AddText(column, SpanText.Of(span));
                        break;
                    case { } other:
                        raw.AddText(column, Convert.ToString(other, CultureInfo.InvariantCulture));
                        break;
                }
            }

            raw.EndRow(number, reader.FieldCount);
        }

        return raw;

        void AddNumber(int row, int column, double value)
        {
            string? format = reader.GetNumberFormatString(column);
            units.Note(format, row, column);
            raw.AddNumber(column, value, ShowsPercent(format));
        }
    }

    private static string TimeText(DateTime stored, bool countsDaysFrom1904)
    {
        // Times filled down a column drift by milliseconds.
        const long Second = TimeSpan.TicksPerSecond;
        var time = new DateTime((stored.Ticks + (Second / 2)) / Second * Second);
        DateTime dayOne = countsDaysFrom1904 ? new DateTime(1904, 1, 2) : new DateTime(1900, 1, 1);
        if (time > dayOne)
        {
            return time.ToString("s", CultureInfo.InvariantCulture);
        }

        // A time of day alone falls before Excel's day 1, and 24:00 at its very start.
        return SpanText.Of(time == dayOne ? TimeSpan.FromDays(1) : time.TimeOfDay);
    }

    /// <summary>A quoted or escaped percent sign is decoration, and does not scale the value.</summary>
    private static bool ShowsPercent(string? format) =>
        format?.IndexOf('%', StringComparison.Ordinal) is > 0 and int at && format[at - 1] != '\\'
        && format.AsSpan(0, at).Count('"') % 2 == 0;
}
