using Headroom.Model;

namespace Headroom.Simulation.Dispatch;

/// <summary>One demand response programme's calls and debt through a sample.</summary>
internal sealed class Programme(DemandResponse terms, int area, int slot, Timeline timeline)
{
    private readonly StepCalendar calendar = timeline.Calendar;
    private readonly double stepHours = timeline.StepHours;
    private readonly LoadShift? shift = terms.Shift;
    private int calls;
    private int callSteps;
    private int lastUsedStep;
    private int spentDay;
    private int deadlineStep;

    public int Area { get; } = area;

    public double DebtMwh { get; private set; }

    /// <summary>The last step in which it paid anything back, and how much.</summary>
    public (int Step, double Mw) Payback { get; private set; } = (-1, 0);

    private double CallHoursLeft => (terms.HoursPerCall ?? double.PositiveInfinity) - (callSteps * stepHours);

    public void Begin(WeatherYear year)
    {
        (calls, callSteps, lastUsedStep, spentDay) = (0, 0, int.MinValue, -1);
        DebtMwh = shift is null ? 0 : shift.InitialDebtShare * shift.EnergyMwh[year.FirstStep];
        deadlineStep = shift is null ? 0 : year.FirstStep - 1 + PaybackSteps(year.FirstStep);
    }

    /// <summary>Passes over safe steps, in which any debt was paid.</summary>
    public void Rest() => DebtMwh = 0;

    /// <summary>Adds interest, and returns the debt that no longer fits and so is unserved.</summary>
    public double Open(int step)
    {
        if (DebtMwh == 0)
        {
            return 0;
        }

        double owedMwh = DebtMwh * Math.Pow(1 + shift!.InterestPerHour[step], stepHours);
        DebtMwh = Math.Min(owedMwh, shift.EnergyMwh[step]);
        return (owedMwh - DebtMwh) / stepHours;
    }

    public double OfferMw(in StepState state)
    {
        int step = state.Step;
        bool isInCall = lastUsedStep == step - 1;
        callSteps = isInCall ? callSteps : 0;
        if (state.IsOut(slot) || !terms.IsOpenAt(calendar.Hour[step]) || calendar.Day[step] == spentDay
            || (!isInCall && calls >= terms.CallsPerYear) || CallHoursLeft < 1e-9)
        {
            return 0;
        }

        // A call that runs out within a step gives that step its share.
        double offerMw = terms.PowerMw[step] * Math.Min(1, CallHoursLeft / stepHours);
        return shift is null
            ? offerMw
            : Math.Min(offerMw, (shift.EnergyMwh[step] - DebtMwh) * shift.BorrowEfficiency[step] / stepHours);
    }

    public void Use(int step, double usedMw)
    {
        calls += callSteps++ == 0 ? 1 : 0;
        (lastUsedStep, spentDay) = (step, CallHoursLeft < 1e-9 ? calendar.Day[step] : spentDay);
        if (shift is not null)
        {
            deadlineStep = DebtMwh == 0 ? step + PaybackSteps(step) : deadlineStep;
            DebtMwh += usedMw * stepHours / shift.BorrowEfficiency[step];
        }
    }

    /// <summary>Pays what it can from spare generation, and returns the debt that falls due unpaid.</summary>
    public double Settle(in StepState state, Transfers transfers, double[] sparesMw, bool isLastStep)
    {
        int step = state.Step;
        if (DebtMwh > 0 && lastUsedStep != step && !state.IsOut(slot))
        {
            double clearedPerMw = shift!.PaybackEfficiency[step] * stepHours;
            Payback = (step, transfers.Draw(
                Area, Math.Min((shift.PaybackMw ?? terms.PowerMw)[step], DebtMwh / clearedPerMw), sparesMw));
            DebtMwh -= Payback.Mw * clearedPerMw;
        }

        double dueMwh = step >= deadlineStep || isLastStep || DebtMwh < 1e-7 * stepHours ? DebtMwh : 0;
        DebtMwh -= dueMwh;
        return Math.Max(0, dueMwh) / stepHours;
    }

    private int PaybackSteps(int step) => (int)Math.Min(1 << 28, (shift!.PaybackHours[step] / stepHours) + 1e-9);
}
