using System.Buffers.Binary;
using System.Security.Cryptography;
using Headroom.Work;

namespace Headroom.Cli;

/// <summary>Whose pieces a log holds.</summary>
/// <param name="Fingerprint">The hash of the run's inputs and settings.</param>
/// <param name="Shard">The share; 1/1 for a checkpoint.</param>
/// <param name="Command">What was asked.</param>
internal sealed record LogHeader(string Fingerprint, Shard Shard, RecordedCommand Command)
{
    /// <summary>The version of Headroom that did the pieces.</summary>
    public string Version { get; init; } = CommandRun.Version;
}

/// <summary>Which piece a record holds. Stages count from 0, in the order in which the command comes to them.</summary>
internal readonly record struct PieceKey(int Stage, int PieceCount, int Piece);

internal enum LogState
{
    /// <summary>Sound as far as it goes. Its last record may have been cut off.</summary>
    Unfinished,
    Finished,
    Damaged,
    OtherFormat,
}

/// <summary>
/// A file of finished pieces, as it was found. After a signature and a format version come records of key, length, content
/// and checksum: first the header, and last, once a shard has all its pieces, an end mark. Records are only ever appended, so
/// whatever stops a run leaves all but the last one sound.
/// </summary>
internal sealed class PieceLog
{
    public const string Extension = ".pieces";

    // Covers what each piece means as well as the layout, since shards outlive the release that wrote them.
    private const int FormatVersion = 1;
    private const int KeyBytes = 16;
    private const int ChecksumBytes = 16;

    private PieceLog(string path) => Path = path;

    public static PieceKey EndMark { get; } = new(-1, 0, 1);

    public string Path { get; }

    public LogHeader? Header { get; private set; }

    public LogState State { get; private set; }

    /// <summary>The length of the part that can be trusted.</summary>
    public long SoundBytes { get; private set; }

    /// <summary>Where each piece's record starts.</summary>
    public Dictionary<PieceKey, long> Offsets { get; } = [];

    private static ReadOnlySpan<byte> Signature => "Headroom pieces\n"u8;

    private static PieceKey HeaderMark { get; } = new(-1, 0, 0);

    /// <summary>Reads a whole file, checking every record.</summary>
    public static PieceLog Scan(FileStream file)
    {
        var log = new PieceLog(file.Name);
        byte[] start = new byte[Signature.Length + sizeof(int)];
        log.State = RandomAccess.Read(file.SafeFileHandle, start, 0) < start.Length ? LogState.Unfinished
            : !start.AsSpan().StartsWith(Signature) ? LogState.Damaged
            : BinaryPrimitives.ReadInt32LittleEndian(start.AsSpan(Signature.Length)) != FormatVersion ? LogState.OtherFormat
            : log.ScanRecords(file, start.Length);
        return log;
    }

    /// <summary>The bytes with which a log begins.</summary>
    public static byte[] Opening(LogHeader header)
    {
        byte[] version = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(version, FormatVersion);
        return [.. Signature, .. version, .. Record(HeaderMark, writer =>
        {
            writer.Write(header.Fingerprint);
            Array.ForEach([header.Shard.Number, header.Shard.Count, header.Shard.Round], writer.Write);
            writer.Write(header.Command.Folder);
            writer.WriteList([.. header.Command.Words], (string word) => writer.Write(word));
            writer.Write(header.Version);
        })];
    }

    public static byte[] Record(PieceKey key, Action<BinaryWriter> content)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        Array.ForEach([key.Stage, key.PieceCount, key.Piece, 0], writer.Write);
        content(writer);
        Span<byte> record = bytes.GetBuffer().AsSpan(0, (int)bytes.Length);
        BinaryPrimitives.WriteInt32LittleEndian(record[(KeyBytes - sizeof(int))..], record.Length - KeyBytes);
        return [.. record, .. SHA256.HashData(record).AsSpan(0, ChecksumBytes)];
    }

    /// <summary>The content of the record at an offset, checked again, since the file may have changed after the scan.</summary>
    public static BinaryReader Content(FileStream file, long offset, PieceKey key) =>
        Read(file, offset) is { } record && IsSound(record) && KeyOf(record) == key
            ? Reader(record)
            : throw new IOException($"{file.Name} changed while it was being read. Run the command again.");

    /// <summary>A whole record, or null where the file ends before it does.</summary>
    private static byte[]? Read(FileStream file, long offset)
    {
        byte[] key = new byte[KeyBytes];
        long length = RandomAccess.Read(file.SafeFileHandle, key, offset) < KeyBytes
            ? long.MaxValue
            : KeyBytes + ChecksumBytes + (long)BinaryPrimitives.ReadUInt32LittleEndian(key.AsSpan(KeyBytes - sizeof(int)));
        if (length > Math.Min(Array.MaxLength, file.Length - offset))
        {
            return null;
        }

        byte[] record = new byte[length];
        for (int done = 0, count = 1; done < length && count > 0; done += count)
        {
            count = RandomAccess.Read(file.SafeFileHandle, record.AsSpan(done), offset + done);
        }

        return record;
    }

    private static bool IsSound(ReadOnlySpan<byte> record) =>
        SHA256.HashData(record[..^ChecksumBytes]).AsSpan().StartsWith(record[^ChecksumBytes..]);

    private static PieceKey KeyOf(ReadOnlySpan<byte> record) => new(
        BinaryPrimitives.ReadInt32LittleEndian(record),
        BinaryPrimitives.ReadInt32LittleEndian(record[4..]),
        BinaryPrimitives.ReadInt32LittleEndian(record[8..]));

    private static BinaryReader Reader(byte[] record) =>
        new(new MemoryStream(record, KeyBytes, record.Length - KeyBytes - ChecksumBytes));

    private static LogHeader? HeaderOf(byte[] record)
    {
        using BinaryReader reader = Reader(record);
        var header = new LogHeader(
            reader.ReadString(),
            new Shard(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32()),
            new RecordedCommand(reader.ReadString(), reader.ReadList(reader.ReadString)))
        {
            Version = reader.ReadString(),
        };
        return header.Shard.IsValid ? header : null;
    }

    private LogState ScanRecords(FileStream file, long offset)
    {
        for (; Read(file, offset) is { } record; SoundBytes = offset += record.Length)
        {
            PieceKey key = KeyOf(record);
            if (!IsSound(record) || (key == HeaderMark) != (Header is null) || (Header ??= HeaderOf(record)) is null)
            {
                return LogState.Damaged;
            }

            if (key == EndMark)
            {
                return offset + record.Length == file.Length ? LogState.Finished : LogState.Damaged;
            }

            if (key != HeaderMark)
            {
                Offsets[key] = offset;
            }
        }

        return LogState.Unfinished;
    }
}
