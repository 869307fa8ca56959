namespace Headroom.Formats.Studies;

/// <summary>The warnings about some inputs, sorted into those that the planner has acknowledged and those still open.</summary>
/// <remarks>An acknowledgement covers one warning, so the same finding in a second row is never covered unseen.</remarks>
internal sealed class AcknowledgementLedger(IReadOnlyList<Acknowledgement> acknowledgements)
{
    private readonly List<Acknowledgement> unused = [.. acknowledgements];
    private readonly HashSet<string> seen = [];
    private readonly List<string> open = [];
    private readonly List<(string Warning, Acknowledgement By)> acknowledged = [];

    public IReadOnlyList<string> Open => open;

    public IReadOnlyList<(string Warning, Acknowledgement By)> Acknowledged => acknowledged;

    /// <summary>The acknowledgements that match none of the warnings.</summary>
    public IEnumerable<Acknowledgement> Idle =>
        unused.Where(each => !seen.Any(warning => AcknowledgementText.Covers(each.Warning, warning)));

    public static AcknowledgementLedger Of(IEnumerable<string> warnings, IReadOnlyList<Acknowledgement> acknowledgements)
    {
        var ledger = new AcknowledgementLedger(acknowledgements);
        ledger.Add(warnings);
        return ledger;
    }

    /// <summary>Enters some warnings, and returns those that are new and that nothing covers.</summary>
    public List<string> Add(IEnumerable<string> warnings)
    {
        List<string> found = [];
        foreach (string warning in warnings)
        {
            if (seen.Add(warning))
            {
                found.Add(warning);
            }
        }

        if (unused.Count > 0)
        {
            // Of two warnings that differ only in their rows, the one that was quoted is the one that was checked.
            found = Uncovered(found, AcknowledgementText.Quotes);
            found = Uncovered(found, AcknowledgementText.Covers);
        }

        open.AddRange(found);
        return found;
    }

    private List<string> Uncovered(List<string> warnings, Func<string, string, bool> matches)
    {
        List<string> uncovered = [];
        foreach (string warning in warnings)
        {
            // The longest goes first, as a shorter one may fit another warning too.
            if (unused.Where(each => matches(each.Warning, warning)).MaxBy(each => each.Warning.Length) is { } match)
            {
                unused.Remove(match);
                acknowledged.Add((warning, match));
            }
            else
            {
                uncovered.Add(warning);
            }
        }

        return uncovered;
    }
}
