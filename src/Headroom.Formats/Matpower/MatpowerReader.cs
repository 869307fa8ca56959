using Headroom.Formats.Tables;
using Headroom.Model;

namespace Headroom.Formats.Matpower;

/// <summary>
/// Reads a MATPOWER case. The case's own file is one hour. A change table brings in its case, and a table of scenarios the
/// contingency table too, by MATPOWER's naming: <c>case_X.m</c>, <c>contab_X.m</c> and <c>scenarios_X.m</c>.
/// </summary>
internal static class MatpowerReader
{
    private const long LargestBytes = 200_000_000;

    private static readonly string[] ChangeKinds = ["contab", "scenarios"];
    private static readonly string[] Kinds = ["case", .. ChangeKinds];

    public static PowerSystem Read(string path, Faults faults)
    {
        string file = Path.GetFileName(path);
        Dictionary<string, MatlabValue> values = Parse(path, faults);
        if (!ChangeTable.IsIn(values))
        {
            List<string> beside = [.. ChangeKinds.Select(kind => Sibling(path, kind)).OfType<string>()];
            if (beside.Count > 0)
            {
                faults.Note(
                    $"{file}: for the case with its change tables, name {string.Join(" or ", beside.Select(Path.GetFileName))}.");
            }

            return Build(new MatpowerCase(file, values, faults), null, null);
        }

        var table = new ChangeTable(file, values, faults);
        string casePath = Sibling(path, "case") ?? Sibling(path, "") ?? throw new InputException(
            $"{file}: this is a change table, and its case is not beside it. "
            + "Name the files case_X.m and contab_X.m or scenarios_X.m.");
        var source = new MatpowerCase(Path.GetFileName(casePath), Parse(casePath, faults), faults);
        string? contab = table.Hours.Length > 0 ? Sibling(path, "contab") : null;
        return Build(source, table, contab is null ? null : Companion(contab, faults));
    }

    /// <summary>What the model refuses of the case as a whole is put down to its file.</summary>
    /// <param name="source">The case.</param>
    /// <param name="named">The change table that was named as the study.</param>
    /// <param name="companion">The contingency table that goes with its scenarios.</param>
    internal static PowerSystem Build(MatpowerCase source, ChangeTable? named, ChangeTable? companion)
    {
        try
        {
            return Assemble(source, named, companion);
        }
        catch (InputException refusal) when (!source.Faults.Any)
        {
            throw new InputException([.. refusal.Faults.Select(fault => $"{source.File}: {fault}")]);
        }
    }

    private static PowerSystem Assemble(MatpowerCase source, ChangeTable? named, ChangeTable? companion)
    {
        Faults faults = source.Faults;
        if (named is not null)
        {
            TakeZonesAsAreasIfMeant(source, named);
        }

        var reader = new MatpowerNetwork(source);
        var tables = new CaseTables(source);
        ScenarioHours? hours = named is { Hours.Length: > 0 } ? new ScenarioHours(named, tables, reader) : null;
        Unit?[] units = MatpowerUnits.Read(source, tables, reader, hours);
        faults.ThrowIfAny();

        // A table of nothing but hours lists no contingencies.
        ChangeTable[] lists = [.. new[] { named, companion }.OfType<ChangeTable>()
            .Where(table => table.Hours.Length == 0 || table.States.Length > 0)];
        Network network = reader.Build() with
        {
            Contingencies = [.. lists.SelectMany(table => ContingencyStates.Of(table, tables, reader, units))],
        };
        Area[] areas = [.. network.Buses.GroupBy(bus => bus.Area).Select(buses => Area(buses, source))];
        faults.ThrowIfAny();
        var system = new PowerSystem
        {
            Timeline = Timeline.Regular(new DateTimeOffset(2018, 1, 1, 0, 0, 0, TimeSpan.Zero), 1),
            Areas = areas,
            Units = [.. units.OfType<Unit>()],
            Ties = ImportedNetwork.Ties(network).ConvertAll(reader.Limits.Narrowed),
            Network = network,
            Nodal = new NodalSettings
            {
                EnforceContingencies = lists.Length > 0,

                // The defaults for gas are a combined cycle's, which is committed a day ahead.
                FastStartHours = 0.25,
                OverloadPenaltyPerMwh = named is null ? null : ImportedNetwork.OverloadPenaltyPerMwh,
            },
        };
        system = hours?.Over(system) ?? system;
        system.Validate();
        bool IsOffButFree(Unit? unit, int row) =>
            unit is { Count: > 0 } && !(tables.Generators.Rows[row][GenColumn.Status] > 0) && hours?.Governs(row) == false;
        CaseAccount.TellOfInterfaces(source, [.. reader.Limits.TighterThan(system.Ties)]);
        CaseAccount.Give(system, source, isOneHour: hours is null, [.. units.Where(IsOffButFree).OfType<Unit>()]);
        return system;
    }

    // A change table cannot name a zone, so MATPOWER's own scenarios_ACTIVSg200 asks for the two columns to be swapped.
    private static void TakeZonesAsAreasIfMeant(MatpowerCase source, ChangeTable table)
    {
        List<MatlabRow> buses = source.Field("bus").Rows;
        HashSet<double> named = table.NamedAreas();
        bool fitAreas = named.IsSubsetOf(buses.Select(bus => bus[BusColumn.Area]));
        bool haveZones = buses.TrueForAll(bus => bus.Numbers.Length >= BusColumn.Zone);
        if (!fitAreas && haveZones && named.Count > 1 && named.IsSubsetOf(buses.Select(bus => bus[BusColumn.Zone])))
        {
            buses.ForEach(bus => bus.Numbers[BusColumn.Area - 1] = bus[BusColumn.Zone]);
            source.Faults.Warn(
                $"{table.File}: its areas are not those of {source.File} but its zones, so each ZONE is taken as an area. "
                + "If the table is for another case, its loads are misplaced. To confirm, swap BUS_AREA and ZONE in the case.");
        }
    }

    private static Dictionary<string, MatlabValue> Parse(string path, Faults faults)
    {
        string file = Path.GetFileName(path);
        Dictionary<string, MatlabValue>? values = faults.Try(
            () => MatlabParser.Parse(TextFile.Read(path, file, faults, LargestBytes), file, faults));
        faults.ThrowIfAny();
        return values!;
    }

    private static ChangeTable Companion(string path, Faults faults)
    {
        string file = Path.GetFileName(path);
        Dictionary<string, MatlabValue> values = Parse(path, faults);
        if (!ChangeTable.IsIn(values))
        {
            throw new InputException($"{file}: it has no change table. Assign one to chgtab, or remove the file.");
        }

        return new ChangeTable(file, values, faults, holdsOnlyStates: true);
    }

    /// <summary>The file of another kind for the same case, if there is one.</summary>
    private static string? Sibling(string path, string kind)
    {
        string name = Path.GetFileName(path);
        string? prefix = Array.Find(Kinds, each => name.StartsWith(each, StringComparison.Ordinal));
        string stem = name[(prefix?.Length ?? 0)..].TrimStart('_');
        string[] candidates = [$"{kind}_{stem}", $"{kind}{stem}", $"{kind}_{name}"];
        return candidates
            .Where(each => each != name)
            .Select(each => Path.Join(Path.GetDirectoryName(path), each))
            .FirstOrDefault(File.Exists);
    }

    private static Area Area(IGrouping<string, Bus> buses, MatpowerCase source)
    {
        double loadMw = MatpowerNetwork.TotalMw(buses.Select(bus => bus.LoadShare));
        if (loadMw == 0 && buses.Any(bus => bus.LoadShare != 0))
        {
            source.Faults.Add($"{source.File}: the loads of area {buses.Key} cancel out. Write the negative ones as generators.");
        }

        Bounds.Within(loadMw, -Bounds.Largest, Bounds.Largest, $"The load of area {buses.Key}");
        return new Area { Name = buses.Key, LoadMw = Series.Own([loadMw]) };
    }
}
