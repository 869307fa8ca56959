using System.Globalization;
using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;
using static Headroom.Formats.Studies.StudyWriting;

namespace Headroom.Formats.Studies;

/// <summary><c>buses</c>, <c>branches</c>, <c>interfaces</c> and <c>contingencies</c>.</summary>
internal static class NetworkTables
{
    private static readonly Column s_busName = new("name", "bus", "bus_name", "bus_id", "id");
    private static readonly Column s_share = Signed("load_share", "load_mw", "load_fraction");
    private static readonly Column s_kv = OptionalSize("kv", "voltage_kv", "base_kv");
    private static readonly Column s_latitude = Optional("latitude", "lat") with { Min = -90, Max = 90 };
    private static readonly Column s_longitude = Optional("longitude", "lon", "lng", "long") with { Min = -360, Max = 360 };
    private static readonly Column s_from = new("from_bus", "from", "bus_from");
    private static readonly Column s_to = new("to_bus", "to", "bus_to");
    private static readonly Column s_reactance = Signed("reactance_pu", "x_pu", "x");
    private static readonly Column s_rating = OptionalSize("rating_mw", "limit_mw", "normal_rating", "rate_a");
    private static readonly Column s_emergency = OptionalSize("emergency_mw", "emergency_rating");
    private static readonly Column s_length = OptionalSize("length_km");
    private static readonly Column s_tap = OptionalPositive("tap_ratio", "tap");
    private static readonly Column s_shift = Optional("phase_shift_deg") with { Min = -360, Max = 360 };
    private static readonly Column s_branches = Optional("branches", "branch", "lines");
    private static readonly Column s_weights = Optional("weights");
    private static readonly Column s_forward = OptionalSize("forward_mw", "limit_mw");
    private static readonly Column s_backward = OptionalSize("backward_mw", "reverse_mw");
    private static readonly Column s_contingency = new("name", "contingency", "id", "label");
    private static readonly Column s_element = Optional("element", "elements");
    private static readonly Column s_shunt = Signed("shunt_mvar") with { Optional = true };
    private static readonly Column s_units = Optional("units", "unit", "generators");
    private static readonly Column s_probability = Share("probability");
    private static readonly Column s_category = Optional("category");
    private static readonly Column[] s_listColumns = [s_contingency, s_element, s_branches, s_units, s_probability, s_category];

    /// <summary>Reads the buses, which resources refer to. Null where the study has no network.</summary>
    public static List<Bus>? ReadBuses(StudyReading study)
    {
        Table? table = study.Open("buses", s_busName, Columns.Area, s_share, s_kv, s_latitude, s_longitude, s_shunt);
        study.Buses.Incomplete = table is { IsReadable: false };
        return table is null ? null : study.Each(table, row =>
        {
            (string name, string area) = (study.Buses.Define(row, s_busName), study.Area(row));
            study.AreaOfBus[name] = area;
            row.Check(s_share, s_kv, s_latitude, s_longitude, s_shunt);
            return new Bus
            {
                Name = name,
                Area = area,
                LoadShare = row.OptionalNumber(s_share) ?? 0,
                Kv = row.OptionalNumber(s_kv),
                Latitude = row.OptionalNumber(s_latitude),
                Longitude = row.OptionalNumber(s_longitude),
                ShuntMvar = row.OptionalNumber(s_shunt) ?? 0,
            };
        });
    }

    public static Network? Read(StudyReading study, List<Bus>? buses)
    {
        Names names = new("branch", "branches.csv"), interfaceNames = new("interface", "");
        Table? table = study.Open("branches",
            [Name, s_from, s_to, s_reactance, s_rating, s_emergency, s_length, s_tap, s_shift, .. OutageColumns.OfEquipment]);
        names.Incomplete = table is { IsReadable: false };
        if (buses is null && table is not null)
        {
            study.Faults.Add($"{table.Name}: the study has branches but no buses. Add buses.csv.");
            study.Buses.Incomplete = true;
        }

        List<Branch> branches = study.Each(table, row => ReadBranch(row, study, names));
        List<BranchInterface> interfaces = study.Each(
            study.Open("interfaces", Name, s_branches with { Optional = false }, s_weights, s_forward, s_backward),
            row => new BranchInterface
            {
                Members = ReadMembers(row, names),
                Name = interfaceNames.Define(row, Name),
                ForwardMw = row.OptionalNumber(s_forward),
                BackwardMw = row.OptionalNumber(s_backward),
            });
        List<Contingency> contingencies = ReadContingencies(study.Open("contingencies", s_listColumns), names, study.Resources);
        return buses is null ? null : new Network { Buses = buses, Branches = branches, Interfaces = interfaces, Contingencies = contingencies };
    }

    /// <summary>A contingency list in a file of its own, for a system that has a network.</summary>
    public static List<Contingency> ReadList(string path, PowerSystem system, Faults faults)
    {
        Names branches = new("branch", "the study"), resources = new("resource", "the study");
        system.Network!.Branches.ToList().ForEach(branch => branches.Add(branch.Name));
        system.Resources().ToList().ForEach(resource => resources.Add(resource.Name));
        Table table = Table.Read(path, faults, s_listColumns);
        if (table.IsReadable && table.RowCount is 0 or > Limits.StudyRows)
        {
            faults.Add($"{table.Name}: it has {table.RowCount:N0} rows. Give from 1 to {Limits.StudyRows:N0}.");
            return [];
        }

        return ReadContingencies(table, branches, resources);
    }

    public static void Write(StudyWriting study, Network network)
    {
        study.Add("buses", network.Buses, bus =>
        [
            (s_busName, bus.Name), (Columns.Area, bus.Area), (s_share, bus.LoadShare), (s_kv, bus.Kv),
            (s_latitude, bus.Latitude), (s_longitude, bus.Longitude), (s_shunt, Unless(bus.ShuntMvar, 0.0)),
        ]);
        study.Add("branches", network.Branches, branch =>
        [
            (Name, branch.Name), (s_from, branch.FromBus), (s_to, branch.ToBus), (Columns.Type, branch.Type),
            (s_reactance, branch.ReactancePu), (s_rating, branch.RatingMw), (s_emergency, branch.EmergencyMw), (s_length, branch.LengthKm),
            (s_tap, Unless(branch.TapRatio, 1.0)), (s_shift, Unless(branch.PhaseShiftDegrees, 0.0)), .. OutageColumns.Cells(branch),
        ]);
        study.Add("interfaces", network.Interfaces, limit =>
        [
            (Name, limit.Name), (s_branches, NameList.Join(limit.Members.Select(member => member.Branch))),
            (s_weights, limit.Members.All(member => member.Weight == 1)
                ? null
                : NameList.Join(limit.Members.Select(member => member.Weight.ToString(CultureInfo.InvariantCulture)))),
            (s_forward, limit.ForwardMw), (s_backward, limit.BackwardMw),
        ]);
        study.Add("contingencies", network.Contingencies, each =>
        [
            (Name, each.Name), (s_branches, NameList.Join(each.Branches)), (s_units, NameList.Join(each.Units)),
            (s_probability, each.Probability), (s_category, each.Category),
        ]);
    }

    private static Branch ReadBranch(Row row, StudyReading study, Names names)
    {
        (string name, string from, string to) = (names.Define(row, Name), study.Buses.Required(row, s_from), study.Buses.Required(row, s_to));
        if (from == to && from.Length > 0)
        {
            row.Fault(s_to, $"{Faults.Quote(to)} is also where the branch starts. A branch joins two buses.");
        }

        double reactance = row.OptionalNumber(s_reactance) ?? 0;
        if (reactance == 0 && !"dc".Equals(row.OptionalText(Columns.Type), StringComparison.OrdinalIgnoreCase))
        {
            row.Fault(s_reactance, "only a branch of type dc may have no reactance. Write it per unit on 100 MVA.");
        }

        Outages outages = OutageColumns.Read(row, study);
        row.Check(s_rating, s_emergency, s_length, s_tap, s_shift);
        return OutageColumns.Complete(new Branch
        {
            Name = name,
            FromBus = from,
            ToBus = to,
            ReactancePu = reactance,
            RatingMw = row.OptionalNumber(s_rating),
            EmergencyMw = row.OptionalNumber(s_emergency),
            LengthKm = row.OptionalNumber(s_length),
            TapRatio = row.OptionalNumber(s_tap) ?? 1,
            PhaseShiftDegrees = row.OptionalNumber(s_shift) ?? 0,
        }, row, study, outages);
    }

    /// <summary>Rows that share a name are one contingency, so a list may have a row for each element.</summary>
    private static List<Contingency> ReadContingencies(Table? table, Names branches, Names resources)
    {
        var all = new OrderedDictionary<string, Contingency>();
        foreach (Row row in table?.Rows ?? [])
        {
            string name = row.Text(s_contingency);
            List<string> lines = [.. branches.List(row, s_branches)], units = [.. resources.List(row, s_units)];
            foreach (string element in NameList.Split(row.OptionalText(s_element) ?? ""))
            {
                (string? branch, string? unit) = (branches.Find(element), resources.Find(element));
                (branch is null ? units : lines).Add(branch ?? unit ?? element);
                if ((branch ?? unit) is null && !branches.Incomplete && !resources.Incomplete)
                {
                    row.Fault(s_element, $"it is no unit, and {branches.Unknown(element)}");
                }
            }

            Contingency? above = all.GetValueOrDefault(name);
            (double? probability, string? category) = (row.OptionalNumber(s_probability), row.OptionalText(s_category));
            if (probability - above?.Probability is > 0 or < 0 || (category ?? above?.Category) != (above?.Category ?? category))
            {
                row.Fault($"an earlier row gives {Faults.Quote(name)} another probability or category. Give it one of each.");
            }

            if (lines.Count + units.Count == 0)
            {
                row.Fault(s_element, "the row names nothing that is lost. Fill in element, branches or units.");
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

    private static InterfaceMember[] ReadMembers(Row row, Names names)
    {
        string[] branches = row.Text(s_branches).Length > 0 ? names.List(row, s_branches) : [];
        double[] weights = row.OptionalText(s_weights) is { } text
            ? [.. NameList.Split(text).Select(weight => NumberText.TryParse(weight.Replace(',', '.'), '.', out double value, out _) ? value : double.NaN)]
            : [.. branches.Select(_ => 1.0)];
        if (weights.Length != branches.Length || weights.Any(double.IsNaN))
        {
            row.Fault(s_weights, $"{Faults.Quote(row.Text(s_weights))} is not one number for each branch. Write them as in 1; -1.");
        }

        return [.. branches.Zip(weights, (branch, weight) => new InterfaceMember(branch, weight))];
    }
}
