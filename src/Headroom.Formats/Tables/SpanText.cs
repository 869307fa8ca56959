using System.Globalization;

namespace Headroom.Formats.Tables;

/// <summary>A span as a clock shows it, such as <c>36:30:00</c>. Its column makes it a duration or a time of day.</summary>
internal static class SpanText
{
    public static string Of(TimeSpan span)
    {
        long seconds = (long)Math.Round(Math.Abs(span.TotalSeconds));
        string sign = span < TimeSpan.Zero && seconds > 0 ? "-" : "";
        return $"{sign}{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}";
    }

    /// <summary>Reads <c>h:mm</c> or <c>h:mm:ss</c>, with any number of hours.</summary>
    public static bool TryHours(string text, out double hours)
    {
        hours = double.NaN;
        string[] parts = (text.StartsWith('-') ? text[1..] : text).Split(':');
        if (parts.Length is not (2 or 3))
        {
            return false;
        }

        double seconds = 0;
        for (int i = 0; i < 3; i++)
        {
            string part = i < parts.Length ? parts[i] : "00";
            bool isWhole = long.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out long value);
            if (!isWhole || (i > 0 && (part.Length != 2 || value >= 60)))
            {
                return false;
            }

            seconds = (60 * seconds) + value;
        }

        hours = (text.StartsWith('-') ? -seconds : seconds) / 3600;
        return true;
    }
}
