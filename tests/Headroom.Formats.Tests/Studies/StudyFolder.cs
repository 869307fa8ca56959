using Headroom.Model;

namespace Headroom.Formats.Tests.Studies;

/// <summary>A tiny study on disk, whose files a test replaces.</summary>
internal sealed class StudyFolder : IDisposable
{
    private readonly TempFolder folder = new();

    public StudyFolder()
    {
        With("units.csv", "name,capacity_mw\nG,100\n");
        With("load.csv", "time,A\n2024-01-01 00:00,10\n2024-01-01 01:00,20\n2024-01-01 02:00,30\n");
    }

    public string Path => folder.Path;

    public string this[string name] => folder[name];

    /// <summary>Writes a file, in which a bar stands for the end of a line.</summary>
    public StudyFolder With(string name, string text)
    {
        folder.Write(name, text.Replace('|', '\n'));
        return this;
    }

    public StudyFolder Settings(string text) => With("study.toml", text);

    public Study Read() => Study.Read(Path);

    public string Refusal() => Assert.Throws<InputException>(Read).Message;

    public double[] Load(string area = "A") => Values(Read().System.Areas.Single(each => each.Name == area).LoadMw);

    public static double[] Values(Series series) => series.Values.ToArray();

    public void Dispose() => folder.Dispose();
}
