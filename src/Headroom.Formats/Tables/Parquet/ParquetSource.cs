namespace Headroom.Formats.Tables.Parquet;

/// <summary>The bytes of a Parquet file, and how far they have been expanded.</summary>
internal sealed class ParquetSource(byte[] bytes, string name)
{
    private long expandedBytes;

    public byte[] Bytes => bytes;

    /// <summary>Accounts for memory before it is taken.</summary>
    public void Expand(long moreBytes)
    {
        expandedBytes += moreBytes;
        Limits.CheckExpansion(name, bytes.Length, expandedBytes);
    }

    public InputException Unsupported(ParquetField? field, string feature) => new(
        $"{name}: {(field is null ? "the file" : $"the column {Faults.Quote(field.Name)}")} uses {feature}, which is a " +
        "feature of Parquet that Headroom does not read. Export the table again without it, or as CSV.");
}
