namespace Headroom.Nodal.Network;

/// <summary>A line or transformer between two bus indices. Its flow is positive from <c>From</c> to <c>To</c>.</summary>
/// <param name="From">The sending bus.</param>
/// <param name="To">The receiving bus.</param>
/// <param name="ReactancePu">Series reactance: not zero, and negative for a series capacitor.</param>
/// <param name="Tap">Off-nominal turns ratio.</param>
/// <param name="ShiftDegrees">Phase shift, signed as in MATPOWER: a positive shift holds back the flow.</param>
internal readonly record struct DcBranch(int From, int To, double ReactancePu, double Tap = 1, double ShiftDegrees = 0)
{
    public double SusceptancePu => 1 / (ReactancePu * Tap);
}
