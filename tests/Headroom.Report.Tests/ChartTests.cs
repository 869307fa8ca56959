using Microsoft.Playwright;

namespace Headroom.Report.Tests;

public sealed class ChartTests(Chromium chromium) : IClassFixture<Chromium>
{
    public const string Markup = "</script><img src=x onerror=alert(1)>";

    [Theory]
    [InlineData(1280)]
    [InlineData(375)]
    public async Task Every_kind_of_chart_draws_the_figures_of_the_json(int width)
    {
        using var folder = new TempFolder();
        Gallery.Write(folder.Path, "North");
        await using ReportPage report = await chromium.Open(folder.Path, width);

        Assert.Equal(7, (await report.Check()).Count);
    }

    [Fact]
    public async Task A_figure_that_differs_from_the_json_is_noticed()
    {
        using var folder = new TempFolder();
        Gallery.Write(folder.Path, "North");
        folder.Write("results.json",
            File.ReadAllText(folder["results.json"]).Replace("\"mean\": 70,", "\"mean\": 71,", StringComparison.Ordinal));
        await using ReportPage report = await chromium.Open(folder.Path);

        await Assert.ThrowsAsync<Xunit.Sdk.EqualException>(report.Check);
    }

    [Theory]
    [InlineData(Markup)]
    [InlineData("<b>a</b> <a href=\"x\">&amp; %{y}</a>")]
    public async Task A_name_made_of_markup_is_text_in_the_page_its_labels_and_its_hover_boxes(string name)
    {
        using var folder = new TempFolder();
        Gallery.Write(folder.Path, name);
        await using ReportPage report = await chromium.Open(folder.Path);
        IPage page = report.Page;
        await report.Check();

        foreach (string place in "h1 .verdict h3 td th dd li figcaption .ytick .legendtext .ytitle".Split(' '))
        {
            Assert.Contains(
                await page.Locator(place).AllTextContentsAsync(), text => text.Contains(name, StringComparison.Ordinal));
        }

        foreach (string title in new[] { name, "Lines", "Points", "Map", "Areas", "Network" })
        {
            ILocator figure = page.Locator("figure")
                .Nth((await page.Locator("figure h3").AllTextContentsAsync()).ToList().IndexOf(title));
            await figure.Locator(".js-plotly-plot").EvaluateAsync("""
                plot => {
                  const curveNumber = plot.data.findIndex(trace => trace.source), { source, z } = plot.data[curveNumber];
                  Plotly.Fx.hover(plot, [{ curveNumber, pointNumber: z ? [0, 0] : source.rows.indexOf(0) }]);
                }
                """);
            Assert.Contains(name, await figure.Locator(".hovertext").First.TextContentAsync(), StringComparison.Ordinal);
        }

        Assert.Equal(0, await page.Locator("main img, main a[href], svg a").CountAsync());
        Assert.Equal(3, await page.Locator("script").CountAsync());
        Assert.Empty(report.Problems);
    }

    [Fact]
    public async Task Charts_are_redrawn_to_fit_the_paper()
    {
        using var folder = new TempFolder();
        Gallery.Write(folder.Path, "North");
        await using ReportPage report = await chromium.Open(folder.Path);
        await report.Page.EvaluateAsync("""
            addEventListener('beforeprint', () => {
              window.printed = [...document.querySelectorAll('.main-svg')].map(svg => Number(svg.getAttribute('width')));
            })
            """);
        await report.Page.PdfAsync(new() { Format = "A4" });

        // A4 less two margins of 15 mm is 680 CSS pixels.
        Assert.InRange((await report.Page.EvaluateAsync<double[]>("window.printed")).Max(), 600, 680);
        Assert.Empty(report.Problems);
    }
}
