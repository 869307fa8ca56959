using Headroom.Formats.Studies;
using Headroom.Formats.Tables;
using Headroom.Markov.Protection;

namespace Headroom.Formats.Records;

/// <summary>The tables that only a contingency study reads. That study checks their names against the network.</summary>
internal static class SwitchyardTables
{
    private static readonly Column s_bus = new("bus", "station", "substation");
    private static readonly Column s_sideA = new("side_a", "from");
    private static readonly Column s_sideB = new("side_b", "to");
    private static readonly Column s_circuit = new("circuit", "line");
    private static readonly Column s_other = new("other_circuit", "other_line");
    private static readonly Column s_length = Columns.OptionalSize("length_km");
    private static readonly Column s_failures = Columns.OptionalSize("failures_per_year");
    private static readonly Column s_mttr = Columns.OptionalPositive("mttr_h");
    private static readonly Column s_value = new("value");

    public static List<Breaker> ReadBreakers(string path, Faults faults)
    {
        NameRegister names = new("breaker", Path.GetFileName(path));
        return
        [
            .. Rows(path, faults, Columns.Name, s_bus, s_sideA, s_sideB)
                .Select(row => new Breaker(names.Define(row, Columns.Name), row.Text(s_bus), row.Text(s_sideA), row.Text(s_sideB))
                {
                    Place = row.Place,
                }),
        ];
    }

    public static List<SharedStructure> ReadStructures(string path, Faults faults) =>
    [
        .. Rows(path, faults, s_circuit, s_other, s_length, s_failures, s_mttr).Select(row =>
            new SharedStructure(row.Text(s_circuit), row.Text(s_other))
            {
                LengthKm = row.OptionalNumber(s_length),
                FailuresPerYear = row.OptionalNumber(s_failures),
                MttrHours = row.OptionalNumber(s_mttr),
                Place = row.Place,
            }),
    ];

    public static AssumedRates ReadRates(string path, Faults faults)
    {
        AssumedRates rates = new();
        NameRegister names = new("rate", Path.GetFileName(path));
        foreach (Row row in Rows(path, faults, Columns.Name, s_value))
        {
            string name = names.Define(row, Columns.Name);
            double value = row.Number(s_value);
            if (name.Length > 0 && !double.IsNaN(value))
            {
                rates = faults.Try(() => rates.With(name, value), row.Place) ?? rates;
            }
        }

        return rates;
    }

    private static IEnumerable<Row> Rows(string path, Faults faults, params Column[] columns)
    {
        Table table = Table.Read(path, faults, columns);
        if (table.RowCount > Limits.StudyRows)
        {
            throw new InputException($"{table.Name}: it has {table.RowCount:N0} rows; the limit is {Limits.StudyRows:N0}.");
        }

        TitleUnits.Apply(table);
        UnusedColumns.Report(table);
        return table.Rows;
    }
}
