using System.Reflection;

namespace Headroom.Report;

/// <summary>The scripts and style that every report carries inside it.</summary>
internal static class Assets
{
    private const string PlotlyResource = "Plotly.NET.plotly-2.28.0.min.js";

    private static readonly string[] Scripts = ["text.js", "series.js", "heatmap.js", "layout.js", "network.js", "page.js"];

    public static string Style() => Own("report.css");

    public static string Script() => "(() => {\n'use strict';\n" + string.Concat(Scripts.Select(Own)) + "})();";

    public static string Plotly()
    {
        Assembly plotly = Assembly.Load("Plotly.NET");
        return Read(plotly, PlotlyResource + ".LICENSE.txt") + "\n" + Read(plotly, PlotlyResource);
    }

    private static string Own(string name) => Read(typeof(Assets).Assembly, "Headroom.Report.Html." + name);

    // A browser hashes a script after it has made every line end a line feed.
    private static string Read(Assembly assembly, string name)
    {
        using var reader = new StreamReader(
            assembly.GetManifestResourceStream(name) ?? throw new InvalidOperationException($"The resource {name} is missing."));
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }
}
