using Headroom.Formats;
using Headroom.Formats.Studies;
using Headroom.Formats.Tables;
using Headroom.Report;

namespace Headroom.Analyses;

/// <summary>Tells a planner how to acknowledge a study's warnings.</summary>
internal static class AcknowledgementAdvice
{
    /// <summary>One sentence for a command other than a check; null if the study has no settings to write in.</summary>
    public static string? Pointer(Study study, string? path) => study.SettingsHome == SettingsHome.None || path is null
        ? null
        : $"To acknowledge what you have checked, paste the settings that \"{CommandText.Line(["check", path])}\" prints.";

    /// <summary>Adds to a check the settings to paste, and a note on each acknowledgement that is idle.</summary>
    public static void AddTo(ResultDocument check, Study study, AcknowledgementLedger ledger)
    {
        foreach (Acknowledgement idle in ledger.Idle)
        {
            check.AddNote($"The acknowledgement {Faults.Quote(idle.Warning)} matches no warning of this check. "
                + "Remove it, or make it the whole of a warning's first sentence.");
        }

        if (ledger.Open.Count == 0 || study.SettingsHome == SettingsHome.None)
        {
            return;
        }

        const string Opening = "To acknowledge a warning that you have checked, add its";
        check.Snippet = study.SettingsHome == SettingsHome.StudyToml
            ? new Snippet($"{Opening} table to the end of study.toml", Study.TomlToAcknowledge(ledger.Open))
            : new Snippet($"{Opening} row to the sheet study",
                Acknowledgement.SheetRows(ledger.Open.Select(Acknowledgement.Of), study.Acknowledgements));
    }
}
