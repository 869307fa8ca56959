using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>
/// Many operators give every day the same rows. They leave those of the skipped hour blank or zero, and some add the two passes
/// through the repeated hour together. This undoes both.
/// </summary>
internal sealed class ChangeRows(Table table, RowStamps all, DateTimeZone zone, int[] columns, bool isLoad)
{
    private const int Hour = 3600;

    public static bool IsEmpty(Table table, int row, int[] columns)
    {
        foreach (int column in columns)
        {
            if (table.Cell(row, column) is [>= (byte)'0' and <= (byte)'9', ..] || !NumberText.IsMissing(table.Text(row, column)))
            {
                return false;
            }
        }

        return true;
    }

    public static double ValueOf(Table table, int row, int column) =>
        table.ReadNumber(new Match(column), row, out double value) is null ? value : double.NaN;

    /// <summary>The rows less any padding, and with a doubled hour twice. The same array if there is neither.</summary>
    public int[] Mend(int[] given)
    {
        int[] rows = all.Padding.Count == 0 ? given : Array.FindAll(given, row => !all.Padding.Contains(row));
        if (zone.MinOffset == zone.MaxOffset || all.Meaning == StampMeaning.Period || rows.Length == 0
            || all.Stamps[rows[0]].OffsetSeconds is not null)
        {
            return rows;
        }

        long[] clock = Array.ConvertAll(rows, row => all.Stamps[row].ClockSeconds);
        var copies = new Dictionary<int, int>();
        foreach (ClockChange change in ClockChanges.Between(zone, clock.Min(), clock.Max()))
        {
            if (change.Skips)
            {
                Padding(rows, clock, change).ForEach(row => copies[row] = 0);
            }
            else if (isLoad && Doubled(rows, clock, change) is { } row)
            {
                copies[row] = 2;
            }
        }

        if (copies.ContainsValue(0))
        {
            table.Faults.Note($"{table.Name}: rows with no value, in the hour that the clocks skipped, were left out.");
        }

        if (copies.ContainsValue(2))
        {
            table.Faults.Warn($"{table.Name}: the hour that the clocks repeated has one row, with about twice the load of its " +
                "neighbours, so each pass was given half. If that is wrong, give the hour two rows.");
        }

        return copies.Count == 0 ? rows : [.. rows.SelectMany(row => Enumerable.Repeat(row, copies.GetValueOrDefault(row, 1)))];
    }

    private List<int> Padding(int[] rows, long[] clock, ClockChange change)
    {
        // An hour's end may be labelled by either edge of the skipped hour.
        long last = all.Meaning == StampMeaning.End ? change.To : change.To - 1;
        var padding = new List<int>();
        for (int i = 0; i < rows.Length; i++)
        {
            bool isSkipped = clock[i] >= change.From && clock[i] <= last;
            if (isSkipped && (IsEmpty(table, rows[i], columns) || (isLoad && IsLoneZero(rows, clock, i))))
            {
                padding.Add(rows[i]);
            }
        }

        return padding;
    }

    /// <summary>Whether a row is zero though the row two hours before it is not.</summary>
    private bool IsLoneZero(int[] rows, long[] clock, int index)
    {
        int before = index;
        while (before > 0 && Math.Abs(clock[index] - clock[before]) < 2 * Hour)
        {
            before--;
        }

        return Array.TrueForAll(columns, column => ValueOf(table, rows[index], column) == 0)
            && Array.Exists(columns, column => ValueOf(table, rows[before], column) > 0);
    }

    private int? Doubled(int[] rows, long[] clock, ClockChange change)
    {
        long label = all.Meaning == StampMeaning.End ? change.To : change.From;
        int i = Array.IndexOf(clock, label);
        if (i < 1 || i + 1 >= clock.Length || clock[i - 1] != label - Hour || clock[i + 1] != label + Hour)
        {
            return null;
        }

        double Load(int index) => columns.Sum(column => ValueOf(table, rows[index], column));
        return Load(i) / (Load(i - 1) + Load(i + 1)) is > 0.9 and < 1.1 ? rows[i] : null;
    }
}
