using Headroom.Formats.Times;

namespace Headroom.Formats.Tables;

/// <summary>
/// A CSV, TSV, Excel or Parquet table as people save it. Nothing here throws on bad input: faults are gathered in
/// <see cref="Tables.Faults"/>, a table that cannot be read has no rows, and the caller ends with <c>ThrowIfAny</c>.
/// </summary>
internal sealed class Table
{
    private readonly TableOutline outline;
    private readonly RawTable raw;
    private readonly ColumnMatching matching;
    private readonly int[] rows;
    private readonly NumberReader numbers;
    private readonly Dictionary<int, Stamp?[]> stamps = [];

    /// <summary>Finds the header and the <paramref name="columns"/> in cells that were already read.</summary>
    public Table(RawTable? raw, string name, Faults faults, TableOptions options, IReadOnlyList<Column> columns)
        : this(TableOutline.Find(raw ?? new RawTable(name), options, columns, faults), name, faults, options, columns)
    {
        if (raw is { RowCount: 0 })
        {
            faults.Add($"{name}: the table is empty. Give it a header row and data.");
        }
    }

    /// <summary>Finds the <paramref name="columns"/> under a header that was already found.</summary>
    public Table(TableOutline outline, string name, Faults faults, TableOptions options, IReadOnlyList<Column> columns)
    {
        this.outline = outline;
        raw = outline.Raw;
        Name = name;
        Faults = faults;
        Options = options;
        Columns = columns;
        matching = new ColumnMatching(name, Headers, options, faults);
        IsReadable = Headers.Count > 0 && matching.MatchAll(columns);
        rows = IsReadable ? outline.DataRows() : [];
        numbers = new NumberReader(raw, rows, options.DecimalMark, faults);
    }

    /// <summary>The file, or file and sheet, as messages name it.</summary>
    public string Name { get; }

    public Faults Faults { get; }

    public TableOptions Options { get; }

    /// <summary>False if the file could not be opened or lacks a column, which has been reported.</summary>
    public bool IsReadable { get; }

    /// <summary>The header's cells as written. A column without a header has an empty one.</summary>
    public IReadOnlyList<string> Headers => outline.Headers;

    /// <summary>The columns that were looked for when the table was read.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The titles above the header, and the remarks and footnotes among and below the rows.</summary>
    public IReadOnlyList<Title> Titles => outline.Titles;

    /// <summary>The cells as the file holds them.</summary>
    public RawTable Raw => raw;

    /// <summary>What the header holds, for a message about what it lacks.</summary>
    public string HeaderSentence => matching.HeaderSentence;

    public int RowCount => rows.Length;

    public IEnumerable<Row> Rows
    {
        get
        {
            for (int index = 0; index < RowCount; index++)
            {
                RowLoop.CheckCancellation(index);
                yield return new Row(this, index);
            }
        }
    }

    /// <summary>The columns that no one has asked for by name.</summary>
    public IEnumerable<int> OtherColumns
    {
        get
        {
            HashSet<int> taken = [.. matching.Taken];
            return Enumerable.Range(0, Headers.Count).Where(index => !taken.Contains(index));
        }
    }

    /// <summary>Those of <see cref="OtherColumns"/> that the planner has neither set aside nor been told of.</summary>
    public IEnumerable<int> UnaccountedColumns => OtherColumns.Where(index => !matching.PassedOver.Contains(index));

    public Row this[int index] => new(this, index);

    public static Table Read(string path, Faults faults, params Column[] columns) =>
        Read(path, faults, TableOptions.Default, columns);

    public static Table Read(string path, Faults faults, TableOptions options, params Column[] columns)
    {
        string name = options.Name ?? Path.GetFileName(path);
        return new Table(faults.Try(() => TableFile.Open(path, name, options, columns, faults)), name, faults, options, columns);
    }

    public bool Has(Column column) => Find(column) is not null;

    /// <summary>Where a column is. It need not be one of those given when the table was read.</summary>
    public Match? Find(Column column) => matching.Find(column);

    /// <summary>Reads a column from another place, or in another unit, than its header alone would say.</summary>
    public void Use(Column column, Match match) => matching.Use(column, match);

    /// <summary>A whole column, quickly. Blank cells and words such as <c>MISSING</c> become NaN without a fault.</summary>
    public double[] Numbers(Match match) => numbers.ReadAll(match, (row, objection) => Fault(row, match.Index, objection));

    /// <summary>A whole column in which every cell must hold a number.</summary>
    public double[] Numbers(Column column)
    {
        double[] values = Find(column) is { } match ? Numbers(match) : [.. Rows.Select(_ => double.NaN)];
        for (int row = 0; row < values.Length; row++)
        {
            if (double.IsNaN(values[row]) || column.Objection(values[row]) is not null)
            {
                RowLoop.CheckCancellation(row);
                values[row] = this[row].Number(column);
            }
        }

        return values;
    }

    public string Text(int row, int column) => raw[column].Text(rows[row]);

    public ReadOnlySpan<byte> Cell(int row, int column) => raw[column][rows[row]];

    public int RowNumber(int row) => raw.RowNumber(rows[row]);

    public string Label(int column) => matching.Label(column);

    public void Fault(int row, int column, string message)
    {
        bool isUnsaved = raw.UnsavedFormulas.Contains((RowNumber(row), column));
        string fault = isUnsaved ? $"no value was saved with its formula. {Workbooks.SheetMarks.FormulaCure}" : message;
        Faults.Add($"{Name}, row {RowNumber(row)}, {Label(column)}: {fault}", $"{Name}, {Label(column)}");
    }

    internal string? ReadNumber(Match match, int row, out double value) => numbers.Read(match, row, out value);

    /// <summary>
    /// The dates and times of a column. Day and month are told apart by it and by the other columns of times that were named.
    /// </summary>
    internal Stamp?[] Stamps(int column)
    {
        if (!this.stamps.TryGetValue(column, out Stamp?[]? stamps))
        {
            IEnumerable<int> others = matching.Taken.Where(index => index != column);
            stamps = StampColumn.Read(this, column, [.. others], isSeries: false);
            this.stamps[column] = stamps;
        }

        return stamps;
    }
}
