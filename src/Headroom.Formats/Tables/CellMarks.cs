namespace Headroom.Formats.Tables;

/// <summary>How a cell was written, whatever its value.</summary>
internal static class CellMarks
{
    /// <summary>Whether it has a percent sign, or its sheet shows it with one.</summary>
    public static bool IsPercent(ReadOnlySpan<byte> cell) =>
        CellColumn.IsNumber(cell, out _, out bool shownAsPercent) ? shownAsPercent : cell is [.., (byte)'%'];

    /// <summary>The words of a header, a name or a type, in lower case. <c>NoOfUnits</c> has three.</summary>
    public static List<string> Words(string text)
    {
        var words = new List<string>();
        int start = 0;
        for (int i = 0; i <= text.Length; i++)
        {
            bool isLetter = i < text.Length && char.IsLetter(text[i]);
            bool startsWord = isLetter && i > start && char.IsUpper(text[i]) && char.IsLower(text[i - 1]);
            if ((!isLetter || startsWord) && i > start)
            {
                words.Add(text[start..i].ToLowerInvariant());
            }

            if (!isLetter || startsWord)
            {
                start = isLetter ? i : i + 1;
            }
        }

        return words;
    }
}
