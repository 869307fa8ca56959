namespace Headroom.Report;

/// <summary>Where a result came from, so that it can be reproduced.</summary>
/// <param name="Command">The name of the analysis, such as "assess".</param>
/// <param name="Version">The version of Headroom.</param>
public sealed record Provenance(string Command, string Version)
{
    /// <summary>The name of the study or file analysed.</summary>
    public string? Study { get; init; }

    /// <summary>SHA-256 of the study as read, before what-ifs, and of any other input file.</summary>
    public string? InputHash { get; init; }

    /// <summary>The request, whose text is JSON. Only the report shows it, as paths differ between equal runs.</summary>
    internal object? Request { get; init; }

    /// <summary>
    /// The command as it would be typed, if the result came from one. The report then shows it in place of the request, and
    /// both the report and the terminal name settings by their flags.
    /// </summary>
    public string? CommandLine { get; init; }

    /// <summary>What the run warned of. Only the report repeats it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Those of the <see cref="Warnings"/> that say what in the input was ignored, assumed or looks wrong.</summary>
    public IReadOnlyList<string> InputWarnings { get; init; } = [];

    /// <summary>The warnings about the input that the study acknowledges. They are in neither of the other lists.</summary>
    public IReadOnlyList<AcknowledgedWarning> AcknowledgedWarnings { get; init; } = [];
}
