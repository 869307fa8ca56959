using Headroom.Formats.Tables;
using Headroom.Markov;

namespace Headroom.Formats.Records;

/// <summary>A Markov chain as a table of <c>from</c>, <c>to</c> and <c>rate_per_year</c>.</summary>
internal static class ChainTable
{
    private const int MaxRows = 1_000_000;

    private static readonly Column s_from = new("from", "from_state", "source");
    private static readonly Column s_to = new("to", "to_state", "target");
    private static readonly Column s_rate = new("rate_per_year", "transitions_per_year");

    /// <exception cref="InputException">With every fault in the table, or in the chain that it makes.</exception>
    public static MarkovChain Read(string path, Faults faults)
    {
        Table table = Table.Read(path, faults, s_from, s_to, s_rate);
        if (table.RowCount > MaxRows)
        {
            throw new InputException($"{table.Name}: it has {table.RowCount:N0} transitions; the limit is {MaxRows:N0}.");
        }

        UnusedColumns.Report(table);
        List<Transition> transitions = [];
        HashSet<(string, string)> seen = [];
        bool hasWarned = false;
        foreach (Row row in table.Rows)
        {
            int faultsBefore = faults.Count;
            var transition = new Transition(row.Text(s_from), row.Text(s_to), row.Number(s_rate));
            if (faults.Count == faultsBefore && MarkovChain.Fault(transition) is { } fault)
            {
                row.Fault(transition.From == transition.To ? s_to : s_rate, fault);
            }

            if (!seen.Add((transition.From, transition.To)) && !hasWarned)
            {
                faults.Warn(
                    $"{row.Place}: {Faults.Quote(transition.From)} to {Faults.Quote(transition.To)} is given more than once. "
                        + "The rates of repeated transitions are added.");
                hasWarned = true;
            }

            transitions.Add(transition);
        }

        faults.ThrowIfAny();
        MarkovChain? chain = faults.Try(() => new MarkovChain(transitions), table.Name);
        faults.ThrowIfAny();
        return chain!;
    }
}
