namespace Headroom.Formats.Tables;

/// <summary>A header written over two rows, such as "Forced outage" above both "rate" and "MTTR (h)".</summary>
/// <param name="UpperRow">The index of the first of the two.</param>
/// <param name="Cells">One header for each column.</param>
internal sealed record TwoRowHeader(int UpperRow, string[] Cells)
{
    /// <summary>The header that a row makes with the one below or above it, if the two together say more than it does.</summary>
    public static TwoRowHeader? Find(RawTable raw, int header, IReadOnlyList<Column> columns, Faults faults)
    {
        foreach (int upperRow in (int[])[header, header - 1])
        {
            if (columns.Count == 0 || !CouldBePair(raw, upperRow))
            {
                continue;
            }

            string[] upper = raw.Texts(upperRow);
            string[] lower = raw.Texts(upperRow + 1);
            string[] over = Spread(upper, lower);
            string[] cells = [.. over.Select((heading, column) => Join(heading, lower, column, columns))];
            bool saysMore = HeaderRow.KnownColumns(cells, columns) > HeaderRow.KnownColumns(raw.Texts(header), columns);
            bool isMerged = upper.Zip(lower).Any(pair => pair.First.Length > 0 && pair.First == pair.Second);
            if (isMerged || (saysMore && (upperRow < header || HasNumbersOnlyBelow(raw, upperRow + 1))))
            {
                faults.Note($"{raw.Name}: rows {raw.RowNumber(upperRow)} and {raw.RowNumber(upperRow + 1)} are the header.");
                QuestionDroppedHeadings(raw.Name, over, cells, columns, faults);
                return new TwoRowHeader(upperRow, cells);
            }
        }

        return null;
    }

    private static bool CouldBePair(RawTable raw, int upperRow)
    {
        if (upperRow < 0 || upperRow + 2 >= raw.RowCount)
        {
            return false;
        }

        string[] upper = raw.Texts(upperRow);
        string[] lower = raw.Texts(upperRow + 1);
        bool isTitle = upper.Skip(1).All(cell => cell.Length == 0) || HeaderRow.IsComment(upper);
        return !isTitle && !upper.SequenceEqual(lower) && !HeaderRow.IsUnits(lower)
            && !upper.Concat(lower).Any(NumberText.LooksNumeric) && raw.Texts(upperRow + 2).Any(NumberText.LooksNumeric);
    }

    /// <summary>A first row of data has its name filled in, which the second row of a header leaves to the first.</summary>
    private static bool HasNumbersOnlyBelow(RawTable raw, int lowerRow) =>
        raw.Texts(lowerRow).Zip(raw.Texts(lowerRow + 1)).Any(pair => pair.First.Length == 0 && pair.Second.Length > 0);

    /// <summary>A heading merged over several columns is saved to CSV in the first of them alone.</summary>
    private static string[] Spread(string[] upper, string[] lower)
    {
        string[] over = [.. upper];
        for (int column = 1; column < over.Length; column++)
        {
            if (over[column].Length == 0 && lower[column].Length > 0 && lower[column - 1].Length > 0)
            {
                over[column] = over[column - 1];
            }
        }

        return over;
    }

    private static string Join(string heading, string[] lower, int column, IReadOnlyList<Column> columns)
    {
        string own = lower[column];
        if (heading.Length == 0 || own.Length == 0 || heading == own)
        {
            return own.Length == 0 ? heading : own;
        }

        if (Measure.Parse(own) is not null)
        {
            return $"{heading} ({own.Trim('(', ')', '[', ']')})";
        }

        string joined = Measure.Parse(heading) is null ? $"{heading} {own}" : $"{own} ({heading.Trim('(', ')', '[', ']')})";
        bool standsAlone = HeaderRow.KnownColumns([own], columns) > 0 && lower.Count(cell => cell == own) == 1;
        return standsAlone && HeaderRow.KnownColumns([joined], columns) == 0 ? own : joined;
    }

    /// <summary>
    /// "Planned" above "Outage rate" changes what the column means, where "Forced outage" above "MTTR" does not.
    /// </summary>
    private static void QuestionDroppedHeadings(
        string file, string[] over, string[] cells, IReadOnlyList<Column> columns, Faults faults)
    {
        bool Keeps(int column) => cells[column].Contains(over[column].Trim('(', ')', '[', ']'), StringComparison.Ordinal);
        bool IsUnderstood(string heading) => Enumerable.Range(0, cells.Length)
            .Any(column => over[column] == heading && Keeps(column) && HeaderRow.KnownColumns([cells[column]], columns) > 0);
        for (int column = 0; column < cells.Length; column++)
        {
            bool isNumeric = columns.Any(known => known.IsNumeric && HeaderRow.KnownColumns([cells[column]], [known]) > 0);
            if (!Keeps(column) && isNumeric && !IsUnderstood(over[column]))
            {
                faults.Warn($"{file}: the column {Faults.Quote(cells[column])} is read without the heading above it, " +
                    $"{Faults.Quote(over[column])}. If the heading changes its meaning or its unit, the figures are wrong. " +
                    "Give the column a header of one row that says what it holds.");
            }
        }
    }
}
