using System.IO.Compression;

namespace Headroom.Formats.Tests.Tables;

/// <summary>An xlsx workbook that a test spells out.</summary>
internal sealed class Book
{
    private const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private readonly List<(string Name, string State, string Xml)> sheets = [];

    /// <summary>XML for the workbook's own part, after its sheets.</summary>
    public string Settings { get; init; } = "";

    /// <summary>The path of a file that real tools wrote.</summary>
    public static string Input(string name) => Path.Combine(Repository.Root, "tests/Headroom.Formats.Tests/Tables/Inputs", name);

    /// <summary>
    /// Adds a sheet. Bars part its rows and commas its cells. A row that starts with ~ is hidden, and a cell that starts with
    /// &lt; is XML, in which @ stands for its address.
    /// </summary>
    public Book Sheet(string name, string rows, string merged = "", string state = "visible")
    {
        IEnumerable<string> ranges =
            merged.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(range => $"<mergeCell ref=\"{range}\"/>");
        string data = string.Concat(rows.Split('|').Select((row, index) => Row(row, index + 1)));
        sheets.Add((name, state, $"<sheetData>{data}</sheetData><mergeCells>{string.Concat(ranges)}</mergeCells>"));
        return this;
    }

    public string Save(string path)
    {
        File.Delete(path);
        using ZipArchive zip = ZipFile.Open(path, ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var entry = new StreamWriter(zip.CreateEntry(name).Open());
            entry.Write(xml);
        }

        string tabs = "";
        string targets = $"<Relationship Id=\"styles\" Type=\"{Relations}/styles\" Target=\"styles.xml\"/>";
        foreach ((int i, (string name, string state, string xml)) in sheets.Index())
        {
            tabs += $"<sheet name=\"{name}\" sheetId=\"{i + 1}\" state=\"{state}\" r:id=\"s{i}\"/>";
            targets += $"<Relationship Id=\"s{i}\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet{i}.xml\"/>";
            Add($"xl/worksheets/sheet{i}.xml", $"<worksheet {Main}>{xml}</worksheet>");
        }

        Add("xl/workbook.xml", $"<workbook {Main} xmlns:r=\"{Relations}\"><sheets>{tabs}</sheets>{Settings}</workbook>");
        Add("xl/_rels/workbook.xml.rels",
            $"<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{targets}</Relationships>");
        Add("xl/styles.xml", $"<styleSheet {Main}><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"22\"/></cellXfs></styleSheet>");
        return path;
    }

    private static string Row(string row, int number)
    {
        IEnumerable<string> cells = row.TrimStart('~').Split(',').Select((cell, i) => Cell(cell, $"{(char)('A' + i)}{number}"));
        return $"<row r=\"{number}\" hidden=\"{(row.StartsWith('~') ? "true" : "false")}\">{string.Concat(cells)}</row>";
    }

    private static string Cell(string cell, string address) => cell switch
    {
        "" => "",
        ['<', ..] => cell.Replace("@", $"r=\"{address}\""),
        _ when cell.All(c => char.IsAsciiDigit(c) || c == '.') => $"<c r=\"{address}\"><v>{cell}</v></c>",
        _ => $"<c r=\"{address}\" t=\"inlineStr\"><is><t>{cell}</t></is></c>",
    };
}
