using Headroom.Report;
using Headroom.Risk;

namespace Headroom.Analyses;

/// <summary>What a request found. Its figures go by the keys of its JSON, which stay the same from release to release.</summary>
public sealed class AnalysisResult
{
    private const int TextWidth = 120;

    internal AnalysisResult(Request request, ResultDocument document, Provenance provenance)
    {
        Request = request;
        Document = document;
        Provenance = provenance;
    }

    /// <summary>What was asked.</summary>
    public Request Request { get; }

    /// <summary>The verdict, the tables, the assumptions and the notes.</summary>
    public ResultDocument Document { get; }

    /// <summary>The version, the study's name and the hash of the inputs.</summary>
    public Provenance Provenance { get; private set; }

    /// <summary>The answer, as one sentence.</summary>
    public string Verdict => Document.Verdict;

    /// <summary>Caveats that bear on the figures. Show them to your users.</summary>
    public IReadOnlyList<string> Notes => Document.Notes;

    /// <summary>What was accepted in the inputs but looks wrong, and what had no effect. Show them to your users.</summary>
    public IReadOnlyList<string> Warnings => Provenance.Warnings;

    /// <summary>Those of the <see cref="Warnings"/> that say what in the input was ignored, assumed or looks wrong.</summary>
    public IReadOnlyList<string> InputWarnings => Provenance.InputWarnings;

    /// <summary>The warnings about the input that the study acknowledges, with its reasons.</summary>
    public IReadOnlyList<AcknowledgedWarning> AcknowledgedWarnings => Provenance.AcknowledgedWarnings;

    /// <summary>Whether the run was stopped early, so that the figures rest on part of the work asked for.</summary>
    public bool IsPartial => Document.IsPartial;

    /// <summary>Whether <see cref="AssessRequest.FailIfInadequate"/> was set, and the estimate is above the criterion.</summary>
    public bool FailsAsInadequate { get; internal init; }

    /// <summary>The files, study folders and patterns that were read, which no output may replace or join.</summary>
    internal IReadOnlyList<string> InputPaths { get; init; } = [];

    /// <summary>The checkpoint that holds this result's work, until the result is saved.</summary>
    internal string? Checkpoint { get; init; }

    /// <inheritdoc cref="ResultDocument.this[string[]]"/>
    public ResultCell this[params string[] path] => Document[path];

    /// <inheritdoc cref="ResultDocument.Estimate"/>
    public Estimate Estimate(params string[] path) => Document.Estimate(path);

    /// <inheritdoc cref="ResultDocument.Table"/>
    public ResultTable Table(string key) => Document.Table(key);

    /// <summary>
    /// The same result, with a report that gives this command to reproduce it, and names settings by their flags.
    /// </summary>
    public AnalysisResult AskedAs(string commandLine)
    {
        var copy = (AnalysisResult)MemberwiseClone();
        copy.Provenance = Provenance with { CommandLine = commandLine };
        return copy;
    }

    /// <summary>Writes results.json, a CSV file for each table and report.html, and returns the report's path.</summary>
    /// <remarks>No file is ever half written. The run's checkpoint is then removed, unless the result is partial.</remarks>
    /// <exception cref="InputException">
    /// The folder holds a study or cannot be written in, or an input would be replaced.
    /// </exception>
    public string Save(string folder)
    {
        string report = ResultFolder.Write(folder, Document, Provenance, InputPaths);
        if (!IsPartial && File.Exists(Checkpoint))
        {
            File.Delete(Checkpoint);
        }

        return report;
    }

    /// <summary>The text of results.json, which is the same from every front end.</summary>
    public string ToJson() => JsonWriter.Text(Document, Provenance);

    /// <summary>The report: one page that needs no network.</summary>
    public string ToHtml() => HtmlWriter.Text(Document, Provenance);

    /// <summary>The result as aligned text, the verdict first.</summary>
    public override string ToString()
    {
        using var text = new StringWriter();
        new TerminalWriter(text, TextWidth, colour: false).Write(Document, Provenance);
        return text.ToString();
    }
}
