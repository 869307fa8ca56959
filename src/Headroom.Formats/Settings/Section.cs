using System.Globalization;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;

namespace Headroom.Formats.Settings;

/// <summary>One value of a settings file: text, a number, a flag, a list of these, or a <see cref="Section"/>.</summary>
internal sealed record SettingEntry(string Place, object Value);

/// <summary>
/// One table of settings. It remembers which keys were asked for, so that any other is reported and never silently ignored.
/// </summary>
internal sealed class Section(string place, string path, Faults faults)
{
    private readonly HashSet<string> asked = [];

    public OrderedDictionary<string, SettingEntry> Entries { get; } = [];

    public Faults Faults => faults;

    public bool Has(string key) => Find(key) is not null;

    public SettingEntry? Find(string key)
    {
        asked.Add(key);
        return Entries.GetValueOrDefault(key);
    }

    public string PathOf(string key) => path.Length == 0 ? key : $"{path}.{key}";

    public string PlaceOf(string key) => $"{Entries.GetValueOrDefault(key)?.Place ?? place}, {PathOf(key)}";

    public void Fault(string key, string message) => faults.Add($"{PlaceOf(key)}: {message}");

    public string? Text(string key) => Find(key) is { } setting ? AsText(key, setting.Value) : null;

    public string[]? Texts(string key) => Items(key)?.Select(item => AsText(key, item)).OfType<string>().ToArray();

    public double? Number(Column key) => Find(key.Name) is { } setting ? AsNumber(key, setting.Value) : null;

    public double[]? Numbers(Column key) => Items(key.Name)?.Select(item => AsNumber(key, item)).OfType<double>().ToArray();

    public bool? Flag(string key) => Find(key)?.Value switch
    {
        null => null,
        bool flag => flag,
        string text when Row.ParseFlag(text) is { } flag => flag,
        object other => Refuse<bool?>(key, other, "is neither true nor false. Write true or false."),
    };

    /// <summary>One of an enumeration's names, written in lower case with hyphens.</summary>
    public T? Choice<T>(string key)
        where T : struct, Enum
    {
        if (Text(key) is not { } text)
        {
            return null;
        }

        T[] choices = [.. Enum.GetValues<T>().Where(choice => choice.ToString() != "Unstated")];
        int index = Array.FindIndex(choices, choice => Spelling.Key(choice.ToString()) == Spelling.Key(text));
        return index >= 0
            ? choices[index]
            : Refuse<T?>(key, text, $"is not a choice here. {Spelling.Suggest(text, choices.Select(choice => Spell(choice)))}");
    }

    public Stamp? Time(string key)
    {
        if (Text(key) is not { } text)
        {
            return null;
        }

        if (StampText.IsBeyondLimits(text))
        {
            return Refuse<Stamp?>(key, text, $"{Stamp.BeyondLimits} Check its year.");
        }

        return StampText.TryParse(text, out Stamp stamp) && !stamp.MaySwap
            ? stamp
            : Refuse<Stamp?>(key, text, "is not a date with the year first. Write one such as \"2024-01-31 00:00\".");
    }

    /// <summary>Text that another routine turns into a value, or refuses.</summary>
    public T? Parse<T>(string key, Func<string, T> parse)
        where T : class => Text(key) is { } text ? faults.Try(() => parse(text), PlaceOf(key)) : null;

    public Section? Table(string key) => Find(key)?.Value switch
    {
        null => null,
        Section section => section,
        object other => Refuse<Section?>(key, other, $"is not a table. Write [{PathOf(key)}] above its settings."),
    };

    /// <summary>The tables under a key, whether written <c>[key]</c> once or <c>[[key]]</c> several times.</summary>
    public Section[] Tables(string key) =>
    [
        .. (Items(key) ?? []).Select(item => item as Section
            ?? Refuse<Section?>(key, item, $"is not a table. Write [{PathOf(key)}] above its settings.")).OfType<Section>(),
    ];

    /// <summary>Reports every key, here and in the tables within, that no one asked for.</summary>
    public void RefuseUnknown()
    {
        foreach ((string key, SettingEntry setting) in Entries)
        {
            if (!asked.Contains(key))
            {
                Fault(key, $"there is no such setting. {Spelling.Suggest(key, asked.Order(StringComparer.Ordinal))}");
                continue;
            }

            foreach (Section inner in Items(key)!.OfType<Section>().Where(inner => inner.asked.Count > 0))
            {
                inner.RefuseUnknown();
            }
        }
    }

    public static string Spell(Enum choice) =>
        string.Concat(choice.ToString().Select((c, i) => char.IsUpper(c) && i > 0 ? $"-{c}" : $"{c}")).ToLowerInvariant();

    private List<object>? Items(string key) => Find(key)?.Value is { } value ? value as List<object> ?? [value] : null;

    private string? AsText(string key, object value) => value switch
    {
        string text => text.Trim(),
        double number => number.ToString(CultureInfo.InvariantCulture),
        _ => Refuse<string?>(key, value, "is not text. Write one value in quotation marks."),
    };

    private double? AsNumber(Column key, object value)
    {
        double number = value switch
        {
            double given => given,
            string text => QuotedNumber(text, key),
            _ => double.NaN,
        };
        if (!double.IsFinite(number))
        {
            return Refuse<double?>(key.Name, value, "is not a number. Write one such as 1234.5.");
        }

        return key.Objection(number) is { } objection ? Refuse<double?>(key.Name, number, objection) : number;
    }

    // Quoted numbers may have a percent sign or either decimal mark, if that leaves one reading. Otherwise this is NaN.
    private static double QuotedNumber(string text, Column key)
    {
        bool point = NumberText.TryParse(text, '.', out double byPoint, out Measure? pointUnit);
        bool comma = NumberText.TryParse(text, ',', out double byComma, out Measure? commaUnit);
        bool isAmbiguous = point && comma && text.Contains(',');
        if (isAmbiguous || !(point || comma))
        {
            return double.NaN;
        }

        double number = point ? byPoint : byComma;
        Measure? unit = point ? pointUnit : commaUnit;
        if (unit is null)
        {
            return number;
        }

        return unit == Measure.Percent && key.Fraction ? unit.Convert(number) : double.NaN;
    }

    private T? Refuse<T>(string key, object value, string objection)
    {
        string shown = value switch
        {
            string text => Faults.Quote(text),
            double number => number.ToString(CultureInfo.InvariantCulture),
            bool flag => flag ? "true" : "false",
            Section => "a table",
            _ => "a list",
        };
        Fault(key, $"{shown} {objection}");
        return default;
    }
}
