using Headroom.Formats.Times;

namespace Headroom.Formats.Tables;

/// <summary>
/// A CSV, TSV, Excel or Parquet table as people save it. Nothing here throws on bad input: faults are gathered in
/// <see cref="Tables.Faults"/>, a table that cannot be read has no rows, and the caller ends with <c>ThrowIfAny</c>.
/// </summary>
internal sealed class Table
{
    private const int MostFootRows = 20;
    private const int MostTitles = 200;

    private readonly RawTable raw;
    private readonly Headers headers;
    private readonly int[] rows;
    private readonly NumberReader numbers;
    private readonly List<Title> titles = [];
    private readonly Dictionary<string, Match?> matches = [];
    private readonly Dictionary<int, Stamp?[]> stamps = [];

    /// <summary>Finds the header and the <paramref name="columns"/> in cells that were already read.</summary>
    public Table(RawTable? raw, string name, Faults faults, TableOptions options, IReadOnlyList<Column> columns)
    {
        this.raw = raw ?? new RawTable(name);
        Name = name;
        Faults = faults;
        Options = options;
        this.raw.Warnings.ForEach(faults.Warn);
        this.raw.Notes.ForEach(faults.Note);
        int? header = options.Rows.HeaderRow is null ? HeaderRow.Find(this.raw, columns) : options.Rows.Header(this.raw, faults);
        for (int row = 0; row < header; row++)
        {
            AddTitle(row);
        }

        string[] cells = header is null ? [.. Enumerable.Repeat("", this.raw.ColumnCount)] : this.raw.Texts(header.Value);
        int first = header + 1 ?? 0;
        string[] units = header is not null && first < this.raw.RowCount ? this.raw.Texts(first) : [];
        if (HeaderRow.IsUnits(units))
        {
            cells = [.. cells.Zip(units, WithUnit)];
            first++;
        }

        Headers = [.. cells.Select(CellText.Unguard)];
        headers = new Headers(Headers);
        if (raw is { RowCount: 0 })
        {
            faults.Add($"{name}: the table is empty. Give it a header row and data.");
        }

        IsReadable = this.raw.RowCount > 0 && MatchColumns(columns);
        rows = IsReadable ? options.Rows.Filter(this.raw, Headers, DataRows(header, first), faults) : [];
        numbers = new NumberReader(this.raw, rows, options.DecimalMark);
    }

    /// <summary>The file, or file and sheet, as messages name it.</summary>
    public string Name { get; }

    public Faults Faults { get; }

    public TableOptions Options { get; }

    /// <summary>False if the file could not be opened or lacks a column, which has been reported.</summary>
    public bool IsReadable { get; }

    /// <summary>The header's cells as written. A column without a header has an empty one.</summary>
    public IReadOnlyList<string> Headers { get; }

    /// <summary>The titles above the header, and the remarks and footnotes among and below the rows.</summary>
    public IReadOnlyList<Title> Titles => titles;

    /// <summary>The cells as the file holds them.</summary>
    public RawTable Raw => raw;

    /// <summary>What the header holds, for a message about what it lacks.</summary>
    public string HeaderSentence => Headers.Any(header => header.Length > 0)
        ? $"The header has {Faults.List(Headers.Where(header => header.Length > 0))}."
        : "No header row was found.";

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
            HashSet<int> taken = [.. matches.Values.OfType<Match>().Select(match => match.Index)];
            return Enumerable.Range(0, Headers.Count).Where(index => !taken.Contains(index));
        }
    }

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
    public Match? Find(Column column)
    {
        if (!matches.TryGetValue(column.Name, out Match? match))
        {
            List<(Match Match, int Rank)> found = headers.Find(column);
            match = found.Find(each => Headers[each.Match.Index] == column.Name).Match ?? found.FirstOrDefault().Match;
            matches[column.Name] = match;
        }

        return match;
    }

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

    public string Label(int column) => Headers[column].Length > 0 ? Faults.Quote(Headers[column])[1..^1] : $"column {column + 1}";

    public void Fault(int row, int column, string message) =>
        Faults.Add($"{Name}, row {RowNumber(row)}, {Label(column)}: {message}", $"{Name}, {Label(column)}");

    internal string? ReadNumber(Match match, int row, out double value) => numbers.Read(match, row, out value);

    /// <summary>
    /// The dates and times of a column. Day and month are told apart by it and by the other columns of times that were named.
    /// </summary>
    internal Stamp?[] Stamps(int column)
    {
        if (!this.stamps.TryGetValue(column, out Stamp?[]? stamps))
        {
            IEnumerable<int> others = matches.Values.OfType<Match>().Select(match => match.Index).Where(index => index != column);
            stamps = StampColumn.Read(this, column, [.. others], isSeries: false);
            this.stamps[column] = stamps;
        }

        return stamps;
    }

    private void AddTitle(int row)
    {
        if (titles.Count < MostTitles)
        {
            titles.Add(new Title(raw.RowNumber(row), [.. raw.Texts(row).Where(cell => cell.Length > 0)]));
        }
    }

    private static string WithUnit(string header, string unit) =>
        unit is "" or "-" ? header : $"{header} ({unit.Trim('(', ')', '[', ']')})";

    /// <summary>Finds each column, and returns whether all that are required are there.</summary>
    private bool MatchColumns(IReadOnlyList<Column> columns)
    {
        var found = columns.Select(headers.Find).ToList();
        HashSet<int> byOwnName = [.. found.SelectMany(all => all).Where(each => each.Rank == 0).Select(each => each.Match.Index)];
        foreach ((Column column, List<(Match Match, int Rank)> all) in columns.Zip(found))
        {
            all.RemoveAll(each => each.Rank > 0 && byOwnName.Contains(each.Match.Index));
            if (all.Count > 1 && !Options.CheckSpelling)
            {
                Find(column);
                continue;
            }

            matches[column.Name] = all.FirstOrDefault().Match;
            if (all is [var best, var rival, ..])
            {
                ReportRivals(column, best, rival);
            }
        }

        IEnumerable<Column> present = columns.Where(column => Options.CheckSpelling && Has(column));
        foreach (IGrouping<int, Column> shared in present.GroupBy(column => Find(column)!.Index))
        {
            if (shared.Select(column => column.Name).Distinct().ToArray() is [var one, var other, ..])
            {
                Faults.Add($"{Name}: the column {Label(shared.Key)} could be {one} or {other}. Rename it to one of them.");
            }
        }

        int[] unknown = [.. OtherColumns.Where(index => !found.Exists(all => all.Exists(each => each.Match.Index == index)))];
        foreach (Column column in columns.Where(column => !Has(column)))
        {
            ReportAbsent(column, unknown);
        }

        return columns.All(column => column.Optional || Has(column));
    }

    private void ReportRivals(Column column, (Match Match, int Rank) best, (Match Match, int Rank) rival)
    {
        string both = $"{Name}: the columns {Label(best.Match.Index)} and {Label(rival.Match.Index)} both give {column.Name}.";
        if (best.Rank == rival.Rank)
        {
            Faults.Add($"{both} Remove or rename one.");
        }
        else if (best.Rank > 0 || column.Fraction || double.IsFinite(column.Min))
        {
            // An id beside a name, or a fuel beside a type, is just an extra column.
            Faults.Warn($"{both} {Label(best.Match.Index)} is used.");
        }
    }

    private void ReportAbsent(Column column, int[] unknown)
    {
        int alike = Array.FindIndex(unknown, index => headers.Resembles(index, column));
        if (alike >= 0 && (Options.CheckSpelling || !column.Optional))
        {
            Faults.Add(
                $"{Name}: the column {Faults.Quote(Headers[unknown[alike]])} is not known, but looks like {column.Name}. " +
                $"Rename it to {column.Name}{(column.Optional ? ", or start its header with # to have it ignored" : "")}." +
                (Headers[unknown[alike]].AsSpan().ContainsAny('(', '[') ? " If its unit differs, convert its values too." : ""));
        }
        else if (!column.Optional)
        {
            Faults.Add($"{Name}: the column {column.Name} is missing. Add it. {HeaderSentence}");
        }
    }

    private int[] DataRows(int? header, int first)
    {
        int headerWidth = header is null ? raw.ColumnCount : raw.Width(header.Value);
        int end = DataEnd(first);
        var rows = new List<int>(Math.Max(0, end - first));
        int key = Math.Max(0, Headers.ToList().FindIndex(cell => cell.Length > 0));
        for (int row = first; row < end; row++)
        {
            RowLoop.CheckCancellation(row);

            // Files joined end to end repeat their header.
            bool repeatsHeader = header is { } above
                && raw[key][row].SequenceEqual(raw[key][above])
                && raw.Texts(row).SequenceEqual(raw.Texts(above));
            if (repeatsHeader)
            {
                continue;
            }

            if (raw[0][row] is [(byte)'#', ..] && HeaderRow.IsComment(raw.Texts(row)))
            {
                AddTitle(row);
                continue;
            }

            if (raw.Separator is { } separator && raw.Width(row) > headerWidth
                && raw.Texts(row).Skip(headerWidth).Any(cell => cell.Length > 0))
            {
                Faults.Add(
                    $"{Name}, row {raw.RowNumber(row)}: it has {raw.Width(row)} cells, but the header has {headerWidth}. " +
                    $"Put quotation marks round any name or number that contains '{separator}'.",
                    Name);
                continue;
            }

            rows.Add(row);
        }

        return [.. rows];
    }

    /// <summary>Leaves out a row of totals and footnotes, at the foot of a table of several columns.</summary>
    private int DataEnd(int first)
    {
        if (Options.Rows.LastRow is { } lastRow)
        {
            return RowChoice.CountUpTo(raw, lastRow);
        }

        int end = raw.RowCount;
        while (end > first + 1 && raw.RowCount - end < MostFootRows && Headers.Count(header => header.Length > 0) > 1)
        {
            string[] cells = raw.Texts(end - 1);
            string label = cells.First(cell => cell.Length > 0);
            bool isTotal = HeaderRow.IsTotal(label) && !raw.Texts(end - 2).Contains(label);
            if (!isTotal && !HeaderRow.IsFootnote(cells))
            {
                break;
            }

            end--;
            AddTitle(end);
            Faults.Warn($"{Name}, row {raw.RowNumber(end)}: {Faults.Quote(label)} was taken as a " +
                $"{(isTotal ? "row of totals" : "footnote")} and left out.");
        }

        return end;
    }
}
