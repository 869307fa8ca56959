using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;

namespace Headroom.Formats.Studies;

/// <summary>The settings under <c>[nodal]</c>, and the table <c>reserves</c>.</summary>
internal static class NodalTables
{
    private const string TableName = "nodal";

    private static readonly NodalSettings Defaults = new();
    private static readonly Column Voll = OptionalPositive("voll");
    private static readonly Column Overload = OptionalSize("overload_penalty");
    private static readonly Column Horizon = new("horizon_h") { Min = 24, Max = 168 };
    private static readonly Column Lead = new("lead_h") { Min = 0, Max = 24 };
    private static readonly Column LookAhead = new("look_ahead_step_h") { Min = 0, Max = 24 };
    private static readonly Column FastStart = OptionalSize("fast_start_h");
    private static readonly Column Threshold = OptionalPositive("shortage_threshold");
    private static readonly Column Emergency = OptionalPositive("emergency_penalty");
    private static readonly Column Requirement = Size("requirement_mw");
    private static readonly Column Direction = Optional("direction");
    private static readonly Column Response = OptionalPositive("response_min");
    private static readonly Column Areas = Optional("areas", "area");
    private static readonly Column Providers = Optional("providers");
    private static readonly Column Penalty = OptionalPositive("penalty");

    public static NodalSettings Read(StudyReading study, Section root)
    {
        Section? nodal = root.Table(TableName);
        var names = new NameRegister("reserve", "");
        StudyTable? reserves = study.Open("reserves", Name, Requirement, Direction, Response, Areas, Providers, Penalty);
        return new NodalSettings
        {
            VollPerMwh = nodal?.Number(Voll) ?? Defaults.VollPerMwh,
            OverloadPenaltyPerMwh = nodal?.Number(Overload),
            EnforceContingencies = nodal?.Flag("n_minus_1") ?? false,
            HorizonHours = nodal?.Number(Horizon) ?? Defaults.HorizonHours,
            LeadHours = nodal?.Number(Lead) ?? Defaults.LeadHours,
            LookAheadStepHours = nodal?.Number(LookAhead) ?? Defaults.LookAheadStepHours,
            FastStartHours = nodal?.Number(FastStart) ?? Defaults.FastStartHours,
            ShortageThresholdPerMwh = nodal?.Number(Threshold),
            EmergencyPenaltyPerMwh = nodal?.Number(Emergency),
            Reserves = study.Each(reserves, row => new ReserveProduct
            {
                RequirementMw = study.Series(row, Requirement),
                IsDownward = IsDownward(row),
                Areas = study.Areas.List(row, Areas),
                Providers = NameList.Split(row.OptionalText(Providers) ?? ""),
                Name = names.Define(row, Name),
                ResponseMinutes = row.OptionalNumber(Response) ?? 10,
                PenaltyPerMwh = row.OptionalNumber(Penalty),
            }),
        };
    }

    public static void Write(StudyWriting study, NodalSettings nodal)
    {
        SettingsText settings = study.Settings;
        settings.Add(TableName, Voll.Name, nodal.VollPerMwh, Defaults.VollPerMwh);
        settings.Add(TableName, Overload.Name, nodal.OverloadPenaltyPerMwh);
        settings.Add(TableName, "n_minus_1", nodal.EnforceContingencies, false);
        settings.Add(TableName, Horizon.Name, nodal.HorizonHours, Defaults.HorizonHours);
        settings.Add(TableName, Lead.Name, nodal.LeadHours, Defaults.LeadHours);
        settings.Add(TableName, LookAhead.Name, nodal.LookAheadStepHours, Defaults.LookAheadStepHours);
        settings.Add(TableName, FastStart.Name, nodal.FastStartHours, Defaults.FastStartHours);
        settings.Add(TableName, Threshold.Name, nodal.ShortageThresholdPerMwh);
        settings.Add(TableName, Emergency.Name, nodal.EmergencyPenaltyPerMwh);
        study.Add("reserves", nodal.Reserves, product =>
        [
            (Name, product.Name), (Requirement, product.RequirementMw), (Direction, product.IsDownward ? "down" : "up"),
            (Response, product.ResponseMinutes), (Areas, NameList.Join(product.Areas)),
            (Providers, NameList.Join(product.Providers)), (Penalty, product.PenaltyPerMwh),
        ]);
    }

    private static bool IsDownward(Row row)
    {
        string direction = row.OptionalText(Direction) ?? "up";
        if (Spelling.Key(direction) is not ("up" or "down"))
        {
            row.Fault(Direction, $"{Faults.Quote(direction)} is not a direction. Write up or down.");
        }

        return Spelling.Key(direction) == "down";
    }
}
