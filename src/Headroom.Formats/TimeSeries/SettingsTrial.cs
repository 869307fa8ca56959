using Headroom.Formats.Settings;
using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>Settings that were found by following the advice of faults and warnings, and reading again.</summary>
/// <param name="Stated">The lines of the settings that the user gave, less any that advice replaced.</param>
/// <param name="Advised">The settings that were added.</param>
/// <param name="Fault">What still stops the reading, if anything does.</param>
internal sealed record SettingsTrial(string[] Stated, SettingAdvice[] Advised, string? Fault)
{
    private const int MostRounds = 10;

    /// <summary>The lines to add, each with what only the planner can settle as a comment.</summary>
    public IEnumerable<string> Additions =>
        Advised.Select(advice => advice.Doubt is null ? $"{advice}" : $"{advice}  # {advice.Doubt.ReplaceLineEndings(" ")}");

    /// <summary>Reads under the stated settings and then under advice. Null if there is no advice that helps.</summary>
    /// <param name="stated">What the user has stated.</param>
    /// <param name="attempt">Reads the files under some settings, and leaves what it meets in their faults.</param>
    public static SettingsTrial? Of(Section? stated, Action<Section> attempt)
    {
        OrderedDictionary<string, SettingAdvice> taken = [];
        HashSet<string> tried = [];
        SettingsTrial? best = null;
        bool wasRead = false;
        for (int round = 0; round <= MostRounds; round++)
        {
            var kept = stated?.Entries.Where(entry => !taken.ContainsKey(entry.Key)) ?? [];
            var trial = new SettingsTrial([.. kept.Select(Line)], [.. taken.Values], null);

            // The text that is printed is the text that is tried.
            var faults = new Faults();
            string? fault = FirstFault(string.Join('\n', [.. trial.Stated, .. trial.Additions]), faults, attempt);
            if (round > 0 && (fault is null || !wasRead))
            {
                best = trial with { Fault = fault };
            }

            wasRead |= fault is null;
            SettingAdvice[] fresh =
                [.. faults.Advice.Where(advice => !tried.Contains($"{advice}")).DistinctBy(advice => advice.Key)];
            if (fresh.Length == 0)
            {
                break;
            }

            foreach (SettingAdvice advice in fresh.GroupBy(Turn).MinBy(turn => turn.Key)!)
            {
                taken[advice.Key] = advice;
                tried.Add($"{advice}");
            }
        }

        return best;
    }

    /// <summary>A whole table to paste into study.toml.</summary>
    public string AsTable(string table, string file) =>
        string.Join('\n', [$"[{table}]", $"file = {SettingsText.Quote(file)}", .. Stated, .. Additions]);

    /// <summary>For the refusal of a study, which has a table of settings already or needs no path.</summary>
    public string AsAdditions(string table) => Introduce($"under [{table}] in study.toml", string.Join('\n', Additions));

    /// <summary>Says how far some lines of settings got, and gives them.</summary>
    public string Introduce(string where, string lines) => Fault is null
        ? $"it was tried again, and is read with these settings {where}:\n{lines}"
        : $"it was tried again, and needs these settings {where}:\n{lines}\n" +
            $"# It is then refused for this: {Fault.ReplaceLineEndings(" ")}";

    /// <summary>
    /// The shape of the table comes first, as other advice is unsound until that is right. What mends data comes last, as it
    /// would hide a wrong clock.
    /// </summary>
    private static int Turn(SettingAdvice advice) => advice.Key switch
    {
        "sheet" or "sheets" or "header_row" or "last_row" or "merge_tabs" or "layout" or "first_year" => 0,
        "gaps" or "duplicates" or "irregular" => 2,
        _ => 1,
    };

    private static string? FirstFault(string toml, Faults faults, Action<Section> attempt)
    {
        try
        {
            Section settings = SettingsFile.Parse(toml, "the settings tried", faults);
            faults.ThrowIfAny();
            attempt(settings);
            faults.ThrowIfAny();
            return null;
        }
        catch (InputException refusal)
        {
            return refusal.Faults[0];
        }
    }

    private static string Line(KeyValuePair<string, SettingEntry> entry)
    {
        bool isBare = entry.Key.Length > 0 && entry.Key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-');
        return $"{(isBare ? entry.Key : SettingsText.Quote(entry.Key))} = {Literal(entry.Value.Value)}";
    }

    private static string Literal(object value) => value switch
    {
        Section table => $"{{ {string.Join(", ", table.Entries.Select(Line))} }}",
        List<object> items => $"[{string.Join(", ", items.Select(Literal))}]",
        _ => SettingsText.Literal(value),
    };
}
