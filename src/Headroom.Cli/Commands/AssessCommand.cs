using System.CommandLine;
using Headroom.Model;
using Headroom.Report;
using Headroom.Risk;

namespace Headroom.Cli;

internal sealed class AssessCommand : HeadroomCommand
{
    private readonly StudyOptions study;
    private readonly EngineOptions engineOptions;
    private readonly CriterionOptions criterionOptions;
    private readonly Option<bool> failIfInadequate;

    public AssessCommand()
        : base("assess", "Is the system adequate, and when is it not?")
    {
        study = new StudyOptions(this);
        engineOptions = new EngineOptions(this);
        criterionOptions = new CriterionOptions(this);
        failIfInadequate = this.Flag("--fail-if-inadequate", "End with exit code 3 if the estimate is above the criterion.");
    }

    protected override ResultDocument Run(CommandRun run)
    {
        RiskEngine engine = engineOptions.Create(run);
        PowerSystem system = study.Load(run);
        Criterion criterion = criterionOptions.Read(run, engine);
        RiskResult result = engine.Assess(system);
        if (run.Get(failIfInadequate))
        {
            Estimate risk = result.System[criterion.Metric]!.Value;
            run.ExitCode = risk.Mean > criterion.Target ? ExitCode.Inadequate : ExitCode.Success;
            if (criterion.Judge(risk) == Verdict.TooCloseToCall)
            {
                run.Warn("The 95% interval includes the criterion, so another seed could change the exit code. Use more samples.");
            }
        }

        return AssessDocument.Of(system, engine, criterion, result);
    }
}
