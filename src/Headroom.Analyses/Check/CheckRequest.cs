using Headroom.Report;
using Headroom.Settings;

namespace Headroom.Analyses;

/// <summary>Reads a study, or one file of series, and says what was understood and what looks wrong.</summary>
/// <remarks>
/// All settings but the study are for one file. They mean what the same keys do under <c>[load]</c> in study.toml.
/// </remarks>
public sealed record CheckRequest : Request
{
    /// <summary>The study, or the path of a file of series. Null is <c>demo</c>.</summary>
    [Setting("study", "Any study, or one file of time series. The default is demo.",
        ValueName = "STUDY", IsArgument = true, Role = SettingRole.Path)]
    public required StudySource? Study { get; init; }

    /// <summary>The series to take. Empty takes them all.</summary>
    [Setting("column", "For one file: a series to take.", ValueName = "NAME")]
    public IReadOnlyList<string> Column { get; init => field = ValueList.Of(value); } = [];

    /// <summary>The IANA name of the file's clock. Null is UTC.</summary>
    [Setting("time_zone", "For one file: the clock of its times, such as America/Chicago. The default is UTC.",
        ValueName = "ZONE")]
    public string? TimeZone { get; init; }

    /// <summary>The unit of the file's values. Null is what its headers say, or MW.</summary>
    [Setting("unit", "For one file: the unit of its values, such as GW or MWh.", ValueName = "UNIT")]
    public string? Unit { get; init; }

    /// <summary>The sheet that holds the series.</summary>
    [Setting("sheet", "For one file: the sheet of a workbook.", ValueName = "NAME")]
    public string? Sheet { get; init; }

    /// <summary>The header of the times.</summary>
    [Setting("time_column", "For one file: the column of dates or times.", ValueName = "NAME")]
    public string? TimeColumn { get; init; }

    /// <summary>The header of the series' names, in long form.</summary>
    [Setting("name_column", "For one file: in long form, the column that names each row's series.", ValueName = "NAME")]
    public string? NameColumn { get; init; }

    /// <summary>The header of the values, in long form.</summary>
    [Setting("value_column", "For one file: in long form, the column of values.", ValueName = "NAME")]
    public string? ValueColumn { get; init; }

    /// <summary>What a time marks: <c>start</c>, <c>end</c> or <c>period</c>.</summary>
    [Setting("stamps", "For one file: what each time marks.", ValueName = "start|end|period")]
    public string? Stamps { get; init; }

    /// <summary>The time of the first row, in a file without times.</summary>
    [Setting("start", "For one file: the time of the first row, where rows have none.", ValueName = "TIME")]
    public string? Start { get; init; }

    /// <summary>The length of the file's own steps.</summary>
    [Setting("step_minutes", "For one file: its own step, where the rows do not show it.", ValueName = "N")]
    public double? StepMinutes { get; init; }

    /// <summary>The order of day and month: <c>day-first</c> or <c>month-first</c>.</summary>
    [Setting("date_order", "For one file: how to read 01/02/2024.", ValueName = "day-first|month-first")]
    public string? DateOrder { get; init; }

    /// <summary>A point or a comma.</summary>
    [Setting("decimal_mark", "For one file: how to read 1,234.", ValueName = ".|,")]
    public string? DecimalMark { get; init; }

    /// <summary>The name of the file's code page.</summary>
    [Setting("encoding", "For one file: its code page, such as windows-1250.", ValueName = "NAME")]
    public string? Encoding { get; init; }

    /// <summary>How gaps are filled. Null refuses them.</summary>
    [Setting("gaps", "For one file: fill gaps by interpolate, previous, previous-day or zero.", ValueName = "RULE")]
    public string? Gaps { get; init; }

    /// <summary>What to take of a repeated time: <c>first</c>, <c>last</c> or <c>mean</c>.</summary>
    [Setting("duplicates", "For one file: what to take where a time comes twice.", ValueName = "first|last|mean")]
    public string? Duplicates { get; init; }

    /// <summary><c>drop</c> leaves out rows between the steps. Null refuses them.</summary>
    [Setting("irregular", "For one file: leave out rows between the steps.", ValueName = "drop")]
    public string? Irregular { get; init; }

    /// <summary>The length of step to average the file to, from 5 to 1,440.</summary>
    [Setting("resample_minutes", "For one file: average it to steps of this length.", ValueName = "N", Min = 5, Max = 1440)]
    public int? ResampleMinutes { get; init; }

    /// <summary>Settings of <c>[load]</c> or <c>[profiles]</c>, each as a line of study.toml.</summary>
    [Setting("set", "For one file: any setting of [load] or [profiles], as a line of study.toml such as 'header_row = 3'.",
        ValueName = "LINE")]
    public IReadOnlyList<string> Set { get; init => field = ValueList.Of(value); } = [];

    internal override StudySource? Source => Study;

    internal override ResultDocument Analyse(Job job) => CheckRun.Of(this, job);
}
