using Headroom.Formats.Tests.Studies;
using NodaTime;

namespace Headroom.Formats.Tests.Tables;

/// <summary>Cells whose meaning rests both on their file and on their column.</summary>
public sealed class StoredValueTests : IDisposable
{
    private readonly StudyFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("fleet-pandas.parquet", 24, 36.5)]
    [InlineData("fleet-fastparquet.parquet", 24, 36.5)]
    [InlineData("fleet-polars.parquet", 24, 36.5)]
    [InlineData("fleet-duckdb.parquet", 24, 36.5)]
    [InlineData("spans.xlsx", 36.5, 8)]
    [InlineData("spans.xls", 36.5, 8)]
    public void A_repair_time_that_is_stored_as_a_span_is_read_in_hours(string input, double firstHours, double secondHours) =>
        Assert.Equal([firstHours, secondHours], With("units", input).System.Units.Select(unit => unit.Outages.MttrHours.Value));

    [Theory]
    [InlineData("mttr_h")]
    [InlineData("MTTR")]
    [InlineData("MTTR (days)")]
    public void A_span_is_in_hours_whatever_its_header_says(string header)
    {
        folder.With("units.csv", $"name,capacity_mw,forced_outage_rate,{header}|G,100,0.1,36:30");

        Assert.Equal(36.5, folder.Read().System.Units.Single().Outages.MttrHours);
    }

    [Fact]
    public void A_span_is_no_capacity() =>
        Assert.Contains("\"36:30\" is not a number", folder.With("units.csv", "name,capacity_mw|G,36:30").Refusal());

    [Theory]
    [InlineData("1904-serial.xlsx")]
    [InlineData("1904-serial.xls")]
    public void Bare_serials_in_a_1904_workbook_count_from_1904_and_loads_of_their_size_do_not(string input)
    {
        Model.PowerSystem system = With("load", input).System;

        Assert.Equal(Instant.FromUtc(2023, 7, 1, 0, 0), system.Timeline.Years[0].Start);
        Assert.Equal(43_646, system.Areas.Single().LoadMw[0]);
    }

    [Fact]
    public void An_unsaved_formula_where_a_value_is_needed_is_not_called_blank()
    {
        File.Delete(folder["units.csv"]);
        new Book().Sheet("S", "name,capacity_mw|G,<c @><f>2*50</f></c>").Save(folder["units.xlsx"]);

        Assert.Contains("row 2, capacity_mw: no value was saved with its formula. Open the workbook", folder.Refusal());
    }

    private Study With(string table, string input)
    {
        File.Delete(folder[$"{table}.csv"]);
        File.Copy(Book.Input(input), folder[table + Path.GetExtension(input)]);
        return folder.Read();
    }
}
