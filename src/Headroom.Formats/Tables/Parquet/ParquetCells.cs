using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Unicode;
using NodaTime;

namespace Headroom.Formats.Tables.Parquet;

/// <summary>Turns the stored values of one column into cells. Times become the text that a CSV file would hold.</summary>
internal sealed class ParquetCells(RawTable raw, int column, ParquetField source, DateTimeZone? zone)
{
    private const long NanosecondsPerSecond = 1_000_000_000;
    private const int SecondsPerDay = 86_400;
    private const int JulianDayOf1970 = 2_440_588;
    private const int MostDecimalBytes = 64;
    private const string WithOffset = "yyyy-MM-dd'T'HH:mm:sszzz";

    // A day inside the years 1 to 9999, so that any offset can be added.
    private const long EarliestSeconds = -62_135_510_400;
    private const long LatestSeconds = 253_402_214_400;

    private bool IsInteger => source.Storage is Storage.Int32 or Storage.Int64;

    public void Add(ReadOnlySpan<byte> value)
    {
        if (value.IsEmpty)
        {
            return;
        }

        if (Number(value) is not { } number)
        {
            raw.AddText(column, Text(value));
        }
        else if (!double.IsNaN(number))
        {
            raw.AddNumber(column, number);
        }
    }

    private static long Integer(ReadOnlySpan<byte> value) =>
        value.Length == 4 ? BinaryPrimitives.ReadInt32LittleEndian(value) : BinaryPrimitives.ReadInt64LittleEndian(value);

    /// <summary>Through its shortest text, so that a single-precision 0.1 is 0.1 and not 0.10000000149.</summary>
    private static double Widen(float narrow) =>
        double.Parse(narrow.ToString("R", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static string Span(Int128 seconds) =>
        Int128.Abs(seconds) < LatestSeconds ? SpanText.Of(TimeSpan.FromSeconds((long)seconds)) : "(an endless span)";

    /// <summary>A month has no fixed number of hours.</summary>
    private static string Interval(ReadOnlySpan<byte> value) => Integer(value[..4]) is not 0 and long months
        ? $"({months} months)"
        : Span((Integer(value[4..8]) * SecondsPerDay) + Seconds(BinaryPrimitives.ReadUInt32LittleEndian(value[8..]), 1_000_000));

    /// <summary>To the nearest second, as times that were added up in floating point drift.</summary>
    private static Int128 Seconds(long count, long unitNanoseconds)
    {
        Int128 nanoseconds = (Int128)count * unitNanoseconds;
        return (nanoseconds + (Int128.Sign(nanoseconds) * NanosecondsPerSecond / 2)) / NanosecondsPerSecond;
    }

    private double? Number(ReadOnlySpan<byte> value) => (source.Meaning, source.Storage) switch
    {
        (Meaning.Stored, Storage.Double) => BinaryPrimitives.ReadDoubleLittleEndian(value),
        (Meaning.Stored, Storage.Float) => Widen(BinaryPrimitives.ReadSingleLittleEndian(value)),
        (Meaning.Stored, Storage.Int32 or Storage.Int64) => Integer(value),
        (Meaning.Unsigned, Storage.Int32) => BinaryPrimitives.ReadUInt32LittleEndian(value),
        (Meaning.Unsigned, Storage.Int64) => BinaryPrimitives.ReadUInt64LittleEndian(value),
        (Meaning.HalfFloat, Storage.FixedBytes) when value.Length == 2 => (double)BinaryPrimitives.ReadHalfLittleEndian(value),
        (Meaning.Decimal, _) when value.Length <= MostDecimalBytes => Decimal(value),
        _ => null,
    };

    /// <summary>Unlike all else in the file, the digits of a long decimal are big-endian.</summary>
    private double Decimal(ReadOnlySpan<byte> value)
    {
        var digits = new BigInteger(value, isUnsigned: false, isBigEndian: !IsInteger);
        string text = string.Create(CultureInfo.InvariantCulture, $"{digits}E{-source.Scale}");
        return double.Parse(text, CultureInfo.InvariantCulture);
    }

    private string Text(ReadOnlySpan<byte> value) => source.Meaning switch
    {
        Meaning.Stored when source.Storage == Storage.Boolean => value[0] == 1 ? "true" : "false",
        Meaning.Stored when Utf8.IsValid(value) => Encoding.UTF8.GetString(value),
        Meaning.Date when IsInteger => Time((Int128)Integer(value) * SecondsPerDay),
        Meaning.LocalTime or Meaning.Instant when IsInteger => Time(Seconds(Integer(value), source.UnitNanoseconds)),
        Meaning.LocalTime or Meaning.Instant when source.Storage == Storage.Int96 =>
            Time(((Integer(value[8..]) - JulianDayOf1970) * SecondsPerDay) + Seconds(Integer(value[..8]), 1)),
        Meaning.Span when IsInteger => Span(Seconds(Integer(value), source.UnitNanoseconds)),
        Meaning.Interval when value.Length == 12 => Interval(value),
        Meaning.Uuid when value.Length == 16 => new Guid(value, bigEndian: true).ToString(),
        _ => "(a Parquet type that is not read)",
    };

    private string Time(Int128 secondsSince1970)
    {
        if (secondsSince1970 < EarliestSeconds || secondsSince1970 > LatestSeconds)
        {
            return "(a time outside the years 1 to 9999)";
        }

        var time = DateTimeOffset.FromUnixTimeSeconds((long)secondsSince1970);
        if (source.Meaning != Meaning.Instant)
        {
            return time.ToString(source.Meaning == Meaning.Date ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture);
        }

        // Before standard time, a zone's offset is not one that a time can be written with.
        int offsetSeconds = zone?.GetUtcOffset(Instant.FromDateTimeOffset(time)).Seconds ?? 0;
        return zone is not null && offsetSeconds % 900 == 0 && Math.Abs(offsetSeconds) <= 14 * 3600
            ? time.ToOffset(TimeSpan.FromSeconds(offsetSeconds)).ToString(WithOffset, CultureInfo.InvariantCulture)
            : time.ToString("s", CultureInfo.InvariantCulture) + "Z";
    }
}
