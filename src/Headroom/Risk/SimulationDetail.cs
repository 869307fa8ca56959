namespace Headroom.Risk;

/// <summary>What a simulation saw beyond the metrics. Figures are per year unless they say otherwise.</summary>
/// <param name="Ties">Each link between two areas.</param>
/// <param name="Measures">Each demand response programme, and then each emergency step in its order.</param>
/// <param name="EventsByDurationHours">How often events of each length occur.</param>
/// <param name="EventsByDepthMw">How often events of each greatest shortfall occur.</param>
/// <param name="EventsByEnergyMwh">How often events of each unserved energy occur.</param>
/// <param name="WorstEvents">The events with the most unserved energy, worst first.</param>
/// <param name="FirstEvents">Up to a thousand events, taken as they came and not weighted.</param>
/// <param name="Tail">The distribution of a year's unserved energy.</param>
/// <param name="Convergence">The system's metrics as the samples came in.</param>
internal sealed record SimulationDetail(
    IReadOnlyList<TieUse> Ties,
    IReadOnlyList<MeasureUse> Measures,
    IReadOnlyList<EventBin> EventsByDurationHours,
    IReadOnlyList<EventBin> EventsByDepthMw,
    IReadOnlyList<EventBin> EventsByEnergyMwh,
    IReadOnlyList<ShortfallEvent> WorstEvents,
    IReadOnlyList<ShortfallEvent> FirstEvents,
    IReadOnlyList<TailPoint> Tail,
    IReadOnlyList<ConvergencePoint> Convergence);

/// <summary>
/// What parallel ties did together while the system was short. A link is limiting when it is full towards load that is
/// shed, from a side where more power could reach no shed load.
/// </summary>
internal sealed record TieUse(
    string Name, string FromArea, string ToArea, Estimate ForwardMwh, Estimate BackwardMwh, Estimate LimitingHours);

/// <summary>How much a demand response programme or an emergency step is used.</summary>
internal sealed record MeasureUse(string Name, bool IsEmergency, Estimate Days, Estimate Hours, Estimate EnergyMwh);

/// <summary>Events whose size is above <paramref name="Above"/> and at most <paramref name="UpTo"/>.</summary>
internal sealed record EventBin(double Above, double UpTo, Estimate Events);

/// <summary>
/// An unbroken run of shortfall in one sample, counted from 0. Its first step is counted along the whole timeline.
/// </summary>
internal readonly record struct ShortfallEvent(
    long Sample, int FirstStep, double DurationHours, double DepthMw, double EnergyMwh);

/// <summary>The chance that a year has at least this much unserved energy.</summary>
internal sealed record TailPoint(double EueMwh, Estimate Probability);

/// <summary>The system's metrics after so many samples, all but the CVaR.</summary>
internal sealed record ConvergencePoint(long Samples, RiskMetrics System);
