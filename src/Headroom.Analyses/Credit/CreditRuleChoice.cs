using System.Globalization;
using Headroom.Credit;
using Headroom.Formats.Credit;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Model;
using Headroom.Settings;

namespace Headroom.Analyses;

/// <summary>Which market rules a request applies, on which clock, and to plants of what age.</summary>
internal static class CreditRuleChoice
{
    public static IReadOnlyList<CreditRule> Rules(CreditRequest request, Job job, bool withOperators)
    {
        var faults = new Faults();
        List<CreditRule> operators = withOperators ? [.. OperatorRules.All] : [];
        List<CreditRule> own = [];
        foreach (string text in request.Rule.Distinct())
        {
            IReadOnlyList<CreditRule> named = text == "all" ? OperatorRules.All : OperatorRules.Named(text);
            if (named.Count > 0)
            {
                operators.AddRange(named);
            }
            else if (File.Exists(text))
            {
                IReadOnlyList<CreditRule> read = RuleTable.Read(text, faults);
                foreach (string name in SharedNames(read, own))
                {
                    faults.Add($"`rule`: two files have a rule named {Faults.Quote(name)}. Rename one.");
                }

                own.AddRange(read);
                job.Inputs.AddFile(text);
            }
            else
            {
                string[] names =
                    [.. OperatorRules.Names.Select(name => name.Replace("-2011", "", StringComparison.Ordinal)), "all"];
                faults.Add(
                    $"`rule`: {Faults.Quote(text)} is neither a file nor an operator's rule. {Spelling.Suggest(text, names)}");
            }
        }

        foreach (string name in SharedNames(own, operators))
        {
            faults.Add($"`rule`: your rule {name} has the name of a built-in rule that is also applied. Rename it.");
        }

        faults.ThrowIfAny();
        job.WarnOfInput(faults.Warnings);
        return [.. operators.Distinct(), .. own];
    }

    public static RuleSettings Settings(CreditRequest request, Job job, PowerSystem system)
    {
        var faults = new Faults();
        Dictionary<string, int> yearsInOperation = [];
        foreach (string text in request.History)
        {
            int equals = text.LastIndexOf('=');
            if (equals < 1
                || !int.TryParse(text.AsSpan(equals + 1).Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int years))
            {
                faults.Add(
                    $"`history`: {Faults.Quote(text)} is not a name and a whole number of years. Write it as in wind_farm=2.");
                continue;
            }

            foreach (Resource plant in faults.Try(() => Resources.Parse(text[..equals]).In(system), "`history`") ?? [])
            {
                yearsInOperation[plant.Name] = years;
            }
        }

        faults.ThrowIfAny();
        if (yearsInOperation.Count > 0)
        {
            job.Assume("history", "Years in operation", string.Join(", ", request.History));
        }

        return new RuleSettings
        {
            Zone = request.RuleTimeZone is { } zone ? SettingFaults.Naming("rule_time_zone", () => ZoneNames.Find(zone)) : null,
            YearsInOperation = yearsInOperation,
        };
    }

    private static IEnumerable<string> SharedNames(IEnumerable<CreditRule> some, IEnumerable<CreditRule> others) =>
        some.Select(rule => rule.Name).Intersect(others.Select(rule => rule.Name));
}
