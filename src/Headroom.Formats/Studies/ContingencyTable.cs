using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;

namespace Headroom.Formats.Studies;

/// <summary><c>contingencies</c>. Rows that share a name are one contingency, so each element may have its own row.</summary>
internal sealed class ContingencyTable(NameRegister branches, NameRegister resources, NameRegister areas, NameRegister buses)
{
    private const string TableName = "contingencies";

    private static readonly Column Name = new("name", "contingency", "id", "label");
    private static readonly Column Element = Optional("element", "elements");
    private static readonly Column Branches = Optional("branches", "branch", "lines");
    private static readonly Column Units = Optional("units", "unit", "generators");
    private static readonly Column Probability = Share("probability");
    private static readonly Column Category = Optional("category");
    private static readonly Column Kind = Optional("change_kind");
    private static readonly Column Target = Optional("change_target");
    private static readonly Column Value = Signed("change_value") with { Optional = true };
    private static readonly Column[] All = [Name, Element, Branches, Units, Probability, Category, Kind, Target, Value];

    private static readonly (ChangeKind Kind, string Word)[] Kinds =
    [
        (ChangeKind.CapacityFactor, "capacity_factor"),
        (ChangeKind.AreaLoadFactor, "area_load_factor"),
        (ChangeKind.BusLoadFactor, "bus_load_factor"),
        (ChangeKind.BusLoadAdded, "bus_load_added_mw"),
        (ChangeKind.Rating, "rating_mw"),
        (ChangeKind.Emergency, "emergency_mw"),
    ];

    public static List<Contingency> Read(StudyReading study, NameRegister branches) =>
        new ContingencyTable(branches, study.Resources, study.Areas, study.Buses).Read(study.Open(TableName, All));

    /// <summary>A contingency list in a file of its own, for a system that has a network.</summary>
    public static List<Contingency> ReadList(string path, PowerSystem system, Faults faults)
    {
        Table table = Table.Read(path, faults, All);
        if (table.IsReadable && table.RowCount is 0 or > Limits.StudyRows)
        {
            faults.Add($"{table.Name}: it has {table.RowCount:N0} rows. Give from 1 to {Limits.StudyRows:N0}.");
            return [];
        }

        var reader = new ContingencyTable(
            Register("branch", system.Network!.Branches.Select(branch => branch.Name)),
            Register("resource", system.Resources().Select(resource => resource.Name)),
            Register("area", system.Areas.Select(area => area.Name)),
            Register("bus", system.Network.Buses.Select(bus => bus.Name)));
        return reader.Read(StudyTable.Reviewed([table]));
    }

    /// <summary>A row for what each contingency loses and its first change, and one for each further change.</summary>
    public static void Write(StudyWriting study, IEnumerable<Contingency> contingencies) => study.Add(
        TableName,
        contingencies.SelectMany(each => each.Changes.DefaultIfEmpty().Index(), (each, change) => (Whole: each, Change: change)),
        row => Cells(row.Whole, row.Change.Item, isFirst: row.Change.Index == 0));

    private static (Column, object?)[] Cells(Contingency whole, ContingencyChange? change, bool isFirst) =>
    [
        (Name, whole.Name),
        (Branches, isFirst ? NameList.Join(whole.Branches) : null),
        (Units, isFirst ? NameList.Join(whole.Units) : null),
        (Probability, whole.Probability),
        (Category, whole.Category),
        (Kind, Array.Find(Kinds, each => each.Kind == change?.Kind).Word),
        (Target, change?.Of),
        (Value, change?.Value),
    ];

    private static NameRegister Register(string kind, IEnumerable<string> names)
    {
        var register = new NameRegister(kind, "the study");
        foreach (string name in names)
        {
            register.Add(name);
        }

        return register;
    }

    private List<Contingency> Read(StudyTable? table)
    {
        var all = new OrderedDictionary<string, Contingency>();
        foreach (Row row in table?.Rows ?? [])
        {
            string name = row.Text(Name);
            (List<string> lines, List<string> units) = ReadLost(row);
            bool hasChange = row.Has(Kind) || row.Has(Target) || row.Has(Value);
            ContingencyChange[] changes = hasChange ? ReadChange(row) : [];
            Contingency? above = all.GetValueOrDefault(name);
            double? probability = row.OptionalNumber(Probability);
            string? category = row.OptionalText(Category);
            bool isOtherProbability = probability - above?.Probability is > 0 or < 0;
            bool isOtherCategory = category is not null && above?.Category is not null && category != above.Category;
            if (isOtherProbability || isOtherCategory)
            {
                row.Fault($"an earlier row gives {Faults.Quote(name)} another probability or category. Give it one of each.");
            }

            if (lines.Count + units.Count == 0 && !hasChange)
            {
                row.Fault(Element, "the row names nothing that is lost. Fill in element, branches or units.");
            }

            if (name.Length == 0 || probability is double.NaN)
            {
                continue;
            }

            all[name] = new Contingency
            {
                Name = name,
                Branches = [.. above?.Branches ?? [], .. lines],
                Units = [.. above?.Units ?? [], .. units],
                Changes = [.. above?.Changes ?? [], .. changes],
                Probability = probability ?? above?.Probability,
                Category = category ?? above?.Category,
            };
        }

        return [.. all.Values];
    }

    private (List<string> Lines, List<string> Units) ReadLost(Row row)
    {
        List<string> lines = [.. branches.List(row, Branches)];
        List<string> units = [.. resources.List(row, Units)];
        foreach (string element in NameList.Split(row.OptionalText(Element) ?? ""))
        {
            string? branch = branches.Find(element);
            string? unit = resources.Find(element);
            (branch is null ? units : lines).Add(branch ?? unit ?? element);
            if ((branch ?? unit) is null && !branches.Incomplete && !resources.Incomplete)
            {
                row.Fault(Element, $"it is no unit, and {branches.Unknown(element)}");
            }
        }

        return (lines, units);
    }

    /// <summary>The row's change, or none if it has a fault.</summary>
    private ContingencyChange[] ReadChange(Row row)
    {
        string word = row.OptionalText(Kind) ?? "";
        int place = Array.FindIndex(Kinds, each => Spelling.Key(each.Word) == Spelling.Key(word));
        if (place < 0 || !row.Has(Value) || row.OptionalText(Target) is null)
        {
            row.Fault($"a change needs change_target, change_value and a change_kind: {Faults.List(Kinds.Select(k => k.Word))}.");
            return [];
        }

        NameRegister names = Kinds[place].Kind switch
        {
            ChangeKind.CapacityFactor => resources,
            ChangeKind.AreaLoadFactor => areas,
            ChangeKind.BusLoadFactor or ChangeKind.BusLoadAdded => buses,
            _ => branches,
        };
        string target = names.Required(row, Target);
        double value = row.Number(Value);
        if (double.IsNaN(value) || target.Length == 0)
        {
            return [];
        }

        var change = new ContingencyChange { Kind = Kinds[place].Kind, Of = target, Value = value };
        if (!change.IsInRange)
        {
            row.Fault(Value, $"{value} is negative. Write what is left of the capacity or rating, and not the change in it.");
        }

        return [change];
    }
}
