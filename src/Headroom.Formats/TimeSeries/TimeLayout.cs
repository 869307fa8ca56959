using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>Which columns of a series file tell the time, as stated, or by their headers, or by how they run.</summary>
internal sealed class TimeLayout
{
    private static readonly string[] StampKeys =
    [
        "time", "timestamp", "datetime", "date", "hourending", "hourbeginning", "settlementdate", "deliverydate", "operatingdate",
        "operday", "oprdt", "tradingdate", "mtu", "starttime", "intervalstart", "intervalend", "utc", "utctime", "localtime",
        "datum", "zeit", "fecha",
    ];

    private static readonly string[] HourKeys =
    [
        "hourending", "he", "hourend", "hrend", "hourbeginning", "hb", "hourstart", "hour", "hr", "hourofday", "deliveryhour",
        "oprhr", "time", "timeofday", "starttime", "uhrzeit", "hora", "heure",
    ];

    private static readonly string[] PeriodKeys =
        ["settlementperiod", "period", "tradingperiod", "sp", "halfhour", "interval", "deliveryinterval", "step"];

    private static readonly string[] RepeatKeys = ["dstflag", "dst", "isdst", "repeatedhourflag", "repeatedhour"];

    private readonly Table table;
    private readonly string[] keys;

    public TimeLayout(Table table, SeriesSource source)
    {
        this.table = table;
        keys = [.. table.Headers.Select(header => Measure.SplitBracket(header).Measure is { Dimension: Dimension.Power }
            ? ""
            : Spelling.Key(header.Split('(', '[')[0]))];
        int[] dated = [.. Enumerable.Range(0, keys.Length).Where(HoldsDates)];
        Dated = dated;
        int? Stated(string? header, string setting) => header is null ? null : Use(SeriesColumns.Find(table, header, setting));
        Hour = Stated(source.HourColumn, "hour_column");
        Minute = Stated(source.MinuteColumn, "minute_column");
        Period = Stated(source.PeriodColumn, "period_column");
        Date = Stated(source.DateColumn, "date_column");
        int? time = Stated(source.TimeColumn, "time_column");

        // Beside a column of dates, the column of times is that of the times of day.
        int? otherDate = Date ?? BestOf([.. dated.Where(column => !Used.Contains(column))]);
        bool isTimeOfDay = time is { } stated && otherDate is not null && (Date is not null || !dated.Contains(stated))
            && time != Date && Sample(stated).All(text => text.Length <= 13 && !StampText.TryParse(text, out _));
        Hour ??= isTimeOfDay ? time : null;
        Date ??= time is not null && !isTimeOfDay ? time : otherDate;
        Used.UnionWith(dated);

        Year = Take(["year", "yr", "yyyy"], 9999);
        Month = Take(["month", "mo", "mm"], 12);
        Day = Take(["day", "dy", "dd"], 31);
        int? hour = Take(HourKeys, Date is null && Day is null ? int.MaxValue : 2400);
        Hour ??= source.PeriodColumn is null || IsHourOfPeriod(hour) ? hour : null;
        Minute ??= Take(["minute", "min"], 60);
        Period ??= Take(PeriodKeys, Date is null && Day is null ? int.MaxValue : 1500);
        Repeat = Take(RepeatKeys, 1);

        // These say nothing new, but they are not series either.
        Take(["weekday", "dayofweek"], 7);
        Take(["index", "unnamed0", "row"], int.MaxValue);
        Take(["hourofyear"], 8784);
        ZoneColumn = Enumerable.Range(0, keys.Length).Cast<int?>().FirstOrDefault(column => HoldsZones(column!.Value));
        Use(ZoneColumn);
        HasDates = Date is not null || (Year, Month, Day) is (not null, not null, not null);
        IsCounterInferred = (Hour ?? Period) is null;
        FindByPattern(source);
        FindOtherEdge(source);
        OffsetColumn = HasDates ? FindSpare(source, HoldsOffsets) : null;
    }

    /// <summary>Headers that mark a row as the header of a series file.</summary>
    public static Column[] Landmarks { get; } =
    [
        new("time", StampKeys) { Optional = true },
        new("hour", "period", "settlement_period") { Optional = true },
        new("year") { Optional = true },
        new("month") { Optional = true },
    ];

    /// <summary>The column of dates, which may hold times too.</summary>
    public int? Date { get; }

    /// <summary>Every column that holds dates.</summary>
    public int[] Dated { get; }

    public int? Year { get; private set; }

    public int? Month { get; private set; }

    public int? Day { get; private set; }

    public int? Hour { get; private set; }

    public int? Minute { get; private set; }

    public int? Period { get; private set; }

    /// <summary>A column that flags the repeated hour, or daylight time.</summary>
    public int? Repeat { get; }

    /// <summary>A column of offsets or abbreviations, such as EST and EDT.</summary>
    public int? ZoneColumn { get; }

    /// <summary>A column of hours ahead of UTC. Files differ on whether their times include it, so it moves no row.</summary>
    public int? OffsetColumn { get; }

    /// <summary>Whether a second column of times of day gives the end of each step.</summary>
    public bool HasEndColumn { get; private set; }

    /// <summary>Every column that is about time, and so is no series.</summary>
    public HashSet<int> Used { get; } = [];

    public bool HasDates { get; private set; }

    /// <summary>In rows without dates, a column that numbers them.</summary>
    public int? Counter { get; private set; }

    /// <summary>Whether the counter was known by its values alone.</summary>
    public bool IsCounterInferred { get; }

    /// <summary>The clock that the file or its headers settle, as in <c>Time (UTC)</c> or <c>MTU (CET/CEST)</c>.</summary>
    public DateTimeZone? HeaderZone => table.Raw.Zone ?? ZoneIn(Date) ?? ZoneIn(Hour);

    /// <summary>Whether a header could be taken for a part of the time, or for a name and its unit.</summary>
    public static bool IsAboutTime(string header)
    {
        string key = Spelling.Key(header.Split('(', '[')[0]);
        return StampKeys.Contains(key) || HourKeys.Contains(key) || PeriodKeys.Contains(key) || RepeatKeys.Contains(key)
            || key is "year" or "month" or "day" or "minute" or "min" or "weekday" or "index" or "row"
            || SeriesUnits.AmidWords(header) is not null;
    }

    /// <summary>Whether a row holds no number beside its time.</summary>
    public bool IsBlank(int row) => Enumerable.Range(0, keys.Length)
        .All(column => Used.Contains(column) || !NumberText.LooksNumeric(table.Text(row, column)));

    public bool SaysEnd(int column) => keys[column] == "he" || Says(column, "ending") || Words(column).Contains("END")
        || keys[column].EndsWith("end", StringComparison.Ordinal) || keys[column].Contains("endtime", StringComparison.Ordinal);

    public bool SaysStart(int column) => keys[column] == "hb" || Says(column, "begin") || Says(column, "start");

    // Of several columns of dates, one in UTC cannot be misread, and a start is what the study wants.
    private int? BestOf(int[] dated) => dated.Length == 0
        ? null
        : dated.MinBy(column => (
            keys[column] == "time" ? 0 : 1,
            StampText.IsBeyondLimits(table.Text(0, column)) ? 1 : 0,
            Says(column, "utc") ? 0 : 1,
            SaysEnd(column) ? 1 : 0));

    private bool Says(int column, string word) => table.Headers[column].Contains(word, StringComparison.OrdinalIgnoreCase);

    private string[] Words(int column) => table.Headers[column].ToUpperInvariant().Split(' ', '_', '(', ')', '[', ']', ',');

    private DateTimeZone? ZoneIn(int? column) => column is { } index ? NamedClocks.Settled(table.Headers[index]) : null;

    private int? Use(int? column)
    {
        if (column is { } index)
        {
            Used.Add(index);
        }

        return column;
    }

    private bool IsHourOfPeriod(int? hour) =>
        hour is { } hours && Period is { } period && new TimePatterns(table).HoldsPartsOfHours(period, hours);

    /// <summary>Finds the parts of the time that no header has named.</summary>
    private void FindByPattern(SeriesSource source)
    {
        bool hasClock = Date is { } date && Enumerable.Range(0, Math.Min(table.RowCount, 400))
            .Any(row => StampColumn.Parse(table, row, date) is { Seconds: > 0 });
        if (hasClock)
        {
            return;
        }

        var patterns = new TimePatterns(table);
        int? Find(Func<int, bool> holds) => FindSpare(source, holds);
        if (!HasDates)
        {
            Day ??= Find(patterns.HoldsDays);
            Month ??= Day is { } day ? Find(column => patterns.HoldsMonths(column, day)) : null;
            Year ??= Month is { } month && Day is not null ? Find(column => patterns.HoldsYears(column, month)) : null;

            // Where start is stated, it places the rows, as it would if these columns were not understood.
            HasDates = (Year, Month, Day) is (not null, not null, not null) && source.Start is null;
        }

        if ((Date ?? Day) is not { } days)
        {
            Counter = Hour ?? Period ?? (table.Headers[0].Length == 0 && patterns.CountsRows(0) ? 0 : null);
            return;
        }

        if (Hour is null && Period is null && patterns.Recurs(days))
        {
            Hour = Find(patterns.HoldsClocks) ?? Find(column => patterns.HoldsHours(column, days))
                ?? Find(column => patterns.HoldsBareClocks(column, days));
            Period = Hour is null ? Find(column => patterns.HoldsPeriods(column, days)) : null;
        }

        if (Hour is { } hours && Minute is null && Period is null && patterns.Recurs(hours))
        {
            Minute = Find(column => patterns.HoldsMinutes(column, hours));
            Period = Minute is null ? Find(column => patterns.HoldsPartsOfHours(column, hours)) : null;
        }

        Counter = Hour ?? Period;
    }

    /// <summary>Of two columns of times of day that are a step apart, the earlier is its start.</summary>
    private void FindOtherEdge(SeriesSource source)
    {
        if (!HasDates || (Hour ?? Date) is not { } own)
        {
            return;
        }

        var patterns = new TimePatterns(table);
        HasEndColumn = FindSpare(source, column => patterns.EndsStepsOf(column, own)) is not null;
        if (!HasEndColumn && Hour is not null && FindSpare(source, column => patterns.EndsStepsOf(own, column)) is { } starts)
        {
            bool isSettled = source.Stamps != StampMeaning.Unstated || (source.HourColumn ?? source.TimeColumn) is not null
                || SaysEnd(own);
            HasEndColumn = !isSettled;
            Hour = isSettled ? own : starts;
        }
    }

    private bool HoldsOffsets(int column) => keys[column].Contains("offset", StringComparison.Ordinal)
        && (Says(column, "utc") || Says(column, "gmt") || Says(column, "tz") || Says(column, "time"))
        && Sample(column).All(text => NamedClocks.FromHours(text) is not null);

    /// <summary>The first column that runs in some way, of those that the settings and the headers leave free.</summary>
    private int? FindSpare(SeriesSource source, Func<int, bool> holds)
    {
        string?[] stated = [source.NameColumn, source.ValueColumn, .. source.Columns.Select(choice => choice.Column)];
        for (int column = 0; column < keys.Length; column++)
        {
            string header = table.Headers[column];
            bool isFree = !Used.Contains(column) && !LongForm.IsNameHeader(header) && !header.StartsWith('#')
                && header.Length > 0 && Measure.SplitBracket(header).Measure is not { Dimension: Dimension.Power }
                && !stated.Any(wanted => wanted is not null && SeriesColumns.IsCalled(header, wanted));
            if (isFree && holds(column) && !NumbersNames(column, source))
            {
                return Use(column);
            }
        }

        return null;
    }

    /// <summary>In long form, a column that changes along with the names numbers them, and not the hours.</summary>
    private bool NumbersNames(int column, SeriesSource source)
    {
        bool Changes(int index) => table.RowCount > 1 && !table.Cell(1, index).SequenceEqual(table.Cell(0, index));
        bool IsNames(int index) => LongForm.IsNameHeader(table.Headers[index])
            || (source.NameColumn is { } stated && SeriesColumns.IsCalled(table.Headers[index], stated));
        return Changes(column) && Enumerable.Range(0, keys.Length).Any(other => IsNames(other) && Changes(other));
    }

    private IEnumerable<string> Sample(int column) =>
        Enumerable.Range(0, Math.Min(table.RowCount, 3)).Select(row => table.Text(row, column));

    private bool HoldsDates(int column)
    {
        // A number is an Excel date only under a header that says so: 43770 is also a fine load.
        bool named = StampKeys.Contains(keys[column]) || (column == 0 && (Says(column, "date") || Says(column, "time")));
        return Sample(column).Any(text => (named || !NumberText.LooksNumeric(text)) && StampText.TryParse(text, out _))
            || Sample(column).Any(text => !NumberText.LooksNumeric(text) && StampText.IsBeyondLimits(text))
            || (keys[column] is "time" or "timestamp" or "datetime" or "date"
                && Sample(column).Any(text => !NumberText.LooksNumeric(text) && !StampText.TryParseClock(text, out _)));
    }

    private bool HoldsZones(int column) =>
        keys[column] is "timezone" or "tz" or "zone" or "utcoffset" or "offset" && Sample(column).All(text =>
        {
            Stamp stamp = default;
            return (keys[column] != "zone" || text.EndsWith('T') && text != "WEST")
                && StampText.TryParseZone(text, ref stamp) && stamp.OffsetSeconds is not null;
        });

    /// <summary>A column with one of these headers, unless it holds other numbers: an area may be called DAY or SP.</summary>
    private int? Take(string[] keys, int largest)
    {
        foreach (string key in keys)
        {
            int column = Array.IndexOf(this.keys, key);
            column = column >= 0 && Used.Contains(column) ? Array.IndexOf(this.keys, key, column + 1) : column;
            bool couldBeName = key.Length <= 2 || table.Headers.ElementAtOrDefault(Math.Max(0, column)) == "DAY";
            if (column >= 0 && !Used.Contains(column) && !(couldBeName && Date is { } date && this.keys[date] == "time")
                && Sample(column).All(text => !NumberText.TryParse(text, '.', out double value, out _)
                    || (value <= largest && (value == Math.Floor(value) || value < 1))))
            {
                Used.Add(column);
                return column;
            }
        }

        return null;
    }
}
