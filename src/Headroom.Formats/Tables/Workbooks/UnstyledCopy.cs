using System.IO.Compression;
using ExcelDataReader;

namespace Headroom.Formats.Tables.Workbooks;

/// <summary>
/// An xlsx workbook without its formats. The library turns text in a cell that is formatted as a date into a time, with the month
/// first and on the machine's own clock. Only here is such text as it was written.
/// </summary>
internal sealed class UnstyledCopy(byte[] bytes) : IDisposable
{
    private IExcelDataReader? reader;
    private int sheetAt;
    private int rowAt;

    /// <summary>A cell's text. Sheets count from 0 and rows from 1, and cells must be asked for in their order.</summary>
    public string? Text(int sheet, int row, int column)
    {
        reader ??= ExcelReaderFactory.CreateReader(new CancellableStream(WithoutStyles()));
        while (sheetAt < sheet && reader.NextResult())
        {
            sheetAt++;
            rowAt = 0;
        }

        while (rowAt < row && reader.Read())
        {
            rowAt++;
        }

        return reader.GetValue(column) as string;
    }

    public void Dispose() => reader?.Dispose();

    private byte[] WithoutStyles()
    {
        var copy = new MemoryStream();
        copy.Write(bytes);
        using (var zip = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true))
        {
            static bool IsStyles(ZipArchiveEntry part) =>
                part.Name.Contains("styles", StringComparison.OrdinalIgnoreCase)
                && part.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);
            foreach (ZipArchiveEntry part in zip.Entries.Where(IsStyles).ToArray())
            {
                using Stream styles = part.Open();
                styles.SetLength(0);
                styles.Write("<styleSheet xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"/>"u8);
            }
        }

        return copy.ToArray();
    }
}
