using Headroom.Formats.Settings;

namespace Headroom.Formats.Tables;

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

            kept = test.Apply(raw, column, rows, kept, faults);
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

    private static RowTest[] ReadTests(Section section, string key) => section.Table(key) is { } tests
        ? [.. tests.Entries.Keys.Select(name => new RowTest(tests.PlaceOf(name), name, tests.Texts(name)!, key == "keep"))]
        : [];
}
