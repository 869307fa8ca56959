using System.Buffers.Binary;
using static Headroom.Formats.Tables.Parquet.ByteCursor;

namespace Headroom.Formats.Tables.Parquet;

/// <summary>The encodings of a page, by their numbers in parquet.thrift.</summary>
internal enum PageEncoding
{
    Plain = 0,
    PlainDictionary = 2,
    RunLength = 3,
    BitPacked = 4,
    DeltaBinaryPacked = 5,
    DeltaLengthByteArray = 6,
    DeltaByteArray = 7,
    RunLengthDictionary = 8,
    ByteStreamSplit = 9,
}

/// <summary>
/// The encodings of the Parquet specification. Each gives its values as the plain encoding stores them: little-endian numbers,
/// or the bytes of a text. A boolean is one byte.
/// </summary>
internal static class Encodings
{
    private static readonly ReadOnlyMemory<byte>[] FalseAndTrue = [new byte[] { 0 }, new byte[] { 1 }];

    public static ReadOnlyMemory<byte>[] Plain(ByteCursor input, int count, ParquetField field)
    {
        if (field.Storage == Storage.Boolean)
        {
            ReadOnlyMemory<byte> bits = input.Take((count + 7L) / 8);
            return Each(count, i => FalseAndTrue[Unpack(bits.Span, i, 1)]);
        }

        Require(count <= input.Rest.Length);
        return field.Storage == Storage.Bytes ? Each(count, _ => input.TakeCounted()) : Split(input, count, field.WidthBytes);
    }

    public static ReadOnlyMemory<byte>[] RunLengthBooleans(ByteCursor input, int count) =>
        Look(FalseAndTrue, RunLength(new ByteCursor(input.TakeCounted()), count, 1));

    public static ReadOnlyMemory<byte>[] Dictionary(ByteCursor input, int count, ReadOnlyMemory<byte>[] dictionary)
    {
        int widthBits = input.Byte();
        return Look(dictionary, RunLength(input, count, widthBits));
    }

    /// <summary>Runs of one repeated number, mixed with groups of eight numbers that are packed by bits.</summary>
    public static int[] RunLength(ByteCursor input, int count, int widthBits)
    {
        Require(widthBits <= 32);
        int[] numbers = new int[count];
        int filled = 0;
        while (filled < count)
        {
            long head = input.Varint();
            long length = head >>> 1;
            Require(length <= int.MaxValue);
            if ((head & 1) == 0)
            {
                int repeated = (int)Unpack(input.Take((widthBits + 7) / 8).Span, 0, widthBits);
                int run = (int)Math.Min(length, count - filled);
                numbers.AsSpan(filled, run).Fill(repeated);
                filled += run;
                continue;
            }

            // Some writers leave out the padding of the last group.
            int wanted = (int)Math.Min(8 * length, count - filled);
            ReadOnlySpan<byte> packed = input.Take((((long)wanted * widthBits) + 7) / 8).Span;
            for (int i = 0; i < wanted; i++)
            {
                numbers[filled + i] = (int)Unpack(packed, i, widthBits);
            }

            filled += wanted;
        }

        return numbers;
    }

    public static ReadOnlyMemory<byte>[] DeltaIntegers(ByteCursor input, int count, ParquetField field)
    {
        Require(field.Storage is Storage.Int32 or Storage.Int64);
        long[] numbers = Deltas(input, count);
        byte[] bytes = new byte[count * sizeof(long)];
        for (int i = 0; i < count; i++)
        {
            BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(i * sizeof(long)), numbers[i]);
        }

        // The low four bytes are what sums of 32 bits would have wrapped round to.
        return Each(count, i => bytes.AsMemory(i * sizeof(long), field.WidthBytes));
    }

    /// <summary>All the lengths, and then all the texts.</summary>
    public static ReadOnlyMemory<byte>[] DeltaLengths(ByteCursor input, int count)
    {
        long[] lengths = Deltas(input, count);
        return Each(count, i => input.Take((int)lengths[i]));
    }

    /// <summary>For each text, how much of the one before it starts it, and the rest.</summary>
    public static ReadOnlyMemory<byte>[] DeltaTexts(ByteCursor input, int count, Action<long> expand)
    {
        long[] prefixes = Deltas(input, count);
        ReadOnlyMemory<byte>[] texts = DeltaLengths(input, count);
        ReadOnlyMemory<byte> previous = default;
        for (int i = 0; i < count; i++)
        {
            ReadOnlyMemory<byte> prefix = new ByteCursor(previous).Take((int)prefixes[i]);
            if (texts[i].IsEmpty)
            {
                texts[i] = prefix;
            }
            else if (!prefix.IsEmpty)
            {
                expand(prefix.Length);
                texts[i] = (byte[])[.. prefix.Span, .. texts[i].Span];
            }

            previous = texts[i];
        }

        return texts;
    }

    /// <summary>The first byte of every value, then the second of every value, and so on.</summary>
    public static ReadOnlyMemory<byte>[] ByteStreamSplit(ByteCursor input, int count, int widthBytes)
    {
        ReadOnlySpan<byte> streams = input.Rest.Span;
        Require(widthBytes > 0 && streams.Length == (long)count * widthBytes);
        byte[] joined = new byte[streams.Length];
        for (int part = 0; part < widthBytes; part++)
        {
            for (int i = 0; i < count; i++)
            {
                joined[(i * widthBytes) + part] = streams[(part * count) + i];
            }
        }

        return Split(new ByteCursor(joined), count, widthBytes);
    }

    /// <summary>A first number, and blocks of differences. A block has their least, and miniblocks of the excess.</summary>
    private static long[] Deltas(ByteCursor input, int count)
    {
        long perBlock = input.Varint();
        long miniblocks = input.Varint();
        Require(miniblocks > 0 && perBlock is > 0 and <= int.MaxValue && perBlock % miniblocks == 0);
        Require(input.Varint() == count);
        long perMiniblock = perBlock / miniblocks;
        long[] numbers = new long[count];
        numbers[0] = input.Zigzag();
        int filled = 1;
        while (filled < count)
        {
            long least = input.Zigzag();
            ReadOnlySpan<byte> widthsBits = input.Take(miniblocks).Span;
            for (int miniblock = 0; miniblock < miniblocks && filled < count; miniblock++)
            {
                int widthBits = widthsBits[miniblock];
                Require(widthBits <= 64);
                int wanted = (int)Math.Min(perMiniblock, count - filled);
                Require((long)wanted * widthBits <= 8L * input.Rest.Length);
                ReadOnlySpan<byte> packed = input.Take(Math.Min(perMiniblock * widthBits / 8, input.Rest.Length)).Span;
                for (int i = 0; i < wanted; i++)
                {
                    numbers[filled] = numbers[filled - 1] + least + Unpack(packed, i, widthBits);
                    filled++;
                }
            }
        }

        return numbers;
    }

    /// <summary>One of some numbers that are packed from the lowest bit of each byte.</summary>
    private static long Unpack(ReadOnlySpan<byte> packed, int index, int widthBits)
    {
        long value = 0;
        long bit = (long)index * widthBits;
        int done = 0;
        while (done < widthBits)
        {
            int within = (int)(bit % 8);
            int taken = Math.Min(8 - within, widthBits - done);
            value |= (long)((packed[(int)(bit / 8)] >> within) & ((1 << taken) - 1)) << done;
            done += taken;
            bit += taken;
        }

        return value;
    }

    private static ReadOnlyMemory<byte>[] Split(ByteCursor input, int count, int widthBytes)
    {
        ReadOnlyMemory<byte> all = input.Take((long)count * widthBytes);
        return Each(count, i => all.Slice(i * widthBytes, widthBytes));
    }

    private static ReadOnlyMemory<byte>[] Look(ReadOnlyMemory<byte>[] dictionary, int[] indices) => Array.ConvertAll(
        indices, index => (uint)index < dictionary.Length ? dictionary[index] : throw new InvalidDataException());

    private static ReadOnlyMemory<byte>[] Each(int count, Func<int, ReadOnlyMemory<byte>> value)
    {
        var values = new ReadOnlyMemory<byte>[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = value(i);
        }

        return values;
    }
}
