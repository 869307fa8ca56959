using System.CommandLine;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Cli;

/// <summary><c>--from</c> and <c>--to</c>, as dates or times.</summary>
internal sealed class PeriodOptions(Command command, string subject)
{
    private readonly Option<string?> from = command.Text(
        "--from",
        "TIME",
        $"The start of {subject}, as in 2020-01-01 or 2020-01-01T17:00.");
    private readonly Option<string?> to = command.Text("--to", "TIME", $"The end of {subject}, which is not included.");

    /// <summary>Times without an offset are on the clock of <paramref name="zone"/>.</summary>
    public (Instant? From, Instant? To) Read(CommandRun run, DateTimeZone zone)
    {
        (Instant? start, Instant? end) = (Time(from), Time(to));
        return end <= start
            ? throw new InputException($"--to: {run.Get(to)} is not after --from {run.Get(from)}.")
            : (start, end);

        Instant? Time(Option<string?> option) =>
            run.Get(option) is not { } text ? null
            : StampText.TryParse(text, out Stamp stamp) && stamp is { IsValid: true, MaySwap: false }
                ? stamp.ToInstantLeniently(zone)
            : throw new InputException(
                $"{option.Name}: '{text}' is not a clear date. Write one such as 2020-01-31 or 2020-01-31T17:00.");
    }
}
