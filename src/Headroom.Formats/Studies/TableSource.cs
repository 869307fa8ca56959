using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Formats.TimeSeries;

namespace Headroom.Formats.Studies;

/// <summary>A value that study.toml gives to a column, for the rows in which the file has none.</summary>
/// <param name="Column">The reader's name for the column.</param>
/// <param name="Type">The type of the rows that take it, or null for all.</param>
/// <param name="Number">The value, if it is a number.</param>
/// <param name="Text">The value, if it is a name.</param>
internal sealed record SuppliedValue(string Column, string? Type, double? Number, string? Text);

/// <summary>A planner's own file and all that they have said about it: one <c>[tables.NAME]</c> of study.toml.</summary>
internal sealed record TableSource
{
    /// <summary>The path as written. Null is the study's own table.</summary>
    public string? File { get; init; }

    public required TableOptions Options { get; init; }

    /// <summary>The headers that give each of the reader's columns. The cells of several are joined.</summary>
    public IReadOnlyList<(Column Column, string[] Headers, string Place)> Columns { get; init; } = [];

    public IReadOnlyList<(Column Column, Measure Unit)> Units { get; init; } = [];

    /// <summary>Headers, in which <c>*</c> stands for any text, of columns that are not to be read.</summary>
    public IReadOnlyList<string> Ignored { get; init; } = [];

    public IReadOnlyList<SuppliedValue> Values { get; init; } = [];

    /// <summary>Each type that is given values, and where.</summary>
    public IReadOnlyList<(string Type, string Place)> Types { get; init; } = [];

    /// <summary>Reads the settings of a table that has these columns.</summary>
    public static TableSource Read(Section section, TableOptions inherited, Column[] columns)
    {
        Section? byType = section.Table("by_type");
        var values = new List<SuppliedValue>();
        foreach (string type in byType?.Entries.Keys.ToArray() ?? [])
        {
            values.AddRange(ReadValues(byType!.Table(type), type, columns));
        }

        values.AddRange(ReadValues(section.Table("values"), null, columns));
        return new TableSource
        {
            File = section.Parse("file", CheckedPath),
            Options = SeriesSource.ReadOptions(section, inherited) with
            {
                Sheet = section.Text("sheet"),
                Rows = RowChoice.Read(section),
            },
            Columns = ReadHeaders(section.Table("columns"), columns),
            Units = ReadUnits(section.Table("units"), columns),
            Ignored = section.Texts("ignore") ?? [],
            Values = values,
            Types = [.. byType?.Entries.Keys.Select(type => (type, byType.PlaceOf(type))) ?? []],
        };
    }

    private static string CheckedPath(string path) => path.Length == 0 || path.Any(char.IsControl)
        ? throw new InputException($"{Faults.Quote(path)} is not a path. In a path, write / for each backslash.")
        : path.Replace('\\', '/');

    /// <summary>The columns that a table of settings has a key for. Any other key is then reported as unknown.</summary>
    private static Column[] Given(Section? section, Column[] columns) =>
        section is null ? [] : Array.FindAll(columns, column => section.Has(column.Name));

    private static List<(Column, string[], string)> ReadHeaders(Section? section, Column[] columns)
    {
        var stated = new List<(Column, string[], string)>();
        foreach (Column column in Given(section, columns))
        {
            string[] headers = section!.Texts(column.Name)!;
            if (headers.Length == 0 || (headers.Length > 1 && column.IsNumeric))
            {
                section.Fault(column.Name, $"it names {headers.Length} headers. Name one{(column.IsNumeric ? "" : " or more")}.");
                continue;
            }

            stated.Add((column, headers, section.PlaceOf(column.Name)));
        }

        return stated;
    }

    private static List<(Column, Measure)> ReadUnits(Section? section, Column[] columns)
    {
        var stated = new List<(Column, Measure)>();
        foreach (Column column in Given(section, columns))
        {
            Measure Parse(string text) => Measure.Parse(text) is { } unit && unit.Dimension == column.OwnUnit?.Dimension
                ? unit
                : throw new InputException(
                    $"{Faults.Quote(text)} is not a unit of {column.Name}. Write one such as kW, days or %.");
            if (section!.Parse(column.Name, Parse) is { } unit)
            {
                stated.Add((column, unit));
            }
        }

        return stated;
    }

    private static IEnumerable<SuppliedValue> ReadValues(Section? section, string? type, Column[] columns)
    {
        foreach (Column column in Given(section, columns))
        {
            object value = section!.Find(column.Name)!.Value;
            if (column.IsNumeric && (value is double || (value is string text && NumberText.LooksNumeric(text))))
            {
                yield return new SuppliedValue(column.Name, type, section.Number(column), null);
            }
            else
            {
                string? written = value is bool flag ? SettingsText.Literal(flag) : section.Text(column.Name);
                yield return new SuppliedValue(column.Name, type, null, written);
            }
        }
    }
}
