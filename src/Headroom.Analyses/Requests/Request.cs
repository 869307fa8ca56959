using Headroom.Formats;
using Headroom.Report;
using Headroom.Settings;

namespace Headroom.Analyses;

/// <summary>
/// A question put to Headroom. It is an immutable value that holds its own defaults and limits, and says nothing of where or
/// how it is run. Equal requests on equal inputs give equal results, whether they come from C#, flags or JSON.
/// </summary>
public abstract record Request
{
    private protected Request()
    {
    }

    /// <summary>Refuses input that has warnings which its study does not acknowledge, before any work is done.</summary>
    [Setting("strict", "Treat warnings about the input as errors, unless the study acknowledges them.",
        Role = SettingRole.Incidental)]
    public bool Strict { get; init; }

    /// <summary>Reads a request such as <c>{"analysis": "assess", "study": "demo", "samples": 2000}</c>.</summary>
    /// <remarks><see cref="RequestFile.Read"/> takes the keys <c>threads</c> and <c>out</c> too.</remarks>
    /// <exception cref="InputException">With every key that is unknown or missing, and every bad value.</exception>
    public static Request FromJson(string json) => RequestJson.Read(json, takesRunKeys: false).Request;

    /// <summary>The kind of request that this is.</summary>
    public Analysis GetAnalysis() => Analysis.Of(this);

    /// <summary>The request as <see cref="FromJson"/> reads it, without the settings that are at their defaults.</summary>
    /// <exception cref="InputException">A value is out of bounds.</exception>
    /// <exception cref="InvalidOperationException">Its study is in memory, and has no path.</exception>
    public string ToJson()
    {
        if (Source is { Path: null })
        {
            throw new InvalidOperationException("A study in memory cannot be named in JSON. Write it, and give its path.");
        }

        GetAnalysis().Settings.Check(this);
        return RequestJson.Write(this);
    }

    /// <summary>The settings that are not at their defaults, laid out as JSON.</summary>
    public sealed override string ToString() => RequestJson.Write(this).TrimEnd();

    /// <summary>Checks each setting's limits, and that the settings go together. It reads no file.</summary>
    /// <remarks>Names, times and texts such as <c>NAME=X</c> are checked by <see cref="Run"/>.</remarks>
    /// <exception cref="InputException">With every fault found.</exception>
    public void Validate()
    {
        GetAnalysis().Settings.Check(this);
        string[] conflicts = [.. Conflicts()];
        if (conflicts.Length > 0)
        {
            throw new InputException(conflicts);
        }
    }

    /// <summary>Reads the inputs, does the work on the calling thread and others, and returns the result.</summary>
    /// <exception cref="InputException">The request or an input cannot be used. Every fault found is listed.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled, or stopped early before it had an estimate.</exception>
    /// <exception cref="Nodal.Solver.SolverException">A linear program could not be solved.</exception>
    public AnalysisResult Run(RunContext? context = null) => WholeRun.Of(this, context ?? new RunContext(), shards: null);

    /// <summary>The study that it names, if it takes one.</summary>
    internal virtual StudySource? Source => null;

    /// <summary>Those of some keys whose settings are not at their defaults.</summary>
    internal string[] Given(params string[] keys)
    {
        SettingList settings = GetAnalysis().Settings;
        return Array.FindAll(keys, key => settings.Single(setting => setting.Key == key).TextsIn(this).Count > 0);
    }

    /// <summary>A fault for each way in which settings contradict one another.</summary>
    internal virtual IEnumerable<string> Conflicts() => [];

    /// <summary>The same request with the defaults that a study decides spelled out, to compare it with another.</summary>
    internal virtual Request WithDefaultsOf(Study study) => this;

    /// <summary>Does the work of a valid request, and describes what it found.</summary>
    internal abstract ResultDocument Analyse(Job job);
}
