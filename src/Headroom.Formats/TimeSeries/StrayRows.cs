using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>Finds the rows of words that a report puts between its header and its dated rows, and after them.</summary>
internal static class StrayRows
{
    private const int Most = 5;

    public static LayoutAdvice? In(Table table)
    {
        int first = 0;
        while (first < Math.Min(Most, table.RowCount) && IsWords(table, first))
        {
            first++;
        }

        int last = table.RowCount - 1;
        while (last > first && table.RowCount - last <= Most && IsWords(table, last))
        {
            last--;
        }

        bool hasFoot = last < table.RowCount - 1;
        if ((first == 0 && !hasFoot) || last <= first || !IsDated(table, first) || !IsDated(table, last))
        {
            return null;
        }

        // Only a row with a word for each column can stand as the header.
        bool hasHeader = first > 0 && Filled(table, first - 1).Length >= Filled(table, first).Length;
        if (first > 0 && !hasHeader)
        {
            return null;
        }

        List<string> findings = [];
        List<SettingAdvice> settings = [];
        if (hasHeader)
        {
            findings.Add($"row {table.RowNumber(first - 1)} is a second header");
            settings.Add(new SettingAdvice("header_row", $"{table.RowNumber(first - 1)}"));
        }

        if (hasFoot)
        {
            findings.Add($"the dates and values end with row {table.RowNumber(last)}");
            settings.Add(new SettingAdvice("last_row", $"{table.RowNumber(last)}"));
        }

        return new LayoutAdvice(string.Join(", and ", findings), null, [.. settings]);
    }

    private static string[] Filled(Table table, int row) =>
        [.. Enumerable.Range(0, table.Headers.Count).Select(column => table.Text(row, column)).Where(cell => cell.Length > 0)];

    private static bool IsDated(Table table, int row) =>
        Array.Exists(Filled(table, row), cell => DayHeadings.HoldsDate(cell, out _));

    /// <summary>A row with a slip in its date still has its values, and is not to be cut off.</summary>
    private static bool IsWords(Table table, int row) => !IsDated(table, row) && !Array.Exists(Filled(table, row),
        cell => NumberText.IsMissing(cell) || (cell.Any(char.IsAsciiDigit) && cell.Count(char.IsLetter) < 4));
}
