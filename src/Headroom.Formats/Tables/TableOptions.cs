using Headroom.Formats.Times;

namespace Headroom.Formats.Tables;

/// <summary>What the user has stated about a file, where its contents alone could be read in two ways.</summary>
internal sealed record TableOptions
{
    public static TableOptions Default { get; } = new();

    /// <summary>The name in messages. By default it is the file's.</summary>
    public string? Name { get; init; }

    public string? Sheet { get; init; }

    /// <summary>Which rows of the file are the table.</summary>
    public RowChoice Rows { get; init; } = RowChoice.All;

    public StatedColumns Stated { get; init; } = StatedColumns.None;

    /// <summary>The table of study.toml that can say how to read this one, such as <c>tables.units</c>.</summary>
    public string? SettingsTable { get; init; }

    /// <summary>The code page of a file that is not Unicode.</summary>
    public string? Encoding { get; init; }

    public char? DecimalMark { get; init; }

    public DateOrder DateOrder { get; init; }

    /// <summary>How the user can state <see cref="DateOrder"/> for this file.</summary>
    public string DateOrderCure { get; init; } = "state date_order = \"day-first\" or \"month-first\" in study.toml";

    /// <summary>Whether an unknown header close to an absent column is a fault. Turn it off for a published layout.</summary>
    public bool CheckSpelling { get; init; } = true;
}
