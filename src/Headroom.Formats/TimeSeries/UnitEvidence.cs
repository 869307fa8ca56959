using System.Globalization;
using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>Weighs a unit that a column may be in against its size, and the sizes of the loads beside it.</summary>
internal sealed class UnitEvidence(Table table, SeriesSource source)
{
    private const int RowsWeighed = 48;

    /// <summary>A load that would be less than this in watts was hardly written in them.</summary>
    private const double LeastMwInWatts = 0.1;

    /// <summary>No system is this large.</summary>
    private const double MostMw = 3e6;

    private readonly Dictionary<int, double[]> samples = [];

    /// <summary>The columns that could be areas. A file in long form has none side by side.</summary>
    private int[] Areas => field ??= FindAreas();

    /// <summary>Whether a unit amid the words of a header should not be applied unasked.</summary>
    public bool IsUnlikely(int column, Measure unit) => IsAbsurd(column, unit)
        || (unit == Measure.Watt && unit.Convert(Typical(column)) < LeastMwInWatts && !NamesPower(table.Headers[column]));

    /// <summary>An area may be called GW or YorkW. Its size beside the others tells.</summary>
    public bool IsName(int column, NamedUnit unit)
    {
        string header = table.Headers[column];
        bool couldBeName = header == unit.Written || unit.Written == "KW" || !NamedUnits.In(header).Contains(unit);
        return couldBeName && IsAbsurd(column, unit.Measure) && FitsInMegawatts(column, unit.Measure);
    }

    /// <summary>In a file's name, KW is more often a country or a calendar week, and GW may be initials.</summary>
    public bool CouldBeIn(int column, NamedUnit unit) => unit.Written == "KW"
        ? Typical(column) > 100_000
        : unit.Measure.Convert(Typical(column)) < MostMw;

    /// <summary>Whether a header names a multiple, understood or not.</summary>
    public bool HasMultiple(int column) =>
        Multiple(column) is not null || HeaderBrackets.Unknown(table.Headers[column], hasUnit: true, table.Headers) is not null;

    /// <summary>The multiple of a unit that a header names.</summary>
    public NamedUnit? Multiple(int column) => PowerUnits.In(table.Headers[column])
        .Where(unit => PowerUnits.IsOfLoad(unit.Measure))
        .Select(unit => PowerUnits.MultipleOf(table.Headers[column], unit) ?? BareMultiple(column, unit))
        .FirstOrDefault(unit => unit is not null);

    /// <summary>Whether there are other areas, and the column read in MW does not dwarf them.</summary>
    public bool FitsInMegawatts(int column, Measure unit) =>
        OthersMw(column, unit) is [_, ..] othersMw && Typical(column) <= 100 * othersMw.Max();

    /// <summary>Whether the word before a W is a quantity, as in <c>AC Output (W)</c>, and no place.</summary>
    private static bool NamesPower(string header) => HeaderWords.Of(header).TakeWhile(word => word != "w").LastOrDefault("")
        is var word && (word is "output" or "power" || HeaderWords.SayLoad(word));

    /// <summary>A power of ten, as in <c>Load (10 MW)</c>, unless the values show it to be the size of the load.</summary>
    private NamedUnit? BareMultiple(int column, NamedUnit unit)
    {
        string header = table.Headers[column];
        string number = header[(header.LastIndexOfAny(['(', '['], unit.Start) + 1)..unit.Start].Trim();
        return number is "10" or "100" or "1000" or "10000" && int.Parse(number, CultureInfo.InvariantCulture) is var factor
            && Typical(column) / unit.Measure.Convert(factor) is < 0.2 or > 1.1
            ? PowerUnits.Times(unit, factor)
            : null;
    }

    /// <summary>The mean size of a column's values, as written. 0 if it has none.</summary>
    private double Typical(int column) => Sample(column).DefaultIfEmpty().Average(Math.Abs);

    /// <summary>A temperature or a price under an unknown header changes its sign, or varies fivefold.</summary>
    private bool VariesLikeLoad(int column) => Array.FindAll(Sample(column), value => value != 0) is [_, ..] values
        && values.Min() * values.Max() > 0 && values.Max(Math.Abs) <= 5 * values.Min(Math.Abs);

    private double[] Sample(int column)
    {
        if (!samples.TryGetValue(column, out double[]? sample))
        {
            var values = new List<double>();
            for (int row = 0; row < table.RowCount; row += 1 + (table.RowCount / RowsWeighed))
            {
                values.Add(ChangeRows.ValueOf(table, row, column));
            }

            sample = [.. values.Where(double.IsFinite)];
            samples[column] = sample;
        }

        return sample;
    }

    /// <summary>
    /// Whether a unit would leave a column a thousand times from every other area, or a hundred times if MW leaves it nearer.
    /// </summary>
    private bool IsAbsurd(int column, Measure unit)
    {
        double[] othersMw = unit.IsBase ? [] : OthersMw(column, unit);
        if (othersMw.Length == 0 || Typical(column) == 0)
        {
            return false;
        }

        double Apart(double mw) => othersMw.Min(other => Math.Max(mw / other, other / mw));
        double converted = Apart(unit.Convert(Typical(column)));
        return converted > 1000 || (converted > 100 && Apart(Typical(column)) < converted);
    }

    /// <summary>Columns that are marked with the same unit are no evidence for it.</summary>
    private double[] OthersMw(int column, Measure unit) =>
    [
        .. Areas.Where(other => other != column && SeriesUnits.AmidWords(table.Headers[other])?.Measure != unit)
            .Select(other => SeriesUnits.AsWritten(table.Headers[other]).Convert(Typical(other))).Where(mw => mw > 0),
    ];

    private int[] FindAreas()
    {
        if ((source.NameColumn ?? source.ValueColumn) is not null || table.Headers.Any(LongForm.IsNameHeader))
        {
            return [];
        }

        HashSet<int> times = new TimeLayout(table, source).Used;
        bool CouldBeArea(string header) => header is not ['#', ..] && HeaderWords.ByUnit(header) == Quantity.None
            && (HeaderWords.ByWord(header) == Quantity.None || HeaderWords.CouldBePlace(header));
        IEnumerable<int> columns = Enumerable.Range(0, table.Headers.Count);
        return [.. columns.Where(each => !times.Contains(each) && CouldBeArea(table.Headers[each]) && VariesLikeLoad(each))];
    }
}
