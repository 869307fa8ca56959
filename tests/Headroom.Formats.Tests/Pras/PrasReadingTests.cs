using Headroom.Model;
using Headroom.Risk;
using Headroom.Simulation;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace Headroom.Formats.Tests.Pras;

public class PrasReadingTests
{
    private static PowerSystem Rts => field ??= Study.Read(Repository.Shared("data/pras/rts.pras")).System;

    [Fact]
    public void With_700_MW_more_in_each_region_the_risk_is_what_PRAS_publishes() =>
        AssertRisk(Rts.Areas.Aggregate(Rts, (system, area) => system.WithLoadAdded(700, area.Name)), (85, 2), (26_400, 1100));

    [Fact]
    public void With_a_quarter_more_load_the_risk_is_what_PRAS_publishes() =>
        AssertRisk(Rts.WithLoadScaled(1.25), (27, 1), (6900, 600));

    [Fact]
    public void With_load_that_can_be_borrowed_the_risk_is_what_PRAS_publishes()
    {
        var programme = new DemandResponse
        {
            Name = "DR1",
            Area = "2",
            PowerMw = 50,
            Shift = new LoadShift { EnergyMwh = 200, PaybackHours = 6 },
            Outages = Outages.FromStepProbabilities(0.1, 0.9),
        };
        using var folder = new TempFolder();
        new Study("rts", Rts.With([programme])).Write(folder["with.pras"]);
        AssertRisk(Study.Read(folder["with.pras"]).System.WithLoadScaled(1.25), (23, 1), (5900, 500));
    }

    [Theory]
    [InlineData("v0.5.0")]
    [InlineData("v0.6.3")]
    [InlineData("v0.8.1")]
    public void Units_of_power_energy_and_time_are_converted(string version)
    {
        H5File file = Small();
        file.Attributes["pras_dataversion"] = version;
        PowerSystem system = Read(file).System;
        Assert.Equal((TimeSpan.FromMinutes(30), "2020-06-01 00:30 -07:00"),
            (system.Timeline.Step, $"{system.Timeline.TimeOf(1):yyyy-MM-dd HH:mm zzz}"));
        Assert.Equal(new Series([1.5, 2.5]), system.Areas[0].LoadMw);
        Assert.Equal((4, new Series([1, 0.25])), (system.Units[0].CapacityMw, system.Units[0].Profile));
        Assert.Equal((0.125, 0.5), system.Units[0].Outages.Transitions(1, 0.5));
        Assert.Equal((2000, 0, 0.75),
            (system.Stores[0].EnergyMwh.Max, system.Stores[0].InitialSoc, system.Stores[0].SelfDischargePerHour.Max));
    }

    [Fact]
    public void A_generator_and_a_store_of_one_name_are_told_apart()
    {
        Study study = Read(Small());
        Assert.Equal(["plant", "plant_2"], study.System.Resources().Select(resource => resource.Name).Take(2));
        Assert.Contains("two resources are named \"plant\"", Assert.Single(study.Warnings));
    }

    [Fact]
    public void An_interface_binds_only_where_it_is_tighter_than_its_lines()
    {
        TieGroup limit = Assert.Single(Read(Small()).System.TieGroups);
        Assert.Equal(("B", 0.4, null), (limit.Area, limit.ExportMw.Max, limit.ImportMw));
    }

    [Fact]
    public void What_is_not_read_is_named()
    {
        H5File file = Small();
        file.Attributes["author"] = "planning";
        ((H5Group)file["generators"])["cost"] = new[] { 1.0 };
        string warnings = string.Join('\n', Read(file).Warnings);
        Assert.Contains("author", warnings);
        Assert.Contains("generators/cost", warnings);
    }

    [Theory]
    [InlineData("pras_dataversion", "v0.9.0", "only v0.5 to v0.8")]
    [InlineData("pras_dataversion", "v0.4.1", "only v0.5 to v0.8")]
    [InlineData("pras_dataversion", null, "not a PRAS system")]
    [InlineData("power_unit", "hp", "power_unit: \"hp\"")]
    [InlineData("start_timestamp", "June", "start_timestamp")]
    [InlineData("timestep_length", 1, "from 5 minutes to a day")]
    [InlineData("timestep_count", 3, "regions/load: its shape is 2 by 2")]
    public void A_bad_attribute_is_named(string name, object? value, string message)
    {
        H5File file = Small();
        file.Attributes.Remove(name);
        if (value is not null)
        {
            file.Attributes[name] = value;
        }

        Assert.Contains(message, Assert.Throws<InputException>(() => Read(file)).Message);
    }

    [Fact]
    public void All_bad_values_are_named_at_once()
    {
        H5File file = Small();
        ((H5Group)file["generators"])["failureprobability"] = new[,] { { 0.1 }, { 8 } };
        ((H5Group)file["storages"])["_core"] = new[] { new Plant("store", "battery", "C") };
        Assert.Collection(Assert.Throws<InputException>(() => Read(file)).Faults,
            fault => Assert.Contains("generators/failureprobability, row 1 (\"plant\"): 8 in step 2", fault),
            fault => Assert.Contains("there is no region \"C\"", fault));
    }

    [Fact]
    public void A_file_that_declares_far_more_than_it_holds_is_refused()
    {
        H5File file = Small();
        file.Attributes["timestep_count"] = 20_000_000;
        ((H5Group)file["regions"])["load"] = new H5Dataset<long[]>(
            [20_000_000, 2], [1_000_000, 2], new H5DatasetCreation(Filters: [DeflateFilter.Id]));
        Assert.Contains("declares 320,", Assert.Throws<InputException>(() => Read(file)).Message);
    }

    [Fact]
    public void A_file_cut_short_anywhere_or_of_another_kind_gets_a_clear_error()
    {
        using var folder = new TempFolder();
        byte[] whole = File.ReadAllBytes(Repository.Shared("data/pras/toymodel.pras"));
        for (int length = 0; length < whole.Length; length += 97)
        {
            File.WriteAllBytes(folder["cut.pras"], whole[..length]);
            Assert.Matches("^cut.pras: .*(cut short|not an HDF5 file)",
                Assert.Throws<InputException>(() => Study.Read(folder["cut.pras"])).Message);
        }

        Assert.Contains(
            "not an HDF5 file", Assert.Throws<InputException>(() => Study.Read(folder.Write("text.pras", "name,mw"))).Message);
    }

    [Fact]
    public void A_file_with_damaged_bytes_gives_a_system_or_a_clear_error()
    {
        using var folder = new TempFolder();
        byte[] sound = File.ReadAllBytes(Repository.Shared("data/pras/toymodel.pras"));
        Fuzzer.Run(300, random =>
        {
            File.WriteAllBytes(folder["damaged.pras"], Fuzzer.Mutate(sound, random));
            Study.Read(folder["damaged.pras"]);
        });
    }

    private static void AssertRisk(PowerSystem system, (double Mean, double Error) hours, (double Mean, double Error) energy)
    {
        RiskMetrics risk = new MonteCarloEngine { Samples = 2000 }.Assess(system).System;
        Systems.AssertAgrees(hours.Mean, risk.LolhHours, hours.Error);
        Systems.AssertAgrees(energy.Mean, risk.EueMwh, energy.Error);
    }

    private static Study Read(H5File file)
    {
        using var folder = new TempFolder();
        file.Write(folder["small.pras"], new H5WriteOptions(
            DefaultStringLength: 32,
            PropertyNameMapper: property => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name)));
        return Study.Read(folder["small.pras"]);
    }

    /// <summary>Two half-hours in kW and GWh, in the 32-bit types of the specification.</summary>
    private static H5File Small()
    {
        static T[,] Flat<T>(T value) => new[,] { { value }, { value } };
        return new H5File
        {
            Attributes = new()
            {
                ["pras_dataversion"] = "v0.7.0",
                ["start_timestamp"] = "2020-06-01T00:00:00-07:00",
                ["timestep_count"] = 2u,
                ["timestep_length"] = 30u,
                ["timestep_unit"] = "min",
                ["power_unit"] = "kW",
                ["energy_unit"] = "GWh",
            },
            ["regions"] = new H5Group
            {
                ["_core"] = new[] { new Region("A"), new Region("B") },
                ["load"] = new uint[,] { { 1500, 0 }, { 2500, 0 } },
            },
            ["generators"] = new H5Group
            {
                ["_core"] = new[] { new Plant("plant", "wind", "A") },
                ["capacity"] = new uint[,] { { 4000 }, { 1000 } },
                ["failureprobability"] = new float[,] { { 0.25f }, { 0.125f } },
                ["repairprobability"] = Flat(0.5),
            },
            ["storages"] = new H5Group
            {
                ["_core"] = new[] { new Plant("plant", "battery", "B") },
                ["chargecapacity"] = Flat(100u),
                ["dischargecapacity"] = Flat(100u),
                ["energycapacity"] = Flat(2u),
                ["chargeefficiency"] = Flat(0.9),
                ["dischargeefficiency"] = Flat(1.0),
                ["carryoverefficiency"] = Flat(0.5),
                ["failureprobability"] = Flat(0.0),
                ["repairprobability"] = Flat(0.0),
            },
            ["interfaces"] = new H5Group
            {
                ["_core"] = new[] { new Interface("B", "A") },
                ["forwardcapacity"] = Flat(400u),
                ["backwardcapacity"] = Flat(400u),
            },
            ["lines"] = new H5Group
            {
                ["_core"] = new[] { new Line("line", "ac", "A", "B") },
                ["forwardcapacity"] = Flat(300u),
                ["backwardcapacity"] = Flat(500u),
                ["failureprobability"] = Flat(0.0),
                ["repairprobability"] = Flat(1.0),
            },
        };
    }

    private sealed record Region(string Name);

    private sealed record Interface(string RegionFrom, string RegionTo);

    private sealed record Plant(string Name, string Category, string Region);

    private sealed record Line(string Name, string Category, string RegionFrom, string RegionTo);
}
