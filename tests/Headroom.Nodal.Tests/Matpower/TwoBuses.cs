using Headroom.Formats;
using Headroom.Model;

namespace Headroom.Nodal.Tests.Matpower;

/// <summary>A MATPOWER case: 200 MW at 20 at bus 1, 100 MW at 50 and 150 MW of load at bus 2, and a line of 100 MW.</summary>
internal sealed record TwoBuses
{
    public const string Line = "1 2 0 0.1 0 100 0 0 0 0 1";

    /// <summary>PD, QD and GS at bus 2.</summary>
    public string Load { get; init; } = "150 0 0";

    public string Generators { get; init; } = "1 0 0 0 0 1 100 1 200 0; 2 0 0 0 0 1 100 1 100 0";

    public string Costs { get; init; } = "2 0 0 2 20 0; 2 0 0 2 50 0";

    public string Branches { get; init; } = Line;

    public string More { get; init; } = "";

    public PowerSystem System => Read().System;

    /// <summary>With a third generator, at a bus, between a PMAX and a PMIN.</summary>
    public TwoBuses WithThird(int bus, string range, string cost) =>
        this with { Generators = $"{Generators}; {bus} 0 0 0 0 1 100 1 {range}", Costs = $"{Costs}; {cost}" };

    public Study Read(string kind = null, string changes = null)
    {
        using var folder = new TempFolder();
        string path = folder.Write("case_x.m", $"""
            function mpc = case_x
            mpc.baseMVA = 100;
            mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 2 1 {Load} 0 1 1 0 230 1 1.1 0.9];
            mpc.gen = [{Generators}];
            mpc.branch = [{Branches}];
            mpc.gencost = [{Costs}];
            {More}
            """);
        return Study.Read(kind is null ? path : folder.Write($"{kind}_x.m", $"define_constants;\nchgtab = [{changes}];"));
    }
}
