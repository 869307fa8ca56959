using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Headroom.Analyses;

namespace Headroom.Cli;

/// <summary>One call of <c>sbatch</c>.</summary>
/// <param name="Name">What messages call it, such as "round 1".</param>
/// <param name="Options">Each is one word for sbatch, and never passes through a shell.</param>
/// <param name="After">How it depends on the job before, such as <c>afterok</c>; null for the first.</param>
/// <param name="Script">What it runs.</param>
internal sealed record SlurmJob(string Name, IReadOnlyList<string> Options, string? After, string Script)
{
    /// <summary>These would have sbatch wait for each job to end, or make an array of the merge.</summary>
    public static IReadOnlyList<string> UnsetVariables { get; } = ["SBATCH_WAIT", "SBATCH_ARRAY_INX"];

    /// <summary>
    /// The same submission as lines of a shell script. There <c>$job</c> holds what sbatch last printed, and <c>$cluster</c>
    /// the cluster that it named, if any.
    /// </summary>
    public string AsShell()
    {
        string end = "END_OF_JOB";
        while (Script.Contains(end, StringComparison.Ordinal))
        {
            end += "_";
        }

        string options = string.Join(' ', Options.Select(CommandText.Quote));
        string dependency = After is null ? "" : $" \"--dependency={After}:${{job%%;*}}\" ${{cluster:+\"--clusters=$cluster\"}}";
        return $"\n# {Name}\njob=$(sbatch --parsable {options}{dependency} <<'{end}'\n{Script}{end}\n)\n"
            + $"case $job in *\\;*) cluster=${{job##*;}} ;; esac\necho \"{Name}: job $job\"\n";
    }

    /// <summary>Submits the job, to wait for the last of those before it.</summary>
    /// <exception cref="InputException">There is no sbatch, it refused, or it did not say which job it made.</exception>
    public SubmittedJob Submit(IReadOnlyList<SubmittedJob> earlier)
    {
        SubmittedJob? previous = earlier.Count == 0 ? null : earlier[^1];
        (int exitCode, string output, string error) = RunSbatch(ArgumentsAfter(previous));
        if (exitCode == 0 && SubmittedJob.From(Name, output) is { } submitted)
        {
            return submitted with { Cluster = submitted.Cluster ?? previous?.Cluster };
        }

        string finding = exitCode == 0
            ? $"sbatch accepted {Name} but printed no job number, so nothing more was submitted. "
                + "The job may be running: look for it with squeue before you try again."
            : $"sbatch refused {Name}.";
        string[] lines = [$"--slurm: {finding}", (error + output).Trim(), Standing(earlier)];
        throw new InputException(string.Join('\n', lines.Where(line => line.Length > 0)));
    }

    private static string Standing(IReadOnlyList<SubmittedJob> earlier)
    {
        if (earlier.Count == 0)
        {
            return "";
        }

        string[] cancel = ["scancel", .. earlier[^1].ClusterOption, .. earlier.Select(job => job.Number)];
        return $"{earlier[^1]}, and any before it, was submitted and still stands. "
            + $"To withdraw them, run: {string.Join(' ', cancel.Select(CommandText.Quote))}";
    }

    private string[] ArgumentsAfter(SubmittedJob? previous)
    {
        if (previous is null)
        {
            return ["--parsable", .. Options];
        }

        // Given several clusters, Slurm chooses anew for each job, and on another the number would be some other job's.
        IEnumerable<string> options = Options.Where(option => previous.Cluster is null || !SbatchOption.IsClusters(option));
        return ["--parsable", .. options, $"--dependency={After}:{previous.Number}", .. previous.ClusterOption];
    }

    private (int ExitCode, string Output, string Error) RunSbatch(string[] arguments)
    {
        var start = new ProcessStartInfo("sbatch", arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
        };
        foreach (string variable in UnsetVariables)
        {
            start.Environment.Remove(variable);
        }

        try
        {
            using Process sbatch = Process.Start(start)!;
            Task<string> output = sbatch.StandardOutput.ReadToEndAsync();
            Task<string> error = sbatch.StandardError.ReadToEndAsync();
            Feed(sbatch);
            sbatch.WaitForExit();
            return (sbatch.ExitCode, output.Result, error.Result);
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                "--slurm: sbatch cannot be started. Run this on a login node, or see the scripts with --dry-run.", error);
        }
    }

    private void Feed(Process sbatch)
    {
        try
        {
            sbatch.StandardInput.Write(Script);
            sbatch.StandardInput.Close();
        }
        catch (IOException)
        {
            // It refused an option before it read the script, and says which on standard error.
        }
    }
}
