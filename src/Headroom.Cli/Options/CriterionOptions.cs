using System.CommandLine;
using Headroom.Report;
using Headroom.Risk;

namespace Headroom.Cli;

/// <summary>The reliability standard: <c>--metric</c> at most <c>--target</c>.</summary>
internal sealed class CriterionOptions(Command command)
{
    private readonly Option<Metric?> metric = command.Parsed<Metric?>(
        "--metric", "NAME", "The criterion's metric: lole_days (the default), lole_peak_days, lolh_hours, eue_mwh and others.",
        text => Metrics.Parse(text));

    private readonly Option<double?> target = command.Number(
        "--target", "X", "The most of that metric that is acceptable. The default, for LOLE only, is 0.1 days.", positive: true);

    /// <summary>The metric that the user or else the study names, whether or not the engine can give it.</summary>
    public static Metric Asked(CommandRun run) =>
        run.Parsed.CommandResult.Command.Options.OfType<Option<Metric?>>().Select(run.Get).FirstOrDefault()
        ?? run.Study?.Criterion.Metric ?? Metric.LoleDays;

    /// <summary>The target, if the user gave one.</summary>
    public double? Target(CommandRun run) => run.Get(target);

    /// <summary>The metric alone, as this engine will measure it, for a request that needs no target.</summary>
    public static Metric ReadMetric(CommandRun run, RiskEngine engine)
    {
        Metric asked = Asked(run), used = engine.Resolve(asked);
        run.Assume("metric", "Metric", used.Key(), used == asked
            ? $"{used.Key()}. {used.Meaning()}"
            : $"{used.Key()} stands in for {asked.Key()}, which the exact engine cannot give.");
        return used;
    }

    /// <summary>The criterion in a metric that this engine can give, recorded among the assumptions.</summary>
    public Criterion Read(CommandRun run, RiskEngine engine)
    {
        Metric used = ReadMetric(run, engine);
        double? stated = run.Study?.Criterion is { } own && (run.Get(metric) ?? own.Metric) == own.Metric ? own.Target : null;
        double most = Target(run) ?? stated ?? (used is Metric.LoleDays or Metric.LolePeakDays
            ? Criterion.OneDayInTenYears.Target
            : throw new InputException(
                $"--metric {used.Key()} needs --target: one day in ten years has no fixed equal in other metrics."));
        if (used == Metric.LolpYear && most >= 1)
        {
            throw new InputException(
                $"--target: {used.Key()} is a probability, so {Words.Number(most)} is always met. Give one below 1.");
        }

        run.Assume("target", "Criterion", most,
            $"{used.Label()} at most {Words.Number(most, 8)} {used.Unit(run.IsPerYear)}".TrimEnd() + ".");
        return new Criterion(used, most);
    }
}
