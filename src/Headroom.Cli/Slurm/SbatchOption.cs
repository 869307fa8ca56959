using System.Text.RegularExpressions;

namespace Headroom.Cli;

/// <summary>Judges what is given to <c>--sbatch</c>.</summary>
internal static partial class SbatchOption
{
    /// <summary>Each with the shortest form that sbatch takes for it.</summary>
    private static readonly (string Name, string Shortest)[] Refused =
    [
        ("--array", "--ar"), ("--wrap", "--wr"), ("--test-only", "--te"), ("--wait", "--wait"),
        ("--help", "--he"), ("--usage", "--usa"), ("--version", "--vers"),
    ];

    /// <summary>What is wrong with an option, if anything.</summary>
    public static string? Objection(string option)
    {
        if (!LongOption().IsMatch(option) || option.Contains(" --", StringComparison.Ordinal))
        {
            return $"--sbatch: '{option}' is not one long option. Repeat --sbatch for each, "
                + "as in --sbatch=--time=2:00:00 --sbatch=--partition=short.";
        }

        return Array.Find(Refused, each => Is(option, each.Name, each.Shortest)).Name is { } name
            ? $"--sbatch: {name} cannot be passed on, since --slurm arranges the jobs. Edit the output of --dry-run instead."
            : null;
    }

    /// <summary>Whether it would hide the number of the job, on which the next must wait.</summary>
    public static bool IsQuiet(string option) => Is(option, "--quiet", "--qu");

    /// <summary>Whether it names the clusters among which Slurm may choose.</summary>
    public static bool IsClusters(string option) => Is(option, "--clusters", "--cluster");

    private static bool Is(string option, string name, string shortest)
    {
        string typed = option.Split('=')[0];
        return typed.Length >= shortest.Length && name.StartsWith(typed, StringComparison.Ordinal);
    }

    [GeneratedRegex("^--[a-z][a-z-]*(=|$)")]
    private static partial Regex LongOption();
}
