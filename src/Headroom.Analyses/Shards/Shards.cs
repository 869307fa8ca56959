using Headroom.Report;
using Headroom.Work;

namespace Headroom.Analyses;

/// <summary>
/// Splits a request's work between processes or machines that share a folder. The merged result has the bytes of a single run.
/// </summary>
/// <remarks>A shard belongs to a run if its request is the same, once defaults are filled in, and so are its inputs.</remarks>
public static class Shards
{
    /// <summary>Does one share of the work, and saves it under a folder. A share that was begun there is resumed.</summary>
    /// <exception cref="MissingShardsException">A shard of an earlier round is missing or unsound.</exception>
    /// <exception cref="InputException">The request or an input cannot be used, or its work cannot be shared.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled or stopped early.</exception>
    public static void Run(Request request, Shard shard, string folder, RunContext? context = null) =>
        ShardRun.Of(Shareable(request), context ?? new RunContext(), folder, shard);

    /// <summary>Joins the shards in some folders, and does any rounds that they leave. Its checkpoint is in the first.</summary>
    /// <param name="folders">The folders that the shards were given.</param>
    /// <param name="context">How to run.</param>
    /// <param name="request">
    /// The shards' request, where its study is in memory or has moved. Null takes the one that they record.
    /// </param>
    /// <exception cref="MissingShardsException">A shard is missing, unsound, or from another run.</exception>
    /// <exception cref="InputException">There are no shards, or an input cannot be used.</exception>
    public static AnalysisResult Merge(IReadOnlyList<string> folders, RunContext? context = null, Request? request = null)
    {
        context ??= new RunContext();
        ShardFiles files = Cancellation.Under(() => ShardFiles.In(folders), context.Cancellation);
        request ??= Cancellation.Under(() => RequestOf(files), context.Cancellation);
        return WholeRun.Of(Shareable(request), context with { CheckpointFolder = context.CheckpointFolder ?? folders[0] }, files);
    }

    /// <summary>The request that the shards in some folders record, which <see cref="Merge"/> takes by default.</summary>
    /// <exception cref="InputException">There are no shards, or their study was in memory.</exception>
    public static Request RequestIn(IReadOnlyList<string> folders) => RequestOf(ShardFiles.In(folders));

    /// <summary>
    /// Follows a request up to its first round, and writes nothing, so that bad input is found before anything waits in a queue.
    /// </summary>
    /// <param name="request">What the shards will be asked.</param>
    /// <param name="count">The number of shares in each round.</param>
    /// <param name="rounds">The number of rounds that will be shared.</param>
    /// <param name="folder">Where they will be saved.</param>
    /// <param name="context">Who hears of warnings.</param>
    /// <returns>The study's name, and the hash of the inputs as they are now.</returns>
    /// <exception cref="InputException">The shards or their merge would fail.</exception>
    public static Provenance Check(Request request, int count, int rounds, string folder, RunContext? context = null)
    {
        var last = new Shard(count, count, rounds);
        Provenance provenance = TrialRun.Of(Shareable(request), context ?? new RunContext(), folder, last.Count);

        // The merge would refuse these, but only after all the work.
        HashSet<string> expected = [.. Shard.All(last.Count, last.Round).Select(shard => shard.FileName)];
        if (ShardFiles.PathsIn(folder).FirstOrDefault(path => !expected.Contains(Path.GetFileName(path))) is { } stray)
        {
            throw new InputException(
                $"{stray} is from a run that was split otherwise. Remove its shards, or name another folder.");
        }

        return provenance;
    }

    private static Request RequestOf(ShardFiles files)
    {
        Request request = files.Commonest.Run.RequestFromHere();
        if (request.Source is { StoodForStudyInMemory: true })
        {
            throw new InputException(
                "The shards are of a study that a program held in memory. Merge them there, giving Shards.Merge their request.");
        }

        // A script that asked any shard to be strict, or to fail on an inadequate system, relies on the merge to do so.
        Request?[] asked = [.. files.Logs.Select(log => log.Header?.Run.KnownRequest(study: null))];
        request = request with { Strict = asked.Any(each => each is { Strict: true }) };
        bool anyFails = asked.Any(each => each is AssessRequest { FailIfInadequate: true });
        return request is AssessRequest { Replay: null } assess ? assess with { FailIfInadequate = anyFails } : request;
    }

    private static Request Shareable(Request request)
    {
        if (request.GetAnalysis().SharedRounds == 0)
        {
            IEnumerable<string> shareable = Analysis.All.Where(analysis => analysis.SharedRounds > 0).Select(each => each.Name);
            throw new InputException(
                $"The work of {request.GetAnalysis().Name} cannot be shared out. That of {Words.List(shareable)} can.");
        }

        return request;
    }
}
