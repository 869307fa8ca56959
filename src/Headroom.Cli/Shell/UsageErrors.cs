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
            string typed = parsed.UnmatchedTokens.Count > 0 ? $"'{parsed.UnmatchedTokens[0]}' is not a command. " : "";
            return [$"{typed}Start with one of {Words.List(command.Subcommands.Select(sub => sub.Name), int.MaxValue, "or")}."];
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
            .Select(token => $"{token} is not an option of '{parsed.CommandResult.Command.Name}'.");
}
