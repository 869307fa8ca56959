using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Model;
using Headroom.Work;
using static System.FormattableString;

namespace Headroom.Formats.Studies;

/// <summary>Looks through a study's series for what is allowed but probably wrong.</summary>
internal sealed class SeriesReview(Timeline timeline)
{
    /// <summary>A spike stands out from both neighbours by this share of the mean load.</summary>
    private const double SpikeShare = 0.25;

    private const double FlatLoadHours = 6;
    private const double FlatProfileHours = 48;

    private readonly List<string> warnings = [];
    private readonly List<(string Name, DailyRound Round)> outOfHours = [];

    public static List<string> Of(PowerSystem system)
    {
        var review = new SeriesReview(system.Timeline);
        foreach (Area area in system.Areas)
        {
            review.Load("The load of", area.Name, area.LoadMw);
        }

        review.ReportHours("The load of");

        // A profile is known by its own name and by the types of the units that use it.
        var kinds = new Dictionary<Series, (string Name, bool IsSolar, bool IsWind)>();
        var profiles = new List<Series>();
        foreach (Unit unit in system.Units)
        {
            if (unit.Profile is { IsConstant: false } profile)
            {
                if (!kinds.TryGetValue(profile, out (string Name, bool IsSolar, bool IsWind) known))
                {
                    known.Name = profile.Name ?? unit.Name;
                    profiles.Add(profile);
                }

                string words = $"{unit.Type} {known.Name}";
                kinds[profile] = (known.Name, known.IsSolar || IsSolar(words), known.IsWind || IsWind(words));
            }
        }

        foreach (Series profile in profiles)
        {
            review.Profile(kinds[profile].Name, profile, kinds[profile].IsSolar, kinds[profile].IsWind);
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
                review.Load("The series", name, series);
            }
            else if (isOutput)
            {
                review.Profile(name, series, IsSolar(name), IsWind(name));
            }

            if (!isLoad && isOutput && series.Max > 1.0001)
            {
                review.warnings.Add(
                    Invariant($"The profile {name} reaches {series.Max:G4}, above 1. A profile is output per unit of capacity."));
            }
        }

        review.ReportHours("The series");
        return review.warnings;
    }

    private static bool IsSolar(string words) => Has(words, "pv") || (Has(words, "solar") && !Has(words, "thermal"));

    private static bool IsWind(string words) => Has(words, "wind");

    private static bool Has(string words, string word) => words.Contains(word, StringComparison.OrdinalIgnoreCase);

    private void Load(string kind, string name, Series load)
    {
        Cancellation.Check();
        if (load.IsConstant)
        {
            return;
        }

        string subject = $"{kind} {name}";
        ReadOnlySpan<double> values = load.Values;
        Finding absent = default;
        double sum = 0;
        for (int step = 0; step < values.Length; step++)
        {
            sum += values[step];
            if (values[step] <= 0)
            {
                absent.Add(step);
            }
        }

        Report(subject, absent, "is zero or negative", "These may stand for missing values.");

        // A load that is mostly flat was made of blocks, and one that is often absent has been warned of.
        FlatStretches flat = FindFlat(values, FlatLoadHours, double.NaN, double.NaN);
        if (2L * flat.Steps > values.Length || 5L * absent.Count > values.Length)
        {
            return;
        }

        Spikes(subject, values, SpikeShare * Math.Abs(sum / values.Length));
        ReportFlat(subject, flat);
        if (DailyRound.Of(values, timeline) is { IsOutOfHours: true } round)
        {
            outOfHours.Add((name, round));
        }
    }

    private void Spikes(string subject, ReadOnlySpan<double> load, double jumpMw)
    {
        // Over longer steps, the evening's peak or a Sunday stands out as much.
        Finding spikes = default;
        for (int step = 1; step < load.Length - 1 && timeline.StepHours <= 2; step++)
        {
            double rise = load[step] - load[step - 1];
            if (Math.Abs(rise) > jumpMw)
            {
                double fall = load[step] - load[step + 1];
                if (Math.Abs(fall) > jumpMw && rise * fall > 0 && !StartsYear(step) && !StartsYear(step + 1))
                {
                    spikes.Add(step);
                }
            }
        }

        if (spikes is { Count: > 0, First: var first })
        {
            Report(subject, spikes, "has a spike",
                Invariant($"There it is {load[first]:N0}, between {load[first - 1]:N0} and {load[first + 1]:N0}."));
        }
    }

    private void ReportHours(string kind)
    {
        if (outOfHours.Count > 0)
        {
            DailyRound round = outOfHours[0].Round;
            string others = outOfHours.Count == 1 ? ""
                : $", like that of {Faults.List(outOfHours[1..].ConvertAll(each => each.Name), 4)},";
            warnings.Add(
                Invariant($"{kind} {outOfHours[0].Name}{others} is highest at about {round.PeakHour:00}:00 and lowest at ") +
                Invariant($"about {round.TroughHour:00}:00 in {timeline.Zone.Id}, which is not a local day's shape. ") +
                "One peak may count on two days, and meet the wrong sun and wind. In study.toml, state the local clock as " +
                "time_zone at the top, and the clock of the file under [load], as in time_zone = \"UTC\".");
        }
    }

    private void Profile(string name, Series profile, bool isSolar, bool isWind)
    {
        Cancellation.Check();
        string subject = $"The profile {name}";
        ReadOnlySpan<double> values = profile.Values;
        if (isSolar || isWind)
        {
            // Wind can be still, or at its rating, for days.
            (double still, double rated) = isSolar ? (double.NaN, double.NaN) : (0, profile.Max);
            ReportFlat(subject, FindFlat(values, FlatProfileHours, still, rated));
        }

        if (!isSolar || timeline.StepHours > 3 || profile.Max <= 0 || values.IsEmpty)
        {
            return;
        }

        byte[] hour = timeline.Calendar.Hour;
        double glow = 0.02 * profile.Max;
        Finding night = default;
        double total = 0;
        double weighted = 0;
        for (int step = 0; step < values.Length; step++)
        {
            total += values[step];
            weighted += values[step] * (hour[step] + 0.5);
            if (hour[step] is 23 or < 3 && values[step] > glow)
            {
                night.Add(step);
            }
        }

        string cure = $"Check the time zone of its file; the study's is {timeline.Zone.Id}.";
        Report(subject, night, "has solar output at night", cure);

        // Even in daylight time at a zone's western edge, the sun is highest between 11:00 and 14:30.
        double noon = weighted / total;
        if (night.Count == 0 && values.Length * timeline.StepHours >= 24 && noon is < 11 or > 14.5)
        {
            warnings.Add(Invariant(
                $"{subject} is centred on {(int)noon:00}:{(int)(noon % 1 * 60):00}, far from midday for solar output. {cure}"));
        }
    }

    /// <summary>The stretches of one value that last some hours, but for those of two values that may well last.</summary>
    private FlatStretches FindFlat(ReadOnlySpan<double> values, double leastHours, double usual, double alsoUsual)
    {
        int least = Math.Max(4, (int)Math.Ceiling(leastHours / timeline.StepHours));
        FlatStretches flat = default;
        for (int first = 0, step = 1; step <= values.Length; step++)
        {
            if (step == values.Length || values[step] != values[first])
            {
                if (step - first >= least && values[first] != usual && values[first] != alsoUsual)
                {
                    flat.Starts.Add(first);
                    flat.Steps += step - first;
                    flat.Longest = Math.Max(flat.Longest, step - first);
                }

                first = step;
            }
        }

        return flat;
    }

    private void ReportFlat(string subject, FlatStretches flat)
    {
        if (flat.Steps > 0)
        {
            Report(subject, flat.Starts, "has a flat stretch",
                $"The longest lasts {TimeWords.Span((long)timeline.Step.TotalSeconds * flat.Longest)}. " +
                "A meter may have stuck, or a gap been filled.");
        }
    }

    private bool StartsYear(int step) =>
        timeline.Years.Count > 1 && timeline.Calendar.Hour[step] <= 1 && timeline.YearOf(step).FirstStep == step;

    private void Report(string subject, Finding steps, string finding, string more)
    {
        if (steps.Count > 0)
        {
            string when = TimeWords.At(timeline.InstantOf(steps.First), timeline.Zone);
            string often = steps.Count > 1 ? $"{TimeWords.Count(steps.Count, "time")}, first " : "";
            warnings.Add($"{subject} {finding} {often}at {when}. {more}");
        }
    }

    /// <summary>In how many steps something was found, and the first of them.</summary>
    private record struct Finding(int Count, int First)
    {
        public void Add(int step)
        {
            First = Count == 0 ? step : First;
            Count++;
        }
    }

    private struct FlatStretches
    {
        public Finding Starts;
        public int Steps;
        public int Longest;
    }
}
