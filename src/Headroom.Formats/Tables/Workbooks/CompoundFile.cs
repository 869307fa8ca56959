using System.Buffers.Binary;
using System.Text;

namespace Headroom.Formats.Tables.Workbooks;

/// <summary>The container of an xls workbook: a small file system of chained sectors, as MS-CFB specifies it.</summary>
internal sealed class CompoundFile
{
    private const int HeaderTableEntries = 109;
    private const int EntryBytes = 128;
    private const int MiniSectorBytes = 64;
    private const int MiniStreamCutoffBytes = 4096;

    private readonly byte[] file;
    private readonly int sectorBytes;
    private readonly byte[] table;

    public CompoundFile(byte[] file)
    {
        this.file = file;
        sectorBytes = BinaryPrimitives.ReadUInt16LittleEndian(file.AsSpan(30)) == 12 ? 4096 : 512;
        table = ReadTable();
    }

    /// <summary>The first stream of one of these names, or nothing.</summary>
    public byte[] Stream(params string[] names)
    {
        byte[] directory = Chain(Int(file, 48));
        foreach (string name in names)
        {
            for (int at = 0; at + EntryBytes <= directory.Length; at += EntryBytes)
            {
                if (!Encoding.Unicode.GetString(directory, at, 64).StartsWith(name + '\0', StringComparison.OrdinalIgnoreCase))
                {
                    continue;
                }

                int first = Int(directory, at + 116);
                if (Int(directory, at + 120) >= MiniStreamCutoffBytes)
                {
                    return Chain(first);
                }

                // Small streams lie in the stream of the root entry, and have a table of their own.
                return Chain(Chain(Int(directory, 116)), MiniSectorBytes, Chain(Int(file, 60)), first);
            }
        }

        return [];
    }

    private static int Int(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes[at..]);

    private static ReadOnlySpan<byte> Sector(ReadOnlySpan<byte> sectors, int size, int number) =>
        number >= 0 && (long)number * size < sectors.Length
            ? sectors.Slice(number * size, Math.Min(size, sectors.Length - (number * size)))
            : default;

    /// <summary>A negative number ends a chain. One that loops is cut where it has the length of all the sectors.</summary>
    private static byte[] Chain(ReadOnlySpan<byte> sectors, int size, byte[] nextOf, int first)
    {
        var chain = new MemoryStream();
        for (int at = first; !Sector(sectors, size, at).IsEmpty && at < nextOf.Length / 4; at = Int(nextOf, 4 * at))
        {
            chain.Write(Sector(sectors, size, at));
            if (chain.Length >= sectors.Length)
            {
                break;
            }
        }

        return chain.ToArray();
    }

    private byte[] Chain(int first) => Chain(file.AsSpan(sectorBytes), sectorBytes, table, first);

    /// <summary>The table of each sector's successor. The header lists its first sectors, and a chain lists the rest.</summary>
    private byte[] ReadTable()
    {
        ReadOnlySpan<byte> sectors = file.AsSpan(sectorBytes);
        var entries = new MemoryStream();
        ReadOnlySpan<byte> list = file.AsSpan(76, 4 * HeaderTableEntries);
        int next = Int(file, 68);
        for (int lists = 0; lists <= sectors.Length / sectorBytes; lists++)
        {
            for (int at = 0; at < list.Length && entries.Length < file.Length; at += 4)
            {
                entries.Write(Sector(sectors, sectorBytes, Int(list, at)));
            }

            ReadOnlySpan<byte> sector = Sector(sectors, sectorBytes, next);
            if (sector.Length < sectorBytes)
            {
                break;
            }

            list = sector[..^4];
            next = Int(sector, sectorBytes - 4);
        }

        return entries.ToArray();
    }
}
