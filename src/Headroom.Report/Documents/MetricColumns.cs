using Headroom.Risk;

namespace Headroom.Report;

/// <summary>Risk metrics under their fixed keys, labels, units and meanings.</summary>
internal static class MetricColumns
{
    public static ResultTable<T> Metric<T>(
        this ResultTable<T> table, Metric metric, Func<T, ResultCell> value, bool perYear, bool inTerminal = true) =>
        table.Column(metric.Key(), metric.Label(), value, metric.Unit(perYear) ?? "", metric.Meaning(), inTerminal: inTerminal);

    public static ResultFigures Metric(this ResultFigures figures, Metric metric, ResultCell value, bool perYear, bool headline = false) =>
        figures.Add(metric.Key(), metric.Label(), value, metric.Unit(perYear) ?? "", metric.Meaning(), headline: headline);
}
