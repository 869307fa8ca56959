using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>
/// Puts each row's date, hour, period and zone cells together into one stamp, and works out what the stamps mark.
/// </summary>
internal sealed class RowStamps
{
    private static readonly int[] PeriodsPerDay = [24, 48, 96, 144, 288];

    private readonly Table table;
    private readonly TimeLayout layout;
    private readonly SeriesSource source;
    private readonly DateTimeZone zone;
    private readonly int faultsBefore;

    private RowStamps(Table table, TimeLayout layout, SeriesSource source, DateTimeZone zone)
    {
        this.table = table;
        this.layout = layout;
        this.source = source;
        this.zone = zone;
        faultsBefore = table.Faults.Count;
        Column = layout.Date ?? layout.Day!.Value;
        Stamp?[] dates = layout.Date is { } date ? StampColumn.Read(table, date, [], isSeries: true) : DatesFromParts();
        Stamps = HasFaults ? [] : Array.ConvertAll(dates, stamp => stamp!.Value);
    }

    public Stamp[] Stamps { get; }

    /// <summary>
    /// With <see cref="StampMeaning.Period"/>, a stamp's seconds are time elapsed since midnight, not time on the clock.
    /// </summary>
    public StampMeaning Meaning { get; private set; }

    /// <summary>The step, where the layout itself gives it.</summary>
    public int? StepSeconds { get; private set; }

    /// <summary>The column to name in a fault about a row's time.</summary>
    public int Column { get; private set; }

    /// <summary>Rows with no value, for an hour or a period that their day does not have.</summary>
    public HashSet<int> Padding { get; } = [];

    private bool HasFaults => table.Faults.Count > faultsBefore;

    /// <summary>The stamps, or null after reporting why there are none.</summary>
    public static RowStamps? Read(Table table, TimeLayout layout, SeriesSource source, DateTimeZone zone)
    {
        var rows = new RowStamps(table, layout, source, zone);
        if (!rows.HasFaults)
        {
            rows.AddTimesOfDay();
            rows.AddZones();
        }

        return rows.HasFaults ? null : rows;
    }

    private Stamp?[] DatesFromParts()
    {
        var dates = new Stamp?[table.RowCount];
        double[] years = table.Numbers(new Match(layout.Year!.Value));
        double[] days = table.Numbers(new Match(Column));
        for (int row = 0; row < dates.Length; row++)
        {
            RowLoop.CheckCancellation(row);
            string month = table.Text(row, layout.Month!.Value);
            double number = NumberText.TryParse(month, '.', out double value, out _) ? value : StampText.MonthNumber(month);
            dates[row] = new Stamp
            {
                Year = (short)Whole(years[row], 9999),
                Month = (byte)Whole(number, 12),
                Day = (byte)Whole(days[row], 31),
            };
            if (years[row] is (>= 100 and < Stamp.FirstYear) or > Stamp.LastYear)
            {
                table.Fault(row, layout.Year.Value, $"{Faults.Quote(table.Text(row, layout.Year.Value))} {Stamp.BeyondLimits}");
            }
            else if (dates[row] is { IsValid: false })
            {
                table.Fault(row, Column,
                    $"year {Faults.Quote(table.Text(row, layout.Year.Value))}, month {Faults.Quote(month)} and day " +
                    $"{Faults.Quote(table.Text(row, Column))} are not a date. Mend them; the year needs four digits.");
            }
        }

        return dates;

        static int Whole(double value, int most) => value >= 0 && value <= most && value == Math.Floor(value) ? (int)value : 0;
    }

    private void AddTimesOfDay()
    {
        bool datesOnly = Array.TrueForAll(Stamps, stamp => stamp.Seconds == 0);
        if (datesOnly && layout.Hour is { } hour)
        {
            Column = hour;
            AddHours();
        }
        else if (datesOnly && layout.Period is { } period)
        {
            Column = period;
            AddPeriods(Counts(period, least: 0, usualLeast: 1, most: 1500), null);
        }
        else
        {
            CloseDaysAtMidnight(Stamps);
            bool endsAt24 = Array.Exists(Stamps, stamp => stamp.Seconds == Stamp.SecondsPerDay);
            bool seemsToEnd = layout.SaysEnd(Column) || (endsAt24 && !layout.SaysStart(Column));
            Meaning = StatedMeaning(Stamps) ?? (seemsToEnd ? StampMeaning.End : StampMeaning.Start);
        }
    }

    /// <summary>Where 00:00 is always the last time under its date, straight after the late evening, it is 24:00.</summary>
    private void CloseDaysAtMidnight(Stamp[] clocks)
    {
        const int LateEvening = 23 * 3600;
        bool IsSameDay(int row, int other) =>
            other >= 0 && other < Stamps.Length && Stamps[row].DayNumber == Stamps[other].DayNumber;
        if (source.Stamps is StampMeaning.Start or StampMeaning.Period || layout.SaysStart(Column) || layout.HasEndColumn)
        {
            return;
        }

        var midnights = new List<int>();
        for (int row = 0; row < clocks.Length; row++)
        {
            if (clocks[row].Seconds > 0)
            {
                continue;
            }

            // In long form, a time may stand on several rows together.
            bool followsEvening = IsSameDay(row, row - 1) && clocks[row - 1].Seconds is 0 or >= LateEvening;
            bool isLast = !IsSameDay(row, row + 1) || clocks[row + 1].Seconds == 0;
            if (!followsEvening || !isLast || clocks[row].IsInterval)
            {
                return;
            }

            midnights.Add(row);
        }

        midnights.ForEach(row => clocks[row] = clocks[row] with { Seconds = Stamp.SecondsPerDay });
        if (midnights.Count > 0)
        {
            table.Faults.Note($"{table.Name}: 00:00 comes last under each date, and was read as 24:00.");
        }
    }

    // A cell that gives a span is taken at its start, whatever the user has stated.
    private StampMeaning? StatedMeaning(Stamp[] stamps)
    {
        if (Array.Exists(stamps, stamp => stamp.IsInterval))
        {
            return StampMeaning.Start;
        }

        return source.Stamps is StampMeaning.Start or StampMeaning.End ? source.Stamps : null;
    }

    private StampMeaning MeaningOfHours(bool has24, bool hasZero, bool numbered)
    {
        if (layout.SaysEnd(Column) || (has24 && !hasZero))
        {
            return StampMeaning.End;
        }

        return hasZero || !numbered || layout.SaysStart(Column) ? StampMeaning.Start : StampMeaning.Unstated;
    }

    // From an hour's stamp to that of its numbered part: interval 1 of the hour ending at 01:00 ends at 00:15.
    private int SecondsOfPart(int? part, int partSeconds) => part switch
    {
        null => 0,
        int number when Meaning == StampMeaning.End => (number * partSeconds) - 3600,
        int number => (number - 1) * partSeconds,
    };

    private void AddHours()
    {
        var clocks = new Stamp[Stamps.Length];
        bool numbered = layout.Minute is null;
        for (int row = 0; row < clocks.Length; row++)
        {
            RowLoop.CheckCancellation(row);
            string text = table.Text(row, Column);
            numbered &= !text.Contains(':');
            if (!TryClock(text, out clocks[row]))
            {
                table.Fault(row, Column, $"{Faults.Quote(text)} is not a time of day. Write one such as 18 or 18:30.");
            }
        }

        if (layout.Minute is null && layout.Period is null)
        {
            CloseDaysAtMidnight(clocks);
        }

        int[] hours = Array.ConvertAll(clocks, clock => clock.Seconds / 3600);
        if (HasFaults || (numbered && layout.Period is null && TakeHoursAsPeriods(hours, clocks)))
        {
            return;
        }

        bool has24 = hours.Contains(24);
        bool hasZero = Array.Exists(clocks, clock => clock.Seconds == 0);
        Meaning = StatedMeaning(clocks) ?? MeaningOfHours(has24, hasZero, numbered);
        if (Meaning == StampMeaning.Unstated)
        {
            table.Faults.Advise(SettingAdvice.OfText("stamps", "end", "Or start, if hour 1 starts at 01:00."));
            table.Fault(0, Column, "with neither an hour 0 nor an hour 24, it is not clear whether hour 1 starts or ends at " +
                "01:00. State stamps = \"end\" or \"start\" in study.toml.");
        }

        int[]? minutes = layout.Minute is { } minute ? Counts(minute, least: 0, usualLeast: 0, most: 60) : null;
        int[]? parts = minutes is null && layout.Period is { } period && numbered
            ? Counts(period, least: 1, usualLeast: 1, most: 12)
            : null;
        int partSeconds = parts is null || HasFaults ? 0 : 3600 / parts.Max();
        for (int row = 0; row < clocks.Length && !HasFaults; row++)
        {
            int within = minutes is not null ? 60 * minutes[row] : SecondsOfPart(parts?[row], partSeconds);
            Stamps[row] = clocks[row] with
            {
                Year = Stamps[row].Year,
                Month = Stamps[row].Month,
                Day = Stamps[row].Day,
                Seconds = clocks[row].Seconds + within,
                OffsetSeconds = clocks[row].OffsetSeconds ?? Stamps[row].OffsetSeconds,
            };
        }

        if (minutes is not null && has24 && !hasZero && minutes.Where((_, row) => hours[row] == 24).Any(value => value > 0))
        {
            table.Fault(0, Column, "hours 1 to 24 with minutes beside them are ambiguous. Write hours from 0 to 23.");
        }
    }

    /// <summary>
    /// Numbered hours follow the clock (1, 2, 4 in spring) or count from midnight (1 to 23). They differ only on the days when
    /// the clocks change, and those days tell which it is.
    /// </summary>
    private bool TakeHoursAsPeriods(int[] hours, Stamp[] clocks)
    {
        int[] shortDay = zone.MinOffset == zone.MaxOffset ? [] :
        [
            .. Enumerable.Range(0, hours.Length).GroupBy(row => Stamps[row].DayNumber)
                .Where(day => DayLength(day.Key) < Stamp.SecondsPerDay)
                .SelectMany(day => day.Where(row => !layout.IsBlank(row)).Select(row => hours[row])).Distinct(),
        ];
        if (source.Stamps == StampMeaning.Period || (shortDay.Length == 23 && shortDay.Min() == 1 && shortDay.Max() == 23))
        {
            AddPeriods(hours, 3600);
            return true;
        }

        foreach (int row in Enumerable.Range(0, hours.Length).Where(row => hours[row] == 25))
        {
            long midnight = (long)Stamps[row].DayNumber * Stamp.SecondsPerDay;
            int? repeated = Enumerable.Range(0, 24)
                .Cast<int?>()
                .FirstOrDefault(hour => zone.MapLocal(Stamp.Local(midnight + (3600 * hour!.Value))).Count == 2);
            if (repeated is null && layout.IsBlank(row))
            {
                Padding.Add(row);
                continue;
            }

            bool followsClock =
                source.Stamps == StampMeaning.End || shortDay.Contains(24) || (row > 0 && hours[row - 1] == repeated + 1);
            if (repeated is not null && followsClock)
            {
                clocks[row] = clocks[row] with { Seconds = 3600 * (repeated.Value + 1), IsRepeat = true };
                continue;
            }

            if (repeated is not null)
            {
                table.Faults.Advise(SettingAdvice.OfText("stamps", "period", "Or end, if hour 25 is the repeated hour."));
            }

            table.Fault(row, Column, repeated is null
                ? $"this day has no hour 25 in {zone.Id}. {AskForZone(row, "Europe/Brussels")}"
                : "hour 25 could be the repeated hour or the day's last. State stamps = \"end\" for the " +
                    "first, or \"period\" for the second.");
        }

        return HasFaults;
    }

    private void AddPeriods(int[] periods, int? stepSeconds)
    {
        if (HasFaults)
        {
            return;
        }

        // A day when the clocks change has an hour's periods more or fewer.
        int first = periods.Min() == 0 ? 0 : 1;
        int most = periods.Max() + 1 - first;
        int perDay = PeriodsPerDay.FirstOrDefault(count => most == count || Math.Abs(most - count) == count / 24);
        StepSeconds = stepSeconds ?? source.StepSeconds ?? (perDay > 0 ? Stamp.SecondsPerDay / perDay : null);
        if (StepSeconds is not { } step)
        {
            table.Fault(0, Column, $"periods up to {most} do not show how long one is. State step_minutes in study.toml.");
            return;
        }

        Meaning = StampMeaning.Period;
        (int Day, long Seconds) length = (int.MinValue, 0);
        for (int row = 0; row < periods.Length; row++)
        {
            length = length.Day == Stamps[row].DayNumber ? length : (Stamps[row].DayNumber, DayLength(Stamps[row].DayNumber));
            Stamps[row] = Stamps[row] with { Seconds = (periods[row] - first) * step };
            if (Stamps[row].Seconds >= length.Seconds && layout.IsBlank(row))
            {
                Padding.Add(row);
            }
            else if (Stamps[row].Seconds >= length.Seconds)
            {
                table.Fault(row, Column, $"this day has only {length.Seconds / step} periods in {zone.Id}, so it has no period " +
                    $"{periods[row]}. {AskForZone(row, step == 1800 ? "Europe/London" : "Europe/Brussels")}");
            }
        }
    }

    /// <summary>The cure for a row that its day is too short to hold.</summary>
    private string AskForZone(int row, string likely)
    {
        const string Cure = "State the file's time_zone in study.toml";
        int day = Stamps[row].DayNumber;
        if (DayLength(day) < Stamp.SecondsPerDay)
        {
            long midnight = (long)day * Stamp.SecondsPerDay;
            int offset = zone.GetUtcOffset(Instant.FromUnixTimeSeconds(midnight - Stamp.SecondsPerDay)).Seconds;
            var standard = SettingAdvice.OfText("time_zone", NamedClocks.Fixed(offset).Id, "Only if it keeps standard time.");
            return $"{Cure}: {table.Faults.Advise(standard)} if it keeps standard time all year.";
        }

        return ClockChanges.GoingBackOn(day, likely) is { } changing
            ? $"{Cure}, such as {table.Faults.Advise(ClockAdvice.Guessed(changing))}, whose clocks went back on this day."
            : $"{Cure}.";
    }

    private void AddZones()
    {
        for (int row = 0; row < Stamps.Length; row++)
        {
            RowLoop.CheckCancellation(row);
            if (layout.ZoneColumn is { } zone && !StampText.TryParseZone(table.Text(row, zone), ref Stamps[row]))
            {
                table.Fault(row, zone,
                    $"{Faults.Quote(table.Text(row, zone))} is not a known zone. Write an offset such as -05:00.");
            }

            if (layout.Repeat is { } repeat && MarksRepeat(table.Text(row, repeat)))
            {
                Stamps[row] = Stamps[row] with { IsRepeat = true };
            }
        }
    }

    private static bool MarksRepeat(string flag) => flag is "*" or "DST" || Row.ParseFlag(flag) == true;

    private int[] Counts(int column, int least, int usualLeast, int most)
    {
        double[] values = table.Numbers(new Match(column));
        for (int row = 0; row < values.Length; row++)
        {
            if (!(values[row] >= least && values[row] <= most && values[row] == Math.Floor(values[row])))
            {
                table.Fault(row, column,
                    $"{Faults.Quote(table.Text(row, column))} is not a whole number from {usualLeast} to {most}. Mend it.");
            }
        }

        return Array.ConvertAll(values, value => (int)value);
    }

    private long DayLength(int dayNumber)
    {
        LocalDate date = Stamp.Local((long)dayNumber * Stamp.SecondsPerDay).Date;
        return (long)(zone.AtStartOfDay(date.PlusDays(1)) - zone.AtStartOfDay(date)).TotalSeconds;
    }

    private static bool TryClock(string text, out Stamp clock)
    {
        // Four digits are hours and minutes, as in 0015.
        char mark = text.Contains(',') ? ',' : '.';
        bool isNumber = NumberText.TryParse(text, mark, out double value, out Measure? unit) && unit is null;
        if (isNumber && value is >= 0 and <= 25 && !(text.Length == 4 && text.All(char.IsAsciiDigit)))
        {
            clock = new Stamp { Seconds = 60 * (int)Math.Round(60 * value), HasClock = true };
            return value == Math.Floor(value);
        }

        // 100 is 01:00 with its leading zero lost.
        return StampText.TryParseClock(text.Length == 3 && text.All(char.IsAsciiDigit) ? $"0{text}" : text, out clock);
    }
}
