using Headroom.Exact;
using Headroom.Formats.RtsGmlc;
using Headroom.Formats.Tables;
using Headroom.Model;
using Headroom.Risk;

namespace Headroom.Formats.Tests.RtsGmlc;

public class RtsGmlcTests
{
    private static PowerSystem Published => field ??= Study.Read(Repository.Shared("data/rts-gmlc")).System;

    [Fact]
    public void With_a_tenth_more_load_and_no_storage_the_risk_is_the_reference_value()
    {
        PowerSystem system = Published.Without(resource => resource is Store)
            .WithLoadScaled(1.1) with
        { TieMode = TieMode.Unlimited };
        RiskMetrics risk = new ExactEngine().Assess(system).System;
        Assert.Equal(0.10667, risk.LolePeakDays.Mean, 5e-6);
        Assert.Equal(0.25383, risk.LolhHours.Mean, 5e-6);
        Assert.Equal(39.539, risk.EueMwh.Mean, 5e-4);
    }

    [Fact]
    public void Ties_are_the_branches_between_areas()
    {
        Assert.Equal((73, 121), (Published.Network.Buses.Count, Published.Network.Branches.Count));
        Assert.Equal(
            [("AB1", 175.0), ("AB2", 500), ("AB3", 500), ("CA-1", 500), ("CB-1", 500), ("DC1", 100)],
            Published.Ties.Select(tie => (tie.Name, tie.ForwardMw.Max)));
        Assert.All(Published.Ties, tie =>
            Assert.Equal(Published.Network.Branches.Single(each => each.Name == tie.Name).Outages, tie.Outages));
        Assert.Equal(0.44 * 10 / (8760 + 4.4), Published.Ties[0].Outages.ForcedOutageRate.Max, 1e-12);
    }

    [Fact]
    public void Concentrating_solar_is_a_store_with_inflow_and_the_battery_loses_on_charging()
    {
        Store solar = Published.Stores.Single(store => store.Type == "csp");
        Store battery = Published.Stores.Single(store => store.Type == "battery");
        Assert.Equal((200, 1200, 0, 391.1), (solar.PowerMw.Max, solar.EnergyMwh.Max, solar.ChargeMw.Max, solar.InflowMw.Max));
        Assert.Equal(
            (50, 150, 0.85, 0.5), (battery.PowerMw.Max, battery.EnergyMwh.Max, battery.ChargeEfficiency.Max, battery.InitialSoc));
    }

    [Fact]
    public void Cost_curves_are_those_of_the_published_MATPOWER_case()
    {
        Dictionary<string, Unit> published =
            Study.Read(Repository.Shared("data/rts-gmlc/RTS_GMLC.m")).System.Units.ToDictionary(unit => unit.Name);
        Unit[] thermal = [.. Published.Units.Where(unit => unit.Profile is null)];
        Assert.Equal(73, thermal.Length);
        Assert.All(thermal, unit => Assert.Equal(published[unit.Name].Operation.CostCurve, unit.Operation.CostCurve,
            (a, b) => Math.Abs(a.OutputMw - b.OutputMw) < 1e-4 && Math.Abs(a.CostPerHour - b.CostPerHour) < 0.01));
    }

    [Fact]
    public void Reserves_follow_their_series_in_either_layout()
    {
        Dictionary<string, ReserveProduct> reserves = Published.Nodal.Reserves.ToDictionary(product => product.Name);
        Assert.Equal(7, reserves.Count);
        Assert.Equal(29.551, reserves["Spin_Up_R1"].RequirementMw[0]);
        Assert.Equal((61, 46, 93), (reserves["Flex_Down"].RequirementMw[0], reserves["Flex_Down"].RequirementMw[1],
            reserves["Flex_Down"].RequirementMw[23]));
    }

    [Fact]
    public void Real_time_series_are_averaged_and_leave_the_day_ahead_ones_as_forecasts()
    {
        using TempFolder folder = Small();
        Unit wind = RtsGmlcReader.Read(folder.Path, new Faults(), realTime: true).Units.Single(unit => unit.Type == "wind");
        Assert.Equal(new Series([0.15, 0.35]), wind.Profile);
        Assert.Equal(new Series([0.2, 0.4]), wind.ForecastProfile);
    }

    [Fact]
    public void Series_are_joined_by_time_and_not_by_row()
    {
        using TempFolder folder = Small();
        folder.Write("series/wind.csv", "Year,Month,Day,Period,W\n2020,1,1,2,40\n2019,12,31,2,99\n2020,1,1,1,20\n");
        Assert.Equal(
            new Series([0.2, 0.4]), Study.Read(folder["SourceData"]).System.Units.Single(unit => unit.Type == "wind").Profile);
    }

    [Theory]
    [InlineData("series/wind.csv", "2020,1,1,1,20\n", "", "wind.csv: it has no row for 2020-01-01, period 1")]
    [InlineData("series/wind.csv", ",40", ",-4", "wind.csv, row 3, W:")]
    [InlineData("series/wind.csv", "Period,W", "Period,V", "the column \"W\" is missing")]
    [InlineData("series/load.csv", "2020,1,1,2", "2020,2,30,2", "2020-02 has no day 30")]
    [InlineData("SourceData/gen.csv", "G,101", "G,999", "gen.csv, row 2: Bus ID \"999\" is not in bus.csv")]
    [InlineData("SourceData/gen.csv", "0.1,450", "0.3,450", "gen.csv, row 2, FOR: 0.3 contradicts")]
    [InlineData("SourceData/timeseries_pointers.csv", "wind.csv", "gone.csv", "there is no file")]
    public void A_fault_names_its_place(string file, string good, string bad, string message)
    {
        using TempFolder folder = Small();
        folder.Write(file, File.ReadAllText(folder[file]).Replace(good, bad, StringComparison.Ordinal));
        Assert.Contains(message, Assert.Single(Assert.Throws<InputException>(() => Study.Read(folder.Path)).Faults));
    }

    // Each row has the heats 900, 600 and 300 for a cold, warm and hot start, at 2 a unit of heat.
    [Theory]
    [InlineData("Gas CC", 4.5, "2,1,0.5", 1800, 4.5)]
    [InlineData("Gas CT", 2.2, "1,0.75,0.25", 1800, 0)]
    [InlineData("Coal", 4, "12,10,3", 600, 4)]
    [InlineData("Coal", 48, "96,12,8", 1200, 48)]
    [InlineData("Coal", 12, "12,10,3", 1800, 12)]
    [InlineData("Nuclear", 48, "9999,9999,9999", 1800, 48)]
    public void A_start_is_as_cold_as_the_least_rest_makes_it_and_the_cooling_times_are_not_notice(
        string category, double restHours, string coolingHours, double startCost, double noticeHours)
    {
        foreach (string unit in (string[])["MBTU", "MMBTU"])
        {
            using TempFolder folder = Small();
            folder.Write("SourceData/gen.csv",
                "GEN UID,Bus ID,Category,PMax MW,Min Down Time Hr,Start Time Cold Hr,Start Time Warm Hr,Start Time Hot Hr,"
                + $"Start Heat Cold {unit},Start Heat Warm {unit},Start Heat Hot {unit},Fuel Price $/MMBTU\n"
                + $"G,101,{category},50,{restHours},{coolingHours},900,600,300,2\n");
            UnitOperation operation = Assert.Single(Study.Read(folder.Path).System.Units).Operation;
            Assert.Equal((startCost, noticeHours), (operation.StartCost, operation.StartTimeHours));
        }
    }

    [Fact]
    public void Gas_units_start_at_the_cost_of_the_published_MATPOWER_case()
    {
        Dictionary<string, Unit> published =
            Study.Read(Repository.Shared("data/rts-gmlc/RTS_GMLC.m")).System.Units.ToDictionary(unit => unit.Name);
        Unit[] gas = [.. Published.Units.Where(unit => unit.Type is "gas cc" or "gas ct")];
        Assert.Equal(37, gas.Length);
        Assert.All(gas, unit => Assert.Equal(published[unit.Name].Operation.StartCost, unit.Operation.StartCost, 0.01));
    }

    [Fact]
    public void The_published_system_names_the_outages_and_operating_limits_that_are_not_modelled() => Assert.Collection(
        Study.Read(Repository.Shared("data/rts-gmlc")).Omissions,
        warning => Assert.Contains("outages are not modelled: Scheduled Maint Weeks of 101_CT_1 and 92 more", warning),
        warning => Assert.Contains("PMin MW of 212_CSP_1 in gen.csv", warning));

    [Fact]
    public void A_folder_that_is_read_in_full_has_no_warning()
    {
        using TempFolder folder = Small();
        Assert.Empty(Study.Read(folder.Path).Warnings);
    }

    [Theory]
    [InlineData("bus.csv", "Area\n101,10,1", "Area,MW Shunt G\n101,10,1,4", "MW Shunt G of 101 in bus.csv")]
    [InlineData("gen.csv", "MTTR Hr", "Repair", "the column Repair of gen.csv")]
    [InlineData("gen.csv", "MTTR Hr", "Scheduled Maint Weeks", "Scheduled Maint Weeks of G in gen.csv")]
    [InlineData("timeseries_pointers.csv", "REAL_TIME,Generator,W", "DAY_AHEAD,Generator,V", "PMax MW of V")]
    [InlineData("timeseries_pointers.csv", "REAL_TIME,Generator,W,PMax", "DAY_AHEAD,Generator,W,PMin", "the PMin MW series")]
    [InlineData("storage.csv", "", "GEN UID,Storage,Max Volume GWh\nB,B_HEAD,1\n", "belong to no generator of gen.csv")]
    [InlineData("interfaces.csv", "", "UID,Limit\nA,5\n", "are not read: interfaces.csv.")]
    public void What_could_change_a_result_and_is_not_used_is_told(string file, string usual, string other, string warning)
    {
        using TempFolder folder = Small();
        string path = $"SourceData/{file}";
        folder.Write(path, usual == "" ? other : File.ReadAllText(folder[path]).Replace(usual, other, StringComparison.Ordinal));
        Study read = Study.Read(folder.Path);
        Assert.Contains(warning, Assert.Single(read.Warnings.Concat(read.Omissions)));
    }

    private static TempFolder Small()
    {
        var folder = new TempFolder();
        folder.Write("SourceData/bus.csv", "Bus ID,MW Load,Area\n101,10,1\n");
        folder.Write("SourceData/gen.csv",
            "GEN UID,Bus ID,Category,PMax MW,FOR,MTTF Hr,MTTR Hr\nG,101,Coal,50,0.1,450,50\nW,101,Wind,100,0,0,0\n");
        folder.Write("SourceData/timeseries_pointers.csv", """
            Simulation,Category,Object,Parameter,Scaling Factor,Data File
            DAY_AHEAD,Area,1,MW Load,2850,../SERIES/load.csv
            DAY_AHEAD,Generator,W,PMax MW,100,../SERIES/wind.csv
            REAL_TIME,Generator,W,PMax MW,100,../SERIES/actual.csv
            """);
        folder.Write("series/load.csv", "Year,Month,Day,Period,1\n2020,1,1,1,30\n2020,1,1,2,60\n");
        folder.Write("series/wind.csv", "Year,Month,Day,Period,W\n2020,1,1,1,20\n2020,1,1,2,40\n");
        folder.Write(
            "series/actual.csv", "Year,Month,Day,Period,W\n2020,1,1,1,10\n2020,1,1,2,20\n2020,1,1,3,30\n2020,1,1,4,40\n");
        return folder;
    }
}
