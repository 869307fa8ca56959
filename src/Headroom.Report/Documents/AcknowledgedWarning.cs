namespace Headroom.Report;

/// <summary>A warning about the input that the study's settings say was checked.</summary>
/// <param name="Warning">The whole warning, as it would have been given.</param>
/// <param name="Reason">Why the planner accepts it, if the settings say.</param>
public sealed record AcknowledgedWarning(string Warning, string? Reason);
