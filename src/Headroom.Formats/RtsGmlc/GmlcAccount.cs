using System.Globalization;
using Headroom.Formats.Tables;

namespace Headroom.Formats.RtsGmlc;

/// <summary>Names what an RTS-GMLC folder holds and the study does not use, by what leaving it out does to the results.</summary>
internal sealed class GmlcAccount(string folder, Faults faults)
{
    private const int FindingsShown = 8;

    private static readonly string[] Files =
    [
        "bus.csv", "branch.csv", "dc_branch.csv", "gen.csv", "storage.csv", "reserves.csv", "timeseries_pointers.csv",
        "simulation_objects.csv",
    ];

    // By file, how the published headers begin that no reader asks for, or asks for only in some rows. $ ends one.
    private static readonly Dictionary<string, string> PublishedHeaders = new()
    {
        ["bus.csv"] = "Bus Name|Bus Type|MVAR Load|V Mag|V Angle|MW Shunt G|Sub Area|Zone",
        ["branch.csv"] = "R$|B$|LTE Rating|Duration|Tran OutRate",
        ["dc_branch.csv"] = "Control Mode|R Line|V Mag|R Compound|Margin|Metered end|Line |MTTR Line|From |To ",
        ["gen.csv"] = "Gen ID|Unit |Fuel|MW Inj|MVAR Inj|V Setpoint|PMin|QMax|QMin|Min |Ramp Rate|Start |Non Fuel|"
            + "Scheduled Maint|Output_pct|HR_|VOM|Emissions|Damping|Inertia|Base MVA|Transformer X|Pump Load|Storage Roundtrip|"
            + "FOR$|MTT",
        ["storage.csv"] = "Initial Volume|Start Energy|Inflow Limit|Rating MVA",
        ["reserves.csv"] = "Requirement (MW)|Eligible Device Categories",
        ["timeseries_pointers.csv"] = "Category|Scaling Factor",
    };

    private readonly Dictionary<string, Table> tables = [];

    /// <summary>Reads one of the folder's tables, and keeps it for the account.</summary>
    public Table Open(string file, params Column[] columns)
    {
        string path = GmlcSeries.Resolve(folder, file) ?? Path.Join(folder, file);
        tables[file] = Table.Read(path, faults, RtsGmlcReader.AsPublished, columns);
        return tables[file];
    }

    /// <summary>The rows of a table that the folder need not have.</summary>
    public IEnumerable<Row> Optional(string file, params Column[] columns) =>
        GmlcSeries.Resolve(folder, file) is null ? [] : Open(file, columns).Rows;

    /// <param name="unusedSeries">The day-ahead series that are named and were not asked for.</param>
    /// <param name="committed">The rows of gen.csv whose operating limits are used.</param>
    public void Give(IEnumerable<(string Owner, string Parameter)> unusedSeries, HashSet<string> committed)
    {
        ILookup<bool, (string Owner, string Parameter)> series = unusedSeries.ToLookup(each => each.Parameter == "PMin MW");
        TellOfUnknown();
        Tell(
            [Where("gen.csv", "Scheduled Maint Weeks"), Where("dc_branch.csv", "Line Outage Prob 0", "the converter outages")],
            "these outages are not modelled",
            "The risk is understated, most of all outside the peak season. "
            + "To schedule the maintenance, convert the study and give maintenance_weeks in units.csv.",
            faults.Omit);
        bool IsCommitted(Row row) => committed.Contains(row.Text("GEN UID"));
        bool StartsColderLater(Row row) => IsCommitted(row) && GmlcOperation.StartsColderLater(row);
        Tell(
            [
                Where("gen.csv", "Non Fuel Shutdown Cost $"),
                Where("gen.csv", "PMin MW", among: row => !IsCommitted(row)),
                Where("gen.csv", "Non Fuel Start Cost $", among: row => !IsCommitted(row)),
                Where("gen.csv", "Fuel Price $/MMBTU", among: row => !IsCommitted(row)),
                Where("storage.csv", "Start Energy"),
                Named("gen.csv", "the dearer starts after a long rest", StartsColderLater),
                series[true].Any() ? $"the PMin MW series of {series[true].Count()} generators in timeseries_pointers.csv" : null,
            ],
            "these operating costs and limits are not used",
            "Units are freer and cheaper to run than the source has them, so nodal's production cost is somewhat too low.",
            faults.Omit);
        Tell(
            [Where("bus.csv", "MW Shunt G")],
            "this load is not counted",
            "The risk is understated. Add it to the series of the area's load.");
        Tell(
            [.. series[false].Select(each => $"{each.Parameter} of {each.Owner}")],
            "these series of timeseries_pointers.csv are not used",
            "What they describe keeps its fixed value, or is missing. Check that each Object is in its table, by that name.");
        HashSet<string> generators = [.. tables["gen.csv"].Rows.Select(row => row.Text("GEN UID"))];
        Tell(
            [Named("storage.csv", "the rows", row => !generators.Contains(row.Text("GEN UID")))],
            "these reservoirs belong to no generator of gen.csv",
            "Their energy is left out, so the risk is overstated. Mend GEN UID.");
        faults.Note("RTS-GMLC: not used are transient outages, which last seconds; hydro reservoirs, as hydro follows its "
            + "series; simulation_objects.csv, emissions and AC data.");
    }

    private static bool IsPublished(string file, string header) => PublishedHeaders[file].Split('|')
        .Any(start => $"{header.Trim()}$".StartsWith(start, StringComparison.OrdinalIgnoreCase));

    private void TellOfUnknown()
    {
        List<string?> unknown = [];
        foreach ((string file, Table table) in tables.Where(each => each.Value.RowCount > 0))
        {
            IEnumerable<int> filled = table.OtherColumns.Where(column => !IsPublished(file, table.Headers[column])
                && !table.Headers[column].StartsWith('#')
                && Enumerable.Range(0, table.RowCount).Any(row => !NumberText.IsBlank(table.Text(row, column))));
            unknown.AddRange(filled.Select(column => $"the column {table.Label(column)} of {file}"));
        }

        unknown.AddRange(Directory.GetFiles(folder, "*.csv").Select(Path.GetFileName).Order(StringComparer.Ordinal)
            .Where(file => !Files.Contains(file, StringComparer.OrdinalIgnoreCase)));
        Tell(
            unknown,
            "these are not part of the published layout, and are not read",
            "Any limit, outage or resource in them is missing from the results. Use the published name, if there is one.");
    }

    // A column that is not used is no reason to refuse the study, so its cells are not read as a table's numbers are.
    private string? Where(string file, string column, string? what = null, Func<Row, bool>? among = null) => Named(
        file,
        what ?? column,
        row => double.TryParse(row.OptionalText(column), CultureInfo.InvariantCulture, out double value) && value != 0
            && (among?.Invoke(row) ?? true));

    private string? Named(string file, string what, Func<Row, bool> concerns)
    {
        Row[] rows = [.. tables.GetValueOrDefault(file)?.Rows.Where(concerns) ?? []];
        string? Name(Row row) => row.OptionalText("GEN UID") ?? row.OptionalText("UID") ?? row.OptionalText("Bus ID");
        return rows switch
        {
            [] => null,
            [var only] => $"{what} of {Name(only)} in {file}",
            _ => $"{what} of {Name(rows[0])} and {rows.Length - 1} more in {file}",
        };
    }

    private void Tell(IReadOnlyList<string?> findings, string finding, string rest, Action<string>? tell = null)
    {
        string[] found = [.. findings.OfType<string>()];
        if (found.Length > 0)
        {
            string more = found.Length > FindingsShown ? $"; and {found.Length - FindingsShown} more" : "";
            (tell ?? faults.Warn)($"RTS-GMLC: {finding}: {string.Join("; ", found.Take(FindingsShown))}{more}. {rest}");
        }
    }
}
