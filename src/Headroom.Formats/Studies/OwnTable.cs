using System.IO.Enumeration;
using Headroom.Formats.Tables;
using Headroom.Formats.TimeSeries;

namespace Headroom.Formats.Studies;

/// <summary>Reads a planner's own file as one of a study's tables, by what a <see cref="TableSource"/> says of it.</summary>
internal sealed class OwnTable
{
    private readonly TableSource source;
    private readonly TableOutline outline;
    private readonly Column[] columns;
    private readonly Faults faults;
    private readonly List<string> headers;
    private readonly Dictionary<string, Match> matches = [];
    private readonly HashSet<int> ignored = [];

    /// <summary>For each column that is added to the file's own, those whose cells it joins. One of values joins none.</summary>
    private readonly List<int[]> added = [];

    private OwnTable(TableSource source, TableOutline outline, Column[] columns, Faults faults)
    {
        this.columns = columns;
        this.source = source;
        this.outline = outline;
        this.faults = faults;
        headers = [.. outline.Headers];
    }

    private string Name => outline.Raw.Name;

    /// <summary>The columns to look for when the file is opened, so that its header can be told from any titles.</summary>
    public static Column[] Landmarks(TableSource source, Column[] columns) =>
    [
        .. columns,
        .. source.Columns.SelectMany(stated => stated.Headers).Concat(source.Options.Rows.Tests.Select(test => test.Column))
            .Distinct().Take(8).Select(header => new Column(header) { Optional = true }),
    ];

    public static Table Read(RawTable? raw, string name, TableSource source, Column[] columns, Faults faults)
    {
        if (raw is not { RowCount: > 0 })
        {
            return new Table(raw, name, faults, source.Options, columns);
        }

        TableOutline outline = TableOutline.Find(raw, source.Options, Landmarks(source, columns), faults);
        var own = new OwnTable(source, outline, columns, faults);
        int faultsBefore = faults.Count;
        own.FindStatedColumns();
        own.FindIgnoredColumns();
        own.ApplyStatedUnits();
        if (faults.Count > faultsBefore)
        {
            // What the table then seems to lack would be the same fault again.
            return new Table((RawTable?)null, name, faults, TableOptions.Default, columns);
        }

        own.AddColumnsForValues();
        TableOptions options = source.Options with { Stated = new StatedColumns(own.matches, own.ignored) };
        TableOutline cells = own.added.Count == 0 && source.Values.Count + source.Types.Count == 0 ? outline : own.Rewrite();
        return new Table(cells, name, faults, options, columns);
    }

    private void FindStatedColumns()
    {
        foreach ((Column column, string[] named, string place) in source.Columns)
        {
            int[] indices = [.. named.Select(header => Headers.IndexOf(outline.Headers, header))];
            if (Array.IndexOf(indices, -1) is >= 0 and int missing)
            {
                faults.Add($"{place}: {Name} has no column {Faults.Quote(named[missing])}. " +
                    Spelling.Suggest(named[missing], outline.Headers.Where(header => header.Length > 0)));
            }
            else if (indices is [var index])
            {
                matches[column.Name] = new Match(index, column.UnitIn(headers[index])?.Measure, column.OwnUnit);
                QuestionStatedColumn(column, index, place);
            }
            else
            {
                matches[column.Name] = new Match(Add(string.Join(" and ", named), indices));
                ignored.UnionWith(indices);
            }
        }
    }

    private void QuestionStatedColumn(Column column, int index, string place)
    {
        string header = Faults.Quote(headers[index]);
        if (headers.Count(other => other == headers[index]) > 1)
        {
            faults.Add($"{place}: {Name} has more than one column {header}. Give each a header of its own.");
        }
        else if (column.ForeignUnitIn(headers[index]) is { } unit && (column.OwnUnit is not null || !unit.Measure.IsBase)
            && source.Units.All(stated => stated.Column != column))
        {
            faults.Warn($"{place}: the column {header} is in {unit.Written}, which is not a unit of {column.Name}. " +
                "Its numbers are taken as they stand. Check that it is the right column.");
        }
    }

    private void FindIgnoredColumns()
    {
        // A column that picks the rows has been used.
        ignored.UnionWith(source.Options.Rows.Tests.Select(test => Headers.IndexOf(outline.Headers, test.Column))
            .Where(index => index >= 0 && !IsOneOfOurs(index)));
        foreach (string pattern in source.Ignored)
        {
            int[] named = pattern.Contains('*')
                ? [.. Enumerable.Range(0, outline.Headers.Count).Where(index => Fits(headers[index], pattern))]
                : [Headers.IndexOf(outline.Headers, pattern)];
            if (named is [] or [-1])
            {
                faults.Note($"{Name}: it has no column {Faults.Quote(pattern)} to ignore.");
            }

            ignored.UnionWith(named.Where(index => index >= 0));
        }

        static bool Fits(string header, string pattern) =>
            pattern == "*" || FileSystemName.MatchesSimpleExpression(pattern, header);
    }

    private bool IsOneOfOurs(int index) => HeaderRow.KnownColumns([headers[index]], columns) > 0;

    /// <summary>Where a column is, by the planner's word or else by its header.</summary>
    private Match? Locate(Column column)
    {
        var stated = new StatedColumns(matches, ignored);
        IEnumerable<Match> byHeader = new Headers(outline.Headers).Find(column).Select(each => each.Match);
        return matches.GetValueOrDefault(column.Name) ?? byHeader.FirstOrDefault(match => !stated.Claims(match.Index));
    }

    private void ApplyStatedUnits()
    {
        foreach ((Column column, Measure unit) in source.Units)
        {
            if (Locate(column) is not { } match)
            {
                faults.Add($"{Name}: a unit is stated for {column.Name}, but it has no such column. Name it in columns too.");
                continue;
            }

            if (column.UnitIn(headers[match.Index]) is { } written && written.Measure != unit)
            {
                faults.Warn($"{Name}, {headers[match.Index]}: the unit stated for it is used, not the one in its header.");
            }

            matches[column.Name] = new Match(match.Index, unit, column.OwnUnit);
        }
    }

    private void AddColumnsForValues()
    {
        foreach (Column column in columns.Where(column => source.Values.Any(value => value.Column == column.Name)))
        {
            matches[column.Name] = Locate(column) ?? new Match(Add(column.Name, []));
        }
    }

    private int Add(string header, int[] joined)
    {
        headers.Add(header);
        added.Add(joined);
        return headers.Count - 1;
    }

    /// <summary>The rows of data, with the joined columns added and the supplied values filled in.</summary>
    private TableOutline Rewrite()
    {
        RawTable raw = outline.Raw;
        int[] rows = outline.DataRows();
        RawTable cells = RearrangedCells.EmptyLike(raw, Math.Max(16, rows.Length + 1));
        int? typeColumn = columns.Contains(Columns.Type) ? Locate(Columns.Type)?.Index : null;
        var supplied = source.Values.ToLookup(value => (matches[value.Column].Index, Spelling.Key(value.Type)));
        var typesMet = new HashSet<string>();

        // The first row stands for the header, so that a column with no value in it still exists.
        cells.AddText(headers.Count - 1, "-");
        cells.EndRow(0, headers.Count);
        foreach (int row in rows)
        {
            string type = typeColumn is { } index ? Spelling.Key(TextOrSupplied(row, index, supplied[(index, "")])) : "";
            typesMet.Add(type);
            for (int column = 0; column < headers.Count; column++)
            {
                SuppliedValue? value = supplied[(column, type)].Concat(supplied[(column, "")]).FirstOrDefault();
                Copy(row, column, NumberText.IsBlank(Text(row, column)) ? value : null, cells);
            }

            cells.EndRow(raw.RowNumber(row), headers.Count);
        }

        foreach ((string type, string place) in source.Types.Where(each => !typesMet.Contains(Spelling.Key(each.Type))))
        {
            faults.Warn($"{place}: no row of {Name} has this type, so its values are not used. " +
                (typeColumn is { } index ? Spelling.Suggest(type, rows.Select(row => Text(row, index)).Distinct())
                    : "Name the column of types in columns."));
        }

        return outline.Rewritten(cells, headers);
    }

    private string TextOrSupplied(int row, int column, IEnumerable<SuppliedValue> values) =>
        Text(row, column) is { Length: > 0 } text ? text : values.FirstOrDefault()?.Text ?? "";

    private string Text(int row, int column) => column < outline.Headers.Count
        ? outline.Raw[column].Text(row)
        : string.Join(' ', added[column - outline.Headers.Count].Select(part => Text(row, part)).Where(text => text.Length > 0));

    private void Copy(int row, int column, SuppliedValue? value, RawTable cells)
    {
        if (value?.Number is { } number)
        {
            // The value is in the reader's unit, whatever the file's column is in. A cell shown as a percentage is not converted.
            cells.AddNumber(column, number, shownAsPercent: matches[value.Column].From is not null);
        }
        else if (value?.Text is { } text)
        {
            cells.AddText(column, text);
        }
        else if (
            column < outline.Headers.Count && CellColumn.IsNumber(outline.Raw[column][row], out double own, out bool isPercent))
        {
            cells.AddNumber(column, own, isPercent);
        }
        else
        {
            cells.AddText(column, Text(row, column));
        }
    }
}
