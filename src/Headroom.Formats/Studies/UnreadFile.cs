using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Formats.TimeSeries;

namespace Headroom.Formats.Studies;

/// <summary>A file in a study's folder, or a sheet in its workbook, that nothing has read.</summary>
/// <param name="Label">Its name in messages.</param>
/// <param name="SheetName">The sheet's name, or null for a file.</param>
/// <param name="Cells">Its first cells, or null if they cannot be had cheaply.</param>
internal sealed record UnreadFile(string Label, string? SheetName, RawTable? Cells)
{
    private const int HeadBytes = 1 << 16;
    private const int SmallWorkbookBytes = 1 << 20;

    /// <summary>Headers that mark the tables which only a command's own options read.</summary>
    private static readonly Column[] OfOtherCommands = ["retirement_factor", "statistic", "rate_per_year"];

    public static UnreadFile At(string path) => new(Path.GetFileName(path), null, Glance(path));

    /// <summary>What the study lacks by not reading it, or null if it holds only words or is for another command.</summary>
    /// <param name="tables">The columns of each table that a study may have.</param>
    /// <param name="has">Whether the study has a table.</param>
    public string? Warning(IReadOnlyDictionary<string, Column[]> tables, Func<string, bool> has)
    {
        string kind = SheetName is null ? "file" : "sheet";
        const string Aside = "If it is not needed, move it out, or start its name with #.";
        if (Cells is not null && LikeliestTable(Cells, tables) is { } table)
        {
            string setting = SheetName is null
                ? $"file = {SettingsText.Quote(Label)}"
                : $"sheet = {SettingsText.Quote(SheetName)}";
            string cure = has(table)
                ? $"If its rows are not in the table {table} already, move them there."
                : $"To use it, name it {table}, or state {setting} under [tables.{table}] in study.toml.";
            return $"{Label}: the {kind} is not read, though it has the columns of {table}. " +
                $"What its rows describe is not in the study. {cure} {Aside}";
        }

        if (Cells is not null && Fit(Cells, TimeLayout.Landmarks) > 0 && HoldsNumbers(Cells))
        {
            return $"{Label}: the {kind} is not read, though it seems to hold time series. They have no part in the results. " +
                $"To use them, add them to the load or the profiles, or name the file under [[load]] or [[profiles]]. {Aside}";
        }

        bool isHarmless = Cells is not null && (!HoldsNumbers(Cells) || Fit(Cells, OfOtherCommands) > 0);
        return isHarmless ? null : $"{Label}: the {kind} is not read. It has no part in the results. " +
            $"To use it, name it as one of a study's tables, or name it under [tables.NAME] in study.toml. {Aside}";
    }

    /// <summary>Of the tables whose every required column the cells have, the one of which they have most.</summary>
    public static string? LikeliestTable(RawTable cells, IReadOnlyDictionary<string, Column[]> tables)
    {
        (string Name, int Known) best = ("", 1);
        foreach ((string name, Column[] columns) in tables)
        {
            Column[] required = Array.FindAll(columns, column => !column.Optional);
            string[] header = HeaderRow.Find(cells, columns) is { } row ? cells.Texts(row) : [];
            int known = HeaderRow.KnownColumns(header, columns);
            if (HeaderRow.KnownColumns(header, required) == required.Length && known > best.Known)
            {
                best = (name, known);
            }
        }

        return best.Name.Length > 0 ? best.Name : null;
    }

    private static int Fit(RawTable cells, Column[] columns) =>
        HeaderRow.Find(cells, columns) is { } row ? HeaderRow.KnownColumns(cells.Texts(row), columns) : 0;

    private static bool HoldsNumbers(RawTable cells) => cells.ColumnCount > 1
        && Enumerable.Range(0, Math.Min(cells.RowCount, 200)).Any(row => cells.Texts(row).Any(NumberText.LooksNumeric));

    /// <summary>Reads no more than it takes to see what a file is, since a folder may hold gigabytes of raw data.</summary>
    private static RawTable? Glance(string path)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            byte[] bytes = new byte[Math.Min(file.Length, SmallWorkbookBytes)];
            file.ReadExactly(bytes);
            if (Workbook.Is(bytes))
            {
                return bytes.Length == file.Length && Workbook.Read(bytes, path) is [var only] ? only.Raw : null;
            }

            int end = bytes.Length <= HeadBytes ? bytes.Length : bytes.AsSpan(0, HeadBytes).LastIndexOf((byte)'\n') + 1;
            return bytes.AsSpan().StartsWith("PAR1"u8)
                ? null
                : DelimitedText.Read(bytes[..end], path, TableOptions.Default, [], new Faults());
        }
        catch (Exception error)
            when (error is InputException or IOException or UnauthorizedAccessException or NotSupportedException)
        {
            return null;
        }
    }
}
