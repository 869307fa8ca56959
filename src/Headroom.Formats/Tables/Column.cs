using Headroom.Formats.Settings;

namespace Headroom.Formats.Tables;

/// <summary>What a blank cell stands for, in a column that is usually filled in every row if it is there at all.</summary>
/// <param name="Written">How a planner says the same on purpose: a number, or a word such as <c>unlimited</c>.</param>
/// <param name="Effect">What then happens, as the end of a sentence.</param>
internal sealed record BlankMeaning(object Written, string Effect);

/// <summary>
/// A column that a reader looks for. A name that ends in a unit (<c>_mw</c>, <c>_h</c>) also matches headers in other units of
/// that kind, such as <c>Capacity (GW)</c>, and the values are converted.
/// </summary>
internal sealed record Column(string Name, params string[] Synonyms)
{
    /// <summary>Whether the table may lack this column.</summary>
    public bool Optional { get; init; }

    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>Whether values must be above zero.</summary>
    public bool Positive { get; init; }

    public bool Whole { get; init; }

    /// <summary>Whether the values are shares of one, from 0 to 1, which may be written as percentages.</summary>
    public bool Fraction { get; init; }

    /// <summary>What a planner must know before they give another column this one's name.</summary>
    public string? Caution { get; init; }

    public BlankMeaning? WhenBlank { get; init; }

    /// <summary>Whether a spreadsheet's total would add this column up.</summary>
    public bool IsSummed { get; init; }

    /// <summary>Whether so few tables have it that a header like it is more likely something else.</summary>
    public bool IsRare { get; init; }

    /// <summary>The names of columns that say the same in another way. Beside any of them, this one is not read.</summary>
    public IReadOnlyList<string> StandsInFor { get; init; } = [];

    public bool IsNumeric => Fraction || double.IsFinite(Min);

    /// <summary>The unit in which the reader wants the values, if the column's name has one.</summary>
    public Measure? OwnUnit => Measure.Split(Name) switch
    {
        _ when Fraction => Measure.PerUnit,

        // A cost for each hour is no duration.
        (var stem, _) when stem.EndsWith("_per", StringComparison.Ordinal) => null,
        (_, var unit) => unit,
    };

    public static implicit operator Column(string name) => new(name);

    public Column Summed() => this with { IsSummed = true };

    public Column BlankMeans(object written, string effect) => this with { WhenBlank = new BlankMeaning(written, effect) };

    /// <summary>The unit that a header names, if it is one that this column's values can be converted from.</summary>
    public NamedUnit? UnitIn(string header) =>
        NamedUnits.InHeader(header).Find(unit => unit.Measure.Dimension == OwnUnit?.Dimension);

    /// <summary>A unit that a header names, and that shows it to measure something other than this column does.</summary>
    public NamedUnit? ForeignUnitIn(string header) => !IsNumeric || UnitIn(header) is not null ? null
        : NamedUnits.InHeader(header).Find(unit => NamedUnits.InHeader(Name).TrueForAll(own => own.Measure != unit.Measure));

    /// <summary>What to rename a header to, so that it is read as this column and keeps its unit.</summary>
    public string HeaderFor(string header) => UnitIn(header) is { } unit && unit.Measure != OwnUnit
        ? $"{(Fraction ? Name : Measure.Split(Name).Stem)} ({unit.Written})"
        : Name;

    /// <summary>The setting that reads this column from under another header.</summary>
    public string Setting(string header) => $"columns.{Name} = {SettingsText.Quote(header)}";

    /// <summary>What is wrong with a value in this column, if anything.</summary>
    public string? Objection(double value) => value switch
    {
        > 1 and <= 100 when Fraction => $"is above 1. For {value} percent write {Measure.Percent.Convert(value)} or {value}%.",
        > 1 when Fraction => "is above 1. Write a share from 0 to 1, or a percentage with its sign.",
        <= 0 when Positive => "is not above 0. Write a positive number.",
        < 0 when Fraction || Min == 0 => "is negative. Write 0 or more.",
        _ when value < Min => $"is below {Min}. Write {Min} or more.",
        _ when value > Max => $"is above {Max:#,0.###}. Check the value and its unit.",
        _ when Whole && value != Math.Floor(value) => "is not a whole number. Round it.",
        _ => null,
    };
}
