using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Formats.TimeSeries;
using Headroom.Model;
using Headroom.Work;

namespace Headroom.Formats.Studies;

/// <summary>A table on its way to a file. A cell is text, a number or null.</summary>
internal sealed record Sheet(string Name, IReadOnlyList<string> Headers, int RowCount, Func<int, int, object?> Cell);

/// <summary>
/// Gathers a study's tables and settings for writing, and gives each series that varies one column of the profiles.
/// </summary>
internal sealed class StudyWriting
{
    private readonly OrderedDictionary<Series, string> profiles = [];
    private readonly HashSet<string> profileKeys = [];
    private readonly List<Sheet> sheets = [];

    public SettingsText Settings { get; } = new();

    public IReadOnlyList<Sheet> Sheets => sheets;

    public IEnumerable<(string Name, Series Series)> Profiles => profiles.Select(profile => (profile.Value, profile.Key));

    /// <summary>A value, or null where it is the default and need not be written.</summary>
    public static object? Unless(object? value, object byDefault) => Equals(value, byDefault) ? null : value;

    public void Add(Sheet sheet) => sheets.Add(sheet);

    /// <summary>
    /// Adds a table with a row for each item, leaving out columns that no row uses, and the table if it has no rows.
    /// </summary>
    public void Add<T>(string name, IEnumerable<T> items, Func<T, (Column Column, object? Value)[]> cells)
    {
        Cancellation.Check();
        (Column Column, object? Value)[][] rows = [.. items.Select(cells)];
        if (rows.Length == 0)
        {
            return;
        }

        int[] used = [.. Enumerable.Range(0, rows[0].Length).Where(column => rows.Any(row => row[column].Value is not null))];
        object?[][] values = [.. rows.Select(row => used.Select(column => Plain(row[column], row[0].Value)).ToArray())];
        string[] headers = [.. used.Select(column => rows[0][column].Column.Name)];
        Add(new Sheet(name, headers, rows.Length, (row, column) => values[row][column]));
    }

    private object? Plain((Column Column, object? Value) cell, object? owner) => cell.Value switch
    {
        // A blank among values would look like a slip.
        null => cell.Column.WhenBlank?.Written,
        Series { IsConstant: true } constant => constant.Min,
        Series series => NameOf(series, series.Name ?? $"{owner} {cell.Column.Name}"),
        bool flag => flag ? "yes" : "no",
        int whole => (double)whole,
        Enum choice => Section.Spell(choice),
        var other => other,
    };

    private string NameOf(Series series, string wanted)
    {
        Cancellation.Check();
        if (!profiles.TryGetValue(series, out string? name))
        {
            // A name must not read as a number, a part of the time, or a unit that would rescale the column.
            wanted = wanted.Trim().TrimStart('#');
            bool isPlain = wanted.Any(char.IsLetter) && !NumberText.LooksNumeric(wanted) && !NumberText.IsBlank(wanted)
                && Measure.Split(wanted).Measure is null or { IsBase: true } && Measure.SplitBracket(wanted).Measure is null
                && !TimeLayout.IsAboutTime(wanted);
            wanted = isPlain ? wanted : $"{wanted.Replace('(', '_').Replace('[', '_')} series".Trim();
            name = wanted;
            for (int copy = 2; !profileKeys.Add(Spelling.Key(name)); copy++)
            {
                name = $"{wanted} no{copy}";
            }

            profiles[series] = name;
        }

        return name;
    }
}
