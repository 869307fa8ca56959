using System.CommandLine;
using Headroom.Formats;
using Headroom.Formats.Records;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Markov.Rates;
using Headroom.Report;
using NodaTime;

namespace Headroom.Cli;

internal sealed class RatesCommand : HeadroomCommand
{
    private readonly Argument<string> equipment = new("EQUIPMENT")
    {
        Description = "A table with a row for each element that was watched.",
    };
    private readonly Argument<string> events = new("EVENTS")
    {
        Description = "A table of element, start, end, type and derate_mw.",
    };
    private readonly PeriodOptions period;
    private readonly Option<string?> zone;
    private readonly Option<string?> dateOrder;
    private readonly Option<string[]> poolBy;
    private readonly Option<string[]> fit;
    private readonly Option<double?> confidence;
    private readonly Option<string?> use;
    private readonly Option<string?> study;
    private readonly Option<string?> write;

    public RatesCommand()
        : base("rates", "Estimate failure and repair rates, FOR, EFOR and EFORd from outage records.")
    {
        Arguments.Add(equipment);
        Arguments.Add(events);
        period = new PeriodOptions(this, "the records");
        zone = this.Text(
            "--time-zone",
            "ZONE",
            "The clock of times that have no offset, as in America/Chicago. The default is UTC.");
        dateOrder = this.Choice("--date-order", "How to read a date such as 01/02/2024.", "day-first", "month-first");
        poolBy = this.Texts(
            "--pool-by",
            "COLUMN",
            "Pool by this column, or none. Repeatable. By default class, or type and kv range.");
        fit = this.Texts(
            "--fit",
            "COLUMN",
            "Fit each pool's failure rate to this column, or none. Repeatable. By default length_km.");
        confidence = this.Number("--confidence", "P", "The level of the intervals. The default is 0.95.", 0.5, 0.9999);
        use = this.Choice(
            "--use",
            "Whose record gives an element's values for a study. The default is its pool's.",
            "pool",
            "own");
        study = this.Text("--study", "STUDY", "A study to put the rates into. It is not changed: see --write.");
        write = this.Text("--write", "PATH", "Where to write that study with its new rates: a new folder or workbook.");
    }

    protected override ResultDocument Run(CommandRun run)
    {
        if (run.Has(study) != run.Has(write))
        {
            throw new InputException(
                "--study and --write go together: the study to read, and where to write it with the new rates.");
        }

        DateTimeZone clock = ZoneNames.Find(run.Get(zone) ?? "UTC");
        (Instant? from, Instant? to) = period.Read(run, clock);
        var options = new RecordOptions
        {
            From = from,
            To = to,
            Zone = clock,
            PoolBy = ColumnsOf(run, poolBy),
            Fit = ColumnsOf(run, fit),
            Table = new TableOptions
            {
                DateOrder = run.Get(dateOrder) switch
                {
                    null => DateOrder.Unstated,
                    "day-first" => DateOrder.DayFirst,
                    _ => DateOrder.MonthFirst,
                },
                DateOrderCure = "give --date-order day-first or month-first",
            },
        };
        var faults = new Faults();
        OutageRecords records = OutageRecords.Read(run.Get(equipment)!, run.Get(events)!, options, faults);
        run.RecordFile(run.Get(equipment)!);
        run.RecordFile(run.Get(events)!);

        (double level, bool preferOwn) = (run.Get(confidence) ?? 0.95, run.Get(use) == "own");
        var analysis = RateAnalysis.Of(records.Assets, records.Terms, level, preferOwn);
        faults.Warnings.Concat(analysis.Warnings).ToList().ForEach(run.Warn);
        ResultDocument document = RatesDocument.Of(analysis, records, level, preferOwn, clock);
        if (run.Get(study) is { } path)
        {
            Study given = run.Record(Study.Read(path), path);
            foreach (string loss in (given with { System = analysis.ApplyTo(given.System, run.Warn) }).Write(run.Get(write)!))
            {
                run.Warn(loss);
            }

            run.Terminal.Error.WriteLine($"Wrote {TerminalWriter.Printable(run.Get(write)!)}.");
        }

        return document;
    }

    private static string[]? ColumnsOf(CommandRun run, Option<string[]> option) => run.Has(option)
        ? [.. run.Get(option).SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries)).Where(name => name != "none")]
        : null;
}
