using System.Diagnostics;
using Headroom.Formats;
using Headroom.Model;
using Headroom.Risk;
using Headroom.Simulation;
using static Headroom.Testing.Systems;

namespace Headroom.Tests.Simulation;

/// <summary>The simulation against published figures, and against an independent hour-by-hour program.</summary>
public class ReferenceTests(ReferenceTests.BenchmarkStudies studies) : IClassFixture<ReferenceTests.BenchmarkStudies>
{
    [Theory]
    [InlineData(0, 1, 1.36886, 9.39418, 1176.30)]
    [InlineData(0.02, 1, 1.45110, 10.01962, 1270.71)]
    [InlineData(0, 0.84, 0.04756, 0.29305, 26.67)]
    public void The_IEEE_system_has_its_published_risk(
        double sigma, double loadScale, double peakDays, double hours, double energyMwh)
    {
        PowerSystem system = Study.Read("rts79").System.WithLoadScaled(loadScale) with { LoadLevels = LoadLevel.Normal(sigma) };
        AssertRisk(system, peakDays, hours, energyMwh);
    }

    [Fact]
    public void The_IEEE_system_with_derated_states_has_its_published_risk()
    {
        PowerSystem system = Study.Read("rts79").System;
        static Unit Derated(Unit unit, double outRate, double deratedRate) => unit with
        {
            Outages = Outages.FromRate(outRate, unit.Outages.MttrHours.Value),
            DeratedStates = [new() { LostMw = unit.CapacityMw / 2, Probability = deratedRate }],
        };
        Unit[] units =
        [
            .. system.Units.Select(unit => unit.CapacityMw switch
            {
                400 => Derated(unit, 0.076923, 0.076923),
                350 => Derated(unit, 0.054687, 0.046875),
                _ => unit,
            }),
        ];
        AssertRisk(system with { Units = units }, 0.88257, 5.66594, 650.75);
    }

    [Fact]
    public void Two_IEEE_systems_joined_by_600_MW_have_their_computed_risk()
    {
        PowerSystem one = Study.Read("rts79").System;
        string[] areas = ["east", "west"];
        RiskResult risk = new MonteCarloEngine { Samples = 100_000 }.Assess(new PowerSystem
        {
            Timeline = one.Timeline,
            Areas = [.. areas.Select(area => one.Areas[0] with { Name = area })],
            Units = [.. areas.SelectMany(area => one.Units.Select(unit => unit with { Name = area + unit.Name, Area = area }))],
            Ties = [Tie("east", "west", 600)],
        });

        AssertAgrees(0.81368, risk.System.LolhHours);
        Assert.All(risk.Areas.Values, area => AssertAgrees(0.48973, area.LolhHours));
    }

    [Theory]
    [InlineData("data/ercot", 1, 0.078306, 0.105849, 72.671)]
    [InlineData("data/rts-gmlc", 1.1, 0.10667, 0.25383, 39.539)]
    public void Real_series_have_their_computed_risk(
        string study, double loadScale, double peakDays, double hours, double energyMwh) => AssertRisk(
        Study.Read(Repository.Shared(study)).System.WithLoadScaled(loadScale) with { Stores = [], TieMode = TieMode.Unlimited },
        peakDays, hours, energyMwh);

    // Each pair is a mean and its standard error: days, hours, energy and events.
    [Theory]
    [InlineData("rts79", 100_000, new[] { 1.5902, 0.0034, 9.395, 0.026, 1176.4, 4.6, 1.9133, 0.0042 })]
    [InlineData("gmlc", 100_000, new[] { 0.08055, 0.00075, 0.1802, 0.0020, 28.42, 0.48, 0.08344, 0.00079 })]
    [InlineData("gmlc-storage", 10_000, new[] { 0.5466, 0.0039, 2.543, 0.022, 1613, 16, 0.4061, 0.0031 })]
    [InlineData("continental", 6000, new[] { 0.353, 0.009, 0.643, 0.019, 988, 36, 0.367, 0.010 })]
    public void The_benchmark_studies_agree_with_the_hourly_program(string study, int samples, double[] reference)
    {
        RiskMetrics risk = new MonteCarloEngine { Samples = samples }.Assess(Study.Read(studies.Folder(study)).System).System;
        Estimate?[] figures = [risk.LoleDays, risk.LolhHours, risk.EueMwh, risk.LolevEvents];
        Assert.All(
            figures.Index(), figure => AssertAgrees(reference[2 * figure.Index], figure.Item, reference[(2 * figure.Index) + 1]));
    }

    private static void AssertRisk(PowerSystem system, double peakDays, double hours, double energyMwh)
    {
        RiskMetrics risk = new MonteCarloEngine().Assess(system).System;
        AssertAgrees(peakDays, risk.LolePeakDays);
        AssertAgrees(hours, risk.LolhHours);
        AssertAgrees(energyMwh, risk.EueMwh);
    }

    public sealed class BenchmarkStudies : IDisposable
    {
        private readonly TempFolder folder = new();

        public string Folder(string study)
        {
            string script = Repository.Shared("bench/make_cases.py");
            Repository.Need(
                Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
                    .Any(each => File.Exists(Path.Combine(each, "python3"))),
                "The benchmark studies are written by python3, which is not installed.");
            using var python = Process.Start("python3", [script, folder.Path, study]);
            python.WaitForExit();
            Assert.Equal(0, python.ExitCode);
            return folder[study];
        }

        public void Dispose() => folder.Dispose();
    }
}
