using Headroom.Formats.Tables;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>Brings each table of a source to a row for each step, as its layout requires, and reads its series.</summary>
internal sealed class LayoutReader(SeriesSource source, DateTimeZone studyZone, bool isLoad, Faults faults)
{
    public SeriesSource Source => source;

    public Faults Faults => faults;

    /// <summary>The clock of the files' times, unless they name their own.</summary>
    public DateTimeZone Zone => source.Zone ?? studyZone;

    /// <summary>Where a message says that a setting goes.</summary>
    public string Under => $"under [{(isLoad ? "load" : "profiles")}] in study.toml";

    /// <summary>The name of a series that nothing else names.</summary>
    public string DefaultName => source.Columns is [var only] ? only.Column : isLoad ? "load" : "profile";

    public Column[] Landmarks { get; } = SeriesFile.Landmarks(source);

    /// <summary>A table that is to be rearranged is opened for its cells alone, so that its shape draws no faults.</summary>
    public TableOptions OpeningOptions => IsPlain ? Options : Options with { Rows = new RowChoice { HeaderRow = 0 } };

    /// <summary>The names of all the series that the tables have.</summary>
    public List<string> Offered { get; } = [];

    /// <summary>The names of the chosen columns that some table has.</summary>
    public HashSet<string> Found { get; } = [];

    private bool IsPlain => source is { Layout: SeriesLayout.StepRows, MergesTabs: false };

    private TableOptions Options => source.Options with { CheckSpelling = false };

    public List<SeriesPart> Read(SourceTable opened)
    {
        if (opened.Table.Raw.RowCount == 0)
        {
            return [];
        }

        string name = opened.Table.Name;
        RawTable cells = source.MergesTabs ? LinedUpText.Merge(opened.Table.Raw) : opened.Table.Raw;
        Table? stepRows = source.Layout switch
        {
            SeriesLayout.StepRows => IsPlain ? opened.Table : Open(cells, name, null),
            SeriesLayout.DayHeadings => DayHeadings.Dated(cells, name, this),
            _ => null,
        };
        List<SeriesPart> parts = source.Layout switch
        {
            SeriesLayout.DayRows => DayRows.Read(cells, name, this),
            SeriesLayout.YearColumns => YearColumns.Read(cells, opened, this),
            _ => stepRows is null ? [] : ReadStepRows(stepRows, opened.IsAlone),
        };
        Found.UnionWith(parts.Select(part => part.Name));
        SeriesSource stated = parts.Exists(part => part.Source.HasYearsOf365Days) && !source.HasYearsOf365Days
            ? source with { HasYearsOf365Days = true }
            : source;
        return source.Formulas.Count > 0
            ? [.. new FormulaParts(stepRows ?? opened.Table, stated, isLoad).Of(parts)]
            : parts.ConvertAll(part => part with { Source = stated });
    }

    /// <summary>Cells as the settings choose them. A header that the layout has found stands in for <c>header_row</c>.</summary>
    public Table Open(RawTable cells, string name, int? headerIndex)
    {
        RowChoice rows = Options.Rows;
        int? headerRow = rows.HeaderRow ?? (headerIndex is { } index ? cells.RowNumber(index) : null);
        var table = new Table(cells, name, faults, Options with { Rows = rows with { HeaderRow = headerRow } }, Landmarks);
        if (source.MergesTabs)
        {
            LinedUpText.RefuseShortRows(table);
        }

        return table;
    }

    /// <summary>Cells that a layout has rearranged, all of which are data from the header on.</summary>
    public Table Open(RearrangedCells cells) => new(
        cells.Raw, cells.Name, faults, Options with { Rows = new RowChoice { HeaderRow = cells.HeaderRow } }, []);

    /// <summary>The index of the header that the settings state, or else of the likeliest.</summary>
    public int? HeaderOf(RawTable cells) =>
        Options.Rows.HeaderRow is null ? HeaderRow.Find(cells, Landmarks) : Options.Rows.Header(cells, faults);

    public List<SeriesPart> Series(Table table, SeriesSource settings, List<string> offered) =>
        SeriesFile.Read(table, settings, studyZone, isLoad, offered);

    /// <summary>The same table with faults of its own, for a look that must leave no trace.</summary>
    public Table Aside(Table table) => new(table.Raw, table.Name, new Faults(), table.Options, Landmarks);

    private List<SeriesPart> ReadStepRows(Table table, bool isAlone)
    {
        if (new LayoutSigns(table, this).Find() is not { } advice)
        {
            return Series(table, source, Offered);
        }

        // It is read aside first, so that a refusal gives its true cause in place of its many symptoms.
        Table aside = Aside(table);
        List<SeriesPart>? parts = aside.Faults.Try(() => Series(aside, source, []));
        bool isRefused = aside.Faults.Any || (isAlone && parts is []);
        advice.Report(table.Name, isRefused, this);
        return isRefused ? [] : Series(table, source, Offered);
    }
}
