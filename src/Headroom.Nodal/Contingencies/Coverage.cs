namespace Headroom.Nodal.Contingencies;

/// <summary>How much of the system's behaviour the examined contingencies stand for.</summary>
/// <param name="NothingOut">The probability of P0.</param>
/// <param name="Unexamined">The chance that the system is in neither P0 nor exactly one examined contingency.</param>
/// <param name="Unlisted">The chance that some outage is in force which was not examined even on its own.</param>
/// <param name="MeanOutages">How many independent outages are in force at once, on average.</param>
internal sealed record Coverage(double NothingOut, double Unexamined, double Unlisted, double MeanOutages)
{
    /// <summary>One less an unavailability, kept above zero so that odds stay finite.</summary>
    public static double Availability(double unavailability) => Math.Max(1e-15, 1 - unavailability);

    public static Coverage Of(IReadOnlyList<double> unavailabilities, IReadOnlyList<ContingencyCase> examined)
    {
        double nothingOut = unavailabilities.Aggregate(1.0, (product, chance) => product * Availability(chance));
        double[] unseen = [.. unavailabilities];
        foreach (ContingencyCase outage in examined.Where(outage => outage.Process is not null))
        {
            unseen[outage.Process!.Value] -= outage.Probability;
        }

        // What is left of a process whose states were all examined is rounding.
        double unlisted = unseen.Where((left, process) => left > 1e-13 * unavailabilities[process])
            .Aggregate(0.0, (any, chance) => any + (chance * (1 - any)));
        double covered = nothingOut == 0 ? 0 : nothingOut * (1 + examined.Sum(outage => outage.Odds));
        return new Coverage(nothingOut, Math.Max(0, 1 - covered), unlisted, unavailabilities.Sum());
    }
}
