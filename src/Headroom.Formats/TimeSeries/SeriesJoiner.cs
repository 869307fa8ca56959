using System.Numerics.Tensors;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Work;
using MathNet.Numerics;

namespace Headroom.Formats.TimeSeries;

/// <summary>
/// Lays series on a study's steps by instant, and deals with gaps, duplicates and other steps as the user has said.
/// </summary>
internal sealed class SeriesJoiner(StepGrid grid, bool mayResample, Faults faults)
{
    private const int TimesShown = 5;
    private const int ManyRows = 6;

    private readonly Dictionary<RowTimes, bool> fits = [];

    /// <summary>A missing row is missing in every column: it is reported once, with all their names.</summary>
    private readonly OrderedDictionary<(string Place, string Message, bool IsFault), List<string>> findings = [];

    private long cells;

    /// <summary>One value for each step from all that the files say of one series, or null after a fault.</summary>
    public double[]? Join(IReadOnlyList<SeriesPart> parts)
    {
        Cancellation.Check();
        if (parts is [var only] && Fits(only.Times) && !TensorPrimitives.IsNaNAny<double>(only.Values))
        {
            return only.Values;
        }

        // Every row covers a whole number of these steps, and so does every step of the study.
        int finest = grid.StepSeconds;
        foreach (RowTimes times in parts.Select(part => part.Times))
        {
            finest = (int)Euclid.GreatestCommonDivisor(finest, times.StepSeconds, times.Phase - grid.Start);
        }

        if (!mayResample && (finest != grid.StepSeconds || parts.Any(part => part.Times.StepSeconds != finest)))
        {
            RowTimes other = (parts.FirstOrDefault(part => part.Times.StepSeconds != grid.StepSeconds) ?? parts[0]).Times;
            Refuse(parts, $"its steps are {TimeWords.Span(other.StepSeconds)} from {At(other.Starts.Min())}, but the " +
                $"study's are {TimeWords.Span(grid.StepSeconds)} from {At(grid.Start)}. To resample, state step_minutes = " +
                $"{grid.StepSeconds / 60} at the top of study.toml.{MiddleHint(other)}");
            return null;
        }

        StepGrid fine = grid.Divided(finest);
        Limits.CheckShape($"{parts[0].Times.Place}, laid on the study's steps", fine.Count, 1);
        cells += grid.Count;
        Limits.CheckCells($"{parts[0].Times.Place}, laid on the study's steps", cells);
        double[] values = new double[fine.Count];

        // Both steps are taken even if the first fails, so that the user hears of every fault at once.
        bool isPlaced = Place(parts, fine, values);
        bool isFilled = Fill(parts, fine, values);
        return isPlaced && isFilled ? Resample(values, parts[0].Source.Resample) : null;
    }

    /// <summary>Reports what was found since the last call.</summary>
    public void Report()
    {
        foreach (((string place, string message, bool isFault), List<string> names) in findings)
        {
            string text = $"{place}, {Faults.List(names, 4)}: {message}";
            if (isFault)
            {
                faults.Add(text, place);
            }
            else
            {
                faults.Warn(text);
            }
        }

        findings.Clear();
    }

    /// <summary>Whether the rows are the study's steps, one for one and in order, as in any clean file.</summary>
    private bool Fits(RowTimes times)
    {
        if (!this.fits.TryGetValue(times, out bool fits))
        {
            fits = times.StepSeconds == grid.StepSeconds && times.Starts.Length == grid.Count
                && (times.Phase - grid.Start) % grid.StepSeconds == 0;
            for (int row = 0; fits && row < times.Starts.Length; row++)
            {
                fits = times.IsRegular(times.Starts[row]) && grid.IndexOf(times.Starts[row]) == row;
            }

            this.fits[times] = fits;
        }

        return fits;
    }

    private bool Place(IReadOnlyList<SeriesPart> parts, StepGrid fine, double[] values)
    {
        SeriesSource source = parts[0].Source;
        int[] counts = new int[values.Length];
        bool[] seen = new bool[values.Length];
        List<(long Time, string Row)> duplicates = [];
        List<(long Time, string Row)> irregular = [];
        int differing = 0;
        foreach ((_, RowTimes times, double[] given, _) in parts)
        {
            string Where(int row) =>
                parts.Count > 1 ? $"{times.Place}, row {times.RowNumbers[row]}" : $"row {times.RowNumbers[row]}";
            for (int row = 0; row < given.Length; row++)
            {
                RowLoop.CheckCancellation(row);
                long start = times.Starts[row];
                if (!times.IsRegular(start))
                {
                    if (fine.IndexOf(start) is not null)
                    {
                        irregular.Add((start, Where(row)));
                    }

                    continue;
                }

                bool duplicate = false;
                bool differs = false;
                for (long time = start; time < start + times.StepSeconds; time += fine.StepSeconds)
                {
                    if (fine.IndexOf(time) is not { } step)
                    {
                        continue;
                    }

                    duplicate |= seen[step];
                    seen[step] = true;
                    if (double.IsNaN(given[row]))
                    {
                        continue;
                    }

                    double earlier = values[step] / (source.Duplicates == DuplicateRule.Mean ? counts[step] : 1);
                    differs |= counts[step] > 0 && Math.Abs(given[row] - earlier) > 1e-9 * Math.Abs(earlier);
                    counts[step]++;
                    if (counts[step] == 1 || source.Duplicates is DuplicateRule.Last or DuplicateRule.Refuse)
                    {
                        values[step] = given[row];
                    }
                    else if (source.Duplicates == DuplicateRule.Mean)
                    {
                        values[step] += given[row];
                    }
                }

                if (duplicate)
                {
                    duplicates.Add((start, Where(row)));
                    differing += differs ? 1 : 0;
                }
            }
        }

        for (int step = 0; step < values.Length; step++)
        {
            values[step] = counts[step] == 0
                ? double.NaN
                : values[step] / (source.Duplicates == DuplicateRule.Mean ? counts[step] : 1);
        }

        bool acceptsDuplicates = AcceptsDuplicates(parts, duplicates, differing);
        return AcceptsIrregular(parts, irregular) && acceptsDuplicates;
    }

    private bool AcceptsDuplicates(IReadOnlyList<SeriesPart> parts, List<(long Time, string Row)> duplicates, int differing)
    {
        if (duplicates.Count == 0)
        {
            return true;
        }

        // Where most times have rows of several values, the rows are of different things, and to keep one loses the others.
        const string TellApart = "Say what tells the rows apart, under the file's settings in study.toml: hour_column for " +
            "the time of day, name_column for their series, sum_over for parts to add up, or keep for the rows to use. " +
            "Files of different areas each need settings of their own.";
        bool areDifferentThings = differing >= ManyRows && 4L * differing >= parts.Sum(part => (long)part.Values.Length);
        DuplicateRule rule = parts[0].Source.Duplicates;
        string found = $"{TimeWords.Count(duplicates.Count, "duplicate time")}: {Rows(duplicates)}.";
        if (rule != DuplicateRule.Refuse)
        {
            Record(parts, isFault: false, $"{found} The {rule.ToString().ToLowerInvariant()} value was taken." +
                (areDifferentThings ? $" Most times have several values, so part of the series may be lost. {TellApart}" : ""));
        }
        else if (ClockDoubt(parts) is { } doubt)
        {
            Refuse(parts, $"{found} {doubt}");
        }
        else if (areDifferentThings)
        {
            Refuse(parts, $"{found} Most times have several values. {TellApart}");
        }
        else
        {
            string? choice = differing > 0 ? "Or last or mean: the values differ." : null;
            faults.Advise(SettingAdvice.OfText("duplicates", "first", choice));
            Refuse(parts, $"{found} Remove the extra rows, or state duplicates = \"first\", \"last\" or \"mean\" in " +
                $"study.toml.{ClockHint(parts)}");
        }

        return rule != DuplicateRule.Refuse;
    }

    private bool AcceptsIrregular(IReadOnlyList<SeriesPart> parts, List<(long Time, string Row)> irregular)
    {
        if (irregular.Count == 0)
        {
            return true;
        }

        bool refuses = parts[0].Source.Irregular == IrregularRule.Refuse;
        string cure = refuses
            ? $"Remove those rows, or state {faults.Advise(SettingAdvice.OfText("irregular", "drop"))} in study.toml."
            : "They were left out.";
        Record(parts, refuses, $"{TimeWords.Count(irregular.Count, "irregular time")}, between the steps of " +
            $"{TimeWords.Span(parts[0].Times.StepSeconds)}: {Rows(irregular)}. {cure}");
        return !refuses;
    }

    private bool Fill(IReadOnlyList<SeriesPart> parts, StepGrid fine, double[] values)
    {
        List<(int First, int End)> gaps = MissingValues.Find(values);
        if (gaps.Count == 0)
        {
            return true;
        }

        long first = parts.Min(part => part.Times.Starts.Min());
        long last = parts.Max(part => part.Times.Starts.Max());
        string spans =
            $" It runs from {At(first)} to {At(last)}, and the study from {At(grid.Start)} to {At(grid.End - grid.StepSeconds)}.";
        if (gaps[0] == (0, values.Length) && first <= grid.Start && last >= grid.End - grid.StepSeconds)
        {
            Refuse(parts, "it has no value in the study's period, though its rows cover it. Fill in its cells with numbers, " +
                "or state columns for the file in study.toml to leave it out.");
            return false;
        }

        if (gaps[0] == (0, values.Length))
        {
            Refuse(parts, $"it has no value in the study's period.{spans} Load and profiles must be " +
                "from the same years, since they share the weather. To pair different years all the same, " +
                "state shift_years for the file in study.toml.");
            return false;
        }

        GapRule rule = parts[0].Source.Gaps;
        long missingSeconds = gaps.Sum(gap => (long)gap.End - gap.First) * fine.StepSeconds;
        long missing = Math.Max(1, missingSeconds / parts[0].Times.StepSeconds);
        string times = Faults.List(gaps.Select((gap, i) => i < TimesShown ? When(fine, gap.First, gap.End) : ""), TimesShown);
        string found = $"{TimeWords.Count(missing, "step")} with no value, in {TimeWords.Count(gaps.Count, "gap")}: {times}.";
        long longestSeconds = gaps.Max(gap => (long)gap.End - gap.First) * fine.StepSeconds;
        if (rule == GapRule.Refuse && ClockDoubt(parts) is { } doubt)
        {
            Refuse(parts, $"{found} {doubt}");
            return false;
        }

        if (rule == GapRule.Refuse)
        {
            bool isShort = first > grid.Start || last + parts[0].Times.StepSeconds < grid.End;
            bool couldBeClock =
                gaps.Exists(gap => (gap.End - gap.First) * (long)fine.StepSeconds == 3600 && IsEarly(fine.TimeOf(gap.First)));
            Refuse(parts, $"{found}{(isShort ? $" The series differ in length.{spans}" : "")} {CureForGaps(longestSeconds)}" +
                (couldBeClock ? ClockHint(parts) : ""));
            return false;
        }

        MissingValues.Fill(values, gaps, rule, Math.Max(1, Stamp.SecondsPerDay / fine.StepSeconds));
        string longest = TimeWords.Span(longestSeconds);
        Record(parts, isFault: false,
            $"{found} They were filled by the rule {Settings.Section.Spell(rule)}; the longest gap is {longest}.");
        return true;
    }

    /// <summary>A line across a long gap would flatten the day's peak, and no rule makes up for weeks.</summary>
    private string CureForGaps(long longestSeconds)
    {
        if (longestSeconds > 7 * Stamp.SecondsPerDay)
        {
            return "Add the missing values, or leave that time out with years, or start and end, at the top of study.toml. " +
                "The rules for gaps would make up weeks of weather.";
        }

        bool isShort = longestSeconds <= 4 * 3600;
        string setting = faults.Advise(SettingAdvice.OfText(
            "gaps", isShort ? "interpolate" : "previous-day", "The missing values are made up, and one may have been a peak."));
        return $"Add the missing values, or state {setting}" +
            (isShort ? ", \"previous\", \"previous-day\" or \"zero\" in study.toml." : " in study.toml.");
    }

    private string MiddleHint(RowTimes times) => times.StepSeconds == grid.StepSeconds
        && 2 * StepGrid.Modulo(times.Phase - grid.Start, grid.StepSeconds) == grid.StepSeconds
            ? $" But if its times mark the middle of each step, state start = \"{StartBefore(times)}\" and " +
                "replace_dates = true for the file."
            : "";

    private static string StartBefore(RowTimes times) => TimeWords.At(times.Starts[0] - (times.StepSeconds / 2), times.Zone);

    private static string? ClockDoubt(IReadOnlyList<SeriesPart> parts) =>
        parts.Select(part => part.Times.ClockDoubt).FirstOrDefault(doubt => doubt is not null);

    private double[] Resample(double[] fine, ResampleRule rule)
    {
        int finePerStep = (int)(fine.Length / grid.Count);
        double[] values = finePerStep == 1 ? fine : new double[grid.Count];
        for (int step = 0; finePerStep > 1 && step < values.Length; step++)
        {
            var within = new ArraySegment<double>(fine, step * finePerStep, finePerStep);
            double least = within.Min();
            double most = within.Max();
            values[step] = rule switch
            {
                // The mean of equal values can be a last bit off.
                _ when least == most => most,
                ResampleRule.Max => most,
                ResampleRule.Min => least,
                _ => within.Average(),
            };
        }

        return values;
    }

    private string When(StepGrid steps, int first, int end) =>
        end - first == 1 ? At(steps.TimeOf(first)) : $"{At(steps.TimeOf(first))} to {At(steps.TimeOf(end - 1))}";

    private bool IsEarly(long time) => NodaTime.Instant.FromUnixTimeSeconds(time).InZone(grid.Zone).Hour <= 3;

    private static string ClockHint(IReadOnlyList<SeriesPart> parts) =>
        parts[0].Times is { FirstOffsetSeconds: null, Zone: var zone } && zone.MinOffset == zone.MaxOffset
            ? " If the clocks changed then, state the file's time_zone."
            : "";

    private string Rows(List<(long Time, string Row)> rows) =>
        string.Join("; ", rows.Take(TimesShown).Select(row => $"{At(row.Time)} ({row.Row})"))
            + (rows.Count > TimesShown ? "; and more" : "");

    private string At(long time) => TimeWords.At(time, grid.Zone);

    private void Refuse(IReadOnlyList<SeriesPart> parts, string message) => Record(parts, isFault: true, message);

    private void Record(IReadOnlyList<SeriesPart> parts, bool isFault, string message)
    {
        var key = (Faults.List(parts.Select(part => part.Times.Place).Distinct(), 3), message, isFault);
        findings.TryAdd(key, []);
        findings[key].Add(parts[0].Name);
    }
}
