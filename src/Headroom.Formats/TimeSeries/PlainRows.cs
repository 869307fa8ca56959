using System.Globalization;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>Gives times to rows that follow one another from a stated start: those with no dates, and a typical year's.</summary>
internal sealed class PlainRows(Table table, TimeLayout layout, SeriesSource source, DateTimeZone zone, bool isLoad)
{
    private const string AnyYear = "The year is only an example. It must be that of the study's other series.";

    private Faults Faults => table.Faults;

    /// <summary>Whether the months follow one another, but are taken from different years.</summary>
    public static bool AreTypicalYear(Stamp[] stamps)
    {
        int joins = 0;
        for (int i = 1; i < stamps.Length; i++)
        {
            if (stamps[i].Year != stamps[i - 1].Year)
            {
                bool isJoin = stamps[i].Day == 1 && stamps[i - 1].Day >= 28 && stamps[i].Month == stamps[i - 1].Month + 1;
                if (!isJoin)
                {
                    return false;
                }

                joins++;
            }
        }

        return joins > 0;
    }

    /// <summary>The times of rows without dates, or null after reporting why they have none.</summary>
    public RowTimes? Undated(int[] rows)
    {
        Stamp? own = FirstMonthAndDay();
        int? impliedStep = ImpliedStep();
        if (source.Start is not { } start)
        {
            RefuseUndated(own, impliedStep);
            return null;
        }

        // Here a row's place is its time, so one that is blank or skipped would shift all the rest.
        int? counted = FirstBreak(Counts(rows));
        int? broken = layout.IsCounterInferred || !IsCounted
            ? FirstBreak(Array.ConvertAll(rows, row => (double)table.RowNumber(row)))
            : counted;
        if (broken is { } index)
        {
            Faults.Add($"{table.Name}, row {table.RowNumber(rows[index])}: a row is blank or missing just above, and the rows " +
                "have no times to place the rest by. Remove a blank row, or write NA for a missing value.");
            return null;
        }

        if (counted is { } jump)
        {
            Faults.Warn($"{table.Name}, row {table.RowNumber(rows[jump])}: {table.Label(layout.Counter!.Value)} does not " +
                "run on from the row above. If a row is missing, all later ones are too early. Add it, with NA for its values.");
        }

        if (source.StepSeconds is null && impliedStep is { } step and not 3600)
        {
            Faults.Warn($"{table.Name}: the rows were taken to be 1 hour apart, but their times of day are " +
                $"{TimeWords.Span(step)} apart. Every duration is then wrong. " +
                $"State {AdviseStep(step)} for the file in study.toml.");
        }

        QuestionStart(own, start);
        return From(start, rows, source.StepSeconds ?? 3600);
    }

    /// <summary>The times of rows whose own years are to be replaced, or null after reporting why they have none.</summary>
    public RowTimes? Redated(RowStamps all, int[] rows)
    {
        Stamp[] stamps = Array.ConvertAll(rows, row => all.Stamps[row]);
        long[] clock = Array.ConvertAll(stamps, stamp => stamp.ClockSeconds - (stamp.OffsetSeconds ?? 0));
        int step = all.StepSeconds ?? source.StepSeconds ?? SeriesTimes.UsualStep(clock) ?? 3600;

        // A time such as 00:30 in hourly rows marks the middle of its step.
        int seconds = stamps[0].Seconds - (all.Meaning == StampMeaning.End ? step : 0);
        Stamp own = stamps[0] with { Seconds = Math.Max(0, seconds - (seconds % step)) };
        if (source.Start is not { } start)
        {
            bool hasLeapDay = Array.Exists(stamps, stamp => stamp is { Month: 2, Day: 29 });
            string cause = source.ReplacesDates ? "replace_dates is stated, but start is not"
                : "its months are from different years, as in a typical year";
            Faults.Add($"{table.Name}: {cause}. To have the rows follow one another, state {AdviseStart(own, hasLeapDay)} for " +
                "the file in study.toml, with the year of the study's other series.");
            return null;
        }

        for (int i = 1; i < stamps.Length; i++)
        {
            // From one month to the next the year may change, and a leap day may be left out.
            long distance = clock[i] - clock[i - 1];
            bool turnsMonth = stamps[i].Day == 1 && stamps[i - 1].Day >= 28 && stamps[i].Month == (stamps[i - 1].Month % 12) + 1;
            if (step > Stamp.SecondsPerDay || (distance != step && !(turnsMonth && (distance - step) % Stamp.SecondsPerDay == 0)))
            {
                table.Fault(rows[i], all.Column, "the time is not one step after the one above, so the rows cannot be placed " +
                    "one after another from start. Add the missing rows, with NA for their values, or remove the extra ones.");
                return null;
            }
        }

        if (!source.ReplacesDates)
        {
            QuestionStart(own, start);
        }

        Faults.Note($"{table.Name}: start replaces the rows' own dates.");
        return From(start, rows, step);
    }

    /// <summary>The first place that is not the usual distance after the one before, unless a count starts again there.</summary>
    private static int? FirstBreak(double[] places)
    {
        (double least, double most) = places.Length == 0 ? (0, 0) : (places.Min(), places.Max());
        for (int i = 2; i < places.Length; i++)
        {
            if (places[i] - places[i - 1] != places[1] - places[0] && !(places[i] == least && places[i - 1] == most))
            {
                return i;
            }
        }

        return null;
    }

    private bool IsCounted => layout.Counter is { } counter && table.Text(0, counter).All(char.IsAsciiDigit);

    private double[] Counts(int[] rows)
    {
        if (!IsCounted)
        {
            return [];
        }

        double[] counts = table.Numbers(new Match(layout.Counter!.Value));
        double[]? minutes = layout is { Hour: not null, Minute: { } minute } ? table.Numbers(new Match(minute)) : null;
        return Array.ConvertAll(rows, row => minutes is null ? counts[row] : (60 * counts[row]) + minutes[row]);
    }

    private double? Number(int row, int? column) =>
        column is { } index && NumberText.TryParse(table.Text(row, index), '.', out double value, out _) ? value : null;

    /// <summary>The first row's month and day, in rows that have no year.</summary>
    private Stamp? FirstMonthAndDay()
    {
        if ((Number(0, layout.Month), Number(0, layout.Day)) is not ( >= 1 and <= 12 and var month, >= 1 and <= 31 and var day))
        {
            return null;
        }

        // Hours that run to 24 mark the end of their step.
        bool endsAt24 = Enumerable.Range(0, Math.Min(table.RowCount, 300)).Any(row => Number(row, layout.Hour) == 24);
        double hour = Math.Clamp((Number(0, layout.Hour) ?? 0) - (endsAt24 ? 1 : 0), 0, 23);
        return new Stamp { Month = (byte)month, Day = (byte)day, Seconds = 3600 * (int)hour };
    }

    /// <summary>The step that the times of day show, in rows that have no dates.</summary>
    private int? ImpliedStep()
    {
        if (layout is { Hour: null, Period: { } period })
        {
            int perDay = new TimePatterns(table).CycleWithin(period, null);
            return perDay is 48 or 96 or 288 && table.RowCount > perDay ? Stamp.SecondsPerDay / perDay : null;
        }

        int? step = table.RowCount > 1 ? SecondsOfDay(1) - SecondsOfDay(0) : null;
        return step is >= 60 and <= Stamp.SecondsPerDay ? step : null;
    }

    private int? SecondsOfDay(int row)
    {
        string text = layout.Hour is { } hour ? table.Text(row, hour) : "";
        if (text.Contains(':') && StampText.TryParseClock(text, out Stamp clock))
        {
            return clock.Seconds;
        }

        double? seconds = (3600 * Number(row, layout.Hour)) + (60 * Number(row, layout.Minute));
        return seconds is >= 0 and <= Stamp.SecondsPerDay ? (int)seconds : null;
    }

    private void RefuseUndated(Stamp? own, int? impliedStep)
    {
        string start = AdviseStart(own ?? new Stamp { Month = 1, Day = 1 }, hasLeapDay: table.RowCount % 8784 == 0);
        string settings = impliedStep is { } step and not 3600 ? $"{start} and {AdviseStep(step)}" : start;
        string under = $"under [{(isLoad ? "load" : "profiles")}] in study.toml";
        string lack = layout.Hour is { } hours
            ? $"{table.Label(hours)} holds no dates. Add them"
            : "the column time is missing. Add it";
        Faults.Add(own is null
            ? $"{table.Name}: {lack}, or state time_column {under}; for rows without times, state {settings} there. " +
                table.HeaderSentence
            : $"{table.Name}: its rows have a month and a day, but no year. State {settings} {under}, with the year of the " +
                "study's other series.");
    }

    private string AdviseStep(int seconds) =>
        Faults.Advise(new SettingAdvice("step_minutes", (seconds / 60).ToString(CultureInfo.InvariantCulture)));

    private string AdviseStart(Stamp own, bool hasLeapDay) =>
        Faults.Advise(SettingAdvice.OfText("start", Spell(own, hasLeapDay ? 2024 : 2023), AnyYear));

    private static string Spell(Stamp own, int year) => string.Create(
        CultureInfo.InvariantCulture, $"{year}-{own.Month:00}-{own.Day:00} {own.Seconds / 3600:00}:{own.Seconds / 60 % 60:00}");

    private void QuestionStart(Stamp? first, Stamp start)
    {
        if (first is { } own && start.OffsetSeconds is null
            && ((own.Month, own.Day) != (start.Month, start.Day) || Math.Abs(own.Seconds - start.Seconds) > 3600))
        {
            string setting = Faults.Advise(SettingAdvice.OfText("start", Spell(own, start.Year)));
            Faults.Warn($"{table.Name}: start is {Spell(start, start.Year)}, but the first row is of {Spell(own, start.Year)}. " +
                $"Every row is moved by the difference. State {setting} for the file in study.toml.");
        }
    }

    private RowTimes? From(Stamp start, int[] rows, int step)
    {
        long first = start.ToInstantLeniently(zone).ToUnixTimeSeconds();
        Faults.Note($"{table.Name}: rows are {TimeWords.Span(step)} apart, from {TimeWords.At(first, zone)} in {zone.Id}.");
        if ((long)rows.Length * step > 500L * 365 * Stamp.SecondsPerDay)
        {
            Faults.Add($"{table.Name}: at this step the rows run for more than 500 years. Check step_minutes.");
            return null;
        }

        if (start.OffsetSeconds is null)
        {
            new ClockReview(table, layout, source, zone).QuestionNamedClock([start.ClockSeconds], step);
        }

        long[] starts = [.. rows.Select((_, i) => first + ((long)i * step))];
        return new RowTimes(table.Name, starts, Array.ConvertAll(rows, table.RowNumber), step, zone, start.OffsetSeconds);
    }
}
