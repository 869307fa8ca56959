using Headroom.Model;

namespace Headroom.Formats.Matpower;

/// <summary>A case's limits on flow other than ratings: on angles, DC lines and interfaces. Each becomes an interface.</summary>
internal sealed class FlowLimits(MatpowerCase source)
{
    private const double FullTurnDegrees = 360;

    // The base of the model's reactances.
    private const double BaseMva = 100;

    private readonly List<BranchInterface> interfaces = [];
    private readonly Dictionary<string, (double ForwardMw, double BackwardMw)> ofTies = [];
    private readonly List<string> crossedAngles = [];
    private readonly List<BranchInterface> listed = [];

    public IReadOnlyList<BranchInterface> Interfaces => interfaces;

    /// <summary>The branches whose <c>ANGMIN</c> is not at or below their <c>ANGMAX</c>.</summary>
    public IReadOnlyList<string> CrossedAngles => crossedAngles;

    /// <summary>The interfaces of <c>mpc.if</c> that allow less flow between areas than their ties do.</summary>
    public IEnumerable<string> TighterThan(IReadOnlyList<Tie> ties)
    {
        Dictionary<string, double> limitsMw = ties.ToDictionary(tie => tie.Name, tie => tie.ForwardMw.Max);
        return listed.Where(limit => limit.Members.All(member => limitsMw.ContainsKey(member.Branch)))
            .Where(limit => Math.Min(limit.ForwardMw ?? double.MaxValue, limit.BackwardLimitMw ?? double.MaxValue)
                < limit.Members.Sum(member => limitsMw[member.Branch]))
            .Select(limit => limit.Name);
    }

    /// <summary>A tie, within the limits that its own branch has in each direction.</summary>
    public Tie Narrowed(Tie tie) => ofTies.TryGetValue(tie.Name, out (double ForwardMw, double BackwardMw) own)
        ? tie with { ForwardMw = own.ForwardMw, BackwardMw = own.BackwardMw }
        : tie;

    /// <summary>
    /// A branch carries (θ_from - θ_to - shift) / (x tap), so a limit on that angle is one on its flow. By MATPOWER's
    /// manual, an angle of 360 degrees or more is no limit, and 0 is none only if both are 0.
    /// </summary>
    public void AddAngles(Branch branch, MatlabRow row)
    {
        double leastDegrees = row[BranchColumn.LeastAngle];
        double mostDegrees = row[BranchColumn.MostAngle];
        if (row.Numbers.Length < BranchColumn.MostAngle || (leastDegrees == 0 && mostDegrees == 0))
        {
            return;
        }

        if (!(leastDegrees <= mostDegrees))
        {
            crossedAngles.Add(branch.Name);
            return;
        }

        double FlowMw(double degrees) =>
            BaseMva * double.DegreesToRadians(degrees - branch.PhaseShiftDegrees) / (branch.ReactancePu * branch.TapRatio);
        double atLeastMw = FlowMw(leastDegrees <= -FullTurnDegrees ? double.NegativeInfinity : leastDegrees);
        double atMostMw = FlowMw(mostDegrees >= FullTurnDegrees ? double.PositiveInfinity : mostDegrees);

        // A series capacitor turns the limits round. One that the ratings already keep is left out.
        double ratingMw = branch.RatingMw ?? ImportedNetwork.UnlimitedMw;
        double highestMw = Math.Max(ratingMw, branch.EmergencyMw ?? 0);
        double lowerMw = Math.Min(atLeastMw, atMostMw);
        double upperMw = Math.Max(atLeastMw, atMostMw);
        if (lowerMw > -highestMw || upperMw < highestMw)
        {
            interfaces.Add(Between(
                $"{branch.Name} angle",
                [new(branch.Name)],
                lowerMw > -highestMw ? Math.Min(lowerMw, ImportedNetwork.UnlimitedMw) : double.NegativeInfinity,
                upperMw < highestMw ? Math.Max(upperMw, -ImportedNetwork.UnlimitedMw) : double.PositiveInfinity));
            ofTies[branch.Name] = (Math.Clamp(upperMw, 0, ratingMw), Math.Clamp(-lowerMw, 0, ratingMw));
        }
    }

    /// <summary>Limits a DC line whose two directions differ, and gives the rating that covers both.</summary>
    public double AddDcLine(string name, double minMw, double maxMw)
    {
        double forwardMw = Math.Clamp(maxMw, 0, ImportedNetwork.UnlimitedMw);
        double backwardMw = Math.Clamp(-minMw, 0, ImportedNetwork.UnlimitedMw);
        if (forwardMw != backwardMw)
        {
            double lowerMw = minMw > 0 ? Math.Min(minMw, forwardMw) : -backwardMw;
            double upperMw = maxMw < 0 ? Math.Max(maxMw, -backwardMw) : forwardMw;
            interfaces.Add(Between(name, [new(name)], lowerMw, upperMw));
            ofTies[name] = (forwardMw, backwardMw);
        }

        return Math.Max(forwardMw, backwardMw);
    }

    /// <summary>The map has an interface and a branch's row, negative against the flow. Limits are lower, upper.</summary>
    public void AddInterfaces(Branch?[] branchByRow)
    {
        MatlabValue map = source.Table("if.map", 2);
        InterfaceMember?[] members = source.Build(map, (row, _) => MemberOf(row[2], branchByRow));
        ILookup<double, InterfaceMember?> byInterface = members.Index()
            .ToLookup(each => map.Rows[each.Index][1], each => each.Item);
        MatlabValue limits = source.Table("if.lims", 3);
        BranchInterface?[] built = source.Build(limits, (row, _) =>
            Between($"interface {row[1]}", [.. byInterface[row[1]].OfType<InterfaceMember>()], row[2], row[3]));
        listed.AddRange(built.OfType<BranchInterface>().Where(limit => limit.Members.Count > 0));
        interfaces.AddRange(listed);

        double[] halfGiven = [.. byInterface.Select(each => each.Key).Except(limits.Rows.Select(row => row[1]))];
        halfGiven = [.. halfGiven, .. limits.Rows.Select(row => row[1]).Where(number => !byInterface.Contains(number))];
        if (halfGiven.Length > 0)
        {
            source.Faults.Warn(
                $"{source.File}: interface {Spelling.List(halfGiven.Select(number => $"{number}"))} is in only one of mpc.if.map "
                + "and mpc.if.lims. It limits no flow, so the risk may be understated. List it in both.");
        }
    }

    // A flow that must run backward is a least flow with the members turned round.
    private static BranchInterface Between(string name, InterfaceMember[] members, double lowerMw, double upperMw)
    {
        if (lowerMw > upperMw)
        {
            throw new InputException($"the lower limit, {lowerMw}, is above the upper, {upperMw}. Write the lower first.");
        }

        if (upperMw < 0)
        {
            return Between(name, [.. members.Select(member => member with { Weight = -member.Weight })], -upperMw, -lowerMw);
        }

        return new BranchInterface
        {
            Name = name,
            Members = members,
            LeastFlowMw = lowerMw > 0 ? lowerMw : null,
            BackwardMw = lowerMw is > 0 or <= -Bounds.Largest ? null : 0 - lowerMw,
            ForwardMw = upperMw >= Bounds.Largest ? null : upperMw,
        };
    }

    private static InterfaceMember? MemberOf(double signedRow, Branch?[] branchByRow)
    {
        double number = Math.Abs(signedRow);
        if (!double.IsInteger(number) || number == 0 || number > branchByRow.Length)
        {
            throw new InputException($"mpc.branch has no row {number}. Mend the number.");
        }

        return branchByRow[(int)number - 1] is { } branch ? new InterfaceMember(branch.Name, Math.Sign(signedRow)) : null;
    }
}
