using Headroom.Model;

namespace Headroom.Nodal.Case;

/// <summary>Names everything in a study that the nodal model leaves out or only approximates.</summary>
internal sealed class CaseWarnings
{
    private const double LongStorageHours = 48;
    private const int NamesShown = 5;

    // Seven days, even if the clocks go back.
    private const double LongestWeekHours = 7 * 25;

    private readonly NodalCase study;
    private readonly List<string> warnings = [];

    private CaseWarnings(NodalCase study) => this.study = study;

    private PowerSystem System => study.System;

    public static IReadOnlyList<string> Of(NodalCase study)
    {
        var found = new CaseWarnings(study);
        found.OfNetwork();
        found.OfUnits();
        found.OfReserves();
        found.OfEnergyLimits();
        found.OfContingencies();
        return found.warnings;
    }

    private void OfNetwork()
    {
        if (System.Network is not { } network)
        {
            warnings.Add("The study has no buses, so each area is one bus and each tie a link whose flow is chosen.");
            return;
        }

        bool IsSpread(int site) => study.Sites[site].Buses.Length > 1;
        Warn("These have no bus, and are spread over their area's buses in proportion to load",
            Generators(g => g.Resource is not EmergencyStep && IsSpread(g.Site))
                .Concat(study.Stores.Where(s => IsSpread(s.Site)).Select(s => s.Store.Name)));
        Warn("These groups limit ties, which the branches replace in a nodal study; restate them as interfaces",
            System.TieGroups.Select(group => group.Name));

        Dictionary<string, string> areas = network.Buses.ToDictionary(bus => bus.Name, bus => bus.Area);
        HashSet<(string, string)> joined = [.. network.Branches.Select(b => (areas[b.FromBus], areas[b.ToBus]))];
        bool HasBranch(Tie tie) => joined.Contains((tie.FromArea, tie.ToArea)) || joined.Contains((tie.ToArea, tie.FromArea));
        Warn("These ties are left out, as power flows only on branches and none joins their areas",
            System.Ties.Where(tie => !HasBranch(tie)).Select(tie => tie.Name));
    }

    private void OfUnits()
    {
        Warn("The study fixes these units off, so they never run",
            System.Units.Where(unit => unit.CapacityMw > 0 && unit.Operation.IsCommitted == false).Select(unit => unit.Name));
        Warn("These cost curves are not convex, and the highest convex curve below each is used",
            Generators(g => !g.Cost.WasConvex));
        Warn("These have a minimum above their capacity, and run at capacity",
            Generators(g => g.Resource is Unit unit && unit.Operation.MinMw > unit.CapacityMw));

        double longestNoticeHours = study.LongestNoticeSteps * System.Timeline.StepHours;
        Warn($"These start times reach past the horizon, and are cut to {longestNoticeHours:0.#} hours",
            Generators(g => g.Commitment == Commitment.DayAhead && study.Steps(g.Operation.StartTimeHours) > g.NoticeSteps));
        Warn("These have no minimum output and no cost of starting or idling, so they stay on and their up, down and start "
            + "times do not bind",
            Generators(g => !g.IsCommittable && (g.MinUpSteps > 1 || g.MinDownSteps > 1 || g.NoticeSteps > 1)));
        Warn("These cost more than lost load, so load is shed before they run in full",
            Generators(g => !g.IsIntake && g.PenaltyPerMwh + g.Cost.CostPerMwh(g.Cost.SegmentCount - 1) >= study.VollPerMwh));
        Warn("These value what they draw above lost load, so other load is shed to serve them",
            Generators(g => g.IsIntake && g.Cost.At(0) - g.Cost.At(-1) >= study.VollPerMwh));
    }

    private void OfReserves()
    {
        IReadOnlyList<ReserveProduct> products = study.Settings.Reserves;
        bool HasProvider(int p) =>
            study.Generators.Any(g => g.Products.Contains(p)) || study.Stores.Any(s => s.Products.Contains(p));
        Warn("These reserves have a penalty no lower than the value of lost load, so load is shed to keep them",
            products.Where(product => study.PenaltyOf(product) >= study.VollPerMwh).Select(product => product.Name));
        Warn("No unit or store may provide these reserves, so they are always short",
            products.Where((_, p) => !HasProvider(p)).Select(product => product.Name));
    }

    private void OfEnergyLimits()
    {
        Warn("Weeks are studied apart, so the yearly limit on calls is not kept for",
            Generators(g => g.Resource is DemandResponse { CallsPerYear: not null }));
        Warn("The limit on a call's length is kept as a limit on each day's energy for",
            Generators(g => g.Resource is DemandResponse { HoursPerCall: not null }));
        Warn("Borrowed load is paid back by midnight and not by its own deadline, and none is owed at the start, for",
            Generators(g => g.Shift is not null));
        if (System.Timeline.Years.Any(year => year.StepCount * System.Timeline.StepHours > LongestWeekHours))
        {
            Warn("Weeks are studied apart, so each gets its share of the monthly fuel of",
                Generators(g => g.Budget?.Period == BudgetPeriod.Month));
            Warn("Weeks are studied apart and each starts at the initial state of charge, which misses the seasonal use of",
                System.Stores.Where(s => s.EnergyMwh.Max > LongStorageHours * s.PowerMw.Max).Select(s => s.Name));
        }
    }

    private void OfContingencies()
    {
        if (study.Settings.EnforceContingencies)
        {
            Warn("These contingencies split the network or lose a DC line, and have no N-1 limits", study.Contingencies.Skipped);
            Warn("The loss of units is met by sampled outages and reserves, and not by N-1 limits, in contingencies",
                study.Grid.Contingencies.Where(each => each.Units.Count > 0).Select(each => each.Name));
            Warn("N-1 limits take no account of the capacities, loads and ratings that are changed in contingencies",
                study.Grid.Contingencies.Where(each => each.Changes.Count > 0).Select(each => each.Name));
        }
    }

    private IEnumerable<string> Generators(Func<Generator, bool> chosen) =>
        study.Generators.Where(chosen).Select(g => g.Resource.Name);

    private void Warn(string text, IEnumerable<string> concerned)
    {
        string[] names = [.. concerned.Distinct()];
        if (names.Length > 0)
        {
            string more = names.Length > NamesShown ? $" and {names.Length - NamesShown} more" : "";
            warnings.Add($"{text}: {string.Join(", ", names.Take(NamesShown))}{more}.");
        }
    }
}
