using System.Text;
using Headroom.Formats.Settings;
using Headroom.Formats.Tables;

namespace Headroom.Formats.Studies;

/// <summary>A workbook's sheet of settings, which has a dotted key and a value in each row.</summary>
internal static class SettingsSheet
{
    /// <summary>Each row becomes the line of the same number.</summary>
    public static string AsToml(RawTable sheet, Faults faults)
    {
        Column key = new("setting", "key", "parameter");
        Column value = new("value");
        var table = new Table(sheet, sheet.Name, faults, new TableOptions { CheckSpelling = false }, [key, value]);
        var text = new StringBuilder();
        int line = 1;
        foreach (Row row in table.Rows.TakeWhile(_ => text.Length < Limits.SettingsBytes))
        {
            if (row.OptionalText(key) is ['#', ..])
            {
                continue;
            }

            string name = row.Text(key);
            string given = row.Text(value);
            if (name.Length > 0 && given.Length > 0)
            {
                bool isLiteral = given[0] is '[' or '{' or '"'
                    || CellColumn.IsNumber(table.Cell(row.Index, table.Find(value)!.Index), out _, out _);
                text.Append('\n', table.RowNumber(row.Index) - line);
                text.Append($"{name} = {(isLiteral ? given : SettingsText.Quote(given))}".ReplaceLineEndings(" "));
                line = table.RowNumber(row.Index);
            }
        }

        return text.ToString();
    }
}
