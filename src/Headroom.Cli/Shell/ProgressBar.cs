using System.Diagnostics;
using Headroom.Report;

namespace Headroom.Cli;

/// <summary>One line on standard error, shown only on a terminal and only once a run has lasted a moment.</summary>
internal sealed class ProgressBar(Terminal terminal, double quietSeconds = 0.5)
{
    private const int Width = 24;
    private const int DrawsEachSecond = 10;

    private readonly Lock gate = new();
    private long nextDraw = Stopwatch.GetTimestamp() + (long)(Stopwatch.Frequency * quietSeconds);
    private long stageStarted = Stopwatch.GetTimestamp();
    private int drawnLength;

    /// <summary>Takes the count of a stage's pieces that are done, from any thread. A stage starts with none.</summary>
    public void Report(string stage, int done, int total)
    {
        lock (gate)
        {
            long now = Stopwatch.GetTimestamp();
            if (done == 0)
            {
                stageStarted = now;
            }

            if (terminal.ShowsProgress && now >= nextDraw)
            {
                nextDraw = now + (Stopwatch.Frequency / DrawsEachSecond);
                Draw(TerminalWriter.Printable(stage), (double)done / total);
            }
        }
    }

    public void Clear()
    {
        lock (gate)
        {
            if (drawnLength > 0)
            {
                terminal.Error.Write($"\r{new string(' ', drawnLength)}\r");
                drawnLength = 0;
            }
        }
    }

    private void Draw(string stage, double share)
    {
        int full = (int)(Width * share);
        string line = $"{stage} {new string('█', full)}{new string('░', Width - full)} {share:0%}{TimeLeft(share)}";
        terminal.Error.Write("\r" + line.PadRight(drawnLength));
        drawnLength = Math.Max(drawnLength, line.Length);
    }

    // A search has many stages; the time left is that of the present one.
    private string TimeLeft(double share)
    {
        double seconds = share < 0.01 ? 0 : Stopwatch.GetElapsedTime(stageStarted).TotalSeconds * (1 - share) / share;
        return seconds switch
        {
            < 1 => "",
            < 120 => $", {seconds:0} s left",
            _ => $", {seconds / 60:0} min left",
        };
    }
}
