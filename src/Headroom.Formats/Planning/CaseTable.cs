using Headroom.Formats.Tables;
using Headroom.Model;
using Headroom.Planning;

namespace Headroom.Formats.Planning;

/// <summary>A sweep's cases, one to a row: <c>wind_mw, solar_mw, retirement_factor</c>.</summary>
internal static class CaseTable
{
    private static readonly Column Factor = new("retirement_factor", "retire") { Optional = true, Min = 0, Max = 1000 };
    private static readonly Column Label = new("case", "name", "note", "notes", "comment") { Optional = true };

    /// <summary>
    /// Reads the cases. Where the table has no factors of its own, each row is taken at each of the given ones.
    /// </summary>
    /// <exception cref="InputException">With every fault found.</exception>
    public static SweepPlan Read(string path, PowerSystem system, IReadOnlyList<double>? factors, Faults faults)
    {
        // Every type and name of the study may head a column, in any unit of power.
        IEnumerable<string> names = system.Resources().Select(resource => resource.Type)
            .Append("storage")
            .Concat(system.Resources().Select(resource => resource.Name))
            .DistinctBy(name => Spelling.Key(name));
        static Column Capacity(string name) => new(name + "_mw") { Optional = true, Min = 0, Max = Bounds.Largest };
        (Resources Group, Column Column)[] known = [.. names.Select(name => (Resources.Parse(name), Capacity(name)))];
        var table = Table.Read(
            path, faults, new TableOptions { CheckSpelling = false }, [Factor, Label, .. known.Select(each => each.Column)]);
        faults.ThrowIfAny();
        TitleUnits.Apply(table);
        known = [.. known.Where(each => table.Has(each.Column)).OrderBy(each => table.Find(each.Column)!.Index)];
        foreach (int column in table.OtherColumns.Where(column => table.Headers[column].Length > 0))
        {
            // A column of words is a remark. One of numbers may be a misspelt type, which must not be passed over.
            if (!table.Rows.Any(row => table.ReadNumber(new Match(column), row.Index, out _) is null))
            {
                faults.Warn($"{table.Name}: the column {table.Label(column)} is not used.");
                continue;
            }

            faults.Add(
                $"{table.Name}, {table.Label(column)}: this is no type or resource of the study, nor {Factor.Name}. "
                + $"The types are {Faults.List(Resources.Types(system).Select(type => type.ToString()))}.");
        }

        if (known.Length == 0 || table.RowCount == 0)
        {
            faults.Add($"{table.Name} needs a column of capacities, such as wind_mw, and a row for each case.");
        }

        if (factors is not null && table.Has(Factor))
        {
            faults.Add($"{table.Name} has its own {Factor.Name}. Leave out that column or `retire`.");
        }

        SweepPoint[] rows = [.. table.Rows.Select(row =>
            new SweepPoint([.. known.Select(each => row.Number(each.Column))], row.OptionalNumber(Factor) ?? 0))];
        faults.ThrowIfAny();
        SweepPlan.CheckCount((double)rows.Length * (factors?.Count ?? 1));
        return new SweepPlan(
            [.. known.Select(each => each.Group)],
            factors is null
                ? rows
                : [.. factors.SelectMany(factor => rows.Select(row => row with { RetirementFactor = factor }))]);
    }
}
