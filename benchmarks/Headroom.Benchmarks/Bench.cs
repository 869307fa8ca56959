using System.Diagnostics;

namespace Headroom.Benchmarks;

/// <summary>A group of measurements that is run by name.</summary>
internal interface ISuite
{
    string Name { get; }

    void Run(Bench bench);
}

/// <summary>What every suite needs: the chosen cases, the reference data, and clocks.</summary>
internal sealed class Bench(string[] cases)
{
    /// <summary>The checkout. Benchmarks are run from it.</summary>
    public static string Root { get; } = Directory.GetCurrentDirectory();

    /// <summary>Whether a case was asked for. With none named, all are.</summary>
    public bool Wants(string name) => cases.Length == 0 || cases.Contains(name);

    public static string Shared(string relativePath) => Path.GetFullPath(Path.Combine(Root, "..", "shared", relativePath));

    /// <summary>A path for generated files, which are kept between runs.</summary>
    public static string Scratch(string name) =>
        Path.Combine(Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), "headroom-benchmarks")).FullName, name);

    /// <summary>The folder of one of the four benchmark studies, written on first use.</summary>
    public static string Study(string name)
    {
        string folder = Path.Combine(Scratch("cases"), name);
        if (!Directory.Exists(folder))
        {
            Execute("python3", Shared("bench/make_cases.py"), Scratch("cases"));
        }

        return folder;
    }

    /// <summary>The wall and CPU seconds of the quickest of several runs.</summary>
    public static (double WallSeconds, double CpuSeconds) Time(Action work, int runs = 1) => Enumerable.Range(0, runs).Min(_ =>
    {
        (long wall, TimeSpan cpu) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        work();
        return (Stopwatch.GetElapsedTime(wall).TotalSeconds, (Environment.CpuUsage.TotalTime - cpu).TotalSeconds);
    });

    /// <summary>The most memory that this process has held so far.</summary>
    public static double PeakMegabytes()
    {
        using var self = Process.GetCurrentProcess();
        return self.PeakWorkingSet64 / 1e6;
    }

    /// <summary>Runs a program to its end, and returns what it printed.</summary>
    public static string Execute(string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{program} ended with code {process.ExitCode}.");
    }
}
