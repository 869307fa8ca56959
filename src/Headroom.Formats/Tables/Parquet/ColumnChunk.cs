using Headroom.Work;
using static Headroom.Formats.Tables.Parquet.ByteCursor;

namespace Headroom.Formats.Tables.Parquet;

/// <summary>The values of one flat column in one group of rows, decoded a page at a time.</summary>
internal sealed class ColumnChunk
{
    private readonly ParquetSource source;
    private readonly ParquetField field;
    private readonly Codec codec;
    private readonly ByteCursor pages;
    private ReadOnlyMemory<byte>[] dictionary = [];
    private ReadOnlyMemory<byte>[] page = [];
    private int nextInPage;
    private long rowsLeft;

    public ColumnChunk(ParquetSource source, ParquetField field, ThriftStruct chunk, long rows)
    {
        this.source = source;
        this.field = field;
        rowsLeft = rows;
        if (chunk.Has(ChunkField.Encryption))
        {
            throw source.Unsupported(field, "encryption");
        }

        if (chunk.Text(ChunkField.FilePath) is { Length: > 0 })
        {
            throw source.Unsupported(field, "values kept in another file");
        }

        ThriftStruct about = chunk.Struct(ChunkField.MetaData);
        codec = (Codec)about.Number(MetaDataField.Codec);
        if (!Codecs.Knows(codec))
        {
            throw source.Unsupported(field, codec == Codec.Lzo ? "LZO compression" : $"compression of kind {(int)codec}");
        }

        Require(about.Number(MetaDataField.Values) == rows);
        long start = about.Number(MetaDataField.DataOffset);
        if (about.OptionalNumber(MetaDataField.DictionaryOffset) is > 0 and long dictionaryStart)
        {
            start = Math.Min(start, dictionaryStart);
        }

        pages = new ByteCursor(source.Bytes);
        pages.Take(start);
    }

    private enum PageKind
    {
        Data = 0,
        Dictionary = 2,
        DataVersion2 = 3,
    }

    /// <summary>The next row's value, which is empty for a null.</summary>
    public ReadOnlySpan<byte> Next()
    {
        while (nextInPage == page.Length)
        {
            ReadPage();
        }

        nextInPage++;
        return page[nextInPage - 1].Span;
    }

    private void ReadPage()
    {
        Cancellation.Check();
        ThriftStruct header = ThriftStruct.Read(pages);
        ReadOnlyMemory<byte> stored = pages.Take(header.Number(PageField.StoredBytes));
        Require(header.OptionalNumber(PageField.Crc) is not { } crc || (uint)crc == Codecs.Crc(stored.Span));
        long expandedBytes = header.Number(PageField.ExpandedBytes);
        Require(expandedBytes is >= 0 and <= int.MaxValue);
        source.Expand(expandedBytes);
        switch ((PageKind)header.Number(PageField.Kind))
        {
            case PageKind.Dictionary:
                long entries = header.Struct(PageField.Dictionary).Number(DataField.Values);
                Require(entries is >= 0 and <= Limits.Rows);
                var input = new ByteCursor(Codecs.Expand(codec, stored, (int)expandedBytes));
                dictionary = Encodings.Plain(input, (int)entries, field);
                break;
            case PageKind.Data:
                ReadVersion1(header.Struct(PageField.Data), new ByteCursor(Codecs.Expand(codec, stored, (int)expandedBytes)));
                break;
            case PageKind.DataVersion2:
                ReadVersion2(header.Struct(PageField.DataVersion2), new ByteCursor(stored), (int)expandedBytes);
                break;
        }
    }

    private void ReadVersion1(ThriftStruct header, ByteCursor input)
    {
        if (field.IsOptional && (PageEncoding)header.Number(DataField.LevelEncoding) == PageEncoding.BitPacked)
        {
            throw source.Unsupported(field, "the retired encoding BIT_PACKED");
        }

        ReadOnlyMemory<byte> levels = field.IsOptional ? input.TakeCounted() : default;
        Decode(header.Number(DataField.Values), levels, (PageEncoding)header.Number(DataField.Encoding), input);
    }

    /// <summary>In a page of version 2, the levels come first and are never compressed.</summary>
    private void ReadVersion2(ThriftStruct header, ByteCursor input, int expandedBytes)
    {
        int repetitionBytes = input.Take(header.Number(Version2Field.RepetitionBytes)).Length;
        ReadOnlyMemory<byte> levels = input.Take(header.Number(Version2Field.DefinitionBytes));
        int valueBytes = expandedBytes - repetitionBytes - levels.Length;
        Require(valueBytes >= 0);
        Codec used = header.Flag(Version2Field.IsCompressed) == false ? Codec.None : codec;
        var values = new ByteCursor(Codecs.Expand(used, input.Rest, valueBytes));
        Decode(header.Number(DataField.Values), levels, (PageEncoding)header.Number(Version2Field.Encoding), values);
    }

    /// <summary>In a column that may have nulls, a row's level is 1 if it has a value. Only those values are stored.</summary>
    private void Decode(long rows, ReadOnlyMemory<byte> levels, PageEncoding encoding, ByteCursor input)
    {
        Require(rows >= 0 && rows <= rowsLeft);
        rowsLeft -= rows;
        nextInPage = 0;
        int[]? hasValue = field.IsOptional ? Encodings.RunLength(new ByteCursor(levels), (int)rows, 1) : null;
        int count = hasValue?.AsSpan().Count(1) ?? (int)rows;
        ReadOnlyMemory<byte>[] values = count == 0 ? [] : Values(encoding, input, count);
        if (count == rows)
        {
            page = values;
            return;
        }

        page = new ReadOnlyMemory<byte>[rows];
        int taken = 0;
        for (int row = 0; row < rows; row++)
        {
            if (hasValue![row] == 1)
            {
                page[row] = values[taken];
                taken++;
            }
        }
    }

    private ReadOnlyMemory<byte>[] Values(PageEncoding encoding, ByteCursor input, int count) => encoding switch
    {
        PageEncoding.Plain => Encodings.Plain(input, count, field),
        PageEncoding.PlainDictionary or PageEncoding.RunLengthDictionary => Encodings.Dictionary(input, count, dictionary),
        PageEncoding.RunLength when field.Storage == Storage.Boolean => Encodings.RunLengthBooleans(input, count),
        PageEncoding.DeltaBinaryPacked => Encodings.DeltaIntegers(input, count, field),
        PageEncoding.DeltaLengthByteArray when field.Storage == Storage.Bytes => Encodings.DeltaLengths(input, count),
        PageEncoding.DeltaByteArray when field.Storage is Storage.Bytes or Storage.FixedBytes =>
            Encodings.DeltaTexts(input, count, source.Expand),
        PageEncoding.ByteStreamSplit => Encodings.ByteStreamSplit(input, count, field.WidthBytes),
        > PageEncoding.ByteStreamSplit =>
            throw source.Unsupported(field, (int)encoding == 10 ? "the encoding ALP" : $"an encoding of kind {(int)encoding}"),
        _ => throw new InvalidDataException(),
    };

    private static class ChunkField
    {
        public const int FilePath = 1;
        public const int MetaData = 3;
        public const int Encryption = 8;
    }

    private static class MetaDataField
    {
        public const int Codec = 4;
        public const int Values = 5;
        public const int DataOffset = 9;
        public const int DictionaryOffset = 11;
    }

    private static class PageField
    {
        public const int Kind = 1;
        public const int ExpandedBytes = 2;
        public const int StoredBytes = 3;
        public const int Crc = 4;
        public const int Data = 5;
        public const int Dictionary = 7;
        public const int DataVersion2 = 8;
    }

    private static class DataField
    {
        public const int Values = 1;
        public const int Encoding = 2;
        public const int LevelEncoding = 3;
    }

    private static class Version2Field
    {
        public const int Encoding = 4;
        public const int DefinitionBytes = 5;
        public const int RepetitionBytes = 6;
        public const int IsCompressed = 7;
    }
}
