using Headroom.Model;

namespace Headroom.Nodal.Scheduling;

/// <summary>
/// The energy that a budget allows over some steps. A month's is split in proportion where a stretch begins or ends.
/// </summary>
internal readonly record struct FuelAllowance(int EndStep, double EnergyMwh)
{
    /// <summary>The allowance under which a step falls.</summary>
    public static FuelAllowance At(Window window, FuelBudget budget, int step)
    {
        StepCalendar calendar = window.Study.Timeline.Calendar;
        int day = calendar.Day[step];
        if (budget.Period == BudgetPeriod.Day)
        {
            return new(calendar.DayStarts[day + 1], budget.EnergyMwh);
        }

        WeatherYear year = window.Study.Timeline.YearOf(step);
        DateOnly date = calendar.Dates[day];
        int first = Math.Max(calendar.Day[year.FirstStep], day - date.Day + 1);
        int end = Math.Min(calendar.Day[year.EndStep - 1], day - date.Day + DateTime.DaysInMonth(date.Year, date.Month)) + 1;
        (int from, int to) = day < window.Stretch.EndDay
            ? (Math.Max(first, window.Stretch.FirstDay), Math.Min(end, window.Stretch.EndDay))
            : (Math.Max(first, window.Stretch.EndDay), end);
        int[] starts = calendar.DayStarts;
        return new(starts[to], budget.EnergyMwh * (starts[to] - starts[from]) / (starts[end] - starts[first]));
    }
}
