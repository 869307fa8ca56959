using Headroom.Model;
using Headroom.Work;

namespace Headroom.Formats.Matpower;

/// <summary>One value of a case. Its row counts from 0, and its column from 1.</summary>
internal readonly record struct CaseCell(CasePart Part, int Row, int Column);

/// <summary>A case after the changes of one label, as in MATPOWER's <c>apply_changes</c> and <c>scale_load</c>.</summary>
internal sealed class ChangedCase
{
    private readonly CaseTables tables;
    private readonly LoadGroups groups;
    private readonly UnusedChanges unused;
    private readonly double[] demandMw;
    private readonly double[] shuntMw;
    private readonly OrderedDictionary<CaseCell, (double Value, Change By)> cells = [];

    /// <summary>Applies a label's changes. One that cannot be made is a fault of its table.</summary>
    public ChangedCase(CaseTables tables, LoadGroups groups, ChangeTable table, ChangeSet set, UnusedChanges unused)
    {
        this.tables = tables;
        this.groups = groups;
        this.unused = unused;
        demandMw = Array.ConvertAll(groups.All, group => group.DemandMw);
        shuntMw = Array.ConvertAll(groups.All, group => group.ShuntMw);
        foreach (Change change in set.Changes)
        {
            Cancellation.Check();
            table.Try(change, () => Apply(change));
        }
    }

    /// <summary>The cells that were set, other than the buses' loads, in order and each with its last change.</summary>
    public IEnumerable<(CaseCell Cell, Change By)> Touched => cells.Select(each => (each.Key, each.Value.By));

    public double this[CaseCell cell] =>
        cells.TryGetValue(cell, out (double Value, Change) changed) ? changed.Value : Before(cell);

    /// <summary>Whether a cell now has another value than in the case.</summary>
    public bool Differs(CaseCell cell) => this[cell] != Before(cell);

    public double Generator(int row, int column) => this[new CaseCell(CasePart.Generator, row, column)];

    public double Branch(int row, int column) => this[new CaseCell(CasePart.Branch, row, column)];

    /// <summary>All that a group of buses must be served.</summary>
    public double LoadMw(int group) => demandMw[group] + shuntMw[group] + groups.All[group].FirmMw;

    // A whole cost curve has no one value, so it differs from any.
    private double Before(CaseCell cell) => cell.Column < 1 ? double.NaN : tables.Of(cell.Part).Rows[cell.Row][cell.Column];

    private void Apply(Change change)
    {
        switch (change.Part, change.Column)
        {
            case (CasePart.Load, _):
                ScaleLoad(change, groups.Of(change));
                break;
            case (CasePart.Bus, BusColumn.Demand or BusColumn.ShuntDemand):
                double[] valuesMw = change.Column == BusColumn.Demand ? demandMw : shuntMw;
                Array.ForEach(groups.Of(change), group => valuesMw[group] = CheckedMw(change.Applied(valuesMw[group])));
                break;
            default:
                foreach (int row in tables.RowsOf(change))
                {
                    var cell = new CaseCell(change.Part, row, change.Column);
                    cells[cell] = (change.Applied(this[cell]), change);
                }

                break;
        }
    }

    private static double CheckedMw(double loadMw) => Bounds.Within(loadMw, -Bounds.Largest, Bounds.Largest, "The load");

    // A load in MW is that of the whole zone, even where only its fixed or its dispatchable part is scaled to reach it.
    private void ScaleLoad(Change change, int[] zone)
    {
        int[] dispatchable = [.. tables.Drawing.Where(row => IsLoadNow(row) && zone.Contains(groups.OfBus(tables.BusOf(row))))];
        double fixedMw = zone.Sum(group => demandMw[group]);
        double dispatchableMw = dispatchable.Sum(row => -Generator(row, GenColumn.Min));
        double oldMw = (change.ScalesFixedLoad ? fixedMw : 0) + (change.ScalesDispatchableLoad ? dispatchableMw : 0);
        double keptMw = (change.ScalesFixedLoad ? 0 : fixedMw) + (change.ScalesDispatchableLoad ? 0 : dispatchableMw);
        double newMw = CheckedMw(change.Type switch
        {
            ChangeType.Multiply => oldMw * change.Value,
            ChangeType.Replace => change.Value - keptMw,
            _ => ServedMw(zone, dispatchable) + change.Value - keptMw,
        });

        // One group alone takes the new load as it is written, free of rounding.
        if (zone is [var only] && dispatchable.Length == 0 && change.ScalesFixedLoad && groups.All[only].DemandMw != 0)
        {
            demandMw[only] = newMw;
            return;
        }

        if (oldMw == 0 && newMw != 0)
        {
            RefuseOrSkip(change, hasOtherLoad: dispatchable.Length > 0 || zone.Any(group => groups.All[group].TotalMw != 0));
            return;
        }

        double factorIfNoLoad = change.Type == ChangeType.Multiply ? change.Value : 1;
        double Scaled(double mw) => CheckedMw(oldMw == 0 ? mw * factorIfNoLoad : mw * newMw / oldMw);
        foreach (int group in change.ScalesFixedLoad ? zone : [])
        {
            demandMw[group] = Scaled(demandMw[group]);
        }

        foreach (int row in change.ScalesDispatchableLoad ? dispatchable : [])
        {
            ScaleDispatchable(row, change, Scaled);
        }
    }

    // MATPOWER stops at either. A zone that has load of another kind can still be studied.
    private void RefuseOrSkip(Change change, bool hasOtherLoad)
    {
        if (!hasOtherLoad)
        {
            throw new InputException("there is no load there to scale. Give a bus some load in the case.");
        }

        unused.Add(Omission.NothingToScale, change);
    }

    private void ScaleDispatchable(int row, Change change, Func<double, double> scaled)
    {
        foreach (int column in (int[])[GenColumn.Output, GenColumn.Min])
        {
            cells[new CaseCell(CasePart.Generator, row, column)] = (scaled(Generator(row, column)), change);
        }

        // A negative code scales the cost curve with the load, which leaves a plain price as it is.
        if (change.Column < 0 && row < tables.Costs.Rows.Count && !MatpowerCosts.IsPlainPrice(tables.Costs.Rows[row]))
        {
            cells[new CaseCell(CasePart.Cost, row, ChangeCodes.CurveOutput)] = (0, change);
        }
    }

    // CT_ADD adds to MATPOWER's total_load, which leaves out isolated buses and counts a dispatchable load at its PG.
    private double ServedMw(int[] zone, int[] dispatchable)
    {
        bool IsConnected(int group) => !groups.All[group].IsIsolated;
        IEnumerable<int> connected = dispatchable.Where(row => IsConnected(groups.OfBus(tables.BusOf(row))));
        return zone.Where(IsConnected).Sum(group => demandMw[group]) - connected.Sum(row => Generator(row, GenColumn.Output));
    }

    private bool IsLoadNow(int row) =>
        Generator(row, GenColumn.Status) > 0 && Generator(row, GenColumn.Min) < 0 && Generator(row, GenColumn.Max) == 0;
}
