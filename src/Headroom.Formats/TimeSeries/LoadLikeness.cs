using System.Globalization;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>Why a series may not be an area's load.</summary>
/// <param name="Reason">What follows "the column" in a message.</param>
/// <param name="IsCertain">Whether header and values agree so well that no study could have meant it as an area.</param>
internal sealed record Objection(string Reason, bool IsCertain)
{
    /// <summary>Whether the series is the sum of others, which it is whatever the study's other tables call it.</summary>
    public bool IsSum { get; init; }

    /// <summary>Whether the series may well be the load that is wanted, so that advice which leaves it out must say so.</summary>
    public bool IsCandidate { get; init; }
}

/// <summary>Judges, by header and by values, whether a series is a load, and whether two are the same load.</summary>
internal static class LoadLikeness
{
    public static string Describe(Quantity quantity) => quantity switch
    {
        Quantity.Temperature => "looks like a temperature",
        Quantity.Price => "looks like a price",
        Quantity.Frequency => "looks like a frequency",
        Quantity.Share => "looks like a share",
        Quantity.Weather => "looks like a measure of the weather",
        Quantity.Code => "looks like a code",
        Quantity.Counter => "looks like a count of the rows",
        _ => "looks like output, capacity or a flow",
    };

    /// <summary>What a series looks like, if not load.</summary>
    /// <param name="series">The series.</param>
    /// <param name="largestMw">The mean of the largest series in its file.</param>
    /// <param name="steadiest">The largest series in its file that varies as a load does, if any does.</param>
    /// <param name="othersHaveUnits">Whether any header in its file gives a unit of power or energy.</param>
    public static Objection? Of(LoadSample series, double largestMw, LoadSample? steadiest, bool othersHaveUnits)
    {
        if (HeaderWords.SayLoad(series.Header))
        {
            return null;
        }

        Quantity named = HeaderWords.ByWord(series.Header);
        if (named == Quantity.Supply && (IsErratic(series) || series.IsConstant || !HeaderWords.CouldBePlace(series.Header)))
        {
            return new Objection(Describe(named), IsCertain: false);
        }

        if (HasUnit(series))
        {
            return null;
        }

        if (IsConstantCode(series))
        {
            return new Objection(Describe(Quantity.Code), IsCertain: false);
        }

        bool isSmall = Math.Abs(series.Mean) < 0.1 * largestMw;
        bool isFraction = series.IsWithin(0, 1) && series.Mean > 0 && (largestMw > 100 || othersHaveUnits);
        bool? isCertain = named switch
        {
            Quantity.Temperature when series.IsWithin(-60, 130) || series.IsWithin(220, 330) =>
                isSmall || !HeaderWords.CouldBePlace(series.Header),
            Quantity.Price when series.Count > 0 && series.High < 20_000 => isSmall,
            Quantity.Frequency when series.IsWithin(45, 65) => true,
            Quantity.Share or Quantity.Weather when isSmall || IsErratic(series) || series.IsWithin(0, 100) => isFraction,
            Quantity.Code when series.IsConstant || isSmall => false,
            _ => null,
        };
        if (isCertain is { } certain)
        {
            return new Objection(Describe(named), certain);
        }

        string? reason = ByValues(series, isSmall, isFraction, isLargest: series.Mean == largestMw) ?? Beside(steadiest, series);
        return reason is null ? null : new Objection(reason, IsCertain: false);
    }

    /// <summary>Whether a series is one whole number throughout, under a header such as geoid or Meter code.</summary>
    public static bool IsConstantCode(LoadSample series) =>
        series is { IsConstant: true, Count: >= LoadSample.Enough } && double.IsInteger(series.Mean) && !HasUnit(series)
        && (HeaderWords.ByWord(series.Header) == Quantity.Code || series.Header is [>= 'a' and <= 'z', .., 'i', 'd']);

    public static bool HasUnit(LoadSample series) =>
        SeriesUnits.AtEnd(series.Header) is not null || SeriesUnits.AmidWords(series.Header) is not null;

    /// <summary>Whether a series is the hour, the day or another part of its rows' own time.</summary>
    public static bool RepeatsTheTime(LoadSample series, RowTimes times)
    {
        if (series.Count < LoadSample.Enough || series.Count != series.Values.Length || series.Low < 0 || series.High > 2400
            || !Array.TrueForAll(series.Values, value => value == Math.Floor(value)))
        {
            return false;
        }

        LocalDateTime[] clock = [.. series.Values.Select((_, i) => Instant.FromUnixTimeSeconds(times.Starts[i * series.Stride])
            .InZone(times.Zone).LocalDateTime)];
        Func<LocalDateTime, int>[] parts =
        [
            time => time.Hour, time => time.Minute, time => time.Day, time => time.Month, time => time.DayOfYear,
            time => time.Year,
            time => (int)time.DayOfWeek, time => (int)time.DayOfWeek % 7, time => (time.Month - 1) / 3,
            time => ((3600 * time.Hour) + (60 * time.Minute)) / Math.Min(times.StepSeconds, Stamp.SecondsPerDay),
            time => ISOWeek.GetWeekOfYear(time.ToDateTimeUnspecified()),
        ];

        // Some count from 0 and some from 1. A constant is evidence only if it is the year, and a ramp only once it restarts.
        bool Matches(Func<LocalDateTime, int> part, int more) =>
            20 * series.Values.Where((value, i) => value != part(clock[i]) + more).Count() < series.Count;
        return series.IsConstant
            ? series.Mean == clock[0].Year && clock[^1].Year == clock[0].Year && series.Mean % 100 != 0
            : !CountsRows(series) && parts.Any(part => Matches(part, 0) || Matches(part, 1) || Matches(part, -1));
    }

    /// <summary>The objection to a series that is called a forecast or a quantile and stays near another, or null.</summary>
    public static Objection? AsForecastOf(LoadSample forecast, LoadSample actual)
    {
        bool StaysWithin(double share) =>
            forecast.ShareWith(actual, (one, other) => Math.Abs(one - other) <= share * Math.Abs(other)) >= 0.8;
        if (HeaderWords.SayForecast(actual.Header) || HeaderWords.SayQuantile(actual.Header) || !StaysWithin(0.3))
        {
            return null;
        }

        var doubt = new Objection($"seems to be a forecast of {actual.Name}", IsCertain: false);
        if (!HeaderWords.SayForecast(forecast.Header))
        {
            // P10 is a quantile beside Total Load, and a place beside P9.
            return HeaderWords.AreSiblings(forecast.Header, actual.Header) ? null : doubt;
        }

        // It could be another load of like size, unless its header names nothing else and it is named alike or has no bias.
        bool isNamedAlike = HeaderWords.Of(actual.Header).Except(HeaderWords.Of(forecast.Header)).ToArray() is [] or ["actual"];
        bool isUnbiased = StaysWithin(0.1) && Math.Abs(forecast.Mean - actual.Mean) <= 0.02 * actual.Mean;
        bool isCertain = HeaderWords.AddOnlyForecast(forecast.Header, actual.Header) && (isNamedAlike || isUnbiased);
        return isCertain ? new Objection($"is a forecast of {actual.Name}", IsCertain: true) : doubt with { IsCandidate = true };
    }

    /// <summary>
    /// Of two series that seem to measure one load, the one that is less likely to be wanted. Null if they seem to be two areas.
    /// </summary>
    /// <param name="smaller">The series with the lesser mean.</param>
    /// <param name="larger">The other.</param>
    /// <param name="isMixed">Whether the file has shown that its columns are not all areas.</param>
    public static LoadSample? Redundant(LoadSample smaller, LoadSample larger, bool isMixed)
    {
        double ratio = larger.Mean / smaller.Mean;
        if (smaller.Count < LoadSample.Enough || ratio is not (>= 1 and < 2.5)
            || HeaderWords.AreSiblings(smaller.Header, larger.Header))
        {
            return null;
        }

        // Studies are often built from one shape, scaled or raised for each area.
        (double correlation, double slope) = smaller.Against(larger);
        if (correlation is not (> 0.3 and < 0.99999))
        {
            return null;
        }

        bool areMeasures = isMixed || (HeaderWords.SayLoad(smaller.Header) && HeaderWords.SayLoad(larger.Header));
        bool isInside = smaller.ShareWith(larger, (part, whole) => part <= whole) >= 0.99;

        // Load net of solar equals the gross load every night.
        if (isInside && smaller.ShareWith(larger, (net, gross) => net == gross) is > 0.25 and < 0.9)
        {
            return smaller;
        }

        // A load with exports or pumping added rises by the same megawatts, where a larger area would rise by more.
        // Two places can pass for that by chance, so they are held to more unless a header speaks of a scope.
        bool hasScope = isMixed || HeaderWords.SayScope(smaller.Header) || HeaderWords.SayScope(larger.Header);
        double swingRatio = hasScope ? slope : slope / correlation;
        bool risesAlike = correlation > (hasScope ? 0.9 : 0.98) && swingRatio > 0.7 && swingRatio - 1 < 0.4 * (ratio - 1);
        if (areMeasures && isInside && ratio < 1.35 && risesAlike)
        {
            return HeaderWords.SayNet(smaller.Header) ? smaller : larger;
        }

        bool isLargePart = isMixed && isInside && ratio < 1.25 && correlation > 0.99;
        double tolerance = areMeasures && ratio < 1.02 ? 0.05 : 0.03;
        bool isNearlyEqual = correlation > 0.98 && (areMeasures || ratio < 1.01)
            && smaller.ShareWith(larger, (one, other) => Math.Abs(one - other) <= tolerance * other) >= 0.9;
        return isLargePart || isNearlyEqual ? LessWanted(smaller, larger) : null;
    }

    /// <summary>Of two measures of one load, the smaller, unless the larger is a forecast or an ill-named equal.</summary>
    public static LoadSample LessWanted(LoadSample smaller, LoadSample larger)
    {
        // One that is clearly smaller is a part, however plainly its header calls it load.
        int standing = HeaderWords.Standing(larger.Header);
        bool mayYield = standing < 0 || larger.Mean < 1.03 * smaller.Mean;
        return mayYield && standing < HeaderWords.Standing(smaller.Header) ? larger : smaller;
    }

    /// <summary>What tells a series from the load beside it, in whichever language and unit the file is.</summary>
    private static string? Beside(LoadSample? load, LoadSample series)
    {
        if (load is null || series.Count < LoadSample.Enough || series.IsConstant
            || HeaderWords.AreSiblings(series.Header, load.Header))
        {
            return null;
        }

        if (series.IsWithin(-60, 130) && series.High > 10 * series.Low)
        {
            return "varies far more than a load does";
        }

        // Load is the sum of many small demands, so it bends by about 1% an hour. A price is set by the last unit alone.
        bool jumps = series.Mean < 0.1 * load.Mean && series.Jitter > Math.Max(0.04, 4 * load.Jitter);
        return jumps ? "jumps from step to step far more than a load does" : null;
    }

    private static string? ByValues(LoadSample series, bool isSmall, bool isFraction, bool isLargest) => series switch
    {
        { Count: < LoadSample.Enough } => null,
        _ when isFraction => Describe(Quantity.Share),
        _ when isLargest || series.IsConstant => null,
        _ when series.IsWithin(49.5, 50.5) || series.IsWithin(59.5, 60.5) => Describe(Quantity.Frequency),
        _ when CountsRows(series) => Describe(Quantity.Counter),
        _ when IsErratic(series) && (isSmall || series.LowerQuartile <= 0) => "varies far more than a load does",
        _ => null,
    };

    /// <summary>Load seldom varies by a factor of five, and is seldom zero.</summary>
    private static bool IsErratic(LoadSample series) =>
        series.Count >= LoadSample.Enough && !series.IsConstant && series.High > 5 * series.Low;

    private static bool CountsRows(LoadSample series) => series.Values[0] is 0 or 1
        && series.Values.Index().All(each => each.Item == series.Values[0] + ((double)each.Index * series.Stride));
}
