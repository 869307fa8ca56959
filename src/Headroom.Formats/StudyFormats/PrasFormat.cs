using Headroom.Formats.Pras;
using Headroom.Formats.Studies;
using Headroom.Formats.Tables;

namespace Headroom.Formats.StudyFormats;

/// <summary>A <c>.pras</c> file of NREL's Probabilistic Resource Adequacy Suite.</summary>
internal sealed class PrasFormat : IStudyFormat
{
    public bool IsAt(string path) => IsAskedForBy(path) && File.Exists(path);

    public Study Read(string path, Faults faults) =>
        new(Path.GetFileNameWithoutExtension(path), PrasReader.Read(path, faults), faults);

    public bool IsAskedForBy(string path) => StudyFormatList.EndsIn(path, ".pras");

    public IReadOnlyList<string> Write(Study study, string path)
    {
        List<string> losses = [];
        StudyOutput.Publish(path, isFolder: false, draft => losses = PrasWriter.Write(study, draft));
        return study.Acknowledgements.Count == 0
            ? losses
            : [.. losses, "A PRAS file has no place for acknowledgements, so they were not written."];
    }
}
