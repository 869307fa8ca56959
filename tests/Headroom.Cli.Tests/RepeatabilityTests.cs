using System.Diagnostics;
using Headroom.Formats;

namespace Headroom.Cli.Tests;

/// <summary>Runs the real executable, since the runtime chooses its vector instructions as a process starts.</summary>
public class RepeatabilityTests
{
    [Theory]
    [InlineData("DOTNET_EnableAVX512")]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    public async Task The_json_is_the_same_bytes_for_any_threads_and_vector_instructions(string switchedOff)
    {
        // Between them, these have every kind of resource and outage.
        using var folder = new TempFolder();
        List<string[]> runs =
            [["assess", "demo", "--samples", "1500", "--load-scale", "1.05"], ["assess", "rts79", "--engine", "exact"]];
        foreach (int seed in new[] { 3, 7 })
        {
            (Study.Read("rts79") with { System = RandomSystem.Any(seed).WithLoadScaled(1.1) }).Write(folder[$"random{seed}"]);
            runs.Add(["assess", folder[$"random{seed}"], "--samples", "300"]);
        }

        // A commitment can turn on the last bit of a sum, and a large network has sums of its own.
        (Study.Read("rts79") with { System = MeshSystem.Of(1) }).Write(folder["mesh"]);
        runs.Add(["nodal", folder["mesh"], "--outages", "none"]);
        runs.Add(["nodal", "demo", "--period", "peak-day", "--samples", "4", "--load-scale", "1.1"]);

        foreach (string[] run in runs)
        {
            var start = new ProcessStartInfo("dotnet", [typeof(Program).Assembly.Location, .. run, "--json", "--threads", "1"])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { [switchedOff] = "0" },
            };
            using Process process = Process.Start(start);
            Assert.Equal(CliRun.Json([.. run, "--threads", "2"]).Output,
                await process.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken));
        }
    }
}
