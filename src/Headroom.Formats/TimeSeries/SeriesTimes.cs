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

        ClockFit Fit() => new(table, source, all, zone, isLoad, rows, columns, starts, step);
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
            string cure = doubt ?? Fit().CureForSkippedRows(resolved.Skipped);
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

        string? changes = starts.Length == 0 || step > 3600 ? null : Fit().QuestionChanges(doubt);
        var times = new RowTimes(table.Name, resolved.Times, Array.ConvertAll(rows, table.RowNumber), step, zone, offset)
        {
            ClockDoubt = changes,
        };
        if (doubt is null && changes is null && step < Stamp.SecondsPerDay)
        {
            review.QuestionOtherColumns(all, rows, times);
        }

        if (doubt is null && changes is null && offset is null)
        {
            review.QuestionOffsets(rows, times);
        }

        if (step < Stamp.SecondsPerDay && layout.Dated.Length <= 1)
        {
            review.QuestionMeaning(all, starts.Length > 0 ? sorted : [], step);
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
}
