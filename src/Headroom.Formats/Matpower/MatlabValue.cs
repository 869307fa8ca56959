namespace Headroom.Formats.Matpower;

/// <summary>A number, text, matrix or cell array, with the line of each row so that faults can be placed.</summary>
internal sealed record MatlabValue(string File, string Name, int Line, List<MatlabRow> Rows)
{
    public string Place => $"{File}, line {Line}, {Name}";

    /// <summary>The first text in a row, or null if there is no such row or text.</summary>
    public string? TextAt(int row, int column = 0) => row < Rows.Count ? Rows[row].Texts?.ElementAtOrDefault(column) : null;

    public string PlaceOf(int row) => $"{File}, line {Rows[row].Line}, {Name} row {row + 1}";
}

/// <summary>One row. A text takes a place among the <paramref name="Numbers"/> as NaN.</summary>
internal sealed record MatlabRow(int Line, double[] Numbers, string?[]? Texts)
{
    /// <summary>The comment at the end of its line, where PGLib cases give a generator's fuel.</summary>
    public string? Comment { get; set; }

    /// <summary>The value in a column, counted from 1 as MATPOWER's manual does; 0 beyond the last.</summary>
    public double this[int column] => column <= Numbers.Length ? Numbers[column - 1] : 0;
}
