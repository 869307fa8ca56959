using Headroom.Risk;

namespace Headroom.Report;

/// <summary>Risk metrics under their fixed keys, labels, units and meanings.</summary>
internal static class MetricColumns
{
    public static ResultTable<T> Metric<T>(
        this ResultTable<T> table, Metric metric, Func<T, ResultCell> value, bool perYear, bool inTerminal = true) =>
        table.Column(metric.Key(), Label(metric, perYear), value, metric.Unit(perYear) ?? "", Meaning(metric, perYear),
            inTerminal: inTerminal);

    public static ResultFigures Metric(
        this ResultFigures figures, Metric metric, ResultCell value, bool perYear, bool headline = false) =>
        figures.Add(metric.Key(), Label(metric, perYear), value, metric.Unit(perYear) ?? "", Meaning(metric, perYear),
            headline: headline);

    private static string Label(Metric metric, bool perYear) =>
        perYear ? metric.Label() : metric.Label().Replace("Annual", "Period");

    private static string Meaning(Metric metric, bool perYear) =>
        perYear ? metric.Meaning() : metric.Meaning().Replace("year", "period");
}
