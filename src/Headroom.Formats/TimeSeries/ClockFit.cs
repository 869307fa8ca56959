using Headroom.Formats.Studies;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Model;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>
/// Asks whether some rows change with the clock on which they were read. If not, a wrong cure would leave their summers an hour
/// out, so the advice follows the evidence, and says what it cannot settle.
/// </summary>
/// <param name="table">The table.</param>
/// <param name="source">What the user has stated.</param>
/// <param name="all">The stamps of all its rows.</param>
/// <param name="zone">The clock on which they were read.</param>
/// <param name="isLoad">Whether the values are load, whose daily round is evidence.</param>
/// <param name="rows">The rows in question.</param>
/// <param name="columns">The columns of their values.</param>
/// <param name="starts">The starts of the steps that have a value, on the file's own clock, in order.</param>
/// <param name="stepSeconds">The step.</param>
internal sealed class ClockFit(
    Table table, SeriesSource source, RowStamps all, DateTimeZone zone, bool isLoad, int[] rows, int[] columns, long[] starts,
    int stepSeconds)
{
    private const int Hour = 3600;

    private List<ClockChange> Changes => field ??= starts.Length == 0 ? [] : ClockChanges.Between(zone, starts[0], starts[^1]);

    /// <summary>Either the file keeps one offset all year, or it is on the local clock and fills the hour in.</summary>
    /// <param name="skipped">The places in the rows of those whose times the clock skipped.</param>
    public string CureForSkippedRows(List<int> skipped)
    {
        bool repeatsInAutumn = Changes.Exists(change => !change.Skips && starts.AsSpan().Count(change.From) == 2);
        bool isLocal = repeatsInAutumn || AreCopies(skipped);
        if (!isLocal && CureForOtherClock() is { } cure)
        {
            return cure;
        }

        bool? follows = isLocal ? true : LoadFollows();
        if (follows == true)
        {
            string? doubt = repeatsInAutumn ? null : "Only if the file is on the local clock, as its values suggest.";
            string setting = table.Faults.Advise(SettingAdvice.OfText("irregular", "drop", doubt));
            return $"The other rows seem to follow the local clock, so this one only fills the hour in. State {setting} for " +
                $"the file in study.toml.{(repeatsInAutumn ? "" : " But if it keeps one offset all year, state its time_zone.")}";
        }

        long dayBefore = all.Stamps[rows[skipped[0]]].ClockSeconds - (2 * Stamp.SecondsPerDay);
        int offset = zone.GetUtcOffset(Instant.FromUnixTimeSeconds(dayBefore)).Seconds;
        string standard = table.Faults.Advise(ClockAdvice.Of(NamedClocks.Fixed(offset), follows is null
            ? "Only if the file keeps standard time all year. It may be in UTC, or on the local clock with this hour filled in."
            : null));
        string otherwise = follows is null
            ? $" If it is in UTC, state {ClockAdvice.Of(DateTimeZone.Utc)}; if it is on the local clock and only fills this " +
                "hour in, state irregular = \"drop\"."
            : "";
        return $"If the file keeps standard time all year, state {standard} for it in study.toml.{otherwise}";
    }

    /// <summary>
    /// Warns of a gap or a duplicate that shows a wrong clock, and returns the finding and its cure for any refusal to give.
    /// </summary>
    /// <param name="namedDoubt">What was already found from a clock that the file names, which says more.</param>
    public string? QuestionChanges(string? namedDoubt)
    {
        (string Finding, string Cure, SettingAdvice Advice)? doubt =
            zone.MinOffset == zone.MaxOffset ? ChangesUnexpectedly() : IgnoresAutumn();
        if (doubt is not var (finding, cure, advice))
        {
            return null;
        }

        if (namedDoubt is null)
        {
            table.Faults.Advise(advice);
            table.Faults.Warn($"{table.Name}: {finding} Part of the year may be an hour out. {cure}");
        }

        return namedDoubt ?? $"{char.ToUpperInvariant(finding[0])}{finding[1..]} {cure}";
    }

    private (string, string, SettingAdvice)? ChangesUnexpectedly()
    {
        DateTimeZone? Likely() => all.Meaning == StampMeaning.Period && stepSeconds == 1800
            ? ZoneNames.Find("Europe/London")
            : NamedClocks.ChangingFrom(zone.MinOffset);
        if (ClockChanges.ShownBy(starts, stepSeconds, Likely) is not { } changing)
        {
            return null;
        }

        SettingAdvice advice = ClockAdvice.Guessed(changing);
        return ($"the rows skip or repeat an hour just when the clocks change, but were read in {zone.Id}, whose clock does not.",
            $"State the file's time_zone in study.toml, such as {advice}.", advice);
    }

    /// <summary>With no spring in the file, nothing else shows that it keeps standard time.</summary>
    private (string, string, SettingAdvice)? IgnoresAutumn()
    {
        bool isSettled = source.Zone is not null && source.Gaps != GapRule.Refuse;
        if (Changes is not [{ Skips: false } change] || isSettled || all.Meaning == StampMeaning.Period || change.To > starts[^1]
            || starts.AsSpan().Count(change.From) != 1 || starts.AsSpan().Count(change.From - Hour) != 1)
        {
            return null;
        }

        SettingAdvice standard = ClockAdvice.Of(
            NamedClocks.Fixed(change.StandardOffsetSeconds), "Only if the file keeps standard time all year.");
        var filled = SettingAdvice.OfText("gaps", "previous", "Only if the file is on the local clock.");
        string ifStandard = $"it keeps standard time all year, state {standard}";
        string ifLocal = $"it is on the local clock, state {ClockAdvice.Of(zone)} and {filled}";
        string finding = $"the hour that the clocks of {zone.Id} repeated comes only once.";
        return LoadFollows() == true
            ? (finding, $"If {ifLocal} for the file in study.toml; if {ifStandard}.", filled)
            : (finding, $"If {ifStandard} for the file in study.toml; if {ifLocal}.", standard);
    }

    /// <summary>The cure for rows that are on neither the local clock nor its standard time. Null if they may be.</summary>
    private string? CureForOtherClock()
    {
        if (starts.Length == 0)
        {
            return null;
        }

        bool AreWholeDays(DateTimeZone clock, int lessSeconds) => Array.TrueForAll(
            [starts[0] - lessSeconds, starts[^1] + stepSeconds - lessSeconds],
            time => Instant.FromUnixTimeSeconds(time).InZone(clock).TimeOfDay == LocalTime.Midnight);
        bool isAssumed = all.Meaning == StampMeaning.Start && source.Stamps == StampMeaning.Unstated;
        bool areOwnDays = AreWholeDays(DateTimeZone.Utc, 0) || AreWholeDays(DateTimeZone.Utc, stepSeconds);
        bool startInUtc = !areOwnDays && AreWholeDays(zone, 0);
        bool endInUtc = !areOwnDays && isAssumed && AreWholeDays(zone, stepSeconds);
        bool isOutOfHours = IsOutOfHours(DateTimeZone.Utc);
        if (!isOutOfHours && !startInUtc && !endInUtc)
        {
            return null;
        }

        const string Unlike = "Nor has the load a local day's shape at these times.";
        if (IsOutOfHours(zone))
        {
            return isOutOfHours
                ? $"{Unlike} Find out the file's clock, and state it as time_zone for the file in study.toml."
                : null;
        }

        string sign = isOutOfHours ? $"{Unlike} It has one" : "The rows make whole local days";
        string settings = table.Faults.Advise(ClockAdvice.Of(DateTimeZone.Utc, "The file names no clock, but UTC fits."));
        if (endInUtc)
        {
            var ends = SettingAdvice.OfText("stamps", "end", "The rows then make whole local days. Or start, if they mark that.");
            settings += $" and {table.Faults.Advise(ends)}";
        }

        return $"{sign} if the times are in UTC. If they are, state {settings} for the file in study.toml; if not, state its " +
            "own time_zone.";
    }

    /// <summary>Whether the load's mean day is unlike any local one, if its times are in UTC and are shown on a clock.</summary>
    private bool IsOutOfHours(DateTimeZone clock)
    {
        if (!isLoad || Hour % stepSeconds != 0)
        {
            return false;
        }

        long steps = Math.Min(366L * Stamp.SecondsPerDay, starts[^1] - starts[0] + stepSeconds) / stepSeconds;
        double[] load = new double[steps];
        int lessSeconds = all.Meaning == StampMeaning.End ? stepSeconds : 0;
        foreach (int row in rows)
        {
            long step = (all.Stamps[row].ClockSeconds - lessSeconds - starts[0]) / stepSeconds;
            if (step >= 0 && step < steps)
            {
                load[step] = LoadIn(row);
            }
        }

        for (int step = 1; step < load.Length; step++)
        {
            load[step] = load[step] > 0 ? load[step] : load[step - 1];
        }

        var timeline = Timeline.Regular(
            DateTimeOffset.FromUnixTimeSeconds(starts[0]), load.Length, TimeSpan.FromSeconds(stepSeconds), clock);
        return DailyRound.Of(load, timeline) is { IsOutOfHours: true };
    }

    /// <summary>Some files give consumption a minus sign.</summary>
    private double LoadIn(int row) => Math.Abs(ChangeRows.ValueOf(table, row, columns[0]));

    /// <summary>Whether load in the skipped hour only repeats that of the hour before it, or of the hour after.</summary>
    private bool AreCopies(List<int> skipped)
    {
        bool Copies(int index, int seconds)
        {
            long time = all.Stamps[rows[index]].ClockSeconds + seconds;
            int first = Math.Max(0, index - 60);
            int other = Array.FindIndex(
                rows, first, Math.Min(121, rows.Length - first), row => all.Stamps[row].ClockSeconds == time);
            return other >= 0 && Array.TrueForAll(
                columns, column => table.Cell(rows[index], column).SequenceEqual(table.Cell(rows[other], column)));
        }

        return isLoad && skipped.TrueForAll(index => Copies(index, Hour)) != skipped.TrueForAll(index => Copies(index, -Hour));
    }

    /// <summary>Whether the load's daily round shows that it follows the clock, at most of the changes that tell.</summary>
    private bool? LoadFollows()
    {
        int[] filled = isLoad ? Array.FindAll(rows, row => !ChangeRows.IsEmpty(table, row, columns[..1])) : [];
        long[] clock = Array.ConvertAll(filled, row => all.Stamps[row].ClockSeconds);
        double[] load = Array.ConvertAll(filled, LoadIn);
        bool?[] votes = [.. Changes.Take(40).Select(change => ClockChanges.IsFollowedBy(clock, load, change))];
        int lead = votes.Count(vote => vote == true) - votes.Count(vote => vote == false);
        return lead == 0 ? null : lead > 0;
    }
}
