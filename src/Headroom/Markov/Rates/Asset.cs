using NodaTime;

namespace Headroom.Markov.Rates;

/// <summary>A piece of equipment, the period for which its outages were recorded, and those records.</summary>
internal sealed record Asset(string Name, Instant Start, Instant End, IReadOnlyList<OutageEvent> Events)
{
    public string Pool { get; init; } = "all";

    /// <summary>Its value of each term that its pool's rate is fitted to; NaN where the term does not apply.</summary>
    public IReadOnlyList<double> Terms { get; init; } = [];

    /// <summary>Hours of running, for a unit whose reserve shutdowns are not among its events.</summary>
    public double? ServiceHours { get; init; }

    public double? Starts { get; init; }

    public double? AttemptedStarts { get; init; }
}

/// <summary>An event. A null <c>End</c> is still open. <c>LostShare</c> is the part of capacity that a derate takes.</summary>
internal sealed record OutageEvent(OutageKind Kind, Instant Start, Instant? End, double LostShare = 1);

/// <summary>What an event is. Where the first three overlap, the earliest listed takes the hours.</summary>
internal enum OutageKind
{
    Forced,
    Planned,
    Reserve,
    Derate,
}
