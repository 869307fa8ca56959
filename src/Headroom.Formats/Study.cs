using Headroom.Formats.Records;
using Headroom.Formats.Studies;
using Headroom.Formats.StudyFormats;
using Headroom.Formats.Tables;
using Headroom.Model;
using Headroom.Risk;

namespace Headroom.Formats;

/// <summary>A power system with its name and reliability criterion, as files hold it.</summary>
/// <param name="Name">What results call it.</param>
/// <param name="System">The system.</param>
public sealed record Study(string Name, PowerSystem System)
{
    internal Study(string name, PowerSystem system, Faults found)
        : this(name, system)
    {
        Warnings = found.Warnings;
        Notes = found.Notes;
        Omissions = found.Omissions;
    }

    /// <summary>The standard that the system should meet.</summary>
    public Criterion Criterion { get; init; } = Criterion.OneDayInTenYears;

    /// <summary>What was accepted in the files but may be wrong, and what was assumed in place of missing data.</summary>
    /// <remarks>These are from reading alone. <see cref="Review"/> gives all that an analysis would.</remarks>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>How the files were understood.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <inheritdoc cref="Faults.Omissions"/>
    internal IReadOnlyList<string> Omissions { get; init; } = [];

    /// <summary>The tables beside a study in format 1 that only a contingency study reads.</summary>
    internal SwitchyardFiles Switchyards { get; init; } = SwitchyardFiles.None;

    /// <summary>The warnings that the study's settings say were checked.</summary>
    internal IReadOnlyList<Acknowledgement> Acknowledgements { get; init; } = [];

    /// <summary>Where more of them can be written.</summary>
    internal SettingsHome SettingsHome { get; init; }

    /// <summary>What it was read from, as <see cref="FilesRead.Paths"/> lists it.</summary>
    internal IReadOnlyList<string> SourcePaths { get; init; } = [];

    /// <summary>A system that needs no review. One that is put in its place by <c>with</c> does.</summary>
    internal PowerSystem? ReviewedSystem { get; init; }

    /// <summary>The file and row of each resource, by its name, for a study that was read from tables.</summary>
    internal IReadOnlyDictionary<string, string>? ResourcePlaces { get; init; }

    /// <summary>True for the built-in demo alone: not for a copy of it in files, nor for a study with its title.</summary>
    internal bool IsBuiltInDemo { get; init; }

    /// <summary>Reads a study folder or workbook, an RTS-GMLC folder, a PRAS or MATPOWER file, or a built-in example.</summary>
    /// <param name="pathOrName">A path, or <c>demo</c> or <c>rts79</c> where no file or folder has that name.</param>
    /// <exception cref="InputException">With every fault found, each naming its file, row, column and cure.</exception>
    public static Study Read(string pathOrName)
    {
        var files = new FilesRead();
        Study study = files.During(() => StudyFormatList.Read(pathOrName));
        return study with { SourcePaths = files.Paths };
    }

    /// <summary>The <c>[[acknowledge]]</c> tables that cover some warnings, to add to the end of study.toml.</summary>
    public static string TomlToAcknowledge(IEnumerable<string> warnings) =>
        Acknowledgement.Toml(warnings.Select(Acknowledgement.Of));

    /// <summary>
    /// The input warnings that every analysis of the study gives: those from reading it, and what looks wrong in its system.
    /// Those that its settings acknowledge are left out.
    /// </summary>
    /// <exception cref="InputException">The system is not valid.</exception>
    public IReadOnlyList<string> Review() => AcknowledgementLedger.Of(AllWarnings(), Acknowledgements).Open;

    /// <summary>
    /// Writes the study as a folder of CSV files or, by the path's ending, as a workbook or a <c>.pras</c> file.
    /// </summary>
    /// <exception cref="InputException">The path is taken, or cannot be written. Nothing is left half-written.</exception>
    /// <returns>What was left out, each as a sentence. A folder or a workbook holds the whole system.</returns>
    public IReadOnlyList<string> Write(string path)
    {
        Study written = this with { Acknowledgements = AcknowledgementTransfer.For(this, path) };
        IReadOnlyList<string> losses = StudyFormatList.Write(written, path);
        return
        [
            .. losses,
            .. Switchyards.FileNames.Select(table =>
                $"{table} is not part of the system, and was not written. Copy it, or give it to contingency."),
        ];
    }

    internal static Study Demo() => BuiltIn(Examples.Demo.Title, Examples.Demo.Build()) with { IsBuiltInDemo = true };

    /// <summary>A study that skips the review, for the sake of start-up. A test holds that it would raise nothing.</summary>
    internal static Study BuiltIn(string name, PowerSystem system) => new(name, system) { ReviewedSystem = system };

    /// <summary>The warnings from reading and from the review, acknowledged or not.</summary>
    internal List<string> AllWarnings()
    {
        if (ReferenceEquals(ReviewedSystem, System))
        {
            return [.. Warnings];
        }

        System.Validate();
        return [.. Warnings.Union(StudyReview.Of(System, ResourcePlaces))];
    }
}
