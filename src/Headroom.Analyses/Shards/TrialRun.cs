using Headroom.Report;
using Headroom.Work;

namespace Headroom.Analyses;

/// <summary>Follows an analysis to its first stage, and does none of the work.</summary>
internal sealed class TrialRun(Request request, RunContext context, string folder, int shardCount) : RunMode(request, context)
{
    protected override string Folder => folder;

    public static Provenance Of(Request request, RunContext context, string folder, int shardCount)
    {
        using var trial = new TrialRun(request, context, folder, shardCount);
        if (trial.RunsToEnd())
        {
            throw new InputException("This run has no work that can be shared out. Run it whole.");
        }

        return trial.Job.Provenance;
    }

    public override int Run<T>(WorkStage<T> stage)
    {
        if (!stage.IsPreparation && stage.PieceCount < shardCount)
        {
            int idle = shardCount - stage.PieceCount;
            Job.Warn($"The first round has {Words.Count(stage.PieceCount, "piece")}, so {idle} tasks will have none.");
        }

        return Leave();
    }
}
