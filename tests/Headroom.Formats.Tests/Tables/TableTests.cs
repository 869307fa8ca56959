using Headroom.Formats.Tables;
using NodaTime;

namespace Headroom.Formats.Tests.Tables;

public sealed class TableTests : IDisposable
{
    private static readonly Column Name = new("name", "unit");
    private static readonly Column Capacity = new("capacity_mw", "pmax") { Min = 0 };
    private static readonly Column Rate = new("forced_outage_rate", "for") { Optional = true, Fraction = true };
    private static readonly Column Repair = new("mttr_h") { Optional = true, Positive = true };

    private readonly TempFolder folder = new();
    private readonly Faults faults = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("1234.5|2", 1234.5)]
    [InlineData("1,234.5|2", 1234.5)]
    [InlineData("1,234|2.5", 1234)]
    [InlineData("1,234|2,5", 1.234)]
    [InlineData("1,234|0,125", 1.234)]
    [InlineData("1,234|1,000,000", 1234)]
    [InlineData("1.234|2,5", 1234)]
    [InlineData("1.234,5|2", 1234.5)]
    [InlineData("1 234,5|2", 1234.5)]
    [InlineData("1\u00A0234|2", 1234)]
    [InlineData("1'234.5|2", 1234.5)]
    [InlineData("1,23,456|2", 123456)]
    [InlineData("1.2345E+03|2", 1234.5)]
    [InlineData("1,2345e3|2", 1234.5)]
    [InlineData("+12 MW|2", 12)]
    [InlineData("１２．５|2", 12.5)]
    [InlineData("1.2 GW|2", 1200)]
    [InlineData("0.12345678901234567|2", 0.12345678901234567)]
    public void A_number_is_read_in_the_style_of_its_column(string cells, double expected)
    {
        Table table = Read("name;capacity_mw\n" + string.Concat(cells.Split('|').Select(cell => $"A;{cell}\n")));

        Assert.Equal(expected, table[0].Number(Capacity));
        Assert.Equal(expected, table.Numbers(Capacity)[0]);
        faults.ThrowIfAny();
    }

    [Theory]
    [InlineData("name,capacity_mw\nA,\"1,234\"\nB,950", "row 2, capacity_mw: \"1,234\" could be 1234 or 1.234")]
    [InlineData("name;capacity_mw\nA;1.234\nB;950", "could be 1234 or 1.234")]
    [InlineData("name;capacity_mw\nA;1.5\nB;2,5", "row 3, capacity_mw: \"2,5\" has a decimal comma")]
    [InlineData("name,capacity_mw\nA,1,234\nB,950", "row 2: it has 3 cells, but the header has 2")]
    [InlineData("name,capacity_mw\nA,12 h", "unit that does not fit")]
    [InlineData("name,capacity_mw\nA,50%", "unit that does not fit")]
    [InlineData("name,capacity_mw\nA,1.2.3", "\"1.2.3\" is not a number")]
    [InlineData("name,capacity_mw\nA,1e999", "is not a number")]
    [InlineData("name,capacity_mw\nA,-5", "-5 is negative")]
    [InlineData("name,capacity_mw\nA,", "row 2, capacity_mw: the cell is blank")]
    [InlineData("name,capacity_mw,for\nA,5,#REF!", "\"#REF!\" is not a number")]
    [InlineData("name,capacity_mw\n\"A,5\nB,6", "row 2: a quotation mark is never closed")]
    [InlineData("name,size\nA,5", "the column capacity_mw is missing")]
    [InlineData("name,capacty_mw\nA,5", "\"capacty_mw\" is not known, but looks like capacity_mw")]
    [InlineData("name,capacity_mw,forced_outage_rat\nA,5,0.1", "looks like forced_outage_rate")]
    [InlineData("name,capacity_mw,MTTR (fortnights)\nA,5,1", "looks like mttr_h")]
    [InlineData("name,capacity_mw,Capacity (GW)\nA,5,1", "both give capacity_mw")]
    [InlineData("", "the table is empty")]
    [InlineData("name,capacity_mw,forced_outage_rate\nA,5,8",
        "units.csv, row 2, forced_outage_rate: 8 is above 1. For 8 percent write 0.08 or 8%.")]
    public void A_fault_names_its_place_and_cause(string text, string expected)
    {
        foreach (Row row in Read(text).Rows)
        {
            _ = (row.Number(Capacity), row.OptionalNumber(Rate));
        }

        Assert.Contains(expected, Assert.Throws<InputException>(faults.ThrowIfAny).Message);
    }

    [Fact]
    public void A_zero_after_the_comma_beside_whole_hundreds_shows_thousands() =>
        Assert.Equal([950, 1234, 1010], Read("name,capacity_mw\nA,950\nB,\"1,234\"\nC,\"1,010\"").Numbers(Capacity));

    [Fact]
    public void A_row_of_units_is_used_and_totals_and_footnotes_are_not()
    {
        Table table = Read("name,capacity,FOR\n,(GW),%\nA,1.5,8\nTotal,1.5,\n\nSource: our own records");

        Assert.Equal((1, 1500, 0.08), (table.RowCount, table[0].Number(Capacity), table[0].Number(Rate)));
        Assert.Equal(2, faults.Warnings.Count);
    }

    [Fact]
    public void Units_in_headers_are_converted()
    {
        Row row = Read("Unit,PMax (GW),FOR %,MTTR [days]\nA,0.35,7.2,2")[0];

        Assert.Equal((350, 0.072, 48), (row.Number(Capacity), row.Number(Rate), row.Number(Repair)));
    }

    [Fact]
    public void A_percent_sign_under_a_percent_header_counts_once() =>
        Assert.Equal(0.08, Read("name,capacity_mw,FOR (%)\nA,1,8%")[0].Number(Rate));

    [Fact]
    public void Hand_typed_quotation_marks_do_not_swallow_rows()
    {
        Table table = Read("name,capacity_mw\n12\" main,1\n \"B, west\" ,2\n\"C \"\"new\"\"\",3\n#1 boiler,4\n# a remark\n");

        Assert.Equal(["12\" main", "B, west", "C \"new\"", "#1 boiler"], table.Rows.Select(row => row.Text(Name)));
        Assert.Equal([1, 2, 3, 4], table.Numbers(Capacity));
    }

    [Fact]
    public void Rows_are_numbered_as_an_editor_shows_them() =>
        Assert.Equal("units.csv, row 6", Read("Fleet\n\nname,capacity_mw\nA,1\n,\nB,2")[1].Place);

    [Fact]
    public void A_spoilt_column_is_reported_briefly()
    {
        Read("name,capacity_mw\n" + string.Concat(Enumerable.Repeat("A,x\n", 500))).Numbers(new Match(1));

        IReadOnlyList<string> faults = Assert.Throws<InputException>(this.faults.ThrowIfAny).Faults;
        Assert.Equal((21, "units.csv, capacity_mw: and 480 more faults."), (faults.Count, faults[^1]));
    }

    [Fact]
    public void One_column_of_dates_settles_day_and_month_for_another()
    {
        Table table = Table.Read(folder.Write("events.csv", "start,end\n03/04/2021 06:30,03/14/2021\n"), faults, "start", "end");

        Assert.Equal(Instant.FromUtc(2021, 3, 4, 6, 30), table[0].Time("start"));
    }

    private Table Read(string text) => Table.Read(folder.Write("units.csv", text), faults, Name, Capacity, Rate, Repair);
}
