using System.Diagnostics;

namespace Headroom.Cli;

/// <summary>One line on standard error, shown only on a terminal and only once a run has lasted a moment.</summary>
internal sealed class ProgressBar(Terminal terminal, double quietSeconds = 0.5)
{
    private const int Cells = 24;
    private readonly Lock gate = new();
    private long nextDraw = Stopwatch.GetTimestamp() + (long)(Stopwatch.Frequency * quietSeconds);
    private int drawnLength;
    private StageProgress? present;

    /// <summary>Takes the share of a stage that is done, from 0 to 1, from any thread.</summary>
    public IProgress<double> Stage(string label) => new StageProgress(this, label);

    /// <summary>Takes a runner's count of the pieces done.</summary>
    public void Report(string label, int done, int total)
    {
        if (present?.Label != label)
        {
            present = new StageProgress(this, label);
        }

        present.Report((double)done / total);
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

    private void Draw(string label, double done, TimeSpan elapsed)
    {
        if (!terminal.ShowsProgress || Stopwatch.GetTimestamp() < nextDraw)
        {
            return;
        }

        lock (gate)
        {
            nextDraw = Stopwatch.GetTimestamp() + (Stopwatch.Frequency / 10);
            int full = (int)(Cells * done);
            double secondsLeft = elapsed.TotalSeconds * (1 - done) / done;
            string left = done < 0.01 || secondsLeft < 1 ? ""
                : secondsLeft < 120 ? $", {secondsLeft:0} s left"
                : $", {secondsLeft / 60:0} min left";
            string line = $"{label} {new string('█', full)}{new string('░', Cells - full)} {done:0%}{left}".PadRight(drawnLength);
            terminal.Error.Write("\r" + line);
            drawnLength = line.Length;
        }
    }

    private sealed class StageProgress(ProgressBar bar, string label) : IProgress<double>
    {
        private long started = Stopwatch.GetTimestamp();
        private double last;

        public string Label => label;

        public void Report(double value)
        {
            // A search makes many passes; the time left is that of the present one.
            if (value < last - 0.5)
            {
                started = Stopwatch.GetTimestamp();
            }

            last = value;
            bar.Draw(label, value > 0 ? Math.Min(value, 1) : 0, Stopwatch.GetElapsedTime(started));
        }
    }
}
