using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Headroom.Formats.Tables;
using Headroom.Formats.Tables.Parquet;
using Headroom.Formats.Tables.Workbooks;

namespace Headroom.Formats.Tests.Tables;

public sealed partial class BinaryFuzzTests
{
    private static readonly Column[] Wanted = [new("name", "id"), new("time") { Optional = true }];

    private static readonly string[] Values =
    [
        "", "0", "1", "-1", "true", "2147483647", "99999999999", "1e308", "A0", "A1", "B2:A1", "A1:D9", "A1:XFD1048576", "ZZZZ9",
        "str", "e", "d", "s", "hidden", "/xl/workbook.xml", "../..", "2024-01-01",
    ];

    [Fact]
    public void Damaged_parquet_gives_cells_or_a_clear_error()
    {
        byte[][] files = Inputs("*.parquet");

        Fuzzer.Run(2000, random => ParquetFile.Read(Fuzzer.Mutate(files[random.Next(files.Length)], random), "t", Wanted));
    }

    [Fact]
    public void Damaged_xls_gives_cells_or_a_clear_error()
    {
        byte[][] files = [.. Inputs("*.xls").Where(file => file[0] == 0xD0)];

        Fuzzer.Run(600, random => Read(Fuzzer.Mutate(files[random.Next(files.Length)], random)));
    }

    /// <summary>The damage is done to the XML, as nearly all damage to the zip itself is found before any cell is read.</summary>
    [Fact]
    public void Damaged_xlsx_gives_cells_or_a_clear_error()
    {
        byte[][] files = Inputs("*.xlsx");

        Fuzzer.Run(600, random =>
        {
            var copy = new MemoryStream();
            copy.Write(files[random.Next(files.Length)]);
            using (var zip = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true))
            {
                ZipArchiveEntry[] parts = [.. zip.Entries.Where(part => part.FullName.Contains("work"))];
                using Stream part = parts[random.Next(parts.Length)].Open();
                string xml = new StreamReader(part).ReadToEnd();
                string damaged = random.Next(4) == 0 ? Fuzzer.Mutate(xml, random) : WithOtherValues(xml, random);
                part.SetLength(0);
                part.Write(Encoding.UTF8.GetBytes(damaged));
            }

            Read(copy.ToArray());
        });
    }

    private static string WithOtherValues(string xml, Random random)
    {
        int count = AttributeOrText().Count(xml);
        return AttributeOrText().Replace(xml, match => random.Next(count) < 2 ? Values[random.Next(Values.Length)] : match.Value);
    }

    private static void Read(byte[] bytes)
    {
        new SheetChoice(Workbook.ReadSheets(bytes, "load.xlsx"), "load.xlsx", Wanted, new Faults()).Likeliest("load");
        Workbook.Read(bytes, "study.xlsx");
    }

    private static byte[][] Inputs(string pattern) =>
        [.. Directory.GetFiles(Book.Input(""), pattern).Order(StringComparer.Ordinal).Select(File.ReadAllBytes)];

    [GeneratedRegex("(?<==\")[^\"]*(?=\")|(?<=>)[^<>]+(?=<)")]
    private static partial Regex AttributeOrText();
}
