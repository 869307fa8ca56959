namespace Headroom.Testing;

/// <summary>A folder that lasts as long as one test.</summary>
public sealed class TempFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("headroom-test-").FullName;

    public string this[string relativePath] => System.IO.Path.Combine(Path, relativePath);

    /// <summary>Writes a text file, making its folder, and returns its path.</summary>
    public string Write(string relativePath, string text)
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(this[relativePath]));
        File.WriteAllText(this[relativePath], text);
        return this[relativePath];
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
