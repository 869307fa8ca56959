using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Work;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>Gives the dated rows of one file their instants, and says why if their clock does not fit.</summary>
internal sealed class SeriesTimes(
    Table table, TimeLayout layout, SeriesSource source, RowStamps all, DateTimeZone zone, bool isLoad)
{
    private readonly ClockReview review = new(table, layout, source, zone);
    private (Stamp[] Stamps, int[] Kept, RowTimes? Times) last = ([], [], null);

    private Faults Faults => table.Faults;

    public static int CountDistinct(Stamp[] stamps)
    {
        long[] sorted = Sorted(ClockSeconds(stamps));
        int count = Math.Min(1, sorted.Length);
        for (int i = 1; i < sorted.Length; i++)
        {
            count += sorted[i] == sorted[i - 1] ? 0 : 1;
        }

        return count;
    }

    /// <summary>The commonest distance between neighbouring times; of equally common ones, the shortest.</summary>
    public static int? UsualStep(ReadOnlySpan<long> times)
    {
        var counts = new Dictionary<long, int>();
        for (int i = 1; i < times.Length; i++)
        {
            long distance = times[i] - times[i - 1];
            if (distance > 0)
            {
                counts[distance] = counts.GetValueOrDefault(distance) + 1;
            }
        }

        return counts.Count == 0 ? null : (int)Math.Min(int.MaxValue, counts.MaxBy(count => (count.Value, -count.Key)).Key);
    }

    /// <summary>The times of some rows, or null after reporting why they have none.</summary>
    /// <param name="rows">The rows of one series, or of all in wide form.</param>
    /// <param name="columns">The columns that hold their values.</param>
    public PlacedRows? Place(int[] rows, int[] columns)
    {
        int[] filled = new ChangeRows(table, all, zone, columns, isLoad).Mend(rows);
        if (filled.Length == 0)
        {
            Faults.Add($"{table.Name}: no row has a value at a time that exists in {zone.Id}. Check the file's time_zone.");
            return null;
        }

        // The series of a long file usually have the same times, and the same faults in them.
        Stamp[] stamps = filled == rows && rows.Length == all.Stamps.Length ? all.Stamps : Pick(all.Stamps, filled);
        if (!stamps.AsSpan().SequenceEqual(last.Stamps))
        {
            int[] kept = [.. Enumerable.Range(0, stamps.Length)];
            RowTimes? times = Resolve(stamps, filled, columns, ref kept);
            last = (stamps, kept, times);
        }

        return last.Times is null ? null : new PlacedRows(Pick(filled, last.Kept), last.Times);
    }

    private static T[] Pick<T>(T[] from, int[] indices) => Array.ConvertAll(indices, index => from[index]);

    private static long[] ClockSeconds(Stamp[] stamps) =>
        Array.ConvertAll(stamps, stamp => stamp.ClockSeconds - (stamp.OffsetSeconds ?? 0));

    private static long[] Sorted(long[] times)
    {
        Cancellation.Check();
        for (int i = 1; i < times.Length; i++)
        {
            if (times[i - 1] > times[i])
            {
                long[] copy = [.. times];
                Array.Sort(copy);
                return copy;
            }
        }

        return times;
    }

    private RowTimes? Resolve(Stamp[] stamps, int[] rows, int[] columns, ref int[] kept)
    {
        long[] clock = ClockSeconds(stamps);
        long[] sorted = Sorted(clock);
        int? offset = stamps[Array.IndexOf(clock, sorted[0])].OffsetSeconds;
        int step = all.StepSeconds ?? source.StepSeconds ?? UsualStep(sorted)
            ?? (Array.Exists(stamps, stamp => stamp.HasClock) ? 3600 : Stamp.SecondsPerDay);
        if (step is < 60 or > Stamp.SecondsPerDay)
        {
            Faults.Add($"{table.Name}: its rows are mostly {TimeWords.Span(step)} apart, but steps run from a minute to a day. " +
                "If rows are missing, state the true step_minutes for this file in study.toml.");
            return null;
        }

        // The starts on the file's own clock, of rows that hold a value.
        int less = all.Meaning == StampMeaning.End ? step : 0;
        long[] starts = offset is null && step < Stamp.SecondsPerDay ? FilledStarts(clock, rows, columns, less) : [];
        string? doubt = starts.Length == 0 ? null : review.QuestionNamedClock(starts, step);

        var resolved = LocalClock.Resolve(stamps, all.Meaning, step, zone);
        if (resolved.Skipped.Count > 0 && source.Irregular == IrregularRule.Drop && resolved.Skipped.Count < rows.Length)
        {
            WarnOfDropping(resolved.Skipped, rows);
            kept = [.. kept.Except(resolved.Skipped)];
            rows = Pick(rows, kept);
            resolved = LocalClock.Resolve(Pick(stamps, kept), all.Meaning, step, zone);
        }

        if (resolved.Skipped.Count > 0)
        {
            string cure = doubt ?? CureForSkippedRows(rows, columns, resolved.Skipped, starts, step);
            string objection = $"does not exist in {zone.Id}: the clocks went forward. {cure}";
            resolved.Skipped.ForEach(index => Fault(rows[index], objection));
        }

        resolved.Faults.ForEach(fault => Fault(rows[fault.Index], fault.Objection));
        string marks = all.Meaning == StampMeaning.Period ? "counts the steps from midnight"
            : $"marks the {(all.Meaning == StampMeaning.End ? "end" : "start")} of each step";
        Faults.Note($"{table.Name}: {table.Label(all.Column)} {marks}, " +
            $"{(offset is null ? $"in {zone.Id}" : "with its own offset")}; steps are {TimeWords.Span(step)}.");
        if (resolved.Faults.Count + resolved.Skipped.Count > 0)
        {
            return null;
        }

        string? changes = starts.Length == 0 || step > 3600 ? null : QuestionChanges(rows, columns, starts, step, doubt);
        var times = new RowTimes(table.Name, resolved.Times, Array.ConvertAll(rows, table.RowNumber), step, zone, offset)
        {
            ClockDoubt = changes,
        };
        if (doubt is null && changes is null && step < Stamp.SecondsPerDay)
        {
            review.QuestionOtherColumns(all, rows, times);
        }

        if (starts.Length > 0 && layout.Dated.Length <= 1)
        {
            review.QuestionMeaning(all, sorted, step);
        }

        return times;
    }

    private long[] FilledStarts(long[] clock, int[] rows, int[] columns, int lessSeconds)
    {
        var starts = new List<long>(clock.Length);
        for (int i = 0; i < clock.Length; i++)
        {
            if (!ChangeRows.IsEmpty(table, rows[i], columns))
            {
                starts.Add(clock[i] - lessSeconds);
            }
        }

        return Sorted([.. starts]);
    }

    private void Fault(int row, string objection) =>
        table.Fault(row, all.Column, $"{Faults.Quote(table.Text(row, all.Column))} {objection}");

    private void WarnOfDropping(List<int> skipped, int[] rows) => Faults.Warn(
        $"{table.Name}: {TimeWords.Count(skipped.Count, "row")} in an hour that the clocks of {zone.Id} skipped, first row " +
        $"{table.RowNumber(rows[skipped[0]])}, went unused. If the file keeps standard time or UTC all year, its summers " +
        "are now an hour early. In that case state its time_zone in study.toml.");

    /// <summary>Whether the load's daily round shows that its rows follow a change of the clocks.</summary>
    private bool? Follows(ClockChange change, int[] rows, int[] columns)
    {
        if (!isLoad)
        {
            return null;
        }

        int[] near = Array.FindAll(rows, row => Math.Abs(all.Stamps[row].ClockSeconds - change.From) < 15 * Stamp.SecondsPerDay);
        double[] load = Array.ConvertAll(near, row => ChangeRows.ValueOf(table, row, columns[0]));
        return ClockChanges.IsFollowedBy(Array.ConvertAll(near, row => all.Stamps[row].ClockSeconds), load, change);
    }

    /// <summary>Either the file keeps one offset all year, or it is on the local clock and fills the hour in.</summary>
    private string CureForSkippedRows(int[] rows, int[] columns, List<int> skipped, long[] starts, int step)
    {
        long time = all.Stamps[rows[skipped[0]]].ClockSeconds;
        ClockChange change = ClockChanges.Between(zone, time - Stamp.SecondsPerDay, time + Stamp.SecondsPerDay).FirstOrDefault();
        int perHour = Math.Max(1, 3600 / step);
        bool AreAlike(int row, int other) =>
            Array.TrueForAll(columns, column => table.Cell(row, column).SequenceEqual(table.Cell(other, column)));
        bool Copies(int shift) => skipped.TrueForAll(
            index => index + shift >= 0 && index + shift < rows.Length && AreAlike(rows[index], rows[index + shift]));
        bool repeatsInAutumn = starts.Length > 0 && ClockChanges.Between(zone, starts[0], starts[^1])
            .Exists(each => !each.Skips && starts.AsSpan().Count(each.From) == 2);
        bool isCopied = isLoad && Copies(perHour) != Copies(-perHour);
        bool? follows = repeatsInAutumn ? true : Follows(change, rows, columns) ?? (isCopied ? true : null);

        var drop = SettingAdvice.OfText("irregular", "drop");
        SettingAdvice standard = ClockAdvice.Of(NamedClocks.Fixed(change.StandardOffsetSeconds), follows is null
            ? "Only if the file keeps standard time all year. It may be in UTC, or on the local clock with this hour filled in."
            : null);
        if (follows == true)
        {
            return $"The other rows follow the local clock, so this one only fills the hour in. State {Faults.Advise(drop)} " +
                "for the file in study.toml.";
        }

        string otherwise = follows is null
            ? $" If it is in UTC, state {ClockAdvice.Of(DateTimeZone.Utc)}; if it is on the local clock and only fills this " +
                $"hour in, state {drop}."
            : "";
        return $"If the file keeps standard time all year, state {Faults.Advise(standard)} for it in study.toml.{otherwise}";
    }

    /// <summary>
    /// A gap or a duplicate just where the clocks change shows a wrong clock. To fill or drop it would leave the summer an hour
    /// out, so the finding and its cure are returned for any refusal to give.
    /// </summary>
    private string? QuestionChanges(int[] rows, int[] columns, long[] starts, int step, string? namedDoubt)
    {
        (string Finding, string Cure)? doubt = zone.MinOffset == zone.MaxOffset
            ? FollowsChanges(starts, step, isAdvised: namedDoubt is null)
            : IgnoresAutumn(rows, columns, starts, isAdvised: namedDoubt is null);
        if (doubt is not var (finding, cure))
        {
            return null;
        }

        if (namedDoubt is null)
        {
            Faults.Warn($"{table.Name}: {finding} Part of the year may be an hour out. {cure}");
        }

        return namedDoubt ?? $"{char.ToUpperInvariant(finding[0])}{finding[1..]} {cure}";
    }

    private (string, string)? FollowsChanges(long[] starts, int step, bool isAdvised)
    {
        DateTimeZone? Likely() => all.Meaning == StampMeaning.Period && step == 1800
            ? ZoneNames.Find("Europe/London")
            : NamedClocks.ChangingFrom(zone.MinOffset);
        if (ClockChanges.ShownBy(starts, step, Likely) is not { } changing)
        {
            return null;
        }

        SettingAdvice advice = ClockAdvice.Guessed(changing);
        return ($"the rows skip or repeat an hour just when the clocks change, but were read in {zone.Id}, whose clock does not.",
            $"State the file's time_zone in study.toml, such as {(isAdvised ? Faults.Advise(advice) : advice.ToString())}.");
    }

    /// <summary>With no spring in the file, nothing else shows that it keeps standard time.</summary>
    private (string, string)? IgnoresAutumn(int[] rows, int[] columns, long[] starts, bool isAdvised)
    {
        List<ClockChange> changes = ClockChanges.Between(zone, starts[0], starts[^1]);
        bool isSettled = source.Zone is not null && source.Gaps != GapRule.Refuse;
        if (changes is not [{ Skips: false } change] || isSettled || all.Meaning == StampMeaning.Period
            || change.From <= starts[0] || change.To > starts[^1] || starts.AsSpan().Count(change.From) != 1
            || starts.AsSpan().Count(change.From - 3600) != 1 || Follows(change, rows, columns) == true)
        {
            return null;
        }

        SettingAdvice standard = ClockAdvice.Of(
            NamedClocks.Fixed(change.StandardOffsetSeconds), "Only if the file keeps standard time all year.");
        return ($"the hour that the clocks of {zone.Id} repeated comes only once.",
            $"If the file keeps standard time all year, state {(isAdvised ? Faults.Advise(standard) : standard.ToString())} " +
            $"for it in study.toml; if it is on the local clock, state {ClockAdvice.Of(zone)} and gaps = \"previous\".");
    }
}
