using System.Runtime.CompilerServices;
using Headroom.Model;

namespace Headroom.Simulation.Dispatch;

/// <summary>The stores' levels through one sample. The longest time-to-go discharges first, and the shortest charges first.</summary>
internal sealed class StoreBank
{
    // Rounding must not leave a store for ever a hair short of full.
    private const double FullWithinMwh = 1e-7;

    private readonly StoreModel[] stores;
    private readonly Timeline timeline;
    private readonly StoreLimits[] limits;
    private readonly int[] changing;
    private readonly double[] hoursToGo;
    private readonly int[] order;
    private int lastStep;
    private bool isSorted;

    public StoreBank(StoreModel[] stores, Timeline timeline)
    {
        (this.stores, this.timeline, limits) = (stores, timeline, Array.ConvertAll(stores, store => store.At(0)));
        (LevelsMwh, DischargesMw, ChargesMw, hoursToGo) = (new double[stores.Length], new double[stores.Length], new double[stores.Length], new double[stores.Length]);
        order = [.. Enumerable.Range(0, stores.Length)];
        changing = [.. order.Where(s => !stores[s].IsSteady || stores[s].NeedsUpkeep || !stores[s].Store.InflowMw.IsConstant)];
    }

    public double[] LevelsMwh { get; }

    public double[] DischargesMw { get; }

    /// <summary>What each store took from its area's supply in this step, which includes its own inflow.</summary>
    public double[] ChargesMw { get; }

    /// <summary>Whether every store is full, or can never gain or lose by itself.</summary>
    public bool IsAtRest { get; private set; }

    public void Begin(WeatherYear year)
    {
        (lastStep, IsAtRest) = (year.FirstStep, true);
        for (int s = 0; s < stores.Length; s++)
        {
            LevelsMwh[s] = stores[s].Store.InitialSoc * stores[s].Store.EnergyMwh[year.FirstStep];
            IsAtRest &= stores[s].IsInert || stores[s].Store.InitialSoc == 1;
        }
    }

    /// <summary>Passes over safe steps up to this one, at the end of which every store that can fill is full.</summary>
    public void RestUntil(int step)
    {
        IsAtRest = true;
        for (int s = 0; s < stores.Length; s++)
        {
            LevelsMwh[s] = stores[s].IsInert ? LevelsMwh[s] : stores[s].Store.EnergyMwh[step - 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Open(in StepState state)
    {
        foreach (int s in changing)
        {
            StoreModel store = stores[s];
            ref StoreLimits limit = ref limits[s];
            if (store.IsSteady)
            {
                store.SetInflow(ref limit, state.Step);
            }
            else
            {
                limit = store.At(state.Step);
            }

            if (store.Fuelled is { } copy)
            {
                (double offeredMw, double lostMw) = copy.At(state);
                (limit.DischargeMw, limit.HoursPerMwh) = (offeredMw - lostMw, 1 / double.MaxNative(offeredMw - lostMw, 1e-100));
                LevelsMwh[s] = IsNewPeriod(copy.Unit.FuelBudget!.Period, state.Step) ? limit.EnergyMwh : LevelsMwh[s];
            }

            LevelsMwh[s] = double.MinNative(LevelsMwh[s] * limit.KeptShare, limit.EnergyMwh);
        }

        (lastStep, isSorted) = (state.Step, false);
        for (int s = 0; s < stores.Length; s++)
        {
            DischargesMw[s] = ChargesMw[s] = 0;
        }
    }

    /// <summary>Lowers the deficits, and returns what is left of their total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Discharge(in StepState state, Transfers transfers, double[] deficitsMw, double totalMw)
    {
        Sort();
        foreach (int s in order)
        {
            double offeredMw = double.MinNative(limits[s].DischargeMw, LevelsMwh[s] * limits[s].MwPerMwhDrawn);
            if (totalMw > Transfers.NegligibleMw && offeredMw > Transfers.NegligibleMw && !state.IsOut(stores[s].Slot))
            {
                totalMw -= DischargesMw[s] = transfers.Send(stores[s].Area, double.MinNative(offeredMw, totalMw), deficitsMw);
                LevelsMwh[s] = double.MaxNative(0, LevelsMwh[s] - (DischargesMw[s] / limits[s].MwPerMwhDrawn));
            }
        }

        return totalMw;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Charge(in StepState state, Transfers transfers, double[] sparesMw, bool hasSpare)
    {
        if (hasSpare)
        {
            Sort();
        }

        bool isAtRest = true;
        for (int place = order.Length - 1; place >= 0; place--)
        {
            int s = order[place];
            ref StoreLimits limit = ref limits[s];
            double roomMwh = limit.EnergyMwh - LevelsMwh[s];
            if (roomMwh == 0 || stores[s].IsInert)
            {
                continue;
            }

            if (DischargesMw[s] == 0 && !state.IsOut(stores[s].Slot))
            {
                double intakeMw = limit.IntakeMw, inflowMw = 0, leftMwh = roomMwh;
                if (limit.DirectMw + limit.ClippedMw > 0)
                {
                    double clippedMw = double.MinNative(double.MinNative(limit.ClippedMw, intakeMw), roomMwh / limit.MwhPerMwOfInflow);
                    roomMwh = double.MaxNative(0, roomMwh - (clippedMw * limit.MwhPerMwOfInflow));
                    inflowMw = double.MinNative(double.MinNative(limit.DirectMw, intakeMw - clippedMw), roomMwh / limit.MwhPerMwOfInflow);
                    intakeMw = double.MaxNative(0, intakeMw - clippedMw - inflowMw);
                    leftMwh = double.MaxNative(0, roomMwh - (inflowMw * limit.MwhPerMwOfInflow));
                }

                if (hasSpare)
                {
                    double gridMw = double.MinNative(double.MinNative(limit.ChargeMw, intakeMw), leftMwh / limit.MwhPerMwCharged);
                    double takenMw = ChargesMw[s] = transfers.Draw(stores[s].Area, inflowMw + gridMw, sparesMw);
                    inflowMw = double.MinNative(inflowMw, takenMw);
                    roomMwh -= (inflowMw * limit.MwhPerMwOfInflow) + ((takenMw - inflowMw) * limit.MwhPerMwCharged);
                }
            }

            roomMwh = roomMwh < FullWithinMwh ? 0 : roomMwh;
            LevelsMwh[s] = limit.EnergyMwh - roomMwh;
            isAtRest &= roomMwh == 0;
        }

        IsAtRest = isAtRest;
    }

    private bool IsNewPeriod(BudgetPeriod period, int step)
    {
        StepCalendar calendar = timeline.Calendar;
        (DateOnly then, DateOnly now) = (calendar.Dates[calendar.Day[lastStep]], calendar.Dates[calendar.Day[step]]);
        return then != now && (period == BudgetPeriod.Day || then.Month != now.Month || then.Year != now.Year);
    }

    // Insertion sort, as the order seldom changes from one step to the next. Equal times go by name.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort()
    {
        for (int next = 0; next < order.Length && !isSorted; next++)
        {
            int s = order[next], place = next;

            // Rounded, so that stores whose times differ only by rounding error keep one order.
            double hours = hoursToGo[s] = Math.Round(LevelsMwh[s] * limits[s].HoursPerMwh * (1 << 24));
            for (; place > 0 && (hoursToGo[order[place - 1]] < hours || (hoursToGo[order[place - 1]] == hours && order[place - 1] > s)); place--)
            {
                order[place] = order[place - 1];
            }

            order[place] = s;
        }

        isSorted = true;
    }
}
