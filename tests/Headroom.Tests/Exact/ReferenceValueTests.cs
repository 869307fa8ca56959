using Headroom.Exact;
using Headroom.Formats;
using Headroom.Model;
using Headroom.Risk;

namespace Headroom.Tests.Exact;

/// <summary>Published and independently computed figures, each to half a unit of its last digit.</summary>
public class ReferenceValueTests
{
    private static readonly PowerSystem Rts = Study.Read("rts79").System;

    [Fact]
    public void Rts_1979_gives_the_figures_of_allan_billinton_and_abdel_gawad() => AssertRisk(Rts, 1.36886, 9.39418, 1176.30);

    [Fact]
    public void Rts_1979_with_two_percent_load_uncertainty() =>
        AssertRisk(Rts with { LoadLevels = LoadLevel.Normal(0.02) }, 1.45110, 10.01962, 1270.71);

    [Fact]
    public void Rts_1979_at_a_peak_of_2394_mw() => AssertRisk(Rts.WithLoadScaled(2394.0 / 2850), 0.04756, 0.29305, 26.67);

    [Fact]
    public void Rts_1979_with_derated_states()
    {
        static Unit Derated(Unit unit, double down, double derated) => unit with
        {
            Outages = Outages.FromRate(down),
            DeratedStates = [new() { LostMw = unit.CapacityMw / 2, Probability = derated }],
        };

        Unit[] units = [.. Rts.Units.Select(unit => unit.CapacityMw switch
        {
            400 => Derated(unit, 0.076923, 0.076923),
            350 => Derated(unit, 0.054687, 0.046875),
            _ => unit,
        })];

        AssertRisk(Rts with { Units = units }, 0.88257, 5.66594, 650.75);
    }

    [Fact]
    public void Ercot_without_storage()
    {
        PowerSystem ercot = Study.Read(Repository.Shared("data/ercot")).System with { Stores = [] };

        AssertRisk(ercot, 0.078306, 0.105849, 72.671, 5e-7, 5e-4);
    }

    [Fact]
    public void Rts_gmlc_with_a_tenth_more_load_unlimited_ties_and_no_stores()
    {
        PowerSystem gmlc =
            Study.Read(Repository.Shared("data/rts-gmlc")).System with { Stores = [], TieMode = TieMode.Unlimited };

        AssertRisk(gmlc.WithLoadScaled(1.1), 0.10667, 0.25383, 39.539, 5e-6, 5e-4);
    }

    private static void AssertRisk(
        PowerSystem system, double days, double hours, double mwh, double slack = 5e-6, double slackMwh = 5e-3)
    {
        RiskMetrics risk = new ExactEngine().Assess(system).System;

        Assert.Equal(days, risk.LolePeakDays.Mean, slack);
        Assert.Equal(hours, risk.LolhHours.Mean, slack);
        Assert.Equal(mwh, risk.EueMwh.Mean, slackMwh);
    }
}
