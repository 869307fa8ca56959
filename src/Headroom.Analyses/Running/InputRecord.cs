using System.Security.Cryptography;
using System.Text;
using Headroom.Formats;
using Headroom.Formats.Tables;
using Headroom.Model;

namespace Headroom.Analyses;

/// <summary>The inputs that a run has read, in order.</summary>
internal sealed class InputRecord
{
    private readonly List<string> hashes = [];

    /// <summary>The name of the first, which is what the result is called.</summary>
    public string? FirstName { get; private set; }

    /// <summary>Everything that they were read from.</summary>
    public FilesRead Files { get; } = new();

    /// <summary>The one input's hash, or the hash of several inputs' hashes.</summary>
    public string? Hash => hashes.Count switch
    {
        0 => null,
        1 => hashes[0],
        _ => HashOf(string.Join(' ', hashes)),
    };

    /// <summary>SHA-256, in lower-case hexadecimal.</summary>
    public static string HashOf(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    public void AddFile(string path)
    {
        using FileStream file = File.OpenRead(path);
        Add(Path.GetFileName(path), Convert.ToHexStringLower(SHA256.HashData(file)));
        Files.Add(path);
    }

    public void AddStudy(Study study)
    {
        Add(study.Name, InputHash.Of(study.System));
        foreach (string path in study.SourcePaths)
        {
            Files.Add(path);
        }
    }

    private void Add(string name, string hash)
    {
        FirstName ??= name;
        hashes.Add(hash);
    }
}
