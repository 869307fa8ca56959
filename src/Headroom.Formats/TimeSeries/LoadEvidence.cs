namespace Headroom.Formats.TimeSeries;

/// <summary>
/// In a file that mixes quantities, a series is no area just because nothing speaks against it. This asks what speaks for it.
/// </summary>
internal static class LoadEvidence
{
    /// <summary>Those called load or, where none is, those that move with the largest; and any named like them.</summary>
    public static List<LoadSample> Supported(List<LoadSample> candidates)
    {
        List<LoadSample> varying = candidates.FindAll(each => !each.IsConstant);
        if (varying.Count == 0 || candidates.Exists(each => each.Count < LoadSample.Enough))
        {
            return [.. candidates];
        }

        List<LoadSample> called = varying.FindAll(each => HeaderWords.SayLoad(each.Header));
        List<LoadSample> shown = called.Count > 0 ? called : MovingWithLargest(varying);
        return candidates.FindAll(each => shown.Exists(other => HeaderWords.AreSiblings(each.Header, other.Header)));
    }

    /// <summary>Whether two series are too alike to be advised together, though not alike enough to draw a doubt alone.</summary>
    public static bool MayBeOneLoad(LoadSample one, LoadSample other)
    {
        double ratio = Math.Max(one.Mean, other.Mean) / Math.Min(one.Mean, other.Mean);
        double mostRatio = HeaderWords.SayScope(one.Header) == HeaderWords.SayScope(other.Header) ? 1.05 : 1.5;
        return one.Count >= LoadSample.Enough && ratio >= 1 && ratio < mostRatio
            && !HeaderWords.AreSiblings(one.Header, other.Header) && one.Against(other).Correlation > 0.95;
    }

    private static List<LoadSample> MovingWithLargest(List<LoadSample> varying)
    {
        if (varying.Where(each => each.IsSteady).MaxBy(each => each.Mean) is not { } largest
            || varying.Exists(each => each.Mean > 10 * largest.Mean))
        {
            return varying;
        }

        // Prices and temperatures follow load loosely, and their numbers are small beside a system's megawatts.
        double LeastCorrelation(LoadSample series) => series.Mean < 0.02 * largest.Mean ? 0.85 : 0.4;
        return varying.FindAll(each => each.IsSteady && each.Against(largest).Correlation > LeastCorrelation(each));
    }
}
