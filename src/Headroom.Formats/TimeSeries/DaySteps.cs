using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>Which cells of a day's row are its steps, in order, given that some days have an hour more or less.</summary>
internal sealed class DaySteps(Table table, StepHeaders steps, LayoutReader reader)
{
    /// <summary>Stands for a step that the table has no column for.</summary>
    public const int Absent = -1;

    private readonly DateTimeZone zone = reader.Zone;

    /// <summary>Whether a short day has shown that the columns count from midnight, or that they follow the clock.</summary>
    private bool? areCounted = reader.Source.Stamps == StampMeaning.Unstated ? null : reader.Source.Stamps == StampMeaning.Period;

    /// <summary>The columns of each row. A row with a fault has none.</summary>
    public int[][] Of(LocalDate[] dates)
    {
        int[][] columns = new int[dates.Length][];
        int[] changes = Array.ConvertAll(dates, date => (int)(Opening(date.PlusDays(1)) - Opening(date)).TotalSeconds - 86_400);

        // Short days go first, since they show how to read the long ones.
        foreach (int row in Enumerable.Range(0, dates.Length).OrderBy(row => changes[row]))
        {
            RowLoop.CheckCancellation(row);
            int count = Math.Abs(changes[row]) / steps.StepSeconds;
            columns[row] = changes[row] switch
            {
                0 => Ordinary(row, dates[row]),
                not (-3600 or 3600) => Refuse(row, steps.Regular[0], $"the clocks of {zone.Id} change by other than an hour " +
                    $"on this day. State a fixed time_zone {reader.Under}, or give the file a row for each step."),
                < 0 => Short(row, StepOfChange(dates[row]), count, dates[row]),
                _ => Long(row, StepOfChange(dates[row]), count),
            };
        }

        return columns;
    }

    private ZonedDateTime Opening(LocalDate date) => zone.AtLeniently(date.AtMidnight());

    /// <summary>How many steps of the day pass before the clocks change.</summary>
    private int StepOfChange(LocalDate date)
    {
        ZonedDateTime opening = Opening(date);
        if (opening.TimeOfDay != LocalTime.Midnight)
        {
            return 0;
        }

        double seconds = (opening.GetZoneInterval().End - opening.ToInstant()).TotalSeconds;
        return Math.Min(steps.Regular.Length, (int)(seconds / steps.StepSeconds));
    }

    private int[] Ordinary(int row, LocalDate date)
    {
        if (AreVoid(row, steps.Extra, orZero: true))
        {
            return steps.Regular;
        }

        int dayNumber = Period.DaysBetween(new LocalDate(1970, 1, 1), date);
        string example = ClockChanges.GoingBackOn(dayNumber, "America/New_York") is { } changing
            ? $", such as {reader.Faults.Advise(ClockAdvice.Guessed(changing))}"
            : "";
        return Refuse(row, steps.Extra[0], "it has a value for a repeated hour, but the clocks do not go back on this day in " +
            $"{zone.Id}. State the file's time_zone {reader.Under}{example}.");
    }

    /// <summary>
    /// The hour that is blank, or else zero, is left out. It is the skipped one by the clock at its start or at its end, or the
    /// day's last if steps are counted from midnight.
    /// </summary>
    private int[] Short(int row, int change, int count, LocalDate date)
    {
        int last = steps.Regular.Length - count;
        bool likelyCounted = areCounted ?? (steps.AreCounted && count > 1);
        int[] candidates = likelyCounted ? [last, change, change - count] : [change, change - count, last];
        foreach (bool orZero in (bool[])[false, true])
        {
            foreach (int first in candidates.Where(first => first >= 0 && first <= last))
            {
                if (AreVoid(row, steps.Regular[first..(first + count)], orZero))
                {
                    // A row of nothing but zeros shows nothing.
                    bool isEvidence = !AreVoid(row, steps.Regular[last..], orZero) || !AreVoid(row, HourAt(change), orZero);
                    areCounted ??= isEvidence ? first == last : null;
                    return Ordinary(row, date) is [] ? [] : [.. steps.Regular[..first], .. steps.Regular[(first + count)..]];
                }
            }
        }

        string standard = DateTimeZone.ForOffset(Opening(date.PlusDays(-1)).Offset).Id;
        var advice = SettingAdvice.OfText("time_zone", standard, "Only if the file keeps standard time all year.");
        return Refuse(row, HourAt(change)[0], $"it has a value for an hour that the clocks of {zone.Id} skip. If the file " +
            $"keeps standard time all year, state {reader.Faults.Advise(advice)} {reader.Under}.");

        int[] HourAt(int first) => steps.Regular[Math.Min(first, last)..(Math.Min(first, last) + count)];
    }

    private int[] Long(int row, int change, int count)
    {
        if (steps.RepeatsInPlace)
        {
            return [.. steps.Regular.Concat(steps.Extra).Order()];
        }

        // Periods 49 and 50 end the day, but an hour 25 is the repeated hour in some files and the last in others.
        bool? comesLast = !steps.AreCounted ? false : count > 1 ? areCounted ?? true : areCounted;
        if (steps.Extra.Length == 0)
        {
            comesLast = areCounted ?? false;
        }

        int[] extra = steps.Extra.Length > 0 ? steps.Extra : [.. Enumerable.Repeat(Absent, count)];
        return comesLast switch
        {
            true => [.. steps.Regular, .. extra],
            false => [.. steps.Regular[..change], .. extra, .. steps.Regular[change..]],
            null => Refuse(row, extra[0], $"it could be the repeated hour or the day's last. State {Repeated()} for the " +
                $"first, or \"period\" for the second, {reader.Under}."),
        };

        string Repeated() => reader.Faults.Advise(SettingAdvice.OfText(
            "stamps", steps.NameStarts ? "start" : "end", "Or period, if the extra column is the day's last hour."));
    }

    private bool AreVoid(int row, int[] columns, bool orZero) => Array.TrueForAll(columns, column =>
    {
        string text = table.Text(row, column);
        return NumberText.IsMissing(text) || (orZero && text.Trim('0', '.', ',').Length == 0);
    });

    private int[] Refuse(int row, int column, string message)
    {
        table.Fault(row, column, message);
        return [];
    }
}
