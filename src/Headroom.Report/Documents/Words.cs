using System.Globalization;

namespace Headroom.Report;

/// <summary>Numbers and lists as they read in a sentence.</summary>
internal static class Words
{
    /// <summary>About <paramref name="digits"/> significant digits, but never fewer than the whole part.</summary>
    public static string Number(double value, int digits = 4)
    {
        double size = Math.Abs(value);
        if (size == 0 || !double.IsFinite(value))
        {
            return size == 0 ? "0" : double.IsNaN(value) ? "–" : value > 0 ? "∞" : "-∞";
        }

        if (size is < 1e-4 or >= 1e15)
        {
            return value.ToString("0." + new string('#', digits - 1) + "e0", CultureInfo.InvariantCulture);
        }

        int decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
        return value.ToString("#,0." + new string('#', decimals), CultureInfo.InvariantCulture);
    }


    /// <summary>A value cut at the second significant digit of its error.</summary>
    public static string Rounded(double value, double error) =>
        Number(value, Math.Clamp(2 + (int)(Math.Floor(Math.Log10(Math.Abs(value))) - Math.Floor(Math.Log10(error))), 1, 8));

    /// <summary>A probability, with enough digits to tell one that is near 1 from 1.</summary>
    public static string Chance(double probability) =>
        Number(probability, (int)Math.Clamp(3 - Math.Log10(1 - Math.Min(1, probability)), 3, 15));

    /// <summary>A share of one as a percentage: 0.123 is "12%".</summary>
    public static string Percent(double share, int digits = 2) => Number(100 * share, digits) + "%";

    /// <summary>"17:00 on 3 July 2021".</summary>
    public static string Time(DateTimeOffset time) => time.ToString("HH:mm 'on' d MMMM yyyy", CultureInfo.InvariantCulture);

    /// <summary>"1 area", "3 areas".</summary>
    public static string Count(long count, string singular, string? plural = null) =>
        $"{count.ToString("N0", CultureInfo.InvariantCulture)} {(count == 1 ? singular : plural ?? singular + "s")}";

    /// <summary>"a, b and c"; past <paramref name="most"/> items, "a, b and 7 more".</summary>
    public static string List(IEnumerable<string> items, int most = 8, string conjunction = "and")
    {
        List<string> all = [.. items];
        if (all.Count > most)
        {
            all = [.. all.Take(most - 1), $"{all.Count - most + 1} more"];
        }

        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }
}
