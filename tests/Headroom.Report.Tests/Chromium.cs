using Microsoft.Playwright;

namespace Headroom.Report.Tests;

/// <summary>One headless browser for a class of tests, started when the first needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private const string Executable = "/usr/bin/chromium";

    private IPlaywright playwright;
    private IBrowser browser;

    /// <summary>Opens the report in a folder of results, and waits for its charts.</summary>
    internal async Task<ReportPage> Open(string folder, int width = 1280)
    {
        Repository.Need(File.Exists(Executable), $"Chromium is not installed at {Executable}.");
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = Executable,
            ChromiumSandbox = !Environment.IsPrivilegedProcess,
            Args =
            [
                "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                "--disable-component-update", "--disable-sync",
            ],
        });
        var page = new ReportPage(
            await browser.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = 900 } }), folder);
        await page.Load();
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
        {
            await browser.DisposeAsync();
        }

        playwright?.Dispose();
    }
}
