using Headroom.Model;

namespace Headroom.Simulation;

/// <summary>A weather year at one level of load, with the chance of the pair.</summary>
internal sealed record Stratum(WeatherYear Year, double LoadFactor, double Probability);

/// <summary>Samples are dealt to the strata in turn: sample i belongs to stratum i modulo their number.</summary>
internal static class Strata
{
    public static Stratum[] Of(PowerSystem system)
    {
        double total = system.LoadLevels.Select(level => level.Probability).Order().Sum();
        return
        [
            .. from level in system.LoadLevels.OrderBy(level => (level.Factor, level.Probability))
               from year in system.Timeline.Years
               where level.Probability > 0 && year.Weight > 0
               select new Stratum(year, level.Factor, system.Timeline.ProbabilityOf(year) * level.Probability / total),
        ];
    }
}
