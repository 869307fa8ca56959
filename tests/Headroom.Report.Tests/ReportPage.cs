using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using Microsoft.Playwright;

namespace Headroom.Report.Tests;

/// <summary>A report in the browser, beside the results.json that was written with it.</summary>
internal sealed class ReportPage(IPage page, string folder) : IAsyncDisposable
{
    // What Plotly was given to draw, point by point, with the table, column and row that each point claims to be.
    private const string ReadPoints = """
        () => JSON.stringify([...document.querySelectorAll('.js-plotly-plot')].flatMap(plot => plot.data)
          .filter(trace => trace.source).flatMap(({ source, ...trace }) => {
            const drawn = trace.z?.flat() ?? (Array.isArray(trace.marker?.color) ? trace.marker.color
              : trace.orientation === 'h' ? trace.x : trace.y);
            return source.rows.flat().map((row, i) => ({
              Table: source.table, Column: source.column, Row: row, Floor: source.log ? source.low : null,
              Value: source.log && drawn[i] !== null ? 10 ** drawn[i] : drawn[i],
            })).filter(point => point.Row !== null);
          }))
        """;

    private const string ReadCells = """
        () => JSON.stringify([...document.querySelectorAll('td.number')].map(cell => {
          const table = cell.closest('table');
          return {
            Table: table.dataset.key, Column: cell.dataset.key ?? table.rows[0].cells[cell.cellIndex].dataset.key,
            Row: cell.dataset.key ? -1 : Number(table.dataset.from) + cell.parentNode.rowIndex - 1, Text: cell.textContent,
          };
        }))
        """;

    private readonly ConcurrentQueue<string> problems = [];
    private readonly JsonElement results = JsonSerializer.Deserialize<JsonElement>(
        File.ReadAllText(Path.Combine(folder, "results.json")));
    private readonly Dictionary<string, JsonElement[]> rows = [];

    public IPage Page => page;

    /// <summary>Every console error, script error, dialog and request for anything but the page itself.</summary>
    public IEnumerable<string> Problems => problems;

    public async Task Load()
    {
        string address = new Uri(Path.Combine(folder, "report.html")).AbsoluteUri;
        page.Console += (_, message) => Note(message.Type is "error" or "warning", message.Text);
        page.PageError += (_, error) => problems.Enqueue(error);
        page.Dialog += (_, dialog) => problems.Enqueue("dialog: " + dialog.Message);
        page.Request += (_, request) =>
            Note(request.Url != address && !request.Url.StartsWith("data:", StringComparison.Ordinal), request.Url);
        await page.GotoAsync(address);
        Assert.Empty(Problems);
        await page.WaitForSelectorAsync("body[data-drawn], body:not(:has(figure))");
    }

    /// <summary>Checks that the page is sound and agrees with results.json, and returns the titles of its charts.</summary>
    public async Task<IReadOnlyList<string>> Check()
    {
        Assert.Equal(results.GetProperty("verdict").GetString(), await page.Locator(".verdict").TextContentAsync());
        Assert.Empty(await page.Locator("figure:not(:has(.point, .js-line, .js-fill, .hm image)) h3").AllTextContentsAsync());
        Assert.True(
            await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), "The page scrolls sideways.");

        IReadOnlyList<string> titles = await page.Locator("figure h3").AllTextContentsAsync();
        Shown[] points = await Read(ReadPoints), cells = await Read(ReadCells);
        Assert.True(points.Length >= titles.Count && cells.Length > 0);
        foreach (Shown point in points)
        {
            double? expected = Number(Find(point));
            if (point.Floor is { } floor && expected is { } value)
            {
                Assert.Equal(1, point.Value.Value / Math.Max(floor, value), 1e-9);
            }
            else
            {
                Assert.Equal(expected, point.Value);
            }
        }

        Array.ForEach(cells, cell => AssertRoundsTo(cell, Find(cell)));
        Assert.Empty(Problems);
        return titles;
    }

    public async ValueTask DisposeAsync() => await page.CloseAsync();

    private static double? Number(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => Number(value.GetProperty("mean")),
        JsonValueKind.Number => value.GetDouble(),
        _ => null,
    };

    // The text may be off by half of its last digit; trailing zeros of a whole number beside an error are not digits.
    private static void AssertRoundsTo(Shown cell, JsonElement value)
    {
        if (value.ValueKind is JsonValueKind.True or JsonValueKind.False)
        {
            Assert.Equal(value.GetBoolean() ? "yes" : "no", cell.Text);
            return;
        }

        if (value.ValueKind is JsonValueKind.Null or JsonValueKind.String)
        {
            Assert.True(cell.Text is "–" or "∞" or "-∞" || value.ToString().Replace('T', ' ')
                .StartsWith(cell.Text.Replace('T', ' '), StringComparison.Ordinal), $"{cell} is not {value}.");
            return;
        }

        bool bound = cell.Text.StartsWith('<');
        string text = cell.Text.TrimStart('<', ' ').Split(' ')[0].Replace(",", "", StringComparison.Ordinal).TrimEnd('%');
        string[] parts = text.Split('e', 'E');
        int decimals = parts[0].Contains('.') ? parts[0].Length - parts[0].IndexOf('.') - 1
            : bound || cell.Text.Contains('±') ? parts[0].TrimEnd('0').Length - parts[0].Length
            : 0;
        double digit = Math.Pow(10, (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0) - decimals);
        double expected = Number(bound ? value.GetProperty("upper95") : value).Value * (cell.Text.EndsWith('%') ? 100 : 1);
        double slack = text == "0" && cell.Text.Contains('±') ? value.GetProperty("se").GetDouble() : 0.5001 * digit;
        Assert.True(Math.Abs(double.Parse(text, CultureInfo.InvariantCulture) - expected) <= slack, $"{cell} is not {value}.");
    }

    private void Note(bool isProblem, string text)
    {
        if (isProblem)
        {
            problems.Enqueue(text);
        }
    }

    private async Task<Shown[]> Read(string script) =>
        JsonSerializer.Deserialize<Shown[]>(await page.EvaluateAsync<string>(script));

    private JsonElement Find(Shown shown)
    {
        JsonElement table = shown.Table.Split('.', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(results, (at, key) => at.GetProperty(key));
        if (shown.Row < 0)
        {
            return table.GetProperty(shown.Column);
        }

        if (!rows.TryGetValue(shown.Table, out JsonElement[] all))
        {
            rows[shown.Table] = all = table.ValueKind == JsonValueKind.Array
                ? [.. table.EnumerateArray()]
                : [.. table.EnumerateObject().Select(row => row.Value)];
        }

        // In a map, the row is the value itself.
        return all[shown.Row].ValueKind == JsonValueKind.Object
            && all[shown.Row].TryGetProperty(shown.Column, out JsonElement cell)
            ? cell
            : all[shown.Row];
    }

    private sealed record Shown(string Table, string Column, int Row, double? Value, double? Floor, string Text);
}
