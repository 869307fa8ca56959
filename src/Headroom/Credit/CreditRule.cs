namespace Headroom.Credit;

/// <summary>How a rule turns a plant's output into credit.</summary>
internal enum RuleStatistic
{
    Mean,
    Median,

    /// <summary>The greatest output that is reached in at least <see cref="CreditRule.Share"/> of the steps.</summary>
    Exceedance,

    /// <summary><see cref="CreditRule.Share"/> of nameplate.</summary>
    Fixed,

    Elcc,

    /// <summary>ELCC with every year of output set against every year of load.</summary>
    ElccIndependentYears,
}

/// <summary>One season of a market rule: months, hours and a statistic. Seasons with the same name make up a rule.</summary>
internal sealed record CreditRule(string Name, Season Season, RuleStatistic Statistic)
{
    /// <summary>The level of an exceedance, or the fixed share.</summary>
    public double? Share { get; init; }

    /// <summary>The local clock hour at which the window opens, from 0 to 23. Hour ending 15 opens at 14.</summary>
    public int FromHour { get; init; }

    /// <summary>
    /// The hour at which it closes, from 1 to 24. At or before <see cref="FromHour"/>, the window spans midnight.
    /// </summary>
    public int ToHour { get; init; } = 24;

    /// <summary>Keeps only this share of each year's window: the steps of highest load.</summary>
    public double? TopLoadShare { get; init; }

    /// <summary>Keeps only each day's run of so many hours with the most load.</summary>
    public int? PeakHours { get; init; }

    /// <summary>How many of the latest years count. Null means all.</summary>
    public int? Years { get; init; }

    /// <summary>True to take the statistic in each year and average; false to pool the years.</summary>
    public bool AveragesYears { get; init; }

    /// <summary>True to give each month its own value.</summary>
    public bool IsMonthly { get; init; }

    /// <summary>The share of nameplate for a plant with no record, and for each year that an averaged record lacks.</summary>
    public double? DefaultShare { get; init; }

    /// <summary>Whether plants share what their area's summed output earns above their own credits.</summary>
    public bool HasDiversityBenefit { get; init; }

    /// <summary>Whether a plant gets the lesser of what its whole series and its years in operation earn.</summary>
    public bool TakesLesser { get; init; }

    /// <summary>How the rule's text was read, where it is open.</summary>
    public string? Reading { get; init; }

    public bool RunsElcc => Statistic is RuleStatistic.Elcc or RuleStatistic.ElccIndependentYears;

    /// <summary>The rule itself, or one for each of its months.</summary>
    public IEnumerable<CreditRule> Periods() => IsMonthly
        ? Season.MonthNumbers.Select(month => this with { Season = new(Season.NameOf(month), [month]), IsMonthly = false })
        : [this];

    public bool IsOpenAt(int hour) => FromHour < ToHour ? hour >= FromHour && hour < ToHour : hour >= FromHour || hour < ToHour;
}
