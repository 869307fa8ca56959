using System.Text;
using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;

namespace Headroom.Formats.Studies;

/// <summary>Works out the settings that would read a planner's own list of units or stores.</summary>
internal sealed class TableAdvice
{
    private const int MostValuesListed = 30;

    private readonly Table table;
    private readonly string kind;
    private readonly StringBuilder toml = new();

    private TableAdvice(Table table, string kind)
    {
        this.table = table;
        this.kind = kind;
    }

    /// <summary>A block for study.toml, or null if the file is no list of resources.</summary>
    public static string? SettingsFor(string path)
    {
        string name = Path.GetFileName(path);
        var faults = new Faults();
        List<(string Sheet, RawTable Raw)>? sheets = faults.Try(() =>
        {
            byte[] bytes = TextFile.ReadBytes(path, name);
            return Workbook.Is(bytes)
                ? Workbook.Read(bytes, name)
                : [("", TableFile.Open(path, name, TableOptions.Default, UnitTable.AllColumns, faults))];
        });
        return sheets?.Select(sheet => Of(sheet.Raw)?.Describe(name, sheets.Count > 1 ? sheet.Sheet : null))
            .FirstOrDefault(settings => settings is not null);
    }

    private static TableAdvice? Of(RawTable raw)
    {
        Table asUnits = Lenient(raw, UnitTable.AllColumns);
        if (asUnits.RowCount is 0 or > Limits.Resources || StartsWithTimes(asUnits))
        {
            return null;
        }

        // A list of units may have a column of energy too, for their output.
        Table asStores = Lenient(raw, StorageTable.AllColumns);
        Column energy = asStores.Columns.Single(column => column.Name == "energy_mwh");
        bool IsEnergyHeld(string header) => energy.UnitIn(header) is not null
            && !CellMarks.Words(header).Exists(word => word is "output" or "generation" or "annual" or "year" or "fuel");
        bool IsFilled(int column) =>
            2 * asStores.Rows.Count(row => !NumberText.IsBlank(asStores.Text(row.Index, column))) > asStores.RowCount;
        bool isStorage =
            Enumerable.Range(0, asStores.Headers.Count).Any(column => IsEnergyHeld(asStores.Headers[column]) && IsFilled(column))
            || asStores.Has("duration_h");
        return isStorage ? new TableAdvice(asStores, "storage") : new TableAdvice(asUnits, "units");
    }

    private static Table Lenient(RawTable raw, Column[] columns) => new(
        raw, raw.Name, new Faults(), new TableOptions { CheckSpelling = false },
        Array.ConvertAll(columns, column => column with { Optional = true }));

    private static bool StartsWithTimes(Table table) => Enumerable.Range(0, Math.Min(2, table.Headers.Count))
        .Select(column => table.Text(0, column)).Any(text => !NumberText.LooksNumeric(text) && StampText.TryParse(text, out _));

    private Column Named(string name) => table.Columns.Single(column => column.Name == name);

    private string? Describe(string file, string? sheet)
    {
        Column size = table.Columns.First(column => column.IsSummed);
        string[]? unique = NameHeaders();
        if ((unique ?? RepeatedNameHeader()) is not { } names || Candidates(size) is not [_, ..] sizes)
        {
            return null;
        }

        toml.Append($"[tables.{kind}]\nfile = {SettingsText.Quote(file)}\n");
        toml.Append(sheet is null ? "" : $"sheet = {SettingsText.Quote(sheet)}\n");
        toml.Append($"columns.name = {(names is [var only] ? SettingsText.Quote(only) : UniqueHeaders.AsToml(names))}\n");
        toml.Append(unique is null ? "# Names repeat. Use keep to take one row for each, such as those of one year.\n" : "");
        FindTypes();
        AddChoice(size, sizes);
        foreach (Column column in table.Columns.Where(column => column != size && column.Name != "name"))
        {
            bool isNeeded = column.Name == "energy_mwh";
            AddChoice(column, isNeeded ? Candidates(column) : Known(column));
        }

        AddStatus();
        string stated = toml.ToString();
        string[] rest =
            [.. OtherHeaders().Where(header => !stated.Contains(SettingsText.Quote(header), StringComparison.Ordinal))];
        toml.Append("ignore = \"*\"");
        toml.Append(rest.Length > 0 ? $"  # Check that none of these is needed: {Faults.List(rest)}\n" : "\n");
        AddTypes();
        return toml.ToString();
    }

    /// <summary>One column that names each row, or two that do so together.</summary>
    private string[]? NameHeaders()
    {
        if (table.Find(Named("name")) is { } match)
        {
            string[]? known = UniqueHeaders.AreUnique(table, match.Index)
                ? [table.Headers[match.Index]]
                : UniqueHeaders.Beside(table, Named("name"));
            if (known is not null)
            {
                return known;
            }
        }

        foreach (int first in table.OtherColumns.Where(HoldsWords).Take(5))
        {
            if (UniqueHeaders.AreUnique(table, first))
            {
                return [table.Headers[first]];
            }

            if (UniqueHeaders.Label(table, first) is { } second)
            {
                return [table.Headers[first], table.Headers[second]];
            }
        }

        return null;
    }

    /// <summary>A register with a row for each unit and year has several columns of words, and none of times.</summary>
    private string[]? RepeatedNameHeader()
    {
        int[] columns = [.. Enumerable.Range(0, table.Headers.Count)];
        int[] worded = Array.FindAll(columns, HoldsWords);
        bool hasTimes = columns.Any(column => !NumberText.LooksNumeric(table.Text(0, column))
            && (StampText.TryParse(table.Text(0, column), out _) || StampText.TryParseClock(table.Text(0, column), out _)));
        return worded.Length < 4 || hasTimes ? null : [table.Headers[worded.MaxBy(column => Values(column).Length)]];
    }

    private bool HoldsWords(int column) =>
        table.Text(0, column).Any(char.IsLetter) && !NumberText.LooksNumeric(table.Text(0, column));

    /// <summary>Under any header, the types are in the column of few values that has most wind and solar.</summary>
    private void FindTypes()
    {
        int WeatherRows(int column) => table.Rows.Count(row => FleetReview.SaysWeather(table.Text(row.Index, column)));
        bool IsNamedSo(int column) =>
            CellMarks.Words(table.Headers[column]).Exists(word => word is "fuel" or "technology" or "type");
        IEnumerable<int> fitting = table.OtherColumns.Where(column => HoldsWords(column)
            && Values(column).Length <= 2 * MostValuesListed && (IsNamedSo(column) || WeatherRows(column) > 0)
            && !toml.ToString().Contains(SettingsText.Quote(table.Headers[column]), StringComparison.Ordinal));
        if (!table.Has(Named("type")) && fitting.OrderByDescending(WeatherRows).ToArray() is [var best, ..])
        {
            table.Use(Named("type"), new Match(best));
        }
    }

    /// <summary>The header that is known as a column, and then those that have its unit.</summary>
    private string[] Candidates(Column column) =>
        [.. Known(column), .. OtherHeaders().Where(text => column.UnitIn(text) is not null)];

    private string[] Known(Column column) => table.Find(column) is { } match ? [table.Headers[match.Index]] : [];

    private IEnumerable<string> OtherHeaders() =>
        table.OtherColumns.Select(column => table.Headers[column]).Where(header => header.Length > 0);

    private void AddChoice(Column column, string[] headers)
    {
        if (headers.Length > 0)
        {
            string others = string.Join(" or ", headers.Skip(1).Take(4).Select(SettingsText.Quote));
            toml.Append(column.Setting(headers[0])).Append(others.Length > 0 ? $"  # Or {others}: choose.\n" : "\n");
        }
    }

    private void AddStatus()
    {
        bool IsStatus(int column) => table.Headers[column].Contains("status", StringComparison.OrdinalIgnoreCase)
            || ColumnGuess.IsStatus(table.Headers[column]);
        foreach (int column in table.OtherColumns.Where(IsStatus))
        {
            string[] values = Values(column);
            if (values.Length is > 0 and <= MostValuesListed && !values.Any(NumberText.LooksNumeric))
            {
                toml.Append($"keep.{SettingsText.Quote(table.Headers[column])} = {UniqueHeaders.AsToml(values)}");
                toml.Append("  # Remove those that are not in service.\n");
            }
        }
    }

    private void AddTypes()
    {
        if (kind != "units" || OutageColumns.All.Any(table.Has))
        {
            return;
        }

        const string Rates = "{ forced_outage_rate = ..., mttr_h = ... }";
        toml.Append("# The file has no outage rates. Give them, and a profile for wind and solar, as in:\n");
        string[] types = table.Find(Named("type")) is { } match ? Values(match.Index) : [];
        toml.Append(types.Length == 0 ? $"# values = {Rates}\n" : "");
        toml.AppendJoin("", types.Take(MostValuesListed).Select(type =>
            $"# by_type.{SettingsText.Quote(type)} = {(FleetReview.SaysWeather(type) ? "{ profile = ... }" : Rates)}\n"));
    }

    private string[] Values(int column) => [.. table.Rows.Select(row => table.Text(row.Index, column)).Distinct()];
}
