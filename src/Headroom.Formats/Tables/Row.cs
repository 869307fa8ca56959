using NodaTime;

namespace Headroom.Formats.Tables;

/// <summary>One row of a table. A bad cell is reported with its place, and reads as NaN, an empty text or null.</summary>
internal readonly record struct Row(Table Table, int Index)
{
    /// <summary>The file and row, as in <c>units.csv, row 14</c>.</summary>
    public string Place => $"{Table.Name}, row {Table.RowNumber(Index)}";

    /// <summary>Whether the cell holds a value: not blank, nor a word such as <c>NA</c>. A guarded dash is text.</summary>
    public bool Has(Column column)
    {
        string text = Table.Find(column) is { } match ? Table.Text(Index, match.Index) : "";
        return !NumberText.IsBlank(text) && !text.Equals(column.WhenBlank?.Written as string, StringComparison.OrdinalIgnoreCase);
    }

    public string Text(Column column) => OptionalText(column) ?? Blank(column, "");

    public string? OptionalText(Column column) =>
        Table.Find(column) is { } match && Table.Text(Index, match.Index) is { Length: > 0 } text
            ? CellText.Unguard(text)
            : null;

    public double Number(Column column) => OptionalNumber(column) ?? Blank(column, double.NaN);

    public double? OptionalNumber(Column column)
    {
        if (!Has(column) || Table.Find(column) is not { } match)
        {
            return null;
        }

        string? objection = Table.ReadNumber(match, Index, out double value);
        if (objection is null && column.Objection(value) is { } bound)
        {
            // Mending only the cells above 1 would leave the 0.5 among them to be read as a half.
            bool mayBePercent = column.Fraction && value is > 1 and <= 100 && match.From is null && Table.RowCount > 1;
            objection = $"{Table.Text(Index, match.Index)} {bound}" +
                (mayBePercent ? " If the whole column is in percent, put (%) after its header instead." : "");
        }

        if (objection is not null)
        {
            Fault(column, objection);
            return double.NaN;
        }

        return value;
    }

    /// <summary>The number in a cell, or null if it holds anything else. It reports nothing.</summary>
    public double? Peek(Column column) =>
        Has(column) && Table.ReadNumber(Table.Find(column)!, Index, out double value) is null ? value : null;

    /// <summary>Reports whatever is wrong with the numbers in these columns.</summary>
    public void Check(params ReadOnlySpan<Column> columns)
    {
        foreach (Column column in columns)
        {
            OptionalNumber(column);
        }
    }

    public bool? OptionalFlag(Column column)
    {
        if (!Has(column))
        {
            return null;
        }

        bool? flag = ParseFlag(Text(column));
        if (flag is null)
        {
            Fault(column, $"{Faults.Quote(Text(column))} is neither yes nor no. Write yes or no.");
        }

        return flag;
    }

    /// <summary>The instant in a cell. A time without an offset is on the clock of <paramref name="zone"/>, or UTC.</summary>
    public Instant? Time(Column column, DateTimeZone? zone = null) =>
        Has(column) ? OptionalTime(column, zone) : Blank<Instant?>(column, null);

    public Instant? OptionalTime(Column column, DateTimeZone? zone = null) =>
        Has(column) && Table.Find(column) is { } match && Table.Stamps(match.Index)[Index] is { } stamp
            ? stamp.ToInstantLeniently(zone ?? DateTimeZone.Utc)
            : null;

    /// <summary>Reports a fault in one cell. The message should hold the value and the cure.</summary>
    public void Fault(Column column, string message)
    {
        if (Table.Find(column) is { } match)
        {
            Table.Fault(Index, match.Index, message);
        }
        else
        {
            Table.Faults.Add($"{Place}, {column.Name}: {message}", $"{Table.Name}, {column.Name}");
        }
    }

    public void Fault(string message) => Table.Faults.Add($"{Place}: {message}", Table.Name);

    internal static bool? ParseFlag(string text) => text.ToUpperInvariant() switch
    {
        "YES" or "Y" or "TRUE" or "T" or "1" or "X" or "ON" => true,
        "NO" or "N" or "FALSE" or "F" or "0" or "OFF" => false,
        _ => null,
    };

    private T Blank<T>(Column column, T standIn)
    {
        string ofCell = OptionalText(column) is { } text
            ? $"{Faults.Quote(text)} is not a value, and one is needed here. Fill it in."
            : "the cell is blank. Fill it in.";
        string ofRow = HasOneCell() ? " If the row is a heading or a note, start it with # in its first column." : "";
        Fault(column, Table.Has(column) ? ofCell + ofRow : "there is no such column. Add it.");
        return standIn;
    }

    private bool HasOneCell()
    {
        int filled = 0;
        for (int column = 0; column < Table.Headers.Count; column++)
        {
            filled += Table.Cell(Index, column).IsEmpty ? 0 : 1;
        }

        return filled == 1 && Table.Headers.Count > 2;
    }
}
