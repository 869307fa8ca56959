using System.CommandLine;
using Headroom.Formats.Records;
using Headroom.Formats.Tables;
using Headroom.Markov;
using Headroom.Report;

namespace Headroom.Cli;

internal sealed class MarkovCommand : HeadroomCommand
{
    private const int MaxTimes = 1000;

    private readonly Argument<string> file = new("FILE") { Description = "A table of from, to and rate_per_year." };
    private readonly Option<string[]> start;
    private readonly Option<string[]> hours;

    public MarkovCommand()
        : base(
            "markov",
            "Solve a continuous-time Markov chain: steady state, frequencies, durations and probabilities over time.")
    {
        Arguments.Add(file);
        start = this.Texts(
            "--start",
            "STATE[=P]",
            "The state at time zero; by default the first. Repeat with probabilities for a mixture.");
        hours = this.Texts("--hours", "H", "A time after the start. Repeatable. By default, times until the chain has settled.");
    }

    protected override ResultDocument Run(CommandRun run)
    {
        var faults = new Faults();
        MarkovChain chain = ChainTable.Read(run.Get(file)!, faults);
        run.RecordFile(run.Get(file)!);
        faults.Warnings.ToList().ForEach(run.Warn);

        (string State, double Probability)[] initial = run.Has(start)
            ? [.. run.Get(start).Select(text => Start(chain, text))]
            : [(chain.States[0].Name, 1)];
        if (initial.Sum(each => each.Probability) is var total
            && (Math.Abs(total - 1) > 1e-9 || initial.Any(each => each.Probability < 0)))
        {
            throw new InputException(
                $"--start: the probabilities sum to {Words.Number(total, 9)}. They must be 0 or more, and sum to 1.");
        }

        double[] times =
        [
            .. run.Get(hours).Select(text => OptionKinds.ParseNumber(hours.Name, text, percent: false)).Distinct().Order(),
        ];
        if (times.Length > MaxTimes)
        {
            throw new InputException($"--hours: {times.Length:N0} times are given; the limit is {MaxTimes:N0}.");
        }

        (double Hours, double[] Probabilities)[] path = times.Length > 0
            ? [.. times.Zip(chain.ProbabilitiesAfter(initial, times))]
            : chain.UntilSettled(initial);
        return MarkovDocument.Of(chain, initial, path, timesWereGiven: times.Length > 0);
    }

    private (string, double) Start(MarkovChain chain, string text) =>
        text.LastIndexOf('=') is > 0 and int equals && chain.States.All(state => state.Name != text)
            ? (text[..equals], OptionKinds.ParseNumber(start.Name, text[(equals + 1)..]))
            : (text, 1);
}
