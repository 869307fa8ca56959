using System.Buffers.Binary;
using System.Text;

namespace Headroom.Formats.Tables.Workbooks;

/// <summary>Finds the marks of an xls workbook in its records, as MS-XLS specifies them.</summary>
internal static class XlsMarks
{
    private const int Formula = 0x0006;
    private const int Date1904 = 0x0022;
    private const int FilePass = 0x002F;
    private const int ColInfo = 0x007D;
    private const int BoundSheet = 0x0085;
    private const int Row = 0x0208;
    private const int BeginningOfFile = 0x0809;

    private const int Excel97 = 0x0600;
    private const int RowIsHidden = 0x20;
    private const int ColumnIsHidden = 0x01;

    public static WorkbookMarks Read(byte[] file)
    {
        ReadOnlySpan<byte> stream = new CompoundFile(file).Stream("Workbook", "Book");
        bool isUnicode = stream.Length >= 6 && Word(stream, 4) == Excel97;
        var marks = new WorkbookMarks();
        var sheetAt = new Dictionary<int, SheetMarks>();
        var sheet = new SheetMarks("");
        bool hasCalculatedValue = false;
        int at = 0;
        for (int count = 0; at + 4 <= stream.Length && Word(stream, at) != FilePass; count++)
        {
            RowLoop.CheckCancellation(count);
            ReadOnlySpan<byte> record = stream.Slice(at + 4, Math.Min(Word(stream, at + 2), stream.Length - at - 4));
            switch (Word(stream, at), record.Length)
            {
                case (Date1904, >= 2):
                    marks.CountsDaysFrom1904 = Word(record, 0) == 1;
                    break;
                case (BoundSheet, >= 8):
                    marks.Sheets.Add(new SheetMarks(SheetName(record, isUnicode)));
                    sheetAt[BinaryPrimitives.ReadInt32LittleEndian(record)] = marks.Sheets[^1];
                    break;
                case (BeginningOfFile, _):
                    sheet = sheetAt.GetValueOrDefault(at, sheet);
                    break;
                case (Row, >= 14) when (record[12] & RowIsHidden) != 0:
                    sheet.HiddenRows.Add(Word(record, 0) + 1);
                    break;
                case (ColInfo, >= 10) when (record[8] & ColumnIsHidden) != 0:
                    sheet.HiddenColumns.Add((Word(record, 0), Word(record, 2)));
                    break;
                case (Formula, >= 22) when record[6..14] is not [3, .., 0xFF, 0xFF]:
                    hasCalculatedValue = true;
                    break;
                case (Formula, >= 22) when !HoldsEmptyText(record[22..]):
                    sheet.UnsavedFormulas.Add((Word(record, 0) + 1, Word(record, 2)));
                    break;
            }

            at += 4 + record.Length;
        }

        // A formula here must have a value, so a writer that does not calculate gives every one an empty text.
        if (hasCalculatedValue)
        {
            marks.Sheets.ForEach(each => each.UnsavedFormulas.Clear());
        }

        return marks;
    }

    /// <summary>Whether a formula has the token PtgStr with no characters, and so may rightly give an empty text.</summary>
    private static bool HoldsEmptyText(ReadOnlySpan<byte> tokens) => tokens.IndexOf((ReadOnlySpan<byte>)[0x17, 0, 0]) >= 0;

    private static string SheetName(ReadOnlySpan<byte> record, bool isUnicode)
    {
        bool isWide = isUnicode && (record[7] & 1) != 0;
        return (isWide ? Encoding.Unicode : Encoding.Latin1).GetString(record[(isUnicode ? 8 : 7)..]);
    }

    private static int Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes[at..]);
}
