namespace Headroom.Formats.Tables;

/// <summary>
/// Accounts for a table's titles and remarks: a unit that one names is used or questioned, and the rest are named.
/// </summary>
internal static class TitleUnits
{
    /// <param name="table">A table whose columns have been found.</param>
    /// <param name="peakLoadMw">The study's peak, by which a unit of power can be confirmed. Without it none is used.</param>
    public static void Apply(Table table, double? peakLoadMw = null)
    {
        List<(Title Title, NamedUnit Unit)> declared = [.. table.Titles.SelectMany(Declared, (title, unit) => (title, unit))];
        foreach (var ofOneKind in declared.GroupBy(each => each.Unit.Measure.Dimension))
        {
            Column[] columns =
                [.. table.Columns.Where(column => column.OwnUnit?.Dimension == ofOneKind.Key && table.Has(column))];
            var units = ofOneKind.DistinctBy(each => each.Unit.Measure).ToList();
            foreach ((Title title, NamedUnit unit) in units)
            {
                bool isConfirmed = units.Count == 1 && peakLoadMw is { } peakMw && OnlyFitsIn(table, unit.Measure, peakMw);
                UseOrQuestion(table, title, unit, columns, isConfirmed);
            }
        }

        foreach (Title title in table.Titles.Where(title => title.Cells[0] is not ['#', ..]))
        {
            NameAsUnused(table, title);
        }
    }

    /// <summary>"In kW" says what the table is in, where "2.3 GW in all" is only a figure.</summary>
    private static IEnumerable<NamedUnit> Declared(Title title)
    {
        string text = title.Text;
        return NamedUnits.In(text).Where(unit => text.AsSpan(0, unit.Start).TrimEnd() is not [.., >= '0' and <= '9']);
    }

    /// <summary>Whether the table's sizes are absurd beside the load as MW, and fit it in another unit.</summary>
    private static bool OnlyFitsIn(Table table, Measure unit, double peakLoadMw)
    {
        if (unit.Dimension != Dimension.Power || table.Columns.FirstOrDefault(column => column.IsSummed) is not { } size)
        {
            return false;
        }

        // Small stores or ties are no sign of anything, where a whole fleet of tiny units is.
        if (unit.Convert(1) > 1 && !table.Columns.Any(column => column.Name == "count"))
        {
            return false;
        }

        double largest = table.Rows.Select(row => row.Peek(size) ?? 0).DefaultIfEmpty().Max();
        bool Fits(double largestMw) => largestMw > peakLoadMw / 500 && largestMw < 10 * peakLoadMw;
        return !Fits(largest) && Fits(unit.Convert(largest));
    }

    private static void UseOrQuestion(Table table, Title title, NamedUnit unit, Column[] columns, bool isConfirmed)
    {
        Column[] differing = [.. columns.Where(column => !IsIn(table, column, unit.Measure) && !IsUnitStated(table, column))];
        Column[] unmarked = [.. differing.Where(column => !HasOwnUnit(table, column))];
        string says = $"{table.Name}, row {title.RowNumber}: {Faults.Quote(title.Text)} names the unit {unit.Written}";
        if (unmarked.Length > 0 && isConfirmed)
        {
            foreach (Column column in unmarked)
            {
                table.Use(column, new Match(table.Find(column)!.Index, unit.Measure, column.OwnUnit));
            }

            table.Faults.Warn($"{says}, so {Labels(table, unmarked)} was read in it. If that is not its unit, it is out by a " +
                $"factor of a thousand or more. Put the unit in the header, as in {Example(table, unmarked[0], unit)}.");
        }
        else if (unmarked.Length > 0 || (differing.Length > 0 && differing.Length == columns.Length))
        {
            Column[] doubted = unmarked.Length > 0 ? unmarked : differing;
            table.Faults.Warn($"{says}, but {Labels(table, doubted)} was not read in it. If that is its unit, its values are " +
                $"misread: then put the unit in the header, as in {Example(table, doubted[0], unit)}. " +
                "If not, reword the remark.");
        }
    }

    private static bool IsIn(Table table, Column column, Measure unit) =>
        (table.Find(column)!.From ?? column.OwnUnit) == unit || (unit == Measure.Percent && HasPercentSigns(table, column));

    private static bool IsUnitStated(Table table, Column column) =>
        table.Options.Stated.Matches.GetValueOrDefault(column.Name)?.From is not null;

    private static bool HasOwnUnit(Table table, Column column) =>
        column.UnitIn(table.Headers[table.Find(column)!.Index]) is not null;

    private static bool HasPercentSigns(Table table, Column column) =>
        table.Rows.Any(row => CellMarks.IsPercent(table.Cell(row.Index, table.Find(column)!.Index)));

    private static string Labels(Table table, Column[] columns) =>
        string.Join(" and ", columns.Select(column => table.Label(table.Find(column)!.Index)));

    private static string Example(Table table, Column column, NamedUnit unit) =>
        column.UnitIn(table.Headers[table.Find(column)!.Index]) is null && unit.Measure == column.OwnUnit
            ? column.Name
            : column.HeaderFor($"value ({unit.Written})");

    private static void NameAsUnused(Table table, Title title)
    {
        string start = $"{table.Name}, row {title.RowNumber}: {Faults.Quote(title.Text)}";
        bool isAbove = table.RowCount == 0 || title.RowNumber < table.RowNumber(0);
        bool fillsRow = title.Cells.Length > 1 && 2 * title.Cells.Length > table.Headers.Count;
        if (isAbove && fillsRow && title.Cells.Any(NumberText.LooksNumeric) && table.Options.Rows.HeaderRow is null)
        {
            table.Faults.Warn($"{start} stands above the header, and is not used. If it is a row of the table, the results " +
                "lack it. Move it below the header, or start it with #.");
        }
        else if (isAbove)
        {
            table.Faults.Note($"{start} was taken as a title.");
        }
    }
}
