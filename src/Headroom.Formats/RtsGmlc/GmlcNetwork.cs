using Headroom.Formats.Tables;
using Headroom.Model;

namespace Headroom.Formats.RtsGmlc;

/// <summary>Reads bus.csv, branch.csv and dc_branch.csv.</summary>
internal static class GmlcNetwork
{
    private const double KmPerMile = 1.609344;

    public static Dictionary<string, Bus> Buses(GmlcAccount files)
    {
        Dictionary<string, Bus> buses = [];
        foreach (Row row in files.Open("bus.csv", "Bus ID", "Area", "MW Load").Rows)
        {
            Bus? bus = RtsGmlcReader.Build(row, () => new Bus
            {
                Name = row.Text("Bus ID"),
                Area = row.Text("Area"),
                LoadShare = row.Number("MW Load"),
                Kv = row.OptionalNumber("BaseKV"),
                ShuntMvar = row.OptionalNumber("MVAR Shunt B") ?? 0,
                Latitude = row.OptionalNumber("lat"),
                Longitude = row.OptionalNumber("lng"),
            });
            if (bus is not null && !buses.TryAdd(bus.Name, bus))
            {
                row.Fault("Bus ID", $"an earlier row is also bus {Faults.Quote(bus.Name)}. Give each its own number.");
            }
        }

        return buses;
    }

    public static List<Branch> Branches(GmlcAccount files, Dictionary<string, Bus> buses)
    {
        IEnumerable<Row> Rows(string file, params Column[] columns) =>
            files.Optional(file, ["UID", "From Bus", "To Bus", .. columns]);

        return
        [
            .. Rows("branch.csv", "X", "Cont Rating").Select(row => RtsGmlcReader.Build(row, () => Ac(row, buses)))
                .OfType<Branch>(),
            .. Rows("dc_branch.csv", "MW Load").Select(row => RtsGmlcReader.Build(row, () => Dc(row, buses))).OfType<Branch>(),
        ];
    }

    /// <exception cref="InputException">The bus is not in bus.csv.</exception>
    public static Bus BusOf(Row row, string column, Dictionary<string, Bus> buses) =>
        buses.GetValueOrDefault(row.Text(column))
        ?? throw new InputException(
            $"{column} {Faults.Quote(row.Text(column))} is not in bus.csv. Add it there, or mend it here.");

    private static Branch Ac(Row row, Dictionary<string, Bus> buses)
    {
        double ratio = row.OptionalNumber("Tr Ratio") ?? 0;
        double miles = row.OptionalNumber("Length") ?? 0;
        return Ends(row, buses, "Perm OutRate", "Duration") with
        {
            Type = ratio == 0 ? "line" : "transformer",
            ReactancePu = row.Number("X"),
            TapRatio = ratio == 0 ? 1 : ratio,
            RatingMw = row.Number("Cont Rating"),
            EmergencyMw = row.OptionalNumber("STE Rating") ?? row.OptionalNumber("LTE Rating"),
            LengthKm = miles == 0 ? null : Math.Round(miles * KmPerMile, 3),
        };
    }

    // Despite its name, "Line FOR Perm" is in outages a year, as "Perm OutRate" is for the AC lines.
    private static Branch Dc(Row row, Dictionary<string, Bus> buses) =>
        Ends(row, buses, "Line FOR Perm", "MTTR Line Hours") with { Type = "dc", RatingMw = row.Number("MW Load") };

    private static Branch Ends(Row row, Dictionary<string, Bus> buses, string frequency, string repair) => new()
    {
        Name = row.Text("UID"),
        FromBus = BusOf(row, "From Bus", buses).Name,
        ToBus = BusOf(row, "To Bus", buses).Name,
        Outages = row.OptionalNumber(frequency) is not 0 and { } perYear
            ? Outages.FromFrequency(perYear, row.Number(repair))
            : Outages.None,
    };
}
