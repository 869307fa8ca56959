using static Headroom.Credit.RuleStatistic;

namespace Headroom.Credit;

/// <summary>
/// Ten operators' rules for wind as they stood in 2011, from section 5 of NERC's "Methods to Model and Calculate Capacity
/// Contributions of Variable Generation for Resource Adequacy Planning". Most have since been replaced.
/// </summary>
internal static class OperatorRules
{
    private static readonly Season Year = Season.Parse("Jan-Dec", "year");
    private static readonly Season Summer = Season.Parse("Jun-Aug", "summer");
    private static readonly Season Winter = Season.Parse("Dec-Feb", "winter");

    private static readonly CreditRule Caiso = new("caiso-2011", Season.Parse("Nov-Mar"), Exceedance)
    {
        Share = 0.7,
        FromHour = 16,
        ToHour = 21,
        Years = 3,
        AveragesYears = true,
        IsMonthly = true,
        HasDiversityBenefit = true,
        Reading = "Each month has its own value, found in each year and averaged. The study's areas stand for the wind areas, "
            + "and the diversity benefit is shared by energy in the window. A young plant is judged on the years it has.",
    };

    private static readonly CreditRule Ieso = new("ieso-2011", Winter, Median)
    {
        PeakHours = 5,
        Years = 10,
        TakesLesser = true,
        Reading = "This is the deterministic form. Winter is December to February, summer June to August, and every other month "
            + "stands alone. The study's series stands for the simulated data, and a plant's years in operation for the actual.",
    };

    public static IReadOnlyList<CreditRule> All { get; } =
    [
        Caiso,
        Caiso with { Season = Season.Parse("Apr-Oct"), FromHour = 13, ToHour = 18 },
        new("bpa-2011", Year, Fixed) { Share = 0, Reading = "The zero for winter and summer is taken to hold all year." },
        new("spp-2011", Year, Exceedance)
        {
            Share = 0.85, TopLoadShare = 0.1, Years = 10, IsMonthly = true,
            Reading = "The 85th percentile is the output exceeded 85% of the time. The top tenth of load hours is picked in "
                + "each month of each year, and the years are pooled.",
        },
        new("ercot-2011", Year, ElccIndependentYears)
        {
            DefaultShare = 0.087,
            Reading = "Every year of output is set against every year of load, its own included. The published 8.7% serves "
                + "only for a plant with no record.",
        },
        new("iso-ne-2011", Season.Parse("Jun-Sep", "summer"), Median)
        {
            FromHour = 14, ToHour = 18, Years = 5, AveragesYears = true,
            Reading = "2 PM to 6 PM are clock times, so four hours. The median is found in each summer and averaged. Every "
                + "plant is taken to be in the capacity market.",
        },
        new("miso-2011", Year, RuleStatistic.Elcc)
        {
            DefaultShare = 0.08, Reading = "ELCC over all years. The published 8% serves only for a plant with no record.",
        },
        new("nyiso-2011", Summer, Mean)
        {
            FromHour = 14, ToHour = 18, Years = 1, DefaultShare = 0.1,
            Reading = "The times are clock times, so four hours. The previous winter is the last unbroken December to February.",
        },
        new("nyiso-2011", Winter, Mean) { FromHour = 16, ToHour = 20, Years = 1, DefaultShare = 0.3 },
        new("pjm-2011", Summer, Mean)
        {
            FromHour = 14, ToHour = 18, Years = 3, AveragesYears = true, DefaultShare = 0.13,
            Reading = "Hours ending 3 PM to 6 PM run from 14:00 to 18:00. Each of the three years that a young plant lacks "
                + "counts as 13%.",
        },
        Ieso,
        Ieso with { Season = Summer },
        Ieso with { Season = Season.Parse("Mar-May Sep-Nov", "shoulder"), IsMonthly = true },
        new("quebec-2011", Winter, RuleStatistic.Elcc)
        {
            Years = 36, DefaultShare = 0.3,
            Reading = "ELCC on shortfalls from December to February, with load and output matched in time. The published 30% "
                + "serves only for a plant with no record. De-rated in summer is read as zero.",
        },
        new("quebec-2011", Summer, Fixed) { Share = 0 },
    ];

    public static IEnumerable<string> Names => All.Select(rule => rule.Name).Distinct();

    /// <summary>An operator's rule by name, with or without the year; empty if there is none.</summary>
    public static CreditRule[] Named(string name)
    {
        string key = Spelling.Key(name).Replace('é', 'e');
        return [.. All.Where(rule => Spelling.Key(rule.Name) == key || Spelling.Key(rule.Name) == key + "2011")];
    }
}
