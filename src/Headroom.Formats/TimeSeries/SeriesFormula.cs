using Headroom.Formats.Settings;
using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

internal enum TermRole
{
    Add,
    Subtract,
    Divide,
}

/// <summary>A column, and what it does in the series that is worked out from it.</summary>
internal sealed record SeriesTerm(string Column, TermRole Role);

/// <summary>A series as the sum of some columns, less others, over a capacity.</summary>
/// <param name="Name">Its name in the study.</param>
/// <param name="Terms">Its columns.</param>
/// <param name="CapacityMw">A fixed capacity of its own, or 1.</param>
internal sealed record SeriesFormula(string Name, SeriesTerm[] Terms, double CapacityMw = 1)
{
    private const string DivideBy = "divide_by";

    public bool IsOneColumn => Terms is [{ Role: TermRole.Add }];

    /// <summary>Reads <c>columns</c> and <c>divide_by</c>. Headers stand in lists, so none is ever taken for a sign.</summary>
    public static SeriesSource AddTo(SeriesSource source, Section section, bool isLoad)
    {
        List<SeriesFormula> formulas = ReadColumns(section);
        if (!isLoad && section.Find(DivideBy)?.Value is { } divisor)
        {
            if (IsNumber(divisor))
            {
                source = source with { DivideBy = section.Number(Capacity(DivideBy)) };
            }
            else
            {
                formulas = Divided(formulas, section, divisor as Section);
            }
        }

        if (formulas.TrueForAll(formula => formula is { IsOneColumn: true, CapacityMw: 1 }))
        {
            return source with { Columns = formulas.ConvertAll(formula => (formula.Name, formula.Terms[0].Column)) };
        }

        IEnumerable<string> columns = formulas.SelectMany(formula => formula.Terms).Select(term => term.Column).Distinct();
        return source with { Columns = [.. columns.Select(column => (column, column))], Formulas = formulas };
    }

    private static List<SeriesFormula> ReadColumns(Section section)
    {
        if (section.Find("columns")?.Value is Section named)
        {
            return [.. named.Entries.Keys.Select(name => new SeriesFormula(name, ReadTerms(named, name)))];
        }

        IEnumerable<string> columns = (section.Texts("columns") ?? []).Distinct();
        return [.. columns.Select(column => new SeriesFormula(Measure.SplitBracket(column).Stem, [new(column, TermRole.Add)]))];
    }

    private static SeriesTerm[] ReadTerms(Section columns, string name)
    {
        object value = columns.Find(name)!.Value;
        if (value is not (Section or List<object>))
        {
            return [new(columns.Text(name) ?? name, TermRole.Add)];
        }

        string[] added = (value as Section)?.Texts("add") ?? [];
        string[] subtracted = (value as Section)?.Texts("subtract") ?? [];
        if (added.Length + subtracted.Length == 0)
        {
            columns.Fault(name, "it is not clear what to do with the columns. Write one header, or " +
                "{ add = [\"A\", \"B\"], subtract = [\"C\"] }.");
            return [new(name, TermRole.Add)];
        }

        foreach ((string column, _) in added.Concat(subtracted).CountBy(column => column).Where(column => column.Value > 1))
        {
            columns.Fault(name, $"{Faults.Quote(column)} is named twice. Name each column once.");
        }

        return
        [
            .. added.Select(column => new SeriesTerm(column, TermRole.Add)),
            .. subtracted.Select(column => new SeriesTerm(column, TermRole.Subtract)),
        ];
    }

    private static List<SeriesFormula> Divided(List<SeriesFormula> formulas, Section section, Section? byName)
    {
        if (formulas.Count == 0)
        {
            section.Fault(DivideBy, "it is not a number, and so needs columns to say which series are divided. Write a " +
                "capacity such as 1234.5, or state columns = { wind = \"...\" } too.");
            return formulas;
        }

        if (byName is null)
        {
            return formulas.ConvertAll(formula => formula.Over(section, DivideBy));
        }

        string[] names = [.. formulas.Select(formula => formula.Name)];
        foreach (string name in byName.Entries.Keys.Except(names))
        {
            byName.Find(name);
            byName.Fault(name, $"columns has no series of this name. {Spelling.Suggest(name, names)}");
        }

        return formulas.ConvertAll(formula => byName.Has(formula.Name) ? formula.Over(byName, formula.Name) : formula);
    }

    private static bool IsNumber(object value) => value is double || (value is string text && NumberText.LooksNumeric(text));

    private static Column Capacity(string key) => new(key) { Min = 1e-6 };

    private SeriesFormula Over(Section section, string key)
    {
        if (IsNumber(section.Find(key)!.Value))
        {
            return this with { CapacityMw = section.Number(Capacity(key)) ?? 1 };
        }

        return section.Text(key) is { } column ? this with { Terms = [.. Terms, new(column, TermRole.Divide)] } : this;
    }
}
