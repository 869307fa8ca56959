namespace Headroom.Formats.Tables;

/// <summary>A row of a file that is neither header nor data: a title, a remark or a footnote.</summary>
/// <param name="RowNumber">The row as an editor or spreadsheet numbers it.</param>
/// <param name="Cells">Its cells that are not blank.</param>
internal sealed record Title(int RowNumber, string[] Cells)
{
    public string Text => string.Join(", ", Cells);
}
