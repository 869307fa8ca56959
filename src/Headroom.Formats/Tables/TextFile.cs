using System.Text;
using System.Text.Unicode;
using Headroom.Work;

namespace Headroom.Formats.Tables;

/// <summary>Decodes text however Windows or a spreadsheet saved it.</summary>
internal static class TextFile
{
    private const int BytesPerRead = 1 << 24;

    /// <summary>Reads a whole text file of at most <paramref name="limitBytes"/>.</summary>
    public static string Read(string path, string name, Faults faults, long limitBytes = Limits.FileBytes / 4)
    {
        byte[] bytes = ReadBytes(path, name, limitBytes);
        (Encoding encoding, int start) = Detect(bytes, name, null, faults);
        return encoding.GetString(bytes.AsSpan(start));
    }

    public static byte[] ReadBytes(string path, string name, long limitBytes = Limits.FileBytes)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            FilesRead.Note(path);
            if (!file.CanSeek)
            {
                throw new InputException($"{name}: this is a pipe or a device. Save the data to a file first.");
            }

            Limits.CheckLength(name, file.Length, limitBytes);
            byte[] bytes = GC.AllocateUninitializedArray<byte>((int)file.Length);
            for (int start = 0; start < bytes.Length; start += BytesPerRead)
            {
                Cancellation.Check();
                file.ReadExactly(bytes, start, Math.Min(BytesPerRead, bytes.Length - start));
            }

            return bytes;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{name}: there is no file at {path}. Check the path.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{name}: the file cannot be read. {error.Message}", error);
        }
    }

    /// <summary>The encoding, and the length of its byte-order mark.</summary>
    public static (Encoding Encoding, int Start) Detect(ReadOnlySpan<byte> bytes, string name, string? stated, Faults faults)
    {
        switch (bytes)
        {
            case [0xFF, 0xFE, 0, 0, ..]:
                return (Encoding.UTF32, 4);
            case [0, 0, 0xFE, 0xFF, ..]:
                return (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4);
            case [0xFF, 0xFE, ..]:
                return (Encoding.Unicode, 2);
            case [0xFE, 0xFF, ..]:
                return (Encoding.BigEndianUnicode, 2);
            case [not 0, 0, not 0, 0, ..]:
                return (Encoding.Unicode, 0);
            case [0, not 0, 0, not 0, ..]:
                return (Encoding.BigEndianUnicode, 0);
        }

        if (bytes[..Math.Min(bytes.Length, 4096)].Contains((byte)0))
        {
            throw new InputException($"{name}: this is not a text file. Unpack it, or save it as CSV, xlsx or Parquet.");
        }

        int start = bytes is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
        if (Utf8.IsValid(bytes))
        {
            return (Encoding.UTF8, start);
        }

        if (stated is null)
        {
            faults.Warn(
                $"{name}: the file is not UTF-8, so it was read as Windows-1252. If names look wrong, save it as UTF-8, " +
                "or state its code page in study.toml, as in encoding = \"windows-1250\".");
        }

        return (Named(stated ?? "windows-1252"), start);
    }

    public static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return Encoding.GetEncoding(name.StartsWith("cp125", StringComparison.Ordinal) ? $"windows-{name[2..]}" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException($"{Faults.Quote(name)} is not an encoding. Write a name such as \"windows-1250\".", error);
        }
    }
}
