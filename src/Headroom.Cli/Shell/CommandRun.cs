using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using Headroom.Formats;
using Headroom.Report;

namespace Headroom.Cli;

/// <summary>One run of a command: its options, its warnings and progress, and what it read and assumed on the way.</summary>
internal sealed class CommandRun(ParseResult parsed, IReadOnlyList<string> arguments, Terminal terminal)
{
    private readonly List<string> warnings = [];
    private readonly List<string> inputPaths = [];
    private readonly List<string> inputHashes = [];
    private readonly List<Assumption> assumptions = [];
    private string? studyName;

    public static string Version { get; } = typeof(CommandRun).Assembly.GetName().Version!.ToString(3);

    public ParseResult Parsed { get; } = parsed;

    /// <summary>The command line as given, from the command's name on.</summary>
    public IReadOnlyList<string> Arguments { get; } = arguments;

    public Terminal Terminal { get; } = terminal;

    public ProgressBar Progress { get; } = new(terminal);

    /// <summary>How its pieces of work get done, for a command that has any.</summary>
    public RunMode? Mode { get; set; }

    /// <summary>The shards that hold its work, where it is run by <c>merge</c>.</summary>
    public ShardSet? Shards { get; init; }

    /// <summary>The exit code, should the run end without an error.</summary>
    public int ExitCode { get; set; } = Cli.ExitCode.Success;

    /// <summary>False once a study has been loaded that is a single period, not a year.</summary>
    public bool IsPerYear { get; set; } = true;

    /// <summary>The study as it was read, before any what-if.</summary>
    public Study? Study { get; private set; }

    public IReadOnlyList<Assumption> Assumptions => assumptions;

    /// <summary>The files and folders read, which no output may replace.</summary>
    public IReadOnlyList<string> InputPaths => inputPaths;

    public string? InputHash => inputHashes.Count switch
    {
        0 => null,
        1 => inputHashes[0],
        _ => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(' ', inputHashes)))),
    };

    public Provenance Provenance => new(Parsed.CommandResult.Command.Name, Version)
    {
        Study = studyName,
        InputHash = InputHash,
        CommandLine = "headroom " + string.Join(' ', Arguments.Select(ShellQuote)),
        Warnings = warnings,
    };

    /// <summary>Quotes a word for a POSIX shell, so that it stays one word of text.</summary>
    public static string ShellQuote(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_./=:+,%@".Contains(c))
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    public T? Get<T>(Option<T> option) => Parsed.GetValue(option);

    public string[] Get(Option<string[]> option) => Parsed.GetValue(option) ?? [];

    public T? Get<T>(Argument<T> argument) => Parsed.GetValue(argument);

    /// <summary>Whether the user typed the option.</summary>
    public bool Has(Option option) => Parsed.GetResult(option) is { Implicit: false };

    /// <summary>Says something on standard error, once, and again in the report.</summary>
    public void Warn(string warning)
    {
        lock (warnings)
        {
            if (!warnings.Contains(warning))
            {
                warnings.Add(warning);
                Progress.Clear();
                Terminal.Error.WriteLine("warning: " + TerminalWriter.Printable(warning));
            }
        }
    }

    /// <summary>
    /// Records <c>assumptions.KEY</c> for whatever document the command returns. An empty text keeps it to the JSON.
    /// </summary>
    public void Assume(string key, string label, ResultCell value, string? text = null)
    {
        assumptions.RemoveAll(other => other.Key == key);
        assumptions.Add(new(key, label, value, text ?? value.Display()));
    }

    /// <summary>Adds a file that was read to the input hash. The first input gives the result its name.</summary>
    public void RecordFile(string path)
    {
        using FileStream file = File.OpenRead(path);
        RecordInput(Path.GetFileName(path), Convert.ToHexStringLower(SHA256.HashData(file)), path);
    }

    /// <summary>Takes a study as the run's input, and passes on its warnings.</summary>
    public Study Record(Study study, string? path)
    {
        RecordInput(study.Name, Model.InputHash.Of(study.System), Path.Exists(path) ? path : null);
        foreach (string warning in study.Warnings)
        {
            Warn(warning);
        }

        return Study = study;
    }

    public void RecordInput(string name, string hash, string? path = null)
    {
        studyName ??= name;
        inputHashes.Add(hash);
        if (path is not null)
        {
            inputPaths.Add(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        }
    }
}
