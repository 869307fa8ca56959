namespace Headroom.Formats.Tables.Workbooks;

/// <summary>Units that only a cell's number format shows, as <c>0.0 "days"</c> does.</summary>
internal sealed class ShownUnits
{
    private readonly Dictionary<string, NamedUnit?> unitByFormat = [];
    private readonly OrderedDictionary<(int Column, NamedUnit Unit), int> firstRows = [];

    public void Note(string? format, int row, int column)
    {
        if (format is null || !format.AsSpan().ContainsAny('"', '\\'))
        {
            return;
        }

        if (!unitByFormat.TryGetValue(format, out NamedUnit? unit))
        {
            unit = UnitOf(format);
            unitByFormat[format] = unit;
        }

        if (unit is not null)
        {
            firstRows.TryAdd((column, unit), row);
        }
    }

    /// <summary>Warns of each unit that the column's header does not name as well.</summary>
    public void Mark(RawTable raw)
    {
        foreach (((int column, NamedUnit unit), int firstRow) in firstRows.Where(each => each.Key.Column < raw.ColumnCount))
        {
            IEnumerable<int> above = Enumerable.Range(0, raw.RowCount).TakeWhile(row => raw.RowNumber(row) < firstRow);
            bool Names(int row) => NamedUnits.InHeader(raw[column].Text(row)).Exists(named => named.Measure == unit.Measure)
                || Measure.Parse(raw[column].Text(row)) == unit.Measure;
            if (!above.Take(100).Any(Names))
            {
                raw.Warnings.Add($"{raw.Name}: the format of column {SheetMarks.Letters(column)} shows {unit.Written} after a " +
                    $"number, first in row {firstRow}. Only the number is read, so it is in the wrong unit. " +
                    $"Put ({unit.Written}) after the header if it holds for every row, and otherwise convert those cells.");
            }
        }
    }

    /// <summary>The unit in a format's own text, unless it is the usual one, or a comma scales what is shown to fit it.</summary>
    private static NamedUnit? UnitOf(string format)
    {
        string positive = format.Split(';')[0];
        int start = positive.AsSpan().IndexOfAny('"', '\\');
        if (start <= 0 || positive.AsSpan(0, start).TrimEnd().EndsWith(','))
        {
            return null;
        }

        string text = string.Concat(positive[start..].Where(c => c is not ('"' or '\\'))).Trim();
        return Measure.Parse(text) is { IsBase: false, Dimension: Dimension.Power or Dimension.Energy or Dimension.Duration } unit
            ? new NamedUnit(text, unit, 0)
            : null;
    }
}
