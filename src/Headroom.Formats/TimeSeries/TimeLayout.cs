using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>Which columns of a series file tell the time, found from their headers and first cells.</summary>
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
        Date = source.TimeColumn is { } stated ? SeriesColumns.Find(table, stated, "time_column") : BestOf(dated);
        Used.UnionWith(dated);
        Used.UnionWith(Date is { } date ? [date] : []);

        Year = Take(["year", "yr", "yyyy"], 2400);
        Month = Take(["month", "mo", "mm"], 12);
        Day = Take(["day", "dy", "dd"], 31);
        Hour = Take(HourKeys, Date is null && Day is null ? int.MaxValue : 2400);
        Minute = Take(["minute", "min"], 60);
        Period = Take(PeriodKeys, Date is null && Day is null ? int.MaxValue : 1500);
        Repeat = Take(RepeatKeys, 1);

        // These say nothing new, but they are not series either.
        Take(["weekday", "dayofweek"], 7);
        Take(["index", "unnamed0", "row"], int.MaxValue);
        Take(["hourofyear"], 8784);
        ZoneColumn = Enumerable.Range(0, keys.Length).Cast<int?>().FirstOrDefault(column => HoldsZones(column!.Value));
        Used.UnionWith(ZoneColumn is { } zone ? [zone] : []);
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

    public int? Year { get; }

    public int? Month { get; }

    public int? Day { get; }

    public int? Hour { get; }

    public int? Minute { get; }

    public int? Period { get; }

    /// <summary>A column that flags the repeated hour, or daylight time.</summary>
    public int? Repeat { get; }

    /// <summary>A column of offsets or abbreviations, such as EST and EDT.</summary>
    public int? ZoneColumn { get; }

    /// <summary>Every column that is about time, and so is no series.</summary>
    public HashSet<int> Used { get; } = [];

    public bool HasDates => Date is not null || (Year, Month, Day) is (not null, not null, not null);

    /// <summary>The clock that the headers name, as in <c>Time (UTC)</c> or <c>MTU (CET/CEST)</c>.</summary>
    public DateTimeZone? HeaderZone => table.Raw.Zone
        ?? new[] { Date, Hour }.OfType<int>().Select(ZoneIn).FirstOrDefault(zone => zone is not null);

    /// <summary>Whether a header could be taken for a part of the time.</summary>
    public static bool IsAboutTime(string header)
    {
        string key = Spelling.Key(header.Split('(', '[')[0]);
        return StampKeys.Contains(key) || HourKeys.Contains(key) || PeriodKeys.Contains(key) || RepeatKeys.Contains(key)
            || key is "year" or "month" or "day" or "minute" or "min" or "weekday" or "index" or "row";
    }

    public bool SaysEnd(int column) => keys[column] == "he" || Says(column, "ending") || Words(column).Contains("END")
        || keys[column].EndsWith("end", StringComparison.Ordinal) || keys[column].Contains("endtime", StringComparison.Ordinal);

    public bool SaysStart(int column) => keys[column] == "hb" || Says(column, "begin") || Says(column, "start");

    // Of several columns of dates, one in UTC cannot be misread, and a start is what the study wants.
    private int? BestOf(int[] dated) => dated.Length == 0
        ? null
        : dated.MinBy(column => (keys[column] == "time" ? 0 : 1, Says(column, "utc") ? 0 : 1, SaysEnd(column) ? 1 : 0));

    private bool Says(int column, string word) => table.Headers[column].Contains(word, StringComparison.OrdinalIgnoreCase);

    private string[] Words(int column) => table.Headers[column].ToUpperInvariant().Split(' ', '_', '(', ')', '[', ']', ',');

    private DateTimeZone? ZoneIn(int column)
    {
        foreach (string word in Words(column))
        {
            Stamp stamp = default;
            string? name = word switch
            {
                "CET/CEST" => "Europe/Brussels",
                "EET/EEST" => "Europe/Helsinki",
                "WET/WEST" or "GMT/BST" => "Europe/London",
                "EPT" => "America/New_York",
                "CPT" => "America/Chicago",
                "MPT" => "America/Denver",
                "PPT" => "America/Los_Angeles",
                _ => null,
            };
            if (name is not null)
            {
                return ZoneNames.Find(name);
            }

            // "CET" or "EST" alone is used both for the standard time and for the clock that changes, so it settles nothing.
            if (word.Length >= 3 && StampText.TryParseZone(word, ref stamp)
                && stamp is { OffsetSeconds: { } offset, IsAbbreviated: false })
            {
                return offset == 0 ? DateTimeZone.Utc : DateTimeZone.ForOffset(Offset.FromSeconds(offset));
            }
        }

        return null;
    }

    private IEnumerable<string> Sample(int column) =>
        Enumerable.Range(0, Math.Min(table.RowCount, 3)).Select(row => table.Text(row, column));

    private bool HoldsDates(int column)
    {
        // A number is an Excel date only under a header that says so: 43770 is also a fine load.
        bool named = StampKeys.Contains(keys[column]) || (column == 0 && (Says(column, "date") || Says(column, "time")));
        return Sample(column).Any(text => (named || !NumberText.LooksNumeric(text)) && StampText.TryParse(text, out _))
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
