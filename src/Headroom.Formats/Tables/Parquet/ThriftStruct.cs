using System.Text;

namespace Headroom.Formats.Tables.Parquet;

/// <summary>
/// A structure in Thrift's compact protocol, as Parquet's footer and page headers are. Its fields are known by the numbers that
/// parquet.thrift gives them.
/// </summary>
internal sealed class ThriftStruct
{
    private const int MostDepth = 32;

    private readonly Dictionary<int, object?> fields = [];

    private enum Wire
    {
        Stop,
        True,
        False,
        Byte,
        Int16,
        Int32,
        Int64,
        Double,
        Binary,
        List,
        Set,
        Map,
        Struct,
    }

    /// <summary>The number of the one field that a union has.</summary>
    public int Choice => fields.Keys.FirstOrDefault();

    public static ThriftStruct Read(ByteCursor input) => Read(input, depth: 0);

    public bool Has(int field) => fields.ContainsKey(field);

    public long Number(int field) => OptionalNumber(field) ?? throw new InvalidDataException();

    public long? OptionalNumber(int field) => fields.GetValueOrDefault(field) as long?;

    public bool? Flag(int field) => fields.GetValueOrDefault(field) as bool?;

    public string? Text(int field) =>
        fields.GetValueOrDefault(field) is ReadOnlyMemory<byte> bytes ? Encoding.UTF8.GetString(bytes.Span) : null;

    public ThriftStruct Struct(int field) => OptionalStruct(field) ?? throw new InvalidDataException();

    public ThriftStruct? OptionalStruct(int field) => fields.GetValueOrDefault(field) as ThriftStruct;

    public ThriftStruct[] Structs(int field) =>
        fields.GetValueOrDefault(field) is List<object?> items ? [.. items.OfType<ThriftStruct>()] : [];

    private static ThriftStruct Read(ByteCursor input, int depth)
    {
        var read = new ThriftStruct();
        int number = 0;
        for (byte head = input.Byte(); head != (byte)Wire.Stop; head = input.Byte())
        {
            int increase = head >> 4;
            number = increase == 0 ? (int)input.Zigzag() : number + increase;
            var wire = (Wire)(head & 0x0F);
            read.fields[number] = wire is Wire.True or Wire.False ? wire == Wire.True : Value(input, wire, depth + 1);
        }

        return read;
    }

    private static object? Value(ByteCursor input, Wire wire, int depth)
    {
        ByteCursor.Require(depth < MostDepth);
        return wire switch
        {
            Wire.True or Wire.False or Wire.Byte => (long)(sbyte)input.Byte(),
            Wire.Int16 or Wire.Int32 or Wire.Int64 => input.Zigzag(),
            Wire.Double => input.Take(sizeof(double)),
            Wire.Binary => input.Take(input.Varint()),
            Wire.List or Wire.Set => Items(input, depth),
            Wire.Struct => Read(input, depth),
            _ => throw new InvalidDataException(),
        };
    }

    private static List<object?> Items(ByteCursor input, int depth)
    {
        byte head = input.Byte();
        long count = head >> 4 == 15 ? input.Varint() : head >> 4;
        var items = new List<object?>();
        while (items.Count < count)
        {
            items.Add(Value(input, (Wire)(head & 0x0F), depth + 1));
        }

        return items;
    }
}
