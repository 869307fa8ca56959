using System.CommandLine;
using Headroom.Model;
using Headroom.Report;
using Headroom.Risk;
using Headroom.Simulation;

namespace Headroom.Cli;

internal sealed class AssessCommand : HeadroomCommand
{
    private readonly StudyOptions study;
    private readonly EngineOptions engineOptions;
    private readonly CriterionOptions criterionOptions;
    private readonly Option<bool> failIfInadequate;
    private readonly Option<int?> replay;

    public AssessCommand()
        : base("assess", "Is the system adequate, and when is it not?")
    {
        study = new StudyOptions(this);
        engineOptions = new EngineOptions(this);
        criterionOptions = new CriterionOptions(this);
        failIfInadequate = this.Flag("--fail-if-inadequate", "End with exit code 3 if the estimate is above the criterion.");
        replay = this.Integer("--replay", "SAMPLE", "Show one sample, counted from 0, step by step.", max: 1_999_999_999);
    }

    protected override ResultDocument Run(CommandRun run)
    {
        PowerSystem system = study.Load(run);
        RiskEngine engine = engineOptions.Create(run);
        if (run.Get(replay) is { } sample)
        {
            return engine is MonteCarloEngine simulator && !run.Get(failIfInadequate)
                ? new ReplayDocument(system, simulator.Replay(system, sample)).Describe(simulator.Seed)
                : throw new InputException(
                    "--replay shows one simulated year, so it goes with neither --engine exact nor --fail-if-inadequate.");
        }

        Criterion criterion = criterionOptions.Read(run, engine);
        RiskResult result = engine.Assess(system);
        if (run.Get(failIfInadequate))
        {
            Estimate risk = result.System[criterion.Metric]!.Value;
            run.ExitCode = risk.Mean > criterion.Target ? ExitCode.Inadequate : ExitCode.Success;
            if (criterion.Judge(risk) == Verdict.TooCloseToCall)
            {
                run.Warn(
                    "The 95% interval includes the criterion, so another seed could change the exit code. Use more samples.");
            }
        }

        return AssessDocument.Of(system, engine, criterion, result);
    }
}
