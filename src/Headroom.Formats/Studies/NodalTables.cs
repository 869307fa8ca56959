using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;

namespace Headroom.Formats.Studies;

/// <summary>The settings under <c>[nodal]</c>, and the table <c>reserves</c>.</summary>
internal static class NodalTables
{
    private const string TableName = "nodal";

    private static readonly NodalSettings s_defaults = new();
    private static readonly Column s_voll = OptionalPositive("voll");
    private static readonly Column s_overload = OptionalSize("overload_penalty");
    private static readonly Column s_horizon = new("horizon_h") { Min = 24, Max = 168 };
    private static readonly Column s_lead = new("lead_h") { Min = 0, Max = 24 };
    private static readonly Column s_lookAhead = new("look_ahead_step_h") { Min = 0, Max = 24 };
    private static readonly Column s_fastStart = OptionalSize("fast_start_h");
    private static readonly Column s_threshold = OptionalPositive("shortage_threshold");
    private static readonly Column s_emergency = OptionalPositive("emergency_penalty");
    private static readonly Column s_requirement = Size("requirement_mw");
    private static readonly Column s_direction = Optional("direction");
    private static readonly Column s_response = OptionalPositive("response_min");
    private static readonly Column s_areas = Optional("areas", "area");
    private static readonly Column s_providers = Optional("providers");
    private static readonly Column s_penalty = OptionalPositive("penalty");

    public static NodalSettings Read(StudyReading study, Section root)
    {
        Section? nodal = root.Table(TableName);
        var names = new Names("reserve", "");
        Table? reserves = study.Open("reserves", Name, s_requirement, s_direction, s_response, s_areas, s_providers, s_penalty);
        return new NodalSettings
        {
            VollPerMwh = nodal?.Number(s_voll) ?? s_defaults.VollPerMwh,
            OverloadPenaltyPerMwh = nodal?.Number(s_overload),
            EnforceContingencies = nodal?.Flag("n_minus_1") ?? false,
            HorizonHours = nodal?.Number(s_horizon) ?? s_defaults.HorizonHours,
            LeadHours = nodal?.Number(s_lead) ?? s_defaults.LeadHours,
            LookAheadStepHours = nodal?.Number(s_lookAhead) ?? s_defaults.LookAheadStepHours,
            FastStartHours = nodal?.Number(s_fastStart) ?? s_defaults.FastStartHours,
            ShortageThresholdPerMwh = nodal?.Number(s_threshold),
            EmergencyPenaltyPerMwh = nodal?.Number(s_emergency),
            Reserves = study.Each(reserves, row => new ReserveProduct
            {
                RequirementMw = study.Series(row, s_requirement),
                IsDownward = IsDownward(row),
                Areas = study.Areas.List(row, s_areas),
                Providers = NameList.Split(row.OptionalText(s_providers) ?? ""),
                Name = names.Define(row, Name),
                ResponseMinutes = row.OptionalNumber(s_response) ?? 10,
                PenaltyPerMwh = row.OptionalNumber(s_penalty),
            }),
        };
    }

    public static void Write(StudyWriting study, NodalSettings nodal)
    {
        SettingsText settings = study.Settings;
        settings.Add(TableName, s_voll.Name, nodal.VollPerMwh, s_defaults.VollPerMwh);
        settings.Add(TableName, s_overload.Name, nodal.OverloadPenaltyPerMwh);
        settings.Add(TableName, "n_minus_1", nodal.EnforceContingencies, false);
        settings.Add(TableName, s_horizon.Name, nodal.HorizonHours, s_defaults.HorizonHours);
        settings.Add(TableName, s_lead.Name, nodal.LeadHours, s_defaults.LeadHours);
        settings.Add(TableName, s_lookAhead.Name, nodal.LookAheadStepHours, s_defaults.LookAheadStepHours);
        settings.Add(TableName, s_fastStart.Name, nodal.FastStartHours, s_defaults.FastStartHours);
        settings.Add(TableName, s_threshold.Name, nodal.ShortageThresholdPerMwh);
        settings.Add(TableName, s_emergency.Name, nodal.EmergencyPenaltyPerMwh);
        study.Add("reserves", nodal.Reserves, product =>
        [
            (Name, product.Name), (s_requirement, product.RequirementMw), (s_direction, product.IsDownward ? "down" : "up"),
            (s_response, product.ResponseMinutes), (s_areas, NameList.Join(product.Areas)),
            (s_providers, NameList.Join(product.Providers)), (s_penalty, product.PenaltyPerMwh),
        ]);
    }

    private static bool IsDownward(Row row)
    {
        string direction = row.OptionalText(s_direction) ?? "up";
        if (Spelling.Key(direction) is not ("up" or "down"))
        {
            row.Fault(s_direction, $"{Faults.Quote(direction)} is not a direction. Write up or down.");
        }

        return Spelling.Key(direction) == "down";
    }
}
