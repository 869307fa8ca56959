using System.CommandLine;
using Headroom.Work;

namespace Headroom.Cli;

/// <summary>How a command's pieces of work get done. No result depends on these options.</summary>
internal sealed class RunnerOptions(Command command)
{
    private readonly Option<int?> threads = command.Integer("--threads", "N", "The most threads to use. The default is all.", 1, 4096);

    public int Threads(CommandRun run) => run.Get(threads) ?? Environment.ProcessorCount;

    /// <summary>The one place where a run's runner is made.</summary>
    public IWorkRunner Create(CommandRun run) => new ThreadRunner(Threads(run), run.Progress.Report);
}
