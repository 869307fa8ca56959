using Headroom.Formats;
using Headroom.Formats.Records;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Markov.Rates;
using Headroom.Report;
using Headroom.Settings;
using NodaTime;

namespace Headroom.Analyses;

internal static class RatesRun
{
    public static ResultDocument Of(RatesRequest request, Job job)
    {
        RecordOptions options = OptionsOf(request);
        var faults = new Faults();
        OutageRecords records = OutageRecords.Read(request.Equipment, request.Events, options, faults);
        job.Inputs.AddFile(request.Equipment);
        job.Inputs.AddFile(request.Events);
        Study? given = request.Study?.Read();
        if (given is not null)
        {
            job.Heed(given);
        }

        job.WarnOfInput(faults.Warnings);

        bool prefersOwn = request.Use == RateSource.Own;
        RateAnalysis analysis = RateAnalysis.Of(records.Assets, records.Terms, request.Confidence, prefersOwn);
        job.Warn(analysis.Warnings);
        ResultDocument document = RatesDocument.Of(analysis, records, request.Confidence, prefersOwn, options.Zone);
        if (given is not null && request.Write is { } path)
        {
            job.Record(given, request.Study!.Path);
            Study measured = given with { System = analysis.ApplyTo(given.System, warning => job.WarnOfInput(warning)) };
            job.Warn(measured.Write(path));
            job.Say($"Wrote {path}.");
        }

        return document;
    }

    private static RecordOptions OptionsOf(RatesRequest request)
    {
        DateTimeZone zone = SettingFaults.Naming("time_zone", () => ZoneNames.Find(request.TimeZone ?? "UTC"));
        (Instant? from, Instant? to) = StudyTimes.Span(request.From, request.To, zone);
        return new RecordOptions
        {
            From = from,
            To = to,
            Zone = zone,
            PoolBy = ColumnsOf(request.PoolBy),
            Fit = ColumnsOf(request.Fit),
            Table = new TableOptions
            {
                DateOrder = request.DateOrder switch
                {
                    DayAndMonthOrder.DayFirst => DateOrder.DayFirst,
                    DayAndMonthOrder.MonthFirst => DateOrder.MonthFirst,
                    _ => DateOrder.Unstated,
                },
                DateOrderCure = "give `date_order = day-first` or month-first",
            },
        };
    }

    /// <summary>The columns named, which are none for the word "none"; null leaves the choice to the table.</summary>
    private static string[]? ColumnsOf(IReadOnlyList<string> texts) => texts.Count == 0
        ? null
        : [.. texts.SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries)).Where(name => name != "none")];
}
