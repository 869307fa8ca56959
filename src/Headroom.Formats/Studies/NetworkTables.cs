using System.Globalization;
using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;
using static Headroom.Formats.Studies.StudyWriting;

namespace Headroom.Formats.Studies;

/// <summary><c>buses</c>, <c>branches</c>, <c>interfaces</c> and <c>contingencies</c>.</summary>
internal static class NetworkTables
{
    private static readonly Column BusName = new("name", "bus", "bus_name", "bus_id", "id");
    private static readonly Column ShareColumn = Signed("load_share", "load_mw", "load_fraction");
    private static readonly Column Kv = OptionalSize("kv", "voltage_kv", "base_kv");
    private static readonly Column Latitude = Optional("latitude", "lat") with { Min = -90, Max = 90 };
    private static readonly Column Longitude = Optional("longitude", "lon", "lng", "long") with { Min = -360, Max = 360 };
    private static readonly Column From = new("from_bus", "from", "bus_from");
    private static readonly Column To = new("to_bus", "to", "bus_to");
    private static readonly Column Reactance = Signed("reactance_pu", "x_pu", "x");
    private static readonly Column Rating = OptionalSize("rating_mw", "limit_mw", "normal_rating", "rate_a")
        .BlankMeans("unlimited", "the branch carries any flow");

    private static readonly Column Emergency = OptionalSize("emergency_mw", "emergency_rating");
    private static readonly Column Length = OptionalSize("length_km");
    private static readonly Column Tap = OptionalPositive("tap_ratio", "tap");
    private static readonly Column Shift = Optional("phase_shift_deg") with { Min = -360, Max = 360 };
    private static readonly Column Branches = Optional("branches", "branch", "lines");
    private static readonly Column Weights = Optional("weights");
    private static readonly Column Forward = OptionalSize("forward_mw", "limit_mw");
    private static readonly Column Backward = OptionalSize("backward_mw", "reverse_mw");
    private static readonly Column ContingencyColumn = new("name", "contingency", "id", "label");
    private static readonly Column Element = Optional("element", "elements");
    private static readonly Column Shunt = Signed("shunt_mvar") with { Optional = true };
    private static readonly Column Units = Optional("units", "unit", "generators");
    private static readonly Column Probability = Share("probability");
    private static readonly Column Category = Optional("category");
    private static readonly Column[] ListColumns = [ContingencyColumn, Element, Branches, Units, Probability, Category];

    /// <summary>Reads the buses, which resources refer to. Null where the study has no network.</summary>
    public static List<Bus>? ReadBuses(StudyReading study)
    {
        StudyTable? table = study.Open("buses", BusName, Columns.Area, ShareColumn, Kv, Latitude, Longitude, Shunt);
        study.Buses.Incomplete = table is { IsReadable: false };
        return table is null ? null : study.Each(table, row =>
        {
            string name = study.Buses.Define(row, BusName);
            string area = study.Area(row);
            study.AreaOfBus[name] = area;
            row.Check(ShareColumn, Kv, Latitude, Longitude, Shunt);
            return new Bus
            {
                Name = name,
                Area = area,
                LoadShare = row.OptionalNumber(ShareColumn) ?? 0,
                Kv = row.OptionalNumber(Kv),
                Latitude = row.OptionalNumber(Latitude),
                Longitude = row.OptionalNumber(Longitude),
                ShuntMvar = row.OptionalNumber(Shunt) ?? 0,
            };
        });
    }

    public static Network? Read(StudyReading study, List<Bus>? buses)
    {
        NameRegister names = new("branch", "branches.csv");
        NameRegister interfaceNames = new("interface", "");
        StudyTable? table = study.Open("branches",
            [Name, From, To, Reactance, Rating, Emergency, Length, Tap, Shift, .. OutageColumns.OfEquipment]);
        names.Incomplete = table is { IsReadable: false };
        if (buses is null && table is not null)
        {
            study.Faults.Add($"{table.Name}: the study has branches but no buses. Add buses.csv.");
            study.Buses.Incomplete = true;
        }

        List<Branch> branches = study.Each(table, row => ReadBranch(row, study, names));
        List<BranchInterface> interfaces = study.Each(
            study.Open("interfaces", Name, Branches with { Optional = false }, Weights, Forward, Backward),
            row => new BranchInterface
            {
                Members = ReadMembers(row, names),
                Name = interfaceNames.Define(row, Name),
                ForwardMw = row.OptionalNumber(Forward),
                BackwardMw = row.OptionalNumber(Backward),
            });
        List<Contingency> contingencies = ReadContingencies(study.Open("contingencies", ListColumns), names, study.Resources);
        return buses is null
            ? null
            : new Network { Buses = buses, Branches = branches, Interfaces = interfaces, Contingencies = contingencies };
    }

    /// <summary>A contingency list in a file of its own, for a system that has a network.</summary>
    public static List<Contingency> ReadList(string path, PowerSystem system, Faults faults)
    {
        NameRegister branches = new("branch", "the study");
        NameRegister resources = new("resource", "the study");
        system.Network!.Branches.ToList().ForEach(branch => branches.Add(branch.Name));
        system.Resources().ToList().ForEach(resource => resources.Add(resource.Name));
        Table table = Table.Read(path, faults, ListColumns);
        if (table.IsReadable && table.RowCount is 0 or > Limits.StudyRows)
        {
            faults.Add($"{table.Name}: it has {table.RowCount:N0} rows. Give from 1 to {Limits.StudyRows:N0}.");
            return [];
        }

        return ReadContingencies(StudyTable.Reviewed([table]), branches, resources);
    }

    public static void Write(StudyWriting study, Network network)
    {
        study.Add("buses", network.Buses, bus =>
        [
            (BusName, bus.Name), (Columns.Area, bus.Area), (ShareColumn, bus.LoadShare), (Kv, bus.Kv),
            (Latitude, bus.Latitude), (Longitude, bus.Longitude), (Shunt, Unless(bus.ShuntMvar, 0.0)),
        ]);
        study.Add("branches", network.Branches, branch =>
        [
            (Name, branch.Name), (From, branch.FromBus), (To, branch.ToBus), (Columns.Type, branch.Type),
            (Reactance, branch.ReactancePu), (Rating, branch.RatingMw), (Emergency, branch.EmergencyMw),
            (Length, branch.LengthKm),
            (Tap, Unless(branch.TapRatio, 1.0)), (Shift, Unless(branch.PhaseShiftDegrees, 0.0)), .. OutageColumns.Cells(branch),
        ]);
        study.Add("interfaces", network.Interfaces, limit =>
        [
            (Name, limit.Name), (Branches, NameList.Join(limit.Members.Select(member => member.Branch))),
            (Weights, limit.Members.All(member => member.Weight == 1)
                ? null
                : NameList.Join(limit.Members.Select(member => member.Weight.ToString(CultureInfo.InvariantCulture)))),
            (Forward, limit.ForwardMw), (Backward, limit.BackwardMw),
        ]);
        study.Add("contingencies", network.Contingencies, each =>
        [
            (Name, each.Name), (Branches, NameList.Join(each.Branches)), (Units, NameList.Join(each.Units)),
            (Probability, each.Probability), (Category, each.Category),
        ]);
    }

    private static Branch ReadBranch(Row row, StudyReading study, NameRegister names)
    {
        string name = names.Define(row, Name);
        string from = study.Buses.Required(row, From);
        string to = study.Buses.Required(row, To);
        if (from == to && from.Length > 0)
        {
            row.Fault(To, $"{Faults.Quote(to)} is also where the branch starts. A branch joins two buses.");
        }

        double reactance = row.OptionalNumber(Reactance) ?? 0;
        if (reactance == 0 && !"dc".Equals(row.OptionalText(Columns.Type), StringComparison.OrdinalIgnoreCase))
        {
            row.Fault(Reactance, "only a branch of type dc may have no reactance. Write it per unit on 100 MVA.");
        }

        Outages outages = OutageColumns.Read(row, study);
        row.Check(Rating, Emergency, Length, Tap, Shift);
        return OutageColumns.Complete(new Branch
        {
            Name = name,
            FromBus = from,
            ToBus = to,
            ReactancePu = reactance,
            RatingMw = row.OptionalNumber(Rating),
            EmergencyMw = row.OptionalNumber(Emergency),
            LengthKm = row.OptionalNumber(Length),
            TapRatio = row.OptionalNumber(Tap) ?? 1,
            PhaseShiftDegrees = row.OptionalNumber(Shift) ?? 0,
        }, row, study, outages);
    }

    /// <summary>Rows that share a name are one contingency, so a list may have a row for each element.</summary>
    private static List<Contingency> ReadContingencies(StudyTable? table, NameRegister branches, NameRegister resources)
    {
        var all = new OrderedDictionary<string, Contingency>();
        foreach (Row row in table?.Rows ?? [])
        {
            string name = row.Text(ContingencyColumn);
            List<string> lines = [.. branches.List(row, Branches)];
            List<string> units = [.. resources.List(row, Units)];
            foreach (string element in NameList.Split(row.OptionalText(Element) ?? ""))
            {
                string? branch = branches.Find(element);
                string? unit = resources.Find(element);
                (branch is null ? units : lines).Add(branch ?? unit ?? element);
                if ((branch ?? unit) is null && !branches.Incomplete && !resources.Incomplete)
                {
                    row.Fault(Element, $"it is no unit, and {branches.Unknown(element)}");
                }
            }

            Contingency? above = all.GetValueOrDefault(name);
            double? probability = row.OptionalNumber(Probability);
            string? category = row.OptionalText(Category);
            bool isOtherProbability = probability - above?.Probability is > 0 or < 0;
            bool isOtherCategory = category is not null && above?.Category is not null && category != above.Category;
            if (isOtherProbability || isOtherCategory)
            {
                row.Fault($"an earlier row gives {Faults.Quote(name)} another probability or category. Give it one of each.");
            }

            if (lines.Count + units.Count == 0)
            {
                row.Fault(Element, "the row names nothing that is lost. Fill in element, branches or units.");
            }

            if (name.Length == 0 || probability is double.NaN)
            {
                continue;
            }

            all[name] = new Contingency
            {
                Name = name,
                Branches = [.. above?.Branches ?? [], .. lines],
                Units = [.. above?.Units ?? [], .. units],
                Probability = probability ?? above?.Probability,
                Category = category ?? above?.Category,
            };
        }

        return [.. all.Values];
    }

    private static InterfaceMember[] ReadMembers(Row row, NameRegister names)
    {
        string[] branches = row.Text(Branches).Length > 0 ? names.List(row, Branches) : [];
        static double Weight(string text) =>
            NumberText.TryParse(text.Replace(',', '.'), '.', out double value, out _) ? value : double.NaN;
        double[] weights = row.OptionalText(Weights) is { } list
            ? [.. NameList.Split(list).Select(Weight)]
            : [.. branches.Select(_ => 1.0)];
        if (weights.Length != branches.Length || weights.Any(double.IsNaN))
        {
            row.Fault(Weights, $"{Faults.Quote(row.Text(Weights))} is not one number for each branch. Write them as in 1; -1.");
        }

        return [.. branches.Zip(weights, (branch, weight) => new InterfaceMember(branch, weight))];
    }
}
