namespace Headroom.Model;

/// <summary>A value of the model, and the key under which it is hashed. A null value is left out.</summary>
internal sealed record HashedField(string Key, object? Value);

/// <summary>What each part of the model adds to the <see cref="InputHash"/>.</summary>
/// <remarks>
/// The keys and codes are a file format: they stay as they are when a property is renamed or an enum is put in another order.
/// List every new property here, or a test fails. Give it as null while it has its default, so that older studies keep their
/// hashes and their shards still merge.
/// </remarks>
internal static class HashedFields
{
    /// <exception cref="NotSupportedException">The value is not listed.</exception>
    public static int CodeOf(Enum choice) => choice switch
    {
        TieMode.Given => 0,
        TieMode.None => 1,
        TieMode.Unlimited => 2,
        BudgetPeriod.Day => 0,
        BudgetPeriod.Month => 1,
        ChangeKind.CapacityFactor => 0,
        ChangeKind.AreaLoadFactor => 1,
        ChangeKind.BusLoadFactor => 2,
        ChangeKind.BusLoadAdded => 3,
        ChangeKind.Rating => 4,
        ChangeKind.Emergency => 5,
        _ => throw Unknown($"{choice.GetType().Name}.{choice}"),
    };

    /// <summary>A part's fields, in any order.</summary>
    /// <exception cref="NotSupportedException">Its type is not listed.</exception>
    public static HashedField[] Of(object part) => part switch
    {
        PowerSystem system =>
        [
            new("Timeline", system.Timeline),
            new("Areas", system.Areas),
            new("Units", system.Units),
            new("Stores", system.Stores),
            new("DemandResponses", system.DemandResponses),
            new("Ties", system.Ties),
            new("TieGroups", system.TieGroups),
            new("TieMode", system.TieMode),
            new("Interchanges", system.Interchanges),
            new("EmergencySteps", system.EmergencySteps),
            new("CommonModeGroups", system.CommonModeGroups),
            new("Maintenance", system.Maintenance),
            new("LoadLevels", system.LoadLevels),
            new("Network", system.Network),
            new("Nodal", system.Nodal),
        ],
        WeatherYear year =>
        [
            new("Label", year.Label),
            new("Start", year.Start),
            new("FirstStep", year.FirstStep),
            new("StepCount", year.StepCount),
            new("Weight", year.Weight),
        ],
        Area area =>
        [
            new("Name", area.Name),
            new("LoadMw", area.LoadMw),
            new("AddedLoadMw", area.AddedLoadMw),
            new("ForecastLoadMw", area.ForecastLoadMw),
        ],
        LoadLevel level => [new("Factor", level.Factor), new("Probability", level.Probability)],
        Outages outages =>
        [
            new("ForcedOutageRate", outages.ForcedOutageRate),
            new("MttrHours", outages.MttrHours),
            new("FailureProbability", outages.FailureProbability),
            new("RepairProbability", outages.RepairProbability),
        ],
        CommonModeGroup group => [new("Name", group.Name), new("Outages", group.Outages)],
        Unit unit =>
        [
            .. OfPlant(unit),
            new("CapacityMw", unit.CapacityMw),
            new("Count", unit.Count),
            new("Profile", unit.Profile),
            new("ForecastProfile", unit.ForecastProfile),
            new("DeratedStates", unit.DeratedStates),
            new("MaintenanceWeeks", unit.MaintenanceWeeks),
            new("FuelBudget", unit.FuelBudget),
            new("Operation", unit.Operation),
        ],
        DeratedState state =>
        [
            new("LostMw", state.LostMw),
            new("Probability", state.Probability),
            new("MeanHours", state.MeanHours),
        ],
        FuelBudget budget => [new("EnergyMwh", budget.EnergyMwh), new("Period", budget.Period)],
        UnitOperation operation =>
        [
            new("CostPerMwh", operation.CostPerMwh),
            new("CostCurve", operation.CostCurve),
            new("MinMw", operation.MinMw),
            new("StartCost", operation.StartCost),
            new("MinUpHours", operation.MinUpHours),
            new("MinDownHours", operation.MinDownHours),
            new("RampMwPerHour", operation.RampMwPerHour),
            new("StartTimeHours", operation.StartTimeHours),
            new("IsCommitted", operation.IsCommitted),
        ],
        CostPoint point => [new("OutputMw", point.OutputMw), new("CostPerHour", point.CostPerHour)],
        MaintenanceWindow window =>
        [
            new("Unit", window.Unit),
            new("Start", window.Start),
            new("End", window.End),
            new("Mw", window.Mw),
            new("Copy", window.Copy),
            new("IsScheduled", window.IsScheduled),
        ],
        Store store =>
        [
            .. OfPlant(store),
            new("PowerMw", store.PowerMw),
            new("EnergyMwh", store.EnergyMwh),
            new("ChargeMw", store.ChargeMw),
            new("ChargeEfficiency", store.ChargeEfficiency),
            new("DischargeEfficiency", store.DischargeEfficiency),
            new("InitialSoc", store.InitialSoc),
            new("SelfDischargePerHour", store.SelfDischargePerHour),
            new("InflowMw", store.InflowMw),
            new("GridLimitMw", store.GridLimitMw),
            new("IntakeLimitMw", store.IntakeLimitMw),
        ],
        DemandResponse programme =>
        [
            .. OfPlant(programme),
            new("PowerMw", programme.PowerMw),
            new("HoursPerCall", programme.HoursPerCall),
            new("CallsPerYear", programme.CallsPerYear),
            new("FromHour", programme.FromHour),
            new("ToHour", programme.ToHour),
            new("Shift", programme.Shift),
            new("CostPerMwh", programme.CostPerMwh),
        ],
        LoadShift shift =>
        [
            new("EnergyMwh", shift.EnergyMwh),
            new("PaybackHours", shift.PaybackHours),
            new("PaybackMw", shift.PaybackMw),
            new("InterestPerHour", shift.InterestPerHour),
            new("BorrowEfficiency", shift.BorrowEfficiency),
            new("PaybackEfficiency", shift.PaybackEfficiency),
            new("InitialDebtShare", shift.InitialDebtShare),
        ],
        Tie tie =>
        [
            .. OfEquipment(tie),
            new("FromArea", tie.FromArea),
            new("ToArea", tie.ToArea),
            new("ForwardMw", tie.ForwardMw),
            new("BackwardMw", tie.BackwardMw),
        ],
        TieGroup group =>
        [
            new("Name", group.Name),
            new("Area", group.Area),
            new("Ties", group.Ties),
            new("ImportMw", group.ImportMw),
            new("ExportMw", group.ExportMw),
        ],
        Interchange schedule =>
        [
            .. OfResource(schedule),
            new("Area", schedule.Area),
            new("Bus", schedule.Bus),
            new("ImportMw", schedule.ImportMw),
        ],
        EmergencyStep step =>
        [
            .. OfResource(step),
            new("Area", step.Area),
            new("Order", step.Order),
            new("ReliefMw", step.ReliefMw),
            new("LoadShare", step.LoadShare),
            new("IsReserve", step.IsReserve),
        ],
        Network network =>
        [
            new("Buses", network.Buses),
            new("Branches", network.Branches),
            new("Interfaces", network.Interfaces),
            new("Contingencies", network.Contingencies),
        ],
        Bus bus =>
        [
            new("Name", bus.Name),
            new("Area", bus.Area),
            new("LoadShare", bus.LoadShare),
            new("ShareProfile", bus.ShareProfile),
            new("Kv", bus.Kv),
            new("ShuntMvar", bus.ShuntMvar),
            new("Latitude", bus.Latitude),
            new("Longitude", bus.Longitude),
        ],
        Branch branch =>
        [
            .. OfEquipment(branch),
            new("FromBus", branch.FromBus),
            new("ToBus", branch.ToBus),
            new("ReactancePu", branch.ReactancePu),
            new("TapRatio", branch.TapRatio),
            new("PhaseShiftDegrees", branch.PhaseShiftDegrees),
            new("RatingMw", branch.RatingMw),
            new("EmergencyMw", branch.EmergencyMw),
            new("LengthKm", branch.LengthKm),
        ],
        BranchInterface limit =>
        [
            new("Name", limit.Name),
            new("Members", limit.Members),
            new("ForwardMw", limit.ForwardMw),
            new("BackwardMw", limit.BackwardMw),
            new("LeastFlowMw", limit.LeastFlowMw),
        ],
        InterfaceMember member => [new("Branch", member.Branch), new("Weight", member.Weight)],
        Contingency contingency =>
        [
            new("Name", contingency.Name),
            new("Branches", contingency.Branches),
            new("Units", contingency.Units),
            new("Probability", contingency.Probability),
            new("Category", contingency.Category),
            new("Changes", contingency.Changes is { Count: > 0 } changes ? changes : null),
        ],
        ContingencyChange change => [new("Kind", change.Kind), new("Of", change.Of), new("Value", change.Value)],
        NodalSettings nodal =>
        [
            new("VollPerMwh", nodal.VollPerMwh),
            new("OverloadPenaltyPerMwh", nodal.OverloadPenaltyPerMwh),
            new("EnforceContingencies", nodal.EnforceContingencies),
            new("HorizonHours", nodal.HorizonHours),
            new("LeadHours", nodal.LeadHours),
            new("LookAheadStepHours", nodal.LookAheadStepHours),
            new("FastStartHours", nodal.FastStartHours),
            new("ShortageThresholdPerMwh", nodal.ShortageThresholdPerMwh),
            new("EmergencyPenaltyPerMwh", nodal.EmergencyPenaltyPerMwh),
            new("Reserves", nodal.Reserves),
        ],
        ReserveProduct product =>
        [
            new("Name", product.Name),
            new("RequirementMw", product.RequirementMw),
            new("IsDownward", product.IsDownward),
            new("ResponseMinutes", product.ResponseMinutes),
            new("Areas", product.Areas),
            new("Providers", product.Providers),
            new("PenaltyPerMwh", product.PenaltyPerMwh),
        ],
        _ => throw Unknown(part.GetType().Name),
    };

    private static HashedField[] OfResource(Resource resource) => [new("Name", resource.Name), new("Type", resource.Type)];

    private static HashedField[] OfEquipment(Equipment equipment) =>
    [
        .. OfResource(equipment),
        new("Outages", equipment.Outages),
        new("CommonModeGroup", equipment.CommonModeGroup),
        new("FixedCostPerMwYear", equipment.FixedCostPerMwYear),
    ];

    private static HashedField[] OfPlant(Plant plant) =>
    [
        .. OfEquipment(plant),
        new("Area", plant.Area),
        new("Bus", plant.Bus),
    ];

    private static NotSupportedException Unknown(string what) =>
        new($"The input hash does not know {what}. List it in {nameof(HashedFields)}.");
}
