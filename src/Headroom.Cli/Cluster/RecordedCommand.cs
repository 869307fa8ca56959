using System.CommandLine;
using System.CommandLine.Parsing;
using System.Security.Cryptography;
using System.Text;

namespace Headroom.Cli;

/// <summary>What a command line asks, without the options that only say where and how it is run.</summary>
/// <param name="Folder">The working directory, from which its paths start.</param>
/// <param name="Words">The command's name, its arguments, and its options in order of name.</param>
internal sealed record RecordedCommand(string Folder, IReadOnlyList<string> Words)
{
    private static readonly string[] HowItRuns =
        ["--threads", "--out", "--json", "--open", "--shard", "--round", "--slurm", "--sbatch", "--dry-run"];

    public static RecordedCommand Of(ParseResult parsed) => new(Environment.CurrentDirectory, WordsOf(parsed, path => path));

    /// <summary>A hash of all that decides a run's pieces: the inputs, wherever they lie, and the settings.</summary>
    public static string Fingerprint(CommandRun run)
    {
        string?[] parts =
        [
            run.InputHash, run.Study?.Criterion.Metric.ToString(), $"{run.Study?.Criterion.Target:R}",
            .. WordsOf(run.Parsed, _ => null).Where(word => word != "--fail-if-inadequate"),
        ];
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))));
    }

    /// <summary>
    /// The words for use from any directory. A path that is no longer where it was stays as typed, so that shards can be
    /// merged on another machine, beside a copy of the study.
    /// </summary>
    /// <exception cref="InputException">The words are not those of a command that can be shared out.</exception>
    public List<string> Portable()
    {
        ParseResult parsed = Program.Parse(Words);
        string FromHere(string path) =>
            Folder != Environment.CurrentDirectory && Path.Exists(Path.Combine(Folder, path)) ? Path.Combine(Folder, path) : path;
        return parsed is { Errors.Count: 0, Action: null, CommandResult.Command: HeadroomCommand { Runner: not null } }
            ? WordsOf(parsed, FromHere)
            : throw new InputException($"The shards record a command that this version cannot run: {Line(Words)}");
    }

    /// <summary>Words as they would be typed after a shell's prompt.</summary>
    public static string Line(IEnumerable<string> words) => "headroom " + string.Join(' ', words.Select(CommandRun.ShellQuote));

    private static List<string> WordsOf(ParseResult parsed, Func<string, string?> path)
    {
        CommandResult command = parsed.CommandResult;
        List<string> words = [command.Command.Name];
        words.AddRange(command.Children.OfType<ArgumentResult>().SelectMany(each => each.Tokens).Select(each => path(each.Value))
            .OfType<string>());
        foreach (OptionResult given in command.Children.OfType<OptionResult>()
            .Where(each => !each.Implicit && !HowItRuns.Contains(each.Option.Name))
            .OrderBy(each => each.Option.Name, StringComparer.Ordinal))
        {
            string name = given.Option.Name;
            words.AddRange(given.Tokens.Count == 0 ? [name] : given.Tokens
                .Select(token => given.Option.HelpName == "FILE" ? path(token.Value) ?? "" : token.Value)
                .SelectMany(
                    value => value.StartsWith("--", StringComparison.Ordinal) ? [$"{name}={value}"] : (string[])[name, value]));
        }

        return words;
    }
}
