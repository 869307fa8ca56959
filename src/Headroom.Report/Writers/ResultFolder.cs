namespace Headroom.Report;

/// <summary>A folder that takes a result: results.json, a CSV file for each table, and report.html.</summary>
public static class ResultFolder
{
    /// <summary>Refuses a path that cannot be a folder of results. It creates nothing.</summary>
    /// <exception cref="InputException">It is a file, holds a study, or cannot be written in.</exception>
    public static void Check(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new InputException("The name of the folder for results is empty.");
        }

        string existing = Path.GetFullPath(path);
        while (!Path.Exists(existing) && Path.GetDirectoryName(existing) is { } parent)
        {
            existing = parent;
        }

        if (File.Exists(existing))
        {
            throw new InputException($"The results cannot go to {path}: {existing} is a file. Name a folder.");
        }

        new InputGuard(path, []).CheckFolder();
        try
        {
            DraftFiles.Begin(existing).Dispose();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"The results cannot go to {path}: nothing can be written in {existing}. Name another folder.", exception);
        }
    }

    /// <summary>Whether a run that writes to a folder could replace a file, by whatever name or link that is known.</summary>
    public static bool CouldReplace(string path, string file)
    {
        static bool IsOutput(string each) => Path.GetFileName(each).ToLowerInvariant() is "results.json" or "report.html"
            || Path.GetExtension(each).ToLowerInvariant() is ".csv" or ".pieces";

        string shards = Path.Combine(path, "shards");
        return new[] { path, shards }.Where(Directory.Exists).SelectMany(Directory.EnumerateFiles)
            .Any(each => IsOutput(each) && FileIdentity.IsSameFile(each, file));
    }

    /// <summary>Writes every file under a temporary name before any takes its own, and returns the report's path.</summary>
    /// <param name="path">
    /// The folder, which is made if need be. Files of the same names are replaced, and the temporary files of killed runs
    /// are removed. Others are left alone.
    /// </param>
    /// <param name="document">The result.</param>
    /// <param name="provenance">Where it came from.</param>
    /// <param name="inputPaths">The full paths of files that must not be replaced, and of study folders.</param>
    /// <exception cref="InputException"><see cref="Check"/> refuses the folder, or a result would replace an input.</exception>
    public static string Write(string path, ResultDocument document, Provenance provenance, IReadOnlyList<string> inputPaths)
    {
        Check(path);
        var guard = new InputGuard(path, inputPaths);
        guard.CheckFolder();

        // results.json is renamed last: once a script sees it, the rest are there.
        (string Name, Action<Stream> Write)[] files =
        [
            .. CsvWriter.Files(document),
            ("report.html", stream => HtmlWriter.Write(document, provenance, stream)),
            ("results.json", stream => JsonWriter.Write(document, provenance, stream)),
        ];
        foreach ((string name, _) in files)
        {
            guard.CheckFile(Path.Combine(path, name));
        }

        Directory.CreateDirectory(path);
        DraftFiles.RemoveAbandoned(path, isSpared: file => guard.InputAt(file) is not null);
        using DraftFiles drafts = DraftFiles.Begin(path);
        string[] temporary = [.. files.Select(file => drafts.Add(file.Name))];
        for (int i = 0; i < files.Length; i++)
        {
            using FileStream stream = File.Create(temporary[i]);
            files[i].Write(stream);
            stream.Flush(flushToDisk: true);
        }

        for (int i = 0; i < files.Length; i++)
        {
            File.Move(temporary[i], Path.Combine(path, files[i].Name), overwrite: true);
        }

        return Path.Combine(path, "report.html");
    }
}
