namespace Headroom.Formats.Tables;

/// <summary>A unit of measurement as some text writes it, and where in the text it starts.</summary>
internal sealed record NamedUnit(string Written, Measure Measure, int Start);

/// <summary>Finds the units of measurement that a header, a title or a remark names among other words.</summary>
internal static class NamedUnits
{
    /// <summary>
    /// The units in a text, in order. One that is also an ordinary word or an initial, such as <c>days</c>, <c>F</c> or
    /// <c>W</c>, counts only alone in brackets, after "in", or with a degree sign.
    /// </summary>
    public static List<NamedUnit> In(string text)
    {
        var found = new List<NamedUnit>();
        string previous = "";
        int start = 0;
        while (start < text.Length)
        {
            int end = WordEnd(text, start);
            string word = text[start..end].Trim('/');
            if (word.Length > 0)
            {
                bool isBracketed = start > 0 && text[start - 1] is '(' or '[' && end < text.Length && text[end] is ')' or ']';
                bool isIntroduced = isBracketed || word[0] == '°' || previous is "in" or "degrees" or "deg";
                if (UnitOf(word) is { } measure && (isIntroduced || IsUnmistakable(word, measure)))
                {
                    found.Add(new NamedUnit(word, measure, start));
                }

                previous = word.ToLowerInvariant();
            }

            start = Math.Max(end, start + 1);
        }

        return found;
    }

    /// <summary>As <see cref="In"/>, but first the unit that ends the header, as in <c>mttr_d</c>.</summary>
    public static List<NamedUnit> InHeader(string header)
    {
        List<NamedUnit> named = In(header);
        if (Measure.Split(header) is (var stem, { } last))
        {
            named.Insert(0, new NamedUnit(header[stem.Length..].Trim(' ', '_', '-', ',', '(', ')', '[', ']'), last, stem.Length));
        }

        return named;
    }

    private static int WordEnd(string text, int start)
    {
        int end = start;
        while (end < text.Length && (char.IsLetter(text[end]) || text[end] is '%' or '°' or '/' or '$' or '€' or '£'))
        {
            end++;
        }

        return end;
    }

    private static Measure? UnitOf(string word)
    {
        // Any currency for a unit of energy is a price.
        bool isPrice = word.EndsWith("/MWh", StringComparison.OrdinalIgnoreCase) && word.Length > "/MWh".Length;
        return isPrice ? new Measure(Dimension.Price) : Measure.Parse(word);
    }

    private static bool IsUnmistakable(string word, Measure measure) => measure.Dimension switch
    {
        Dimension.Power or Dimension.Energy or Dimension.Ramp => word.Length > 1,
        Dimension.Price or Dimension.Money or Dimension.Frequency => true,
        Dimension.Ratio => measure == Measure.Percent,
        Dimension.Temperature => word.Length > 3,
        _ => false,
    };
}
