using Headroom.Formats.Studies;
using Headroom.Formats.Tables;
using Headroom.Markov.Rates;
using NodaTime;

namespace Headroom.Formats.Records;

/// <summary>How outage records are to be read. Null lists mean the defaults.</summary>
internal sealed record RecordOptions
{
    /// <summary>The start of the records, for equipment that has no later one of its own.</summary>
    public Instant? From { get; init; }

    public Instant? To { get; init; }

    public DateTimeZone Zone { get; init; } = DateTimeZone.Utc;

    /// <summary>By default <c>class</c>, or else <c>type</c> and the range of <c>kv</c>.</summary>
    public IReadOnlyList<string>? PoolBy { get; init; }

    /// <summary>By default <c>length_km</c>.</summary>
    public IReadOnlyList<string>? Fit { get; init; }

    public TableOptions Table { get; init; } = TableOptions.Default;
}

/// <summary>The list of equipment whose outages were recorded, with its pools and the terms that rates are fitted to.</summary>
internal sealed class EquipmentTable
{
    private const int MaxLevels = 20;

    private static readonly Column s_name = new("name", "element", "equipment", "unit", "id");
    private static readonly Column s_start = Columns.Optional("start", "observed_from", "in_service");
    private static readonly Column s_end = Columns.Optional("end", "observed_to", "retired");
    private static readonly Column s_class = Columns.Optional("class", "pool");
    private static readonly Column s_type = Columns.Optional("type", "unit_type", "technology", "kind");
    private static readonly Column s_kv = Columns.OptionalSize("kv", "voltage_kv");
    private static readonly Column s_length = Columns.OptionalSize("length_km");
    private static readonly Column s_capacity = Columns.OptionalPositive("capacity_mw");
    private static readonly Column s_service = Columns.OptionalSize("service_h");
    private static readonly Column s_starts = Columns.OptionalSize("starts", "actual_starts");
    private static readonly Column s_attempts = Columns.OptionalSize("attempted_starts");
    private static readonly Column[] s_all =
        [s_name, s_start, s_end, s_class, s_type, s_kv, s_length, s_capacity, s_service, s_starts, s_attempts];

    private readonly Table table;
    private readonly RecordOptions options;

    public EquipmentTable(string path, RecordOptions options, Faults faults)
    {
        table = Table.Read(path, faults, options.Table, s_all);
        this.options = options;
        Names = new NameRegister("element", table.Name) { Incomplete = !table.IsReadable };
        if (table.RowCount > Limits.StudyRows)
        {
            throw new InputException($"{table.Name}: it has {table.RowCount:N0} rows; the limit is {Limits.StudyRows:N0}.");
        }

        if (table.IsReadable && table.RowCount == 0)
        {
            faults.Add($"{table.Name}: it lists no equipment. Give a row for each element, also those that never failed.");
        }

        TitleUnits.Apply(table);
        RequirePeriod();
        string[] pools = Pools();
        List<(string Name, double[] Values)> terms =
            [.. Chosen("`fit`", options.Fit, [s_length]).SelectMany(column => TermsOf(column, pools))];
        Terms = [.. terms.Select(term => term.Name)];
        foreach (Row row in table.Rows)
        {
            Asset asset = Read(row) with { Pool = pools[row.Index], Terms = [.. terms.Select(term => term.Values[row.Index])] };
            Assets.TryAdd(asset.Name, (asset, row.OptionalNumber(s_capacity), row.Place));
        }
    }

    public NameRegister Names { get; }

    public OrderedDictionary<string, (Asset Asset, double? CapacityMw, string Place)> Assets { get; } = [];

    public IReadOnlyList<string> Terms { get; }

    private static string Range(double value, string unit, params int[] edges) =>
        Array.FindIndex(edges, edge => value < edge) switch
        {
            0 => $"under {edges[0]} {unit}",
            -1 => $"{edges[^1]} {unit} and over",
            int above => $"{edges[above - 1]}-{edges[above] - 1} {unit}",
        };

    // Events cannot say when the watching began or ended, and every rate is divided by that time.
    private void RequirePeriod()
    {
        RequireEdge(s_start, options.From, "`from`");
        RequireEdge(s_end, options.To, "`to`");
    }

    private void RequireEdge(Column column, Instant? common, string option)
    {
        if (common is not null)
        {
            return;
        }

        string[] lacking = [.. table.Rows.Where(row => !row.Has(column)).Select(row => row.Text(s_name))];
        if (lacking.Length > 0)
        {
            table.Faults.Add(
                $"{table.Name}: the {column.Name} of the recorded period is not known for {Faults.List(lacking, 4)}. "
                    + $"Give {option} DATE, or fill in the column {column.Name}.");
        }
    }

    private Asset Read(Row row)
    {
        string name = Names.Define(row, s_name);
        Instant? ownStart = row.OptionalTime(s_start, options.Zone);
        Instant? ownEnd = row.OptionalTime(s_end, options.Zone);
        if (ownEnd <= ownStart)
        {
            row.Fault(
                s_end,
                $"the period of {name} ends at {row.Text(s_end)}, not after its start at {row.Text(s_start)}. Mend one.");
        }

        double? starts = row.OptionalNumber(s_starts);
        double? attempts = row.OptionalNumber(s_attempts);
        if (attempts < starts)
        {
            row.Fault(
                s_attempts,
                $"{attempts} is fewer than the {starts} starts. Count the successful starts among the attempts.");
        }

        Instant start = new[] { ownStart, options.From }.Max() ?? default;
        Instant end = new[] { ownEnd, options.To }.Min() ?? default;
        return new Asset(name, start, Instant.Max(start, end), [])
        {
            ServiceHours = row.OptionalNumber(s_service),
            Starts = starts,
            AttemptedStarts = attempts,
        };
    }

    private List<Column> Chosen(string option, IReadOnlyList<string>? names, Column[] byDefault)
    {
        List<Column> columns = [];
        foreach (string name in table.IsReadable ? names ?? [] : [])
        {
            Match? match = table.Find(name);
            bool IsNamed(Column own) => table.Has(own) && (own.Name == name || table.Find(own)!.Index == match?.Index);
            Column? known = Array.Find(s_all, IsNamed);
            if (known is not null || match is not null)
            {
                columns.Add(known ?? new Column(name));
            }
            else
            {
                table.Faults.Add(
                    $"{option}: {table.Name} has no column {Faults.Quote(name)}. {Spelling.Suggest(name, table.Headers)}");
            }
        }

        return names is null ? [.. byDefault.Where(table.Has)] : [.. columns.DistinctBy(column => column.Name)];
    }

    private string[] Pools()
    {
        List<Column> columns = Chosen("`pool_by`", options.PoolBy, table.Has(s_class) ? [s_class] : [s_type, s_kv]);
        string withoutClass = columns.Count == 0 ? "all" : "unclassed";
        string PoolOf(Row row)
        {
            string pool = string.Join(", ", columns.Where(row.Has).Select(column => ClassOf(row, column)));
            return pool.Length > 0 ? pool : withoutClass;
        }

        return OneSpelling([.. table.Rows.Select(PoolOf)]);
    }

    private static string ClassOf(Row row, Column column)
    {
        if (column == s_kv)
        {
            return Range(row.Number(column), "kV", 100, 200, 300, 400, 600);
        }

        return column == s_capacity ? Range(row.Number(column), "MW", 100, 200, 400, 600, 800) : row.Text(column);
    }

    // "Coal" and "coal" are one class, under the spelling that sorts first.
    private static string[] OneSpelling(string[] texts)
    {
        var spellings = new HashSet<string>(texts.Order(StringComparer.Ordinal), StringComparer.OrdinalIgnoreCase);
        return [.. texts.Select(text => spellings.TryGetValue(text, out string? first) ? first : text)];
    }

    // A column of numbers is one term. A column of words gives a term of 0 or 1 for each word but a pool's first.
    private IEnumerable<(string, double[])> TermsOf(Column column, string[] pools)
    {
        HashSet<string> filled = [.. table.Rows.Where(row => row.Has(column)).Select(row => pools[row.Index])];
        foreach (Row row in table.Rows.Where(row => !row.Has(column) && filled.Contains(pools[row.Index])))
        {
            row.Fault(
                column,
                $"the cell is blank, but the rate of pool {pools[row.Index]} is fitted to it. Fill it in, or use `fit = none`.");
        }

        if (column.Min == 0 || table.Rows.Any(row => row.Has(column) && NumberText.LooksNumeric(row.Text(column))))
        {
            return [(column.Name, [.. table.Rows.Select(row => row.OptionalNumber(column) ?? double.NaN)])];
        }

        string[] words = OneSpelling([.. table.Rows.Select(row => row.Has(column) ? row.Text(column) : "")]);
        string[] levels = [.. words.Where(word => word.Length > 0).Distinct().Order(StringComparer.Ordinal)];
        if (levels.Length > MaxLevels)
        {
            table.Faults.Add(
                $"`fit`: {column.Name} has {levels.Length} different words; the limit is {MaxLevels}. Use `pool_by` for it.");
            return [];
        }

        Dictionary<string, string?> firsts = words
            .Zip(pools)
            .GroupBy(each => each.Second)
            .ToDictionary(pool => pool.Key, pool => pool.Select(each => each.First).Min(StringComparer.Ordinal));
        double Indicator(string level, string word, string pool)
        {
            if (word.Length == 0 || level == firsts[pool])
            {
                return double.NaN;
            }

            return word == level ? 1 : 0;
        }

        return levels.Select(level =>
            ($"{column.Name}={level}", words.Zip(pools, (word, pool) => Indicator(level, word, pool)).ToArray()));
    }
}
