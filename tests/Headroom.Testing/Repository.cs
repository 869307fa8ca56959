namespace Headroom.Testing;

/// <summary>Finds the checkout, and the reference data that may lie beside it.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The path of a file or folder under <c>../shared</c>.</summary>
    public static string Shared(string relativePath)
    {
        string path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relativePath));
        Need(Path.Exists(path), $"The reference data ../shared/{relativePath} is not beside this checkout.");
        return path;
    }

    /// <summary>Skips the test on a machine that lacks something, but fails it in CI, where nothing may be skipped.</summary>
    public static void Need(bool present, string whatIsMissing)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("CI") != "true", whatIsMissing);
        Assert.SkipUnless(present, whatIsMissing);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Headroom.slnx")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
