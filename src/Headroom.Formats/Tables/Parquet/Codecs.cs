using System.Buffers.Binary;
using System.IO.Compression;
using K4os.Compression.LZ4;

namespace Headroom.Formats.Tables.Parquet;

/// <summary>The ways to compress a page, by their numbers in parquet.thrift.</summary>
internal enum Codec
{
    None,
    Snappy,
    Gzip,
    Lzo,
    Brotli,
    HadoopLz4,
    Zstd,
    Lz4,
}

/// <summary>Expands the pages of a Parquet file, and checks their sums.</summary>
internal static class Codecs
{
    private static readonly uint[] CrcOfByte = MakeCrcTable();

    public static bool Knows(Codec codec) => Enum.IsDefined(codec) && codec != Codec.Lzo;

    public static ReadOnlyMemory<byte> Expand(Codec codec, ReadOnlyMemory<byte> stored, int expandedBytes)
    {
        if (codec == Codec.None)
        {
            return stored;
        }

        if (expandedBytes == 0)
        {
            return default;
        }

        byte[] page = new byte[expandedBytes];
        int written = codec switch
        {
            Codec.Snappy => Snappier.Snappy.Decompress(stored.Span, page),
            Codec.Gzip => Gzip(stored, page),
            Codec.Brotli => BrotliDecoder.TryDecompress(stored.Span, page, out int length) ? length : -1,
            Codec.Zstd => Zstd(stored.Span, page),

            // Writers disagree on whether the older of the two kinds of LZ4 has Hadoop's frames.
            Codec.HadoopLz4 when TryHadoopFrames(stored.Span, page) => page.Length,
            _ => LZ4Codec.Decode(stored.Span, page),
        };
        ByteCursor.Require(written == page.Length);
        return page;
    }

    /// <summary>The CRC-32 that gzip uses.</summary>
    public static uint Crc(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in bytes)
        {
            crc = CrcOfByte[(byte)(crc ^ next)] ^ (crc >> 8);
        }

        return ~crc;
    }

    private static int Gzip(ReadOnlyMemory<byte> stored, byte[] page)
    {
        using var stream = new GZipStream(new MemoryStream(stored.ToArray()), CompressionMode.Decompress);
        return stream.ReadAtLeast(page, page.Length, throwOnEndOfStream: false);
    }

    private static int Zstd(ReadOnlySpan<byte> stored, byte[] page)
    {
        using var decompressor = new ZstdSharp.Decompressor();
        return decompressor.Unwrap(stored, page.AsSpan());
    }

    /// <summary>Each frame starts with its expanded and its stored length, both big-endian.</summary>
    private static bool TryHadoopFrames(ReadOnlySpan<byte> stored, Span<byte> page)
    {
        while (stored.Length >= 8)
        {
            uint expandedBytes = BinaryPrimitives.ReadUInt32BigEndian(stored);
            uint storedBytes = BinaryPrimitives.ReadUInt32BigEndian(stored[4..]);
            if (storedBytes > stored.Length - 8 || LZ4Codec.Decode(stored.Slice(8, (int)storedBytes), page) != expandedBytes)
            {
                return false;
            }

            stored = stored[(8 + (int)storedBytes)..];
            page = page[(int)expandedBytes..];
        }

        return stored.IsEmpty && page.IsEmpty;
    }

    private static uint[] MakeCrcTable()
    {
        uint[] table = new uint[256];
        for (uint value = 0; value < table.Length; value++)
        {
            uint crc = value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc & 1) == 0 ? crc >> 1 : 0xEDB88320 ^ (crc >> 1);
            }

            table[value] = crc;
        }

        return table;
    }
}
