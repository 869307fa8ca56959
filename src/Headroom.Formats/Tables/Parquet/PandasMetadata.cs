using System.Text.Json;

namespace Headroom.Formats.Tables.Parquet;

/// <summary>An index of evenly spaced whole numbers, which pandas describes and does not store.</summary>
internal sealed record RangeIndex(string Name, long Start, long Stop, long Step);

/// <summary>What pandas records of a data frame, as JSON in the footer of a Parquet file.</summary>
internal sealed class PandasMetadata
{
    private const long Second = 1_000_000_000;

    private readonly Dictionary<string, (string Type, string? Zone)> columns = [];

    public PandasMetadata(string json)
    {
        using var document = JsonDocument.Parse(json);
        foreach (JsonElement column in Items(document.RootElement, "columns"))
        {
            string name = Text(column, "field_name") ?? Text(column, "name") ?? "";
            columns[name] = (Text(column, "numpy_type") ?? "", Text(Member(column, "metadata"), "timezone"));
        }

        foreach (JsonElement index in Items(document.RootElement, "index_columns"))
        {
            if (Text(index, "kind") == "range" && Text(index, "name") is { } name)
            {
                long Whole(string key) => Member(index, key).GetInt64();
                NamedRange = new RangeIndex(name, Whole("start"), Whole("stop"), Whole("step"));
            }
        }
    }

    public RangeIndex? NamedRange { get; }

    /// <summary>Whether this is what pandas calls an index that has no name. Other programs pass the name on.</summary>
    public static bool IsUnnamedIndex(string name) =>
        name.StartsWith("__index_level_", StringComparison.Ordinal) && name.EndsWith("__", StringComparison.Ordinal);

    public ParquetField Refine(ParquetField field)
    {
        if (!columns.TryGetValue(field.Name, out (string Type, string? Zone) column))
        {
            return field;
        }

        if (field is { Storage: Storage.Int64, Meaning: Meaning.Stored }
            && column.Type.Split('[', ']') is [var kind, var unit, ""] && kind is "timedelta64" or "period")
        {
            // A period of 15 minutes is counted in minutes since 1970.
            return Nanoseconds(unit.AsSpan().TrimStart("0123456789")) is { } nanoseconds
                ? field.Counting(kind == "period" ? Meaning.LocalTime : Meaning.Span, nanoseconds)
                : field with { Meaning = Meaning.Other };
        }

        return field.ZoneName is null ? field.InZone(column.Zone) : field;
    }

    private static long? Nanoseconds(ReadOnlySpan<char> unit) => unit switch
    {
        "ns" => 1,
        "us" => 1000,
        "ms" => 1_000_000,
        "s" or "S" => Second,
        "min" or "T" => 60 * Second,
        "h" or "H" => 3600 * Second,
        "D" => 86_400 * Second,
        _ => null,
    };

    private static JsonElement Member(JsonElement parent, string key) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(key, out JsonElement member) ? member : default;

    private static string? Text(JsonElement parent, string key) =>
        Member(parent, key) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

    private static JsonElement[] Items(JsonElement parent, string key) =>
        Member(parent, key) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [];
}
