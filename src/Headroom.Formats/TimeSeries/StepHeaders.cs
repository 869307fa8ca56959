using System.Globalization;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;

namespace Headroom.Formats.TimeSeries;

/// <summary>The headers of a table that has a column for each step of a day.</summary>
/// <param name="Regular">The columns of an ordinary day, from midnight to midnight.</param>
/// <param name="Extra">The columns that only the day when the clocks go back has.</param>
/// <param name="AreCounted">Whether the extra columns carry on the count, as 25 or 49 and 50 do.</param>
/// <param name="Prefix">The letters around each number or time, in lower case.</param>
/// <param name="Unit">The unit that the headers name, as they write it.</param>
internal sealed record StepHeaders(int[] Regular, int[] Extra, bool AreCounted, string Prefix, string? Unit)
{
    private const int FewestSteps = 24;

    private static readonly int[] StepsPerDay = [288, 144, 96, 48, 24];

    public int StepSeconds => Stamp.SecondsPerDay / Regular.Length;

    /// <summary>Whether the first header is midnight, so that each names the start of its step.</summary>
    public bool NameStarts { get; private init; }

    /// <summary>Whether the extra columns stand where their hour comes in the day.</summary>
    public bool RepeatsInPlace =>
        Extra.Length > 0 && !AreCounted && Extra[0] < Regular[^1] && Regular.SequenceEqual(Regular.Order());

    /// <summary>The steps among some headers, or null unless they make up a whole day in order.</summary>
    public static StepHeaders? Find(IReadOnlyList<string> headers)
    {
        if (headers.Count < FewestSteps)
        {
            return null;
        }

        Label[] all = [.. headers.Select(Parse).OfType<Label>()];
        string? prefix = all.CountBy(label => label.Prefix).OrderByDescending(each => each.Value).FirstOrDefault().Key;
        Label[] steps = Array.FindAll(all, label => label.Prefix == prefix || label.IsRepeat);

        // A pivot table puts HE10 before HE2. A 0 could be the day's first step or its last, so there only the order tells.
        if (Array.TrueForAll(steps, label => label.Number > 0) && steps.DistinctBy(label => label.Number).Count() == steps.Length)
        {
            steps = [.. steps.OrderBy(label => label.Number)];
        }

        Label[] plain = [.. steps.Where(label => !label.IsRepeat)];
        Label[]? regular = Counted(plain) ?? Timed(plain);
        if (regular is null)
        {
            return null;
        }

        Label[] extra = [.. steps.Except(regular)];
        if (extra.Length != 0 && extra.Length != regular.Length / 24)
        {
            return null;
        }

        return new StepHeaders(
            Array.ConvertAll(regular, label => label.Column),
            Array.ConvertAll(extra, label => label.Column),
            AreCounted: extra is [{ IsRepeat: false } first, ..] && first.Number > regular[^1].Number && first.Number < 300,
            prefix!,
            regular[0].Unit)
        {
            NameStarts = (regular[0].Number ?? regular[0].Seconds) == 0,
        };
    }

    /// <summary>Headers that differ only by a running number, and lack up to an hour of a day. Null if there are none.</summary>
    public static StepHeaders? FindShort(IReadOnlyList<string> headers)
    {
        if (headers.Count < FewestSteps - 1)
        {
            return null;
        }

        Label[] labels = [.. headers.Select(Parse).OfType<Label>()];
        bool isShortDay = Array.Exists(StepsPerDay, count => labels.Length < count && labels.Length >= count - (count / 24));
        bool run = isShortDay && labels[0].Number is 0 or 1 && labels.Index().All(each =>
            each.Item.Prefix == labels[0].Prefix && each.Item.Number == labels[0].Number + each.Index);
        return run ? new StepHeaders(Array.ConvertAll(labels, label => label.Column), [], false, labels[0].Prefix, null) : null;
    }

    public bool Has(int column) => Regular.Contains(column) || Extra.Contains(column);

    /// <summary>Steps numbered from 0 or 1.</summary>
    private static Label[]? Counted(Label[] labels)
    {
        Label[] distinct = [.. labels.DistinctBy(label => label.Number)];
        int count = Array.Find(StepsPerDay, count => count <= distinct.Length);
        bool follow = count > 0 && distinct[0].Number is 0 or 1
            && distinct.Select((label, i) => label.Number == distinct[0].Number + i).All(isNext => isNext);
        return follow ? distinct[..count] : null;
    }

    /// <summary>Steps named by their start or their end. The last one's end may be written 0:00.</summary>
    private static Label[]? Timed(Label[] labels)
    {
        if (labels.Length < FewestSteps || Array.Exists(labels, label => label.Seconds is null))
        {
            return null;
        }

        int first = labels[0].Seconds!.Value;
        int SecondsOf(Label label) => label.Seconds == 0 && first > 0 ? Stamp.SecondsPerDay : label.Seconds!.Value;
        Label[] distinct = [.. labels.DistinctBy(SecondsOf)];
        int step = Stamp.SecondsPerDay / distinct.Length;
        bool follow = StepsPerDay.Contains(distinct.Length) && (first == 0 || first == step)
            && distinct.Select((label, i) => SecondsOf(label) == first + (i * step)).All(isNext => isNext);
        return follow ? distinct : null;
    }

    private static Label? Parse(string header, int column)
    {
        (string stem, Measure? measure) = Measure.SplitBracket(header);
        int digit = stem.AsSpan().IndexOfAnyInRange('0', '9');
        if (digit < 0)
        {
            return null;
        }

        string? unit = measure is null ? null : header[stem.Length..].Trim(' ', '(', ')', '[', ']');
        string before = stem[..digit];
        if (LabelOf(column, before, stem[digit..].TrimEnd('h', ' '), unit) is { } label)
        {
            return label;
        }

        // Words may follow the number too, as in "1 Uhr".
        int end = stem.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return LabelOf(column, before + stem[end..], stem[digit..end], unit);
    }

    private static Label? LabelOf(int column, string words, string text, string? bracketedUnit)
    {
        string prefix = Spelling.Key(words);
        string bare = words.Trim(' ', '_', '-');
        bool isUnit = bare.Length > 1 && Measure.Parse(bare) is { Dimension: Dimension.Power or Dimension.Energy };
        string? unit = bracketedUnit ?? (isUnit ? bare : null);
        int? number = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int whole) ? whole : null;

        // 100 is 01:00 with its leading zero lost.
        bool isTime = StampText.TryParseClock(number > 99 ? text.PadLeft(4, '0') : text, out Stamp clock);
        if (number is null && isTime && text.TrimEnd('A', 'a', ' ') is { Length: <= 2 } hour && hour.All(char.IsAsciiDigit))
        {
            number = clock.Seconds / 3600;
        }

        bool isRepeat = (isTime && clock.IsRepeat) || prefix.Contains("dst", StringComparison.Ordinal);
        return isTime || number is not null
            ? new Label(column, prefix, number, isTime ? clock.Seconds : null, isRepeat, unit)
            : null;
    }

    private sealed record Label(int Column, string Prefix, int? Number, int? Seconds, bool IsRepeat, string? Unit);
}
