using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using NodaTime;

namespace Headroom.Formats.TimeSeries;

/// <summary>Reads every file of one <see cref="SeriesSource"/>.</summary>
internal static class SourceFiles
{
    /// <summary>Reads a study's series. A refusal ends with the settings that were found to read the files.</summary>
    /// <param name="source">What to read.</param>
    /// <param name="folder">Where relative paths start.</param>
    /// <param name="openOwn">Opens the study's own table, for a source that names no file.</param>
    /// <param name="zone">The study's zone.</param>
    /// <param name="isLoad">Whether the series are load.</param>
    /// <param name="faults">Where faults go.</param>
    public static List<SeriesPart> Read(
        SeriesSource source, string folder, Func<TableOptions, Column[], Table?> openOwn, DateTimeZone zone, bool isLoad,
        Faults faults)
    {
        int faultsBefore = faults.Count;
        Table? own = null;
        List<SeriesPart> parts = ReadAsStated(source, folder, OpenOwn, zone, isLoad, faults);
        if (faults.Count > faultsBefore && faults.Advice.Count > 0 && SettingsTrial.Of(source.Stated, Attempt) is { } trial)
        {
            string files = Faults.List(source.Files.DefaultIfEmpty(own?.Name ?? "study.toml"), 3);
            faults.Add($"{files}: {trial.AsAdditions(isLoad ? "load" : "profiles")}");
        }

        return parts;

        Table? OpenOwn(TableOptions options, Column[] columns)
        {
            own = openOwn(options, columns);
            return own;
        }

        void Attempt(Section settings)
        {
            Faults met = settings.Faults;
            SeriesSource advised = SeriesSource.Read(settings, source.Options, isLoad);
            met.ThrowIfAny();
            if (advised is { Sheets.Count: > 0, Files.Count: 0 } && own is not null)
            {
                met.Advise(SettingAdvice.OfText("file", own.Name));
            }

            List<SeriesPart> read = ReadAsStated(
                advised, folder, (options, columns) => Reopen(own, folder, options, columns, met), zone, isLoad, met);
            met.ThrowIfAny();
            _ = new StudySeries(read, TimeSettings.ForTrial(read, zone), met);
        }
    }

    /// <inheritdoc cref="Read"/>
    public static List<SeriesPart> ReadAsStated(
        SeriesSource source, string folder, Func<TableOptions, Column[], Table?> openOwn, DateTimeZone zone, bool isLoad,
        Faults faults)
    {
        int faultsBefore = faults.Count;
        var tables = new SourceTables(source, folder, faults);
        var reader = new LayoutReader(source with { NearMisses = tables.NearMisses }, zone, isLoad, faults);
        List<string> places = [];
        List<string> idle = [];
        var parts = new List<SeriesPart>();
        foreach (SourceTable table in tables.Open(reader.OpeningOptions, reader.Landmarks, openOwn))
        {
            int partsBefore = parts.Count;
            places.Add(table.Table.Name);
            parts.AddRange(reader.Read(table));
            if (parts.Count == partsBefore)
            {
                idle.Add(table.Table.Name);
            }
        }

        bool allWereRead = faults.Count == faultsBefore;
        foreach ((_, string column) in source.Columns.Where(choice => allWereRead && !reader.Found.Contains(choice.Name)))
        {
            faults.Add($"{Faults.List(places.DefaultIfEmpty("study.toml"), 3)}: there is no series {Faults.Quote(column)}. " +
                Spelling.Suggest(column, reader.Offered.Distinct()));
        }

        if (idle.Count > 0 && faults.Count == faultsBefore)
        {
            ReportIdle(idle, source, faults);
        }

        return source.ShiftYears == 0 ? parts : MovedRows.Shift(parts, source.ShiftYears, faults);
    }

    /// <summary>A year's file whose header is spelt another way would otherwise drop out of the study unseen.</summary>
    private static void ReportIdle(List<string> places, SeriesSource source, Faults faults)
    {
        if (source.Layout == SeriesLayout.YearColumns)
        {
            faults.Note($"{Faults.List(places, 4)}: not used, as columns does not choose it.");
            return;
        }

        faults.Warn($"{Faults.List(places, 4)}: nothing there is used, as none of the series in columns is there. The study " +
            "lacks whatever areas or years it holds. If its headers are spelt another way, give it a table of settings of its " +
            "own in study.toml; otherwise leave it out of files.");
    }

    /// <summary>The study's own table again: from its file, as the settings may name another sheet or encoding.</summary>
    private static Table? Reopen(Table? own, string folder, TableOptions options, Column[] columns, Faults faults)
    {
        if (own is null)
        {
            return null;
        }

        string path = Path.Combine(folder, own.Name);
        return File.Exists(path)
            ? Table.Read(path, faults, options, columns)
            : new Table(own.Raw, own.Name, faults, options, columns);
    }
}
