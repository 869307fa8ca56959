namespace Headroom.Formats.Tables;

internal enum Dimension
{
    Ratio,
    Power,
    Energy,
    Duration,
    Length,
    Voltage,
    Ramp,
    Frequency,
    Price,
    Money,
    Temperature,
    Angle,
}

/// <summary>
/// A unit of measurement as a header writes it. A value in it is <c>(value + Shift) * Times / Over</c> of the base unit.
/// </summary>
internal sealed record Measure(Dimension Dimension, double Times = 1, double Over = 1, double Shift = 0)
{
    public static readonly Measure PerUnit = new(Dimension.Ratio);
    public static readonly Measure Percent = new(Dimension.Ratio, Over: 100);
    public static readonly Measure Megawatt = new(Dimension.Power);
    public static readonly Measure Watt = new(Dimension.Power, Over: 1e6);
    public static readonly Measure Celsius = new(Dimension.Temperature);

    public bool IsBase => Times == 1 && Over == 1 && Shift == 0;

    public static Measure? Parse(string text) => Spelling.Key(text.Replace("/", "per", StringComparison.Ordinal)) switch
    {
        "pu" or "perunit" or "fraction" or "frac" or "01" => PerUnit,
        "%" or "pct" or "percent" => Percent,
        "mw" or "mwe" or "mva" or "megawatts" => Megawatt,
        "w" or "watts" => Watt,
        "kw" or "kilowatts" => new(Dimension.Power, Over: 1000),
        "gw" or "gigawatts" => new(Dimension.Power, 1000),
        "wh" => new(Dimension.Energy, Over: 1e6),
        "mwh" => new(Dimension.Energy),
        "kwh" => new(Dimension.Energy, Over: 1000),
        "gwh" => new(Dimension.Energy, 1000),
        "twh" => new(Dimension.Energy, 1e6),
        "h" or "hr" or "hrs" or "hour" or "hours" => new(Dimension.Duration),
        "min" or "mins" or "minutes" => new(Dimension.Duration, Over: 60),
        "d" or "day" or "days" => new(Dimension.Duration, 24),
        "wk" or "weeks" => new(Dimension.Duration, 168),
        "km" => new(Dimension.Length),
        "mi" or "mile" or "miles" => new(Dimension.Length, 1.609344),
        "kv" => new(Dimension.Voltage),
        "mwperh" or "mwperhr" or "mwperhour" => new(Dimension.Ramp),
        "mwpermin" or "mwperminute" => new(Dimension.Ramp, 60),
        "peryear" or "peryr" or "1peryr" or "1peryear" or "pery" or "1pera" => new(Dimension.Frequency),
        "permwh" or "usdpermwh" or "eurpermwh" or "gbppermwh" => new(Dimension.Price),
        "usd" or "eur" or "gbp" => new(Dimension.Money),
        "c" or "degc" or "celsius" => Celsius,
        "f" or "degf" or "fahrenheit" => new(Dimension.Temperature, 5, 9, -32),
        "k" or "kelvin" => new(Dimension.Temperature, Shift: -273.15),
        "deg" or "degrees" => new(Dimension.Angle),
        "" when text.Trim() is "$" or "€" or "£" => new(Dimension.Money),
        "" when text.Trim() is "-" => PerUnit,
        _ => null,
    };

    /// <summary>Splits a header such as <c>Capacity (GW)</c> or <c>mttr_h</c> into what is measured and its unit.</summary>
    public static (string Stem, Measure? Measure) Split(string header)
    {
        if (SplitBracket(header) is (var stem, { } bracketed))
        {
            return (stem, bracketed);
        }

        // From the left, so that "mw_per_h" is found before "h".
        for (int i = Math.Max(1, header.Length - 16); i < header.Length; i++)
        {
            bool startsWord = header[i - 1] is ' ' or '_' or '-' or ',' or '.' or '/' or '\n' || header[i] == '%'
                || (char.IsLower(header[i - 1]) && char.IsUpper(header[i]));

            // Without brackets, a W or WH at the end of a name is more likely west than watts.
            if (startsWord && !char.IsDigit(header[i]) && Parse(header[i..]) is { Over: < 1e6 } measure)
            {
                return (header[..i].TrimEnd(' ', '_', '-', ',', '.', '/', '\n'), measure);
            }
        }

        return (header, null);
    }

    /// <summary>As <see cref="Split"/>, for a header that is a name of the user's own: only brackets mark a unit.</summary>
    public static (string Stem, Measure? Measure) SplitBracket(string header)
    {
        int open = header.LastIndexOfAny(['(', '[']);
        return open > 0 && header[^1] is ')' or ']' && Parse(header[(open + 1)..^1]) is { } measure
            ? (header[..open].TrimEnd(), measure)
            : (header, null);
    }

    /// <summary>Converts a value in this unit to <paramref name="target"/>, or to the base unit.</summary>
    public double Convert(double value, Measure? target = null)
    {
        if (this == target || (target is null && IsBase) || !double.IsFinite(value))
        {
            return value;
        }

        // In decimal, 7.2% is the very number that 0.072 is, so that both spellings give one result.
        double times = Times * (target?.Over ?? 1);
        double over = Over * (target?.Times ?? 1);
        return Math.Abs(value) is > 1e-9 and < 1e15
            ? NumberText.ToDouble(((decimal)value + (decimal)Shift) * (decimal)times / (decimal)over)
            : (value + Shift) * times / over;
    }
}
