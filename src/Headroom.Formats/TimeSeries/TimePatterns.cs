using Headroom.Formats.Tables;
using Headroom.Formats.Times;

namespace Headroom.Formats.TimeSeries;

/// <summary>Knows the parts of a time by what their columns hold and how they run, whatever their headers say.</summary>
internal sealed class TimePatterns(Table table)
{
    /// <summary>Enough for a year's turn of days at steps of an hour, or a month's at five minutes.</summary>
    private const int RowsJudged = 10_000;

    private readonly Dictionary<int, int[]?> wholes = [];
    private readonly int rowCount = Math.Min(table.RowCount, RowsJudged);

    /// <summary>Whether the cells are times of day, such as <c>00:15</c>, and not all the same.</summary>
    public bool HoldsClocks(int column)
    {
        // The odd cell that is no time is better reported as that than as a column of bad numbers.
        int judged = Math.Min(rowCount, 400);
        int others = 0;
        bool varies = false;
        for (int row = 0; row < judged && 10 * others <= judged; row++)
        {
            string text = table.Text(row, column);
            others += NumberText.LooksNumeric(text) || !StampText.TryParseClock(text, out _) ? 1 : 0;
            varies |= !table.Cell(row, column).SequenceEqual(table.Cell(0, column));
        }

        return varies && 10 * others <= judged;
    }

    /// <summary>Whether one column's times of day are a step after another's, or a minute or a second short of that.</summary>
    public bool EndsStepsOf(int ends, int starts)
    {
        var spans = new List<long>();
        long step = Stamp.SecondsPerDay;
        int? previous = null;
        int judged = Math.Min(rowCount, 400);
        for (int row = 0; row < judged && row - spans.Count <= 3; row++)
        {
            if (TimeOfDay(row, ends) is { } end && TimeOfDay(row, starts) is { } start)
            {
                spans.Add(StepGrid.Modulo(end - start, Stamp.SecondsPerDay));
                step = previous is { } last && last != start ? Math.Min(step, Math.Abs(start - last)) : step;
                previous = start;
            }
        }

        return 10 * spans.Count(span => span > 0 && step - span is 0 or 1 or 60) >= 9 * judged && judged > 0;
    }

    /// <summary>Whether a column's cell stays the same from one row to the next at least half the time.</summary>
    public bool Recurs(int column)
    {
        int same = 0;
        for (int row = 1; row < rowCount; row++)
        {
            same += table.Cell(row, column).SequenceEqual(table.Cell(row - 1, column)) ? 1 : 0;
        }

        return 2 * same >= rowCount;
    }

    /// <summary>
    /// The number of values through which a column counts upward, starting again when <paramref name="outer"/> changes, as
    /// hours do within dates. 0 if it does not run so.
    /// </summary>
    public int CycleWithin(int column, int? outer)
    {
        if (Wholes(column) is not { } values)
        {
            return 0;
        }

        int regular = 0;
        int other = 0;
        int stride = Stride(values);
        int unexplained = 0;
        int restarts = 0;
        int least = values.Min();
        int most = values.Max();
        for (int row = 1; row < values.Length; row++)
        {
            bool turns = outer is { } unit ? !table.Cell(row, unit).SequenceEqual(table.Cell(row - 1, unit))
                : values[row] < values[row - 1];
            bool isRegular = turns ? values[row] == least : values[row] - values[row - 1] == stride;
            unexplained += !turns && values[row] == least && values[row - 1] == most ? 1 : 0;
            restarts += turns ? 1 : 0;
            regular += isRegular ? 1 : 0;
            other += isRegular || (!turns && values[row] == values[row - 1]) ? 0 : 1;
        }

        bool runs = stride > 0 && least <= stride && regular > 0 && 10 * other <= regular && 10 * unexplained <= restarts;
        return runs ? ((most - least) / stride) + 1 : 0;
    }

    /// <summary>Whether a column counts through the hours of a day.</summary>
    public bool HoldsHours(int column, int? days) =>
        CycleWithin(column, days) is 24 or 25 && Stride(Wholes(column)!) == 1;

    /// <summary>Whether a column counts through a day's half-hours or shorter steps, or through times such as 0030.</summary>
    public bool HoldsPeriods(int column, int days) =>
        CycleWithin(column, days) is 48 or 50 or 96 or 100 or 144 or 150 or 288 or 300 && Stride(Wholes(column)!) == 1;

    public bool HoldsMinutes(int column, int hours) =>
        CycleWithin(column, hours) is > 1 and var count && Wholes(column) is { } values
        && count * Stride(values) == 60 && values.Min() == 0;

    /// <summary>Whether a column numbers the parts of each hour from 1.</summary>
    public bool HoldsPartsOfHours(int column, int hours) =>
        CycleWithin(column, hours) is 4 or 6 or 12 && Wholes(column) is { } values && values.Min() == 1 && Stride(values) == 1;

    /// <summary>Whether a column holds times of day without their colon, as in 0015 or 2400.</summary>
    public bool HoldsBareClocks(int column, int days)
    {
        if (Wholes(column) is not { } values || values.Min() > 100 || values.Max() is < 2300 or > 2400)
        {
            return false;
        }

        int falls = 0;
        for (int row = 1; row < values.Length; row++)
        {
            falls += values[row] < values[row - 1] && table.Cell(row, days).SequenceEqual(table.Cell(row - 1, days)) ? 1 : 0;
        }

        return 50 * falls < values.Length && Array.TrueForAll(values, value => value % 100 < 60 && value % 5 == 0);
    }

    /// <summary>Whether a column holds days of the month, within which another runs through the day.</summary>
    public bool HoldsDays(int column) => RunsAsDays(column) && Enumerable.Range(0, table.Headers.Count).Any(
        other => HoldsHours(other, column) || HoldsPeriods(other, column) || (HoldsClocks(other) && TurnsDaily(other, column)));

    /// <summary>Whether a column holds months: it goes on by one exactly when the days go back to 1.</summary>
    public bool HoldsMonths(int column, int days) => Wholes(column) is { } values && Wholes(days) is { } day
        && values.Min() >= 1 && values.Max() <= 12
        && Changes(values).SequenceEqual(Changes(day).Where(row => day[row] == 1))
        && Changes(values).TrueForAll(row => values[row] == (values[row - 1] % 12) + 1);

    /// <summary>Whether a column holds years: it changes only with the months.</summary>
    public bool HoldsYears(int column, int months) => Math.Abs(column - months) <= 2
        && Wholes(column) is { } values && values.Min() >= 1900 && values.Max() <= 2200
        && Changes(values).TrueForAll(row => !table.Cell(row, months).SequenceEqual(table.Cell(row - 1, months)));

    /// <summary>Whether a column numbers the rows.</summary>
    public bool CountsRows(int column) => Wholes(column) is { Length: > 2 } values
        && 10 * Changes(values).Count(row => values[row] == values[row - 1] + 1) >= 9 * (values.Length - 1);

    /// <summary>Whether a column goes up by one, or back to 1 at a month's end.</summary>
    private bool RunsAsDays(int column) => Wholes(column) is { } values && values.Min() >= 1 && values.Max() <= 31
        && Changes(values) is [_, ..] changes && 20 * changes.Count < values.Length
        && changes.TrueForAll(row => values[row] == values[row - 1] + 1 || (values[row] == 1 && values[row - 1] >= 28));

    /// <summary>Whether the first time of day comes round again only when the day has changed.</summary>
    private bool TurnsDaily(int clocks, int days) => Enumerable.Range(1, rowCount - 1)
        .Where(row => table.Cell(row, clocks).SequenceEqual(table.Cell(0, clocks))).Take(3)
        .All(row => !table.Cell(row, days).SequenceEqual(table.Cell(0, days)));

    private int? TimeOfDay(int row, int column)
    {
        string text = table.Text(row, column);
        return text.Contains(':') && (StampText.TryParseClock(text, out Stamp time) || StampText.TryParse(text, out time))
            ? time.Seconds
            : null;
    }

    private static List<int> Changes(int[] values)
    {
        var rows = new List<int>();
        for (int row = 1; row < values.Length; row++)
        {
            if (values[row] != values[row - 1])
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    /// <summary>The least rise from one row to the next. 0 if there is none.</summary>
    private static int Stride(int[] values) =>
        Changes(values).Select(row => values[row] - values[row - 1]).Where(rise => rise > 0).DefaultIfEmpty().Min();

    /// <summary>The first cells of a column, or null unless all are whole numbers.</summary>
    private int[]? Wholes(int column)
    {
        if (!wholes.TryGetValue(column, out int[]? values))
        {
            values = ReadWholes(column);
            wholes[column] = values;
        }

        return values;
    }

    private int[]? ReadWholes(int column)
    {
        var values = new List<int>();
        for (int row = 0; row < rowCount; row++)
        {
            ReadOnlySpan<byte> cell = table.Cell(row, column);
            bool isNumber = CellColumn.IsNumber(cell, out double value, out _) || NumberText.TryPlain(cell, '.', out value);
            if (!isNumber || value is < 0 or > int.MaxValue || value != Math.Floor(value))
            {
                return null;
            }

            values.Add((int)value);
        }

        return values.Count == 0 ? null : [.. values];
    }
}
