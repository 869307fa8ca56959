using System.Buffers.Binary;
using System.Text;

namespace Headroom.Formats.Tables.Parquet;

/// <summary>
/// The schema that pyarrow and polars store beside Parquet's own, which has no durations and no zones. It is a FlatBuffer, laid
/// out by Arrow's Message.fbs and Schema.fbs.
/// </summary>
internal sealed class ArrowSchema
{
    private const int MessageHeaderSlot = 2;
    private const int SchemaFieldsSlot = 1;
    private const int FieldNameSlot = 0;
    private const int FieldKindSlot = 2;
    private const int FieldTypeSlot = 3;
    private const int UnitSlot = 0;
    private const int ZoneSlot = 1;

    private const int TimestampKind = 10;
    private const int DurationKind = 18;

    private static readonly long[] NanosecondsOfUnit = [1_000_000_000, 1_000_000, 1000, 1];

    private readonly byte[] bytes;
    private readonly Dictionary<string, int> fieldAt = [];

    public ArrowSchema(string base64)
    {
        bytes = Convert.FromBase64String(base64);

        // The message follows its length and, in all but the oldest files, a marker of four bytes.
        int message = Follow(Int(0) == -1 ? 8 : 4);
        int schema = Follow(Slot(message, MessageHeaderSlot) ?? throw new InvalidDataException());
        if (Slot(schema, SchemaFieldsSlot) is not { } list)
        {
            return;
        }

        int fields = Follow(list);
        Limits.CheckShape("The Parquet schema", 0, Int(fields));
        for (int i = 0; i < Int(fields); i++)
        {
            int field = Follow(fields + 4 + (4 * i));
            fieldAt[Text(field, FieldNameSlot) ?? ""] = field;
        }
    }

    public ParquetField Refine(ParquetField field)
    {
        if (!fieldAt.TryGetValue(field.Name, out int at) || Slot(at, FieldKindSlot) is not { } kind
            || Slot(at, FieldTypeSlot) is not { } type)
        {
            return field;
        }

        if (bytes[kind] == DurationKind && field is { Storage: Storage.Int64, Meaning: Meaning.Stored })
        {
            // A unit that is left out is the default, milliseconds.
            int unit = Slot(Follow(type), UnitSlot) is { } given ? bytes[given] : 1;
            return field.Counting(Meaning.Span, NanosecondsOfUnit[unit]);
        }

        return bytes[kind] == TimestampKind ? field.InZone(Text(Follow(type), ZoneSlot)) : field;
    }

    private int Int(int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(at));

    private int Short(int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));

    private int Follow(int reference) => reference + Int(reference);

    /// <summary>Where a table keeps one of its members, or null if it leaves that out.</summary>
    private int? Slot(int table, int slot)
    {
        int offsets = table - Int(table);
        int entry = 4 + (2 * slot);
        return entry < Short(offsets) && Short(offsets + entry) is > 0 and int offset ? table + offset : null;
    }

    private string? Text(int table, int slot) => Slot(table, slot) is { } reference
        ? Encoding.UTF8.GetString(bytes, Follow(reference) + 4, Int(Follow(reference)))
        : null;
}
