using Headroom.Formats.Studies;
using Headroom.Formats.Tables;
using Headroom.Markov.Rates;
using Headroom.Work;
using NodaTime;

namespace Headroom.Formats.Records;

/// <summary>An equipment list joined to its table of outage events.</summary>
/// <param name="Assets">Each element with its events.</param>
/// <param name="Terms">The names of the terms that rates are fitted to.</param>
internal sealed record OutageRecords(IReadOnlyList<Asset> Assets, IReadOnlyList<string> Terms)
{
    private const int MaxEvents = 2_000_000;

    private static readonly Column s_element = new("element", "name", "equipment", "unit");
    private static readonly Column s_start = new("start", "start_time", "from", "outage_start");
    private static readonly Column s_end = new("end", "end_time", "to", "outage_end", "restored");
    private static readonly Column s_type = Columns.Optional("type", "event_type", "outage_type", "kind");
    private static readonly Column s_derate = Columns.OptionalSize("derate_mw", "lost_mw");

    /// <exception cref="InputException">With every fault in both tables.</exception>
    public static OutageRecords Read(string equipmentPath, string eventsPath, RecordOptions options, Faults faults)
    {
        var equipment = new EquipmentTable(equipmentPath, options, faults);
        Table table = Table.Read(eventsPath, faults, options.Table, s_element, s_start, s_end, s_type, s_derate);
        if (table.RowCount > MaxEvents)
        {
            throw new InputException($"{table.Name}: it has {table.RowCount:N0} events; the limit is {MaxEvents:N0}.");
        }

        TitleUnits.Apply(table);
        UnusedColumns.Report(table);
        List<(string Name, OutageEvent Event, Row Row)> events = [];
        foreach (Row row in table.Rows)
        {
            string name = equipment.Names.Required(row, s_element);
            if (Read(row, name, equipment, options.Zone) is { } read)
            {
                events.Add((name, read, row));
            }
        }

        faults.ThrowIfAny();
        var byName = events.DistinctBy(each => (each.Name, each.Event)).ToLookup(each => each.Name);
        List<Asset> assets = [];
        foreach ((Asset bare, _, string place) in equipment.Assets.Values)
        {
            Cancellation.Check();
            assets.Add(bare with { Events = [.. byName[bare.Name].Select(each => each.Event)] });
            if (bare.ServiceHours is not null)
            {
                faults.Try(() => History.Of(assets[^1]), place);
            }
        }

        faults.ThrowIfAny();
        var latest = byName.ToDictionary(own => own.Key, own => own.Max(each => each.Event.Start));
        HashSet<(string, OutageEvent)> seen = [];
        Warn("it repeats an earlier event, and is counted once.", each => !seen.Add((each.Name, each.Event)));
        Warn("it ends as it starts, so it is not counted as a failure.", each => each.Event.End == each.Event.Start);
        Warn("it lies outside the element's period, and is left out.",
            each => IsOutside(each.Event, equipment.Assets[each.Name].Asset));
        Warn("it has no end, yet the element has later events. It is taken to last to the end of the period: check this.",
            each => each.Event.End is null && each.Event.Kind != OutageKind.Derate && latest[each.Name] > each.Event.Start);
        if (table.RowCount == 0)
        {
            faults.Warn($"{table.Name}: it has no events, so nothing is taken to have failed.");
        }
        else if (!table.Has(s_type))
        {
            faults.Warn($"{table.Name}: it has no column type, so every event is taken as forced.");
        }

        return new OutageRecords(assets, equipment.Terms);

        void Warn(string message, Predicate<(string Name, OutageEvent Event, Row Row)> applies)
        {
            Cancellation.Check();
            if (events.FindAll(applies) is [var first, ..] all)
            {
                faults.Warn($"{first.Row.Place}{(all.Count > 1 ? $" and {all.Count - 1:N0} more like it" : "")}: {message}");
            }
        }
    }

    private static bool IsOutside(OutageEvent outage, Asset asset) => outage.Start >= asset.End || outage.End < asset.Start;

    private static OutageEvent? Read(Row row, string name, EquipmentTable equipment, DateTimeZone zone)
    {
        Instant? start = row.Time(s_start, zone);
        Instant? end = row.OptionalTime(s_end, zone);
        if (end < start)
        {
            row.Fault(
                s_end,
                $"the event of {name} ends at {row.Text(s_end)}, before it starts at {row.Text(s_start)}. Mend one of them.");
        }

        OutageKind kind = Kind(row);
        double lostShare = LostShare(row, name, kind, equipment);
        bool isPartial = lostShare < 1;

        // A planned derate leaves the unit exposed to failure and is no forced loss, so it changes no figure.
        if (start is null || (kind == OutageKind.Planned && isPartial))
        {
            return null;
        }

        return kind switch
        {
            OutageKind.Forced or OutageKind.Derate when isPartial => new(OutageKind.Derate, start.Value, end, lostShare),
            OutageKind.Derate => new(OutageKind.Forced, start.Value, end),
            _ => new(kind, start.Value, end),
        };
    }

    private static double LostShare(Row row, string name, OutageKind kind, EquipmentTable equipment)
    {
        if (!equipment.Assets.TryGetValue(name, out var known))
        {
            return 1;
        }

        double? derateMw = row.OptionalNumber(s_derate);
        if (!(derateMw > 0) && kind != OutageKind.Derate)
        {
            return 1;
        }

        // A cell that reads as NaN has been reported already.
        double share = derateMw / known.CapacityMw ?? double.NaN;
        if (!(share <= 1) && derateMw is not double.NaN && known.CapacityMw is not double.NaN)
        {
            row.Fault(s_derate, (derateMw, known.CapacityMw) switch
            {
                (null, _) => "a derate needs the capacity lost. Fill it in.",
                (_, null) => $"a derate needs the capacity_mw of {name}. Fill it in ({known.Place}).",
                _ => $"{derateMw} is above the {known.CapacityMw} MW of {name}. Give the capacity lost.",
            });
        }

        return share;
    }

    private static OutageKind Kind(Row row)
    {
        string text = row.Table.Has(s_type) ? row.Text(s_type) : "forced";
        OutageKind? kind = Spelling.Key(text) switch
        {
            "forced" or "forcedoutage" or "unplanned" => OutageKind.Forced,
            "planned" or "plannedoutage" or "maintenance" or "maintenanceoutage" or "scheduled" => OutageKind.Planned,
            "reserve" or "reserveshutdown" => OutageKind.Reserve,
            "derate" or "derated" or "derating" or "forcedderate" => OutageKind.Derate,
            _ => null,
        };
        if (kind is null && text.Length > 0)
        {
            row.Fault(s_type, $"{Faults.Quote(text)} is not a type of event. Write forced, planned, derate or reserve.");
        }

        return kind ?? OutageKind.Forced;
    }
}
