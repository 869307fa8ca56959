using System.IO.Compression;
using Headroom.Formats.Tables;
using MiniExcelLibs;

namespace Headroom.Formats.Tests.Tables;

public sealed class WorkbookTests : IDisposable
{
    private const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private readonly TempFolder folder = new();
    private readonly Faults faults = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("<c r=\"A2\" s=\"1\"><v>0.08</v></c>")]
    [InlineData("<c r=\"A2\"><v>8</v></c>")]
    [InlineData("<c r=\"A2\"><f>4*2</f><v>8</v></c>")]
    public void Under_a_percent_header_a_cell_is_what_it_shows(string cell)
    {
        var rate = new Column("rate") { Fraction = true };

        Assert.Equal(0.08, Table.Read(Sheet($"<row r=\"2\">{cell}</row>"), faults, rate)[0].Number(rate));
    }

    [Fact]
    public void An_error_cell_is_a_fault_and_not_a_blank()
    {
        Table.Read(Sheet("<row r=\"2\"><c r=\"A2\" t=\"e\"><v>#REF!</v></c></row>"), faults, "rate")[0].OptionalNumber("rate");

        Assert.Contains("row 2, Rate (%): \"#REF!\" is not a number", Assert.Throws<InputException>(faults.ThrowIfAny).Message);
    }

    [Fact]
    public void A_small_file_with_a_cell_in_the_far_corner_is_refused()
    {
        Table.Read(Sheet("<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row>"), faults, "rate");

        Assert.Contains("more than 300,000,000 cells", Assert.Throws<InputException>(faults.ThrowIfAny).Message);
    }

    [Fact]
    public void A_study_sheet_may_stand_anywhere_under_a_title()
    {
        static object Rows(params object[][] rows) =>
            rows.Select(row => Enumerable.Range(0, 3).ToDictionary(i => $"c{i}", row.ElementAtOrDefault)).ToList();
        var sheets = new Dictionary<string, object>
        {
            ["Read me"] = Rows(["Winter study"]),
            ["Study"] = Rows(
                [null, "Settings"], [null, "Value", "Setting"], [null, "Europe/Paris", "time_zone"], [null, 5, "nodal.voll"]),
            ["Units"] = Rows(["name", "capacity_mw"], ["G", 1]),
            ["Load"] = Rows(["time", "A"], [new DateTime(2024, 1, 1), 1.234]),
        };
        MiniExcel.SaveAs(folder["book.xlsx"], sheets, printHeader: false);

        Model.PowerSystem system = Study.Read(folder["book.xlsx"]).System;

        Assert.Equal(("Europe/Paris", 5, 1.234), (system.Timeline.Zone.Id, system.Nodal.VollPerMwh, system.Areas[0].LoadMw.Max));
    }

    /// <summary>A workbook with the header "Rate (%)" above the given rows. Style 1 shows a percentage.</summary>
    private string Sheet(string rows)
    {
        using ZipArchive book = ZipFile.Open(folder["rates.xlsx"], ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var entry = new StreamWriter(book.CreateEntry(name).Open());
            entry.Write(xml);
        }

        Add("xl/workbook.xml",
            $"<workbook {Main} xmlns:r=\"{Relations}\"><sheets><sheet name=\"S\" sheetId=\"1\" r:id=\"a\"/></sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels",
            "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">" +
            $"<Relationship Id=\"a\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet1.xml\"/>" +
            $"<Relationship Id=\"b\" Type=\"{Relations}/styles\" Target=\"styles.xml\"/></Relationships>");
        Add("xl/styles.xml", $"<styleSheet {Main}><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"9\"/></cellXfs></styleSheet>");
        Add("xl/worksheets/sheet1.xml",
            $"<worksheet {Main}><sheetData><row r=\"1\"><c r=\"A1\" t=\"inlineStr\"><is><t>Rate (%)</t></is></c></row>" +
            $"{rows}</sheetData></worksheet>");
        return folder["rates.xlsx"];
    }
}
