using System.Buffers.Binary;

namespace Headroom.Formats.Tables.Parquet;

/// <summary>Reads bytes in order. Going past their end is an <see cref="InvalidDataException"/>.</summary>
internal sealed class ByteCursor(ReadOnlyMemory<byte> bytes)
{
    public ReadOnlyMemory<byte> Rest { get; private set; } = bytes;

    /// <summary>Refuses a file that contradicts itself or the specification.</summary>
    public static void Require(bool isSound)
    {
        if (!isSound)
        {
            throw new InvalidDataException();
        }
    }

    public ReadOnlyMemory<byte> Take(long count)
    {
        Require(count >= 0 && count <= Rest.Length);
        ReadOnlyMemory<byte> taken = Rest[..(int)count];
        Rest = Rest[(int)count..];
        return taken;
    }

    public byte Byte() => Take(1).Span[0];

    /// <summary>The bytes that follow their own count, which is a little-endian number of four bytes.</summary>
    public ReadOnlyMemory<byte> TakeCounted() => Take(BinaryPrimitives.ReadInt32LittleEndian(Take(4).Span));

    /// <summary>An unsigned number of seven bits to a byte, the lowest first (ULEB128).</summary>
    public long Varint()
    {
        long value = 0;
        for (int shift = 0; shift < 64; shift += 7)
        {
            byte next = Byte();
            value |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        throw new InvalidDataException();
    }

    /// <summary>A signed number, stored in the order 0, -1, 1, -2 and so on.</summary>
    public long Zigzag()
    {
        long stored = Varint();
        return (stored >>> 1) ^ -(stored & 1);
    }
}
