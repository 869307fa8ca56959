using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>
/// Holds the clock on which a file was read against all else that the file says of it. It only warns: to move the rows could
/// take them off the years of the study's other series.
/// </summary>
internal sealed class ClockReview(Table table, TimeLayout layout, SeriesSource source, DateTimeZone zone)
{
    private const int RowsCompared = 48;
    private const string Effect = "Its rows may be hours away from those of other series, and days may end at the wrong time.";

    /// <summary>Warns if a header, title or remark names another clock, and returns the finding with its cure.</summary>
    /// <param name="sorted">The starts of the rows' steps on the file's own clock.</param>
    /// <param name="stepSeconds">The step.</param>
    public string? QuestionNamedClock(long[] sorted, int stepSeconds)
    {
        List<(NamedClock Clock, string Place)> named = [.. InHeaders(), .. InTitles(sorted[0])];
        List<(NamedClock Clock, string Place)> others = named.FindAll(each => !Agrees(each.Clock, sorted));

        // Where the clock is stated and the file names it too, any other that it names is about something else.
        bool isStated = source.Zone is not null || layout.HeaderZone is not null;
        if (others.Count == 0 || (isStated && others.Count < named.Count))
        {
            return null;
        }

        (NamedClock clock, string place) = others[0];
        string finding = $"{place} names {clock.Written}, but the times were read in {zone.Id}.";
        string cure = Cure(clock, sorted, stepSeconds, isAlone: named.TrueForAll(each => each.Clock.Zone == clock.Zone));
        table.Faults.Warn($"{table.Name}: {finding} {Effect} {cure}");
        return $"{char.ToUpperInvariant(finding[0])}{finding[1..]} {cure}";
    }

    /// <summary>Warns if another column of times contradicts the one that was used.</summary>
    public void QuestionOtherColumns(RowStamps all, int[] rows, RowTimes times)
    {
        foreach (int column in layout.Dated.Where(column => column != layout.Date))
        {
            var pairs = new List<(Stamp Own, Stamp Other, long Start)>();
            for (int i = 0; i < rows.Length; i += 1 + (rows.Length / RowsCompared))
            {
                Stamp own = all.Stamps[rows[i]];
                if (StampColumn.Parse(table, rows[i], column) is { HasClock: true } other)
                {
                    pairs.Add((own, Nearer(other, own), times.Starts[i]));
                }
            }

            if (pairs.Count > 1 && Contradiction(column, pairs, all.Meaning, times.StepSeconds) is var (finding, advice))
            {
                table.Faults.Warn($"{table.Name}: {finding} {Effect} If so, state {table.Faults.Advise(advice)} for the file " +
                    "in study.toml.");
                return;
            }

            table.Faults.Note($"{table.Name}: the times in {table.Label(column)} were not needed.");
        }
    }

    /// <summary>Warns if a column of offsets from UTC is not that of the clock on which the times were read.</summary>
    public void QuestionOffsets(int[] rows, RowTimes times)
    {
        if (layout.OffsetColumn is not { } column || source.Zone is not null || layout.HeaderZone is not null)
        {
            return;
        }

        var pairs = new List<(DateTimeZone Written, long Start)>();
        for (int i = 0; i < rows.Length; i += 1 + (rows.Length / RowsCompared))
        {
            if (NamedClocks.FromHours(table.Text(rows[i], column)) is { } written)
            {
                pairs.Add((written, times.Starts[i]));
            }
        }

        if (10 * pairs.Count(pair => OffsetOf(pair.Written, pair.Start) != OffsetOf(zone, pair.Start)) > pairs.Count)
        {
            string example = pairs.TrueForAll(pair => pair.Written.Id == pairs[0].Written.Id)
                ? $", as in {table.Faults.Advise(ClockAdvice.Of(pairs[0].Written, "Or UTC, if the times lack it."))}"
                : "";
            table.Faults.Warn($"{table.Name}: {table.Label(column)} does not hold the offsets of {zone.Id}, in which the times " +
                $"were read. {Effect} State the file's time_zone in study.toml{example}.");
        }
    }

    /// <summary>Warns if times that were only assumed to start their steps show, or are said, to end them.</summary>
    /// <param name="all">The stamps.</param>
    /// <param name="sorted">The times on the file's own clock. None if the rows have offsets.</param>
    /// <param name="stepSeconds">The step.</param>
    public void QuestionMeaning(RowStamps all, long[] sorted, int stepSeconds)
    {
        bool isAssumed = all.Meaning == StampMeaning.Start && source.Stamps == StampMeaning.Unstated
            && !layout.SaysStart(all.Column) && !all.Stamps[0].IsInterval && !layout.HasEndColumn;
        if (isAssumed && SignOfEnds(all.Column, sorted, stepSeconds) is { } sign)
        {
            string setting = table.Faults.Advise(SettingAdvice.OfText("stamps", "end", "Or start, if the times mark that."));
            table.Faults.Warn($"{table.Name}: {table.Label(all.Column)} was taken as the start of each step, but {sign}. " +
                $"Every value may be one step late. State {setting} or \"start\" for the file in study.toml.");
        }
    }

    /// <summary>Of the two ways to read 01/02, the one that belongs with the row's own date.</summary>
    private static Stamp Nearer(Stamp other, Stamp own)
    {
        int DaysOff(Stamp date) => date.IsValid ? Math.Abs(date.DayNumber - own.DayNumber) : int.MaxValue;
        return DaysOff(other.Swapped) < DaysOff(other) ? other.Swapped : other;
    }

    private static int OffsetOf(DateTimeZone clock, long time) => clock.GetUtcOffset(Instant.FromUnixTimeSeconds(time)).Seconds;

    private string? SignOfEnds(int column, long[] sorted, int stepSeconds)
    {
        if (layout.HeaderZone != DateTimeZone.Utc && sorted.Length > 2
            && StepGrid.Modulo(sorted[0], Stamp.SecondsPerDay) == stepSeconds && sorted[^1] % Stamp.SecondsPerDay == 0)
        {
            return "its times run from one step after midnight to midnight, as ends do";
        }

        List<(string Text, string Place)> lines =
            [.. table.Titles.Select(title => (title.Text, $"row {title.RowNumber}")), .. table.Raw.NotesElsewhere];
        string? place = EndWords.InHeader(table.Headers[column])
            ? "its header"
            : lines.Find(line => EndWords.InSentence(line.Text)).Place;
        return place is null ? null : $"{place} speaks of the end";
    }

    private (string Finding, SettingAdvice Advice)? Contradiction(
        int column, List<(Stamp Own, Stamp Other, long Start)> pairs, StampMeaning meaning, int step)
    {
        // The hours when the clocks change may be labelled in either way.
        bool Mostly(Func<(Stamp Own, Stamp Other, long Start), bool> holds) => 10 * pairs.Count(holds) >= 9 * pairs.Count;
        string own = table.Label(layout.Date ?? layout.Day!.Value);
        string other = table.Label(column);
        bool saysUtc = NamedClocks.In(table.Headers[column], isAboutTime: true) is [var named] && named.Zone == DateTimeZone.Utc
            && named.Written.ToUpperInvariant() is "UTC" or "GMT";
        DateTimeZone? settled = NamedClocks.Settled(table.Headers[column]) ?? (saysUtc ? DateTimeZone.Utc : null);
        bool isSameInstant = settled is null
            ? Mostly(pair => pair.Other.ClockSeconds == pair.Own.ClockSeconds)
            : Mostly(pair => pair.Other.ToInstantLeniently(settled).ToUnixTimeSeconds() == pair.Start);
        if (isSameInstant && meaning == StampMeaning.Start && source.Stamps == StampMeaning.Unstated && layout.SaysEnd(column)
            && !layout.SaysStart(layout.Date ?? layout.Day!.Value))
        {
            return ($"{own} was taken as the start of each step, but it is the same instant as {other}, which is an end.",
                SettingAdvice.OfText("stamps", "end"));
        }

        if (settled is not null || pairs[0].Other.OffsetSeconds is not null)
        {
            long Later((Stamp, Stamp Other, long Start) pair) =>
                pair.Other.ToInstantLeniently(settled ?? zone).ToUnixTimeSeconds() - pair.Start;
            long usual = pairs.Select(Later).Order().ElementAt(pairs.Count / 2);
            bool isSameTime = Math.Abs(usual) <= 15 * 3600 && Mostly(pair => Math.Abs(Later(pair) - usual) <= 3600);
            long expected = layout.SaysEnd(column) || (usual == step && !layout.SaysStart(column)) ? step : 0;
            long apart = pairs.Select(pair => Math.Abs(Later(pair) - expected)).Order().ElementAt(pairs.Count * 3 / 4);
            return isSameTime && apart != 0
                ? ($"{own}, read in {zone.Id}, and {other} are {TimeWords.Span(apart)} apart, so {own} may be on another clock.",
                    SettingAdvice.OfText("time_column", table.Headers[column], source.Zone is null ? null : "Remove time_zone."))
                : null;
        }

        if (pairs[0].Own.OffsetSeconds is not null || meaning == StampMeaning.Period)
        {
            return null;
        }

        bool IsAhead(Func<Stamp, long> seconds) =>
            Mostly(pair => pair.Other.ClockSeconds - pair.Own.ClockSeconds == seconds(pair.Own));
        bool saysLocal = table.Headers[column].Contains("local", StringComparison.OrdinalIgnoreCase);
        if (IsAhead(time => OffsetOf(zone, time.ClockSeconds)) && !IsAhead(_ => 0) && (saysLocal || !IsAhead(_ => step)))
        {
            return ($"{own} was read in {zone.Id}, but {other} is what that clock shows if {own} is in UTC.",
                ClockAdvice.Of(DateTimeZone.Utc));
        }

        bool isEnd = meaning == StampMeaning.End;
        bool isOtherEdge = !saysLocal && layout.HeaderZone is null && IsAhead(_ => isEnd ? step : -step);
        return isOtherEdge
            ? ($"{own} was taken as the {(isEnd ? "end" : "start")} of each step, but {other} is one step " +
                $"{(isEnd ? "later" : "earlier")}, so it may be the {(isEnd ? "start" : "end")}.",
                SettingAdvice.OfText("stamps", isEnd ? "start" : "end"))
            : null;
    }

    private bool Agrees(NamedClock clock, long[] sorted)
    {
        bool IsAlike(DateTimeZone other)
        {
            int stride = 1 + (sorted.Length / RowsCompared);
            return sorted.Where((_, i) => i % stride == 0).All(time => OffsetOf(other, time) == OffsetOf(zone, time));
        }

        if (IsAlike(clock.Zone))
        {
            return true;
        }

        if (clock.Changing is null)
        {
            return false;
        }

        // Rows that run through a change of the clocks show for themselves whether they follow it. And CST is China's too.
        return IsAlike(clock.Changing)
            ? source.Zone is not null || ClockChanges.Between(zone, sorted[0], sorted[^1]).Count > 0
            : zone.GetZoneInterval(Instant.FromUnixTimeSeconds(sorted[0])).Name == clock.Written;
    }

    private string Cure(NamedClock clock, long[] sorted, int stepSeconds, bool isAlone)
    {
        string State(SettingAdvice advice) => $"state {table.Faults.Advise(advice)} for the file in study.toml";
        string? doubt = isAlone ? null : "The file names more than one clock.";
        if (clock.Changing is not { } changing)
        {
            return $"If the times are in {clock.Written}, {State(ClockAdvice.Of(clock.Zone, doubt))}.";
        }

        if (ClockChanges.ShownBy(sorted, stepSeconds, () => changing) is not null)
        {
            return $"The rows change with the clocks, so {State(ClockAdvice.Of(changing, doubt))}.";
        }

        if (ClockChanges.Between(changing, sorted[0], sorted[^1]).Count > 0)
        {
            return $"The rows do not change with the clocks, so {State(ClockAdvice.Of(clock.Zone, doubt))}.";
        }

        // Europe's operators write CET for the clock that changes. Elsewhere, those who write a standard time mostly mean it.
        bool isEuropean = changing.Id.StartsWith("Europe", StringComparison.Ordinal) && clock.Zone != DateTimeZone.Utc;
        (DateTimeZone likely, DateTimeZone other) = isEuropean ? (changing, clock.Zone) : (clock.Zone, changing);
        string when = isEuropean ? "keeps standard time all year" : "follows daylight time";
        string cure = State(ClockAdvice.Of(likely, $"Or {other.Id}, if the file {when}."));
        return $"To settle it, {cure}, or {ClockAdvice.Of(other)} if it {when}.";
    }

    private IEnumerable<(NamedClock, string)> InHeaders()
    {
        if (table.Raw.Zone is { } stated)
        {
            yield return (new NamedClock(stated.Id, 0, stated), "the file itself");
        }

        for (int column = 0; column < table.Headers.Count; column++)
        {
            string header = table.Headers[column];
            bool isOwn = column == layout.Date || column == layout.Hour || column == layout.Period;
            DateTimeZone? settled = isOwn ? NamedClocks.Settled(header) : null;

            // EST in the header of a series may be Estonia.
            List<NamedClock> clocks = isOwn || (!layout.Used.Contains(column) && header.Contains("UTC", StringComparison.Ordinal))
                ? NamedClocks.In(header, isOwn)
                : [];
            foreach (NamedClock clock in settled is null ? clocks : [new NamedClock(settled.Id, 0, settled)])
            {
                yield return (clock, $"the header {table.Label(column)}");
            }
        }
    }

    private List<(NamedClock, string)> InTitles(long firstTime)
    {
        var found = new List<(NamedClock, string)>();
        for (int i = 0; i < table.Titles.Count; i++)
        {
            Title title = table.Titles[i];
            string text = title.Text;
            List<NamedClock> clocks = NamedClocks.In(text, isAboutTime: false);
            if (clocks.Count == 0 && (ByKey(i) ?? StandardTime(text, firstTime)) is { } other)
            {
                clocks.Add(other);
            }

            found.AddRange(clocks.Where(clock => IsOfTheRows(text, clock)).Select(clock => (clock, $"row {title.RowNumber}")));
        }

        foreach ((string text, string place) in table.Raw.NotesElsewhere)
        {
            List<NamedClock> clocks = NamedClocks.In(text, isAboutTime: false);
            found.AddRange(clocks.Where(clock => IsOfTheRows(text, clock)).Select(clock => (clock, place)));
        }

        return found;
    }

    /// <summary>Not so the clock in "created at 08:00 EST", nor one that follows the header of another column.</summary>
    private bool IsOfTheRows(string text, NamedClock clock)
    {
        string before = text[..clock.Start].TrimEnd(' ', '(');
        if (before is [.., ':', >= '0' and <= '9', >= '0' and <= '9'] or [.., ' ', 'A' or 'P', 'M'])
        {
            return false;
        }

        string subject = before.TrimEnd(' ', '"', ':', '=');
        subject = subject.EndsWith(" in", StringComparison.Ordinal) ? subject[..^3] : subject;
        int[] named =
            [.. layout.Dated.Where(column => subject.EndsWith(table.Headers[column], StringComparison.OrdinalIgnoreCase))];
        return named.Length == 0 || named.MaxBy(column => table.Headers[column].Length) == layout.Date;
    }

    /// <summary>A key such as Time Zone with a number of hours beside or below it, as in weather files.</summary>
    private NamedClock? ByKey(int index)
    {
        string[] cells = table.Titles[index].Cells;
        int key = Array.FindIndex(cells, cell => Spelling.Key(cell) is "timezone" or "datatimezone" or "utcoffset");
        if (key < 0)
        {
            return null;
        }

        // Blank cells are not in a title, so a value is found below its key in the file's own cells.
        int row = RowChoice.CountUpTo(table.Raw, table.Titles[index].RowNumber) - 1;
        int column = Array.IndexOf(table.Raw.Texts(row), cells[key]);
        DateTimeZone? beside = key + 1 < cells.Length ? NamedClocks.FromHours(cells[key + 1]) : null;
        DateTimeZone? below = index + 1 < table.Titles.Count && column >= 0 && row + 1 < table.Raw.RowCount
            ? NamedClocks.FromHours(table.Raw[column].Text(row + 1))
            : null;
        return (beside ?? below) is { } found ? new NamedClock(found.Id, 0, found) : null;
    }

    private NamedClock? StandardTime(string text, long firstTime)
    {
        const string Words = "standard time";
        Offset standard = zone.GetZoneInterval(Instant.FromUnixTimeSeconds(firstTime)).StandardOffset;
        return text.Contains(Words, StringComparison.OrdinalIgnoreCase)
            ? new NamedClock(Words, 0, NamedClocks.Fixed(standard.Seconds))
            : null;
    }
}
