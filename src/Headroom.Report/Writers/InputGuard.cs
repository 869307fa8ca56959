using System.IO.Enumeration;

namespace Headroom.Report;

/// <summary>Refuses output that would replace an input, or be read as one by the next run.</summary>
/// <param name="folder">The folder of results.</param>
/// <param name="inputPaths">The full paths of files, of study folders, and of patterns such as <c>data/*.csv</c>.</param>
internal sealed class InputGuard(string folder, IReadOnlyList<string> inputPaths)
{
    /// <summary>The endings of the files that a study reads as tables.</summary>
    public static IReadOnlyList<string> TableExtensions { get; } = [".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".parquet"];

    /// <summary>Refuses a study's folder, since results such as buses.csv and ties.csv have the names of its tables.</summary>
    public void CheckFolder()
    {
        if (!Directory.Exists(folder))
        {
            return;
        }

        bool isInput = inputPaths.Any(input => Directory.Exists(input) && FileIdentity.IsSameFolder(input, folder));
        if (isInput || Directory.EnumerateFiles(folder).Any(MarksStudy))
        {
            throw new InputException(
                $"The results cannot go to {folder}: this folder holds a study, whose tables they could replace. "
                + $"Try {Path.Combine(folder, "results")}.");
        }
    }

    /// <summary>Refuses a file that is about to be written in the folder.</summary>
    public void CheckFile(string target)
    {
        if (InputAt(target) is { } input)
        {
            throw Refusal($"they would replace {input}, which is an input");
        }

        if (Directory.Exists(target))
        {
            throw Refusal($"they would replace {Path.GetFullPath(target)}, which is a folder");
        }

        if (inputPaths.FirstOrDefault(pattern => Matches(pattern, target)) is { } matched)
        {
            throw Refusal($"the study reads {matched}, so it would take {Path.GetFileName(target)} for an input");
        }
    }

    /// <summary>The input that a path leads to, if any.</summary>
    public string? InputAt(string path) => inputPaths.FirstOrDefault(input => FileIdentity.IsSameFile(input, path));

    /// <summary>Every study has its load, or settings that say where it is. An editor may have added a second ending.</summary>
    private static bool MarksStudy(string file)
    {
        string[] parts = Path.GetFileName(file).ToLowerInvariant().Split('.');
        return Spelling.Key(parts[0]) switch
        {
            "study" => parts is [_, "toml"] or [_, "toml", "txt"],
            "load" => parts.Length > 1 && parts[1..].All(ending => TableExtensions.Contains($".{ending}")),
            _ => false,
        };
    }

    private static bool Matches(string pattern, string target) =>
        Path.GetFileName(pattern.AsSpan()).ContainsAny('*', '?')
        && FileSystemName.MatchesSimpleExpression(Path.GetFileName(pattern), Path.GetFileName(target))
        && FileIdentity.IsSameFolder(Path.GetDirectoryName(pattern)!, Path.GetDirectoryName(Path.GetFullPath(target))!);

    private InputException Refusal(string reason) => new($"The results cannot go to {folder}: {reason}. Name another folder.");
}
