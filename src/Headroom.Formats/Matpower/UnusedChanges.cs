using Headroom.Formats.Tables;

namespace Headroom.Formats.Matpower;

/// <summary>Why a change is not made: what it alters, what follows from leaving it, and the cure. No effect means none.</summary>
internal sealed record Omission(string What, string? Effect = null, string? Cure = null)
{
    private const string OwnCase = "To study such a state, write it as a case of its own.";

    public static Omission AcData { get; } = new("AC data");

    public static Omission OperationInState { get; } = new("costs, ramps and least outputs in contingencies");

    public static Omission RatingInHour { get; } = new(
        "outages and ratings of branches and buses in single hours",
        "Every hour has the case's network, so the risk is understated where the table weakens it.",
        "Move those labels to a contingency table, give them probabilities, and run contingency.");

    public static Omission Impedance { get; } = new(
        "reactances, taps, phase shifts and angle limits",
        "Flows and their limits stay as in the case, so overloads and shed load may differ.",
        OwnCase);

    public static Omission SwitchingOn { get; } = new(
        "branches and generators that the case does not have in service",
        "They stay out, so the risk is probably overstated.",
        OwnCase);

    public static Omission OperationInHour { get; } = new(
        "least outputs, ramps and what generators draw",
        "Every hour has the case's, which can alter the commitment, its cost and the load that is shed.",
        OwnCase);

    public static Omission NothingToScale { get; } = new(
        "a kind of load that the area or bus does not have",
        "MATPOWER would stop there. The load stays as it was, so the risk may be understated.",
        "Give a bus some load of that kind in the case: GS is never scaled.");

    public static Omission CostInHour { get; } = new(
        "costs",
        "Every hour has the case's, which alters the dispatch and its prices, but hardly the risk.",
        OwnCase);

    /// <summary>Whether a cell has no part in a DC power flow or in dispatch.</summary>
    public static bool IsAcData(CaseCell cell, int generatorCount) => (cell.Part, cell.Column) switch
    {
        (CasePart.Bus, var column) => column != BusColumn.Type,
        (CasePart.Branch, var column) => column is not (BranchColumn.Reactance or >= BranchColumn.RateA),
        (CasePart.Generator, var column) =>
            column is not ((>= GenColumn.Status and <= GenColumn.Min) or (>= GenColumn.RampPerMinute and <= GenColumn.Ramp30)),
        _ => cell.Row >= generatorCount,
    };
}

/// <summary>Gathers the changes of a table that the study cannot hold, and tells of each kind once.</summary>
internal sealed class UnusedChanges(ChangeTable table)
{
    private const int LinesShown = 5;

    private readonly OrderedDictionary<Omission, SortedSet<int>> lines = [];

    public void Add(Omission omission, Change change)
    {
        lines.TryAdd(omission, []);
        lines[omission].Add(change.Line);
    }

    public void Report()
    {
        foreach ((Omission omission, SortedSet<int> where) in lines)
        {
            string listed = Faults.List(where.Select(line => $"{line}"), LinesShown);
            string noun = where.Count > 1 ? "lines" : "line";
            string finding = $"{table.File}, {noun} {listed}: changes to {omission.What} are not made";
            if (omission.Effect is null)
            {
                table.Faults.Note($"{finding}, as they alter no result.");
            }
            else
            {
                table.Faults.Warn($"{finding}. {omission.Effect} {omission.Cure}");
            }
        }
    }
}
