using System.Globalization;
using Headroom.Formats.Tables;
using Headroom.Formats.Tables.Parquet;
using Headroom.Formats.Tests.Studies;
using NodaTime;

namespace Headroom.Formats.Tests.Tables;

/// <summary>The files are those of Inputs/make_parquet.py.</summary>
public sealed class ParquetTests : IDisposable
{
    private readonly StudyFolder folder = new();

    public static TheoryData<string> Layouts =>
    [
        "none", "snappy", "gzip", "brotli", "zstd", "lz4", "groups", "int96", "page-v2", "delta", "split", "polars", "duckdb",
        "duckdb-v2",
    ];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Every_layout_gives_the_same_cells(string layout)
    {
        RawTable raw = Cells($"mixed-{layout}");

        Assert.Equal(["time", "whole", "long", "double", "single", "text", "kind", "flag", "decimal"], raw.Texts(0));
        Assert.Equal(301, raw.RowCount);
        for (int i = 0; i < 300; i++)
        {
            object[] expected =
            [
                new DateTime(2023, 7, 1).AddHours(i).ToString("s", CultureInfo.InvariantCulture),
                i % 7 == 3 ? "" : (i * 7919 % 1000) - 500,
                Math.Pow(-1, i) * Math.Pow(2, i % 50),
                i is 5 or (>= 100 and < 220) ? "" : i / 4.0,
                i / 10.0,
                i % 11 == 0 ? "" : $"Étang {i / 2}",
                (i / 20 % 3) switch { 0 => "gas", 1 => "coal", _ => "wind" },
                i == 9 ? "" : i % 3 == 0 ? "true" : "false",
                (i - 150) / 100.0,
            ];
            Assert.Equal(expected.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture)), raw.Texts(i + 1));
        }

        Assert.Empty(raw.Warnings);
    }

    [Theory]
    [InlineData("date", "1969-12-31")]
    [InlineData("time_ms", "06:30:00")]
    [InlineData("time_ns", "23:15:01")]
    [InlineData("stamp_ms", "1960-01-01T05:00:00")]
    [InlineData("drifted_ns", "2024-01-01T01:00:00")]
    [InlineData("utc", "2024-01-01T00:00:00Z")]
    [InlineData("span_s", "36:30:00")]
    [InlineData("span_ms", "36:30:00")]
    [InlineData("span_us", "36:30:00")]
    [InlineData("span_ns", "36:30:00")]
    [InlineData("negative_span", "-01:30:00")]
    [InlineData("uint32", "4000000000")]
    [InlineData("uint64", "1E+19")]
    [InlineData("int8", "-5")]
    [InlineData("half", "0.25")]
    [InlineData("decimal32", "-0.072")]
    [InlineData("decimal256", "1234.5")]
    [InlineData("uuid", "00000000-0000-0000-0000-000000000001")]
    [InlineData("bytes", "(a Parquet type that is not read)")]
    [InlineData("nothing", "")]
    public void A_value_is_read_as_its_type_says(string column, string expected)
    {
        RawTable raw = Cells("types");

        Assert.Equal(expected, raw[Array.IndexOf(raw.Texts(0), column)].Text(1));
    }

    [Theory]
    [InlineData("pandas")]
    [InlineData("fastparquet")]
    [InlineData("polars")]
    [InlineData("duckdb")]
    public void Each_writers_durations_are_spans(string writer)
    {
        RawTable raw = Cells($"fleet-{writer}");
        CellColumn repair = raw[Array.IndexOf(raw.Texts(0), "mttr_h")];

        Assert.Equal(("24:00:00", "36:30:00"), (repair.Text(1), repair.Text(2)));
    }

    [Theory]
    [InlineData("pandas")]
    [InlineData("fastparquet")]
    [InlineData("int96")]
    [InlineData("polars")]
    [InlineData("index")]
    public void The_zone_of_a_column_is_the_files_clock(string writer)
    {
        Study study = With("load", $"zone-{writer}");

        AssertLoad(study, Instant.FromUtc(2023, 11, 4, 5, 0));
        Assert.Equal("America/Chicago", study.System.Timeline.Zone.Id);
        Assert.DoesNotContain(study.Warnings, warning => warning.StartsWith("load.parquet", StringComparison.Ordinal));
    }

    [Fact]
    public void A_studys_own_zone_moves_the_days_and_not_the_instants()
    {
        folder.Settings("time_zone = \"Europe/Paris\"");

        Study study = With("load", "zone-pandas");

        AssertLoad(study, Instant.FromUtc(2023, 11, 4, 5, 0));
        Assert.Equal("Europe/Paris", study.System.Timeline.Zone.Id);
    }

    [Fact]
    public void A_fixed_offset_is_a_zone_too()
    {
        Assert.Equal(Offset.FromHoursAndMinutes(5, 30), Cells("zone-offset").Zone.MaxOffset);

        AssertLoad(With("load", "zone-offset"), Instant.FromUtc(2023, 6, 30, 18, 30));
    }

    [Theory]
    [InlineData("zone-utc")]
    [InlineData("zone-beside-none")]
    public void Times_kept_in_UTC_take_no_other_clock(string input)
    {
        Assert.Null(Cells(input).Zone);

        AssertLoad(With("load", input), Instant.FromUtc(2023, 11, 4, 5, 0));
    }

    [Fact]
    public void A_zone_that_is_not_known_is_named()
    {
        Study study = With("load", "zone-unknown");

        AssertLoad(study, Instant.FromUtc(2023, 7, 1, 0, 0));
        Assert.Contains(study.Warnings, warning => warning.Contains("\"Mars/Tharsis\", which is not known."));
    }

    [Theory]
    [InlineData("numbered")]
    [InlineData("numbered-duckdb")]
    [InlineData("named-range")]
    [InlineData("named-index")]
    [InlineData("time-index")]
    [InlineData("period-index")]
    [InlineData("time-of-day")]
    [InlineData("time-as-span")]
    public void An_index_or_a_time_of_day_is_never_an_area(string layout)
    {
        Study study = With("load", $"load-{layout}");

        AssertLoad(study, Instant.FromUtc(2023, 7, 1, 0, 0));
        Assert.DoesNotContain(study.Warnings, warning => warning.StartsWith("load.parquet", StringComparison.Ordinal));
    }

    [Fact]
    public void A_named_range_that_pandas_does_not_store_is_a_column() =>
        Assert.Equal([("7", 50), ("9", 60)],
            With("units", "fleet-range").System.Units.Select(unit => (unit.Name, unit.CapacityMw)));

    [Fact]
    public void Nested_columns_are_named_and_the_rest_are_read()
    {
        Study study = With("units", "nested");

        Assert.Equal(100, study.System.Units.Single().CapacityMw);
        Assert.Contains(study.Warnings, warning => warning.Contains("lists or structures are not read (fuels, site)."));
    }

    [Fact]
    public void An_encrypted_file_is_not_called_damaged()
    {
        folder.With("units.csv", "PARE0123456789PARE");

        Assert.Contains("the file uses encryption, which is a feature of Parquet that Headroom does not read.", folder.Refusal());
    }

    /// <summary>Thrift writes a small number as twice itself, after a byte that says which field follows.</summary>
    [Theory]
    [InlineData("mixed-snappy", "time\u0015\u0002", "time\u0015\u0006", "the column \"time\" uses LZO compression")]
    [InlineData("mixed-split", "\u0015\u0012\u0015\u0006\u0015\u0006", "\u0015\u0014\u0015\u0006\u0015\u0006", "encoding ALP")]
    public void A_codec_or_an_encoding_that_is_not_read_is_named(string input, string stored, string other, string expected)
    {
        System.Text.Encoding bytewise = System.Text.Encoding.Latin1;
        byte[] bytes = bytewise.GetBytes(bytewise.GetString(Bytes(input)).Replace(stored, other));

        Assert.Contains(expected, Assert.Throws<InputException>(() => ParquetFile.Read(bytes, "t", [])).Message);
    }

    [Fact]
    public void A_page_that_fails_its_checksum_is_damaged()
    {
        byte[] bytes = Bytes("mixed-groups");
        bytes[200] ^= 1;

        Assert.Equal(0xCBF43926, Codecs.Crc("123456789"u8));
        Assert.Contains("damaged", Assert.Throws<InputException>(() => ParquetFile.Read(bytes, "t", [])).Message);
    }

    private static byte[] Bytes(string input) => File.ReadAllBytes(Book.Input($"{input}.parquet"));

    private static RawTable Cells(string input) => ParquetFile.Read(Bytes(input), input, []);

    private static void AssertLoad(Study study, Instant start)
    {
        Assert.Equal(Enumerable.Range(100, 48).Select(mw => (double)mw), StudyFolder.Values(study.System.Areas.Single().LoadMw));
        Assert.Equal(start, study.System.Timeline.Years[0].Start);
    }

    private Study With(string table, string input)
    {
        File.Delete(folder[$"{table}.csv"]);
        File.WriteAllBytes(folder[$"{table}.parquet"], Bytes(input));
        return folder.Read();
    }
}
