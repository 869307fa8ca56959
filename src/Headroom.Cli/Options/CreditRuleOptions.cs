using System.CommandLine;
using System.Globalization;
using Headroom.Credit;
using Headroom.Formats.Credit;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Model;
using NodaTime;

namespace Headroom.Cli;

/// <summary>Which market rules to apply, on which clock, and to plants of what age.</summary>
internal sealed class CreditRuleOptions(Command command)
{
    private readonly Option<string[]> rule = command.Texts(
        "--rule", "NAME|FILE",
        "Apply an operator's rule of 2011, such as pjm, or all of them, or a table of your own. Repeatable.");

    private readonly Option<DateTimeZone?> zone = command.Parsed(
        "--rule-time-zone", "ZONE", "The clock of the rules' hours, such as America/New_York. The default is the study's.",
        ZoneNames.Find);

    private readonly Option<string[]> history = command.Texts(
        "--history", "NAME=YEARS", "For the rules: a plant has run only for the latest YEARS; 0 if it is new. Repeatable.");

    public IReadOnlyList<CreditRule> Read(CommandRun run, bool withOperators)
    {
        var faults = new Faults();
        List<CreditRule> operators = withOperators ? [.. OperatorRules.All] : [];
        List<CreditRule> own = [];
        foreach (string text in run.Get(rule).Distinct())
        {
            if ((text == "all" ? OperatorRules.All : OperatorRules.Named(text)) is { Count: > 0 } named)
            {
                operators.AddRange(named);
            }
            else if (File.Exists(text))
            {
                IReadOnlyList<CreditRule> read = RuleTable.Read(text, faults);
                foreach (string name in read.Select(each => each.Name).Intersect(own.Select(each => each.Name)))
                {
                    faults.Add($"--rule: two files have a rule named {Faults.Quote(name)}. Rename one.");
                }

                own.AddRange(read);
                run.RecordFile(text);
            }
            else
            {
                string[] names =
                    [.. OperatorRules.Names.Select(name => name.Replace("-2011", "", StringComparison.Ordinal)), "all"];
                faults.Add(
                    $"--rule: {Faults.Quote(text)} is neither a file nor an operator's rule. {Spelling.Suggest(text, names)}");
            }
        }

        foreach (string name in own.Select(each => each.Name).Intersect(operators.Select(each => each.Name)))
        {
            faults.Add($"--rule: your rule {name} has the name of a built-in rule that is also applied. Rename it.");
        }

        if (operators.Count + own.Count == 0 && !faults.Any && (run.Has(zone) || run.Has(history)))
        {
            faults.Add("--history and --rule-time-zone apply only to market rules. Add --rule or --compare.");
        }

        faults.ThrowIfAny();
        faults.Warnings.ToList().ForEach(run.Warn);
        return [.. operators.Distinct(), .. own];
    }

    public RuleSettings Settings(CommandRun run, PowerSystem system)
    {
        var faults = new Faults();
        Dictionary<string, int> years = [];
        foreach (string text in run.Get(history))
        {
            int equals = text.LastIndexOf('=');
            if (equals < 1
                || !int.TryParse(text.AsSpan(equals + 1).Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int age))
            {
                faults.Add(
                    $"--history: {Faults.Quote(text)} is not a name and a whole number of years. Write it as in wind_farm=2.");
                continue;
            }

            foreach (Resource plant in faults.Try(() => Resources.Parse(text[..equals]).In(system), "--history") ?? [])
            {
                years[plant.Name] = age;
            }
        }

        faults.ThrowIfAny();
        if (years.Count > 0)
        {
            run.Assume("history", "Years in operation", string.Join(", ", run.Get(history)));
        }

        return new() { Zone = run.Get(zone), YearsInOperation = years };
    }
}
