using Headroom.Formats.Matpower;
using Headroom.Formats.Tables;

namespace Headroom.Formats.Tests.Matpower;

public class MatpowerFuzzTests
{
    private static readonly string[] Marks =
        ["[", "]", "{", "}", ";", ",", "'", "\"", "''", "%", "\n%{\n", "\n%}\n", "#", "...", "=", "\n", "\r", "\0", "é", ".", "-",
            "return ", "function "];

    private static readonly string[] Values =
        ["0", "-0", "-1", "1", "2", "3", "4", "0.5", "NaN", "Inf", "-Inf", "1e308", "-1e308", "1e-320", "2147483648", "1e9",
            "'x'", "CT_TLOAD", "PMAX", "", "-360", "360", "-80", "CT_TAREAGEN", "CT_TAREABRCH", "CT_TBUS", "CT_TGENCOST", "PMIN",
            "CT_MODCOST_X", "-CT_LOAD_DIS_P", "CT_ADD", "GEN_STATUS", "[PQ, PV] = idx_bus"];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Damaged_files_give_a_system_or_an_error_that_names_its_file(bool isRich) => Fuzzer.Run(4000, random =>
    {
        string[] texts = isRich
            ? [RichCase.Case, RichCase.Contingencies, RichCase.Scenarios]
            : [SmallCase.Case, SmallCase.Contingencies, SmallCase.Scenarios];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int which = Math.Max(0, random.Next(-2, 3));
            texts[which] = random.Next(5) == 0 ? Fuzzer.Mutate(texts[which], random) : Damage(texts[which], random);
        }

        try
        {
            Read(texts, withScenarios: random.Next(2) == 0);
        }
        catch (InputException refusal)
        {
            Assert.All(refusal.Faults, fault => Assert.StartsWith("file", fault));
            throw;
        }
    });

    private static void Read(string[] texts, bool withScenarios)
    {
        var faults = new Faults();
        Dictionary<string, MatlabValue>[] values =
            [.. texts.Select((text, index) => MatlabParser.Parse(text, $"file{index}.m", faults))];
        faults.ThrowIfAny();
        ChangeTable Changes(int index, bool holdsOnlyStates) =>
            ChangeTable.IsIn(values[index]) ? new($"file{index}.m", values[index], faults, holdsOnlyStates) : null;
        ChangeTable named = Changes(withScenarios ? 2 : 1, holdsOnlyStates: false);
        ChangeTable companion = withScenarios ? Changes(1, holdsOnlyStates: true) : null;
        MatpowerReader.Build(new MatpowerCase("file0.m", values[0], faults), named, companion);
    }

    private static string Damage(string text, Random random)
    {
        int at = random.Next(text.Length + 1);
        int length = Math.Min(random.Next(1, 40), text.Length - at);
        string[] words = text.Split(' ');
        string[] lines = text.Split('\n');
        words[random.Next(words.Length)] = Values[random.Next(Values.Length)];
        lines[random.Next(lines.Length)] = random.Next(2) == 0 ? "" : lines[random.Next(lines.Length)];
        return random.Next(10) switch
        {
            0 => text[..at],
            1 => text.Remove(at, length),
            2 => text.Insert(at, Marks[random.Next(Marks.Length)]),
            3 or 4 => string.Join('\n', lines),
            _ => string.Join(' ', words),
        };
    }
}
