using Headroom.Formats.Settings;

namespace Headroom.Formats.Studies;

/// <summary>Where a study keeps the settings in which its warnings can be acknowledged.</summary>
internal enum SettingsHome
{
    /// <summary>Nowhere: it is in another program's format, or was built in code.</summary>
    None,

    StudyToml,

    StudySheet,
}

/// <summary>A warning that the planner has checked: one <c>[[acknowledge]]</c> table of study.toml.</summary>
internal sealed record Acknowledgement(string Warning, string? Reason)
{
    public const string TableName = "acknowledge";

    /// <summary>Its number in a workbook's settings, as in <c>acknowledge.2.warning</c>; 0 if it has none.</summary>
    public int Number { get; init; }

    public static Acknowledgement[] ReadAll(Section root)
    {
        List<Acknowledgement> all = [];
        foreach (Section table in root.Tables(TableName))
        {
            // A sheet cannot repeat a key, so there the tables are numbered.
            string[] numbers = [.. table.Entries.Where(entry => entry.Value.Value is Section).Select(entry => entry.Key)];
            if (numbers.Length == 0 || table.Has("warning") || table.Has("reason"))
            {
                all.Add(Read(table));
            }

            foreach (string number in numbers)
            {
                all.Add(Read(table.Table(number)!) with { Number = int.TryParse(number, out int parsed) ? parsed : 0 });
            }
        }

        return [.. all];
    }

    /// <summary>One that covers a warning, and leaves the reason to the planner.</summary>
    public static Acknowledgement Of(string warning) => new(AcknowledgementSentences.First(warning), Reason: null);

    /// <summary>The tables as they stand in study.toml, each after a blank line.</summary>
    public static string Toml(IEnumerable<Acknowledgement> all) => string.Concat(all.Select(each =>
        $"\n[[{TableName}]]\nwarning = {SettingsText.Quote(each.Warning)}\nreason = {SettingsText.Quote(each.Reason ?? "")}\n"));

    /// <summary>The rows of a workbook's settings, with a tab after each key. Their numbers follow those in use.</summary>
    public static string SheetRows(IEnumerable<Acknowledgement> all, IReadOnlyList<Acknowledgement> present)
    {
        long first = 1L + present.Select(each => each.Number).Append(0).Max();

        // A sheet takes a value that starts with one of these for TOML, and the match ignores them.
        static string Cell(string text) => text.TrimStart('"', '[', '{').Replace('\t', ' ').ReplaceLineEndings(" ");
        return string.Concat(all.Select((each, index) => $"{TableName}.{first + index}.warning\t{Cell(each.Warning)}\n"));
    }

    private static Acknowledgement Read(Section section)
    {
        int faultsBefore = section.Faults.Count;
        string warning = section.Text("warning") ?? "";
        if (section.Faults.Count == faultsBefore && !warning.Any(char.IsLetterOrDigit))
        {
            section.Fault("warning", "this is blank. Give the first sentence of the warning that you have checked.");
        }

        return new Acknowledgement(warning, section.Text("reason") is { Length: > 0 } reason ? reason : null);
    }
}
