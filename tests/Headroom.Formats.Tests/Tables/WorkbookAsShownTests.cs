using Headroom.Formats.Tables;
using Headroom.Formats.Tests.Studies;

namespace Headroom.Formats.Tests.Tables;

public sealed class WorkbookAsShownTests : IDisposable
{
    private const string Fleet = "name,capacity_mw,forced_outage_rate,mttr_h";
    private const string Load = "time,A|2024-01-01 00:00,10|2024-01-01 01:00,20";
    private const string OtherLoad = "time,A|2024-01-01 00:00,30|2024-01-01 01:00,40";

    private readonly StudyFolder folder = new();

    public static TheoryData<string> Kinds => [".xlsx", ".xls"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Rates_merged_over_two_units_hold_for_both(string kind)
    {
        Study study = With("units", "merged-cells" + kind);

        Assert.Equal([0.04, 0.04, 0.1], Rates(study));
        Assert.Empty(study.Warnings);
        Assert.Contains(study.Notes, note => note.Contains("C3:C4, D3:D4"));
    }

    [Theory]
    [InlineData("Title|a,b,c|1,2,3", "A1:C1", "Title,,|a,b,c|1,2,3")]
    [InlineData("name,Outage|,rate,hours|G,1,2", "A1:A2 B1:C1", "name,Outage,Outage|name,rate,hours|G,1,2")]
    [InlineData("a,b,c|x,1|y|z,2,3", "B2:C3", "a,b,c|x,1,1|y,1,1|z,2,3")]
    [InlineData("a,b|x,1||y,2", "A2:A3 B2:B3", "a,b|x,1|y,2")]
    [InlineData("a,,b|1,,2", "A1:B1 A2:B2", "a,,b|1,,2")]
    [InlineData("name,capacity|G,100,MW", "B1:C1", "name,capacity,|G,100,MW")]
    [InlineData("a,b,c|x,1,2|y,see note", "B3:C3", "a,b,c|x,1,2|y,see note,")]
    [InlineData("a,b|x,1|y|z", "B2:B1048576", "a,b|x,1|y,1|z,1")]
    [InlineData("a,b|x,|y,", "B2:B3", "a,b|x,|y,")]
    public void A_merged_value_fills_the_cells_that_it_stands_for(string rows, string merged, string expected)
    {
        RawTable raw = Cells(new Book().Sheet("S", rows, merged));

        IEnumerable<string> lines = Enumerable.Range(0, raw.RowCount).Select(row => string.Join(',', raw.Texts(row)));
        Assert.Equal(expected, string.Join('|', lines));
        Assert.Empty(raw.Warnings);
    }

    [Fact]
    public void A_date_merged_over_its_hours_dates_them_all()
    {
        Study study = With("load", new Book().Sheet("S", "date,hour_beginning,A|2024-01-01,0,5|,1,6|,2,7", "A2:A4"));

        Assert.Equal([5, 6, 7], Loads(study));
    }

    [Theory]
    [InlineData("capacity_mw")]
    [InlineData("Nameplate")]
    [InlineData("Size (GW)")]
    public void A_capacity_merged_over_two_units_may_be_their_total(string header)
    {
        Study study = With("units", new Book().Sheet("S", $"name,{header}|A,100|B", "B2:B3"));

        Assert.Contains("merged over several rows, and is read in full for each (B2:B3).", Assert.Single(study.Warnings));

        Study unmerged = With("units", new Book().Sheet("S", "name,capacity_mw|A,50|B,50"));
        Assert.Equal(100, unmerged.System.Units.Sum(unit => unit.CapacityMw));
        Assert.Empty(unmerged.Warnings);
    }

    [Fact]
    public void A_value_that_a_merge_covers_gives_way_to_the_one_shown()
    {
        Study study = With("units", new Book().Sheet("S", $"{Fleet}|A,100,0.04,10|B,100,0.3,10", "C2:C3"));

        Assert.Equal([0.04, 0.04], Rates(study));
        Assert.Contains("cover values other than the one that they show (C2:C3).", Assert.Single(study.Warnings));
    }

    [Theory]
    [InlineData("unsaved-formula.xlsx")]
    [InlineData("unsaved-formula.xls")]
    public void Formulas_that_were_never_calculated_are_named(string input) => Assert.Contains(
        With("units", input).Warnings, warning => warning.Contains("Fleet: no value was saved with the formulas in C2, D2."));

    [Fact]
    public void The_zero_that_XlsxWriter_stores_is_not_taken_for_a_value() => Assert.Contains(
        "no value was saved with the formulas in C2, D2. Each is read as the 0",
        Assert.Single(Workbook.Read(File.ReadAllBytes(Book.Input("zeroed-formula.xlsx")), "units.xlsx")[0].Raw.Warnings));

    [Fact]
    public void Once_saved_by_Excel_the_formulas_give_their_values()
    {
        Study study = With("units",
            new Book().Sheet("S", $"{Fleet}|A,100,<c @><f>4/100</f><v>0.04</v></c>,<c @><f>100+50</f><v>150</v></c>"));

        Assert.Equal([0.04], Rates(study));
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("<c @><f>1+1</f></c>", true)]
    [InlineData("<c @><f>1+1</f><v/></c>", true)]
    [InlineData("<c @ t=\"str\"><f>A1</f></c>", true)]
    [InlineData("<c><f t=\"shared\" si=\"0\"/></c>", true)]
    [InlineData("<c @ t=\"str\"><f>T(1)</f><v></v></c>", false)]
    [InlineData("<c @><f>1-1</f><v>0</v></c>", false)]
    [InlineData("<c @ s=\"1\"/>", false)]
    public void Only_a_formula_without_a_result_is_unsaved(string cell, bool isUnsaved)
    {
        List<string> warnings = Cells(new Book().Sheet("S", $"a,b|1,{cell}")).Warnings;

        Assert.Equal(isUnsaved ? 1 : 0, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains("the formula in B2.", warning));
    }

    [Fact]
    public void A_zero_among_calculated_values_is_a_value()
    {
        var book = new Book { Settings = "<calcPr fullCalcOnLoad=\"1\"/>" };

        Assert.Empty(Cells(book.Sheet("S", "<c @><f>1-1</f><v>0</v></c>,<c @><f>1+1</f><v>2</v></c>")).Warnings);
    }

    [Fact]
    public void A_sheet_of_nothing_but_unsaved_formulas_is_not_taken_for_blank()
    {
        Book book = new Book().Sheet("units", "name,capacity_mw|G,100").Sheet("load", Load)
            .Sheet("storage", "<c @><f>X!A1</f></c>");

        Study study = Study.Read(book.Save(folder["book.xlsx"]));

        Assert.Contains(study.Warnings, warning => warning.Contains("sheet storage: no value"));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Hidden_rows_and_columns_are_read_and_named(string kind)
    {
        Study study = With("units", "hidden-rows" + kind);

        Assert.Equal([0.04, 0.05, 0.1], Rates(study));
        Assert.Collection(study.Warnings,
            rows => Assert.Contains("hides or filters out 2 rows (3 to 4).", rows),
            columns => Assert.Contains("hides 1 column (D).", columns));
    }

    [Fact]
    public void Struck_rows_and_a_unit_that_only_a_format_shows_are_named() => Assert.Collection(
        With("units", "struck-and-dressed.xlsx").Warnings,
        struck => Assert.Contains("cells are struck through in 1 row (3).", struck),
        unit => Assert.Contains("the format of column D shows days after a number, first in row 4.", unit));

    [Fact]
    public void Rows_hidden_by_LibreOffice_are_named_too() =>
        Assert.Contains("1 row (2).", Assert.Single(Cells(new Book().Sheet("S", "a|~1|2|~")).Warnings));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_visible_sheet_is_read_before_a_hidden_one_of_the_files_name(string kind)
    {
        Study study = With("load", "hidden-sheet" + kind);

        Assert.Equal(147, Loads(study).Max());
        Assert.Contains(study.Warnings, warning => warning.Contains("\"2023 forecast\" is read, and not load (hidden)"));
    }

    [Theory]
    [InlineData("2023 forecast", 147)]
    [InlineData("load", 57)]
    public void Stating_the_sheet_settles_it(string sheet, double peakMw)
    {
        folder.Settings($"[load]|sheet = \"{sheet}\"");

        Study study = With("load", "hidden-sheet.xlsx");

        Assert.Equal(peakMw, Loads(study).Max());
        Assert.DoesNotContain(study.Warnings, warning => warning.Contains("sheet"));
    }

    [Theory]
    [InlineData("load", "hidden")]
    [InlineData("data", "veryHidden")]
    public void A_hidden_sheet_behind_a_cover_is_read_and_told(string name, string state)
    {
        Study study = With("load", new Book().Sheet("Cover", "Winter outlook").Sheet(name, Load, state: state));

        Assert.Equal([10, 20], Loads(study));
        Assert.Contains($"sheet {name}: the sheet is hidden, but is read.", Assert.Single(study.Warnings));
    }

    [Fact]
    public void Another_sheet_of_the_same_table_is_a_warning_and_a_cover_is_a_note()
    {
        Study study = With("load", new Book().Sheet("Cover", "Winter outlook").Sheet("load", Load).Sheet("2025", OtherLoad));

        Assert.Equal([10, 20], Loads(study));
        Assert.Contains("\"load\" is read, and not 2025, which could hold the same table.", Assert.Single(study.Warnings));
        Assert.Contains("load.xlsx: the sheet \"load\" is read, and not Cover.", study.Notes);
    }

    [Fact]
    public void Of_two_sheets_that_fit_the_one_advised_is_read()
    {
        Book book = new Book().Sheet("Cover", "Winter outlook").Sheet("2024", Load).Sheet("2025", OtherLoad);
        Assert.Contains("state sheet = \"2024\", or another", Assert.Throws<InputException>(() => With("load", book)).Message);

        Study study = folder.Settings("[load]|sheet = \"2024\"").Read();

        Assert.Equal([10, 20], Loads(study));
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void A_studys_hidden_sheet_is_read_and_told_unless_a_visible_one_gives_its_table()
    {
        Book book = new Book().Sheet("units", "name,capacity_mw|G,100", state: "hidden")
            .Sheet("load", Load, state: "hidden").Sheet("load.new", OtherLoad);

        Study study = Study.Read(book.Save(folder["book.xlsx"]));

        Assert.Equal([30, 40], Loads(study));
        Assert.Contains(study.Warnings, warning => warning.Contains("sheet units: the sheet is hidden, but is read."));
        Assert.Contains(study.Warnings, warning => warning.Contains("the hidden sheet \"load\" gives the same table"));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Dates_and_times_of_day_in_a_1904_workbook_are_those_shown(string kind)
    {
        Study study = With("load", "1904-clock" + kind);

        Assert.Equal(Enumerable.Range(100, 24).Select(mw => (double)mw), Loads(study));
        Assert.Equal(NodaTime.Instant.FromUtc(2023, 7, 1, 0, 0), study.System.Timeline.Years[0].Start);
    }

    [Theory]
    [InlineData("<c @ t=\"d\" s=\"1\"><v>2024-02-01T06:00:00</v></c>", "2024-02-01T06:00:00")]
    [InlineData("<c @ t=\"inlineStr\" s=\"1\"><is><t>01/02/2024 06:00</t></is></c>", "01/02/2024 06:00")]
    public void Text_in_a_cell_formatted_as_a_date_stays_as_written(string cell, string expected) =>
        Assert.Equal(expected, Cells(new Book().Sheet("Blank", "").Sheet("S", $"a||1,{cell}"))[1].Text(1));

    private static double[] Rates(Study study) => [.. study.System.Units.Select(unit => unit.Outages.ForcedOutageRate.Max)];

    private static double[] Loads(Study study) => StudyFolder.Values(study.System.Areas.Single().LoadMw);

    private RawTable Cells(Book book) => Workbook.Read(File.ReadAllBytes(book.Save(folder["book.xlsx"])), "book.xlsx")[0].Raw;

    private Study With(string table, string input)
    {
        File.Delete(folder[$"{table}.csv"]);
        File.Copy(Book.Input(input), folder[table + Path.GetExtension(input)]);
        return folder.Read();
    }

    private Study With(string table, Book book)
    {
        File.Delete(folder[$"{table}.csv"]);
        book.Save(folder[$"{table}.xlsx"]);
        return folder.Read();
    }
}
