using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;
using static Headroom.Formats.Studies.StudyWriting;

namespace Headroom.Formats.Studies;

/// <summary><c>ties</c> between areas, <c>tie_groups</c>, and <c>interchange</c> with the world outside.</summary>
internal static class TieTables
{
    private static readonly Column From = new("from_area", "from", "from_region", "from_zone", "area_from");
    private static readonly Column To = new("to_area", "to", "to_region", "to_zone", "area_to");
    private static readonly Column Forward = Size("forward_mw", "forward_limit", "capacity_mw", "limit_mw", "rating_mw") with
    {
        IsSummed = true,
        Caution = "It is the limit on the flow from from_area to to_area, and backward_mw is that the other way.",
    };

    private static readonly Column Backward = OptionalSize("backward_mw", "backward_limit", "reverse_mw", "reverse_limit")
        .BlankMeans("same", "the tie carries as much backward as forward");

    private static readonly Column Members = new("ties", "members");
    private static readonly Column Import = OptionalSize("import_mw", "import_limit");
    private static readonly Column Export = OptionalSize("export_mw", "export_limit");
    private static readonly Column Scheduled = Signed("import_mw").Summed() with { Optional = true };

    public static (List<Tie> Ties, List<TieGroup> Groups) Read(StudyReading study)
    {
        NameRegister names = new("tie", "ties.csv");
        NameRegister groupNames = new("group", "tie_groups.csv");
        StudyTable? table = study.Open("ties", [Name, From, To, Forward, Backward, .. OutageColumns.OfEquipment]);
        names.Incomplete = table is { IsReadable: false };
        List<Tie> ties = study.Each(table, row =>
        {
            string name = study.Resources.Define(row, Name);
            string from = study.Areas.Required(row, From);
            string to = study.Areas.Required(row, To);
            names.Add(name);
            if (from == to && from.Length > 0)
            {
                row.Fault(To, $"{Faults.Quote(to)} is also where the tie starts. A tie joins two areas.");
            }

            Outages outages = OutageColumns.Read(row, study);
            Series forward = study.Series(row, Forward);
            Series? backward = study.OptionalSeries(row, Backward);
            var tie = new Tie { Name = name, FromArea = from, ToArea = to, ForwardMw = forward, BackwardMw = backward };
            return OutageColumns.Complete(tie, row, study, outages);
        });
        if (table is not null && !table.Parts.Any(part => part.Has(Backward)))
        {
            WarnOfRowForEachWay(table.Name, ties, study.Faults);
        }

        return (ties, study.Each(study.Open("tie_groups", Name, Columns.Area, Members, Import, Export), row => new TieGroup
        {
            Area = study.Area(row),
            Ties = row.Text(Members).Length > 0 ? names.List(row, Members) : [],
            ImportMw = study.OptionalSeries(row, Import),
            ExportMw = study.OptionalSeries(row, Export),
            Name = groupNames.Define(row, Name),
        }));
    }

    public static List<Interchange> ReadInterchange(StudyReading study) =>
        study.Each(study.Open("interchange", Name, Columns.Area, Columns.Bus, Columns.Type, Scheduled, Export), row =>
        {
            if (row.Has(Scheduled) == row.Has(Export))
            {
                row.Fault(Scheduled, "a schedule has either import_mw or export_mw. Fill in one of them.");
            }

            string? bus = study.Bus(row);
            return new Interchange
            {
                Area = study.Area(row, bus),
                Bus = bus,
                ImportMw = study.OptionalSeries(row, Scheduled) ?? study.OptionalSeries(row, Export)?.Times(-1) ?? 0,
                Name = study.Resources.Define(row, Name),
                Type = row.OptionalText(Columns.Type) ?? "interchange",
            };
        });

    /// <summary>Tables of transfer capacity have a row for each direction, where a tie carries power both ways.</summary>
    private static void WarnOfRowForEachWay(string file, List<Tie> ties, Faults faults)
    {
        var byWay = ties.ToLookup(tie => (tie.FromArea, tie.ToArea));
        bool IsOneOfPair(Tie tie) =>
            byWay[(tie.FromArea, tie.ToArea)].Count() == 1 && byWay[(tie.ToArea, tie.FromArea)].Count() == 1;
        if (ties.FindAll(IsOneOfPair) is [_, ..] paired)
        {
            faults.Warn($"{file}: {Faults.List(paired.Select(tie => tie.Name))} join the same areas in opposite directions, " +
                "and each carries power both ways. If they are the two limits of one link, it has about twice its capacity. " +
                "Then state values.backward_mw = 0 under [tables.ties] in study.toml, or give one row with backward_mw.");
        }
    }

    public static void Write(StudyWriting study, PowerSystem system)
    {
        study.Add("ties", system.Ties, tie =>
        [
            (Name, tie.Name), (From, tie.FromArea), (To, tie.ToArea), (Columns.Type, Unless(tie.Type, "tie")),
            (Forward, tie.ForwardMw), (Backward, tie.BackwardMw), .. OutageColumns.Cells(tie),
        ]);
        study.Add("tie_groups", system.TieGroups, group =>
        [
            (Name, group.Name), (Columns.Area, group.Area), (Members, NameList.Join(group.Ties)),
            (Import, group.ImportMw), (Export, group.ExportMw),
        ]);
        study.Add("interchange", system.Interchanges, schedule =>
        [
            (Name, schedule.Name), (Columns.Area, schedule.Area), (Columns.Bus, schedule.Bus),
            (Columns.Type, Unless(schedule.Type, "interchange")), (Scheduled, schedule.ImportMw),
        ]);
    }
}
