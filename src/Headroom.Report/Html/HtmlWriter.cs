using System.Net;
using System.Security.Cryptography;
using System.Text;
using Headroom.Risk;

namespace Headroom.Report;

/// <summary>A result as one page that needs no network. Its words and tables need no script either; only its charts do.</summary>
public sealed class HtmlWriter
{
    private const int MostRows = 250;
    private const int MostRowsUnfolded = 30;

    private readonly StreamWriter html;
    private readonly ResultDocument document;
    private readonly Provenance provenance;
    private readonly Func<string, string> wording;

    private HtmlWriter(StreamWriter html, ResultDocument document, Provenance provenance)
    {
        this.html = html;
        this.document = document;
        this.provenance = provenance;
        wording = document.WordingFor(provenance);
    }

    /// <summary>The page as text.</summary>
    public static string Text(ResultDocument document, Provenance provenance) =>
        Utf8Text.Of(stream => Write(document, provenance, stream));

    /// <summary>Writes the page in UTF-8, and leaves the stream open.</summary>
    public static void Write(ResultDocument document, Provenance provenance, Stream stream)
    {
        using var html = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        new HtmlWriter(html, document, provenance).Page();
    }

    private static string Encode(string? text) => WebUtility.HtmlEncode(TerminalWriter.Printable(text ?? ""));

    private static string Hash(string script) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'";

    private static string Interval(ResultColumn figure)
    {
        ResultCell cell = figure.Cells[0];
        if (!cell.IsUncertain)
        {
            return "";
        }

        if (cell.Estimate.Upper95 is not null)
        {
            return "None seen; 95% upper bound";
        }

        // Each end keeps the digits of the figure itself.
        string End(double value) => ((ResultCell)(cell.Estimate with { Mean = value })).Display(figure.Format).Split(' ')[0];
        (double low, double high) = cell.Estimate.Interval95;
        low = Metrics.All.Any(metric => metric.Key() == figure.Key) ? Math.Max(0, low) : low;
        return $"95% interval {End(low)} to {End(high)}{(figure.Display(0).EndsWith('%') ? "%" : "")}";
    }

    private string Sentence(string? text) => Encode(wording(text ?? ""));

    private void Page()
    {
        Chart[] charts = [.. document.Charts.Where(chart => !chart.IsBlank)];
        string[] scripts = charts.Length > 0 ? [Assets.Plotly(), Assets.Script()] : [];
        string policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data: blob:; base-uri 'none'; script-src "
            + (scripts.Length > 0 ? string.Join(' ', scripts.Select(Hash)) : "'none'");
        string title = provenance.Study is null ? document.Title : $"{document.Title}: {provenance.Study}";
        html.WriteLine($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <link rel="icon" href="data:,">
            <title>{Encode(title)}</title>
            <style>{Assets.Style()}</style>
            </head>
            <body>
            <main>
            """);
        Answer();
        Charts(charts);
        Tables();
        Closing();
        html.WriteLine("</main>");
        if (charts.Length > 0)
        {
            html.WriteLine(
                $"<script type=\"application/json\" id=\"chart-data\">{ChartData.Json(charts, document.Tables)}</script>");
        }

        Array.ForEach(scripts, script => html.WriteLine($"<script>{script}</script>"));
        html.WriteLine("</body>\n</html>");
    }

    private void Answer()
    {
        // The badge says in words what the colour says, for readers and printers that lack it.
        (string tone, string words) = document.Tone switch
        {
            Tone.Met => ("met", "✓ Criterion met"),
            Tone.Missed => ("missed", "✕ Criterion not met"),
            Tone.Uncertain => ("uncertain", "? Uncertain"),
            _ => ("neutral", ""),
        };
        bool hasCriterion = document.Assumptions.Any(assumption => assumption.Key is "target" or "risk");
        string badge = hasCriterion && words.Length > 0 ? $"<span class=\"badge\">{words}</span>" : "";
        html.WriteLine($"<header><p class=\"kind\">{Encode(document.Title)}</p>");
        html.WriteLine($"<h1>{Encode(provenance.Study ?? document.Title)}</h1></header>");
        html.WriteLine($"<section class=\"answer {tone}\">{badge}<p class=\"verdict\">{Sentence(document.Verdict)}</p>");
        foreach (string sentence in document.Lead)
        {
            html.WriteLine($"<p>{Sentence(sentence)}</p>");
        }

        html.WriteLine("</section>");
        Caveats("input-warnings", "Warnings about the input", [.. provenance.InputWarnings.Select(Sentence)]);
        Caveats("acknowledged", "Warnings that the study acknowledges", [.. provenance.AcknowledgedWarnings.Select(WithReason)]);
        html.WriteLine("<div class=\"cards\">");
        foreach (ResultColumn figure in document.Tables.SelectMany(table => table.Columns).Where(column => column.Headline))
        {
            html.WriteLine(
                $"<div class=\"card\"><p class=\"label\">{Encode(figure.Label)}</p>"
                + $"<p><b>{Encode(figure.Display(0))}</b> <span class=\"unit\">{Encode(figure.Unit)}</span></p>"
                + $"<p class=\"interval\">{Interval(figure)}</p>"
                + $"<p class=\"meaning\">{Encode(figure.Meaning)}</p></div>");
        }

        html.WriteLine("</div>");
    }

    private string WithReason(AcknowledgedWarning each) =>
        $"{Sentence(each.Warning)}<br><i>{(each.Reason is null ? "No reason is given." : $"Reason: {Encode(each.Reason)}")}</i>";

    private void Caveats(string kind, string heading, string[] itemsHtml)
    {
        if (itemsHtml.Length > 0)
        {
            string list = string.Concat(itemsHtml.Select(item => $"<li>{item}</li>\n"));
            html.WriteLine($"<section class=\"caveats {kind}\"><h3>{heading}</h3>\n<ul>{list}</ul></section>");
        }
    }

    private void Charts(Chart[] charts)
    {
        if (document.Charts.Count == 0)
        {
            return;
        }

        html.WriteLine(
            "<h2>Charts</h2>\n<noscript><p>The charts need JavaScript. Their figures are in the tables below.</p></noscript>");
        html.WriteLine("<div class=\"charts\">");

        // Charts go two abreast, and one left over takes the whole width.
        Chart[] paired = [.. charts.Where(chart => chart is not (NetworkChart or HeatMap { PanelBy: not null }))];
        Chart? odd = paired.Length % 2 == 0 ? null : paired.OfType<AreaChart>().FirstOrDefault() ?? paired[^1];
        foreach (Chart chart in charts)
        {
            string size = paired.Contains(chart) && chart != odd ? "half" : "wide";
            string cut =
                chart.Table.RowCount > chart.MostRows ? $" Only the first {Words.Count(chart.MostRows, "row")} are used." : "";
            html.WriteLine(
                $"<figure class=\"{size}\"><h3>{Encode(chart.Title)}</h3><div class=\"plots\"></div>"
                + $"<figcaption>{Sentence(chart.Caption)}{cut}</figcaption></figure>");
        }

        html.WriteLine("</div>");
        if (charts.Length < document.Charts.Count)
        {
            string titles = string.Join("; ", document.Charts.Where(chart => chart.IsBlank).Select(chart => chart.Title));
            html.WriteLine($"<p class=\"aside\">Not drawn, since every value is zero: {Encode(titles)}.</p>");
        }
    }

    private void Tables()
    {
        ResultTable[] tables = [.. document.Tables.Where(table => table.RowCount > 0 && !table.IsCsvOnly)];
        html.WriteLine("<h2>Figures</h2>");
        if (tables.Any(table => table.Columns.Any(column => column.Cells.Any(cell => cell.IsUncertain))))
        {
            html.WriteLine(
                "<p class=\"aside\">± is one standard error of sampling. Bands and bars in the charts are 95% intervals.</p>");
        }

        html.WriteLine("<div class=\"tables\">");
        foreach (ResultTable table in tables.Where(table => !table.IsFolded))
        {
            html.WriteLine($"<section class=\"table\"><h3>{Sentence(table.Title)}</h3>");
            int shown = table.RowCount <= 2 * MostRowsUnfolded ? table.RowCount : MostRowsUnfolded;
            Table(table, 0, shown);
            if (shown < table.RowCount)
            {
                html.WriteLine($"<details class=\"rest\"><summary>{Words.Count(table.RowCount - shown, "more row")}</summary>");
                Table(table, shown, Math.Min(table.RowCount, MostRows));
                html.WriteLine("</details>");
            }

            Rest(table);
            html.WriteLine("</section>");
        }

        html.WriteLine("</div>");
        foreach (ResultTable table in tables.Where(table => table.IsFolded))
        {
            html.WriteLine($"<details class=\"data\"><summary>{Sentence(table.Title)}</summary>");
            Table(table, 0, Math.Min(table.RowCount, MostRows));
            Rest(table);
            html.WriteLine("</details>");
        }
    }

    private void Rest(ResultTable table)
    {
        if (table.RowCount > MostRows)
        {
            html.WriteLine(
                $"<p class=\"aside\">All {Words.Count(table.RowCount, "row")} are in {CsvWriter.FileName(table)}.</p>");
        }
    }

    private void Table(ResultTable table, int from, int to)
    {
        html.Write($"<div class=\"scroll\"><table data-key=\"{table.Key}\" data-from=\"{from}\">");
        if (table.Shape == TableShape.Figures)
        {
            foreach (ResultColumn column in table.Columns)
            {
                html.WriteLine(
                    $"<tr><th scope=\"row\">{Encode(column.Label)}</th><td class=\"number\" data-key=\"{Encode(column.Key)}\">"
                    + $"{Encode(column.Display(0))}</td><td class=\"unit\">{Encode(column.Unit)}</td></tr>");
            }
        }
        else
        {
            ResultColumn[] columns = [.. table.FilledColumns];
            string[] classes = [.. columns.Select(
                column => column.IsNumeric ? " class=\"number\"" : column.Cells[0].IsTime ? " class=\"time\"" : "")];
            html.WriteLine("<thead><tr>" + string.Concat(columns.Select((column, i) =>
                $"<th{classes[i]} data-key=\"{Encode(column.Key)}\">{Encode(column.Label)}"
                + $"<span class=\"unit\">{Encode(column.Unit)}</span></th>")));
            html.WriteLine("</tr></thead>");
            for (int row = from; row < to; row++)
            {
                var cells = columns.Select((column, i) => $"<td{classes[i]}>{Encode(column.Display(row, wording))}</td>");
                html.WriteLine($"<tr>{string.Concat(cells)}</tr>");
            }
        }

        html.WriteLine("</table></div>");
    }

    private void Closing()
    {
        Bullets("Notes", document.Notes);
        Bullets("Warnings", [.. provenance.Warnings.Except(provenance.InputWarnings)]);
        Terms("Assumptions", document.StatedAssumptions.Select(assumption => (assumption.Label, Sentence(assumption.Text))));
        IEnumerable<ResultColumn> explained = document.Tables.Where(table => !table.IsCsvOnly && table.RowCount > 0)
            .SelectMany(table => table.FilledColumns).Where(column => column.Meaning is not null);
        Terms("What the figures mean", explained.Select(column => (column.Label, Encode(column.Meaning))).Distinct());

        Assumption? seed = document.Assumptions.FirstOrDefault(assumption => assumption.Key == "seed");
        Terms("To reproduce this report", new (string Term, string? Value)[]
        {
            provenance.CommandLine is null ? ("Request", provenance.Request?.ToString()) : ("Command", provenance.CommandLine),
            ("Seed", seed?.Value.Display("0")),
            ("Version", $"Headroom {provenance.Version}"),
            ("Input hash", provenance.InputHash),
        }.Where(item => item.Value is not null).Select(item => (item.Term, $"<code>{Encode(item.Value)}</code>")));
    }

    private void Bullets(string heading, IReadOnlyList<string> items)
    {
        if (items.Count > 0)
        {
            html.WriteLine($"<h2>{heading}</h2>\n<ul>{string.Concat(items.Select(item => $"<li>{Sentence(item)}</li>\n"))}</ul>");
        }
    }

    private void Terms(string heading, IEnumerable<(string Term, string Html)> items)
    {
        string list = string.Concat(items.Select(item => $"<div><dt>{Encode(item.Term)}</dt><dd>{item.Html}</dd></div>\n"));
        if (list.Length > 0)
        {
            html.WriteLine($"<h2>{heading}</h2>\n<dl>{list}</dl>");
        }
    }
}
