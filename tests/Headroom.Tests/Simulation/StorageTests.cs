using Headroom.Model;
using Headroom.Risk;
using Headroom.Simulation;
using static Headroom.Testing.Systems;
using static Headroom.Tests.Simulation.DispatchTests;

namespace Headroom.Tests.Simulation;

/// <summary>Energy-limited resources, on cases worked by hand.</summary>
public class StorageTests
{
    private static readonly MonteCarloEngine Engine = new() { Samples = 2 };

    [Fact]
    public void Losses_are_taken_on_the_way_in_and_on_the_way_out()
    {
        // 10 MW for an hour store 8 MWh, which give back 7.2.
        Store store = Store("S", 10, 100) with { InitialSoc = 0, ChargeEfficiency = 0.8, DischargeEfficiency = 0.9 };
        Assert.Equal([0, 2.8], Shed(With100Mw([50, 110], store)));
    }

    [Fact]
    public void A_store_may_charge_faster_than_it_discharges() =>
        Assert.Equal([0, 5, 5, 5, 15],
            Shed(With100Mw([0, 115, 115, 115, 115], Store("S", 10, 100) with { InitialSoc = 0, ChargeMw = 30 })));

    [Fact]
    public void The_longest_time_to_go_discharges_first_and_the_shortest_charges_first()
    {
        PowerSystem system = With100Mw([110, 120, 95], Store("a short", 10, 10), Store("b long", 10, 40));
        Assert.Equal([[10, 30], [0, 20], [5, 20]], Engine.Replay(system, 0).Steps.Select(step => step.StoreMwh));
    }

    [Fact]
    public void One_store_never_charges_another() =>
        Assert.Equal(
            [0, 10], Shed(With100Mw([100, 120], Store("full", 10, 100), Store("empty", 10, 100) with { InitialSoc = 0 })));

    [Fact]
    public void A_charged_store_keeps_its_energy_through_an_outage()
    {
        Store store = Store("S", 10, 20) with
        {
            Outages = Outages.FromStepProbabilities(new Series([0, 1, 0, 0, 0]), new Series([1, 0, 0, 1, 1])),
        };
        PowerSystem system = With100Mw([110, 110, 0, 110, 110], store);

        Assert.Equal([0, 10, 0, 0, 10], Shed(system));
        Assert.Equal(20, Engine.Assess(system).System.EueMwh.Mean);
    }

    [Fact]
    public void A_store_of_1_MW_works_on_5_minute_steps()
    {
        PowerSystem system = With100Mw([.. Enumerable.Repeat(101.0, 18)], Store("S", 1, 1)) with
        {
            Timeline = Timeline.Regular(Start, 18, TimeSpan.FromMinutes(5)),
        };
        RiskMetrics risk = Engine.Assess(system).System;

        Assert.Equal(0.5, risk.LolhHours.Mean, 9);
        Assert.Equal(0.5, risk.EueMwh.Mean, 9);
    }

    [Fact]
    public void Self_discharge_compounds_over_the_hours_of_a_step()
    {
        // 100 MWh lose a tenth an hour. After two steps of two hours, 65.61 MWh are left for a need of 100.
        PowerSystem system = With100Mw([100, 150], Store("S", 50, 100) with { SelfDischargePerHour = 0.1 }) with
        {
            Timeline = Timeline.Regular(Start, 2, TimeSpan.FromHours(2)),
        };
        Assert.Equal(34.39, Engine.Assess(system).System.EueMwh.Mean, 9);
    }

    [Fact]
    public void A_hybrid_stores_what_its_grid_limit_clips_and_never_exceeds_that_limit()
    {
        // Hour 0: 50 MW of sun, 30 to the grid, and 20 clipped, of which the charger takes 15 and stores 12 MWh.
        // Hour 1: 25 MW of sun leave room for 5 from the battery. Hour 2: the last 7.
        Store hybrid = Store("S", 15, 60) with
        {
            InitialSoc = 0,
            ChargeEfficiency = 0.8,
            InflowMw = new Series([50, 25, 0]),
            GridLimitMw = 30,
        };
        Assert.Equal([10, 10, 33], Shed(With100Mw([140, 140, 140], hybrid)));
    }

    [Fact]
    public void Pumped_hydro_stores_inflow_without_loss_and_pumped_water_with_it()
    {
        // 6 MWh flow in, and 10 are pumped at 75%.
        Store hydro =
            Store("S", 20, 100) with { InitialSoc = 0, ChargeMw = 10, ChargeEfficiency = 0.75, InflowMw = new Series([6, 0]) };
        Assert.Equal([0, 6.5], Shed(With100Mw([0, 120], hydro)));
    }

    [Fact]
    public void Concentrating_solar_never_charges_from_the_grid() =>
        Assert.Equal([0, 0, 0, 10], Shed(With100Mw(
            [0, 0, 120, 120], Store("S", 20, 100) with { InitialSoc = 0, ChargeMw = 0, InflowMw = new Series([0, 30, 0, 0]) })));

    [Fact]
    public void Limits_may_vary_with_time() =>
        Assert.Equal([6, 5, 10], Shed(With100Mw(
            [110, 110, 110], Store("S", 0, 0) with { PowerMw = new Series([4, 10, 10]), EnergyMwh = new Series([50, 5, 50]) })));

    [Fact]
    public void Each_weather_year_of_a_reservoir_starts_afresh_with_its_own_inflow_and_weight()
    {
        // A load of 10 MW on 2,400 MWh of water and an inflow of 5 MW in the first year and 8 in the second.
        var timeline = Timeline.Regular(Start, 730, TimeSpan.FromDays(1));
        RiskResult risk = new MonteCarloEngine { Samples = 7 }.Assess(new PowerSystem
        {
            Timeline = timeline.WithWeights([1, 3]),
            Areas = [new Area { Name = "A", LoadMw = 10 }],
            Stores =
            [
                Store("S", 10, 4800) with
                {
                    ChargeMw = 0,
                    InitialSoc = 0.5,
                    InflowMw = new Series([.. Enumerable.Range(0, 730).Select(day => day < 365 ? 5.0 : 8)]),
                },
            ],
        });

        Assert.Equal([(5 * 8760) - 2400, (2 * 8760) - 2400], risk.Years.Values.Select(year => year.EueMwh.Mean));
        Assert.Equal(new Estimate(((365 - 20) + (3 * (365 - 50))) / 4.0) { Unit = "days/year" }, risk.System.LoleDays);
    }

    [Theory]
    [InlineData(BudgetPeriod.Day, 3 * 40)]
    [InlineData(BudgetPeriod.Month, 40 + 40 + 240)]
    public void A_fuel_budget_is_renewed_by_the_calendar(BudgetPeriod period, double shedMwh)
    {
        // 240 MWh are needed on each of 30 and 31 January and 1 February.
        PowerSystem system =
            With100Mw([.. Enumerable.Repeat(110.0, 72)]) with { Timeline = Timeline.Regular(Start.AddDays(29), 72) };
        system = system.With([Unit("oil", 10) with { FuelBudget = new FuelBudget { EnergyMwh = 200, Period = period } }]);
        Assert.Equal(shedMwh, Engine.Assess(system).System.EueMwh.Mean, 9);
    }

    private static PowerSystem With100Mw(double[] loadMw, params Store[] stores) =>
        OneArea(loadMw) with { Units = [Unit("G", 100)], Stores = stores };
}
