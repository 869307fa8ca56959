using System.CommandLine;

namespace Headroom.Cli;

internal sealed class MergeCommand() : HeadroomCommand("merge", "Join shards, and print and write what a single run would have.")
{
    private readonly Argument<string[]> folders = new("DIR")
    {
        Description =
            "The folder that the shards were given as --out. Where they had several, name all: results go to the first.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> strict = new("--strict")
    {
        Description = "Treat warnings about the input as errors, even if no shard was asked to.",
        Arity = ArgumentArity.Zero,
    };

    private readonly Flags runFlags = new();

    public override void AddFlags()
    {
        Arguments.Add(folders);
        Options.Add(strict);
        runFlags.AddTo(this, RunOptions.SettingsNamed("json", "open", "threads"));
    }

    public override int Execute(ParseResult parsed, IReadOnlyList<string> words, Terminal terminal)
    {
        var faults = new UsageFaults(this);
        RunOptions? options = faults.Try(() => RunOptions.From(runFlags.TextsIn(parsed)));
        faults.ThrowIfAny();

        string[] given = parsed.GetValue(folders)!;
        using var launch = new Launch(options! with { Out = given[0] }, terminal, Worded);
        return launch.Merge(given, parsed.GetValue(strict));
    }
}
