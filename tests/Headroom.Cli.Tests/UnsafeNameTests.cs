using Headroom.Analyses;
using Headroom.Cli.Tests.Cluster;

namespace Headroom.Cli.Tests;

/// <summary>Control and direction characters in names reach the terminal on no path.</summary>
public sealed class UnsafeNameTests : IDisposable
{
    private const string Unsafe = "\e\a\b\u007F\u0085\u009B\u061C\u200E\u200F\u2028\u2029\u202A\u202D\u202E\u2066\u2068\u2069";
    private const string Name = $"a{Unsafe}z";

    private readonly TempFolder folder = new();
    private readonly string study;

    public UnsafeNameTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "No file there has such a name.");
        study = SmallStudy.Write(folder, Name);
        folder.Write($"{Name}/study.toml", "");
        foreach (string file in Directory.GetFiles(study, "*.csv"))
        {
            string text = File.ReadAllText(file).Replace(",A", $",{Name}", StringComparison.Ordinal)
                .Replace("steam,coal", $"s{Name},c{Name}", StringComparison.Ordinal)
                .Replace("02 03:00,160.125", "02 03:00,260", StringComparison.Ordinal);
            File.WriteAllText(file, text);
        }
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(InputWarningTests.Commands), MemberType = typeof(InputWarningTests))]
    [InlineData("check")]
    [InlineData("assess --samples 20 --shard 1/2")]
    [InlineData("assess --slurm 2 --dry-run")]
    public void Results_warnings_and_status_show_none(string command)
    {
        string[] words = [command.Split(' ')[0], study, .. command.Split(' ')[1..], "--out", folder[$"out{Name}"]];

        Assert.Contains("has a spike", AssertClean(CliRun.Ok(words)).Error);
        AssertClean(CliRun.Json(words));
    }

    [Fact]
    public void Errors_show_none_and_a_line_break_in_a_name_starts_no_line()
    {
        CliRun.Ok("assess", study, "--samples", "20", "--shard", "1/2", "--out", folder[$"out{Name}"]);
        string[][] commands =
        [
            [Name], ["assess", $"--{Name}"], ["assess", study, "--strict"], ["assess", study, "--without", $"{Name}?"],
            ["run", Name], ["merge", folder[$"out{Name}"]], ["convert", study, study],
        ];

        Assert.All(commands, command => Assert.Equal(2, AssertClean(CliRun.Of(command)).ExitCode));
        Assert.Single(CliRun.Refused("run", "one\ntwo").TrimEnd().Split('\n'));
    }

    [Fact]
    public void Json_keeps_the_name_and_the_progress_bar_does_not()
    {
        using var error = new StringWriter();
        new ProgressBar(new Terminal(TextWriter.Null, error) { ShowsProgress = true }, quietSeconds: 0).Report(Name, 1, 2);

        Assert.Equal(Name, CliRun.Json("check", study)["study"].GetString());
        Assert.Contains("50%", AssertClean(new CliRun(0, "", error.ToString())).Error);
    }

    [Theory]
    [InlineData(Name)]
    [InlineData("-%s\\n 'é' \"$(false)\"\t1\n2\n\n")]
    public void A_suggested_command_shows_none_and_still_gives_a_shell_the_name(string word)
    {
        string quoted = CommandText.Quote(word);

        Assert.All(quoted, c => Assert.InRange(c, ' ', '~'));
        Assert.Equal($"[{word}]", Child.Ok(folder.Path, "sh", "-c", $"printf '[%s]' {quoted}"));
    }

    private static CliRun AssertClean(CliRun run)
    {
        Assert.DoesNotContain(run.Output + run.Error, Unsafe.Contains);
        return run;
    }
}
