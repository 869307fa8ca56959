using Headroom.Formats;
using Headroom.Model;
using Headroom.Planning;
using Headroom.Risk;
using Headroom.Simulation;

namespace Headroom.Benchmarks;

/// <summary>The worked example of docs/planning.md, against a lone assessment of the same study.</summary>
internal sealed class SweepSuite : ISuite
{
    public string Name => "sweep";

    public void Run(Bench bench)
    {
        PowerSystem system = Study.Read(Bench.Shared("data/ercot")).System.WithLoadScaled(0.83);
        var engine = new MonteCarloEngine { Samples = 10_000 };
        double[] Range(int count, double stepMw) => [.. Enumerable.Range(0, count).Select(step => step * stepMw)];
        SweepPlan plan = SweepPlan.Grid(
            [(Resources.OfType("wind"), Range(10, 3000)), (Resources.OfType("solar"), Range(6, 1500))],
            [0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.35, 0.5]) with { AddsFromZero = true };

        // The lone case is the build-out with nothing added, whose risk is near the criterion.
        PowerSystem bare = system.Without(resource => resource is Unit { Profile: not null });
        double loneSeconds = Bench.Time(() => engine.Assess(bare), runs: 5).CpuSeconds;
        Console.WriteLine($"One assessment: {loneSeconds:0.000} s of CPU");
        foreach ((string name, bool searches) in new[] { ("grid", false), ("search", true) }.Where(each => bench.Wants(each.Item1)))
        {
            int cases = 0;
            (double wall, double cpu) = Bench.Time(() =>
                cases = new Sweep(new Goal(system, engine, Criterion.OneDayInTenYears), plan with { FindsLargestRetirement = searches }).Assessed);
            Console.WriteLine($"{name}: {cases} cases in {wall:0.0} s ({cpu:0.0} s of CPU), each {cpu / cases / loneSeconds:0.00} of one "
                + $"assessment; peak memory {Bench.PeakMegabytes():0} MB");
        }
    }
}
