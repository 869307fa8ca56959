using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;
using static Headroom.Formats.Studies.StudyWriting;

namespace Headroom.Formats.Studies;

/// <summary><c>ties</c> between areas, <c>tie_groups</c>, and <c>interchange</c> with the world outside.</summary>
internal static class TieTables
{
    private static readonly Column s_from = new("from_area", "from", "from_region", "from_zone", "area_from");
    private static readonly Column s_to = new("to_area", "to", "to_region", "to_zone", "area_to");
    private static readonly Column s_forward = Size("forward_mw", "forward_limit", "capacity_mw", "limit_mw", "rating_mw");
    private static readonly Column s_backward = OptionalSize("backward_mw", "backward_limit", "reverse_mw", "reverse_limit");
    private static readonly Column s_members = new("ties", "members");
    private static readonly Column s_import = OptionalSize("import_mw", "import_limit");
    private static readonly Column s_export = OptionalSize("export_mw", "export_limit");
    private static readonly Column s_scheduled = Signed("import_mw") with { Optional = true };

    public static (List<Tie> Ties, List<TieGroup> Groups) Read(StudyReading study)
    {
        Names names = new("tie", "ties.csv"), groupNames = new("group", "tie_groups.csv");
        Table? table = study.Open("ties", [Name, s_from, s_to, s_forward, s_backward, .. OutageColumns.OfEquipment]);
        names.Incomplete = table is { IsReadable: false };
        List<Tie> ties = study.Each(table, row =>
        {
            (string name, string from, string to) = (study.Resources.Define(row, Name), study.Areas.Required(row, s_from), study.Areas.Required(row, s_to));
            names.Add(name);
            if (from == to && from.Length > 0)
            {
                row.Fault(s_to, $"{Faults.Quote(to)} is also where the tie starts. A tie joins two areas.");
            }

            Outages outages = OutageColumns.Read(row, study);
            (Series forward, Series? backward) = (study.Series(row, s_forward), study.OptionalSeries(row, s_backward));
            var tie = new Tie { Name = name, FromArea = from, ToArea = to, ForwardMw = forward, BackwardMw = backward };
            return OutageColumns.Complete(tie, row, study, outages);
        });
        return (ties, study.Each(study.Open("tie_groups", Name, Columns.Area, s_members, s_import, s_export), row => new TieGroup
        {
            Area = study.Area(row),
            Ties = row.Text(s_members).Length > 0 ? names.List(row, s_members) : [],
            ImportMw = study.OptionalSeries(row, s_import),
            ExportMw = study.OptionalSeries(row, s_export),
            Name = groupNames.Define(row, Name),
        }));
    }

    public static List<Interchange> ReadInterchange(StudyReading study) =>
        study.Each(study.Open("interchange", Name, Columns.Area, Columns.Bus, Columns.Type, s_scheduled, s_export), row =>
        {
            if (row.Has(s_scheduled) == row.Has(s_export))
            {
                row.Fault(s_scheduled, "a schedule has either import_mw or export_mw. Fill in one of them.");
            }

            string? bus = study.Bus(row);
            return new Interchange
            {
                Area = study.Area(row, bus),
                Bus = bus,
                ImportMw = study.OptionalSeries(row, s_scheduled) ?? study.OptionalSeries(row, s_export)?.Times(-1) ?? 0,
                Name = study.Resources.Define(row, Name),
                Type = row.OptionalText(Columns.Type) ?? "interchange",
            };
        });

    public static void Write(StudyWriting study, PowerSystem system)
    {
        study.Add("ties", system.Ties, tie =>
        [
            (Name, tie.Name), (s_from, tie.FromArea), (s_to, tie.ToArea), (Columns.Type, Unless(tie.Type, "tie")),
            (s_forward, tie.ForwardMw), (s_backward, tie.BackwardMw), .. OutageColumns.Cells(tie),
        ]);
        study.Add("tie_groups", system.TieGroups, group =>
        [
            (Name, group.Name), (Columns.Area, group.Area), (s_members, NameList.Join(group.Ties)),
            (s_import, group.ImportMw), (s_export, group.ExportMw),
        ]);
        study.Add("interchange", system.Interchanges, schedule =>
        [
            (Name, schedule.Name), (Columns.Area, schedule.Area), (Columns.Bus, schedule.Bus),
            (Columns.Type, Unless(schedule.Type, "interchange")), (s_scheduled, schedule.ImportMw),
        ]);
    }
}
