using Headroom.Formats.Tables.Parquet;
using Headroom.Formats.Tables.Workbooks;

namespace Headroom.Formats.Tables;

/// <summary>Opens a table by what its file holds, whatever its name says.</summary>
internal static class TableFile
{
    public static IReadOnlyList<string> Extensions { get; } = [".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".parquet"];

    public static bool HasTableExtension(string path) => Extensions.Contains(Path.GetExtension(path).ToLowerInvariant());

    public static RawTable Open(string path, string name, TableOptions options, IReadOnlyList<Column> columns, Faults faults)
    {
        byte[] bytes = TextFile.ReadBytes(path, name);
        if (Workbook.Is(bytes))
        {
            var choice = new SheetChoice(Workbook.ReadSheets(bytes, name), name, columns, faults);
            return options.Sheet is { } stated ? choice.Stated(stated) : choice.Likeliest(Path.GetFileNameWithoutExtension(path));
        }

        return ParquetFile.Is(bytes)
            ? ParquetFile.Read(bytes, name, columns)
            : DelimitedText.Read(bytes, name, options, columns, faults);
    }
}
