using Headroom.Model;
using Headroom.Nodal.Case;
using Headroom.Nodal.Pricing;
using Headroom.Nodal.Sampling;
using Headroom.Nodal.Scheduling;
using static Headroom.Nodal.Results.FigureLayout;

namespace Headroom.Nodal.Results;

/// <summary>
/// Adds up one draw's days: its risk, its adequacy payments and, if it is audited, its ordinary costs and prices.
/// </summary>
internal sealed class DrawTally(NodalCase study, FigureLayout layout, Stretch stretch, bool isAudited, bool keepsSteps)
{
    // A step so early that it is not even the one before step 0.
    private const int NeverStep = -2;

    // A price that is the threshold but for rounding reaches it.
    private const double ThresholdShare = 1 - 1e-9;

    private readonly double[] totals = new double[layout.Count];
    private readonly double hours = study.Timeline.StepHours;
    private readonly List<StepRow> shortageSteps = [];
    private readonly List<StepRow> operationSteps = [];
    private readonly List<int> shortFirst = [];

    // By scope, the last step in which it shed load, and in which it had a shortage price.
    private readonly int[] lastShed = Never(layout.ScopeCount);
    private readonly int[] lastShortage = Never(layout.ScopeCount);
    private CommitmentGaps quality;

    public int Days { get; private set; }

    /// <summary>Adds the next day, and says whether any penalty arose in it and what was unserved.</summary>
    public (bool WasShort, double UnservedMwh) Add(OperatedDay day)
    {
        Dispatch dispatch = day.Dispatch;
        double penaltyBefore = totals[Of(SystemFigure.PenaltyCost)];
        double unservedBefore = totals[Of(ScopeFigure.UnservedMwh, SystemScope)];
        int rowsBefore = shortageSteps.Count;
        int peakStep = new SystemLoad(study.System).PeakStep(stretch.FirstDay + Days, stretch.LoadFactor);
        for (int t = 0; t < dispatch.Window.Count; t++)
        {
            double[] row = new double[(int)StepFigure.FirstBus + study.BusCount];
            AddShedding(dispatch, t, peakStep, row);
            AddViolations(dispatch, t);
            StepPrices snap = dispatch.Prices.Snap[t];
            if (snap.ByBus.Concat(snap.ByProduct).Any(price => price != 0) || snap.Rents.Length > 0)
            {
                AddShortage(dispatch, t, row);
                AddPayments(dispatch, t);
            }

            if (row.AsSpan().ContainsAnyExcept(0))
            {
                shortageSteps.Add(new StepRow(dispatch.Window.Start(t), row));
            }

            if (isAudited)
            {
                AddOperation(dispatch, t);
            }
        }

        totals[Of(SystemFigure.OverdrawnMwh)] += dispatch.OverdrawnMwh;
        totals[Of(SystemFigure.ProductionCost)] += isAudited ? dispatch.ProductionCost(day.Opening) : 0;
        Days++;
        quality += day.Quality;
        bool wasShort = shortageSteps.Count > rowsBefore || totals[Of(SystemFigure.PenaltyCost)] > penaltyBefore;
        return (wasShort, totals[Of(ScopeFigure.UnservedMwh, SystemScope)] - unservedBefore);
    }

    public DrawResult Result()
    {
        int lastStep = study.Timeline.Calendar.DayStarts[stretch.EndDay] - 1;
        return new DrawResult(
            [.. totals.Index().Where(each => each.Item != 0).Select(each => new Entry(each.Index, each.Item))],
            [.. shortFirst],
            [.. Enumerable.Range(0, lastShed.Length).Where(scope => lastShed[scope] == lastStep)],
            [.. shortageSteps],
            [.. operationSteps])
        {
            DaysAnalysed = Days,
            Quality = quality,
        };
    }

    private static int[] Never(int count) => [.. Enumerable.Repeat(NeverStep, count)];

    private int[] ScopesOf(int bus) => [SystemScope, ScopeOfArea(study.Grid.AreaOfBus[bus]), layout.ScopeOfBus(bus)];

    private void AddShedding(Dispatch dispatch, int t, int peakStep, double[] row)
    {
        SortedDictionary<int, double> shedMw = [];
        foreach ((int bus, double mw) in dispatch.Network[t].ShedMw.Index().Where(each => each.Item > 0))
        {
            Array.ForEach(ScopesOf(bus), scope => shedMw[scope] = shedMw.GetValueOrDefault(scope) + mw);
        }

        int step = dispatch.Window.Start(t);
        foreach ((int scope, double mw) in shedMw.Where(each => each.Value > Tolerance.Mw))
        {
            totals[Of(ScopeFigure.UnservedMwh, scope)] += mw * hours;
            totals[Of(ScopeFigure.Hours, scope)] += hours;
            totals[Of(ScopeFigure.Days, scope)] += lastShed[scope] < dispatch.Window.Start(0) ? 1 : 0;
            totals[Of(ScopeFigure.PeakDays, scope)] += step == peakStep ? 1 : 0;
            totals[Of(ScopeFigure.Events, scope)] += lastShed[scope] < step - 1 ? 1 : 0;
            lastShed[scope] = step;
            if (Days == 0 && t == 0)
            {
                shortFirst.Add(scope);
            }
        }

        if (lastShed[SystemScope] == step)
        {
            row[(int)StepFigure.ShedMw] = shedMw[SystemScope];
            row[(int)StepFigure.IsShedding] = 1;
            totals[Of(SystemFigure.PenaltyCost)] += shedMw[SystemScope] * hours * study.VollPerMwh;
        }
    }

    private void AddViolations(Dispatch dispatch, int t)
    {
        foreach ((int limit, double mw) in dispatch.Network[t].Overloads)
        {
            Add(SystemFigure.OverloadMwh, mw, study.Grid.Limits[limit].PenaltyOf(direction: -1) ?? 0);
            totals[layout.Of(LimitFigure.OverloadMwh, limit)] += mw * hours;
        }

        foreach ((int p, ReserveProduct product) in study.Settings.Reserves.Index().Where(product => !product.Item.IsDownward))
        {
            Add(SystemFigure.ReserveShortMwh, dispatch.ReserveShortMw[p][t], study.PenaltyOf(product));
        }

        foreach ((int g, Generator generator) in study.Generators.Index().Where(each => each.Item.PenaltyPerMwh > 0))
        {
            Add(SystemFigure.EmergencyMwh, dispatch.Schedule.OutputMw[g][t], generator.PenaltyPerMwh);
        }

        Add(SystemFigure.SpilledMwh, dispatch.SpillMw.Sum(site => site[t]), 0);

        void Add(SystemFigure figure, double mw, double penaltyPerMwh)
        {
            totals[Of(figure)] += mw > Tolerance.Mw ? mw * hours : 0;
            totals[Of(SystemFigure.PenaltyCost)] += mw > Tolerance.Mw ? mw * hours * penaltyPerMwh : 0;
        }
    }

    private bool IsShortage(double snap) => snap >= study.ThresholdPerMwh * ThresholdShare;

    private void AddShortage(Dispatch dispatch, int t, double[] row)
    {
        double[] snap = dispatch.Prices.Snap[t].ByBus;
        int step = dispatch.Window.Start(t);
        snap.CopyTo(row, (int)StepFigure.FirstBus);
        bool isFirstToday = lastShortage[SystemScope] < dispatch.Window.Start(0);
        foreach (int scope in Enumerable.Range(0, snap.Length).Where(bus => IsShortage(snap[bus])).SelectMany(ScopesOf))
        {
            totals[Of(ScopeFigure.ShortageHours, scope)] += lastShortage[scope] < step ? hours : 0;
            totals[Of(ScopeFigure.ShortageEvents, scope)] += lastShortage[scope] < step - 1 ? 1 : 0;
            lastShortage[scope] = step;
        }

        if (lastShortage[SystemScope] >= step)
        {
            row[(int)StepFigure.IsShortage] = 1;
            totals[Of(SystemFigure.ShortageHoursWithoutShedding)] += lastShed[SystemScope] < step ? hours : 0;
            totals[Of(SystemFigure.ShortageDays)] += isFirstToday ? 1 : 0;
            AddDispatchInShortage(dispatch, t, row);
        }
    }

    // Output is exposed where its own price is one of shortage. The localisation index is the exposed share of all output.
    private void AddDispatchInShortage(Dispatch dispatch, int t, double[] row)
    {
        double[] snap = dispatch.Prices.Snap[t].ByBus;
        double exposedMw = 0;
        double allMw = 0;
        foreach ((int p, Provider provider) in layout.Providers.Index())
        {
            bool isHeldBack = p < study.Generators.Length && study.Generators[p].IsHeldBack;
            double mw = isHeldBack ? dispatch.Schedule.OutputMw[p][t] : dispatch.NetMw[p][t];
            allMw += Math.Max(0, mw);
            if (IsShortage(study.Sites[provider.Site].Mean(snap)))
            {
                exposedMw += Math.Max(0, mw);
                Add(provider, ResourceFigure.DispatchInShortageMwh, mw);
                Add(provider, ResourceFigure.NameplateInShortageMwh, provider.NameplateMw);
            }
        }

        row[(int)StepFigure.DispatchExposedMw] = exposedMw;
        row[(int)StepFigure.DispatchInShortageMw] = allMw;
        totals[Of(SystemFigure.DispatchExposedMwh)] += exposedMw * hours;
        totals[Of(SystemFigure.DispatchInShortageMwh)] += allMw * hours;
        int band = allMw > 0 ? Math.Min(Bands - 1, (int)(Bands * exposedMw / allMw)) : Bands - 1;
        totals[OfBand(band)] += hours;
    }

    // Served load pays SNAP at its bus, resources earn it at theirs, and a branch earns the difference across it: equation 6 of
    // Yanikara et al.
    private void AddPayments(Dispatch dispatch, int t)
    {
        StepPrices snap = dispatch.Prices.Snap[t];
        NetworkState network = dispatch.Network[t];
        foreach ((int bus, double price) in snap.ByBus.Index().Where(each => each.Item != 0))
        {
            totals[layout.Of(BusFigure.Snap, bus)] += price * hours;
            double payment = price * (dispatch.Window.LoadMw[t][bus] - network.ShedMw[bus]) * hours;
            Array.ForEach(ScopesOf(bus), scope => totals[Of(ScopeFigure.LoadPayment, scope)] += payment);
        }

        foreach ((int p, Provider provider) in layout.Providers.Index())
        {
            double energy = study.Sites[provider.Site].Mean(snap.ByBus) * dispatch.NetMw[p][t];
            double reserve = snap.ByProduct.Select((price, product) => price * dispatch.ReserveMw[product][p][t]).Sum();
            Add(provider, ResourceFigure.Payment, energy);
            Add(provider, ResourceFigure.ReservePayment, reserve);
            Add(provider, ResourceFigure.Earnings, energy + reserve);
            SystemFigure ofKind = p < study.Generators.Length ? SystemFigure.GeneratorPayment : SystemFigure.StoragePayment;
            totals[Of(ofKind)] += energy * hours;
            totals[Of(SystemFigure.ReservePayment)] += reserve * hours;
        }

        foreach ((int index, Case.Path path) in study.Grid.Paths.Index())
        {
            double spread = snap.ByBus[path.To] - snap.ByBus[path.From];
            if (Math.Abs(spread) > Tolerance.Price)
            {
                totals[layout.Of(LimitFigure.Payment, index)] += network.FlowsMw[index] * spread * hours;
                totals[Of(SystemFigure.BranchPayment)] += network.FlowsMw[index] * spread * hours;
            }
        }

        AddRents(snap.Rents, 1, LimitFigure.ScarcityRent, SystemFigure.ScarcityRent, LimitFigure.ScarceHours);
    }

    private void AddOperation(Dispatch dispatch, int t)
    {
        StepPrices lmp = dispatch.Prices.Lmp[t];
        StepPrices snap = dispatch.Prices.Snap[t];
        double[] row = new double[study.BusCount + layout.Resources.Count];
        for (int bus = 0; bus < study.BusCount; bus++)
        {
            row[bus] = lmp.ByBus[bus] - snap.ByBus[bus];
            totals[layout.Of(BusFigure.OrdinaryPrice, bus)] += row[bus] * hours;
        }

        foreach ((int p, Provider provider) in layout.Providers.Index())
        {
            Add(provider, ResourceFigure.EnergyMwh, dispatch.NetMw[p][t]);
            row[study.BusCount + provider.Resource] += dispatch.NetMw[p][t];
        }

        AddRents(lmp.Rents, 1, LimitFigure.OrdinaryRent, SystemFigure.OrdinaryRent, LimitFigure.BindingHours);
        AddRents(snap.Rents, -1, LimitFigure.OrdinaryRent, SystemFigure.OrdinaryRent, null);
        if (keepsSteps)
        {
            operationSteps.Add(new StepRow(dispatch.Window.Start(t), row));
        }
    }

    private void AddRents(
        IEnumerable<(int Limit, double PerHour)> rents, int sign, LimitFigure each, SystemFigure all, LimitFigure? binding)
    {
        foreach (IGrouping<int, double> limit in rents.GroupBy(rent => rent.Limit, rent => sign * rent.PerHour * hours))
        {
            totals[layout.Of(each, limit.Key)] += limit.Sum();
            totals[Of(all)] += limit.Sum();
            if (binding is { } figure)
            {
                totals[layout.Of(figure, limit.Key)] += hours;
            }
        }
    }

    private void Add(Provider provider, ResourceFigure figure, double perHour)
    {
        totals[layout.Of(figure, provider.Resource)] += perHour * hours;
        totals[layout.Of(figure, provider.Type)] += perHour * hours;
    }
}
