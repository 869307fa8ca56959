namespace Headroom.Formats.TimeSeries;

/// <summary>Tells the bracketed parts of a load's header that are plainly names from those that may be unknown units.</summary>
internal static class HeaderBrackets
{
    private static readonly string[] OtherSymbols = ["J", "VA", "VAR", "W", "WH", "BTU", "CAL", "TOE"];

    /// <summary>The first part that may be a unit or a multiple, and is not understood. Null if there is none.</summary>
    /// <param name="header">The header.</param>
    /// <param name="hasUnit">Whether its unit is known, so that only a multiple is left to doubt.</param>
    /// <param name="headers">All the file's headers.</param>
    public static string? Unknown(string header, bool hasUnit, IReadOnlyList<string> headers) => Parts(header).Find(part =>
        HasMultiple(part) || (!hasUnit && (Array.Exists(Words(part), IsSymbol) || IsUnreadable(part, header, headers))));

    public static List<string> Parts(string header)
    {
        var parts = new List<string>();
        for (int open = 0; open < header.Length; open++)
        {
            int length = header[open] is '(' or '[' or '（' or '【' ? header.AsSpan(open + 1).IndexOfAny(")]）】") : 0;
            if (length > 0)
            {
                parts.Add(header.Substring(open + 1, length).Trim());
            }
        }

        return parts;
    }

    private static string[] Words(string part) => part.Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>As in (thousands), (MW x 10) and (MW/10), which do not say which way the factor goes.</summary>
    private static bool HasMultiple(string part)
    {
        string closed = part.Replace(" ", "", StringComparison.Ordinal);
        int sign = closed.LastIndexOfAny(['x', '×', '*', '/']);
        bool endsInFactor = sign >= 0 && closed[(sign + 1)..] is ['1', '0', ..] factor
            && !factor.AsSpan(1).ContainsAnyExcept('0');
        return endsInFactor || Array.Exists(Words(part), PowerUnits.IsMultiple) || HasUnknownPrefix(part);
    }

    /// <summary>Signs before a symbol may multiply it. In the wrong code page, 万kW is read as –œkW.</summary>
    private static bool HasUnknownPrefix(string part) => PowerUnits.In(part).Exists(unit =>
        unit.Start > 0 && PowerUnits.IsOfLoad(unit.Measure) && part[unit.Start - 1] is > '\u00A0' and not ('：' or '，' or '位'));

    /// <summary>A prefix and a symbol, as in TJ, kVA and MMBtu, or a word with "watt" in it.</summary>
    private static bool IsSymbol(string word)
    {
        string capitals = word.ToUpperInvariant();
        string symbol = capitals.StartsWith("MM", StringComparison.Ordinal) ? capitals[2..] : capitals[1..];
        return (capitals[0] is 'K' or 'M' or 'G' or 'T' or 'P' && OtherSymbols.Contains(symbol) && capitals is not "MVA")
            || word == "hp" || (capitals.Contains("WATT", StringComparison.Ordinal) && !capitals.StartsWith('W'));
    }

    /// <summary>In another script, or a wrong code page, a part is known for a name only where it tells columns apart.</summary>
    private static bool IsUnreadable(string part, string header, IReadOnlyList<string> headers) =>
        part.Any(letter => letter > '\u007F' && char.IsLetter(letter)) && !part.Any(char.IsAsciiLetter)
        && !headers.Any(other => other != header && Parts(other) is [_, ..] parts && !parts.Contains(part)
            && other.Replace(parts[0], "", StringComparison.Ordinal) == header.Replace(part, "", StringComparison.Ordinal));
}
