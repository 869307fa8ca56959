using System.Globalization;
using Headroom.Formats;
using Headroom.Simulation;

namespace Headroom.Benchmarks;

/// <summary>The peak memory of an assessment as its samples grow. Each is measured in a process of its own.</summary>
internal sealed class MemorySuite : ISuite
{
    private static readonly (string Study, int Few, int Many)[] Cases =
        [("rts79", 100_000, 4_000_000), ("continental", 10_000, 150_000)];

    public string Name => "memory";

    public void Run(Bench bench)
    {
        foreach ((string study, int few, int many) in Cases)
        {
            string Case(int samples) => $"{study}:{samples}";
            double Measure(int samples) =>
                double.Parse(Bench.Execute(Environment.ProcessPath!, Name, Case(samples)), CultureInfo.InvariantCulture);
            if (bench.Wants(study))
            {
                (double fewMb, double manyMb) = (Measure(few), Measure(many));
                Console.WriteLine(
                    $"{study}: {fewMb:F0} MB at {few:N0} samples, {manyMb:F0} MB at {many:N0}: "
                    + $"{1e6 * (manyMb - fewMb) / (many - few):F1} bytes a sample");
            }
            else if (new[] { few, many }.FirstOrDefault(samples => bench.Wants(Case(samples))) is > 0 and int samples)
            {
                new MonteCarloEngine { Samples = samples }.Assess(Study.Read(Bench.Study(study)).System);
                Console.WriteLine(Bench.PeakMegabytes());
            }
        }
    }
}
