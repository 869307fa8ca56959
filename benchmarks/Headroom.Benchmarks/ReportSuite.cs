using Headroom.Cli;
using Microsoft.Playwright;

namespace Headroom.Benchmarks;

/// <summary>The size of the largest reports, and how long they take to open in a browser that is already running.</summary>
internal sealed class ReportSuite : ISuite
{
    private const string TimeWhenDrawn = """
        () => new Promise(resolve => {
          const look = () => document.body.dataset.drawn
            ? resolve([performance.getEntriesByName('first-contentful-paint')[0]?.startTime ?? NaN, performance.now()])
            : setTimeout(look, 10);
          look();
        })
        """;

    public string Name => "report";

    public void Run(Bench bench)
    {
        List<string> names = [];
        void Write(string name, Func<string[]> line)
        {
            if (bench.Wants(name))
            {
                names.Add(name);
                if (Cli.Program.Run(
                    [.. line(), "--out", Bench.Scratch("report-" + name)], new Terminal(TextWriter.Null, Console.Error)) != 0)
                {
                    throw new InvalidOperationException($"The run for {name} failed.");
                }
            }
        }

        Write("demo", () => ["assess", "demo", "--samples", "10000"]);
        Write("continental", () => ["assess", Bench.Study("continental"), "--samples", "3000"]);
        Write("texas", () =>
            ["nodal", Bench.Shared("data/matpower/case_ACTIVSg2000.m"), "--samples", "8", "--load-scale", "1.2"]);
        Open(names).GetAwaiter().GetResult();
    }

    private static async Task Open(List<string> names)
    {
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = "/usr/bin/chromium",
            ChromiumSandbox = !Environment.IsPrivilegedProcess,
            Args =
            [
                "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                "--disable-component-update", "--disable-sync",
            ],
        });
        foreach (string name in names)
        {
            var file = new FileInfo(Path.Combine(Bench.Scratch("report-" + name), "report.html"));
            List<double[]> runs = [];
            while (runs.Count < 3)
            {
                // Each page has a context of its own, so nothing is cached. The pause lets its process finish starting.
                IPage page = await browser.NewPageAsync();
                await Task.Delay(500);
                await page.GotoAsync(new Uri(file.FullName).AbsoluteUri);
                runs.Add(await page.EvaluateAsync<double[]>(TimeWhenDrawn));
                await page.CloseAsync();
            }

            double[] median = runs.OrderBy(run => run[1]).ElementAt(1);
            Console.WriteLine(
                $"{name}: {file.Length / 1e6:F1} MB; text after {median[0] / 1000:F1} s, "
                + $"every chart after {median[1] / 1000:F1} s");
        }
    }
}
