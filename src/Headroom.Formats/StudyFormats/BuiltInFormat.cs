using Headroom.Formats.Examples;
using Headroom.Formats.Tables;

namespace Headroom.Formats.StudyFormats;

/// <summary>The studies that need no files, by name in any case. A file of the same name comes first.</summary>
internal sealed class BuiltInFormat : IStudyFormat
{
    private static readonly Dictionary<string, Func<Study>> Studies = new()
    {
        ["demo"] = Study.Demo,
        ["rts79"] = () => Study.BuiltIn(Rts79.Title, Rts79.Build()),
    };

    /// <summary>Whether a built-in study has exactly this name.</summary>
    public static bool Has(string name) => Studies.ContainsKey(name);

    public bool IsAt(string path) => Has(path.ToLowerInvariant()) && !File.Exists(path);

    public Study Read(string path, Faults faults) => Studies[path.ToLowerInvariant()]();
}
