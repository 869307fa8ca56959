using System.Text.RegularExpressions;

namespace Headroom.Cli;

/// <summary>A job that Slurm has taken.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Number">Its number, which means something only on its own cluster.</param>
/// <param name="Cluster">The cluster that took it, if sbatch named one.</param>
internal sealed partial record SubmittedJob(string Name, string Number, string? Cluster)
{
    /// <summary>The option that sends a command of Slurm to its cluster, if it needs one.</summary>
    public string[] ClusterOption => Cluster is null ? [] : [$"--clusters={Cluster}"];

    /// <summary>Reads what sbatch printed, among any notices of the site. Null if it names no job.</summary>
    public static SubmittedJob? From(string name, string output) => NumberLine().Matches(output).LastOrDefault() is { } line
        ? new SubmittedJob(name, line.Groups["number"].Value, line.Groups["cluster"] is { Success: true } at ? at.Value : null)
        : null;

    public override string ToString() => Cluster is null ? $"Job {Number}" : $"Job {Number} on cluster {Cluster}";

    // A site's wrapper may drop --parsable, and so print sbatch's usual sentence.
    [GeneratedRegex(@"^(Submitted batch job )?(?<number>[0-9]+)((;| on cluster )(?<cluster>\S+))?\s*$", RegexOptions.Multiline)]
    private static partial Regex NumberLine();
}
