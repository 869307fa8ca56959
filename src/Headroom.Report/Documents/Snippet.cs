namespace Headroom.Report;

/// <summary>Settings for the user to copy. Only the terminal shows them, and it neither indents nor wraps them.</summary>
/// <param name="Title">What to do with them.</param>
/// <param name="Text">Their lines, in which a tab parts the cells of a sheet.</param>
internal sealed record Snippet(string Title, string Text);
