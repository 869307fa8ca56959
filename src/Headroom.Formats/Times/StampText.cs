using Headroom.Formats.Tables;

namespace Headroom.Formats.Times;

/// <summary>Reads dates and times in the ways that operators and spreadsheets write them.</summary>
internal ref struct StampText
{
    private const int ExcelDayOf1970 = 25_569;
    private const int NoSuchHour = 99;

    private static readonly string[] Months =
    [
        "january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december",
    ];

    private static readonly string[] Weekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    private readonly ReadOnlySpan<char> text;
    private int at;

    private StampText(ReadOnlySpan<char> text) => this.text = text;

    private readonly char Next => at < text.Length ? text[at] : '\0';

    private readonly bool AtEnd => at >= text.Length;

    /// <summary>Reads a date, with or without a time. Where day and month could be swapped, the day is taken first.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Stamp stamp)
    {
        stamp = default;
        text = text.Trim().TrimStart('\'');
        if (text.Length is < 5 or > 100)
        {
            return false;
        }

        var reader = new StampText(text);
        bool isDate = reader.ReadStamp(out stamp) && (stamp.IsValid || stamp.Swapped.IsValid);
        return (isDate && (reader.AtEnd || reader.ReadEnd(ref stamp))) || TrySerial(text, out stamp);
    }

    /// <summary>Whether a text would be a date, but for a year outside the limits.</summary>
    public static bool IsBeyondLimits(ReadOnlySpan<char> text)
    {
        var reader = new StampText(text.Trim().TrimStart('\''));
        if (text.Length > 100 || !reader.ReadStamp(out Stamp stamp) || stamp.Year is >= Stamp.FirstYear and <= Stamp.LastYear)
        {
            return false;
        }

        Stamp inLeapYear = stamp with { Year = 2000 };
        return (inLeapYear.IsValid || inLeapYear.Swapped.IsValid) && (reader.AtEnd || reader.ReadEnd(ref stamp));
    }

    /// <summary>Reads a time of day alone, such as <c>24:00</c>, <c>HE 02*</c>, <c>7</c> or <c>00:00 - 00:15</c>.</summary>
    public static bool TryParseClock(ReadOnlySpan<char> text, out Stamp clock)
    {
        clock = default;
        var reader = new StampText(text.Trim());
        return reader.ReadClock(ref clock) && reader.ReadZone(ref clock) && (reader.AtEnd || reader.ReadEnd(ref clock));
    }

    /// <summary>Adds to a stamp what a separate cell says of its zone, such as <c>EST</c> or <c>-05:00</c>.</summary>
    public static bool TryParseZone(ReadOnlySpan<char> text, ref Stamp stamp)
    {
        var reader = new StampText(text.Trim());
        return reader.ReadZone(ref stamp) && reader.AtEnd;
    }

    /// <summary>The number of a month named in English, in full or by three letters or more; otherwise 0.</summary>
    public static int MonthNumber(ReadOnlySpan<char> word) => IndexOfName(Months, word) + 1;

    /// <summary>Days as Excel counts them, or seconds or milliseconds since 1970 in UTC.</summary>
    private static bool TrySerial(ReadOnlySpan<char> text, out Stamp stamp)
    {
        stamp = default;
        if (!char.IsAsciiDigit(text[0]) || !char.IsAsciiDigit(text[^1]))
        {
            return false;
        }

        // Of the two readings of 45,292, only one is a day that a study could hold.
        static bool Read(string number, char mark, out double read) =>
            NumberText.TryParse(number, mark, out read, out _) && read >= 10_000;
        if (!Read(text.ToString(), '.', out double value) && !Read(text.ToString(), ',', out value))
        {
            return false;
        }

        if (value < 100_000)
        {
            // To the minute, since a serial is often saved with too few decimals to give the second.
            stamp = Stamp.FromClockSeconds(60 * (long)Math.Round((value - ExcelDayOf1970) * 1440));
        }
        else if (value is (>= 3e8 and < 1.9e9) or (>= 3e11 and < 4e12))
        {
            stamp = Stamp.FromClockSeconds((long)(value < 1e11 ? value : value / 1000)) with { OffsetSeconds = 0 };
        }

        return stamp.IsValid;
    }

    private static int IndexOfName(string[] names, ReadOnlySpan<char> word)
    {
        for (int i = 0; i < names.Length && word.Length >= 3; i++)
        {
            if (names[i].AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return i;
            }
        }

        return -1;
    }

    private bool ReadStamp(out Stamp stamp)
    {
        if (!ReadDate(out stamp))
        {
            return false;
        }

        int afterDate = at;
        Skip(" ,T_:\u00A0");
        Take("at ");
        if (!ReadClock(ref stamp))
        {
            at = afterDate;
            return Next == '-' || ReadZone(ref stamp);
        }

        return ReadZone(ref stamp);
    }

    /// <summary>The second half of a span. Only its start is kept: the step comes from the rows.</summary>
    private bool ReadEnd(ref Stamp stamp)
    {
        Skip(" ");
        if (!(Take("-") || Take("\u2013") || Take("/") || Take("to ")))
        {
            return false;
        }

        Skip(" ");
        int start = at;
        stamp = stamp with { IsInterval = true };
        if (ReadStamp(out Stamp end) && AtEnd)
        {
            return true;
        }

        at = start;
        return ReadClock(ref end) && ReadZone(ref end) && AtEnd;
    }

    private bool ReadDate(out Stamp stamp)
    {
        stamp = default;
        int start = at;
        if (IndexOfName(Weekdays, Word()) < 0)
        {
            at = start;
        }

        Skip(" ,.");
        int month = MonthNumber(Word());
        if (month > 0)
        {
            return ReadDateAfterMonth(month, out stamp);
        }

        bool isOtherWord = at > 0 && char.IsLetter(text[at - 1]);
        return !isOtherWord && ReadDateFromDigits(out stamp);
    }

    /// <summary>The rest of a date such as <c>January 31st, 2024</c>.</summary>
    private bool ReadDateAfterMonth(int month, out Stamp stamp)
    {
        Skip(" .-/");
        int day = Digits(2, out _);
        SkipOrdinal();
        Skip(" ,-/");
        int year = Digits(4, out int yearDigits);
        return TryDate(year, yearDigits, month, day, maySwap: false, out stamp);
    }

    /// <summary>A date such as <c>20240131</c>, <c>2024-01-31</c>, <c>31/01/2024</c> or <c>31 Jan 24</c>.</summary>
    private bool ReadDateFromDigits(out Stamp stamp)
    {
        stamp = default;
        int first = Digits(8, out int firstDigits);
        if (firstDigits == 8)
        {
            return TryDate(first / 10_000, yearDigits: 4, first / 100 % 100, first % 100, maySwap: false, out stamp);
        }

        SkipOrdinal();
        char separator = Next;
        Skip("-/. ");
        int month = MonthNumber(Word());
        bool isMonthNamed = month > 0;
        if (!isMonthNamed)
        {
            if (separator is not ('-' or '/' or '.') || !char.IsAsciiDigit(Next) || char.IsLetter(text[at - 1]))
            {
                return false;
            }

            month = Digits(2, out _);
            if (Next != separator)
            {
                return false;
            }
        }

        Skip("-/., ");
        if (firstDigits == 4)
        {
            int day = Digits(2, out _);
            return TryDate(first, yearDigits: 4, month, day, maySwap: false, out stamp);
        }

        // 24-01-02 could start with its year too.
        int year = Digits(4, out int yearDigits);
        bool couldBeYearFirst = !isMonthNamed && yearDigits == 2 && separator == '-';
        return firstDigits is 1 or 2
            && !couldBeYearFirst
            && TryDate(year, yearDigits, month, first, maySwap: !isMonthNamed, out stamp);
    }

    private static bool TryDate(int year, int yearDigits, int month, int day, bool maySwap, out Stamp stamp)
    {
        if (yearDigits == 2)
        {
            year += year < 70 ? 2000 : 1900;
        }

        stamp = new Stamp { Year = (short)year, Month = (byte)month, Day = (byte)day, MaySwap = maySwap };
        return yearDigits is 2 or 4;
    }

    private bool ReadClock(ref Stamp stamp)
    {
        _ = Take("HE") || Take("H");
        Skip(" ");
        int hour = Digits(2, out int digits);
        int minute = 0;
        int second = 0;
        if (digits == 0)
        {
            return false;
        }

        // German operators write the two passes through the repeated hour as 2A:00 and 2B:00.
        if (Next is 'A' or 'B' && at + 1 < text.Length && text[at + 1] == ':')
        {
            stamp = stamp with { IsRepeat = Next == 'B' };
            at++;
        }

        if (TakeClockSeparator())
        {
            minute = Digits(2, out digits);
            if (digits == 2 && TakeClockSeparator())
            {
                second = Digits(2, out digits);
                if (Next is '.' or ',')
                {
                    at++;
                    second += Next is >= '5' and <= '9' ? 1 : 0;
                    Skip("0123456789");
                }
            }

            if (digits != 2)
            {
                return false;
            }
        }

        int afterDigits = at;
        Skip(" \u00A0\u202F");
        bool morning = Take("AM") || Take("A.M.");
        bool afternoon = !morning && (Take("PM") || Take("P.M."));
        if (morning || afternoon)
        {
            hour = hour is >= 1 and <= 12 ? (hour % 12) + (afternoon ? 12 : 0) : NoSuchHour;
        }
        else
        {
            at = afterDigits;
        }

        stamp = stamp with { Seconds = (3600 * hour) + (60 * minute) + second, HasClock = true };
        return minute < 60 && second <= 60 && stamp.Seconds <= Stamp.SecondsPerDay;
    }

    /// <summary>Passes what stands between hours, minutes and seconds, which in 20240131T0630 is nothing.</summary>
    private bool TakeClockSeparator()
    {
        // Not a full stop: 7.50 could be half past seven.
        at += Next is ':' or 'h' && at + 1 < text.Length && char.IsAsciiDigit(text[at + 1]) ? 1 : 0;
        return char.IsAsciiDigit(Next);
    }

    private bool ReadZone(ref Stamp stamp)
    {
        int start = at;
        Skip(" (");
        ReadOnlySpan<char> word = Word();
        if (word is "DST" or "dst" or "X" or "x" or "B" or "b" || (word.IsEmpty && Take("*")))
        {
            stamp = stamp with { IsRepeat = true };
        }
        else if (ZoneNames.OffsetSeconds(word) is { } named)
        {
            stamp = stamp with { OffsetSeconds = named, IsAbbreviated = named != 0 };
        }
        else if (!word.IsEmpty && word is not ("A" or "a"))
        {
            at = start;
            return true;
        }

        if (Next is '+' or '-' or '\u2212' && at + 1 < text.Length && char.IsAsciiDigit(text[at + 1]))
        {
            int sign = Next == '+' ? 1 : -1;
            at++;
            int hours = Digits(2, out _);
            Take(":");
            int minutes = Digits(2, out _);
            stamp = stamp with { OffsetSeconds = sign * ((3600 * hours) + (60 * minutes)), IsAbbreviated = false };
            if (hours > 14 || minutes % 15 != 0)
            {
                return false;
            }
        }

        Take(")");
        return true;
    }

    private void SkipOrdinal() => _ = Take("st") || Take("nd") || Take("rd") || Take("th");

    private int Digits(int most, out int count)
    {
        int value = 0;
        for (count = 0; count < most && char.IsAsciiDigit(Next); count++)
        {
            value = (10 * value) + (Next - '0');
            at++;
        }

        return value;
    }

    private ReadOnlySpan<char> Word()
    {
        int start = at;
        while (char.IsAsciiLetter(Next))
        {
            at++;
        }

        return text[start..at];
    }

    private void Skip(string characters)
    {
        while (!AtEnd && characters.Contains(Next, StringComparison.Ordinal))
        {
            at++;
        }
    }

    private bool Take(string word)
    {
        bool found = !AtEnd && text[at..].StartsWith(word, StringComparison.OrdinalIgnoreCase);
        at += found ? word.Length : 0;
        return found;
    }
}
