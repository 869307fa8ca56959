using System.CommandLine;
using Headroom.Report;

namespace Headroom.Cli;

internal static class UsageErrors
{
    /// <summary>The parser's faults, the last with a pointer to the right help.</summary>
    public static IReadOnlyList<string> Of(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command is not HeadroomCommand)
        {
            string[] names = [.. command.Subcommands.Select(sub => sub.Name)];
            string typed = parsed.UnmatchedTokens is [var first, ..] ? $"'{first}' is not a command.{Guess(first, names)} " : "";
            return [$"{typed}Start with one of {Words.List(names, int.MaxValue, "or")}."];
        }

        // A misspelt option is taken for the study, and its value is then blamed instead.
        List<string> faults = [.. UnknownOptions(parsed)];
        if (faults.Count == 0)
        {
            faults.AddRange(parsed.Errors.Select(error => error.Message).Distinct());
        }

        faults[^1] += $"\nSee 'headroom {command.Name} --help'.";
        return faults;
    }

    public static IEnumerable<string> UnknownOptions(ParseResult parsed) =>
        parsed.CommandResult.Children.OfType<System.CommandLine.Parsing.ArgumentResult>()
            .SelectMany(argument => argument.Tokens.Select(token => token.Value))
            .Concat(parsed.UnmatchedTokens)
            .Where(token => token.StartsWith("--", StringComparison.Ordinal))
            .Select(token => Unknown(token.Split('=')[0], parsed.CommandResult.Command));

    private static string Unknown(string typed, Command command) => command.Options.Any(option => option.Name == typed)
        ? $"{typed} must come after '{command.Name}', and before any lone --."
        : $"{typed} is not an option of '{command.Name}'.{Guess(typed, command.Options.Select(option => option.Name))}";

    private static string Guess(string typed, IEnumerable<string> known) =>
        Spelling.Nearest(typed, known) is { } nearest ? $" Did you mean {nearest}?" : "";
}
