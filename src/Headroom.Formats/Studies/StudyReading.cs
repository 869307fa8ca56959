using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Formats.TimeSeries;
using Headroom.Model;
using Headroom.Work;

namespace Headroom.Formats.Studies;

/// <summary>What the tables of one study share while they are read: the series, and the names given so far.</summary>
internal sealed class StudyReading
{
    private readonly StudyFiles files;
    private readonly StudySeries series;
    private readonly Dictionary<(string, double), Series> scaled = [];
    private readonly OrderedDictionary<string, Column[]> tableColumns = [];
    private readonly Section? tableSettings;
    private int rowCount;

    public StudyReading(StudyFiles files, StudySeries series, TableOptions options, Section? tableSettings, Faults faults)
    {
        this.tableSettings = tableSettings;
        this.files = files;
        this.series = series;
        Options = options;
        Faults = faults;
        series.Loads.Keys.ToList().ForEach(name => Areas.Add(name));
        series.ProfileNames.ToList().ForEach(name => Profiles.Add(name));
        Areas.Incomplete = Areas.Count == 0;
    }

    public Faults Faults { get; }

    public TableOptions Options { get; }

    public NodaTime.DateTimeZone Zone => series.Zone;

    public string Folder => files.Folder;

    public NameRegister Areas { get; } = new("area", "the load's columns");

    public NameRegister Profiles { get; } = new("series", "the profiles");

    public NameRegister Resources { get; } = new("resource", "the study");

    public NameRegister Buses { get; } = new("bus", "buses.csv");

    public NameRegister Groups { get; } = new("group", "common_modes.csv");

    public Dictionary<string, string> AreaOfBus { get; } = [];

    /// <summary>The rows whose outages took the default repair time, for one warning about them all.</summary>
    public List<string> WithoutRepairTime { get; } = [];

    /// <summary>The rows that give a repair time but never fail, for one warning about each table's.</summary>
    public List<Row> WithoutRate { get; } = [];

    /// <summary>The columns of each table that has been asked for, whether or not the study has it.</summary>
    public IReadOnlyDictionary<string, Column[]> TableColumns => tableColumns;

    public StudyTable? Open(string name, params Column[] columns) => OpenTable(name, columns, required: false);

    /// <summary>A table whose other columns have names of the user's own.</summary>
    public Table? OpenWide(string name, Column first)
    {
        List<Table> parts = Parts(name, [first], required: false);
        if (parts.Count > 1)
        {
            Faults.Add($"study.toml: the table {name} comes from one file. Keep one [tables.{name}].");
        }

        return parts.FirstOrDefault();
    }

    public StudyTable? OpenRequired(string name, params Column[] columns) => OpenTable(name, columns, required: true);

    /// <summary>One value from each row. A row with a fault gives none.</summary>
    public List<T> Each<T>(StudyTable? table, Func<Row, T?> read)
        where T : class
    {
        var values = new List<T>();
        foreach (Row row in table?.Rows ?? [])
        {
            int faultsBefore = Faults.Count;
            try
            {
                if (read(row) is { } value && Faults.Count == faultsBefore)
                {
                    values.Add(value);
                }
            }
            catch (InputException refusal) when (Faults.Count == faultsBefore)
            {
                row.Fault(refusal.Message);
            }
            catch (InputException)
            {
                // The model has refused a cell that is already reported.
            }
        }

        return values;
    }

    /// <summary>A row's area: the one that it names, its bus's, or the study's only one.</summary>
    public string Area(Row row, string? bus = null)
    {
        string? area = Areas.Optional(row, Columns.Area);
        string? ofBus = bus is null ? null : AreaOfBus.GetValueOrDefault(bus);
        if (area is not null && ofBus is not null && area != ofBus && Areas.Find(area) is not null)
        {
            row.Fault(Columns.Area, $"{Faults.Quote(area)} is not the area of bus {bus}, which is in {ofBus}. Mend one of them.");
        }
        else if ((area ?? ofBus) is null && Areas.Count > 1)
        {
            row.Fault(Columns.Area,
                $"the study has several areas, so this row must name one. {Spelling.Suggest("", series.Loads.Keys)}");
        }

        return area ?? ofBus ?? (Areas.Count > 0 ? Areas[0] : "?");
    }

    /// <summary>A row's bus. Without a network the name is kept, and nothing depends on it.</summary>
    public string? Bus(Row row)
    {
        if (Buses.Count > 0)
        {
            return Buses.Optional(row, Columns.Bus);
        }

        return row.Has(Columns.Bus) ? row.Text(Columns.Bus) : null;
    }

    public Series Series(Row row, Column column) => OptionalSeries(row, column) ?? Safe(row.Number(column));

    /// <summary>A cell that holds a number, the name of a series, or a name and a multiple such as <c>solar * 200</c>.</summary>
    public Series? OptionalSeries(Row row, Column column, bool namesFirst = false)
    {
        if (row.OptionalText(column) is not { } text || (!row.Has(column) && Profiles.Find(text) != text))
        {
            return null;
        }

        if (NumberText.LooksNumeric(text) && !(namesFirst && Profiles.Find(text) is not null))
        {
            if (namesFirst && row.Number(column) > 1)
            {
                row.Fault(column, Profiles.Unknown(text));
            }

            return Safe(row.Number(column));
        }

        (string written, double factor) = Profiles.Find(text) is null ? SplitMultiple(text) : (text, 1);
        if (Profiles.Find(written) is not { } name)
        {
            if (!Profiles.Incomplete)
            {
                row.Fault(column, namesFirst ? Profiles.Unknown(written) : NeitherNumberNorSeries(text, written));
            }

            return Safe(double.NaN);
        }

        Series values = Scaled(name, factor);
        CheckExtremes(row, column, name, values);
        return values;
    }

    public Series? Profile(string name) => series.Profile(name);

    /// <summary>A stand-in after a fault that every bound accepts, so that the rest of the row is still checked.</summary>
    public static double Safe(double value) => double.IsNaN(value) ? 1 : value;

    private static (string Name, double Factor) SplitMultiple(string text)
    {
        int star = text.LastIndexOf('*');
        (string left, string right) = star < 0 ? (text, "") : (text[..star].Trim(), text[(star + 1)..].Trim());
        bool IsFactor(string part, out double factor) =>
            NumberText.TryParse(part, '.', out factor, out Measure? unit) && unit is null && !part.Contains(',');
        if (IsFactor(right, out double after))
        {
            return (left, after);
        }

        return IsFactor(left, out double before) ? (right, before) : (text, 1);
    }

    private string NeitherNumberNorSeries(string text, string name)
    {
        string suggestion = Spelling.Nearest(name, series.ProfileNames) is { } near ? $" Did you mean {near}?" : "";
        return $"{Faults.Quote(text)} is not a number. Write one such as 1234.5, or name a series in the profiles.{suggestion}";
    }

    private Series Scaled(string name, double factor)
    {
        if (!scaled.TryGetValue((name, factor), out Series? values))
        {
            Cancellation.Check();
            Limits.CheckCells("The multiples of series", (long)scaled.Count * (series.Timeline?.StepCount ?? 0));
            values = Profile(name)?.Times(factor) ?? Safe(double.NaN);
            scaled[(name, factor)] = values;
        }

        return values;
    }

    private void CheckExtremes(Row row, Column column, string name, Series values)
    {
        foreach (double extreme in new[] { values.Min, values.Max }.Distinct())
        {
            if (values.Length > 0 && column.Objection(extreme) is { } objection)
            {
                string time = TimeWords.At(series.Timeline!.InstantOf(values.Values.IndexOf(extreme)), Zone);
                row.Fault(column, $"in the series {name} at {time}, {extreme} {objection}");
            }
        }
    }

    /// <summary>The parts of a table: the study's own, or those that the settings name.</summary>
    private List<Table> Parts(string name, Column[] columns, bool required)
    {
        TableOptions options = Options with { SettingsTable = $"tables.{name}" };
        Section[] sections = tableSettings?.Tables(name) ?? [];
        if (sections.Length == 0)
        {
            return files.Open(name, options, columns, required) is { } own ? [own] : [];
        }

        TableSource[] sources = Array.ConvertAll(sections, section => TableSource.Read(section, options, columns));
        return [.. sources.Select(source => files.Open(name, source, columns, required: true)).OfType<Table>()];
    }

    private StudyTable? OpenTable(string name, Column[] columns, bool required)
    {
        tableColumns[name] = columns;
        List<Table> parts = Parts(name, columns, required);
        foreach (Table table in parts)
        {
            rowCount += table.RowCount;
            if (rowCount > Limits.StudyRows)
            {
                throw new InputException(
                    $"{table.Name}: with it the study's tables pass the limit of {Limits.StudyRows:N0} rows.");
            }
        }

        return parts.Count == 0 ? null : StudyTable.Reviewed(parts, series.Loads.Values.Sum(load => load?.Max));
    }
}
