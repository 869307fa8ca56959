using System.Diagnostics;

namespace Headroom.Cli;

internal static class Browser
{
    /// <summary>Hands the file to the desktop. No shell reads the path.</summary>
    public static void Open(string path) =>
        Process.Start(new ProcessStartInfo(Path.GetFullPath(path)) { UseShellExecute = true })?.Dispose();
}
