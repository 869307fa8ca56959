using Headroom.Formats.Tables;
using Headroom.Model;

namespace Headroom.Formats.Matpower;

/// <summary>Turns the labels of a change table that are not hours into contingencies.</summary>
internal sealed class ContingencyStates
{
    private const int LabelsShown = 5;

    private readonly ChangeTable table;
    private readonly CaseTables tables;
    private readonly MatpowerNetwork network;
    private readonly Unit?[] units;
    private readonly LoadGroups groups;
    private readonly UnusedChanges unused;
    private readonly List<Contingency> contingencies = [];

    // The labels that have no probability and need one, whose rows give several, and whose probability only contingency uses.
    private readonly List<string> unweighted = [];
    private readonly List<string> ambiguous = [];
    private readonly List<string> unsampled = [];
    private int idleCount;

    private ContingencyStates(ChangeTable table, CaseTables tables, MatpowerNetwork network, Unit?[] units)
    {
        this.table = table;
        this.tables = tables;
        this.network = network;
        this.units = units;
        groups = new LoadGroups(tables, table, table.States);
        unused = new UnusedChanges(table);
    }

    /// <summary>
    /// The contingencies. One that only derates a unit also becomes a derated state of it, in <paramref name="units"/>.
    /// </summary>
    public static List<Contingency> Of(ChangeTable table, CaseTables tables, MatpowerNetwork network, Unit?[] units)
    {
        var states = new ContingencyStates(table, tables, network, units);
        table.Faults.ThrowIfAny();
        Array.ForEach(table.States, states.Add);
        table.Faults.ThrowIfAny();
        states.Report();
        return states.contingencies;
    }

    private void Add(ChangeSet set)
    {
        int faultsBefore = table.Faults.Count;
        Array.ForEach(set.Changes, change => table.Try(change, () => Bounds.Within(change.Probability, 0, 1, "The probability")));
        var changed = new ChangedCase(tables, groups, table, set, unused);
        List<Resource> lost = [];
        List<ContingencyChange> changes = [];
        foreach ((CaseCell cell, Change by) in changed.Touched)
        {
            lost.AddRange(Lost(cell, changed).Where(each => each is not Unit { Count: 0 }));
            table.Try(by, () => changes.AddRange(changed.Differs(cell) ? ChangesOf(cell, changed, by) : []));
        }

        table.Try(set.Changes[^1], () => changes.AddRange(LoadChanges(changed)));
        if (lost.Count + changes.Count == 0)
        {
            idleCount += set.Changes.All(change => change.IsOutage) ? 1 : 0;
        }
        else if (table.Faults.Count == faultsBefore)
        {
            Add(set, lost, [.. changes.Distinct()]);
        }
    }

    private void Add(ChangeSet set, List<Resource> lost, ContingencyChange[] changes)
    {
        // What is lost has an outage rate to tell its probability. A mere change has none.
        bool needsProbability = lost.Count == 0;
        contingencies.Add(new Contingency
        {
            Name = table.Hours.Length > 0 ? $"S{set.Label}" : $"C{set.Label}",
            Branches = [.. lost.OfType<Branch>().Select(branch => branch.Name).Distinct()],
            Units = [.. lost.OfType<Unit>().Select(unit => unit.Name).Distinct()],
            Changes = changes,
            Probability = set.Probability == 0 && !needsProbability ? null : set.Probability,
        });
        if (set.Changes.Any(change => change.Probability != set.Probability && change.Probability != 0))
        {
            ambiguous.Add($"{set.Label}");
        }
        else if (set.Probability == 0 && needsProbability)
        {
            unweighted.Add($"{set.Label}");
        }

        if (set.Probability > 0 && !(lost.Count == 0 && changes is [var only] && TryDerate(only, set.Probability)))
        {
            unsampled.Add($"{set.Label}");
        }
    }

    private bool TryDerate(ContingencyChange change, double probability)
    {
        if (change is not { Kind: ChangeKind.CapacityFactor, Value: < 1 })
        {
            return false;
        }

        int row = Array.FindIndex(units, unit => unit?.Name == change.Of);
        Unit whole = units[row]!;
        var state = new DeratedState { LostMw = Math.Round(whole.CapacityMw * (1 - change.Value), 9), Probability = probability };
        Unit derated = whole with { DeratedStates = [.. whole.DeratedStates, state] };
        bool fits = derated.StateProbabilitiesFit && derated.DeratesFitCapacity;
        units[row] = fits ? derated : whole;
        return fits;
    }

    private IEnumerable<Resource> Lost(CaseCell cell, ChangedCase changed)
    {
        switch (cell.Part, cell.Column)
        {
            case (CasePart.Branch, BranchColumn.Status) when changed[cell] == 0 && network.BranchByRow[cell.Row] is { } branch:
                return [branch];
            case (CasePart.Generator, GenColumn.Status) when changed[cell] <= 0 && units[cell.Row] is { } unit:
                return [unit];
            case (CasePart.Bus, BusColumn.Type) when network.BusByRow[cell.Row]?.Name is { } bus:
                IEnumerable<Branch> branches = network.BranchByRow.OfType<Branch>().Concat(network.DcLines);
                return
                [
                    .. branches.Where(each => each.FromBus == bus || each.ToBus == bus),
                    .. units.OfType<Unit>().Where(each => each.Bus == bus),
                ];
            default:
                return [];
        }
    }

    private ContingencyChange[] ChangesOf(CaseCell cell, ChangedCase changed, Change by)
    {
        if (Omission.IsAcData(cell, tables.Generators.Rows.Count))
        {
            // Scaling a dispatchable load moves its PG, which only a later CT_ADD reads.
            return by.Part == CasePart.Load ? [] : Omit(Omission.AcData, by);
        }

        return cell.Part switch
        {
            CasePart.Branch => BranchChanges(cell, changed, by),
            CasePart.Generator when cell.Column is GenColumn.Status or GenColumn.Max => GeneratorChanges(cell.Row, changed, by),
            CasePart.Generator or CasePart.Cost => Omit(Omission.OperationInState, by),
            _ => [],
        };
    }

    private ContingencyChange[] Omit(Omission omission, Change by)
    {
        unused.Add(omission, by);
        return [];
    }

    private ContingencyChange[] GeneratorChanges(int row, ChangedCase changed, Change by)
    {
        double maxMw = Math.Min(changed.Generator(row, GenColumn.Max), ImportedNetwork.UnlimitedMw);
        bool makesPower = units[row] is { Count: > 0, CapacityMw: > 0 };
        if (changed.Generator(row, GenColumn.Status) <= 0)
        {
            return [];
        }

        if (!makesPower)
        {
            return maxMw == 0 ? [] : Omit(maxMw > 0 ? Omission.SwitchingOn : Omission.OperationInHour, by);
        }

        double factor = Bounds.Size(maxMw, "PMAX") / units[row]!.CapacityMw;
        return factor == 1 ? [] : [Changing(ChangeKind.CapacityFactor, units[row]!.Name, factor)];
    }

    private ContingencyChange[] BranchChanges(CaseCell cell, ChangedCase changed, Change by)
    {
        if (changed.Branch(cell.Row, BranchColumn.Status) == 0)
        {
            return [];
        }

        if (network.BranchByRow[cell.Row] is not { } branch)
        {
            return Omit(Omission.SwitchingOn, by);
        }

        double? LimitMw(int column) => Bounds.Size(MatpowerNetwork.Limit(changed.Branch(cell.Row, column)), "A rating");
        double? emergencyMw = LimitMw(BranchColumn.RateC) ?? LimitMw(BranchColumn.RateB);
        double normalMw = LimitMw(BranchColumn.RateA) ?? ImportedNetwork.UnlimitedMw;
        return cell.Column switch
        {
            BranchColumn.Status => [],
            BranchColumn.RateA => [Changing(ChangeKind.Rating, branch.Name, normalMw)],
            BranchColumn.RateB or BranchColumn.RateC when emergencyMw == branch.EmergencyMw => [],
            BranchColumn.RateB or BranchColumn.RateC => [Changing(ChangeKind.Emergency, branch.Name, emergencyMw ?? normalMw)],
            _ => Omit(Omission.Impedance, by),
        };
    }

    // The rest of an area comes before its buses that go alone, each of which must then be kept from taking the area's factor.
    private IEnumerable<ContingencyChange> LoadChanges(ChangedCase changed)
    {
        double? scaledArea = null;
        foreach ((int index, LoadGroup group) in groups.All.Index().Where(each => !each.Item.IsIsolated))
        {
            Bus bus = network.BusByRow[group.Buses[0]]!;
            double loadMw = changed.LoadMw(index);
            bool isChanged = loadMw != group.TotalMw;
            if (!group.IsAlone && isChanged)
            {
                scaledArea = group.Area;
                yield return Changing(ChangeKind.AreaLoadFactor, bus.Area, loadMw / group.TotalMw);
            }
            else if (group.TotalMw == 0 && isChanged)
            {
                yield return Changing(ChangeKind.BusLoadAdded, bus.Name, loadMw);
            }
            else if (group.TotalMw != 0 && (isChanged || scaledArea == group.Area))
            {
                yield return Changing(ChangeKind.BusLoadFactor, bus.Name, loadMw / group.TotalMw);
            }
        }
    }

    private static ContingencyChange Changing(ChangeKind kind, string name, double value) =>
        new() { Kind = kind, Of = name, Value = value };

    private void Report()
    {
        Faults faults = table.Faults;
        faults.Note($"{table.File}: {contingencies.Count} contingencies."
            + (idleCount > 0 ? $" Another {idleCount} are left out, as what they take out is not in service." : ""));
        unused.Report();
        Warn(ambiguous, "the rows give more than one probability. The first row's is used, and the risk is in proportion to it. "
            + "Give every row of a label the same.");
        Warn(unweighted, "nothing is switched off and no probability is given. Such a contingency is examined, but adds no risk. "
            + "Give it a probability in the second column or, if the labels are hours, name the file scenarios_X.m.");
        Warn(unsampled, "the probability is used by the contingency command alone. Others draw outages at the default rates and "
            + "never meet this state, so they can understate the risk. To give a unit its own rate, convert the study and "
            + "edit units.csv.");
    }

    private void Warn(List<string> labels, string finding)
    {
        if (labels.Count > 0)
        {
            string noun = labels.Count > 1 ? "labels" : "label";
            table.Faults.Warn($"{table.File}, {noun} {Faults.List(labels, LabelsShown)}: {finding}");
        }
    }
}
