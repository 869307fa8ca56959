using Headroom.Formats.Tables;
using Headroom.Model;

namespace Headroom.Formats.Studies;

/// <summary>The columns that several tables share, and the usual kinds of column.</summary>
internal static class Columns
{
    public static readonly Column Name = new("name", "id", "label");
    public static readonly Column Area = Optional("area", "region", "zone", "area_name", "load_zone");
    public static readonly Column Bus = Optional("bus", "node", "bus_name", "bus_id");
    public static readonly Column Type = Optional("type", "unit_type", "technology", "category", "class", "fuel", "fuel_type");
    public static readonly Column UnitName = new("unit", "name", "unit_name", "generator");
    public static readonly Column Group = Optional("common_mode", "common_mode_group");
    public static readonly Column FixedCost = OptionalSize("fixed_cost_per_mw_year");

    public static Column Optional(string name, params string[] synonyms) => new(name, synonyms) { Optional = true };

    /// <summary>A power, energy, cost or duration, which cannot be negative.</summary>
    public static Column Size(string name, params string[] synonyms) => new(name, synonyms) { Min = 0, Max = Bounds.Largest };

    public static Column OptionalSize(string name, params string[] synonyms) => Size(name, synonyms) with { Optional = true };

    public static Column OptionalPositive(string name, params string[] synonyms) =>
        OptionalSize(name, synonyms) with { Positive = true };

    public static Column Signed(string name, params string[] synonyms) => Size(name, synonyms) with { Min = -Bounds.Largest };

    public static Column Share(string name, params string[] synonyms) => Optional(name, synonyms) with { Fraction = true };

    public static Column Efficiency(string name, params string[] synonyms) => Share(name, synonyms) with { Positive = true };

    public static Column Whole(string name, int least, int most, params string[] synonyms) =>
        Optional(name, synonyms) with { Min = least, Max = most, Whole = true };
}
