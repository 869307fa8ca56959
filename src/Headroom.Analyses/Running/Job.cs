using Headroom.Formats;
using Headroom.Formats.Studies;
using Headroom.Formats.Tables;
using Headroom.Report;
using Headroom.Work;

namespace Headroom.Analyses;

/// <summary>One run of a request: what it has read, warned of and assumed so far.</summary>
internal sealed class Job(Request request, RunContext context)
{
    private readonly List<string> warnings = [];
    private readonly List<Assumption> assumptions = [];
    private AcknowledgementLedger? ledger;
    private string? howToAcknowledge;
    private RunMode? mode;

    public Request Request => request;

    public RunContext Context => context;

    public InputRecord Inputs { get; } = new();

    /// <summary>The runner through which all of the work that comes in pieces must go.</summary>
    public IWorkRunner Runner => mode!;

    /// <summary>The study as it was read, before any what-if.</summary>
    public Study? Study { get; private set; }

    /// <summary>False once a study has been loaded that is a single period, not a year.</summary>
    public bool IsPerYear { get; set; } = true;

    /// <inheritdoc cref="AnalysisResult.FailsAsInadequate"/>
    public bool FailsAsInadequate { get; set; }

    public Provenance Provenance => new(request.GetAnalysis().Name, Analysis.Version)
    {
        Study = Inputs.FirstName,
        InputHash = Inputs.Hash,
        Request = request,
        Warnings = warnings,
        InputWarnings = ledger?.Open ?? [],
        AcknowledgedWarnings = ledger?.Acknowledged.Count > 0 ? Acknowledged(ledger) : [],
    };

    /// <summary>Checks the request, and runs it with its pieces of work done in one way.</summary>
    public ResultDocument Analyse(RunMode runMode)
    {
        mode = runMode;
        request.Validate();
        Report(new RunProgress("Reading", 0, 0));
        ResultDocument Recorded() => Inputs.Files.During(() => request.Analyse(this));
        ResultDocument document = Cancellation.Under(Recorded, context.Cancellation);
        document.AssumeFirst(assumptions);
        document.WithFlags = CommandText.WithFlags;
        document.CountInputWarnings(Provenance);
        if (howToAcknowledge is not null && request is not CheckRequest)
        {
            Say(howToAcknowledge);
        }

        return document;
    }

    public AnalysisResult ResultOf(ResultDocument document, string? checkpoint) => new(request, document, Provenance)
    {
        FailsAsInadequate = FailsAsInadequate,
        InputPaths = Inputs.Files.Paths,
        Checkpoint = checkpoint,
    };

    /// <summary>Reads a study as an input of the run, and passes on its warnings.</summary>
    public Study Read(StudySource source) => Record(source.Read(), source.Path);

    /// <summary>Takes a study that has been read as an input of the run, reviews it, and passes on its warnings.</summary>
    public Study Record(Study study, string? path)
    {
        List<string> found = study.AllWarnings();
        Inputs.AddStudy(study);
        mode?.CheckFolder();
        Heed(study);
        List<string> open = ledger!.Add(found);
        howToAcknowledge = open.Count > 0 ? AcknowledgementAdvice.Pointer(study, path) : null;
        PassOn(open);
        Study = study;
        Report(new RunProgress("Analysing", 0, 0));
        return study;
    }

    /// <summary>Applies a study's acknowledgements from now on. A run needs this only to read a table before its study.</summary>
    public void Heed(Study study) => ledger ??= new AcknowledgementLedger(study.Acknowledgements);

    /// <summary>Reads a table as an input of the run, and passes on its warnings.</summary>
    public T ReadTable<T>(string path, Func<Faults, T> read)
    {
        var faults = new Faults();
        T table = read(faults);
        Inputs.AddFile(path);
        WarnOfInput(faults.Warnings);
        return table;
    }

    /// <summary>Warns of what in the input files was ignored, assumed or looks wrong. Call it before the work starts.</summary>
    /// <exception cref="InputException">The request is strict, and the study does not acknowledge them.</exception>
    public void WarnOfInput(params IEnumerable<string> found)
    {
        ledger ??= new AcknowledgementLedger([]);
        PassOn(ledger.Add(found));
    }

    /// <summary>Passes warnings to the caller, each once, and keeps them for the result.</summary>
    public void Warn(IEnumerable<string> found)
    {
        foreach (string warning in found)
        {
            Warn(warning);
        }
    }

    public void Warn(string warning)
    {
        lock (warnings)
        {
            if (!warnings.Contains(warning))
            {
                warnings.Add(warning);
                context.OnWarning?.Invoke(warning);
            }
        }
    }

    /// <summary>Warns of each of these settings that the request gives, for a reason such as "with `outages = none`".</summary>
    public void WarnOfIdle(string reason, params string[] keys) =>
        Warn(request.Given(keys).Select(key => $"`{key}` has no effect {reason}."));

    public void Say(string status) => context.OnStatus?.Invoke(status);

    public void Report(RunProgress progress) => context.Progress?.Report(progress);

    /// <summary>
    /// Records <c>assumptions.KEY</c> for whatever document the run returns. An empty text keeps it to the JSON.
    /// </summary>
    public void Assume(string key, string label, ResultCell value, string? text = null)
    {
        assumptions.RemoveAll(other => other.Key == key);
        assumptions.Add(new(key, label, value, text ?? value.Display()));
    }

    /// <summary>Refuses to share out work that has no pieces, before any of it is done.</summary>
    public void RefuseSharing(string reason)
    {
        if (mode is not WholeRun)
        {
            throw new InputException($"This run cannot be shared out, since {reason}. Run it whole.");
        }
    }

    private static AcknowledgedWarning[] Acknowledged(AcknowledgementLedger ledger) =>
        [.. ledger.Acknowledged.Select(each => new AcknowledgedWarning(each.Warning, each.By.Reason))];

    private void PassOn(List<string> inputWarnings)
    {
        if (request.Strict && inputWarnings.Count > 0)
        {
            string count = Words.Count(inputWarnings.Count, "warning");
            string refusal = $"Nothing was done, since `strict` is set and the input has {count}.";
            throw new InputException([.. inputWarnings, $"{refusal} {howToAcknowledge}".TrimEnd()]);
        }

        Warn(inputWarnings);
    }
}
