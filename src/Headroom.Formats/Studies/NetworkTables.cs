using System.Globalization;
using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;
using static Headroom.Formats.Studies.StudyWriting;

namespace Headroom.Formats.Studies;

/// <summary><c>buses</c>, <c>branches</c> and <c>interfaces</c>.</summary>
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
    private static readonly Column LeastFlow = OptionalSize("least_flow_mw");
    private static readonly Column Shunt = Signed("shunt_mvar") with { Optional = true };
    private static readonly Column ShareProfile = Signed("share_profile") with { Optional = true };

    /// <summary>Reads the buses, which resources refer to. Null where the study has no network.</summary>
    public static List<Bus>? ReadBuses(StudyReading study)
    {
        StudyTable? table =
            study.Open("buses", BusName, Columns.Area, ShareColumn, ShareProfile, Kv, Latitude, Longitude, Shunt);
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
                ShareProfile = study.OptionalSeries(row, ShareProfile),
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
            study.Open("interfaces", Name, Branches with { Optional = false }, Weights, Forward, Backward, LeastFlow),
            row => new BranchInterface
            {
                Members = ReadMembers(row, names),
                Name = interfaceNames.Define(row, Name),
                ForwardMw = row.OptionalNumber(Forward),
                BackwardMw = row.OptionalNumber(Backward),
                LeastFlowMw = ReadLeastFlow(row),
            });
        List<Contingency> contingencies = ContingencyTable.Read(study, names);
        return buses is null
            ? null
            : new Network { Buses = buses, Branches = branches, Interfaces = interfaces, Contingencies = contingencies };
    }

    public static void Write(StudyWriting study, Network network)
    {
        study.Add("buses", network.Buses, bus =>
        [
            (BusName, bus.Name), (Columns.Area, bus.Area), (ShareColumn, bus.LoadShare), (Kv, bus.Kv),
            (Latitude, bus.Latitude), (Longitude, bus.Longitude), (Shunt, Unless(bus.ShuntMvar, 0.0)),
            (ShareProfile, bus.ShareProfile),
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
            (Forward, limit.ForwardMw), (Backward, limit.BackwardMw), (LeastFlow, limit.LeastFlowMw),
        ]);
        ContingencyTable.Write(study, network.Contingencies);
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

    private static double? ReadLeastFlow(Row row)
    {
        double? leastMw = row.OptionalNumber(LeastFlow);
        if (leastMw > row.OptionalNumber(Forward))
        {
            row.Fault(LeastFlow, $"{leastMw} is above forward_mw, so no flow keeps both. Mend one.");
        }

        return leastMw;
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
