namespace Headroom.Report;

/// <summary>Where a result came from, so that it can be reproduced.</summary>
/// <param name="Command">The command's name, such as "assess".</param>
/// <param name="Version">The version of Headroom.</param>
internal sealed record Provenance(string Command, string Version)
{
    /// <summary>The name of the study or file analysed.</summary>
    public string? Study { get; init; }

    public string? InputHash { get; init; }

    /// <summary>The command as it would be typed. Only the report shows it: paths differ between equal runs.</summary>
    public string CommandLine { get; init; } = "";

    /// <summary>What was said on standard error. Only the report repeats it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
