using System.CommandLine;
using Headroom.Exact;
using Headroom.Model;
using Headroom.Report;

namespace Headroom.Cli;

internal sealed class TableCommand : HeadroomCommand
{
    private readonly StudyOptions study;
    private readonly StepOption at;
    private readonly Option<string?> area;
    private readonly Option<double?> resolution;
    private readonly Option<string[]> loads;

    public TableCommand()
        : base("table", "Print the capacity outage probability table.")
    {
        study = new StudyOptions(this);
        at = new StepOption(
            this, "--at", "The step to show, where units change with time. The default is that of highest net load.");
        area = this.Text("--area", "NAME", "Take one area's units and load, in place of all.");
        resolution = this.Number(
            "--resolution", "MW", "The step between rows. The default is the widest that rounds nothing.", 1e-6, Bounds.Largest);
        loads = this.Texts("--load", "MW", "Also give the risk of this net load. Repeatable.");
    }

    protected override ResultDocument Run(CommandRun run)
    {
        double[] loadsMw = [.. run.Get(loads).Select(text => OptionKinds.ParseNumber(loads.Name, text, percent: false))];
        PowerSystem system = study.Load(run);
        system.Validate();
        int peak = StepOption.Peak(system, run.Get(area));
        if (run.Get(area) is null && system is { Areas.Count: > 1, TieMode: TieMode.None })
        {
            throw new InputException("Isolated areas each have their own table. Choose one with --area.");
        }

        return TableDocument.Of(
            new FleetTable(system, run.Get(area), at.Read(run, system.Timeline) ?? peak, run.Get(resolution)), loadsMw);
    }
}
