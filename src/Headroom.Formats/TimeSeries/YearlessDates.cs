using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>Lends a year to rows that serve for many and name none: <c>01.01.</c>, a month and a day, or no date.</summary>
internal static class YearlessDates
{
    private const short CommonYear = 2001;
    private const short LeapYear = 2004;

    /// <summary>The table and its settings, changed as far as it takes for the rows to have times.</summary>
    public static (Table Table, SeriesSource Source) Complete(Table table, LayoutReader reader)
    {
        SeriesSource source = reader.Source;
        int[] columns = [.. Enumerable.Range(0, table.Headers.Count).Where(column => table.Headers[column].Length > 0)];
        int Called(string key) => table.Headers.ToList().FindIndex(header => Spelling.Key(header) == key);
        bool hasDates = Array.Exists(columns, column => DayHeadings.HoldsDate(table.Text(0, column), out _));
        if (!hasDates && Called("year") < 0 && Called("month") is >= 0 and int month && Called("day") is >= 0 and int day)
        {
            // Any other column of dates says the same again.
            int[] kept = [.. columns.Where(column => column != month && column != day && !IsYearless(table, column))];
            string FromParts(int row, int year) => $"{year}-{table.Text(row, month)}-{table.Text(row, day)}";
            return (Redated(table, kept, "date", FromParts, reader), source with { DateColumn = null });
        }

        if (!hasDates && Array.FindIndex(columns, column => IsYearless(table, column)) is >= 0 and int index)
        {
            int dates = columns[index];
            int[] kept = Array.FindAll(columns, column => column != dates);
            string Completed(int row, int year) => WithYear(table.Text(row, dates), year);
            return (Redated(table, kept, table.Headers[dates], Completed, reader), source);
        }

        if (source.Start is not null || new TimeLayout(table, source).HasDates)
        {
            return (table, source);
        }

        bool has366Days = (long)table.RowCount * (source.StepSeconds ?? 3600) == 366L * Stamp.SecondsPerDay;
        return (table, source with { Start = new Stamp { Year = has366Days ? LeapYear : CommonYear, Month = 1, Day = 1 } });
    }

    /// <summary>Whether a column starts with a day and a month. One like a number needs its header to say so.</summary>
    private static bool IsYearless(Table table, int column)
    {
        string text = table.Text(0, column);
        return (!NumberText.LooksNumeric(text) || TimeLayout.IsAboutTime(table.Headers[column]))
            && !StampText.TryParseClock(text, out _)
            && StampText.TryParse(WithYear(text, LeapYear), out Stamp stamp) && stamp.Year == LeapYear;
    }

    private static string WithYear(string text, int year)
    {
        int colon = text.IndexOf(':', StringComparison.Ordinal);
        int clock = colon < 0 ? text.Length : Math.Max(0, text.LastIndexOf(' ', colon));
        string date = text[..clock].TrimEnd('.', ' ');
        int mark = date.AsSpan().IndexOfAny("./- ");
        return mark < 0 ? text : $"{date}{date[mark]}{year}{text[clock..]}";
    }

    private static Table Redated(Table table, int[] kept, string header, Func<int, int, string> dateIn, LayoutReader reader)
    {
        bool IsLeapDay(Row row) => !StampText.TryParse(dateIn(row.Index, CommonYear), out _)
            && StampText.TryParse(dateIn(row.Index, LeapYear), out _);
        int year = table.Rows.Any(IsLeapDay) ? LeapYear : CommonYear;
        var cells = new RearrangedCells(table, [header, .. kept.Select(column => table.Headers[column])], table.RowCount);
        bool hasNewYear = false;
        for (int row = 0; row < table.RowCount; row++)
        {
            cells.Raw.AddText(0, dateIn(row, year));
            for (int place = 0; place < kept.Length; place++)
            {
                cells.Raw.AddCell(place + 1, table.Cell(row, kept[place]));
            }

            cells.Raw.EndRow(table.RowNumber(row), kept.Length + 1);
            hasNewYear |= row > 0 && IsOn(dateIn(row - 1, year), 12, 31) && IsOn(dateIn(row, year), 1, 1);
        }

        if (hasNewYear)
        {
            reader.Faults.Add($"{table.Name}: its dates have no year and run past 31 December, so it is not clear in which " +
                "year each falls. Write the dates with a year.");
        }

        Table dated = reader.Open(cells);
        RefuseChangingClock(dated, year, reader);
        return dated;
    }

    /// <summary>The clocks change on other dates each year, so rows that serve for every year cannot follow them.</summary>
    private static void RefuseChangingClock(Table dated, int year, LayoutReader reader)
    {
        DateTimeZone zone = reader.Source.Zone ?? new TimeLayout(dated, reader.Source).HeaderZone ?? reader.Zone;
        Offset january = zone.GetUtcOffset(Instant.FromUtc(year, 1, 1, 0, 0));
        Offset july = zone.GetUtcOffset(Instant.FromUtc(year, 7, 1, 0, 0));
        if (january != july && dated.RowCount > 366)
        {
            var standard = ClockAdvice.Of(DateTimeZone.ForOffset(Offset.Min(january, july)), "Or UTC, if it is in UTC.");
            reader.Faults.Add($"{dated.Name}: its dates have no year, so its hours cannot follow the changing clock of " +
                $"{zone.Id}. If it keeps standard time, state {reader.Faults.Advise(standard)} {reader.Under}.");
        }
    }

    private static bool IsOn(string text, int month, int day) => StampText.TryParse(text, out Stamp stamp)
        && ((stamp.Month, stamp.Day) == (month, day) || (stamp.Swapped.Month, stamp.Swapped.Day) == (month, day));
}
