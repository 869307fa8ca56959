using Headroom.Model;
using Headroom.Nodal.Security;

namespace Headroom.Nodal.Case;

/// <summary>A study as the optimisation sees it: everything by index, in order of name. Immutable once built.</summary>
internal sealed class NodalCase
{
    /// <summary>The most copies of units that a nodal study takes.</summary>
    public const int MostGenerators = 20_000;

    /// <summary>Longer than any study, and short enough to be added to a step without overflow.</summary>
    public const double MostSteps = 1e8;

    // Keeps a whole number of steps whole, when the division that gives it is a last bit off.
    private const double StepRounding = 1e-9;

    // A day when the clocks change has an hour fewer or more.
    private const double ShortestDayHours = 23;
    private const double LongestDayHours = 25;

    private readonly List<Site> sites = [];
    private readonly Dictionary<(int? Bus, int? Area), int> siteIndex = [];
    private readonly Dictionary<string, int> areas;
    private readonly (Interchange Schedule, int Site)[] interchanges;

    public NodalCase(PowerSystem given)
    {
        given.Validate();
        System = given.Canonical();
        long copies = System.Units.Sum(unit => (long)unit.Count);
        if (copies > MostGenerators)
        {
            throw new InputException($"A nodal study takes at most {MostGenerators:N0} units, and this one has {copies:N0}.");
        }

        areas = System.Areas.Index().ToDictionary(area => area.Item.Name, area => area.Index);
        Grid = new TransmissionGrid(System);
        Contingencies = new ContingencySet(Grid, Settings.EnforceContingencies);
        interchanges = [.. System.Interchanges.Select(each => (each, SiteOf(each.Name, each.Area, each.Bus)))];
        Generators = [.. Units(), .. Intakes(), .. Imports(), .. DemandResponses(), .. EmergencySteps()];
        Stores = [.. System.Stores.Select(s => new PlacedStore(s, SiteOf(s.Name, s.Area, s.Bus), areas[s.Area], ProductsOf(s)))];
        LinkSites = [.. Grid.Links.Select(link => (SiteAt(Grid.Paths[link].From), SiteAt(Grid.Paths[link].To)))];
        MarkInflexibleSites();
        Sites = [.. sites];
        HasEnergyLimits = Stores.Length > 0 || Generators.Any(g => g.Budget is not null || g.Shift is not null);
        DearestPerMwh = 1 + Generators.Where(g => g.PenaltyPerMwh == 0).Select(FullCostPerMwh).Append(0).Max();
    }

    public PowerSystem System { get; }

    public NodalSettings Settings => System.Nodal;

    public Timeline Timeline => System.Timeline;

    public TransmissionGrid Grid { get; }

    public ContingencySet Contingencies { get; }

    public Generator[] Generators { get; }

    public PlacedStore[] Stores { get; }

    public Site[] Sites { get; }

    /// <summary>The sites at the two ends of each of the grid's links.</summary>
    public (int From, int To)[] LinkSites { get; }

    public int BusCount => Grid.Buses.Count;

    /// <summary>Whether energy used in one step can be missed in another.</summary>
    public bool HasEnergyLimits { get; }

    /// <summary>A price just above that of any ordinary energy.</summary>
    public double DearestPerMwh { get; }

    public double VollPerMwh => Settings.VollPerMwh;

    public double ThresholdPerMwh => Settings.ShortageThresholdPerMwh ?? (VollPerMwh / 20);

    public double EmergencyPerMwh => Settings.EmergencyPenaltyPerMwh ?? (VollPerMwh / 2);

    public double LowestPenaltyPerMwh => Settings.Reserves.Select(PenaltyOf)
        .Concat([VollPerMwh, EmergencyPerMwh, Settings.OverloadPenaltyPerMwh ?? VollPerMwh]).Min();

    /// <summary>The price of output that has nowhere to go, which keeps every program solvable.</summary>
    public double SpillPerMwh => 3 * VollPerMwh;

    public int LeadSteps => Steps(Settings.LeadHours);

    public int LookAheadSteps => Steps(Settings.HorizonHours - 24);

    public int BlockSteps => Math.Max(1, (int)((Settings.LookAheadStepHours / Timeline.StepHours) + StepRounding));

    /// <summary>The longest notice that a commitment can give and still see the start within its horizon.</summary>
    public int LongestNoticeSteps =>
        LeadSteps + Steps(ShortestDayHours) + LookAheadSteps - (LookAheadSteps > 0 ? BlockSteps : 1);

    public double PenaltyOf(ReserveProduct product) => product.PenaltyPerMwh ?? (VollPerMwh / 10);

    /// <summary>The fewest whole steps that last so many hours.</summary>
    public int Steps(double hours) => (int)Math.Min(MostSteps, Math.Ceiling((hours / Timeline.StepHours) - StepRounding));

    public double GrossLoadMw(int area, int step, double factor, bool forecast) =>
        ((forecast ? System.Areas[area].ForecastLoadMw : null) ?? System.Areas[area].LoadMw)[step] * factor;

    /// <summary>Adds a multiple of each bus's load in a step, exports included.</summary>
    public void AddLoads(int step, double factor, bool forecast, double multiple, Span<double> busMw)
    {
        double[] areaMw = [.. System.Areas.Select((area, a) => GrossLoadMw(a, step, factor, forecast) + area.AddedLoadMw)];
        for (int bus = 0; bus < busMw.Length; bus++)
        {
            busMw[bus] += multiple * Grid.Indexed.LoadShare(bus, step) * areaMw[Grid.AreaOfBus[bus]];
        }

        foreach ((Interchange schedule, int site) in interchanges)
        {
            Sites[site].Spread(multiple * Math.Max(0, -schedule.ImportMw[step]), busMw);
        }
    }

    private static double FullCostPerMwh(Generator generator) => Math.Max(
        generator.Cost.CostPerMwh(generator.Cost.SegmentCount - 1),
        generator.Resource is Unit { CapacityMw: > 0 } unit ? generator.Cost.At(unit.CapacityMw) / unit.CapacityMw : 0);

    private IEnumerable<Generator> Units()
    {
        var maintenance = new MaintenancePlan(System);
        foreach (Unit unit in System.Units.Where(unit => unit.CapacityMw > 0 && unit.Operation.IsCommitted != false))
        {
            UnitOperation limits = unit.Operation with { MinMw = Math.Max(0, unit.Operation.MinMw) };
            CostCurve cost = CostOf(limits);
            double rampMw = limits.RampMwPerHour * Timeline.StepHours ?? double.PositiveInfinity;
            var first = new Generator(unit, 0, SiteOf(unit.Name, unit.Area, unit.Bus), cost)
            {
                Area = areas[unit.Area],
                Operation = limits,
                Commitment = CommitmentOf(limits, cost),
                MinUpSteps = Steps(limits.MinUpHours),
                MinDownSteps = Steps(limits.MinDownHours),
                NoticeSteps = Math.Min(Steps(limits.StartTimeHours), LongestNoticeSteps),
                RampMw = rampMw < unit.CapacityMw * (unit.Profile?.Max ?? 1) ? rampMw : double.PositiveInfinity,
                Products = ProductsOf(unit),
                Budget = unit.FuelBudget,
            };
            for (int copy = 0; copy < unit.Count; copy++)
            {
                yield return first with { Copy = copy, Maintenance = maintenance.Of(unit, copy) };
            }
        }
    }

    // A cost is convex, so it never pays a unit to draw and to make power at once.
    private IEnumerable<Generator> Intakes()
    {
        var maintenance = new MaintenancePlan(System);
        foreach (Unit unit in System.Units.Where(unit => unit.Operation is { MinMw: < 0, IsCommitted: not false }))
        {
            int site = SiteOf(unit.Name, unit.Area, unit.Bus);
            for (int copy = 0; copy < unit.Count; copy++)
            {
                yield return new Generator(unit, copy, site, CostOf(unit.Operation))
                {
                    Area = areas[unit.Area],
                    IsIntake = true,
                    Maintenance = maintenance.Of(unit, copy),
                };
            }
        }
    }

    private static CostCurve CostOf(UnitOperation operation) =>
        operation.CostCurve.Count > 0 ? new(operation.CostCurve) : new(operation.CostPerMwh);

    private Commitment CommitmentOf(UnitOperation limits, CostCurve cost)
    {
        // With no minimum and no cost of idling, a unit is simply left on.
        if (limits.MinMw == 0 && Math.Abs(cost.At(0)) < 1e-9 && limits.StartCost == 0)
        {
            return Commitment.None;
        }

        if (limits.IsCommitted == true)
        {
            return Commitment.MustRun;
        }

        return limits.StartTimeHours > Settings.FastStartHours ? Commitment.DayAhead : Commitment.FastStart;
    }

    private IEnumerable<Generator> Imports() => interchanges.Where(each => each.Schedule.ImportMw.Max > 0)
        .Select(each => new Generator(each.Schedule, 0, each.Site, new CostCurve(0)) { Area = areas[each.Schedule.Area] });

    private IEnumerable<Generator> DemandResponses()
    {
        foreach (DemandResponse programme in System.DemandResponses)
        {
            int site = SiteOf(programme.Name, programme.Area, programme.Bus);
            double? dailyMwh = programme.HoursPerCall is { } hours
                ? Math.Min(hours, LongestDayHours) * programme.PowerMw.Max
                : null;
            yield return new Generator(programme, 0, site, new CostCurve(programme.CostPerMwh ?? 0))
            {
                Area = areas[programme.Area],
                PenaltyPerMwh = programme.CostPerMwh is null ? EmergencyPerMwh : 0,
                Budget = dailyMwh is null ? null : new FuelBudget { EnergyMwh = dailyMwh.Value, Period = BudgetPeriod.Day },
            };
        }
    }

    // All steps carry one penalty. A cent between them keeps their order, after demand response.
    private IEnumerable<Generator> EmergencySteps() => System.EmergencySteps.Select((step, rank) =>
        new Generator(step, 0, SiteOf(step.Name, step.Area, null), new CostCurve(0.01 * (rank + 1)))
        {
            Area = areas[step.Area],
            PenaltyPerMwh = EmergencyPerMwh,
        });

    private int[] ProductsOf(Plant plant) =>
        [.. Enumerable.Range(0, Settings.Reserves.Count).Where(p => MayProvide(plant, Settings.Reserves[p]))];

    // Unless providers are named, any plant in the areas may, but for those that follow a profile.
    private static bool MayProvide(Plant plant, ReserveProduct product)
    {
        if (product.Areas.Count > 0 && !product.Areas.Contains(plant.Area))
        {
            return false;
        }

        return product.Providers.Count == 0
            ? plant is not Unit { Profile: not null }
            : product.Providers.Any(name => name == plant.Name || name.Equals(plant.Type, StringComparison.OrdinalIgnoreCase));
    }

    private int SiteOf(string name, string area, string? bus)
    {
        if (System.Network is null || bus is not null)
        {
            return SiteAt(Grid.Indexed.BusIndex(System.Network is null ? area : bus!));
        }

        int[] buses = [.. Enumerable.Range(0, BusCount).Where(b => Grid.Buses[b].Area == area)];
        if (buses.Length == 1)
        {
            return SiteAt(buses[0]);
        }

        double total = buses.Sum(b => Math.Max(0, Grid.Indexed.LoadShare(b)));
        if (!(total > 0))
        {
            throw new InputException(
                $"{name} has no bus, and its area {area} has no bus with load to spread it over. Give it a bus.");
        }

        IEnumerable<(int Bus, double Share)> shares = buses.Select(b => (b, Grid.Indexed.LoadShare(b) / total));
        return AddSite((null, areas[area]), [.. shares.Where(each => each.Share > 0)]);
    }

    private int SiteAt(int bus) => AddSite((bus, null), [(bus, 1)]);

    private int AddSite((int? Bus, int? Area) key, (int, double)[] buses)
    {
        if (siteIndex.TryAdd(key, sites.Count))
        {
            sites.Add(new Site(buses));
        }

        return siteIndex[key];
    }

    private void MarkInflexibleSites()
    {
        foreach (Generator generator in Generators.Where(g => g.Operation.MinMw > 0 || double.IsFinite(g.RampMw)))
        {
            sites[generator.Site].IsInflexible = true;
        }

        // Negative load is output that nobody controls.
        double lowest = System.LoadLevels.Min(level => level.Factor);
        double highest = System.LoadLevels.Max(level => level.Factor);
        for (int bus = 0; bus < BusCount; bus++)
        {
            Area area = System.Areas[Grid.AreaOfBus[bus]];
            double leastMw = Math.Min(area.LoadMw.Min, area.ForecastLoadMw?.Min ?? double.MaxValue);
            double share = Grid.Indexed.LoadShare(bus);
            bool mayBeNegative = share < 0 || Grid.Buses[bus].ShareProfile?.Min < 0;
            if (mayBeNegative || (share > 0 && Math.Min(leastMw * lowest, leastMw * highest) + area.AddedLoadMw < 0))
            {
                int site = SiteAt(bus);
                sites[site].IsInflexible = true;
            }
        }
    }
}
