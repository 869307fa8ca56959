using Headroom.Formats;
using Headroom.Model;
using Headroom.Settings;

namespace Headroom.Analyses;

/// <summary>A request about a study, as it stands or with some changes.</summary>
public abstract record StudyRequest : Request
{
    private protected StudyRequest()
    {
    }

    /// <summary>The study. Null is the built-in demo, even beside a folder of that name.</summary>
    /// <remarks>C# must state it, so that a forgotten study does not give a verdict on the demo.</remarks>
    [Setting("study", "A study folder or workbook, an RTS-GMLC folder, a .pras or MATPOWER file, rts79 or demo (the default).",
        ValueName = "STUDY", IsArgument = true, Role = SettingRole.Path)]
    public required StudySource? Study { get; init; }

    /// <summary>Changes to the study for this run. In JSON, its keys stand beside the request's own.</summary>
    [SettingGroup]
    public WhatIf WhatIf { get; init => field = value ?? throw new ArgumentNullException(nameof(WhatIf)); } = new();

    internal override StudySource? Source => Study;

    internal override Request WithDefaultsOf(Study study) =>
        this with { WhatIf = WhatIf with { Ties = WhatIf.Ties ?? study.System.TieMode } };

    /// <summary>Reads the study and makes the changes, recording its warnings, its hash and the assumptions.</summary>
    internal PowerSystem Load(Job job)
    {
        PowerSystem system = WhatIf.ApplyTo(job.Read(Study ?? Formats.Study.Demo()).System);
        StudyAssumptions.Record(job, system);
        StudyAssumptions.Record(job, WhatIf);
        if (job.Study!.Omissions.Count > 0)
        {
            job.Assume("not_modelled", "Not modelled", string.Join(' ', job.Study.Omissions));
        }

        return system;
    }
}
