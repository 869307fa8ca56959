using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>Hands the columns of one table to the series that are worked out from them, in units that agree.</summary>
internal sealed class FormulaParts(Table table, SeriesSource source, bool isLoad)
{
    public IEnumerable<SeriesPart> Of(List<SeriesPart> columns)
    {
        foreach (SeriesFormula formula in source.Formulas)
        {
            Check(formula);
            foreach (SeriesTerm term in formula.Terms)
            {
                SeriesSource marked = formula.IsOneColumn ? source : source with { Term = term };
                foreach (SeriesPart column in columns.Where(column => column.Name == term.Column))
                {
                    double hours = HoursToDivideBy(formula, term, column.Times.StepSeconds / 3600.0);
                    double divisor = formula.CapacityMw * hours * UnitsInMegawatt(formula, term);
                    double[] values = divisor == 1 ? column.Values : Array.ConvertAll(column.Values, value => value / divisor);
                    yield return column with { Name = formula.Name, Values = values, Source = marked };
                }
            }
        }
    }

    /// <summary>
    /// A profile in MWh is left as it is, for it may be a reservoir. Beside a capacity, or MW, it is the energy of a step.
    /// </summary>
    private double HoursToDivideBy(SeriesFormula formula, SeriesTerm term, double stepHours)
    {
        if (isLoad)
        {
            return 1;
        }

        if (source.Unit is not null)
        {
            // The stated unit has turned every column from energy to power, and a capacity was power already.
            bool wasTurned = source.Unit.Dimension == Dimension.Energy && term.Role == TermRole.Divide && !IsEnergy(term);
            return wasTurned ? 1 / stepHours : 1;
        }

        bool meetsPower = formula.CapacityMw != 1 || Array.Exists(formula.Terms, other =>
            UnitOf(other)?.Dimension == Dimension.Power || (other.Role == TermRole.Divide && !IsEnergy(other)));
        return IsEnergy(term) && meetsPower ? stepHours : 1;
    }

    private void Check(SeriesFormula formula)
    {
        SeriesTerm[] present = Array.FindAll(formula.Terms, term => IndexOf(term) >= 0);
        foreach (IGrouping<int, SeriesTerm> same in present.GroupBy(IndexOf).Where(same => same.Count() > 1))
        {
            table.Faults.Add($"{table.Name}, {table.Label(same.Key)}: the series {formula.Name} takes this column twice. " +
                "Write each header in columns and divide_by as the file has it, and once.");
        }

        SeriesTerm? scaled = Array.Find(present, term => UnitOf(term) is { IsBase: false });
        SeriesTerm? bare = Array.Find(present, term => UnitOf(term) is null);
        if (source.Unit is null && scaled is not null && bare is not null)
        {
            string written = NamedUnits.In(HeaderOf(scaled)).LastOrDefault()?.Written ?? "...";
            table.Faults.Warn($"{table.Name}, {table.Label(IndexOf(bare))}: it names no unit and is taken as MW, though " +
                $"{table.Label(IndexOf(scaled))} in the same series is in another. If the two share a unit, {formula.Name} is " +
                $"wrong by orders of magnitude. Then state unit = \"{written}\" under " +
                $"[{(isLoad ? "load" : "profiles")}] in study.toml.");
        }
    }

    private int IndexOf(SeriesTerm term) => Headers.IndexOf(table.Headers, term.Column);

    private bool IsEnergy(SeriesTerm term) => UnitOf(term)?.Dimension == Dimension.Energy;

    private string HeaderOf(SeriesTerm term) => IndexOf(term) is >= 0 and int column ? table.Headers[column] : "";

    private Measure? UnitOf(SeriesTerm term) =>
        (SeriesUnits.AtEnd(HeaderOf(term)) ?? SeriesUnits.AmidWords(HeaderOf(term))?.Measure)
            is { Dimension: Dimension.Power or Dimension.Energy } unit
            ? unit
            : null;

    /// <summary>A lone profile does not take a unit from amid the words of its header, but columns that meet must.</summary>
    private double UnitsInMegawatt(SeriesFormula formula, SeriesTerm term) =>
        !isLoad && source.Unit is null && !formula.IsOneColumn && SeriesUnits.AmidWords(HeaderOf(term))?.Measure is { } unit
            ? unit.Over / unit.Times
            : 1;
}
