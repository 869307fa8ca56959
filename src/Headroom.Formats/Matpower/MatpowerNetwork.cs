using Headroom.Model;

namespace Headroom.Formats.Matpower;

/// <summary>The buses, branches and DC lines of a case.</summary>
internal sealed class MatpowerNetwork
{
    // Stands for no reactance. It is far below any real branch's, and yet leaves the power flow well conditioned.
    private const double LeastReactancePu = 1e-6;

    private const int NamesShown = 5;

    private readonly MatpowerCase source;
    private readonly UniqueNames names = new();
    private readonly List<string> withoutReactance = [];
    private readonly List<string> isolatedLoads = [];
    private readonly List<string> lossyLines = [];

    /// <summary>An isolated bus is here as null.</summary>
    private readonly OrderedDictionary<double, Bus?> buses = [];

    public MatpowerNetwork(MatpowerCase source)
    {
        this.source = source;
        Limits = new FlowLimits(source);
        MatlabValue power = source.Table("baseMVA", 1, required: true);
        MatlabValue busTable = source.Table("bus", BusColumn.BaseKv, required: true);
        MatlabValue branchTable = source.Table("branch", BranchColumn.Status);
        MatlabValue dcTable = source.Table("dcline", DcLineColumn.Max);
        source.Build(power, (row, _) => $"{Bounds.Positive(row[1], "baseMVA")}");
        source.Faults.ThrowIfAny();

        BusByRow = source.Build(busTable, (row, _) => ReadBus(row));
        source.Faults.ThrowIfAny();
        BranchByRow = source.Build(branchTable, (row, _) => ReadBranch(row, power.Rows[0][1]));
        DcLines = [.. source.Build(dcTable, (row, _) => ReadDcLine(row)).OfType<Branch>()];
        Limits.AddInterfaces(BranchByRow);
        Report(dcTable.Rows.Count);
    }

    /// <summary>Null where the bus is isolated.</summary>
    public Bus?[] BusByRow { get; }

    /// <summary>Null where the branch is out of service.</summary>
    public Branch?[] BranchByRow { get; }

    public Branch[] DcLines { get; }

    public FlowLimits Limits { get; }

    /// <summary>A sum of loads that does not depend on their order, and is free of the rounding of binary fractions.</summary>
    public static double TotalMw(IEnumerable<double> loadsMw) => Math.Round(loadsMw.Order().Sum(), 9);

    /// <summary>MATPOWER writes 0 for no limit.</summary>
    public static double? Limit(double mw) => mw is 0 or >= Bounds.Largest ? null : mw;

    /// <summary>The bus of a number, or null if it is isolated.</summary>
    public Bus? BusOf(double number) => buses.TryGetValue(number, out Bus? bus)
        ? bus
        : throw new InputException($"there is no bus {number}. Add it to mpc.bus, or mend the number.");

    public void AddLoad(double number, double loadMw) =>
        buses[number] = buses[number]! with { LoadShare = buses[number]!.LoadShare + loadMw };

    /// <summary>Each bus's share is its load in MW.</summary>
    public Network Build() => new()
    {
        Buses = [.. buses.Values.OfType<Bus>()],
        Branches = [.. BranchByRow.OfType<Branch>(), .. DcLines],
        Interfaces = Limits.Interfaces,
    };

    private Bus? ReadBus(MatlabRow row)
    {
        double number = row[BusColumn.Number];
        double area = row[BusColumn.Area];
        if (!(number >= 0 && double.IsInteger(number)) || !double.IsInteger(area))
        {
            throw new InputException($"the bus number {number} and its area {area} must be whole numbers.");
        }

        // A DC power flow counts a shunt's conductance as load, at a voltage of 1 per unit. Adding 0 turns -0 into 0.
        double loadMw = row[BusColumn.Demand] + row[BusColumn.ShuntDemand];
        Bus? bus = row[BusColumn.Type] == ChangeCodes.IsolatedBus ? null : new Bus
        {
            Name = $"{number + 0.0}",
            Area = $"{area + 0.0}",
            LoadShare = Bounds.Within(loadMw, -Bounds.Largest, Bounds.Largest, "PD with GS"),
            Kv = row[BusColumn.BaseKv] == 0 ? null : row[BusColumn.BaseKv],
            ShuntMvar = row[BusColumn.Shunt],
        };
        if (bus is null && row[BusColumn.Demand] > 0)
        {
            isolatedLoads.Add($"{number}");
        }

        if (!buses.TryAdd(number, bus))
        {
            throw new InputException($"an earlier row is also bus {number}. Give each its own number.");
        }

        return bus;
    }

    private Branch? ReadBranch(MatlabRow row, double baseMva)
    {
        (Bus? from, Bus? to) = Ends(row);
        bool isTransformer = row[BranchColumn.Tap] != 0 || from?.Kv != to?.Kv;

        // Named before it can be left out, so that switching one circuit off does not rename its twin.
        string name = names.Take($"{(isTransformer ? 'T' : 'L')}{row[BranchColumn.From]}-{row[BranchColumn.To]}");
        if (from is null || to is null || row[BranchColumn.Status] == 0)
        {
            return null;
        }

        if (row[BranchColumn.Reactance] == 0)
        {
            withoutReactance.Add(name);
        }

        var branch = new Branch
        {
            Name = name,
            Type = isTransformer ? "transformer" : "line",
            FromBus = from.Name,
            ToBus = to.Name,
            ReactancePu = row[BranchColumn.Reactance] == 0 ? LeastReactancePu : row[BranchColumn.Reactance] * (100 / baseMva),
            TapRatio = row[BranchColumn.Tap] == 0 ? 1 : row[BranchColumn.Tap],
            PhaseShiftDegrees = row[BranchColumn.Shift],
            RatingMw = Limit(row[BranchColumn.RateA]),
            EmergencyMw = Limit(row[BranchColumn.RateC]) ?? Limit(row[BranchColumn.RateB]),
        };
        Limits.AddAngles(branch, row);
        return branch;
    }

    private Branch? ReadDcLine(MatlabRow row)
    {
        (Bus? from, Bus? to) = Ends(row);
        string name = names.Take($"DC{row[BranchColumn.From]}-{row[BranchColumn.To]}");
        if (from is null || to is null || row[DcLineColumn.Status] == 0)
        {
            return null;
        }

        if (row[DcLineColumn.FixedLoss] != 0 || row[DcLineColumn.LossShare] != 0)
        {
            lossyLines.Add(name);
        }

        return new Branch
        {
            Name = name,
            Type = "dc",
            FromBus = from.Name,
            ToBus = to.Name,
            RatingMw = Limits.AddDcLine(name, row[DcLineColumn.Min], row[DcLineColumn.Max]),
        };
    }

    private (Bus? From, Bus? To) Ends(MatlabRow row)
    {
        if (row[BranchColumn.From] == row[BranchColumn.To])
        {
            throw new InputException($"it joins bus {row[BranchColumn.From]} to itself. Mend one end.");
        }

        return (BusOf(row[BranchColumn.From]), BusOf(row[BranchColumn.To]));
    }

    private void Report(int dcRowCount)
    {
        int left = BusByRow.Count(bus => bus is null) + BranchByRow.Count(branch => branch is null) + dcRowCount - DcLines.Length;
        if (left > 0)
        {
            source.Faults.Note($"{source.File}: {left} isolated buses and branches out of service are left out.");
        }

        if (withoutReactance.Count > 0)
        {
            source.Faults.Note($"{source.File}: branches of no reactance are given 0.000001 per unit, which holds their ends at "
                + $"one angle: {Spelling.List(withoutReactance, NamesShown)}.");
        }

        Warn(isolatedLoads, "these buses have load, but are isolated (type 4)",
            "Their load is left out, as MATPOWER leaves it, and does not count as unserved. Give them type 1 if it should.");
        Warn(lossyLines, "the losses of these DC lines are left out",
            "Supply is overstated by as much. To allow for them, add them to the PD of the receiving bus, and set them to 0.");
        Warn(Limits.CrossedAngles, "these branches have an ANGMIN above their ANGMAX",
            "Their angles are not limited, so the risk may be understated. Write the lower angle first.");
    }

    private void Warn(IReadOnlyList<string> concerned, string finding, string rest)
    {
        if (concerned.Count > 0)
        {
            source.Faults.Warn($"{source.File}: {finding}: {Spelling.List(concerned, NamesShown)}. {rest}");
        }
    }
}
