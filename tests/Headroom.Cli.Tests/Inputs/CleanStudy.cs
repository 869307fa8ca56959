namespace Headroom.Cli.Tests.Inputs;

/// <summary>A copy of a small, sound study of two areas and three days, which a test then spoils.</summary>
internal sealed class CleanStudy : IDisposable
{
    /// <summary>What release 1.1.0 gives for the study as it stands, with 300 samples.</summary>
    public const double LolhHours = 4.594;

    private readonly TempFolder folder = new();

    public CleanStudy()
    {
        foreach (string file in Directory.GetFiles($"{Repository.Root}/tests/Headroom.Cli.Tests/Inputs/Clean"))
        {
            File.WriteAllText(folder[System.IO.Path.GetFileName(file)], File.ReadAllText(file).ReplaceLineEndings("\n"));
        }
    }

    public string Path => folder.Path;

    public string this[string file] => folder[file];

    public CleanStudy Replace(string file, string text, string with)
    {
        string before = File.ReadAllText(this[file]);
        Assert.Contains(text.Replace('|', '\n'), before);
        return Write(file, before.Replace(text.Replace('|', '\n'), with, StringComparison.Ordinal));
    }

    /// <summary>Writes a file, in which a bar stands for the end of a line.</summary>
    public CleanStudy Write(string file, string text)
    {
        File.WriteAllText(this[file], text.Replace('|', '\n'));
        return this;
    }

    public CleanStudy Append(string file, string text) => Write(file, File.ReadAllText(this[file]) + text + "\n");

    public CliRun Assess() => CliRun.Json("assess", Path, "--samples", "300");

    public string[] Warnings() => Warnings(CliRun.Json("check", Path));

    public string Refusal() => CliRun.Refused("assess", Path);

    /// <summary>Holds that the study gives the clean one's risk, and draws no warning.</summary>
    public void AssertClean()
    {
        CliRun run = Assess();
        Assert.Empty(Warnings(run));
        Assert.Equal(LolhHours, run.Mean("system", "lolh_hours"), 0.0005);
    }

    public static string[] Warnings(CliRun run) => [.. run["input_warnings"].EnumerateArray().Select(each => each.GetString())];

    public void Dispose() => folder.Dispose();
}
