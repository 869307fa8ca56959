namespace Headroom.Report;

/// <summary>Tells whether two paths lead to the same place, through symbolic links, hard links or letter case.</summary>
internal static class FileIdentity
{
    /// <summary>As in Linux, more links in a row than this are taken for a loop.</summary>
    private const int MostLinks = 40;

    public static bool IsSameFolder(string first, string second)
    {
        bool ignoresCase = OperatingSystem.IsWindows() || OperatingSystem.IsMacOS();
        StringComparison comparison = ignoresCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        return Resolved(first).Equals(Resolved(second), comparison);
    }

    /// <summary>Names that differ only in case count as one, as they do once the folder is copied to Windows.</summary>
    public static bool IsSameFile(string first, string second)
    {
        var one = new FileInfo(Resolved(first));
        var other = new FileInfo(Resolved(second));
        bool hasSameName = one.Name.Equals(other.Name, StringComparison.OrdinalIgnoreCase);
        if (hasSameName && IsSameFolder(one.DirectoryName ?? one.FullName, other.DirectoryName ?? other.FullName))
        {
            return true;
        }

        bool areAlike = one.Exists && other.Exists
            && one.Length == other.Length && one.LastWriteTimeUtc == other.LastWriteTimeUtc;
        return areAlike && ShareLock(one.FullName, other.FullName);
    }

    /// <summary>.NET gives no file's number, but a lock belongs to the file, and so holds under each of its names.</summary>
    private static bool ShareLock(string first, string second)
    {
        try
        {
            using (File.OpenHandle(first, FileMode.Open, FileAccess.Read, FileShare.None))
            {
                File.OpenHandle(second, FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
            }

            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return true;
        }
    }

    /// <summary>The full path with every symbolic link followed, as far as it exists.</summary>
    private static string Resolved(string path)
    {
        string full = Path.GetFullPath(path);
        string resolved = Path.GetPathRoot(full)!;
        Stack<string> rest = [];
        PushParts(rest, full);
        int links = 0;
        while (rest.TryPop(out string? part))
        {
            // The part before is already resolved, so ".." leads where the system would take it.
            string next = Path.GetFullPath(Path.Join(resolved, part));
            if (links == MostLinks || TargetOf(next) is not { } target)
            {
                resolved = next;
                continue;
            }

            links++;
            resolved = Path.IsPathRooted(target) ? Path.GetPathRoot(target)! : resolved;
            PushParts(rest, target);
        }

        return resolved;
    }

    private static void PushParts(Stack<string> rest, string path)
    {
        string[] parts = path[Path.GetPathRoot(path)!.Length..]
            .Split([Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
        for (int index = parts.Length - 1; index >= 0; index--)
        {
            rest.Push(parts[index]);
        }
    }

    private static string? TargetOf(string path)
    {
        try
        {
            return new FileInfo(path).LinkTarget;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
