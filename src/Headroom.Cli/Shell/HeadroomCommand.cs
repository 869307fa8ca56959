using System.CommandLine;
using System.ComponentModel;
using System.Text;
using Headroom.Report;

namespace Headroom.Cli;

/// <summary>
/// A command that describes its result once, and leaves <c>--json</c>, <c>--out</c> and <c>--open</c> to this class.
/// </summary>
internal abstract class HeadroomCommand : Command
{
    private readonly Option<bool> json;
    private readonly Option<string?>? folder;
    private readonly Option<bool>? open;

    /// <summary>Without <paramref name="reports"/>, for a command that is not an analysis, there is no <c>--out</c>.</summary>
    protected HeadroomCommand(string name, string description, bool reports = true)
        : base(name, description)
    {
        json = this.Flag("--json", "Print the result as JSON.");
        if (reports)
        {
            folder = this.Text("--out", "DIR", "Write results.json, CSV tables and report.html to this folder.");
            open = this.Flag("--open", "Show the report in a browser.");
        }
    }

    /// <summary>Set for a command whose work comes in pieces.</summary>
    public RunnerOptions? Runner { get; set; }

    /// <summary>The folder given by <c>--out</c>.</summary>
    public string? OutFolder(CommandRun run) => folder is null ? null : run.Get(folder);

    /// <summary>Moves the output options after the command's own, which matter more to someone reading its help.</summary>
    public HeadroomCommand WithOutputOptionsLast()
    {
        foreach (Option option in new Option?[] { json, folder, open }.OfType<Option>().Concat(Runner?.All ?? []))
        {
            Options.Remove(option);
            Options.Add(option);
        }

        return this;
    }

    public int Execute(CommandRun run)
    {
        if (UsageErrors.UnknownOptions(run.Parsed).Any())
        {
            throw new InputException(UsageErrors.Of(run.Parsed));
        }

        // Before the work, so that an hour's run is not lost to a mistyped folder.
        if (OutFolder(run) is { } path)
        {
            OutputFolder.Check(path);
        }

        using RunMode? mode = run.Mode = Runner?.Choose(run);
        ResultDocument? document;
        try
        {
            document = mode is null ? Run(run) : mode.Carry(() => Run(run));
        }
        finally
        {
            run.Progress.Clear();
        }

        if (document is not null)
        {
            document.AssumeFirst(run.Assumptions);
            Print(document, run);
            if (mode is null or { HasResult: true })
            {
                Save(document, run);
                mode?.Close();
            }
        }

        return run.ExitCode;
    }

    /// <summary>Does the work. Null means that there is nothing to show, as when one shard of many has finished.</summary>
    protected abstract ResultDocument? Run(CommandRun run);

    protected bool PrintsJson(CommandRun run) => run.Get(json);

    private void Print(ResultDocument document, CommandRun run)
    {
        if (PrintsJson(run))
        {
            using var bytes = new MemoryStream();
            JsonWriter.Write(document, run.Provenance, bytes);
            run.Terminal.Output.Write(Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length));
        }
        else
        {
            new TerminalWriter(run.Terminal.Output, run.Terminal.Width, run.Terminal.Colour).Write(document, run.Provenance);
        }

        run.Terminal.Output.Flush();
    }

    private void Save(ResultDocument document, CommandRun run)
    {
        bool show = open is not null && run.Get(open);
        if ((OutFolder(run) ?? (show ? Directory.CreateTempSubdirectory("headroom-").FullName : null)) is not { } path)
        {
            return;
        }

        string report = OutputFolder.Write(path, document, run.Provenance, run.InputPaths);
        run.Terminal.Error.WriteLine($"Wrote {TerminalWriter.Printable(report)}, with results.json and CSV tables beside it.");
        try
        {
            if (show)
            {
                run.Terminal.Open(report);
            }
        }
        catch (Win32Exception)
        {
            run.Warn($"No browser could be started. Open {report} yourself.");
        }
    }
}
