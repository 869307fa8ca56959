using System.Globalization;
using System.Text.Json;
using Headroom.Formats;
using Headroom.Model;
using Headroom.Risk;
using Headroom.Simulation;

namespace Headroom.Benchmarks;

/// <summary>The cost of a sample-year beside that of the hour-by-hour C++ baseline, and the gain from a second thread.</summary>
internal sealed class SimulationSuite : ISuite
{
    private static readonly (string Name, int Samples, int BaselineSamples)[] Cases =
    [
        ("rts79", 200_000, 2000), ("gmlc", 80_000, 1000), ("gmlc-storage", 4000, 1000), ("continental", 8000, 50),
        ("rts.pras", 25_000, 0), ("temperature", 30_000, 0),
    ];

    public string Name => "simulation";

    public void Run(Bench bench)
    {
        Console.WriteLine($"{"case",-14}{"samples",9}{"µs/sample",11}{"baseline",10}{"ratio",7}{"2 threads",11}  lolh_hours");
        foreach ((string name, int samples, int baselineSamples) in Cases.Where(each => bench.Wants(each.Name)))
        {
            PowerSystem system = name switch
            {
                "rts.pras" => Study.Read(Bench.Shared("data/pras/rts.pras")).System.WithLoadScaled(1.25),
                "temperature" => WithTemperatureRates(Study.Read(Bench.Study("gmlc")).System),
                _ => Study.Read(Bench.Study(name)).System,
            };

            // Each time is that of a whole assessment, from laying out the system to the last metric.
            var engine = new MonteCarloEngine { Samples = samples, Threads = 1 };
            RiskResult result = engine.Assess(system);

            // A shared host's speed drifts, so each ratio is taken from runs that follow one another, and is the median of five.
            (double Micros, double? Baseline, double Gain)[] runs = [.. Enumerable.Range(0, 5).Select(_ =>
            {
                double twoWall = Bench.Time(() => (engine with { Threads = 2 }).Assess(system)).WallSeconds;
                (double oneWall, double cpu) = Bench.Time(() => engine.Assess(system));
                double? theirs = baselineSamples > 0 ? BaselineMicros(name, baselineSamples) : null;
                return (1e6 * cpu / samples, theirs, oneWall / twoWall);
            })];
            (double micros, double? baseline, _) = runs.OrderBy(run => run.Micros / (run.Baseline ?? 1)).ElementAt(2);
            double gain = runs.Select(run => run.Gain).Order().ElementAt(2);
            Console.WriteLine(
                $"{name,-14}{samples,9}{micros,11:F2}{baseline,10:F0}{baseline / micros,7:F1}{gain,11:F2}  "
                + $"{result.System.LolhHours}");
        }
    }

    private static double BaselineMicros(string study, int samples)
    {
        string program = Bench.Scratch("hourly");
        if (!File.Exists(program))
        {
            Bench.Execute("g++", "-O3", "-march=native", "-o", program, Bench.Shared("bench/hourly.cpp"));
        }

        using var output = JsonDocument.Parse(
            Bench.Execute(program, Bench.Study(study), samples.ToString(CultureInfo.InvariantCulture)));
        return output.RootElement.GetProperty("us_per_sample").GetDouble();
    }

    // Every unit's rate follows a temperature with a yearly and a daily cycle, and doubles at the extremes.
    private static PowerSystem WithTemperatureRates(PowerSystem system)
    {
        var stress = new Series([.. Enumerable.Range(0, system.Timeline.StepCount).Select(hour =>
        {
            double celsius = 14 - (16 * Math.Cos(hour * Math.Tau / 8784)) - (6 * Math.Cos(hour * Math.Tau / 24));
            return 0.7 + (1.3 * Math.Pow((celsius - 14) / 22, 2));
        })]);
        return system with
        {
            Units = [.. system.Units.Select(unit => unit.Outages is { CanFail: true, MttrHours: { } hours } outages
                ? unit with { Outages = Outages.FromRate(stress.Times(outages.ForcedOutageRate.Min), hours) }
                : unit)],
        };
    }
}
