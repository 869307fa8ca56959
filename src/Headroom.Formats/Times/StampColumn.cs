using System.Runtime.CompilerServices;
using System.Text;
using Headroom.Formats.Tables;

namespace Headroom.Formats.Times;

/// <summary>Reads a column of dates, and tells day from month by evidence and never by habit.</summary>
internal static class StampColumn
{
    /// <summary>A stamp for each row: null where the cell is blank or has a fault, which is reported.</summary>
    /// <param name="table">The table.</param>
    /// <param name="column">The column to read.</param>
    /// <param name="witnesses">Other columns whose dates may settle the order.</param>
    /// <param name="isSeries">Whether no cell may be blank, and the dates are expected to follow one another.</param>
    public static Stamp?[] Read(Table table, int column, int[] witnesses, bool isSeries)
    {
        var stamps = new Stamp?[table.RowCount];
        for (int row = 0; row < stamps.Length; row++)
        {
            RowLoop.CheckCancellation(row);
            stamps[row] = row > 0 && table.Cell(row, column).SequenceEqual(table.Cell(row - 1, column))
                ? stamps[row - 1]
                : Parse(table, row, column);
            if (stamps[row] is null && (isSeries || !NumberText.IsBlank(table.Text(row, column))))
            {
                string text = table.Text(row, column);
                table.Fault(row, column, StampText.IsBeyondLimits(text)
                    ? $"{Faults.Quote(text)} {Stamp.BeyondLimits} Check its year."
                    : $"{Faults.Quote(text)} is not a date and time. Write one such as 2024-01-31 18:00.");
            }
        }

        int doubtful = Array.FindIndex(stamps, stamp => stamp is { MaySwap: true } date && date.Day != date.Month);
        if (doubtful < 0)
        {
            return stamps;
        }

        DateOrder order = table.Options.DateOrder;
        if (order == DateOrder.Unstated)
        {
            order = ByImpossibleDates(stamps);
        }

        if (order == DateOrder.Unstated)
        {
            order = isSeries
                ? ByContinuity(stamps)
                : ByImpossibleDates(witnesses.SelectMany(other => table.Rows.Select(row => Parse(table, row.Index, other))));
        }

        if (order == DateOrder.Unstated)
        {
            if (isSeries)
            {
                table.Faults.Advise(SettingAdvice.OfText("date_order", "day-first", "Or month-first: the dates fit both."));
            }

            table.Fault(doubtful, column,
                $"{Faults.Quote(table.Text(doubtful, column))} could have the day or the month first, and the rest of the " +
                $"column does not settle it. Write dates as 2024-01-31, or {table.Options.DateOrderCure}.");
            return new Stamp?[stamps.Length];
        }

        for (int row = 0; row < stamps.Length; row++)
        {
            stamps[row] = order == DateOrder.MonthFirst ? stamps[row]?.Swapped : stamps[row];
            if (stamps[row] is { IsValid: false })
            {
                string first = order == DateOrder.MonthFirst ? "month" : "day";
                table.Fault(row, column,
                    $"{Faults.Quote(table.Text(row, column))} is not a date with the {first} first, as this column's are taken " +
                    "to be. Write all dates one way, such as 2024-01-31.");
                stamps[row] = null;
            }
        }

        return stamps;
    }

    public static Stamp? Parse(Table table, int row, int column)
    {
        ReadOnlySpan<byte> cell = table.Cell(row, column);
        if (TryIso(cell, out Stamp plain))
        {
            return plain;
        }

        if (table.Raw.CountsDaysFrom1904 && CellColumn.IsNumber(cell, out double days, out _) && days is >= 10_000 and < 98_000)
        {
            const int DaysFrom1900To1904 = 1462;
            string from1900 = (days + DaysFrom1900To1904).ToString(System.Globalization.CultureInfo.InvariantCulture);
            return StampText.TryParse(from1900, out Stamp serial) ? serial : null;
        }

        Span<char> buffer = stackalloc char[128];
        scoped ReadOnlySpan<char> text = CellColumn.IsNumber(cell, out _, out _) || cell.Length > buffer.Length
            ? table.Text(row, column)
            : buffer[..Encoding.UTF8.GetChars(cell, buffer)];
        return StampText.TryParse(text, out Stamp stamp) ? stamp : null;
    }

    /// <summary>The fast path, for <c>2024-01-31 18:00</c> with or without an offset such as <c>-06:00</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryIso(ReadOnlySpan<byte> cell, out Stamp stamp)
    {
        stamp = default;
        ReadOnlySpan<byte> shape = "0000-00-00 00:00+00:00"u8;
        if (cell.Length is not (16 or 22))
        {
            return false;
        }

        // Year, month, day, hour and minute, and then the hours and minutes of the offset.
        Span<int> numbers = stackalloc int[7];
        for (int i = 0, part = 0; i < cell.Length; i++)
        {
            if (shape[i] == '0' && (uint)(cell[i] - '0') <= 9)
            {
                numbers[part] = (10 * numbers[part]) + cell[i] - '0';
            }
            else if (cell[i] == shape[i] || (i == 10 && cell[i] == 'T') || (i == 16 && cell[i] == '-'))
            {
                part++;
            }
            else
            {
                return false;
            }
        }

        stamp = new Stamp
        {
            Year = (short)numbers[0],
            Month = (byte)numbers[1],
            Day = (byte)numbers[2],
            Seconds = (3600 * numbers[3]) + (60 * numbers[4]),
            HasClock = true,
            OffsetSeconds = cell.Length == 16 ? null : (cell[16] == '-' ? -3600 : 3600) * numbers[5],
        };
        return stamp.IsValid && numbers[3] < 24 && numbers[4] < 60 && numbers[5] <= 14 && numbers[6] == 0;
    }

    private static DateOrder ByImpossibleDates(IEnumerable<Stamp?> stamps)
    {
        foreach (Stamp? stamp in stamps)
        {
            if (stamp is { MaySwap: true } date && date.IsValid != date.Swapped.IsValid)
            {
                return date.IsValid ? DateOrder.DayFirst : DateOrder.MonthFirst;
            }
        }

        return DateOrder.Unstated;
    }

    /// <summary>01/02, 02/02 and 03/02 are a series only with the day first: the other way, they are a month apart.</summary>
    private static DateOrder ByContinuity(Stamp?[] stamps)
    {
        Stamp[] dates = [.. stamps.OfType<Stamp>()];
        bool dayFirst = AreConsecutive(dates);
        bool monthFirst = AreConsecutive(dates.Select(date => date.Swapped));
        return (dayFirst, monthFirst) switch
        {
            (true, false) => DateOrder.DayFirst,
            (false, true) => DateOrder.MonthFirst,
            _ => DateOrder.Unstated,
        };

        static bool AreConsecutive(IEnumerable<Stamp> dates)
        {
            HashSet<int> days = [.. dates.Select(date => date.DayNumber)];
            return days.Max() - days.Min() + 1 == days.Count;
        }
    }
}
