using System.Buffers.Binary;
using System.Text.Json;
using Headroom.Formats.Times;

namespace Headroom.Formats.Tables.Parquet;

/// <summary>Reads the flat columns of a Parquet file into cells, with the column names as row 1.</summary>
internal sealed class ParquetFile
{
    // The fields of FileMetaData, KeyValue and RowGroup in parquet.thrift.
    private const int SchemaField = 2;
    private const int GroupsField = 4;
    private const int PropertiesField = 5;
    private const int KeyField = 1;
    private const int ValueField = 2;
    private const int ChunksField = 1;
    private const int RowsField = 3;

    private static readonly string[] TimeHeaders = ["time", "timestamp", "datetime"];

    private readonly ParquetSource source;
    private readonly ThriftStruct footer;
    private readonly ThriftStruct[] groups;
    private readonly RawTable raw;
    private readonly long rowCount;
    private readonly List<ParquetField> fields;
    private RangeIndex? range;

    private ParquetFile(byte[] bytes, string name)
    {
        source = new ParquetSource(bytes, name);
        footer = ReadFooter();
        groups = footer.Structs(GroupsField);
        var nested = new List<string>();
        fields = ParquetField.OfSchema(footer.Structs(SchemaField), nested);
        ByteCursor.Require(groups.All(group => group.Number(RowsField) >= 0));
        rowCount = groups.Sum(group => Math.Min(group.Number(RowsField), int.MaxValue));
        Limits.CheckShape(name, rowCount, fields.Count);
        raw = new RawTable(name, (int)rowCount + 1);
        if (nested.Count > 0)
        {
            string finding = $"{name}: columns of lists or structures are not read ({Faults.List(nested)}).";
            string cure = "Export each value that is needed as a column of its own, and leave out the rest.";
            raw.Warnings.Add(fields.Count > 0
                ? $"{finding} Nothing in them counts in the result. {cure}"
                : throw new InputException($"{finding} {cure}"));
        }
    }

    /// <summary>Whether a file starts as a Parquet file does, with or without encryption.</summary>
    public static bool Is(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("PAR1"u8) || (bytes.StartsWith("PARE"u8) && bytes.EndsWith("PARE"u8));

    public static RawTable Read(byte[] bytes, string name, IReadOnlyList<Column> wanted)
    {
        try
        {
            var file = new ParquetFile(bytes, name);
            file.ApplyWritersSchemas();
            file.SettleIndex(wanted);
            file.SettleZone();
            file.ReadRows();
            return file.raw;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException or OperationCanceledException))
        {
            // The libraries that expand pages report damage through many kinds of exception.
            throw new InputException($"{name}: the Parquet file is damaged or cut short. Export it again.", error);
        }
    }

    /// <summary>A file ends with its footer, the footer's length, and the four letters that it starts with.</summary>
    private ThriftStruct ReadFooter()
    {
        ReadOnlyMemory<byte> file = source.Bytes;
        if (file.Span.EndsWith("PARE"u8))
        {
            throw source.Unsupported(null, "encryption");
        }

        ByteCursor.Require(file.Length >= 12 && file.Span.EndsWith("PAR1"u8));
        int length = BinaryPrimitives.ReadInt32LittleEndian(file.Span[^8..]);
        ByteCursor.Require(length > 0 && length <= file.Length - 12);
        return ThriftStruct.Read(new ByteCursor(file[^(8 + length)..^8]));
    }

    private string? Property(string key) =>
        footer.Structs(PropertiesField).FirstOrDefault(property => property.Text(KeyField) == key)?.Text(ValueField);

    private void Refine(Func<ParquetField, ParquetField> refine)
    {
        for (int i = 0; i < fields.Count; i++)
        {
            fields[i] = refine(fields[i]);
        }
    }

    private void ApplyWritersSchemas()
    {
        if (Property("ARROW:schema") is { Length: > 0 } arrow)
        {
            Refine(new ArrowSchema(arrow).Refine);
        }

        if (Property("pandas") is not { Length: > 0 } json)
        {
            return;
        }

        try
        {
            var pandas = new PandasMetadata(json);
            Refine(pandas.Refine);
            range = pandas.NamedRange;
        }
        catch (JsonException)
        {
            // Python writes NaN among a frame's attributes, though JSON has no such number.
            raw.Warnings.Add(
                $"{raw.Name}: its description of the data frame is not JSON, and is not read. A zone or a unit of time that " +
                "only it names is lost. Clear the frame's attrs, and export it again.");
        }
    }

    private void SettleIndex(IReadOnlyList<Column> wanted)
    {
        foreach (ParquetField index in fields.FindAll(field => PandasMetadata.IsUnnamedIndex(field.Name)))
        {
            if (index.HoldsDates && TimeHeaders.FirstOrDefault(IsFree) is { } header)
            {
                fields[fields.IndexOf(index)] = index with { Name = header };
                raw.Notes.Add($"{raw.Name}: the index of the data frame is read as the column {header}.");
            }
            else if (index is { Meaning: Meaning.Stored or Meaning.Unsigned, WidthBytes: > 0 })
            {
                fields.Remove(index);
                raw.Notes.Add($"{raw.Name}: {index.Name} only numbers the rows of the data frame, and is not read.");
            }
        }

        // A range numbers the rows too, whatever its name, unless it is a column that the table needs.
        bool isColumn = range is { Step: not 0 } && IsFree(range.Name) && HeaderRow.KnownColumns([range.Name], wanted) > 0
            && Math.Ceiling(((double)range.Stop - range.Start) / range.Step) == rowCount
            && !fields.Exists(field => field.Meaning is Meaning.LocalTime or Meaning.Instant);
        if (range is not null && !isColumn)
        {
            raw.Notes.Add($"{raw.Name}: the index {Faults.Quote(range.Name)} only numbers the rows, and is not read.");
            range = null;
        }
    }

    private bool IsFree(string header) => !fields.Exists(field => Spelling.Key(field.Name) == Spelling.Key(header));

    /// <summary>Instants are often kept in UTC wherever they are, so only another zone says whose days they belong to.</summary>
    private void SettleZone()
    {
        ParquetField? zoned = fields.Find(field => field.ZoneName is not (null or "UTC" or "utc" or "Etc/UTC" or "+00:00"));
        if (zoned?.ZoneName is not { } zoneName)
        {
            return;
        }

        string place = $"{raw.Name}: the column {Faults.Quote(zoned.Name)} is in the zone {Faults.Quote(zoneName)}";
        if (fields.Find(field => field.Meaning == Meaning.LocalTime) is { } bare)
        {
            raw.Notes.Add($"{place}, but {Faults.Quote(bare.Name)} names none, so that is not taken as the file's clock.");
            return;
        }

        // pandas marks a zone that came from the package dateutil.
        string id = zoneName.Replace("dateutil/", "", StringComparison.Ordinal);
        raw.Zone = new Faults().Try(() => ZoneNames.Find(id));
        if (raw.Zone is null)
        {
            raw.Warnings.Add(
                $"{place}, which is not known. Its times are read rightly, but days begin on the study's clock, which is UTC " +
                "unless it is stated. Export the column in an IANA zone such as America/Chicago.");
        }
    }

    private void ReadRows()
    {
        int width = fields.Count + (range is null ? 0 : 1);
        var cells = new ParquetCells[fields.Count];
        for (int column = 0; column < fields.Count; column++)
        {
            raw.AddText(column, fields[column].Name);
            cells[column] = new ParquetCells(raw, column, fields[column], raw.Zone);
        }

        raw.AddText(fields.Count, range?.Name);
        raw.EndRow(1, width);
        int done = 0;
        foreach (ThriftStruct group in groups.Where(group => group.Number(RowsField) > 0))
        {
            long rows = group.Number(RowsField);
            ThriftStruct[] stored = group.Structs(ChunksField);
            ColumnChunk[] chunks = [.. fields.Select(field => new ColumnChunk(source, field, stored[field.Leaf], rows))];
            for (int row = 0; row < rows; row++)
            {
                for (int column = 0; column < chunks.Length; column++)
                {
                    cells[column].Add(chunks[column].Next());
                }

                if (range is not null)
                {
                    raw.AddNumber(fields.Count, range.Start + (done * range.Step));
                }

                done++;
                raw.EndRow(done + 1, width);
            }
        }
    }
}
