namespace Headroom.Formats.Tables.Parquet;

/// <summary>How values are stored: Parquet's physical types, by their numbers in parquet.thrift.</summary>
internal enum Storage
{
    Boolean,
    Int32,
    Int64,
    Int96,
    Float,
    Double,
    Bytes,
    FixedBytes,
}

/// <summary>What stored values stand for.</summary>
internal enum Meaning
{
    /// <summary>The number, text or boolean that is stored.</summary>
    Stored,
    Unsigned,
    Decimal,
    HalfFloat,
    Date,

    /// <summary>A time of day or a duration.</summary>
    Span,

    /// <summary>Months, days and milliseconds.</summary>
    Interval,

    /// <summary>A date and time on a clock that is not stated.</summary>
    LocalTime,

    /// <summary>A date and time counted in UTC.</summary>
    Instant,
    Uuid,

    /// <summary>Nothing that a study could use, such as a shape or a month.</summary>
    Other,
}

/// <summary>A column at the top of a Parquet schema that holds one value for each row.</summary>
/// <param name="Name">Its header.</param>
/// <param name="Leaf">Its place among the chunks of a group of rows.</param>
/// <param name="Storage">Its physical type.</param>
internal sealed record ParquetField(string Name, int Leaf, Storage Storage)
{
    private const int TypeField = 1;
    private const int LengthField = 2;
    private const int RepetitionField = 3;
    private const int NameField = 4;
    private const int ChildrenField = 5;
    private const int ConvertedTypeField = 6;
    private const int ScaleField = 7;
    private const int LogicalTypeField = 10;

    private enum Repetition
    {
        Required,
        Optional,
        Repeated,
    }

    private enum Logical
    {
        Decimal = 5,
        Date = 6,
        Time = 7,
        Timestamp = 8,
        Integer = 10,
        Uuid = 14,
        Float16 = 15,
    }

    private enum Converted
    {
        Decimal = 5,
        Date = 6,
        TimeMillis = 7,
        TimeMicros = 8,
        TimestampMillis = 9,
        TimestampMicros = 10,
        UInt8 = 11,
        UInt64 = 14,
        Interval = 21,
    }

    public bool IsOptional { get; init; }

    /// <summary>The size of each value, or 0 where that varies or is one bit.</summary>
    public int WidthBytes { get; init; }

    public Meaning Meaning { get; init; }

    /// <summary>The places after a decimal's point.</summary>
    public int Scale { get; init; }

    /// <summary>What 1 stands for in a time or a span.</summary>
    public long UnitNanoseconds { get; init; } = 1;

    /// <summary>The zone in which the writer's program shows these instants.</summary>
    public string? ZoneName { get; init; }

    /// <summary>Whether the column is of a kind of time that came before Parquet could say if it is in UTC.</summary>
    public bool HasLegacyTimes { get; init; }

    public bool HoldsDates => Meaning is Meaning.Date or Meaning.LocalTime or Meaning.Instant;

    /// <summary>The flat columns of a schema, which lists its tree depth first. The other columns' names go to a list.</summary>
    public static List<ParquetField> OfSchema(ThriftStruct[] schema, List<string> nested)
    {
        var fields = new List<ParquetField>();
        int leaves = 0;
        long descendantsLeft = 0;
        foreach (ThriftStruct element in schema.Skip(1))
        {
            long children = element.OptionalNumber(ChildrenField) ?? 0;
            bool isLeaf = children == 0 && element.Has(TypeField);
            if (descendantsLeft > 0)
            {
                descendantsLeft--;
            }
            else if (isLeaf && (Repetition?)element.OptionalNumber(RepetitionField) != Repetition.Repeated)
            {
                fields.Add(Of(element, leaves));
            }
            else
            {
                nested.Add(element.Text(NameField) ?? "");
            }

            descendantsLeft += children;
            leaves += isLeaf ? 1 : 0;
        }

        return fields;
    }

    private static ParquetField Of(ThriftStruct element, int leaf)
    {
        var storage = (Storage)element.Number(TypeField);
        var field = new ParquetField(element.Text(NameField) ?? "", leaf, storage)
        {
            IsOptional = (Repetition?)element.OptionalNumber(RepetitionField) == Repetition.Optional,
            WidthBytes = storage switch
            {
                Storage.Boolean or Storage.Bytes => 0,
                Storage.Int32 or Storage.Float => 4,
                Storage.Int64 or Storage.Double => 8,
                Storage.Int96 => 12,
                Storage.FixedBytes when element.Number(LengthField) is >= 0 and <= int.MaxValue and long length => (int)length,
                _ => throw new InvalidDataException(),
            },
        };
        if (storage == Storage.Int96)
        {
            return field with { Meaning = Meaning.LocalTime, HasLegacyTimes = true };
        }

        return field.WithLogicalType(element.OptionalStruct(LogicalTypeField)) ?? field.WithConvertedType(element);
    }

    /// <summary>The unit of a time's type is a union of milliseconds, microseconds and nanoseconds.</summary>
    private static long UnitOf(ThriftStruct type) => type.Struct(2).Choice switch
    {
        1 => 1_000_000,
        2 => 1000,
        3 => 1,
        _ => throw new InvalidDataException(),
    };

    private ParquetField? WithLogicalType(ThriftStruct? union) => union?.OptionalStruct(union.Choice) is not { } type
        ? null
        : (Logical)union.Choice switch
        {
            Logical.Decimal => this with { Meaning = Meaning.Decimal, Scale = (int)type.Number(1) },
            Logical.Date => this with { Meaning = Meaning.Date },
            Logical.Time => Counting(Meaning.Span, UnitOf(type)),
            Logical.Timestamp => Counting(type.Flag(1) == true ? Meaning.Instant : Meaning.LocalTime, UnitOf(type)),
            Logical.Integer => this with { Meaning = type.Flag(2) == false ? Meaning.Unsigned : Meaning.Stored },
            Logical.Uuid => this with { Meaning = Meaning.Uuid },
            Logical.Float16 => this with { Meaning = Meaning.HalfFloat },
            _ => null,
        };

    private ParquetField WithConvertedType(ThriftStruct element) => (Converted?)element.OptionalNumber(ConvertedTypeField) switch
    {
        Converted.Decimal => this with { Meaning = Meaning.Decimal, Scale = (int)(element.OptionalNumber(ScaleField) ?? 0) },
        Converted.Date => this with { Meaning = Meaning.Date },
        Converted.TimeMillis => Counting(Meaning.Span, 1_000_000),
        Converted.TimeMicros => Counting(Meaning.Span, 1000),
        Converted.TimestampMillis => Counting(Meaning.LocalTime, 1_000_000) with { HasLegacyTimes = true },
        Converted.TimestampMicros => Counting(Meaning.LocalTime, 1000) with { HasLegacyTimes = true },
        >= Converted.UInt8 and <= Converted.UInt64 => this with { Meaning = Meaning.Unsigned },
        Converted.Interval => this with { Meaning = Meaning.Interval },
        _ => this,
    };

    public ParquetField Counting(Meaning meaning, long unitNanoseconds) =>
        this with { Meaning = meaning, UnitNanoseconds = unitNanoseconds };

    /// <summary>The same column, if it holds times, as instants that are shown in a zone.</summary>
    public ParquetField InZone(string? zone) => zone is { Length: > 0 } && (Meaning == Meaning.Instant || HasLegacyTimes)
        ? this with { Meaning = Meaning.Instant, ZoneName = zone }
        : this;
}
