using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>What a column of numbers may hold that is not load.</summary>
internal enum Quantity
{
    None,
    Temperature,
    Price,
    Frequency,
    Share,
    Weather,
    Code,
    Counter,

    /// <summary>Power, but of plant or lines.</summary>
    Supply,
}

/// <summary>What the words of a header suggest. They are never enough to leave a column out: its values must agree.</summary>
internal static class HeaderWords
{
    private static readonly string[] LoadWords =
        ["load", "demand", "consum", "consom", "netzlast", "verbrauch", "carga", "carico", "forbruk", "förbrukning", "forbrug"];

    private static readonly string[] ForecastWords = ["forecast", "fcst", "predict", "progno", "previs", "prévis", "dayahead"];

    private static readonly string[] Directions =
        ["north", "south", "east", "west", "central", "upper", "lower", "nord", "sud", "süd", "ost", "ouest"];

    public static bool SayLoad(string header) => HasAny(header, LoadWords);

    public static bool SayForecast(string header) => HasAny(header, ForecastWords);

    /// <summary>Whether a header names a quantile, as P10 and POE50 do.</summary>
    public static bool SayQuantile(string header) => Array.Exists(header.ToLowerInvariant().Split(' ', '_', '-', '(', ')'),
        word => word is "percentile" or "quantile"
            || (word is [.., >= '0' and <= '9', '0' or '5'] && word[..^2] is "p" or "q" or "poe"));

    /// <summary>Whether a forecast's header names nothing that another header does not, beyond when it was made.</summary>
    public static bool AddOnlyForecast(string forecast, string actual) => Of(forecast).Except(Of(actual)).All(word =>
        word.Length == 1 || SayForecast(word) || SayLoad(word)
        || word is "day" or "week" or "hour" or "ahead" or "most" or "recent" or "latest" or "am" or "pm" or "da" or "mw");

    /// <summary>How well a header speaks for its series, among measures of one load: what was metered, and all of it.</summary>
    public static int Standing(string header)
    {
        string[] words = Of(header);
        bool isMetered = Array.Exists(words, word => word is "actual" or "real" or "metered" or "measured" or "observed" or "rt");
        bool isWhole = Array.Exists(words, word => word is "system" or "total" or "gross");
        bool isExpected = SayForecast(header) || words.Contains("da") || words.Contains("ahead");
        return isExpected || SayNet(header) ? -1 : (isWhole ? 4 : 0) + (isMetered ? 2 : 0) + (SayLoad(header) ? 1 : 0);
    }

    public static bool SayTotal(string header) => Array.Exists(Of(header), word =>
        word is "total" or "totals" or "subtotal" or "sum" or "gesamt" or "summe" or "totale" or "rto")
        || Spelling.Key(header) is "system" or "all";

    /// <summary>Whether a header says how much of a load is counted, as Gross and Market do.</summary>
    public static bool SayScope(string header) => Array.Exists(Of(header), word =>
        word is "market" or "gross" or "net" or "total" or "system" or "native" or "residual" or "incl" or "inkl" or "excl");

    /// <summary>Whether a header says that some output has been taken off its load.</summary>
    public static bool SayNet(string header) => Array.Exists(Of(header), word => word is "net" or "residual");

    /// <summary>Whether the words that suggest a quantity could as well be a name, as in Wind River.</summary>
    public static bool CouldBePlace(string header) => Array.TrueForAll(
        Of(header), word => word is "wind" or "solar" or "pv" or "temp" or "dew" || ByWord(word) == Quantity.None);

    /// <summary>Whether two headers differ only as those of like areas do: by a number, a letter or a direction.</summary>
    public static bool AreSiblings(string one, string other)
    {
        static string[] Kept(string header) =>
            [.. Of(header).Where(word => word.Length > 1 && !Array.Exists(Directions, word.StartsWith))];
        return Kept(one).AsSpan().SequenceEqual(Kept(other));
    }

    /// <summary>The quantity whose unit a header names.</summary>
    public static Quantity ByUnit(string header)
    {
        bool Has(string unit) => header.Contains(unit, StringComparison.Ordinal);
        if (Has("(Hz)") || Has("[Hz]"))
        {
            return Quantity.Frequency;
        }

        Quantity named = NamedUnits.In(header).Select(unit => unit.Measure.Dimension switch
        {
            Dimension.Temperature => Quantity.Temperature,
            Dimension.Price or Dimension.Money => Quantity.Price,
            Dimension.Ratio => Quantity.Share,
            _ => Quantity.None,
        }).FirstOrDefault(quantity => quantity != Quantity.None);
        return named == Quantity.None && (Has("m/s") || Has("W/m")) ? Quantity.Weather : named;
    }

    /// <summary>The quantity that a header's words name.</summary>
    public static Quantity ByWord(string header) => Of(header).Select(word => word switch
    {
        "temp" or "bulb" or "drybulb" or "dew" or "dewpoint" or "degc" or "degf" => Quantity.Temperature,
        _ when word.Contains("temperatur", StringComparison.Ordinal) || word == "température" => Quantity.Temperature,
        "price" or "prices" or "preis" or "prix" or "precio" or "prezzo" or "lmp" or "lbmp" or "rrp" or "cost" => Quantity.Price,
        "frequency" or "frequenz" or "fréquence" or "freq" or "hz" => Quantity.Frequency,
        "share" or "ratio" or "factor" or "pct" or "percent" => Quantity.Share,
        "humidity" or "speed" or "irradiance" or "ghi" or "dni" or "cloud" or "pressure" or "hdd" or "cdd" => Quantity.Weather,
        "id" or "ptid" or "code" or "flag" or "status" or "version" or "holiday" or "quality" => Quantity.Code,
        "generation" or "capacity" or "flow" or "interchange" or "transfer" or "wind" or "solar" or "pv" => Quantity.Supply,
        _ => Quantity.None,
    }).FirstOrDefault(quantity => quantity != Quantity.None);

    /// <inheritdoc cref="CellMarks.Words"/>
    public static string[] Of(string header) => [.. CellMarks.Words(header)];

    private static bool HasAny(string header, string[] stems)
    {
        string key = Spelling.Key(header);
        return Array.Exists(stems, stem => key.Contains(stem, StringComparison.Ordinal));
    }
}
