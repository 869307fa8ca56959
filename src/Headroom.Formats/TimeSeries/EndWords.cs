using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>Finds words that say that times mark the ends of their steps.</summary>
internal static class EndWords
{
    private static readonly string[] Ends =
    [
        "end", "ends", "ending", "ended", "ende", "endzeit", "fin", "fine", "fim", "einde", "eindtijd", "slut", "sluttid",
        "koniec", "конец", "окончание",
    ];

    /// <summary>These say "end" only in the header of a time.</summary>
    private static readonly string[] Untils = ["to", "until", "till", "bis", "hasta", "até", "tot", "til", "до", "final"];

    private static readonly string[] Starts = ["start", "starts", "starting", "beginning", "begin", "from", "von", "beginn"];

    private static readonly string[] Steps =
        ["hour", "hours", "hr", "interval", "intervals", "period", "periods", "step", "stunde", "intervalls", "heure", "hora"];

    public static bool InHeader(string header)
    {
        List<string> words = CellMarks.Words(header);
        bool saysEnd = words.Exists(word => Ends.Contains(word) || Untils.Contains(word))
            || Array.Exists(["終了", "结束", "종료"], word => header.Contains(word, StringComparison.Ordinal));
        return saysEnd && !words.Exists(Starts.Contains);
    }

    /// <summary>As in "hour ending" or "the end of each interval", but not "for the period ending 31 December".</summary>
    public static bool InSentence(string text)
    {
        string[] words = text.ToLowerInvariant().Split(
            [' ', '-', '_', '(', ')', '[', ']', '.', ',', ';', ':', '"', '\''], StringSplitOptions.RemoveEmptyEntries);
        for (int i = 0; i < words.Length; i++)
        {
            if (!Ends.Contains(words[i]))
            {
                continue;
            }

            string[] before = words[Math.Max(0, i - 3)..i];
            string[] after = words[(i + 1)..Math.Min(words.Length, i + 6)];
            bool isOfStep = (i > 0 && Steps.Contains(words[i - 1])) || after.Any(Steps.Contains);
            bool isDated = !after.Any(Steps.Contains) && after.Take(3).Any(word => char.IsAsciiDigit(word[0]))
                && !(i > 0 && words[i - 1] is "hour" or "hr");
            if (isOfStep && !isDated && !before.Any(word => Starts.Contains(word) || word == "not"))
            {
                return true;
            }
        }

        return false;
    }
}
