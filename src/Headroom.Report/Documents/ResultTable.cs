namespace Headroom.Report;

/// <summary>How a table lies in JSON.</summary>
internal enum TableShape
{
    /// <summary><c>"cases": [{"column": ...}]</c></summary>
    List,

    /// <summary><c>"areas": {"NAME": {"column": ...}}</c>. The first column holds the names.</summary>
    Keyed,

    /// <summary><c>"steady_state": {"NAME": ...}</c>. The first column holds the names, and the second the values.</summary>
    Map,

    /// <summary><c>"system": {"column": ...}</c>, from one row; at the top level if the table's key is empty.</summary>
    Figures,
}

/// <summary>A column, with a snake-case key for JSON and CSV, and a label (without its unit) for people.</summary>
internal sealed record ResultColumn(string Key, string Label, IReadOnlyList<ResultCell> Cells)
{
    private Lazy<string?>? sharedFormat;

    public string Unit { get; init; } = "";

    /// <summary>One line for the report's glossary.</summary>
    public string? Meaning { get; init; }

    /// <summary>A .NET format such as <c>0.0%</c>, for display only. The default is four significant digits.</summary>
    public string? Format { get; init; }

    public bool InTerminal { get; init; } = true;

    /// <summary>Whether the report shows this single figure in large type under the verdict.</summary>
    public bool Headline { get; init; }

    public string Heading => Unit.Length == 0 ? Label : $"{Label} ({Unit})";

    public bool IsNumeric => Cells.Any(cell => cell.IsNumeric);

    public bool IsAllZero => !Cells.Any(cell => Math.Abs(cell.Number) > 0);

    public string Display(int row) => Cells[row].Display(Format ?? (sharedFormat ??= new(SharedFormat)).Value);

    /// <summary>
    /// One number of decimals for a column of plain numbers, so that their points line up: four digits of the largest, or
    /// as many as give the smallest two. There is none where the sizes are too far apart for that.
    /// </summary>
    private string? SharedFormat()
    {
        double[] sizes = [.. Cells.Where(cell => cell.IsNumeric && cell.Kind != CellKind.Integer && !cell.IsUncertain)
            .Select(cell => Math.Abs(cell.Number)).Where(size => size > 0 && double.IsFinite(size))];
        if (sizes.Length < 2 || sizes.Min() < 1e-4 || sizes.Max() > 1e12 || sizes.Max() > 200 * sizes.Min())
        {
            return null;
        }

        int decimals = Math.Max(
            0, Math.Max(3 - (int)Math.Floor(Math.Log10(sizes.Max())), 1 - (int)Math.Floor(Math.Log10(sizes.Min()))));
        while (decimals > 0 && sizes.All(size => Math.Round(size, decimals - 1) == Math.Round(size, decimals)))
        {
            decimals--;
        }

        return $"N{decimals}";
    }
}

/// <summary>One table of a result. Make it with <see cref="ResultDocument"/>.</summary>
internal abstract class ResultTable(string key, string title, TableShape shape)
{
    private readonly List<ResultColumn> columns = [];

    /// <summary>The key in JSON, where dots nest, and the name of the CSV file.</summary>
    public string Key { get; } = key.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c is '_' or '.')
        ? key
        : throw new ArgumentException(
            $"A table's key names a file, so it must be snake case, which '{key}' is not.", nameof(key));

    public string Title { get; } = title;

    public TableShape Shape { get; } = shape;

    public IReadOnlyList<ResultColumn> Columns => columns;

    /// <summary>The columns worth a reader's eye: in a table of rows, those with any value.</summary>
    public IEnumerable<ResultColumn> FilledColumns => columns.Where((column, i) => !DataOnlyKeys.Contains(column.Key)
        && (i == 0 || Shape == TableShape.Figures || column.Cells.Any(cell => cell.Kind != CellKind.Missing)));

    protected HashSet<string> DataOnlyKeys { get; } = [];

    public int RowCount => columns.Count == 0 ? 0 : columns[0].Cells.Count;

    /// <summary>How many of the first rows the terminal shows; 0 leaves the table out.</summary>
    public int TerminalRows { get; protected set; } = 40;

    /// <summary>Whether the report shows the table only on request.</summary>
    public bool IsFolded => TerminalRows == 0 && !IsOpenInReport;

    protected bool IsOpenInReport { get; set; }

    /// <summary>Whether the table is written as CSV and nowhere else.</summary>
    public bool IsCsvOnly { get; protected set; }

    public ResultColumn this[string columnKey] => columns.Find(column => column.Key == columnKey)
        ?? throw new ArgumentException($"Table '{Key}' has no column '{columnKey}'.", nameof(columnKey));

    protected void Append(ResultColumn column)
    {
        if (columns.Exists(other => other.Key == column.Key))
        {
            throw new ArgumentException($"Table '{Key}' already has a column '{column.Key}'.", nameof(column));
        }

        columns.Add(column);
    }
}

/// <summary>A table with one row for each item, built a column at a time.</summary>
internal sealed class ResultTable<T>(string key, string title, TableShape shape, IReadOnlyList<T> items)
    : ResultTable(key, title, shape)
{
    public ResultTable<T> Column(
        string key,
        string label,
        Func<T, ResultCell> value,
        string unit = "",
        string? meaning = null,
        string? format = null,
        bool inTerminal = true)
    {
        IReadOnlyList<ResultCell> cells = IsCsvOnly ? new CellsOnDemand(items, value) : items.Select(value).ToArray();
        Append(new(key, label, cells) { Unit = unit, Meaning = meaning, Format = format, InTerminal = inTerminal });
        return this;
    }

    /// <summary>Shows only the first rows in the terminal (40 unless told).</summary>
    public ResultTable<T> InTerminal(int firstRows)
    {
        TerminalRows = firstRows;
        return this;
    }

    /// <summary>Keeps columns that would crowd a page to JSON, CSV and charts.</summary>
    public ResultTable<T> DataOnly(params string[] columnKeys)
    {
        DataOnlyKeys.UnionWith(columnKeys);
        return this;
    }

    /// <summary>For the data behind a chart: the report folds such a table away, too.</summary>
    public ResultTable<T> NotInTerminal() => InTerminal(0);

    /// <summary>For a table that a reader of the report wants, but that would crowd the terminal.</summary>
    public ResultTable<T> InReportOnly()
    {
        IsOpenInReport = true;
        return NotInTerminal();
    }

    /// <summary>
    /// For tables of tens of thousands of rows. No chart can use one. Later columns cost nothing until written.
    /// </summary>
    public ResultTable<T> CsvOnly()
    {
        IsCsvOnly = true;
        return NotInTerminal();
    }

    private sealed class CellsOnDemand(IReadOnlyList<T> items, Func<T, ResultCell> value) : IReadOnlyList<ResultCell>
    {
        public int Count => items.Count;

        public ResultCell this[int index] => value(items[index]);

        public IEnumerator<ResultCell> GetEnumerator() => items.Select(value).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }
}

/// <summary>Single figures, each with its own key, label and unit.</summary>
internal sealed class ResultFigures(string key, string title) : ResultTable(key, title, TableShape.Figures)
{
    public ResultFigures Add(
        string key,
        string label,
        ResultCell value,
        string unit = "",
        string? meaning = null,
        string? format = null,
        bool inTerminal = true,
        bool headline = false)
    {
        Append(new(key, label, [value])
        {
            Unit = unit,
            Meaning = meaning,
            Format = format,
            InTerminal = inTerminal,
            Headline = headline,
        });
        return this;
    }

    public ResultFigures NotInTerminal()
    {
        TerminalRows = 0;
        return this;
    }
}
