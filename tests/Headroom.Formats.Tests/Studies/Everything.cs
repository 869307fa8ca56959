using Headroom.Model;
using NodaTime;

namespace Headroom.Formats.Tests.Studies;

/// <summary>
/// A system with the parts that <see cref="RandomSystem"/> leaves out, over the night on which the clocks go back.
/// </summary>
internal static class Everything
{
    private const int Steps = 30;

    public static PowerSystem Build() => new()
    {
        Timeline = Timeline.Regular(
            new DateTimeOffset(2023, 10, 28, 10, 0, 0, TimeSpan.Zero), Steps, zone: DateTimeZoneProviders.Tzdb["Europe/Zurich"]),
        Areas =
        [
            new Area { Name = "Zürich", LoadMw = Ramp(1200.5, 10.25), AddedLoadMw = -5, ForecastLoadMw = Ramp(1190, 10.5) },
            new Area { Name = "Genève", LoadMw = Ramp(800, -3.5) },
        ],
        Units =
        [
            new Unit
            {
                Name = "Gösgen, block 1",
                Area = "Zürich",
                Bus = "101",
                Type = "nuclear",
                CapacityMw = 1010.5,
                Count = 2,
                Outages = Outages.FromMeanTimes(2940, 70),
                CommonModeGroup = "river",
                FixedCostPerMwYear = 120_000.5,
                MaintenanceWeeks = 4,
                DeratedStates = [new DeratedState { LostMw = 200, Probability = 0.072, MeanHours = 12 }],
                FuelBudget = new FuelBudget { EnergyMwh = 500_000, Period = BudgetPeriod.Month },
                Operation = new UnitOperation
                {
                    CostPerMwh = 9.5,
                    CostCurve = [new(400, 4000), new(1010.5, 10_500.25)],
                    MinMw = 400,
                    StartCost = 25_000,
                    MinUpHours = 24,
                    MinDownHours = 48,
                    RampMwPerHour = 120,
                    StartTimeHours = 12,
                    IsCommitted = true,
                },
            },
            new Unit { Name = "Peaker", Area = "Genève", Bus = "201", CapacityMw = 55, Outages = Outages.FromRate(0.08, 36.5) },
            new Unit { Name = "Pump", Area = "Genève", Bus = "201", CapacityMw = 0, Operation = new() { MinMw = -15 } },
            new Unit
            {
                Name = "Wind", Area = "Genève", Type = "wind", CapacityMw = 90, Profile = Ramp(0.125, 0.025),
                ForecastProfile = Ramp(0, 0.03125),
            },
        ],
        Stores =
        [
            new Store
            {
                Name = "Lake", Area = "Zürich", Bus = "102", Type = "hydro", PowerMw = 100, EnergyMwh = 4000,
                ChargeEfficiency = 0.85,
            },
        ],
        DemandResponses =
        [
            new DemandResponse
            {
                Name = "Smelter",
                Area = "Genève",
                Bus = "201",
                PowerMw = 20,
                CostPerMwh = 300,
                Shift = new LoadShift { EnergyMwh = 80, PaybackHours = 12, PaybackMw = 10 },
            },
        ],
        Ties = [new Tie { Name = "West", FromArea = "Zürich", ToArea = "Genève", Type = "ac", ForwardMw = 300 }],
        TieGroups = [new TieGroup { Name = "Gate", Area = "Genève", Ties = ["West"], ExportMw = 200 }],
        Interchanges = [new Interchange { Name = "France", Area = "Genève", Bus = "201", Type = "contract", ImportMw = -40 }],
        EmergencySteps = [new EmergencyStep { Name = "Appeal", Area = "Zürich", Type = "appeal", Order = 2, LoadShare = 0.015 }],
        CommonModeGroups = [new CommonModeGroup("river", Outages.FromFrequency(0.5, 100))],
        Maintenance =
        [
            new MaintenanceWindow
            {
                Unit = "Peaker", Start = Instant.FromUtc(2023, 10, 28, 12, 0), End = Instant.FromUtc(2023, 10, 29, 1, 0),
                IsScheduled = true,
            },
        ],
        LoadLevels = [new(0.95, 0.25), new(1.05, 0.75)],
        Network = Network(),
        Nodal = Nodal(),
    };

    private static Network Network() => new()
    {
        Buses =
        [
            new Bus
            {
                Name = "101", Area = "Zürich", LoadShare = 0.75, Kv = 380, Latitude = 47.4, Longitude = 8.5, ShuntMvar = -100,
            },
            new Bus { Name = "102", Area = "Zürich", LoadShare = 0.25, ShareProfile = Ramp(0.5, 0.125) },
            new Bus { Name = "201", Area = "Genève", LoadShare = 1 },
        ],
        Branches =
        [
            new Branch
            {
                Name = "a;b", FromBus = "101", ToBus = "201", ReactancePu = 0.05, RatingMw = 300, EmergencyMw = 350,
                LengthKm = 224.5,
            },
            new Branch
            {
                Name = "T1", FromBus = "101", ToBus = "102", Type = "transformer", ReactancePu = 0.02, TapRatio = 1.03,
                PhaseShiftDegrees = -2,
            },
            new Branch
            {
                Name = "DC", FromBus = "102", ToBus = "201", Type = "dc", RatingMw = 100, Outages = Outages.FromFrequency(2, 10),
            },
        ],
        Interfaces =
        [
            new BranchInterface { Name = "Jura", Members = [new("a;b"), new("DC", -0.5)], ForwardMw = 320 },
            new BranchInterface { Name = "Town", Members = [new("T1")], BackwardMw = 200 },
            new BranchInterface { Name = "Export", Members = [new("DC", -1)], ForwardMw = 90, LeastFlowMw = 10 },
        ],
        Contingencies =
        [
            new Contingency { Name = "Tower", Branches = ["a;b", "DC"], Probability = 1e-5, Category = "P7" },
            new Contingency { Name = "Trip", Units = ["Peaker"] },
            new Contingency
            {
                Name = "Heat",
                Branches = ["DC"],
                Probability = 0.002,
                Changes =
                [
                    new() { Kind = ChangeKind.CapacityFactor, Of = "Peaker", Value = 0.8 },
                    new() { Kind = ChangeKind.AreaLoadFactor, Of = "Zürich", Value = 1.1 },
                    new() { Kind = ChangeKind.BusLoadFactor, Of = "102", Value = 1.2 },
                    new() { Kind = ChangeKind.BusLoadAdded, Of = "201", Value = -5 },
                    new() { Kind = ChangeKind.Rating, Of = "a;b", Value = 250 },
                    new() { Kind = ChangeKind.Emergency, Of = "T1", Value = 180 },
                ],
            },
        ],
    };

    private static NodalSettings Nodal() => new()
    {
        VollPerMwh = 9000,
        OverloadPenaltyPerMwh = 2000,
        EnforceContingencies = true,
        HorizonHours = 48,
        LeadHours = 12,
        LookAheadStepHours = 2,
        FastStartHours = 0.5,
        ShortageThresholdPerMwh = 700,
        EmergencyPenaltyPerMwh = 3000,
        Reserves =
        [
            new ReserveProduct
            {
                Name = "Spin", RequirementMw = Ramp(50, 1), Areas = ["Zürich"], Providers = ["nuclear", "Lake"],
                PenaltyPerMwh = 850,
            },
            new ReserveProduct { Name = "Down", RequirementMw = 20, IsDownward = true, ResponseMinutes = 5 },
        ],
    };

    private static Series Ramp(double first, double rise) =>
        new([.. Enumerable.Range(0, Steps).Select(step => Math.Round(first + (rise * step), 6))]);
}
