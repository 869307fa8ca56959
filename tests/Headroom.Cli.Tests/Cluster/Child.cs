using System.Diagnostics;

namespace Headroom.Cli.Tests.Cluster;

/// <summary>A real process, for what cannot be tried inside this one: signals, limits and Slurm.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process process;
    private readonly Task<string> output, error;

    public Child(string folder, params string[] words)
    {
        process = Process.Start(new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
    }

    public static string Headroom { get; } = Path.Combine(
        AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "Headroom.Cli.exe" : "Headroom.Cli");

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    /// <summary>Runs a program that must succeed, and returns what it printed.</summary>
    public static string Ok(string folder, params string[] words)
    {
        using var child = new Child(folder, words);
        CliRun run = child.End();
        Assert.True(run.ExitCode == 0, $"{string.Join(' ', words)} ended with {run.ExitCode}:\n{run.Error}");
        return run.Output;
    }

    public static void Await(Func<bool> holds, string what, int pollMilliseconds = 2)
    {
        for (var clock = Stopwatch.StartNew(); !holds(); Thread.Sleep(pollMilliseconds))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(2), $"Gave up waiting until {what}.");
        }
    }

    public static long LengthOf(string path) => new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    public void Kill() => process.Kill();

    public CliRun End()
    {
        Await(() => process.HasExited, $"{process.StartInfo.FileName} ends");
        return new CliRun(process.ExitCode, output.Result, error.Result);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }
}
