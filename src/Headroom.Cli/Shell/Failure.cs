using Headroom.Analyses;
using Headroom.Report;

namespace Headroom.Cli;

/// <summary>Tells the user why a command failed.</summary>
internal static class Failure
{
    /// <summary>Past this many shards in a round, one loop stands for their commands.</summary>
    private const int MostCommands = 20;

    /// <summary>Prints the faults, and returns the exit code.</summary>
    public static int Report(Exception exception, Func<string, string> worded, Terminal terminal)
    {
        while (exception is AggregateException { InnerException: { } inner })
        {
            exception = inner;
        }

        IEnumerable<string> faults = FaultsOf(exception).Select(worded);
        if (exception is MissingShardsException { Redo.Count: > 0 } shards)
        {
            faults = faults.Append(
                $"No result was given. To redo these shards, keeping the pieces that are sound, run:\n{RedoCommands(shards)}");
        }

        foreach (string fault in faults)
        {
            terminal.Error.WriteLine("error: " + string.Join("\n  ", LinesOf(fault).Select(TerminalWriter.Printable)));
        }

        if (Environment.GetEnvironmentVariable("HEADROOM_TRACE") == "1")
        {
            Array.ForEach(exception.ToString().Split('\n'), line => terminal.Error.WriteLine(TerminalWriter.Printable(line)));
        }

        return exception is InputException ? ExitCode.BadInput : ExitCode.Failure;
    }

    /// <summary>A message goes on to further lines only after a whole sentence. Any earlier break is part of a name.</summary>
    private static List<string> LinesOf(string fault)
    {
        string[] parts = fault.Split('\n');
        int last = Array.FindIndex(parts, part => part is [.., '.' or ':' or '?']);
        return last < 0 ? [fault] : [string.Join(' ', parts[..(last + 1)]), .. parts[(last + 1)..]];
    }

    private static IReadOnlyList<string> FaultsOf(Exception exception) => exception switch
    {
        InputException input => input.Faults,
        OutOfMemoryException => ["There is not enough memory for this run."],
        ArgumentException or NullReferenceException or IndexOutOfRangeException or InvalidCastException or KeyNotFoundException =>
            [$"{exception.Message} This is a fault in Headroom. Set HEADROOM_TRACE=1 to see where it arose."],
        _ => [exception.Message],
    };

    private static string RedoCommands(MissingShardsException missing)
    {
        List<string> lines = [];
        foreach (IGrouping<(int Round, string Folder), Shard> shards in missing.Redo
            .GroupBy(each => (each.Shard.Round, each.Folder), each => each.Shard))
        {
            string command = CommandText.Line([.. CommandText.WordsOf(missing.Request), "--out", shards.Key.Folder]);
            string round = shards.Key.Round == 1 ? "" : $" --round {shards.Key.Round}";
            string Line(string number) => $"{command} --shard {number}/{shards.First().Count}{round}";

            string[] numbers = [.. shards.Select(shard => $"{shard.Number}")];
            lines.AddRange(
                numbers.Length <= MostCommands
                    ? numbers.Select(Line)
                    : [$"for k in {string.Join(' ', numbers)}; do {Line("$k")}; done"]);
        }

        return string.Join('\n', lines);
    }
}
