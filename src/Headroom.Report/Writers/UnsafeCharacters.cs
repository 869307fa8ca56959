namespace Headroom.Report;

/// <summary>The characters that a terminal obeys and does not show.</summary>
internal static class UnsafeCharacters
{
    /// <summary>Control codes, the separators of lines and paragraphs, and Unicode's Bidi_Control characters.</summary>
    public static bool Has(char c) => char.IsControl(c)
        || c is '\u061C' or '\u200E' or '\u200F' or (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    public static bool AreIn(string text)
    {
        foreach (char c in text)
        {
            if (Has(c))
            {
                return true;
            }
        }

        return false;
    }
}
