namespace Headroom.Formats.Tables.Workbooks;

/// <summary>One sheet of a workbook, with its cells as Excel shows them.</summary>
internal sealed record Worksheet(string Name, RawTable Cells, bool IsHidden)
{
    /// <summary>Its name in a list of sheets.</summary>
    public string Label => IsHidden ? $"{Name} (hidden)" : Name;

    public void WarnThatHiddenSheetIsRead() => Cells.Warnings.Add(
        $"{Cells.Name}: the sheet is hidden, but is read. If it is an old copy, or was hidden to leave it out, the result is " +
        "not that of the sheets that Excel shows. Unhide it if it belongs, and delete it if not.");
}
