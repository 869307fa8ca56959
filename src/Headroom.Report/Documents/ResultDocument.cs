using Headroom.Risk;

namespace Headroom.Report;

/// <summary>What a verdict means for the criterion. It sets the verdict's colour.</summary>
public enum Tone
{
    /// <summary>The answer is a figure, and passes no judgement.</summary>
    Neutral,

    /// <summary>The criterion is met, or a check found nothing wrong.</summary>
    Met,

    /// <summary>It is too close to call, the result is partial, or a check has warnings.</summary>
    Uncertain,

    /// <summary>The criterion is missed.</summary>
    Missed,
}

/// <summary>Something taken as given: a value for scripts, and the same in words for people.</summary>
/// <param name="Key">Its key under <c>assumptions</c> in JSON.</param>
/// <param name="Label">What people see it called.</param>
/// <param name="Value">What JSON holds.</param>
/// <param name="Text">What people read. It is empty for one that only JSON holds.</param>
public sealed record Assumption(string Key, string Label, ResultCell Value, string Text);

/// <summary>
/// A result, described once. The terminal, JSON, CSV and HTML writers all read this. It must hold no clock time, timing,
/// thread count or absolute path, so that equal runs are equal bytes.
/// </summary>
/// <param name="title">The kind of analysis, such as "Capacity credit".</param>
/// <param name="verdict">The answer, as one sentence in plain words.</param>
/// <param name="tone">What that answer means for the criterion.</param>
public sealed class ResultDocument(string title, string verdict, Tone tone = Tone.Neutral)
{
    private readonly List<ResultTable> tables = [];
    private readonly List<Chart> charts = [];
    private readonly List<Assumption> assumptions = [];
    private readonly List<string> lead = [];
    private readonly List<string> notes = [];

    /// <summary>The kind of analysis.</summary>
    public string Title { get; } = title;

    /// <summary>The answer, as one sentence.</summary>
    public string Verdict { get; private set; } = verdict;

    /// <summary>What the answer means for the criterion.</summary>
    public Tone Tone { get; private set; } = tone;

    /// <summary>Whether it rests on only part of the work that was asked for.</summary>
    public bool IsPartial { get; private set; }

    /// <summary>A few sentences that follow the verdict.</summary>
    public IReadOnlyList<string> Lead => lead;

    /// <summary>Caveats and readings, shown after the tables.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>Its single figures and its tables of rows.</summary>
    public IReadOnlyList<ResultTable> Tables => tables;

    /// <summary>What was taken as given.</summary>
    public IReadOnlyList<Assumption> Assumptions => assumptions;

    internal IReadOnlyList<Chart> Charts => charts;

    /// <summary>Whether the verdict says how many warnings the input has.</summary>
    internal bool CountsWarnings { get; set; }

    internal Snippet? Snippet { get; set; }

    /// <summary>Respells the settings that a sentence names by their keys, as flags. Only an analysis knows the keys.</summary>
    internal Func<string, string> WithFlags { get; set; } = sentence => sentence;

    /// <summary>The assumptions that people see: the others are only in the JSON.</summary>
    internal IEnumerable<Assumption> StatedAssumptions => assumptions.Where(assumption => assumption.Text.Length > 0);

    /// <summary>The figure to which these keys lead in the JSON, as in <c>["areas", "North", "eue_mwh"]</c>.</summary>
    /// <remarks>A row of a list is named by its number, from "0".</remarks>
    /// <exception cref="KeyNotFoundException">There is none. The message says what there is.</exception>
    public ResultCell this[params string[] path] => Find(path).Value;

    /// <summary>Whether these keys lead to a figure.</summary>
    public bool Has(params string[] path) => FigureFinder.Find(this, path) is not null;

    /// <summary>The figure to which these keys lead, with its standard error and its unit.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    /// <exception cref="InvalidOperationException">It is missing, or is not a number.</exception>
    public Estimate Estimate(params string[] path)
    {
        (ResultCell value, string unit) = Find(path);
        return value.Estimate with { Unit = unit.Length == 0 ? null : unit };
    }

    /// <summary>The table of rows with this key, such as <c>cases</c> or <c>events.worst</c>.</summary>
    /// <exception cref="KeyNotFoundException">There is none. The message lists the keys.</exception>
    public ResultTable Table(string key)
    {
        List<ResultTable> ofRows = tables.FindAll(table => table.Shape != TableShape.Figures);
        return ofRows.Find(table => table.Key == key) ?? throw new KeyNotFoundException(
            $"The result has no table of rows '{key}'. It has {Spelling.List(ofRows.Select(table => table.Key), 40)}.");
    }

    /// <summary>Adds sentences that follow the verdict.</summary>
    public void AddLead(params IEnumerable<string> sentences) => lead.AddRange(sentences);

    /// <summary>Has the verdict say how many warnings the input has, if it has any and the verdict does not say yet.</summary>
    public void CountInputWarnings(Provenance provenance)
    {
        if (provenance.InputWarnings.Count > 0 && !CountsWarnings)
        {
            Verdict = $"{Verdict} The input has {Words.Count(provenance.InputWarnings.Count, "warning")}.";
            CountsWarnings = true;
        }
    }

    internal void AddNote(string note) => notes.Add(note);

    internal void AddNotes(IEnumerable<string> more) => notes.AddRange(more);

    /// <summary>How the sentences read to whoever asked: with flags if that was by a command, and else with keys.</summary>
    internal Func<string, string> WordingFor(Provenance provenance) =>
        provenance.CommandLine is null ? sentence => sentence : WithFlags;

    internal void MarkPartial(string why)
    {
        Verdict = $"Partial result. {Verdict}";
        Tone = Tone.Uncertain;
        IsPartial = true;
        lead.Insert(0, why);
    }

    /// <summary>Single figures: <c>system.METRIC</c> for the key "system", or top-level ones for the key "".</summary>
    internal ResultFigures Figures(string key, string title) => Add(new ResultFigures(key, title));

    /// <summary>Adds a list of rows: <c>cases[].COLUMN</c>.</summary>
    public ResultTable<T> List<T>(string key, string title, IEnumerable<T> items) =>
        Add(new ResultTable<T>(key, title, TableShape.List, [.. items]));

    /// <summary>Rows by their unique names: <c>areas.NAME.COLUMN</c>. Charts know the names as the column "name".</summary>
    internal ResultTable<T> Keyed<T>(string key, string title, IEnumerable<T> items, string nameLabel, Func<T, string> name) =>
        Add(new ResultTable<T>(key, title, TableShape.Keyed, [.. items])).Column("name", nameLabel, item => name(item));

    /// <summary>One value for each name: <c>steady_state.NAME</c>. Add exactly one column.</summary>
    internal ResultTable<T> Map<T>(string key, string title, IEnumerable<T> items, string nameLabel, Func<T, string> name) =>
        Add(new ResultTable<T>(key, title, TableShape.Map, [.. items])).Column("name", nameLabel, item => name(item));

    /// <summary>Adds a chart to the report. A chart of an empty table is left out.</summary>
    internal void Add(Chart chart)
    {
        foreach ((ResultTable table, _) in chart.Columns())
        {
            if (table.IsCsvOnly || !tables.Contains(table))
            {
                throw new ArgumentException(
                    $"Chart '{chart.Title}' uses '{table.Key}', which is not in the JSON.", nameof(chart));
            }
        }

        if (chart.Table.RowCount > 0)
        {
            charts.Add(chart);
        }
    }

    /// <summary>Records <c>assumptions.KEY</c>, in place of any earlier one. People see the text, or else the value.</summary>
    internal void Assume(string key, string label, ResultCell value, string? text = null)
    {
        assumptions.RemoveAll(other => other.Key == key);
        assumptions.Add(new(key, label, value, text ?? value.Display()));
    }

    /// <summary>Puts the run's common assumptions before the document's own, which win where the keys are the same.</summary>
    internal void AssumeFirst(IEnumerable<Assumption> common) =>
        assumptions.InsertRange(0, [.. common.Where(item => !assumptions.Exists(own => own.Key == item.Key))]);

    private (ResultCell Value, string Unit) Find(string[] path) =>
        FigureFinder.Find(this, path) ?? throw new KeyNotFoundException(FigureFinder.Absence(this, path));

    private TTable Add<TTable>(TTable table)
        where TTable : ResultTable
    {
        bool figures = table.Shape == TableShape.Figures;
        if ((table.Key.Length == 0 && !figures)
            || tables.Exists(other => other.Key == table.Key && !(figures && other.Shape == TableShape.Figures)))
        {
            throw new ArgumentException($"Only single figures may have no key or share one: '{table.Key}'.", nameof(table));
        }

        tables.Add(table);
        return table;
    }
}
