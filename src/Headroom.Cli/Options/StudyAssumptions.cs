using Headroom.Model;
using Headroom.Report;

namespace Headroom.Cli;

/// <summary>The four assumptions that change a result most, and that every result therefore states.</summary>
internal static class StudyAssumptions
{
    public static void Record(CommandRun run, PowerSystem system)
    {
        run.Assume("ties", "Ties", system.TieMode.ToString().ToLowerInvariant(), Ties(system));
        run.Assume("emergency_steps", "Emergency steps", system.EmergencySteps.Count, EmergencySteps(system));

        Timeline timeline = system.Timeline;
        run.IsPerYear = timeline.IsPerYear;
        WeatherYear[] years = [.. timeline.Years.Where(year => year.Weight > 0)];
        run.Assume("weather_years", "Weather years", years.Length, Years(timeline, years));
        run.Assume("results_per", "Results per", timeline.IsPerYear ? "year" : "period", text: "");
        run.Assume("time_zone", "Time zone", timeline.Zone.Id, text: "");

        LoadLevel[] levels = [.. system.LoadLevels.OrderBy(level => level.Factor)];
        double? sigma = SigmaOf(levels);
        run.Assume("load_uncertainty", "Load uncertainty", sigma is null ? "custom" : (ResultCell)sigma, sigma switch
        {
            0 => "None beyond the weather years.",
            null => $"The study's own {Words.Count(levels.Length, "level")}, "
                + $"from {Words.Number(levels[0].Factor)} to {Words.Number(levels[^1].Factor)} times the load.",
            _ => $"Seven levels, with a standard deviation of {Words.Percent(sigma.Value, 4)} of the load.",
        });
    }

    private static string Ties(PowerSystem system)
    {
        string areas = Words.Count(system.Areas.Count, "area");
        string inside = system.Areas.Count == 1 ? "One area." : system.TieMode switch
        {
            TieMode.Unlimited => $"Unlimited: the {areas} help one another as if they were one.",
            TieMode.None => $"None: each of the {areas} stands alone.",
            _ when system.Ties.Count == 0 => $"As given: there are none, so each of the {areas} stands alone.",
            _ => $"As given: {areas} joined by {Words.Count(system.Ties.Count, "tie")}, with their limits and outages.",
        };
        return system.Interchanges.Count == 0
            ? inside + " No help from outside."
            : $"{inside} Beyond the study, only {Words.Count(system.Interchanges.Count, "scheduled interchange")}.";
    }

    private static string EmergencySteps(PowerSystem system) => system.EmergencySteps.Count == 0
        ? "None. No operating reserve is held back before load is shed."
        : "Used before load is shed: " + Words.List(
            system.EmergencySteps.OrderBy(step => step.Order).ThenBy(step => step.Name, StringComparer.Ordinal)
                .Select(step => step.Name)) + ".";

    private static string Years(Timeline timeline, WeatherYear[] years)
    {
        string steps = timeline.StepHours == 1 ? "hourly steps" : $"steps of {Words.Number(timeline.Step.TotalMinutes)} minutes";
        string span = !timeline.IsPerYear
            ? $"One period of {Words.Number(timeline.StepCount * timeline.StepHours, 6)} hours from {years[0].Label}; results "
                + "are per period, not per year"
            : years.Length == 1 ? $"One ({years[0].Label})"
            : $"{years.Length} ({years[0].Label} to {years[^1].Label}), "
                + (years.All(year => year.Weight == years[0].Weight) ? "equally likely" : "weighted as in the study");
        return $"{span}; {steps}; times in {timeline.Zone.Id}.";
    }

    private static double? SigmaOf(LoadLevel[] levels)
    {
        double sigma = Math.Round((levels[^1].Factor - 1) / 3, 12);
        return sigma is >= 0 and <= 0.33 && LoadLevel.Normal(sigma) is var usual && usual.Count == levels.Length
            && usual.Zip(levels).All(pair =>
                Math.Abs(pair.First.Factor - pair.Second.Factor)
                    + Math.Abs(pair.First.Probability - pair.Second.Probability) < 1e-9)
            ? sigma
            : null;
    }
}
