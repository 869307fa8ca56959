using Headroom.Formats.Settings;

namespace Headroom.Formats.Studies;

/// <summary>A warning that the planner has checked: one <c>[[acknowledge]]</c> table of study.toml.</summary>
internal sealed record Acknowledgement(string Warning, string? Reason)
{
    public static Acknowledgement[] ReadAll(Section root) => Array.ConvertAll(root.Tables("acknowledge"), Read);

    private static Acknowledgement Read(Section section) => new(section.Text("warning") ?? "", section.Text("reason"));
}
