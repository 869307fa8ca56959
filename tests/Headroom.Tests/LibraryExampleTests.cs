using Headroom.Credit;
using Headroom.Exact;
using Headroom.Formats;
using Headroom.Model;
using Headroom.Planning;
using Headroom.Risk;
using Headroom.Simulation;

namespace Headroom.Tests;

/// <summary>The examples of docs/library.md.</summary>
public class LibraryExampleTests
{
    [Fact]
    public void A_study_is_assessed_and_its_wind_credited()
    {
        PowerSystem system = Study.Read("demo").System;
        var engine = new MonteCarloEngine { Samples = 10_000 };

        RiskResult risk = engine.Assess(system);
        Console.WriteLine(risk.System.LoleDays);   // the mean ± its standard error, in days/year

        Estimate wind = Elcc.Of(system, Resources.OfType("wind"), engine, Criterion.OneDayInTenYears);

        Assert.Matches(@"^0\.\d+ ± 0\.\d+ days/year$", risk.System.LoleDays.ToString());
        Assert.InRange(wind.Mean, 4 * wind.StandardError, 500);
    }

    [Fact]
    public void A_system_is_built_in_code()
    {
        var system = new PowerSystem
        {
            Timeline = Timeline.Regular(new DateTimeOffset(2030, 7, 1, 17, 0, 0, TimeSpan.Zero), stepCount: 2),
            Areas = [new Area { Name = "Island", LoadMw = new Series([150, 200]) }],
            Units = [new Unit { Name = "Diesel", Area = "Island", CapacityMw = 50, Count = 6, Outages = Outages.FromRate(0.08) }],
        };
        var engine = new ExactEngine();

        double hours = engine.Assess(system).System.LolhHours.Mean;
        double hoursWithMoreLoad = engine.Assess(system.WithLoadAdded(10)).System.LolhHours.Mean;
        Margin margin = Margin.Of(system, engine, new Criterion(Metric.LolhHours, 0.1));

        // At least two, three and four of six units are out with the binomial chances 0.07728587, 0.00851214 and 0.00053838.
        Assert.Equal(0.00053838 + 0.00851214, hours, 1e-8);
        Assert.Equal(0.00851214 + 0.07728587, hoursWithMoreLoad, 1e-8);
        Assert.Equal(50, margin.HeadroomMw.Mean, 1e-3);
    }
}
