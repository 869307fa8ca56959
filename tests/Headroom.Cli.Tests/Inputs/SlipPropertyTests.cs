using System.Globalization;
using System.Text.RegularExpressions;
using Headroom.Formats;
using Headroom.Model;

namespace Headroom.Cli.Tests.Inputs;

/// <summary>
/// One slip in a sound study leaves the system as it was, or is refused, or draws a warning that names its place.
/// </summary>
public sealed class SlipPropertyTests
{
    private static readonly string[] Commands =
    [
        "assess --samples 5", "credit --samples 50 --resource Battery --target 30", "margin --samples 50 --target 30",
        "sweep --samples 5 --no-search --build Battery=20", "table", "reserve",
    ];

    private static readonly string[] Words = ["Value", "Data", "Wert", "Col", "Figure", "Est.", "Param", "Input", "Misc"];
    private static readonly string[] Blanks = ["", "", "-", "N/A", " "];
    private static readonly string[] Totals =
        ["Total", "Total {0}", "{0} total", "Sum", "Subtotal {0}", "Summe", "All", "{0}", ""];

    [Fact]
    public void A_slip_changes_nothing_or_every_command_warns_of_its_place()
    {
        var outcomes = new Dictionary<string, int>();
        for (int seed = 0; seed < 300 * Fuzzer.Scale; seed++)
        {
            var random = new Random(seed);
            using CleanStudy study = SoundStudy(random);
            Study sound = Study.Read(study.Path);
            Assert.True(sound.Review().Count == 0, $"Case {seed}: {string.Join('\n', sound.Review())}");

            (string kind, string[] place) = Slip(study, random);

            string outcome = Outcome(study, sound, place, $"Case {seed}, {kind} at {string.Join(", ", place)}", seed % 30 == 0);
            outcomes[$"{kind} {outcome}"] = outcomes.GetValueOrDefault($"{kind} {outcome}") + 1;
        }

        // Each kind of slip must have mattered in some cases, or the test would prove nothing of it.
        Assert.All(["rename", "blank", "total", "column", "table"], kind => Assert.Contains($"{kind} warned", outcomes.Keys));
    }

    private static string Outcome(CleanStudy study, Study sound, string[] place, string name, bool runsCommands)
    {
        bool NamesPlace(string message) => place.Any(part => message.Contains(part, StringComparison.Ordinal));
        Study slipped;
        try
        {
            slipped = Study.Read(study.Path);
        }
        catch (InputException refusal)
        {
            Assert.True(NamesPlace(refusal.Message), $"{name}: {refusal.Message}");
            return "refused";
        }

        bool isSame = InputHash.Of(slipped.System) == InputHash.Of(sound.System);
        string[] warnings = [.. slipped.Review()];
        Assert.True(
            isSame || warnings.Any(NamesPlace), $"{name}: {string.Join('\n', warnings)}");
        foreach (string[] command in Commands.Where(_ => runsCommands && warnings.Length > 0).Select(line => line.Split(' ')))
        {
            CliRun run = CliRun.Of([command[0], study.Path, .. command[1..]]);
            Assert.All(warnings, warning => Assert.Contains(warning, run.Error));
        }

        return warnings.Any(NamesPlace) ? "warned" : "harmless";
    }

    /// <summary>The clean study with a fleet of its own, and more tables.</summary>
    private static CleanStudy SoundStudy(Random random)
    {
        string Row(int index) => FormattableString.Invariant(
            $"Plant {(char)('A' + index)}{index},{(index % 2 == 0 ? "North" : "South")},{(index % 3 == 0 ? "coal" : "gas")},") +
            FormattableString.Invariant(
                $"{random.Next(150, 400)},{random.Next(1, 4)},,{random.Next(2, 12) / 100.0},{random.Next(20, 150)}");
        string header = "name,area,type,capacity_mw,count,profile,forced_outage_rate,mttr_h";
        string thermal = string.Join('|', Enumerable.Range(0, random.Next(5, 12)).Select(Row));
        return new CleanStudy()
            .Write("units.csv", $"{header}|{thermal}|Wind,North,wind,300,1,wind,,|")
            .Write("demand_response.csv", "name,area,power_mw,hours_per_call,calls_per_year,from_hour,to_hour|" +
                "Smelter,North,45,4,10,8,20|Pumps,South,22,2,30,12,22|")
            .Write("interchange.csv", "name,area,import_mw|Contract East,North,61|Contract West,South,27|");
    }

    /// <summary>Makes one slip, and returns its kind and the words by which a message could name its place.</summary>
    private static (string Kind, string[] Place) Slip(CleanStudy study, Random random)
    {
        T Any<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];
        string kind = Any(["rename", "blank", "total", "column", "table"]);
        string[] files = [.. Directory.GetFiles(study.Path, "*.csv").Select(Path.GetFileName).Order(StringComparer.Ordinal)];
        string file = Any([.. files.Where(name => kind != "total" || name is not ("load.csv" or "profiles.csv")), "units.csv"]);
        List<List<string>> rows = [.. File.ReadAllLines(study[file]).Select(line => line.Split(',').ToList())];
        int row = random.Next(1, rows.Count);
        int column = random.Next(rows[0].Count);
        string[] place;
        switch (kind)
        {
            case "rename":
                string old = rows[0][column];
                rows[0][column] = Any([$"{Any(Words)} {column}", $"my {old}", old[..^1], $"{old} 2024", $"{old}s"]);
                place = [rows[0][column], old];
                break;
            case "blank":
                place = [$"{file}, row {row + 1}", $"row {row + 1} ({rows[row][0]})", $"{file}, {rows[0][column]}"];
                rows[row][column] = Any(Blanks);
                break;
            case "total":
                row = AddTotal(rows, Any(Totals), random);
                place = [$"{file}, row {row + 1}"];
                break;
            case "column":
                string header = $"{Any(Words)} {random.Next(9)}";
                int largest = Any([1, 5, 1000]);
                rows.ForEach(cells => cells.Add(Text(Math.Round(largest * random.NextDouble(), 2))));
                rows[0][^1] = header;
                place = [header];
                break;
            default:
                string moved = $"{Any(Words).TrimEnd('.')} {file}";
                place = [moved, file, Path.GetFileNameWithoutExtension(file)];
                if (random.Next(2) == 0)
                {
                    File.Delete(study[file]);
                }

                file = moved;
                break;
        }

        File.WriteAllLines(study[file], rows.Select(cells => string.Join(',', cells)));
        return (kind, place);
    }

    /// <summary>Adds up the sizes of all rows or of one area's, at the foot of the table or at its head.</summary>
    private static int AddTotal(List<List<string>> rows, string label, Random random)
    {
        int size = rows[0].FindIndex(header => header.EndsWith("_mw", StringComparison.Ordinal));
        int count = rows[0].IndexOf("count");
        string area = count >= 0 && random.Next(2) == 0 ? "North" : null;
        List<List<string>> terms = [.. rows.Skip(1).Where(cells => area is null || cells[1] == area)];
        bool timesCount = count >= 0 && random.Next(2) == 0;
        List<string> total = [.. rows[0].Select((header, column) => Regex.IsMatch(header, "area$") ? terms[0][column] : "")];
        total[0] = string.Format(CultureInfo.InvariantCulture, label, area ?? "System");
        total[size] = Text(terms.Sum(cells => Number(cells[size]) * (timesCount ? Number(cells[count]) : 1)));
        int row = random.Next(3) == 0 ? 1 : rows.Count;
        rows.Insert(row, total);
        return row;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Text(double number) => number.ToString(CultureInfo.InvariantCulture);
}
