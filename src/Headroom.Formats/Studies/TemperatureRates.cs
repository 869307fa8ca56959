using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Model;

namespace Headroom.Formats.Studies;

/// <summary>Forced outage rates by temperature and unit type, turned into a rate for each step.</summary>
internal sealed class TemperatureRates
{
    public static readonly Column Temperature = Columns.Optional("temperature", "temperature_series") with { Min = -90, Max = 65 };
    public static readonly Column Curve = Columns.Optional("temperature_curve");

    private static readonly Column s_degrees = new("temperature_c", "temp", "degrees") { Min = -90, Max = 65 };

    private readonly StudyReading _study;
    private readonly string? _place;
    private readonly string? _defaultSeries;
    private readonly Names _curveNames = new("curve", "the table of rates by temperature");
    private readonly Dictionary<string, double[]> _curves = [];
    private readonly Dictionary<(string, Series), Series> _rates = [];
    private readonly SortedSet<string> _typesWithout = new(StringComparer.Ordinal);
    private readonly double[] _degrees = [];
    private int _unitCount;

    public TemperatureRates(StudyReading study, Section? settings)
    {
        _study = study;
        File = settings?.Text("file");
        Measure? unit = settings?.Parse("unit", text => Measure.Parse(text) is { Dimension: Dimension.Ratio } ratio
            ? ratio
            : throw new InputException($"{Faults.Quote(text)} is not a unit of rates. Write \"%\" or \"pu\"."));
        _defaultSeries = settings?.Parse("series", text => study.Profiles.Find(text) ?? throw new InputException(study.Profiles.Unknown(text)))
            ?? study.Profiles.Find("temperature");
        Table? table = File is null
            ? study.Open("temperature_rates", s_degrees) ?? study.Open("temperature_dependent_outage_rates", s_degrees)
            : Table.Read(Path.Combine(study.Folder, File), study.Faults, study.Options, s_degrees);
        (_place, _curveNames.Incomplete) = (table?.Name, table is { IsReadable: false });
        if (table is { RowCount: > 0 })
        {
            _degrees = table.Numbers(s_degrees);
            ReadCurves(table, unit);
        }
    }

    /// <summary>The file that the settings name, if any.</summary>
    public string? File { get; }

    /// <summary>The temperature in each area that has one of its own.</summary>
    public Dictionary<string, Series> OfArea { get; } = [];

    /// <summary>A unit's rate in each step, or null if it has no curve.</summary>
    public Series? RateOf(Row row, string area)
    {
        Series? own = _study.OptionalSeries(row, Temperature);
        string type = row.OptionalText(Columns.Type) ?? "";
        if (_place is null)
        {
            // An extra column of numbers under this header is not a request.
            if (own?.Length > 0 || row.Has(Curve))
            {
                row.Fault(own is null ? Curve : Temperature, "the study has no rates by temperature. Add temperature_rates.csv.");
            }

            return null;
        }

        string? curve = _curveNames.Optional(row, Curve) ?? _curveNames.Find(type);
        if (curve is null || !_curves.TryGetValue(curve, out double[]? rates))
        {
            if (curve is null && own is not null && !_curveNames.Incomplete)
            {
                row.Fault(Temperature, $"{_curveNames.Unknown(type)} Name one as the unit's type or temperature_curve.");
            }

            _typesWithout.Add(type.Length > 0 ? type : "(none)");
            return null;
        }

        if ((own ?? OfArea.GetValueOrDefault(area) ?? DefaultSeries(row)) is not { } degrees)
        {
            return null;
        }

        _unitCount++;
        if (!_rates.TryGetValue((curve, degrees), out Series? rate))
        {
            _rates[(curve, degrees)] = rate = degrees.Map(value => Interpolate(rates, value)).Named($"{curve} rate at {degrees.Name}");
        }

        return rate;
    }

    public void Report()
    {
        if (_place is not null && _unitCount == 0)
        {
            _study.Faults.Warn($"{_place}: no unit's type or temperature_curve is one of its columns, so it changes nothing.");
        }
        else if (_place is not null)
        {
            _study.Faults.Note($"{_place}: {_unitCount:N0} rows of units take their forced outage rate from it." +
                (_typesWithout.Count > 0 ? $" These types keep their own: {Faults.List(_typesWithout)}." : ""));
        }
    }

    private Series? DefaultSeries(Row row)
    {
        Series? degrees = _defaultSeries is null ? null : _study.Profile(_defaultSeries);
        if (_defaultSeries is null && !_study.Profiles.Incomplete)
        {
            row.Fault(Temperature, $"{_place} has rates for this unit, but it has no temperature. Name a series here or in " +
                "areas.csv, or add one called temperature to the profiles.");
        }
        else if (degrees is not null && (Temperature.Objection(degrees.Max) ?? Temperature.Objection(degrees.Min)) is not null)
        {
            _study.Faults.Add($"The series {_defaultSeries} runs from {degrees.Min} to {degrees.Max}, which is not the weather in " +
                "degrees Celsius. Put its unit in its header, as in temperature (F).");
        }

        return degrees;
    }

    private void ReadCurves(Table table, Measure? unit)
    {
        int[] columns = [.. table.OtherColumns.Where(column => table.Headers[column] is [not '#', ..])];
        Measure? Own(int column) => Measure.Split(table.Headers[column]).Measure == Measure.Percent ? Measure.Percent : null;
        double[][] values = [.. columns.Select(column => table.Numbers(new Match(column, Own(column) ?? unit)))];
        if (unit is null && 2 * values.Sum(curve => curve.Count(rate => rate > 1)) > columns.Length * table.RowCount)
        {
            table.Faults.Note($"{table.Name}: most rates are above 1, so all were read as percentages.");
            values = [.. columns.Select(column => table.Numbers(new Match(column, Measure.Percent)))];
        }

        int[] order = [.. Enumerable.Range(0, table.RowCount).OrderBy(row => _degrees[row])];
        Array.Sort(_degrees);
        foreach (int i in Enumerable.Range(1, order.Length - 1).Where(i => _degrees[i] == _degrees[i - 1]))
        {
            table[order[i]].Fault(s_degrees, $"{_degrees[i]} is given twice. Remove one of the rows.");
        }

        int faultsBefore = table.Faults.Count;
        foreach ((int column, double[] curve) in columns.Zip(values))
        {
            foreach (int row in order.Where(row => !(curve[row] is >= 0 and <= 1)))
            {
                table.Fault(row, column, $"{Faults.Quote(table.Text(row, column))} is not a rate from 0 to 1. Write one such as 0.08 or " +
                    "8%, or state unit = \"%\" under [temperature] in study.toml.");
            }

            string name = Own(column) is null ? table.Headers[column] : Measure.Split(table.Headers[column]).Stem;
            _curveNames.Add(name);
            if (table.Faults.Count == faultsBefore && !_degrees.Any(double.IsNaN))
            {
                _curves[name] = [.. order.Select(row => curve[row])];
            }
        }
    }

    /// <summary>Straight lines between the table's rows, and level beyond its ends.</summary>
    private double Interpolate(double[] rates, double degrees)
    {
        int found = Array.BinarySearch(_degrees, degrees), above = ~found;
        return found >= 0 ? rates[found]
            : above == 0 ? rates[0]
            : above == rates.Length ? rates[^1]
            : rates[above - 1] + ((rates[above] - rates[above - 1]) * (degrees - _degrees[above - 1]) / (_degrees[above] - _degrees[above - 1]));
    }
}
