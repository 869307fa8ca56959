namespace Headroom.Report;

/// <summary>
/// A picture of a table's columns, named by their keys, so that it can only show figures that are in results.json.
/// Axes take their titles and units from the columns, and estimates are drawn with their 95% intervals.
/// </summary>
internal abstract record Chart(string Title, ResultTable Table)
{
    /// <summary>A sentence that says how to read the chart.</summary>
    public string? Caption { get; init; }

    /// <summary>How many of the table's first rows the page carries for this chart.</summary>
    public virtual int MostRows => int.MaxValue;

    /// <summary>Whether every value is zero or missing, so that a sentence serves better than a picture.</summary>
    public virtual bool IsBlank => false;

    /// <summary>Every column that the chart reads.</summary>
    public abstract IEnumerable<(ResultTable Table, ResultColumn Column)> Columns();

    protected static IEnumerable<(ResultTable, ResultColumn)> Of(ResultTable table, params IEnumerable<string?> keys) =>
        keys.OfType<string>().Select(key => (table, table[key]));
}

/// <summary>A labelled straight line across a chart, such as the criterion.</summary>
internal sealed record Guide(string Label, double Value);

/// <summary>One or more columns that share a unit, against another column of numbers, times or names.</summary>
internal abstract record SeriesChart(string Title, ResultTable Table, string X, IReadOnlyList<string> Y) : Chart(Title, Table)
{
    /// <summary>A column that splits the rows into one series for each of its values.</summary>
    public string? GroupBy { get; init; }

    /// <summary>The title of the value axis, without its unit, where several columns share it.</summary>
    public string? YLabel { get; init; }

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    public IReadOnlyList<Guide> XGuides { get; init; } = [];

    public IReadOnlyList<Guide> YGuides { get; init; } = [];

    public override bool IsBlank => Y.All(key => Table[key].IsAllZero);

    public override IEnumerable<(ResultTable Table, ResultColumn Column)> Columns() => Of(Table, [X, .. Y, GroupBy]);
}

internal sealed record LineChart(string Title, ResultTable Table, string X, params IReadOnlyList<string> Y)
    : SeriesChart(Title, Table, X, Y)
{
    /// <summary>Holds each value until the next, instead of joining them.</summary>
    public bool Steps { get; init; }
}

/// <summary>Bars for the categories in <paramref name="X"/>. They lie on their side where the names are long.</summary>
internal sealed record BarChart(string Title, ResultTable Table, string X, params IReadOnlyList<string> Y)
    : SeriesChart(Title, Table, X, Y)
{
    public bool Stacked { get; init; }

    /// <summary>Past this many categories, only those with the largest values are drawn, and the chart says so.</summary>
    public int MostBars { get; init; } = 40;
}

internal sealed record ScatterChart(string Title, ResultTable Table, string X, params IReadOnlyList<string> Y)
    : SeriesChart(Title, Table, X, Y)
{
    /// <summary>A column that names each point in its hover box.</summary>
    public string? Label { get; init; }

    /// <summary>A column that sets each point's area.</summary>
    public string? Size { get; init; }

    /// <summary>Draws the line y = x.</summary>
    public bool Diagonal { get; init; }

    public override int MostRows => 5000;

    public override IEnumerable<(ResultTable Table, ResultColumn Column)> Columns() =>
        [.. base.Columns(), .. Of(Table, Label, Size)];
}

/// <summary>The columns <paramref name="Y"/> stacked from the bottom up, with <see cref="Lines"/> drawn over them.</summary>
internal sealed record AreaChart(string Title, ResultTable Table, string X, params IReadOnlyList<string> Y)
    : SeriesChart(Title, Table, X, Y)
{
    public IReadOnlyList<string> Lines { get; init; } = [];

    /// <summary>The column, such as shed load, that takes the colour of a warning.</summary>
    public string? Alarm { get; init; }

    /// <summary>Starts the axis just under the top of the first column, so that thin layers above it can be seen.</summary>
    public bool IsCropped { get; init; }

    public override IEnumerable<(ResultTable Table, ResultColumn Column)> Columns() => [.. base.Columns(), .. Of(Table, Lines)];
}

/// <summary>A grid coloured by <paramref name="Value"/>, from a table with one row for each cell.</summary>
internal sealed record HeatMap(string Title, ResultTable Table, string X, string Y, string Value) : Chart(Title, Table)
{
    /// <summary>A line between the cells above this value and the rest.</summary>
    public Guide? Boundary { get; init; }

    /// <summary>A column that splits the rows into one map for each of its values, all on one colour scale.</summary>
    public string? PanelBy { get; init; }

    public bool LogScale { get; init; }

    /// <summary>Draws the map in the terminal too, at two characters a cell.</summary>
    public bool InTerminal { get; init; }

    public override bool IsBlank => Table[Value].IsAllZero;

    public override IEnumerable<(ResultTable Table, ResultColumn Column)> Columns() => Of(Table, X, Y, Value, PanelBy);
}

/// <summary>
/// The buses of <paramref name="Table"/>, known by its column "name" and coloured by its column <paramref name="Colour"/>,
/// joined by <paramref name="Branches"/>, whose columns <paramref name="From"/> and <paramref name="To"/> name their ends.
/// </summary>
internal sealed record NetworkChart(string Title, ResultTable Table, string Colour, ResultTable Branches, string From, string To)
    : Chart(Title, Table)
{
    /// <summary>Columns of the buses. Buses without coordinates are laid out automatically.</summary>
    public string? Longitude { get; init; }

    public string? Latitude { get; init; }

    /// <summary>A column of the buses, such as shed load: those above zero are ringed, in proportion.</summary>
    public string? Ring { get; init; }

    /// <summary>A column of the branches, such as hours binding: those that are true or not zero stand out.</summary>
    public string? Highlight { get; init; }

    /// <summary>The column that names the branches.</summary>
    public string BranchName { get; init; } = "name";

    public override IEnumerable<(ResultTable Table, ResultColumn Column)> Columns() =>
        [.. Of(Table, "name", Colour, Longitude, Latitude, Ring), .. Of(Branches, BranchName, From, To, Highlight)];
}
