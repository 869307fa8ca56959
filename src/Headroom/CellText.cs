namespace Headroom;

/// <summary>Keeps a name text when a spreadsheet opens it from CSV, and gives the same name back when we read it.</summary>
internal static class CellText
{
    /// <summary>Puts an apostrophe before text that a spreadsheet would run as a formula.</summary>
    public static string Guard(string text) => IsFormula(text) ? $"'{text}" : text;

    public static string Unguard(string text) => text.StartsWith('\'') && IsFormula(text) ? text[1..] : text;

    private static bool IsFormula(string text) => text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
