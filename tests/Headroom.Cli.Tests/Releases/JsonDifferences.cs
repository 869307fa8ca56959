using System.Text.Json;
using System.Text.RegularExpressions;

namespace Headroom.Cli.Tests.Releases;

/// <summary>
/// Finds what a script written for a stored result would no longer find in a new one. New keys are no difference,
/// and nor are new warnings about the input and their count in the verdict.
/// </summary>
internal static class JsonDifferences
{
    // The last digits of exp and log depend on the platform's library.
    private const double RelativeTolerance = 1e-9;

    public static IEnumerable<string> Between(JsonElement stored, JsonElement now, string path = "")
    {
        if (stored.ValueKind != now.ValueKind)
        {
            return [$"{path} was {stored.ValueKind}, and is {now.ValueKind}."];
        }

        return stored.ValueKind switch
        {
            JsonValueKind.Object => stored.EnumerateObject().SelectMany(entry => InKey(entry, now, path)),
            JsonValueKind.Array => InList(stored, now, path),
            _ => IsSame(stored, now) ? [] : [$"{path} was {stored}, and is {now}."],
        };
    }

    private static IEnumerable<string> InKey(JsonProperty stored, JsonElement now, string parent)
    {
        string path = $"{parent}.{stored.Name}";
        if (!now.TryGetProperty(stored.Name, out JsonElement value))
        {
            return [$"{path} is gone."];
        }

        return path switch
        {
            ".version" => [],
            ".verdict" when value.GetString() == Counting(stored.Value.GetString(), InputWarnings(now).Length) => [],
            ".warnings" => InWarnings(stored.Value, value, InputWarnings(now)),
            _ => Between(stored.Value, value, path),
        };
    }

    private static string[] InputWarnings(JsonElement result) => result.TryGetProperty("input_warnings", out JsonElement list)
        ? [.. list.EnumerateArray().Select(warning => warning.GetString())]
        : [];

    /// <summary>A released verdict as it reads once the input has so many warnings.</summary>
    private static string Counting(string verdict, int warnings)
    {
        string count = warnings == 1 ? "1 warning" : $"{warnings} warnings";
        Match check = Regex.Match(verdict, @"^(The \w+ was read), (and nothing in it looks wrong|with \d+ warnings?)\.$");
        if (warnings == 0)
        {
            return verdict;
        }

        return check.Success ? $"{check.Groups[1]}, with {count}." : $"{verdict} The input has {count}.";
    }

    /// <summary>A check keeps each released warning in its own words, and any other must be an input warning.</summary>
    private static IEnumerable<string> InWarnings(JsonElement stored, JsonElement now, string[] inputWarnings)
    {
        static string[] Messages(JsonElement list) => [.. list.EnumerateArray().Select(row => $"{row.GetProperty("message")}")];

        IEnumerable<string> lost = Messages(stored).Except(Messages(now));
        IEnumerable<string> gained = Messages(now).Except([.. Messages(stored), .. inputWarnings]);
        return [.. lost.Select(text => $".warnings has lost: {text}"), .. gained.Select(text => $".warnings has gained: {text}")];
    }

    private static IEnumerable<string> InList(JsonElement stored, JsonElement now, string path)
    {
        if (stored.GetArrayLength() != now.GetArrayLength())
        {
            return [$"{path} had {stored.GetArrayLength()} rows, and has {now.GetArrayLength()}."];
        }

        return stored.EnumerateArray().Zip(now.EnumerateArray())
            .SelectMany((pair, row) => Between(pair.First, pair.Second, $"{path}[{row}]"));
    }

    private static bool IsSame(JsonElement stored, JsonElement now)
    {
        if (stored.ValueKind != JsonValueKind.Number)
        {
            return stored.ToString() == now.ToString();
        }

        return Math.Abs(stored.GetDouble() - now.GetDouble()) <= RelativeTolerance * Math.Abs(stored.GetDouble());
    }
}
