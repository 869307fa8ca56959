using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Headroom.Formats.Studies;

/// <summary>Compares the text of an acknowledgement with a warning, whatever their case, spacing and punctuation.</summary>
internal static partial class AcknowledgementText
{
    /// <summary>Whether a text is the first sentences of a warning, with the same row numbers.</summary>
    public static bool Quotes(string text, string warning)
    {
        List<Token> given = Tokens(WithoutLabel(text));
        return AcknowledgementSentences.Openings(warning).Any(opening => Agree(given, Tokens(opening)));
    }

    /// <summary>The same, where the rows and lines may have moved or been left out.</summary>
    public static bool Covers(string text, string warning)
    {
        List<Token> given = Tokens(WithoutLabel(text));
        return AcknowledgementSentences.Openings(warning).Any(opening =>
            Agree(given, Tokens(opening, Rows(opening))) || Agree(given, Tokens(Without(Rows(opening), opening))));
    }

    // A name such as "Line 4" is no place: a line is one of a file, as in "study.toml, line 4".
    [GeneratedRegex(@"(\b[Rr]ows?|(?<=\.\w+, )lines?) [0-9]+(,[0-9]{3})*"
        + "((, | and | to )[0-9]+(,[0-9]{3})*(?![0-9]| more| other))*")]
    private static partial Regex RowNumbers();

    // The sign, and the marks between digits, are part of a number: 0.44, 4.4 and -44 all differ.
    [GeneratedRegex(@"((?<![\p{L}0-9-])[-\u2212]?\.?)?[0-9]+([.,:/][0-9]+)*( ?%)?")]
    private static partial Regex Number();

    /// <summary>A line that was copied from the terminal starts with its label.</summary>
    private static string WithoutLabel(string text) =>
        text.Split(':', 2) is [var label, var rest] && label.Trim().ToLowerInvariant() is "warning" or "error" ? rest : text;

    private static Match[] Rows(string warning) =>
        [.. RowNumbers().Matches(warning).Where(match => warning.AsSpan(0, match.Index).Count('"') % 2 == 0)];

    /// <summary>A list of rows stays, since one that has grown is a new finding.</summary>
    private static string Without(Match[] rows, string warning) => rows.Reverse()
        .Where(match => match.Value.AsSpan().Count(' ') == 1)
        .Aggregate(warning, (rest, match) => rest.Remove(match.Index, match.Length));

    /// <summary>The numbers of a text, and the runs of letters between them.</summary>
    private static List<Token> Tokens(string text, params Match[] rows)
    {
        List<Token> tokens = [];
        int start = 0;
        foreach (Match number in Number().Matches(text))
        {
            tokens.Add(new Token(Letters(text[start..number.Index]), IsRow: false));
            bool isRow = rows.Any(row => number.Index > row.Index && number.Index < row.Index + row.Length);
            tokens.Add(new Token(number.Value.Replace('\u2212', '-').Replace(" ", "", StringComparison.Ordinal), isRow));
            start = number.Index + number.Length;
        }

        tokens.Add(new Token(Letters(text[start..]), IsRow: false));
        return tokens;
    }

    private static string Letters(string text)
    {
        var letters = new StringBuilder();
        foreach (Rune rune in text.EnumerateRunes())
        {
            bool isMeant = Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark
                or UnicodeCategory.OtherSymbol or UnicodeCategory.CurrencySymbol;
            if (isMeant || Rune.IsLetter(rune) || Rune.IsNumber(rune))
            {
                letters.Append(Rune.ToLowerInvariant(rune).ToString());
            }
        }

        return letters.ToString();
    }

    private static bool Agree(List<Token> given, List<Token> warning)
    {
        bool AgreeAt(int index)
        {
            if (!warning[index].IsRow)
            {
                return given[index].Text == warning[index].Text;
            }

            // A span of rows may move, but one that has grown is a new finding.
            bool endsSpan = warning[index - 1].Text == "to";
            return !endsSpan || given[index].Row - given[index - 2].Row == warning[index].Row - warning[index - 2].Row;
        }

        return given.Count == warning.Count && Enumerable.Range(0, given.Count).All(AgreeAt);
    }

    private readonly record struct Token(string Text, bool IsRow)
    {
        public long Row => long.TryParse(Text, NumberStyles.AllowThousands, CultureInfo.InvariantCulture, out long row) ? row : 0;
    }
}
