using Headroom.Model;

namespace Headroom.Formats.Studies;

/// <summary>Looks through a system, however it was made, for what is allowed but probably wrong.</summary>
internal static class StudyReview
{
    public static List<string> Of(PowerSystem system)
    {
        List<string> warnings = SeriesReview.Of(system);
        double capacityMw = system.Resources().Where(resource => resource is not Tie).Sum(resource => resource.NameplateMw);
        double peakMw = new SystemLoad(system).PeakMw;
        if (peakMw > 0 && (capacityMw < peakMw / 2 || capacityMw > 20 * peakMw))
        {
            warnings.Add($"The resources add up to {capacityMw:N0} MW and the peak load is {peakMw:N0} MW. Check their units.");
        }

        if (system.Units.Count > 0 && !system.Units.Any(unit => unit.Outages.CanFail || unit.DeratedStates.Count > 0))
        {
            warnings.Add("No unit can fail. Give the units forced_outage_rate and mttr_h.");
        }

        return warnings;
    }
}
