using System.CommandLine;
using Headroom.Formats.Times;
using Headroom.Model;
using Headroom.Report;
using NodaTime;

namespace Headroom.Cli;

/// <summary>An option that picks a step of the study by its time.</summary>
internal sealed class StepOption(Command command, string name, string description)
{
    private readonly Option<string?> time = command.Text(name, "TIME", description);

    /// <summary>The first step of highest net load, in the system or one area.</summary>
    public static int Peak(PowerSystem system, string? area)
    {
        _ = SystemLoad.FlatShares(system, area);
        var load = new SystemLoad(area is null ? system : system with
        {
            Areas = [.. system.Areas.Where(each => each.Name == area)],
            Units = [.. system.Units.Where(unit => unit.Area == area)],
        });
        return system.Timeline.Years.Where(year => year.Weight > 0)
            .SelectMany(year => Enumerable.Range(year.FirstStep, year.StepCount)).MaxBy(step => load.NetMw(step));
    }

    /// <summary>The step in which the time falls, or null if none was given.</summary>
    public int? Read(CommandRun run, Timeline timeline)
    {
        if (run.Get(time) is not { } text)
        {
            return null;
        }

        if (!StampText.TryParse(text, out Stamp stamp) || stamp.MaySwap || !stamp.IsValid)
        {
            throw new InputException($"{name}: '{Spelling.Brief(text)}' is not a plain time. Write it as in 2023-08-10T17:00.");
        }

        Instant instant = stamp.ToInstantLeniently(timeline.Zone), after = instant - Duration.FromTimeSpan(timeline.Step);
        int step = timeline.FirstStepFrom(after + Duration.FromSeconds(1));
        return step < timeline.StepCount && timeline.InstantOf(step) <= instant ? step : throw new InputException(
            $"{name}: {text} is not in the study, whose steps start from {((ResultCell)timeline.TimeOf(0)).Text} to "
            + $"{((ResultCell)timeline.TimeOf(timeline.StepCount - 1)).Text}.");
    }
}
