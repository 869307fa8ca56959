using System.ComponentModel;
using Headroom.Analyses;
using Headroom.Report;

namespace Headroom.Cli;

/// <summary>
/// Runs a request as its flags say: whole, as a shard or by Slurm. It shows progress, and prints and saves the result.
/// </summary>
/// <param name="options">How to run it.</param>
/// <param name="terminal">Where text goes.</param>
/// <param name="worded">Names the settings in a message of the libraries as the user writes them.</param>
internal sealed class Launch(RunOptions options, Terminal terminal, Func<string, string> worded)
    : IProgress<RunProgress>, IDisposable
{
    private readonly ProgressBar progress = new(terminal);
    private readonly CancellationTokenSource earlyStop = new();
    private IDisposable? ctrlC;

    /// <summary>The file that holds the request, which its results must not replace.</summary>
    public string? RequestPath { get; init; }

    private RunContext Context => new()
    {
        EarlyStop = earlyStop.Token,
        Progress = this,
        OnWarning = warning => Say("warning: " + worded(warning)),
        OnStatus = status => Say(worded(status)),
        Threads = options.Threads ?? Environment.ProcessorCount,
        CheckpointFolder = options.Out,
    };

    /// <summary>Returns the exit code.</summary>
    public int Run(Request request, string commandLine)
    {
        // Before the work, so that an hour's run is not lost to a mistyped folder.
        CheckOptions();
        if (options.Shard is { } share)
        {
            Shards.Run(request, new Shard(share.Number, share.Count, options.Round ?? 1), options.Out!, Context);
            Say($"Once all are done, join them with: {CommandText.Line(["merge", options.Out!])}");
            return ExitCode.Success;
        }

        if (options.SlurmTasks is { } tasks)
        {
            Submit(request, tasks, commandLine);
            return ExitCode.Success;
        }

        return Deliver(request.Run(Context).AskedAs(commandLine));
    }

    /// <summary>Returns the exit code that a single run would have.</summary>
    public int Merge(string[] folders, bool isStrict)
    {
        // A folder that is absent or has no shards is the greater fault, and the merge names it.
        if (folders.All(folder => Directory.Exists(Path.Combine(folder, "shards"))))
        {
            CheckOptions();
        }

        Request? request = isStrict ? Shards.RequestIn(folders) with { Strict = true } : null;
        AnalysisResult result = Shards.Merge(folders, Context, request);
        return Deliver(result.AskedAs(CommandText.Line([.. CommandText.WordsOf(result.Request), "--out", folders[0]])));
    }

    public void Report(RunProgress value)
    {
        // Until there are pieces to finish, Ctrl-C is best left to end the process at once.
        if (value.CanStopEarly)
        {
            ctrlC ??= terminal.OnInterrupt(StopEarly);
        }

        if (value.Total > 0)
        {
            progress.Report(value.Stage, value.Done, value.Total);
        }
    }

    public void Dispose()
    {
        progress.Clear();
        ctrlC?.Dispose();
        earlyStop.Dispose();
    }

    private void CheckOptions()
    {
        if (options.Out is not null)
        {
            ResultFolder.Check(options.Out);
        }

        List<string> faults = options.Conflicts();
        if (options.Out is not null && RequestPath is not null && ResultFolder.CouldReplace(options.Out, RequestPath))
        {
            faults.Add($"The results would replace the request, {RequestPath}. Rename it, or name another folder.");
        }

        if (faults.Count > 0)
        {
            throw new InputException(faults);
        }
    }

    private void StopEarly()
    {
        earlyStop.Cancel();
        string resuming = options.Out is null ? " With --out DIR a run keeps checkpoints." : "";
        Say($"Stopping after the pieces that are under way. Press Ctrl-C again to stop at once.{resuming}");
    }

    private void Submit(Request request, int tasks, string commandLine)
    {
        int rounds = options.Round ?? request.GetAnalysis().SharedRounds;
        Provenance provenance = Shards.Check(request, tasks, rounds, options.Out!, Context);
        var slurm = new SlurmRun(CommandText.WordsOf(request), tasks, rounds, options);
        foreach (string warning in slurm.Warnings())
        {
            Say($"warning: {warning}");
        }

        if (options.DryRun)
        {
            terminal.Output.Write(slurm.AsShell());
            return;
        }

        ResultDocument jobs = slurm.Submit();
        jobs.CountInputWarnings(provenance);
        Print(jobs, provenance with { CommandLine = commandLine });
    }

    private int Deliver(AnalysisResult result)
    {
        Print(result.Document, result.Provenance);
        if (result.IsPartial)
        {
            return ExitCode.Failure;
        }

        string? folder = options.Out ?? (options.Open ? Directory.CreateTempSubdirectory("headroom-").FullName : null);
        if (folder is not null)
        {
            string report = result.Save(folder);
            Say($"Wrote {report}, with results.json and CSV tables beside it.");
            if (options.Open)
            {
                Show(report);
            }
        }

        return result.FailsAsInadequate ? ExitCode.Inadequate : ExitCode.Success;
    }

    private void Print(ResultDocument document, Provenance provenance)
    {
        progress.Clear();
        if (options.Json)
        {
            terminal.Output.Write(JsonWriter.Text(document, provenance));
        }
        else
        {
            new TerminalWriter(terminal.Output, terminal.Width, terminal.Colour).Write(document, provenance);
        }

        terminal.Output.Flush();
    }

    private void Show(string report)
    {
        try
        {
            terminal.Open(report);
        }
        catch (Win32Exception)
        {
            Say($"warning: No browser could be started. Open {report} yourself.");
        }
    }

    private void Say(string message)
    {
        progress.Clear();
        terminal.Error.WriteLine(TerminalWriter.Printable(message));
    }
}
