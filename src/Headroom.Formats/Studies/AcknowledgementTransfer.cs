using Headroom.Formats.StudyFormats;
using Headroom.Formats.Tables;

namespace Headroom.Formats.Studies;

/// <summary>Finds the acknowledgements that still apply once a study has been written anew.</summary>
internal static class AcknowledgementTransfer
{
    /// <summary>Those that the study would need at a path, worded for the files that it will have there.</summary>
    public static IReadOnlyList<Acknowledgement> For(Study study, string path)
    {
        if (study.Acknowledgements.Count == 0)
        {
            return [];
        }

        IReadOnlyList<(string Warning, Acknowledgement By)> covered =
            AcknowledgementLedger.Of(study.AllWarnings(), study.Acknowledgements).Acknowledged;
        if (covered.Count == 0 || StudyFormatList.EndsIn(path, ".pras"))
        {
            return [.. covered.Select(each => each.By)];
        }

        // Writing mends some causes and renames the files, so only reading a copy shows which warnings are left.
        List<string> later = WarningsOfCopy(study, path);
        List<Acknowledgement> kept = [];
        foreach ((string warning, Acknowledgement by) in covered)
        {
            string finding = WithoutFile(AcknowledgementSentences.First(warning));
            if (later.Find(each => AcknowledgementText.Covers(finding, WithoutFile(each))) is { } again)
            {
                later.Remove(again);
                bool fits = AcknowledgementText.Covers(by.Warning, again);
                kept.Add(fits ? by : by with { Warning = AcknowledgementSentences.First(again) });
            }
        }

        return kept;
    }

    private static List<string> WarningsOfCopy(Study study, string path)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("headroom-");
        try
        {
            string name = StudyFormatList.EndsIn(path, ".xlsx") ? Path.GetFileName(path) : "study";
            string copy = Path.Combine(scratch.FullName, name);
            StudyFormatList.Write(study with { Acknowledgements = [] }, copy);
            return Study.Read(copy).AllWarnings();
        }
        catch (InputException)
        {
            // The writing itself will meet the same fault, and name the user's path.
            return [];
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>A warning without the "units.csv" or "book.xlsx, sheet units" with which it may start.</summary>
    private static string WithoutFile(string warning)
    {
        int end = warning.AsSpan().IndexOfAny(',', ':');
        if (end < 0 || !TableFile.HasTableExtension(warning[..end]))
        {
            return warning;
        }

        bool namesSheet = warning.AsSpan(end).StartsWith(", sheet ", StringComparison.Ordinal);
        return warning[(namesSheet ? end + 1 + warning.AsSpan(end + 1).IndexOfAny(',', ':') : end)..];
    }
}
