using Headroom.Formats.Studies;
using Headroom.Model;

namespace Headroom.Formats.Tests.Studies;

public sealed class StudyTablesTests : IDisposable
{
    private readonly StudyFolder study = new();

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("mttf_h,mttr_h", "950,50", 0.05, 50)]
    [InlineData("forced_outage_rate,mttr_h", "5%,50", 0.05, 50)]
    [InlineData("failures_per_year,mttr_h", "10,24", 24 / 900.0, 24)]
    [InlineData("forced_outage_rate,mttf_h", "0.05,950", 0.05, 50)]
    [InlineData("forced_outage_rate,mttf_h,mttr_h", "0.033,2900,100", 1 / 30.0, 100)]
    [InlineData("forced_outage_rate,mttf_h,mttr_h", "0,0,0", 0, 0)]
    [InlineData("mttf_h,mttr_h", ",", 0, 0)]
    public void Outage_columns_give_the_rate_and_repair_time(string header, string cells, double rate, double mttrHours)
    {
        Study study = this.study.With("units.csv", $"name,capacity_mw,{header}|G,1,{cells}").Read();

        Assert.Equal(rate, study.System.Units[0].Outages.ForcedOutageRate.Max, 12);
        Assert.Equal(mttrHours, study.System.Units[0].Outages.MttrHours ?? 0, 9);
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void Rates_without_a_repair_time_take_the_default_with_one_warning()
    {
        Study study = this.study.With("units.csv", "name,capacity_mw,FOR|G,1,0.1|H,1,0.2").Read();

        Assert.All(study.System.Units, unit => Assert.Equal(24, unit.Outages.MttrHours));
        Assert.StartsWith(
            "units.csv, row 2, and 1 other row: with no mttr_h, repairs are taken to last 24 hours",
            Assert.Single(study.Warnings));
    }

    [Fact]
    public void A_limit_may_be_a_series_or_a_multiple_of_one()
    {
        Profiles("sun (%)", 0, 50, 100).With("storage.csv",
            "name,power_mw,duration_h,inflow_mw,round_trip_efficiency|S,10,4,sun * 30,81%");

        Store store = study.Read().System.Stores[0];

        Assert.Equal([0, 15, 30], StudyFolder.Values(store.InflowMw));
        Assert.Equal((40, 0.81, 1), (store.EnergyMwh.Max, store.ChargeEfficiency.Max, store.DischargeEfficiency.Max));
    }

    [Fact]
    public void A_series_outside_the_bounds_of_its_column_is_refused_with_its_time() => Assert.Contains(
        "row 2, FOR: in the series rate at 2024-01-01 01:00, 3 is above 1",
        Profiles("rate", 0, 3, 1).With("units.csv", "name,capacity_mw,FOR|G,1,rate").Refusal());

    [Fact]
    public void Rates_by_temperature_are_interpolated_and_held_at_the_ends()
    {
        Profiles("Temperature (°F)", -40, 41, 86)
            .With("temperature_rates.csv", "Temperature,CT,ST|10,2,8|-10,10,12|0,4,9")
            .With("units.csv",
                "name,capacity_mw,type,temperature_curve,FOR,mttr_h|G,1,ct,,0.5,40|H,1,coal,ST,,60|I,1,hydro,,0.01,20");

        IReadOnlyList<Unit> units = study.Read().System.Units;

        Assert.Equal([0.1, 0.03, 0.02], StudyFolder.Values(units[0].Outages.ForcedOutageRate), (a, b) => Math.Abs(a - b) < 1e-15);
        Assert.Equal(
            [0.12, 0.085, 0.08], StudyFolder.Values(units[1].Outages.ForcedOutageRate), (a, b) => Math.Abs(a - b) < 1e-15);
        Assert.Equal((40, 0.01), (units[0].Outages.MttrHours, units[2].Outages.ForcedOutageRate.Max));
    }

    [Fact]
    public void The_published_table_of_rates_is_read_as_it_is_with_a_temperature_for_the_area()
    {
        string table = Repository.Shared("data/temperature/temperature_dependent_outage_rates.csv");
        Profiles("air", -15, 10, 35).Settings($"[temperature]|file = '{table}'")
            .With("areas.csv", "name,temperature|A,air").With("units.csv", "name,capacity_mw,type,mttr_h|G,1,CC,40");

        Assert.Equal([0.149, 0.025, 0.072], StudyFolder.Values(study.Read().System.Units[0].Outages.ForcedOutageRate));
    }

    [Fact]
    public void A_totals_row_and_a_totals_column_are_left_out_with_warnings()
    {
        Study study = this.study.With("units.csv", "name,capacity_mw,area|G,1,A|H,2,B|Total,3,")
            .With("load.csv", "time,A,B,Total|2024-01-01 00:00,1,2,3|2024-01-01 01:00,2,2,4").Read();

        Assert.Equal((2, 2, 2), (study.System.Units.Count, study.System.Areas.Count, study.Warnings.Count));
    }

    [Fact]
    public void A_contingency_may_have_a_row_for_each_element_and_a_bus_gives_the_area()
    {
        study.With("load.csv", "time,A,B|2024-01-01 00:00,1,2").With("units.csv", "name,capacity_mw,bus|G,1,2")
            .With("buses.csv", "name,area,load_share|1,A,1|2,B,1")
            .With("branches.csv", "name,from_bus,to_bus,reactance_pu|L,1,2,0.1")
            .With("contingencies.csv", "name,element,category|Both,L,P3|Both,G,");

        PowerSystem system = study.Read().System;

        Contingency both = Assert.Single(system.Network.Contingencies);
        Assert.Equal(("L", "G", "P3", "B"), (both.Branches.Single(), both.Units.Single(), both.Category, system.Units[0].Area));
    }

    [Fact]
    public void What_goes_unread_is_named()
    {
        Study read = study.With("units.csv", "name,capacity_mw,owner,past failures|G,1,us,90")
            .With("batteries.csv", "name").Read();

        Assert.Contains("units.csv: these columns are not used: owner, past failures.", read.Notes);
        Assert.Contains("These are not tables of the system: batteries.csv.", read.Notes);
        Assert.Collection(read.Warnings,
            warning => Assert.Contains("\"past failures\" seems to be about outages", warning),
            warning => Assert.StartsWith("units.csv: the column owner is not used.", warning));
        Assert.Contains("No unit can fail", string.Concat(StudyReview.Of(read.System)));
    }

    [Theory]
    [InlineData("Total North", 1, 1)]
    [InlineData("Temperature", 0.1, 0)]
    [InlineData("North forecast", 1, 0)]
    public void A_column_that_does_not_look_like_load_is_an_area_if_a_unit_stands_in_it(string name, double ofNorth, int ofHill)
    {
        string Row(int hour)
        {
            int north = 100 + (3 * Math.Min(hour, 36 - hour));
            int hill = 60 + hour + (hour % 5);
            double last = Math.Round(ofNorth * north) + (ofHill * hill);
            return $"2024-01-01 {hour:00}:00,{north},{hill},{300 + (2 * hour) + (hour % 3)},{last}";
        }

        study.With("load.csv", $"time,North,Hill,South,{name}|{string.Join('|', Enumerable.Range(0, 24).Select(Row))}");
        Assert.Equal(3, study.With("units.csv", "name,area,capacity_mw|G,North,100").Read().System.Areas.Count);

        Study read = study.With("units.csv", $"name,area,capacity_mw|G,{name},100").Read();

        Assert.Contains(name, read.System.Areas.Select(area => area.Name));
        bool isSum = ofHill > 0;
        Assert.Equal(isSum, read.Warnings.Any(warning => warning.Contains("was taken as the load of an area")));
    }

    [Fact]
    public void A_stated_code_page_gives_the_right_names()
    {
        File.WriteAllBytes(study["units.csv"], [.. "name,capacity_mw\n"u8, 0xA3, 0xF3, (byte)'d', 0x9F, .. ",1"u8]);

        Assert.Equal("Łódź", study.Settings("encoding = \"windows-1250\"").Read().System.Units[0].Name);
    }

    [Fact]
    public void Settings_may_be_written_with_percent_signs_and_decimal_commas()
    {
        Study study =
            this.study.Settings("load_uncertainty = \"2%\"|[criterion]|metric = \"LOLH_hours\"|target = \"2,4\"").Read();

        Assert.Equal((1.06, 2.4), (study.System.LoadLevels[^1].Factor, study.Criterion.Target));
    }

    [Theory]
    [InlineData("solar", "1 1 1 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 1 1 1",
        "has solar output at night 4 times, first at 2024-01-01 00:00")]
    [InlineData("solar", "0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 1 1 1 1 0 0 0 0 0", "is centred on 17:00")]
    [InlineData("wind", "0 35 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0", "reaches 35, above 1")]
    [InlineData("load", "5 6 5 6 5 6 50 6 5 6 5 6 5 6 5 6 5 6 5 6 5 6 5 6", "has a spike at 2024-01-01 06:00")]
    [InlineData("load", "5 6 5 6 6 6 6 6 6 6 5 6 5 6 5 6 5 6 5 6 5 6 5 6",
        "has a flat stretch at 2024-01-01 03:00. The longest lasts 7 hours")]
    [InlineData("solar", "0 0 0 0 0 0 0 0 0 1 1 1 1 1 1 0 0 0 0 0 0 0 0 0", null)]
    public void What_is_probably_wrong_is_warned_of(string kind, string values, string? expected)
    {
        static string Day(string header, IEnumerable<string> cells) =>
            $"time,{header}|" + string.Join('|', cells.Select((cell, hour) => $"2024-01-01 {hour:00}:00,{cell}"));
        this.study.With(
            "load.csv", Day("A", kind == "load" ? values.Split(' ') : Enumerable.Range(50, 24).Select(mw => $"{mw}")));
        this.study.With("units.csv", "name,capacity_mw,FOR,mttr_h|G,100,1%,9");
        if (kind != "load")
        {
            this.study.With("profiles.csv", Day("p", values.Split(' ')))
                .With("units.csv", $"name,capacity_mw,type,profile,FOR,mttr_h|G,100,{kind},p,1%,9");
        }

        Study study = this.study.Read();
        string[] warnings = [.. study.Warnings, .. StudyReview.Of(study.System)];

        Assert.Equal(expected is null ? 0 : 1, warnings.Length);
        Assert.All(warnings, warning => Assert.Contains(expected, warning));
    }

    private StudyFolder Profiles(string header, double first, double second, double third) =>
        study.With("profiles.csv", $"time,{header}|2024-01-01 00:00,{first}|2024-01-01 01:00,{second}|2024-01-01 02:00,{third}");
}
