namespace Headroom.Formats.Studies;

/// <summary>Finds where the sentences of a warning end, though its names and numbers may hold full stops.</summary>
/// <remarks>A doubtful stop is no end. An acknowledgement must then quote more, and a fragment never covers a warning.</remarks>
internal static class AcknowledgementSentences
{
    /// <summary>The most letters in a word such as "St.", "No." or "Pres.".</summary>
    private const int LongestAbbreviation = 5;

    /// <summary>Words that start sentences and hardly ever stand inside a name.</summary>
    private static readonly HashSet<string> Openers =
    [
        "A", "Add", "All", "An", "Any", "As", "At", "Check", "Choose", "Correct", "Did", "Each", "Every", "For", "Give", "If",
        "In", "It", "Its", "Leave", "Make", "Move", "Name", "No", "Nothing", "Only", "Otherwise", "Put", "Remove", "Rename",
        "Save", "See", "Set", "So", "Some", "State", "Such", "That", "The", "Their", "Then", "There", "These", "They", "This",
        "Those", "To", "Unless", "Until", "Use", "When", "Where", "With", "Without", "Write",
    ];

    /// <summary>Short words that are never abbreviations with a stop of their own.</summary>
    private static readonly HashSet<string> Symbols = ["MW", "MWh", "GW", "GWh", "TWh", "UTC", "CSV", "PMIN", "PMAX"];

    public static string First(string warning) => Openings(warning).First();

    /// <summary>The first sentence, the first two, and so on up to the whole.</summary>
    public static IEnumerable<string> Openings(string warning)
    {
        bool isQuoted = false;
        int depth = 0;
        for (int index = 0; index < warning.Length - 2; index++)
        {
            char mark = warning[index];
            isQuoted ^= mark == '"';
            depth += isQuoted ? 0 : mark switch { '(' or '[' => 1, ')' or ']' when depth > 0 => -1, _ => 0 };
            bool isStop = mark is '.' or '?' && char.IsWhiteSpace(warning[index + 1]) && !isQuoted && depth == 0;
            if (isStop && EndsSentence(warning[..index].Split(' ')[^1], warning[(index + 1)..].TrimStart().Split(' ')[0]))
            {
                yield return warning[..(index + 1)];
            }
        }

        yield return warning;
    }

    private static bool EndsSentence(string before, string after)
    {
        if (before.Length == 0 || after.Length == 0)
        {
            return false;
        }

        bool isShort = before.Length <= LongestAbbreviation && before.All(char.IsLetter);
        bool isInitials = before.Contains('.') && before.Split('.').All(part => part is [var letter] && char.IsLetter(letter));
        bool mayBeShortened = (isShort || isInitials) && !Symbols.Contains(before);
        if (char.IsLower(after[0]))
        {
            // A sentence may start with a key or a file's name.
            return !mayBeShortened && after.TrimEnd('.').AsSpan().ContainsAny('_', '.');
        }

        if (Openers.Contains(after.TrimEnd(',')) && after != "A,")
        {
            return true;
        }

        return !mayBeShortened || (char.IsLower(before[0]) && !isInitials && before.Length > 2 && !char.IsDigit(after[0]));
    }
}
