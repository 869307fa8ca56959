using System.Globalization;
using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>Units of power and energy as series write them: in other scripts, joined to a word, or in multiples.</summary>
internal static class PowerUnits
{
    /// <summary>Each symbol with its Latin spelling. A longer one comes before any that it starts with.</summary>
    private static readonly (string Symbol, string Latin)[] Powers =
    [
        ("kW", "kW"), ("MW", "MW"), ("GW", "GW"), ("кВт", "kW"), ("МВт", "MW"), ("ГВт", "GW"),
        ("千瓦", "kW"), ("瓩", "kW"), ("兆瓦", "MW"), ("吉瓦", "GW"), ("㎾", "kW"), ("㎿", "MW"),
        ("ｋＷ", "kW"), ("ＭＷ", "MW"), ("ＧＷ", "GW"), ("キロワット", "kW"), ("メガワット", "MW"), ("ギガワット", "GW"),
    ];

    /// <summary>What follows a power to make it an energy.</summary>
    private static readonly string[] Hours =
        ["h", "ｈ", "ч", "·ч", "⋅ч", "*ч", ".ч", "-ч", " ч", "·год", "год", "时", "時", "·时", "小时"];

    /// <summary>A longer word comes before any that it ends with.</summary>
    private static readonly (string Word, double Factor)[] Multiples =
    [
        ("tens", 10), ("hundreds", 100), ("thousand", 1e3), ("thousands", 1e3), ("million", 1e6), ("millions", 1e6),
        ("'000", 1e3), ("’000", 1e3), ("'000s", 1e3), ("000s", 1e3), ("tsd", 1e3), ("mio", 1e6), ("тыс", 1e3), ("млн", 1e6),
        ("百万", 1e6), ("百萬", 1e6), ("千万", 1e7), ("十万", 1e5), ("万", 1e4), ("萬", 1e4), ("千", 1e3), ("亿", 1e8), ("億", 1e8),
        ("만", 1e4), ("천", 1e3), ("10³", 1e3), ("10⁴", 1e4), ("10⁶", 1e6),
    ];

    public static bool IsOfLoad(Measure unit) => unit.Dimension is Dimension.Power or Dimension.Energy;

    /// <summary>A unit as a setting states it, such as <c>kW</c>, <c>ГВт</c>, <c>10 MW</c> or <c>万kW</c>.</summary>
    public static Measure? Parse(string text)
    {
        text = text.Trim();
        if (Measure.Parse(text) is { } plain)
        {
            return plain;
        }

        for (int start = 0; start < text.Length; start++)
        {
            string rest = text[start..];
            Measure? unit = SymbolAt(text, start) is { } symbol && symbol.Written == rest ? symbol.Measure : Measure.Parse(rest);
            if (unit is not null && char.IsLetter(rest[0]) && IsOfLoad(unit) && Factor(text[..start]) is { } factor)
            {
                return Scaled(unit, factor);
            }
        }

        return null;
    }

    /// <summary>The units in a text, in order: those of <see cref="NamedUnits"/>, and symbols that it does not know.</summary>
    public static List<NamedUnit> In(string text)
    {
        List<NamedUnit> found = NamedUnits.In(text);
        for (int start = 0; start < text.Length; start++)
        {
            if (SymbolAt(text, start) is { } symbol && StandsOut(text, symbol)
                && !found.Exists(unit => start >= unit.Start && start < unit.Start + unit.Written.Length))
            {
                found.Add(symbol);
            }
        }

        found.Sort((one, other) => one.Start - other.Start);
        return found;
    }

    /// <summary>The multiple that the words before a unit make of it, spelt as a setting. Null if there is none.</summary>
    public static NamedUnit? MultipleOf(string text, NamedUnit unit)
    {
        string before = text[..unit.Start];
        for (int start = Math.Max(0, before.Length - 16); start < before.Length && IsOfLoad(unit.Measure); start++)
        {
            bool startsWord = start == 0 || before[start] > '\u2E7F' || before[start - 1] is ' ' or '(' or '[' or '_' or '（';
            string words = before[start..].Trim();
            if (startsWord && words.Length > 0 && Factor(words) is { } factor && !IsQuantity(before[..start], words))
            {
                return Times(unit, factor);
            }
        }

        return null;
    }

    /// <summary>The SI symbol of a unit.</summary>
    public static string InLatin(NamedUnit unit) =>
        Array.Find(["kW", "MW", "GW", "kWh", "MWh", "GWh"], symbol => Measure.Parse(symbol) == unit.Measure) ?? unit.Written;

    /// <summary>A multiple of a unit, spelt in MW or MWh.</summary>
    public static NamedUnit Times(NamedUnit unit, double factor)
    {
        Measure scaled = Scaled(unit.Measure, factor);
        string symbol = scaled.Dimension == Dimension.Energy ? "MWh" : "MW";
        string size = (scaled.Times / scaled.Over).ToString("0.#########", CultureInfo.InvariantCulture);
        return new NamedUnit(size == "1" ? symbol : $"{size} {symbol}", scaled, unit.Start);
    }

    /// <summary>Whether a word names a multiple, as <c>thousands</c> and <c>x1000</c> do. A bare number does not.</summary>
    public static bool IsMultiple(string word) => word.Length > 0 && !IsNumber(word) && Factor(word) is > 1;

    private static bool IsNumber(string text) => text.All(letter => char.IsAsciiDigit(letter) || letter == '.');

    /// <summary>"A peak of 10 MW" and "Smelter 2 thousand kW" are quantities, where "in units of 10 MW" is a unit.</summary>
    private static bool IsQuantity(string before, string words)
    {
        before = before.TrimEnd();
        bool isIntroduced = $" {before}".EndsWith(" in", StringComparison.OrdinalIgnoreCase)
            || before.EndsWith("units of", StringComparison.OrdinalIgnoreCase)
            || before.EndsWith("unit:", StringComparison.OrdinalIgnoreCase);
        bool isYear = words is ['1', '9', _, _] or ['2', '0', _, _];
        return IsNumber(words) ? !isIntroduced || isYear : before is [.., >= '0' and <= '9'];
    }

    private static double? Factor(string words)
    {
        words = words.Trim().ToLowerInvariant();
        words = (words.EndsWith(" of", StringComparison.Ordinal) ? words[..^3] : words).TrimEnd('.', ' ', '_');
        if (words.Length == 0)
        {
            return 1;
        }

        if (Array.Find(Multiples, multiple => multiple.Word == words) is { Factor: > 0 } named)
        {
            return named.Factor;
        }

        string number = words.TrimStart('x', '×', '*', ' ');
        number = number.StartsWith("10^", StringComparison.Ordinal) ? $"1e{number[3..]}" : number;
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(number, Style, CultureInfo.InvariantCulture, out double value) && value is >= 1e-9 and <= 1e9
            ? value
            : null;
    }

    /// <summary>In lowest terms, so that 1000 kW is the very unit that MW is.</summary>
    private static Measure Scaled(Measure unit, double factor)
    {
        decimal size = (decimal)factor * (decimal)unit.Times / (decimal)unit.Over;
        return size < 1 && 1 / size % 1 == 0
            ? new Measure(unit.Dimension, Over: (double)(1 / size))
            : new Measure(unit.Dimension, (double)size);
    }

    private static NamedUnit? SymbolAt(string text, int start)
    {
        foreach ((string symbol, string latin) in Powers)
        {
            StringComparison rule = char.IsAscii(symbol[0]) ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
            if (text.AsSpan(start).StartsWith(symbol, rule))
            {
                int end = start + symbol.Length;
                string hour = Array.Find(Hours, each => text.AsSpan(end).StartsWith(each, StringComparison.Ordinal)) ?? "";
                bool startsWord = hour == " ч" && end + 2 < text.Length && char.IsLower(text[end + 2]);
                hour = startsWord ? "" : hour;
                Measure measure = Measure.Parse(hour.Length > 0 ? $"{latin}h" : latin)!;
                return new NamedUnit(text.Substring(start, symbol.Length + hour.Length), measure, start);
            }
        }

        return null;
    }

    /// <summary>Not so the letters in BMW or YorkWest, nor the unit of a price.</summary>
    private static bool StandsOut(string text, NamedUnit symbol)
    {
        int end = symbol.Start + symbol.Written.Length;
        char before = symbol.Start > 0 ? text[symbol.Start - 1] : ' ';
        char after = end < text.Length ? text[end] : ' ';
        return before != '/' && after != '/' && (char.IsUpper(symbol.Written[0])
            ? !char.IsUpper(before) && !(char.IsUpper(after) && (end + 1 == text.Length || !char.IsLower(text[end + 1])))
            : !char.IsLower(after));
    }
}
