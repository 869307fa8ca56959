using Headroom.Formats.Settings;
using Headroom.Formats.Tables;

namespace Headroom.Formats.Studies;

/// <summary>What an unread column of a study's table may be, from its values and from what the table lacks.</summary>
internal sealed class ColumnGuess(Table table, int column)
{
    private const int MostUnitsInStation = 200;

    private static readonly string[] OutageWords = ["outage", "fail", "repair", "mtt", "mtbf", "availab", "efor"];
    private static readonly string[] RateColumns = ["forced_outage_rate", "mttf_h", "failures_per_year", "failure_probability"];
    private static readonly string[] CountWords = ["units", "unit", "number", "no", "n", "nb", "num", "count", "blocks", "sets"];
    private static readonly string[] TimeWords = ["time", "downtime", "duration", "hours", "repair", "length"];

    private readonly string header = table.Headers[column];
    private readonly List<string> words = CellMarks.Words(table.Headers[column]);
    private readonly double[] numbers = NumbersIn(table, column);

    private bool IsAboutOutages => OutageWords.Any(Spelling.Key(header).Contains);

    private string Ignore => UnusedColumns.Cure(table, [column]);

    /// <summary>The rest of a warning that starts with the column's name, or null if nothing suggests itself.</summary>
    public static string? Of(Table table, int column)
    {
        var guess = new ColumnGuess(table, column);
        if (guess.header.StartsWith('#'))
        {
            // "# of units" was not meant as a remark.
            return guess.words is ["of", ..] ? guess.AsCount() : null;
        }

        string? advice = guess.AsRate() ?? guess.AsRepairTime();
        if (guess.IsAboutOutages && table.Columns.Any(each => each.Name == "mttr_h"))
        {
            return "seems to be about outages, but is not one that is read. Those are forced_outage_rate, mttf_h, mttr_h and " +
                $"failures_per_year.{(advice is null ? "" : $" {advice}")}";
        }

        return advice is null
            ? guess.AsCount() ?? guess.AsStatus() ?? guess.AsCapacity()
            : $"is not used. {advice} {guess.Ignore}";
    }

    /// <summary>Whether a column says which rows are in service.</summary>
    public static bool IsStatus(string header) =>
        CellMarks.Words(header).Exists(word => word is "status" or "active" or "operating" or "operational" or "include"
            || word.StartsWith("retire", StringComparison.Ordinal));

    /// <summary>Whether it is a column of status that has every row in service, and so says nothing new.</summary>
    public static bool SaysAllInService(Table table, int column) =>
        Spelling.Key(table.Headers[column]).EndsWith("status", StringComparison.Ordinal)
        && table.Rows.All(row => Spelling.Key(table.Text(row.Index, column))
            is "op" or "operating" or "operational" or "inservice" or "active" or "existing" or "online");

    /// <summary>The column's numbers, as shares if it is in percent. None if it holds any words.</summary>
    private static double[] NumbersIn(Table table, int column)
    {
        bool isPercent = NamedUnits.In(table.Headers[column]).Exists(unit => unit.Measure == Measure.Percent);
        var match = new Match(column, isPercent ? Measure.Percent : null);
        var numbers = new List<double>();
        foreach (Row row in table.Rows.Where(row => !NumberText.IsBlank(table.Text(row.Index, column))))
        {
            if (table.ReadNumber(match, row.Index, out double value) is not null)
            {
                return [];
            }

            numbers.Add(value);
        }

        return [.. numbers.Order()];
    }

    private Column? Lacking(string name) => table.Columns.FirstOrDefault(each => each.Name == name && !table.Has(each));

    private string? AsRate()
    {
        bool lacksRates = RateColumns.Append("availability").All(name => Lacking(name) is not null);

        // Units without rates are rare, but a store has many other shares.
        bool isLikely = IsAboutOutages || table.Columns.Any(each => each.Name == "profile");
        if (!lacksRates || !isLikely || numbers.Length == 0 || numbers[0] < 0 || numbers[^1] is 0 or > 100)
        {
            return null;
        }

        const string Effect = "Without a rate, the table's rows never fail.";
        if (Lacking("failures_per_year")!.UnitIn(header) is not null)
        {
            return $"{Effect} If it counts forced outages in a year, rename it to failures_per_year.";
        }

        bool areShares = numbers[^1] <= 1 && numbers.Any(number => number is > 0 and < 1);
        bool saysRate = words.Exists(word => word is "rate" or "factor" || word.StartsWith("avail", StringComparison.Ordinal));
        if (!areShares && (!saysRate || numbers[^1] <= 1))
        {
            return null;
        }

        // Equipment is in service more often than not.
        double medianShare = numbers[numbers.Length / 2] / (areShares ? 1 : 100);
        Column likely = Lacking(medianShare > 0.5 ? "availability" : "forced_outage_rate")!;
        string name = likely.HeaderFor(areShares ? header : "value (%)");
        return $"{Effect} If it is the {(areShares ? "share" : "percentage")} of the time " +
            $"{(medianShare > 0.5 ? "available" : "on forced outage")}, rename it to {name}.";
    }

    private string? AsRepairTime()
    {
        if (Lacking("mttr_h") is not { } repairTime || numbers.Length == 0 || numbers[^1] <= 1)
        {
            return null;
        }

        bool isOfOutages = words.Exists(word => word is "downtime" or "down" or "outage" or "repair" or "restoration");
        bool isTime = words.Exists(TimeWords.Contains) || repairTime.UnitIn(header) is not null;
        string unit = repairTime.UnitIn(header) is null ? ", in hours" : "";
        return isOfOutages && isTime && !words.Exists(word => word is "min" or "minimum" or "between" or "planned")
            ? $"If it is the mean length of a forced outage{unit}, rename it to {repairTime.HeaderFor(header)}."
            : null;
    }

    private string? AsCount()
    {
        bool areCounts = numbers.Length > 0 && numbers[^1] is > 1 and <= MostUnitsInStation && numbers.All(double.IsInteger);
        if (Lacking("count") is null || Lacking("split_into") is null || !areCounts || !words.Exists(CountWords.Contains))
        {
            return null;
        }

        return "is not used. Each row is taken as one unit. If it counts the units, and the capacity is that of each, " +
            $"rename it to count. If the capacity is that of them all, rename it to split_into. {Ignore}";
    }

    private string? AsStatus()
    {
        if (!IsStatus(header) || table.Options.SettingsTable is not { } settings)
        {
            return null;
        }

        string[] values = [.. table.Rows.Select(row => table.Text(row.Index, column)).Distinct()];
        string finding = $"is not used, so every row counts, whether it says {Faults.List(values.Select(Faults.Quote), 6)}.";
        string drop = $"drop.{SettingsText.Quote(header)} = ";
        string[] retired = Array.FindAll(values, RetiredRows.Says);
        return retired.Length is > 0 and < 6
            ? $"{finding} To leave out what is gone, state {drop}{UniqueHeaders.AsToml(retired)} under [{settings}] in " +
                "study.toml, and add any other such values."
            : $"{finding} To leave rows out, list their values in {drop}[...] under [{settings}] in study.toml. {Ignore}";
    }

    private string? AsCapacity()
    {
        Column? size = table.Columns.FirstOrDefault(each => each.IsSummed && table.Has(each));
        bool isRating = words.Exists(word => word is "capacity" or "rating" or "capability" or "summer" or "winter" or "net")
            && !Spelling.Key(header).Contains("derated", StringComparison.Ordinal);
        if (size?.UnitIn(header) is null || !isRating || table.Options.SettingsTable is not { } settings)
        {
            return null;
        }

        return $"is not used, as {size.Name} comes from {table.Label(table.Find(size)!.Index)}. If it is the rating that holds " +
            $"at the times of risk, state {size.Setting(header)} under [{settings}] in study.toml. {Ignore}";
    }
}
