using System.CommandLine;
using System.Globalization;
using Headroom.Model;
using Headroom.Nodal;
using Headroom.Nodal.Case;
using Headroom.Report;

namespace Headroom.Cli;

internal sealed class NodalCommand : HeadroomCommand
{
    /// <summary>The days around its peak that the demo studies, unless told otherwise.</summary>
    internal const int DemoDays = 3;

    private static readonly NodalEngine Defaults = new();

    private readonly StudyOptions study;
    private readonly Option<string?> period, outages, commitment, sampling;
    private readonly Option<DateOnly?> from, to;
    private readonly Option<int?> samples;
    private readonly Option<long?> seed;
    private readonly Option<double?> mipGap, filterMargin, timeLimit, voll, threshold;
    private readonly Option<bool> noFilter;
    private readonly RunnerOptions runner;

    public NodalCommand()
        : base("nodal", "Where is it short, and what is a MW worth there?")
    {
        study = new StudyOptions(this);
        period = this.Choice(
            "--period", "The days to study. The default is all, and for demo three days around the highest net load.", "all",
            "peak-week", "peak-day");
        from = Date("--from", "The first day to study, as in 2020-07-05.");
        to = Date("--to", "The last day to study, which is included.");
        outages = this.Choice(
            "--outages", "Draw forced outages (the default), or run the plain production-cost case.", "sampled", "none");
        samples = this.Integer(
            "--samples", "N", $"The draws of outages for each week. The default is {Defaults.Samples}.", 1, 10_000_000);
        seed = EngineOptions.Seed(this);
        sampling = this.Choice(
            "--sampling", "Send most draws to the riskiest weeks (the default), or as many to each.", "stratified", "plain");
        commitment = this.Choice(
            "--commitment", "Repair the relaxation (the default), or search on until the gap is proved.", "relaxed", "mip");
        mipGap = this.Number(
            "--mip-gap", "GAP", $"The gap at which a search stops. The default is {Words.Percent(Defaults.MipGap)}.", 0, 1);
        noFilter = this.Flag("--no-filter", "Analyse every draw in full, to check the filter.");
        filterMargin = this.Number(
            "--filter-margin", "SHARE",
            $"How much the filter raises load. The default is {Words.Percent(Defaults.FilterMargin)}.", 0, 1);
        voll = this.Number(
            "--voll", "PRICE", "The value of lost load per MWh, in place of the study's.", max: 1e9, positive: true);
        threshold = this.Number("--shortage-threshold", "PRICE",
            "The SNAP from which a step is a shortage, in place of the study's.", positive: true);
        timeLimit = this.Number(
            "--time-limit", "SECONDS", $"Fail if one solve takes longer. The default is {Defaults.TimeLimit.TotalSeconds}.",
            1e-6, 1e7);
        runner = new RunnerOptions(this) { Rounds = 2 };
    }

    protected override ResultDocument Run(CommandRun run)
    {
        if (run.Has(period) && (run.Has(from) || run.Has(to)))
        {
            throw new InputException("--period and --from or --to both choose the days. Give one or the other.");
        }

        PowerSystem system = study.Load(run);
        var nodal = new NodalCase(system with
        {
            Nodal = system.Nodal with
            {
                VollPerMwh = run.Get(voll) ?? system.Nodal.VollPerMwh,
                ShortageThresholdPerMwh = run.Get(threshold) ?? system.Nodal.ShortageThresholdPerMwh,
            },
        });
        var engine = new NodalEngine
        {
            Period = Days(run, system),
            SamplesOutages = run.Get(outages) != "none",
            Samples = run.Get(samples) ?? Defaults.Samples,
            Seed = run.Get(seed) ?? Defaults.Seed,
            IsStratified = run.Get(sampling) != "plain",
            Commitment = run.Get(commitment) == "mip" ? CommitmentMethod.Mip : CommitmentMethod.Relaxed,
            MipGap = run.Get(mipGap) ?? Defaults.MipGap,
            UsesFilter = !run.Get(noFilter),
            FilterMargin = run.Get(filterMargin) ?? Defaults.FilterMargin,
            TimeLimit = run.Get(timeLimit) is { } seconds ? TimeSpan.FromSeconds(seconds) : Defaults.TimeLimit,
        };
        foreach (Option unused in new Option[] { samples, seed, sampling, noFilter, filterMargin }.Where(
            o => !engine.SamplesOutages && run.Has(o)))
        {
            run.Warn($"{unused.Name} has no effect with --outages none.");
        }

        foreach (string warning in CaseWarnings.Of(nodal))
        {
            run.Warn(warning);
        }

        NodalResult result = (engine with { Runner = runner.Create(run) }).Assess(nodal);
        run.IsPerYear = result.Figures.IsPerYear;
        foreach (string warning in NodalWords.Warnings(result.Figures))
        {
            run.Warn(warning);
        }

        return NodalDocument.Of(result, isPeakPeriod: engine.Period is not null && !run.Has(from) && !run.Has(to));
    }

    private Option<DateOnly?> Date(string name, string description) => this.Parsed<DateOnly?>(name, "DATE", description, text =>
        DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date)
            ? date
            : throw new InputException($"{name}: '{text}' is not a date. Write year, month and day, as in 2020-07-05."));

    private NodalPeriod? Days(CommandRun run, PowerSystem system)
    {
        if ((run.Get(from) ?? run.Get(to)) is { } given)
        {
            // The other end is that of the weather year. A day outside the study is refused when the period is used.
            StepCalendar calendar = system.Timeline.Calendar;
            WeatherYear year = system.Timeline.YearOf(calendar.DayStarts[Math.Max(0, Array.IndexOf(calendar.Dates, given))]);
            return new NodalPeriod(
                run.Get(from) ?? calendar.Dates[calendar.Day[year.FirstStep]],
                run.Get(to) ?? calendar.Dates[calendar.Day[year.EndStep - 1]]);
        }

        return run.Get(period) switch
        {
            null when run.Study!.Name == Formats.Examples.Demo.Title => NodalPeriod.AroundPeak(system, DemoDays),
            "peak-week" => NodalPeriod.AroundPeak(system),
            "peak-day" => NodalPeriod.AroundPeak(system, days: 1),
            _ => null,
        };
    }
}
