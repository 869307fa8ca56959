using Headroom.Formats.Tables;
using Headroom.Model;

namespace Headroom.Formats.Matpower;

/// <summary>Says what was assumed of a case, and which of its fields were not read.</summary>
internal static class CaseAccount
{
    private const string NoCure = "If it matters, convert the study and add it to the tables.";

    public static void Give(PowerSystem system, MatpowerCase source, bool isOneHour, Unit[] offButFree)
    {
        Unit[] generators = [.. system.Units.Where(unit => unit.CapacityMw > 0)];
        string fuels = Faults.List(generators.Select(unit => unit.Type).Distinct().Order(StringComparer.Ordinal));
        string mayStart = offButFree.Length == 0
            ? ""
            : $" The {offButFree.Sum(unit => unit.CapacityMw):N0} MW that the case has off may start, which understates the risk "
                + "if they are out of service: to keep a generator off, set its PMAX to 0 in any one scenario.";
        source.Faults.Warn(
            $"{source.File}: a MATPOWER case has no outage {(isOneHour ? "" : "or commitment ")}data, so its generators "
            + $"take the defaults for their fuels ({fuels}), and its branches never fail.{mayStart}");
        source.Faults.Note(isOneHour
            ? $"{source.File}: one hour, committed as in the file."
            : $"{source.File}: commitment is free, so generators that the case has off may start, except wind and solar.");
        if (!isOneHour && generators.Any(unit => unit is { Type: "wind" or "solar" or "battery", Profile: null, Count: > 0 }))
        {
            source.Faults.Warn(
                $"{source.File}: wind, solar and batteries with no PMAX in the scenarios offer the case's PMAX in every hour.");
        }

        string[] loads = [.. system.Units.Where(unit => unit.Type == MatpowerUnits.LoadType).Select(unit => unit.Name)];
        if (loads.Length > 0)
        {
            source.Faults.Note($"{source.File}: dispatchable loads are served only where that pays, and never count as unserved: "
                + $"{Faults.List(loads)}.");
        }

        TellOfUnread(source);
    }

    public static void TellOfInterfaces(MatpowerCase source, string[] betweenAreas)
    {
        if (betweenAreas.Length > 0)
        {
            source.Faults.Warn(
                $"{source.File}: only nodal and contingency keep these limits on the flow between areas: "
                + $"{Faults.List(betweenAreas)}. Other commands see each tie's own rating, and so understate the risk. "
                + "For them, convert the study and give the limits in tie_groups.csv.");
        }
    }

    private static void TellOfUnread(MatpowerCase source)
    {
        foreach (IGrouping<string?, string> fields in source.Unread.GroupBy(field => EffectOf(field.Key), field => field.Name))
        {
            if (fields.Key is null)
            {
                source.Faults.Note($"{source.File}: not read, as they alter no result: {Faults.List(fields)}.");
            }
            else
            {
                source.Faults.Warn($"{source.File}: not read: {Faults.List(fields)}. {fields.Key}");
            }
        }
    }

    // By the fields of MATPOWER's manual. Null for labels, starting points and the results that savecase writes.
    private static string? EffectOf(string key) => key.Split('.')[0] switch
    {
        "f" or "et" or "success" or "iterations" or "x" or "om" or "raw" or "mu" or "var" or "lin" or "nle" or "nli" or "qdc"
            or "nlc" or "order" or "z0" or "branch_name" => null,
        "if" when key is "if.P" or "if.mu.l" or "if.mu.u" => null,
        "reserves" => "No reserve is held, so nodal's cost and its hours of shortage are too low. "
            + "Convert the study, and give the requirements in reserves.csv.",
        "dclinecost" => "Flow on DC lines costs nothing, which alters nodal's costs and prices, but not the risk.",
        "softlims" => "Limits cannot be exceeded at those prices, so the risk may be overstated. "
            + "Convert the study, and state overload_penalty = PRICE under [nodal] in study.toml.",
        "A" or "l" or "u" or "zl" or "zu" => $"Those constraints are not kept, so the risk may be understated. {NoCure}",
        "N" or "Cw" or "H" or "fparm" => "Those costs are not paid, which alters nodal's costs and prices, but hardly the risk.",
        _ => $"Headroom does not know that field, so whatever it limits or adds is missing from the results. {NoCure}",
    };
}
