using System.Text;
using System.Text.RegularExpressions;

namespace Headroom.Testing;

/// <summary>Feeds a parser seeded mutations of good files. It may accept or refuse each, but only with a clear error.</summary>
public static partial class Fuzzer
{
    private static readonly string[] Tokens =
    [
        "", " ", ",", ";", "\t", "\"", "\"\"", "'", "\n", "\r", "\r\n", "\0", "\uFEFF", "#", "%", "*", "-", "=", "(", ")", "[",
        "]", "{", ".", "0", "-0", "-1", "1", "2", "24", "25", "60", "100", "1440", "1e9", "1e308", "1e-320", "2147483648",
        "99999999999999999999", "0.5", "1,234", "NaN", "Infinity", "NA", "MISSING", "true", "é", "٣", "time", "name", "hour",
        "year", "zone", "(MW)", "(%)", "(F)", "(MWh)", "24:00", "00:00:01", "23:59:60", "1800", "2400", "9999", "0001-01-01",
        "2400-12-31 24:00", "1800-01-01", "2024-02-29", "01/02/2024", "Z", "+14:00", " DST", "EST", " PM", " - ", "45000.5",
        "1700000000", "America/Sao_Paulo", "Pacific/Apia", "Australia/Lord_Howe",
    ];

    /// <summary>How many times as long as usual to run: set <c>HEADROOM_FUZZ</c> to 100, say, for a long run.</summary>
    public static int Scale => int.TryParse(Environment.GetEnvironmentVariable("HEADROOM_FUZZ"), out int scale) ? scale : 1;

    /// <summary>
    /// Runs numbered cases, each with random numbers of its own, and fails with the first case of each kind of crash.
    /// </summary>
    public static void Run(int cases, Action<Random> attempt)
    {
        var crashes = new Dictionary<string, string>();
        int refused = 0, seed = 0;
        var worker = new Thread(() =>
        {
            for (; seed < cases * Scale; Interlocked.Increment(ref seed))
            {
                Exception thrown = Thrown(() => attempt(new Random(seed)));
                if (thrown is InputException refusal && refusal.Faults.Count > 0 && refusal.Faults.All(IsClear))
                {
                    refused++;
                }
                else if (thrown is not null)
                {
                    string site = thrown.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains("Headroom."));
                    crashes.TryAdd($"{thrown.GetType()} {site}", $"Case {seed}: {thrown}");
                }
            }
        });
        worker.IsBackground = true;
        worker.Start();

        // A guard against hangs, not a measure of speed: a case takes a few milliseconds.
        for (int last = -1; !worker.Join(TimeSpan.FromSeconds(45)); last = Volatile.Read(ref seed))
        {
            Assert.True(Volatile.Read(ref seed) != last, $"Case {last} did not end.");
        }

        Assert.True(crashes.Count == 0, string.Join("\n\n", crashes.Values));
        Assert.InRange(refused, 1, (cases * Scale) - 1);

        static bool IsClear(string fault) => fault.Length >= 10 && !fault.Contains("Exception", StringComparison.Ordinal);
    }

    /// <summary>One to three edits to whole words, lines or single characters.</summary>
    public static string Mutate(string text, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(text.Length + 1);
            string token = Tokens[random.Next(Tokens.Length)];
            MatchCollection parts = (random.Next(3) switch { 0 => Cells(), 1 => Numbers(), _ => Lines() }).Matches(text);
            Match part = parts.Count == 0 ? null : parts[random.Next(parts.Count)];
            (int start, int length) = (part?.Index ?? at, part?.Length ?? 0);
            string other = parts.Count == 0 ? "" : parts[random.Next(parts.Count)].Value;
            text = random.Next(9) switch
            {
                0 => text.Insert(at, token),
                1 => text.Remove(at, Math.Min(random.Next(1, 4), text.Length - at)),
                2 => random.Next(4) == 0 ? text[..at] : text.Insert(start, other),
                3 => text.Remove(start, length),
                4 => text.Remove(start, length).Insert(start, other),
                5 when length > 0 => text.Replace(text.Substring(start, length), token, StringComparison.Ordinal),
                _ => text.Remove(start, length).Insert(start, token),
            };
        }

        return text;
    }

    /// <summary>A few changed bytes, or a cut.</summary>
    public static byte[] Mutate(byte[] bytes, Random random)
    {
        byte[] copy = random.Next(8) == 0 ? bytes[..random.Next(bytes.Length)] : [.. bytes];
        for (int edits = random.Next(1, 4); edits > 0 && copy.Length > 0; edits--)
        {
            copy[random.Next(copy.Length)] = (byte)random.Next(256);
        }

        return copy;
    }

    /// <summary>Mutated text, now and then in another encoding or with damaged bytes.</summary>
    public static byte[] MutateFile(string text, Random random) => random.Next(20) switch
    {
        0 => Mutate(Encoding.Unicode.GetBytes(text), random),
        1 => Mutate(Encoding.UTF8.GetBytes(text), random),
        _ => Encoding.UTF8.GetBytes(Mutate(text, random)),
    };

    private static Exception Thrown(Action attempt)
    {
        try
        {
            attempt();
            return null;
        }
        catch (Exception thrown)
        {
            return thrown;
        }
    }

    [GeneratedRegex("[^,;\t\n=\"]+")]
    private static partial Regex Cells();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Numbers();

    [GeneratedRegex("[^\n]*\n")]
    private static partial Regex Lines();
}
