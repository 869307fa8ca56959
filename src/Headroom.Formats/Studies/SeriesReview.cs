using Headroom.Formats.Times;
using Headroom.Model;
using Headroom.Work;

namespace Headroom.Formats.Studies;

/// <summary>Looks through a study's series for what is allowed but probably wrong.</summary>
internal sealed class SeriesReview(Timeline timeline)
{
    /// <summary>A spike stands out from both neighbours by this share of the mean load.</summary>
    private const double SpikeShare = 0.25;

    private const double FlatLoadHours = 6;
    private const double FlatProfileHours = 48;

    private readonly List<string> warnings = [];

    public static List<string> Of(PowerSystem system)
    {
        var review = new SeriesReview(system.Timeline);
        foreach (Area area in system.Areas)
        {
            review.Load($"The load of {area.Name}", area.LoadMw);
        }

        IEnumerable<Unit> varying = system.Units.Where(unit => unit.Profile is { IsConstant: false });
        foreach (IGrouping<Series, Unit> users in varying.GroupBy(unit => unit.Profile!))
        {
            string name = users.Key.Name ?? users.First().Name;
            review.Profile(name, users.Key, string.Join(' ', users.Select(unit => unit.Type).Append(name)));
        }

        return review.warnings;
    }

    /// <summary>For a lone file, whose series stand as areas.</summary>
    public static List<string> OfSeries(PowerSystem system, bool isLoad)
    {
        var review = new SeriesReview(system.Timeline);
        foreach ((string name, Series series) in system.Areas.Select(area => (area.Name, area.LoadMw)))
        {
            bool isOutput = (IsSolar(name) || IsWind(name)) && !name.Contains("capacity", StringComparison.OrdinalIgnoreCase);
            if (isLoad && !isOutput)
            {
                review.Load($"The series {name}", series);
            }
            else if (isOutput)
            {
                review.Profile(name, series, name);
            }

            if (!isLoad && isOutput && series.Max > 1.0001)
            {
                review.warnings.Add(
                    $"The profile {name} reaches {series.Max:G4}, above 1. A profile is output per unit of capacity.");
            }
        }

        return review.warnings;
    }

    private static bool IsSolar(string words) => Has(words, "pv") || (Has(words, "solar") && !Has(words, "thermal"));

    private static bool IsWind(string words) => Has(words, "wind");

    private static bool Has(string words, string word) => words.Contains(word, StringComparison.OrdinalIgnoreCase);

    private void Load(string subject, Series load)
    {
        Cancellation.Check();
        if (load.IsConstant)
        {
            return;
        }

        if (load.Min <= 0)
        {
            Report(subject, Steps(step => load[step] <= 0), "is zero or negative", "These may stand for missing values.");
        }

        double jump = SpikeShare * Math.Abs(load.Mean);
        bool IsSpike(int step) => step > 0 && step < load.Length - 1 && !StartsYear(step) && !StartsYear(step + 1)
            && (load[step] > Math.Max(load[step - 1], load[step + 1]) + jump
                || load[step] < Math.Min(load[step - 1], load[step + 1]) - jump);
        if (Steps(IsSpike) is [var first, ..] spikes)
        {
            Report(subject, spikes, "has a spike",
                $"There it is {load[first]:N0}, between {load[first - 1]:N0} and {load[first + 1]:N0}.");
        }

        Flat(subject, load, FlatLoadHours, _ => true);
    }

    private void Profile(string name, Series profile, string kinds)
    {
        Cancellation.Check();
        string subject = $"The profile {name}";
        if (IsSolar(kinds) || IsWind(kinds))
        {
            // Wind can be still, or at its rating, for days.
            Flat(subject, profile, FlatProfileHours, value => IsSolar(kinds) || (value != 0 && value != profile.Max));
        }

        if (!IsSolar(kinds) || timeline.StepHours > 3 || profile.Max <= 0)
        {
            return;
        }

        byte[] hour = timeline.Calendar.Hour;
        string cure = $"Check the time zone of its file; the study's is {timeline.Zone.Id}.";
        List<int> night = Steps(step => hour[step] is 23 or < 3 && profile[step] > 0.02 * profile.Max);
        Report(subject, night, "has solar output at night", cure);

        double total = 0;
        double weighted = 0;
        for (int step = 0; step < profile.Length; step++)
        {
            total += profile[step];
            weighted += profile[step] * (hour[step] + 0.5);
        }

        // Even in daylight time at a zone's western edge, the sun is highest between 11:00 and 14:30.
        double noon = weighted / total;
        if (night.Count == 0 && profile.Length * timeline.StepHours >= 24 && noon is < 11 or > 14.5)
        {
            warnings.Add(
                $"{subject} is centred on {(int)noon:00}:{(int)(noon % 1 * 60):00}, far from midday for solar output. {cure}");
        }
    }

    private void Flat(string subject, Series series, double leastHours, Func<double, bool> isDoubtful)
    {
        int least = Math.Max(4, (int)Math.Ceiling(leastHours / timeline.StepHours));
        int longest = 0;
        var starts = new List<int>();
        for (int first = 0, step = 1; step <= series.Length; step++)
        {
            if (step == series.Length || series[step] != series[first])
            {
                if (step - first >= least && isDoubtful(series[first]))
                {
                    starts.Add(first);
                    longest = Math.Max(longest, step - first);
                }

                first = step;
            }
        }

        Report(subject, starts, "has a flat stretch",
            $"The longest lasts {TimeWords.Span((long)timeline.Step.TotalSeconds * longest)}. " +
            "A meter may have stuck, or a gap been filled.");
    }

    private bool StartsYear(int step) =>
        timeline.Years.Count > 1 && timeline.Calendar.Hour[step] <= 1 && timeline.YearOf(step).FirstStep == step;

    private List<int> Steps(Func<int, bool> holds) => [.. Enumerable.Range(0, timeline.StepCount).Where(holds)];

    private void Report(string subject, List<int> steps, string finding, string more)
    {
        if (steps.Count > 0)
        {
            string when = TimeWords.At(timeline.InstantOf(steps[0]), timeline.Zone);
            warnings.Add($"{subject} {finding} {(steps.Count > 1 ? $"{steps.Count:N0} times, first " : "")}at {when}. {more}");
        }
    }
}
