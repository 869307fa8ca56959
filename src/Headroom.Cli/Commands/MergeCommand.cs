using System.CommandLine;
using Headroom.Report;

namespace Headroom.Cli;

internal sealed class MergeCommand : HeadroomCommand
{
    private readonly Argument<string[]> folders = new("DIR")
    {
        Description =
            "The folder that the shards were given as --out. Where they had several, name all: results go to the first.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<int?> threads;
    private readonly Option<bool> open;

    public MergeCommand()
        : base("merge", "Join shards, and print and write what a single run would have.", reports: false)
    {
        Arguments.Add(folders);
        threads = RunnerOptions.AddThreads(this);
        open = this.Flag("--open", "Show the report in a browser.");
    }

    protected override ResultDocument? Run(CommandRun run)
    {
        string[] given = run.Get(folders)!;
        if (given.Where(folder => !Directory.Exists(folder)).ToList() is [_, ..] absent)
        {
            throw new InputException(
                [.. absent.Select(folder => $"There is no folder '{folder}'. Name the one that the shards had as --out.")]);
        }

        ShardSet shards = ShardSet.ForMerging(given);
        List<string> words = [.. shards.Run.Command.Portable(), "--out", given[0]];
        words.AddRange(run.Get(threads) is { } count ? [threads.Name, $"{count}"] : []);
        words.AddRange(run.Get(open) ? [open.Name] : []);
        words.AddRange(PrintsJson(run) ? ["--json"] : []);
        ParseResult parsed = Program.Parse(words);
        run.ExitCode = ((HeadroomCommand)parsed.CommandResult.Command)
            .Execute(new CommandRun(parsed, words, run.Terminal) { Shards = shards });
        return null;
    }
}
