using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>The columns of the year, the month and the day, in a table with a row for each day.</summary>
internal sealed record DateParts(int Year, int Month, int Day)
{
    private const int RowsSearched = 400;
    private const int MostColumns = 8;

    /// <summary>By their headers or, in any language, as the three whose dates follow one another.</summary>
    public static DateParts? Find(Table table, StepHeaders steps, LayoutReader reader)
    {
        if (new TimeLayout(reader.Aside(table), new SeriesSource()) is { Year: { } y, Month: { } m, Day: { } d }
            && !steps.Has(y) && !steps.Has(m) && !steps.Has(d))
        {
            return new DateParts(y, m, d);
        }

        int[] others = [.. Enumerable.Range(0, table.Headers.Count).Where(column => !steps.Has(column)).Take(MostColumns)];
        IEnumerable<DateParts> orders =
            from year in others
            from month in others
            from day in others
            where year != month && month != day && day != year
            select new DateParts(year, month, day);

        // In a first week, a count of the weeks could pass for the month.
        return orders.Where(parts => parts.RunDayByDay(table)).Take(2).ToArray() is [var only] ? only : null;
    }

    private bool RunDayByDay(Table table)
    {
        int? first = DayNumber(table, 0);
        int? latest = first;
        for (int row = 1; row < Math.Min(table.RowCount, RowsSearched); row++)
        {
            // A day may have several rows, and the odd day may be missing.
            int? next = DayNumber(table, row);
            if (next - latest is not (>= 0 and <= 7))
            {
                return false;
            }

            latest = next;
        }

        return latest > first;
    }

    private int? DayNumber(Table table, int row) =>
        int.TryParse(table.Text(row, Year), out int year) && year is >= 1800 and <= 2400
        && int.TryParse(table.Text(row, Month), out int month) && month is >= 1 and <= 12
        && int.TryParse(table.Text(row, Day), out int day) && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber
            : null;
}
