using Headroom.Formats.Records;
using Headroom.Formats.Studies;
using Headroom.Formats.Tables;
using Headroom.Markov.Protection;
using Headroom.Model;
using Headroom.Nodal.Contingencies;
using Headroom.Report;
using Headroom.Settings;
using NodaTime;

namespace Headroom.Analyses;

internal static class ContingencyRun
{
    public static ResultDocument Of(ContingencyRequest request, Job job)
    {
        PowerSystem system = request.Load(job);
        if (system.TieMode != TieMode.Given)
        {
            job.Warn("The choice of ties has no effect here: the network's branches and interfaces limit the flows.");
        }

        var faults = new Faults();
        system = WithList(system, request.List, job, faults);
        ContingencyOptions options = OptionsOf(request, job, system, faults);
        if (!request.Enumerate && system.Network?.Contingencies.Count > 0)
        {
            foreach (string key in request.Given("layout", "breakers", "max_pairs"))
            {
                faults.Add(
                    $"`{key}` has no effect on a contingency list. Add `enumerate` to find contingencies from the network.");
            }
        }

        faults.ThrowIfAny();
        job.WarnOfInput(faults.Warnings);
        ContingencyResult result = ContingencyAnalysis.Run(system, options, job.Runner, job.Warn);
        ResultDocument document =
            ContingencyDocument.Of(result, request.Top, byOverload: request.RankBy == ContingencyRanking.Overload);
        ContingencyAssumptions.Add(document, result, options);
        return document;
    }

    private static PowerSystem WithList(PowerSystem system, string? listPath, Job job, Faults faults)
    {
        if (system.Network is not { } network)
        {
            return system;
        }

        IReadOnlyList<Contingency>? list = Read(job, listPath, path => ContingencyTable.ReadList(path, system, faults));
        return list is null ? system : system with { Network = network with { Contingencies = list } };
    }

    private static ContingencyOptions OptionsOf(ContingencyRequest request, Job job, PowerSystem system, Faults faults)
    {
        string? InStudy(string tableName) => job.Study!.Switchyards.PathOf(tableName);

        return new ContingencyOptions
        {
            Steps = Steps(request, system),
            Enumerate = request.Enumerate,
            Categories = [.. request.Category.SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries))],
            MaxPairs = request.MaxPairsUsed,
            Layout = request.LayoutUsed,
            Breakers =
                Read(job, request.Breakers ?? InStudy("breakers"), path => SwitchyardTables.ReadBreakers(path, faults)) ?? [],
            Structures =
                Read(job, request.Structures ?? InStudy("structures"), path => SwitchyardTables.ReadStructures(path, faults)),
            Rates = RatesOf(request, job, request.Rates ?? InStudy("contingency_rates"), faults),
            NormalRatings = request.Ratings == RatingsAfterOutage.Normal,
        };
    }

    private static AssumedRates RatesOf(ContingencyRequest request, Job job, string? tablePath, Faults faults)
    {
        AssumedRates rates = Read(job, tablePath, path => SwitchyardTables.ReadRates(path, faults)) ?? new();
        foreach (string text in request.Assume)
        {
            rates = faults.Try(() => WithAssumed(rates, text), "`assume`") ?? rates;
        }

        return rates;
    }

    private static AssumedRates WithAssumed(AssumedRates rates, string text)
    {
        if (text.Split('=', StringSplitOptions.TrimEntries) is not [var name, var value])
        {
            throw new InputException($"'{text}' is not NAME=X, as in switching_h=2.");
        }

        return rates.With(name, Numbers.Parse(value, takesPercent: true));
    }

    /// <summary>Reads a table that may not have been given. Its faults wait with those of the other tables.</summary>
    private static T? Read<T>(Job job, string? path, Func<string, T> read)
        where T : class
    {
        T? table = path is null ? null : read(path);
        if (File.Exists(path))
        {
            job.Inputs.AddFile(path);
        }

        return table;
    }

    private static int[] Steps(ContingencyRequest request, PowerSystem system)
    {
        Timeline timeline = system.Timeline;
        (Instant? from, Instant? to) = StudyTimes.Span(request.From, request.To, timeline.Zone);
        int? topSteps = request.TopHours is { } hours
            ? (int)Math.Min(int.MaxValue, Math.Ceiling(hours / timeline.StepHours))
            : null;
        if (from is null && to is null)
        {
            return ContingencyAnalysis.PeakSteps(system, topSteps ?? 1, netLoad: request.NetLoad);
        }

        // A start alone is one step, unless there are top hours to choose from the rest.
        int first = from is null ? 0 : timeline.FirstStepFrom(from.Value);
        int openEnd = topSteps is null ? first + 1 : timeline.StepCount;
        int end = to is null ? openEnd : timeline.FirstStepFrom(to.Value);
        bool isEmpty = first >= Math.Min(end, timeline.StepCount);
        if (isEmpty || (to is null && timeline.InstantOf(first) - from >= Duration.FromTimeSpan(timeline.Step)))
        {
            throw new InputException(
                $"`from` and `to` choose no step. The study's steps start from {((ResultCell)timeline.TimeOf(0)).Display()} "
                + $"to {((ResultCell)timeline.TimeOf(timeline.StepCount - 1)).Display()}.");
        }

        return ContingencyAnalysis.PeakSteps(
            system, topSteps ?? int.MaxValue, Enumerable.Range(first, end - first), request.NetLoad);
    }
}
