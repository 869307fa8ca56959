using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>What a row's time marks.</summary>
internal enum StampMeaning
{
    Unstated,
    Start,
    End,

    /// <summary>A count of steps from midnight, from 1: a day when the clocks change has more or fewer.</summary>
    Period,
}

internal enum GapRule
{
    Refuse,
    Interpolate,
    Previous,
    PreviousDay,
    Zero,
}

internal enum DuplicateRule
{
    Refuse,
    First,
    Last,
    Mean,
}

internal enum IrregularRule
{
    Refuse,
    Drop,
}

internal enum ResampleRule
{
    Mean,
    Max,
    Min,
}

/// <summary>How a table sets out its values.</summary>
internal enum SeriesLayout
{
    /// <summary>A row for each step.</summary>
    StepRows,

    /// <summary>A row for each day, and a column for each step.</summary>
    DayRows,

    /// <summary>A row for each step, under a row that gives the date.</summary>
    DayHeadings,

    /// <summary>A row for each step of a year, and a column for each weather year.</summary>
    YearColumns,
}

/// <summary>
/// Files of time series and all that the user has said about them: one <c>[[load]]</c> or <c>[[profiles]]</c> table.
/// </summary>
internal sealed record SeriesSource
{
    /// <summary>Paths as written, which may end in a pattern such as <c>*.csv</c>. None means the study's own table.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>The sheets to read from each workbook, by name or by a pattern. None means one sheet.</summary>
    public IReadOnlyList<string> Sheets { get; init; } = [];

    public SeriesLayout Layout { get; init; }

    /// <summary>Whether a run of tabs parts two cells, as in text that was lined up for the eye.</summary>
    public bool MergesTabs { get; init; }

    /// <summary>The weather year of the first column, where the headers name no years.</summary>
    public int? FirstYear { get; init; }

    /// <summary>Whether leap years have 365 days like the rest.</summary>
    public bool HasYearsOf365Days { get; init; }

    public TableOptions Options { get; init; } = TableOptions.Default;

    /// <summary>The series to take, each under its name in the study. None means all.</summary>
    public IReadOnlyList<(string Name, string Column)> Columns { get; init; } = [];

    /// <summary>How each series is worked out from <see cref="Columns"/>. None means that they are taken as they are.</summary>
    public IReadOnlyList<SeriesFormula> Formulas { get; init; } = [];

    /// <summary>On a part of a series that is still to be worked out, the column that the part holds.</summary>
    public SeriesTerm? Term { get; init; }

    /// <summary>Names that the study's other tables give as areas. Their columns are load, however little they look it.</summary>
    public IReadOnlyList<string> NamedAreas { get; init; } = [];

    /// <summary>The clock of times that have no offset. By default it is the study's.</summary>
    public DateTimeZone? Zone { get; init; }

    public Measure? Unit { get; init; }

    public string? TimeColumn { get; init; }

    /// <summary>The column of dates, where the time of day stands in another.</summary>
    public string? DateColumn { get; init; }

    /// <summary>The column of hours, or of times of day, beside the dates.</summary>
    public string? HourColumn { get; init; }

    public string? MinuteColumn { get; init; }

    /// <summary>The column that numbers the steps of a day or, beside an hour, of that hour.</summary>
    public string? PeriodColumn { get; init; }

    /// <summary>In long form, the column that says which series a row belongs to.</summary>
    public string? NameColumn { get; init; }

    public string? ValueColumn { get; init; }

    /// <summary>In long form, the columns that tell apart the parts of one series, which are added up.</summary>
    public IReadOnlyList<string> SumOver { get; init; } = [];

    public StampMeaning Stamps { get; init; }

    /// <summary>The time of the first row, for rows that have none.</summary>
    public Stamp? Start { get; init; }

    /// <summary>Whether the rows follow one another from <see cref="Start"/>, whatever years they name.</summary>
    public bool ReplacesDates { get; init; }

    /// <summary>The files' own step.</summary>
    public int? StepSeconds { get; init; }

    public GapRule Gaps { get; init; }

    public DuplicateRule Duplicates { get; init; }

    public IrregularRule Irregular { get; init; }

    public ResampleRule Resample { get; init; }

    /// <summary>Turns metered megawatts into output per unit of capacity.</summary>
    public double? DivideBy { get; init; }

    public int ShiftYears { get; init; }

    public LoadForecast? Forecast { get; init; }

    /// <summary>The table of settings that this was read from, so that it can be tried again with more.</summary>
    public Section? Stated { get; init; }

    /// <summary>Files that a pattern does not match, though they are named much like those that it does.</summary>
    public IReadOnlyList<string> NearMisses { get; init; } = [];

    /// <summary>The settings as stated, which all the parts from one table of settings share.</summary>
    public SeriesSource Whole => Term is null ? this : this with { Term = null };

    public static int? ReadStep(Section section, int leastMinutes = 1) =>
        (int?)(60 * section.Number(new Column("step_minutes") { Min = leastMinutes, Max = 1440, Whole = true }));

    /// <summary>The settings that say how to read any table, on top of those that were given for the whole study.</summary>
    public static TableOptions ReadOptions(Section section, TableOptions inherited)
    {
        string? mark = section.Text("decimal_mark");
        if (mark is not (null or "." or ","))
        {
            section.Fault("decimal_mark", $"{Faults.Quote(mark)} is not a decimal mark. Write \".\" or \",\".");
        }

        return inherited with
        {
            DecimalMark = mark is "." or "," ? mark[0] : inherited.DecimalMark,
            DateOrder = section.Choice<DateOrder>("date_order") ?? inherited.DateOrder,
            Encoding = section.Parse("encoding", TextFile.Named)?.WebName ?? inherited.Encoding,
        };
    }

    public static SeriesSource Read(Section section, TableOptions inherited, bool isLoad)
    {
        SeriesSource source = SeriesFormula.AddTo(ReadSettings(section, inherited, isLoad), section, isLoad);
        if (source.Sheets.Count > 0 && source.Options.Sheet is not null)
        {
            section.Fault("sheets", "sheet is stated too. Keep one of the two.");
        }

        if (source.FirstYear is not null && source.Layout != SeriesLayout.YearColumns)
        {
            section.Fault("first_year", "it is for a column for each weather year. State layout = \"year-columns\" too.");
        }

        return source;
    }

    private static SeriesSource ReadSettings(Section section, TableOptions inherited, bool isLoad) => new()
    {
        Stated = section,
        Files = [.. section.Texts("file") ?? [], .. section.Texts("files") ?? []],
        Sheets = section.Texts("sheets") ?? [],
        Layout = section.Choice<SeriesLayout>("layout") ?? default,
        MergesTabs = section.Flag("merge_tabs") ?? false,
        FirstYear = (int?)section.Number(new Column("first_year") { Min = 1800, Max = 2400, Whole = true }),
        HasYearsOf365Days = LeapDays.AreLeftOut(section),
        Options = ReadOptions(section, inherited) with { Sheet = section.Text("sheet"), Rows = RowChoice.Read(section) },
        Zone = section.Parse("time_zone", ZoneNames.Find),
        Unit = section.Parse("unit", text => PowerUnits.Parse(text) ?? throw new InputException(
            $"{Faults.Quote(text)} is not a unit. Write MW, kW, GW, MWh, kWh, GWh, %, pu, C, F or K. " +
            "A multiple such as 10 MW will do too.")),
        TimeColumn = section.Text("time_column"),
        DateColumn = section.Text("date_column"),
        HourColumn = section.Text("hour_column"),
        MinuteColumn = section.Text("minute_column"),
        PeriodColumn = section.Text("period_column"),
        NameColumn = section.Text("name_column"),
        ValueColumn = section.Text("value_column"),
        SumOver = section.Texts("sum_over") ?? [],
        Stamps = section.Choice<StampMeaning>("stamps") ?? default,
        Start = section.Time("start"),
        ReplacesDates = section.Flag("replace_dates") ?? false,
        StepSeconds = ReadStep(section),
        Gaps = section.Choice<GapRule>("gaps") ?? default,
        Duplicates = section.Choice<DuplicateRule>("duplicates") ?? default,
        Irregular = section.Choice<IrregularRule>("irregular") ?? default,
        Resample = section.Choice<ResampleRule>("resample") ?? default,
        ShiftYears = (int)(section.Number(new Column("shift_years") { Min = -200, Max = 200, Whole = true }) ?? 0),
        Forecast = isLoad ? LoadForecast.Read(section) : null,
    };
}
