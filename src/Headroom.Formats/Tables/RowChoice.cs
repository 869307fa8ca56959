using Headroom.Formats.Settings;

namespace Headroom.Formats.Tables;

/// <summary>The rows whose cell in one column is one of some values.</summary>
internal sealed record RowTest(string Place, string Column, string[] Values, bool Keeps);

/// <summary>Which rows of a file the planner has said are the table.</summary>
internal sealed record RowChoice
{
    public static RowChoice All { get; } = new();

    /// <summary>The header's row, as an editor numbers it. 0 says that there is none.</summary>
    public int? HeaderRow { get; init; }

    public int? LastRow { get; init; }

    public IReadOnlyList<RowTest> Tests { get; init; } = [];

    public static RowChoice Read(Section section)
    {
        var choice = new RowChoice
        {
            HeaderRow = (int?)section.Number(new Column("header_row") { Min = 0, Max = Limits.Rows, Whole = true }),
            LastRow = (int?)section.Number(new Column("last_row") { Min = 1, Max = Limits.Rows, Whole = true }),
            Tests = [.. ReadTests(section, "keep"), .. ReadTests(section, "drop")],
        };
        if (choice.LastRow <= choice.HeaderRow)
        {
            section.Fault("last_row", $"{choice.LastRow} is not below header_row. Give the number of the last row of data.");
        }

        return choice;
    }

    /// <summary>How many of the rows that hold anything lie at or above a numbered row.</summary>
    public static int CountUpTo(RawTable raw, int rowNumber)
    {
        int count = 0;
        while (count < raw.RowCount && raw.RowNumber(count) <= rowNumber)
        {
            count++;
        }

        return count;
    }

    /// <summary>The index of the stated header, or null if there is none.</summary>
    public int? Header(RawTable raw, Faults faults)
    {
        if (HeaderRow is not ({ } number and > 0) || raw.RowCount == 0)
        {
            return null;
        }

        int index = CountUpTo(raw, number) - 1;
        if (index >= 0 && raw.RowNumber(index) == number)
        {
            return index;
        }

        faults.Add($"{raw.Name}: row {number} is blank, but header_row names it. Count rows from 1, blank ones too.");
        return null;
    }

    /// <summary>The rows that pass every test of <c>keep</c> and <c>drop</c>.</summary>
    public int[] Filter(RawTable raw, IReadOnlyList<string> headers, int[] rows, Faults faults)
    {
        int[] kept = rows;
        foreach (RowTest test in Tests)
        {
            int column = Headers.IndexOf(headers, test.Column);
            if (column < 0)
            {
                faults.Add($"{test.Place}: {raw.Name} has no column {Faults.Quote(test.Column)}. " +
                    Spelling.Suggest(test.Column, headers.Where(header => header.Length > 0)));
                continue;
            }

            WarnOfIdleValues(test, raw, column, rows, faults);
            var values = new HashSet<string>(test.Values, StringComparer.OrdinalIgnoreCase);
            kept = Array.FindAll(kept, row => values.Contains(raw[column].Text(row)) == test.Keeps);
        }

        if (kept.Length == 0 && rows.Length > 0)
        {
            faults.Add($"{raw.Name}: keep and drop leave none of its {rows.Length:N0} rows. Check their values.");
        }
        else if (kept.Length < rows.Length)
        {
            faults.Note($"{raw.Name}: keep and drop leave {kept.Length:N0} of its {rows.Length:N0} rows.");
        }

        return kept;
    }

    /// <summary>A misspelt value would quietly lose the rows that it was meant to keep.</summary>
    private static void WarnOfIdleValues(RowTest test, RawTable raw, int column, int[] rows, Faults faults)
    {
        var present = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (int row in rows)
        {
            RowLoop.CheckCancellation(row);
            present.Add(raw[column].Text(row));
        }

        foreach (string value in test.Values.Where(value => !present.Contains(value)))
        {
            faults.Warn($"{test.Place}: no row of {raw.Name} has {Faults.Quote(value)} there. " +
                $"If it is misspelt, the wrong rows are used. {Spelling.Suggest(value, present.Order(StringComparer.Ordinal))}");
        }
    }

    private static RowTest[] ReadTests(Section section, string key) => section.Table(key) is { } tests
        ? [.. tests.Entries.Keys.Select(name => new RowTest(tests.PlaceOf(name), name, tests.Texts(name)!, key == "keep"))]
        : [];
}
