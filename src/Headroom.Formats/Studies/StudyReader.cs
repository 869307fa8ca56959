using Headroom.Formats.Records;
using Headroom.Exact;
using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Formats.TimeSeries;
using Headroom.Model;
using Headroom.Risk;
using NodaTime;

namespace Headroom.Formats.Studies;

/// <summary>Reads study format 1: the settings, then the series, then each table after those that it refers to.</summary>
internal static class StudyReader
{
    public const int Format = 1;

    /// <param name="open">Lists the study's files, which are to report to the given faults.</param>
    /// <param name="defaultName">Its name, unless the settings give one.</param>
    /// <param name="faults">Where faults go.</param>
    public static Study Read(Func<Faults, StudyFiles> open, string defaultName, Faults faults)
    {
        // The load is read first, and may have lost or doubted a column that only the other tables show to be an area.
        var namedAreas = new HashSet<string>();
        Study study;
        try
        {
            study = Read(open(faults), defaultName, namedAreas, faults);
        }
        catch (InputException) when (namedAreas.Count > 0)
        {
            study = ReadAgain();
        }

        if (faults.DoubtedAreas.Count == 0)
        {
            return study;
        }

        namedAreas.UnionWith(AreasInUse(study.System));
        return namedAreas.Overlaps(faults.DoubtedAreas) ? ReadAgain() : study;

        Study ReadAgain()
        {
            faults = new Faults();
            return Read(open(faults), defaultName, namedAreas, faults);
        }
    }

    /// <summary>The areas that the tables must have named. Where there is one area, a table need not name it.</summary>
    private static IEnumerable<string> AreasInUse(PowerSystem system) => system.Areas.Count == 1 ? [] :
    [
        .. system.Units.Select(unit => unit.Area),
        .. system.Stores.Select(store => store.Area),
        .. system.DemandResponses.Select(programme => programme.Area),
        .. system.Ties.SelectMany(tie => (string[])[tie.FromArea, tie.ToArea]),
        .. system.Network?.Buses.Select(bus => bus.Area) ?? [],
    ];

    /// <summary>Keeps the load's columns that are in <paramref name="namedAreas"/>, and adds any area that it lacks.</summary>
    private static Study Read(StudyFiles files, string defaultName, HashSet<string> namedAreas, Faults faults)
    {
        Section root = files.ReadSettings();
        faults.ThrowIfAny();
        if (root.Number("format") is { } format and not Format)
        {
            throw new InputException(
                $"{root.PlaceOf("format")}: {format} is not known. This version of Headroom reads format {Format}.");
        }

        string name = root.Text("name") is { Length: > 0 } stated ? stated : defaultName;
        TableOptions options = SeriesSource.ReadOptions(root, TableOptions.Default);
        TimeSettings time = TimeSettings.Read(root);
        SeriesSource[] loadSources =
            Array.ConvertAll(Sources(root, "load", options), source => source with { NamedAreas = [.. namedAreas] });
        SeriesSource[] profileSources = Sources(root, "profiles", options);

        if (profileSources is [{ Files.Count: 0 } own])
        {
            files.ReadAhead("profiles", own.Options, SeriesFile.Landmarks(own));
        }

        // Times read in the wrong zone would bury the one real fault under many false ones.
        bool timeIsKnown = !faults.Any;
        List<SeriesPart> load = timeIsKnown ? Parts(files, "load", loadSources, time.Zone ?? DateTimeZone.Utc, faults) : [];
        var series = new StudySeries(load, time, faults);
        int faultsBefore = faults.Count;
        series.AddProfiles(timeIsKnown ? Parts(files, "profiles", profileSources, series.Zone, faults) : []);

        var study = new StudyReading(files, series, options, root.Table("tables"), faults);
        study.Profiles.Incomplete = !timeIsKnown || faults.Count > faultsBefore;
        var temperature = new TemperatureRates(study, root.Table("temperature"));
        Criterion criterion = RiskSettings.ReadCriterion(root);
        bool schedules = root.Table("maintenance")?.Flag("schedule") ?? true;
        PowerSystem? system = ReadSystem(study, series, temperature, root);

        namedAreas.UnionWith(study.Areas.Unmet);
        series.ReportProfiles();
        temperature.Report();
        OutageColumns.WarnOfDefaults(study);
        Acknowledgement[] acknowledged = Acknowledgement.ReadAll(root);
        root.RefuseUnknown();
        string[] mentioned = [.. loadSources.Concat(profileSources).SelectMany(source => source.Files), temperature.File ?? ""];
        files.ReportUnread(mentioned, study.TableColumns);
        faults.ThrowIfAny();
        system!.Validate();
        system = schedules ? Schedule(system, faults) : system;
        return new Study(name, system, faults)
        {
            Criterion = criterion,
            Switchyards = SwitchyardFiles.In(files.Folder),
            Acknowledgements = acknowledged,
            ResourcePlaces = study.Resources.Places,
        };
    }

    /// <summary>
    /// Schedules what the windows in the files leave of each unit's weeks. Those stand, as the user may have moved them.
    /// </summary>
    private static PowerSystem Schedule(PowerSystem system, Faults faults)
    {
        if (system.Units.All(unit => unit.MaintenanceWeeks == 0))
        {
            return system;
        }

        PowerSystem given =
            system with { Maintenance = [.. system.Maintenance.Select(window => window with { IsScheduled = false })] };
        MaintenanceWindow[] added = [.. MaintenanceScheduler.Schedule(given).Maintenance.Where(window => window.IsScheduled)];
        if (added.Length > 0)
        {
            faults.Note($"{TimeWords.Count(added.Length, "window")} came from maintenance_weeks, placed to level the risk." +
                (system.Timeline.IsPerYear ? "" : " The study is not in whole years, so it has a share of the weeks."));
        }

        return system with { Maintenance = [.. system.Maintenance, .. added] };
    }

    private static PowerSystem? ReadSystem(StudyReading study, StudySeries series, TemperatureRates temperature, Section root)
    {
        var unitNames = new NameRegister("unit", "units.csv");
        List<Area> areas = AreaTables.Read(study, series, temperature);
        List<CommonModeGroup> groups = AreaTables.ReadGroups(study);
        List<Bus>? buses = NetworkTables.ReadBuses(study);
        List<Unit> units = UnitTable.Read(study, temperature, unitNames);
        List<Store> stores = StorageTable.Read(study);
        List<DemandResponse> programmes = DemandResponseTable.Read(study);
        (List<Tie> ties, List<TieGroup> tieGroups) = TieTables.Read(study);
        var system = new PowerSystem
        {
            Timeline = RiskSettings.ReadWeights(root, series.Timeline)!,
            Areas = areas,
            Units = units,
            Stores = stores,
            DemandResponses = programmes,
            Ties = ties,
            TieGroups = tieGroups,
            TieMode = root.Choice<TieMode>("ties") ?? TieMode.Given,
            Interchanges = TieTables.ReadInterchange(study),
            EmergencySteps = EmergencyTable.Read(study),
            CommonModeGroups = groups,
            Maintenance = MaintenanceTable.Read(study, unitNames, units, series.Timeline),
            LoadLevels = RiskSettings.ReadLoadLevels(root),
            Network = NetworkTables.Read(study, buses),
            Nodal = NodalTables.Read(study, root),
        };
        return system.Timeline is null ? null : system;
    }

    private static SeriesSource[] Sources(Section root, string table, TableOptions options) =>
        root.Tables(table) is [_, ..] sections
            ? [.. sections.Select(section => SeriesSource.Read(section, options, isLoad: table == "load"))]
            : [new SeriesSource { Options = options }];

    private static List<SeriesPart> Parts(
        StudyFiles files, string table, SeriesSource[] sources, DateTimeZone zone, Faults faults)
    {
        bool isLoad = table == "load";
        Table? OpenOwn(TableOptions options, Column[] columns) => files.Open(table, options, columns, required: isLoad);
        List<SeriesPart> parts =
            [.. sources.SelectMany(source => SourceFiles.Read(source, files.Folder, OpenOwn, zone, isLoad, faults))];
        bool ownIsNamed = sources.Any(source => source.Files.Count == 0
            || source.Files.Any(file => Spelling.Key(Path.GetFileNameWithoutExtension(file)) == table));
        if (files.Has(table) && !ownIsNamed)
        {
            faults.Warn($"The study's own {table} table is not read, since every [{table}] in its settings names other files.");
        }

        return parts;
    }
}
