using System.CommandLine;
using Headroom.Exact;
using Headroom.Report;
using Headroom.Risk;
using Headroom.Simulation;

namespace Headroom.Cli;

/// <summary>Which engine finds the risk, and how hard it works.</summary>
internal sealed class EngineOptions
{
    private const int MostSamplesForPrecision = 10_000_000;

    private readonly Option<string?> engine;
    private readonly Option<int?> samples;
    private readonly Option<double?>? precision;
    private readonly Option<long?> seed;
    private readonly int defaultSamples;

    /// <summary>A command that cannot stop at a precision goes without <c>--precision</c>.</summary>
    public EngineOptions(Command command, int defaultSamples = 50_000, bool withPrecision = true)
    {
        this.defaultSamples = defaultSamples;
        engine = command.Choice("--engine", "Simulate (the default), or use outage probability tables.", "monte-carlo", "exact");
        samples = command.Integer(
            "--samples", "N", $"The number of years to simulate. The default is {defaultSamples}.", 2, 1_000_000_000);
        precision = !withPrecision ? null : command.Number(
            "--precision", "P", "Stop at this relative standard error, as in 0.02 or 2%. --samples then sets the most.", max: 0.5,
            positive: true);
        seed = Seed(command);
        Runner = new RunnerOptions(command);
    }

    public RunnerOptions Runner { get; }

    /// <summary>Adds <c>--seed</c> alone, for a command that samples without an engine. Null stands for 1.</summary>
    public static Option<long?> Seed(Command command) => command.Parsed<long?>(
        "--seed",
        "S",
        "Chooses the random outages. The default is 1.",
        text => long.TryParse(text, provider: null, out long value) && value >= 0
            ? value
            : throw new InputException($"--seed: '{text}' is not a whole number from 0 to {long.MaxValue}."));

    /// <summary>Makes the engine, and records it among the assumptions.</summary>
    public RiskEngine Create(CommandRun run)
    {
        if (run.Get(engine) == "exact")
        {
            foreach (Option unused in new Option?[] { samples, precision, seed }.OfType<Option>().Where(run.Has))
            {
                run.Warn($"{unused.Name} has no effect, since the exact engine draws no samples.");
            }

            Runner.RefuseSharing(run, "the exact engine draws no samples");
            run.Assume("engine", "Engine", "exact", "Exact, by capacity outage probability tables.");
            return new ExactEngine();
        }

        double? goal = precision is null ? null : run.Get(precision);
        int count = run.Get(samples) ?? (goal is null ? defaultSamples : MostSamplesForPrecision);
        long key = run.Get(seed) ?? 1;
        string effort = goal is { } share
            ? $"to a standard error of {Words.Percent(share, 4)} or {Words.Count(count, "sample")}"
            : Words.Count(count, "sample");
        run.Assume("engine", "Engine", "monte-carlo", $"Sequential Monte Carlo, {effort}, seed {key}.");
        run.Assume(goal is null ? "samples" : "most_samples", "Samples", count, text: "");
        run.Assume("seed", "Seed", key, text: "");
        if (goal is not null)
        {
            run.Assume("precision", "Precision", goal, text: "");
        }

        return new MonteCarloEngine
        {
            Samples = count,
            Precision = goal,
            PrecisionMetric = CriterionOptions.Asked(run),
            Seed = key,
            Threads = Runner.Threads(run),
            Runner = Runner.Create(run),
        };
    }
}
