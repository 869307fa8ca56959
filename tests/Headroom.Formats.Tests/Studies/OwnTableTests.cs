using System.Text.RegularExpressions;
using Headroom.Formats.Studies;
using Headroom.Model;

namespace Headroom.Formats.Tests.Studies;

/// <summary>Tables read from the planner's own files, by what study.toml says of them.</summary>
public sealed class OwnTableTests : IDisposable
{
    private const string Plants =
        "Plant Code,Plant Name,Generator ID,Status,Technology,Nameplate Capacity (MW),Summer Capacity (MW)," +
        "Winter Capacity (MW)|" +
        "1,Alder,1,OP,Gas,60,55,60|1,Alder,2,OP,Gas,60,55,60|2,Birch,1,OP,Gas,30,28,30";

    // The layouts of form EIA-860, with fewer columns and made-up plants.
    private static readonly string Eia860 = List("eia860-generators.csv");
    private static readonly string Eia860Storage = List("eia860-storage.csv");

    private readonly StudyFolder study = new();

    public void Dispose() => study.Dispose();

    [Fact]
    public void The_manuals_recipe_reads_an_Eia860_fleet()
    {
        string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "own-tables.md")).ReplaceLineEndings("\n");
        string recipe = Regex.Match(page[page.IndexOf("## An EIA-860", StringComparison.Ordinal)..], "```toml\n(.*?)```",
            RegexOptions.Singleline).Groups[1].Value;
        File.Delete(study["units.csv"]);
        SaveWorkbook("3_1_Generator_Y2023.xlsx", Eia860);
        SaveWorkbook("3_4_Energy_Storage_Y2023.xlsx", Eia860Storage);
        study.With("profiles.csv", "time,wind,solar|2024-01-01 00:00,0.2,0|2024-01-01 01:00,0.4,0|2024-01-01 02:00,0.3,0");

        Study read = study.Settings(recipe).Read();

        Assert.Equal(
            [
                ("Alder 10 1", 650, 0.1, null), ("Birch 11 CT1", 180, 0.04, null), ("Birch 11 ST1", 110, 0.04, null),
                ("Birch 12 CT1", 52.5, 0.08, null), ("Dogwood 14 WT1", 150, 0, "wind"), ("Elder 15 PV1", 80, 0, "solar"),
            ],
            read.System.Units.Select(
                unit => (unit.Name, unit.NameplateMw, unit.Outages.ForcedOutageRate.Max, unit.Profile?.Name)));
        Store store = Assert.Single(read.System.Stores);
        Assert.Equal(
            ("Elder 15 BA1", 40, 80, 35, 0.85),
            (store.Name, store.PowerMw.Max, store.EnergyMwh.Max, store.ChargeMw.Max, store.ChargeEfficiency.Max));
        Assert.All(read.Warnings, warning => Assert.Contains("was taken as a footnote", warning));
    }

    [Fact]
    public void The_refusal_of_a_name_in_two_columns_shows_the_setting_that_joins_them()
    {
        Match advice = Regex.Match(study.With("units.csv", Plants).Refusal(), @"state (columns.*\]) under (\[.*\]) in");

        Study read = study.Settings($"{advice.Groups[2]}|{advice.Groups[1]}").Read();

        Assert.Equal([("Alder 1", 60), ("Alder 2", 60), ("Birch 1", 30.0)], Sizes(read));
        Assert.Contains(read.Warnings, warning => warning.Contains("state columns.capacity_mw = \"Summer Capacity (MW)\""));
    }

    [Fact]
    public void A_row_entered_twice_is_not_advised_to_be_told_apart_by_its_number() =>
        Assert.Contains("remove one", study.With("units.csv", "No.,name,capacity_mw|1,G,50|2,G,50").Refusal());

    [Fact]
    public void The_refusal_of_a_missing_column_shows_the_setting_that_reads_it_in_its_unit()
    {
        study.With("units.csv", "name,Leistung netto in kW|G,75000");
        Match advice = Regex.Match(study.Refusal(), @"state (columns.*"") under (\[.*\]) in");

        Assert.Equal([("G", 75.0)], Sizes(study.Settings($"{advice.Groups[2]}|{advice.Groups[1]}").Read()));
    }

    [Theory]
    [InlineData(Plants, "units", 150)]
    [InlineData("eia860-generators.csv", "units", 3250)]
    [InlineData("eia860-storage.csv", "storage", 140)]
    [InlineData("Kraftwerke|Anlage;Block;Nettoleistung [kW]|Nord;A;1500|Nord;B;2500", "units", 4)]
    public void The_settings_that_are_worked_out_for_a_list_read_it(string text, string table, double nameplateMw)
    {
        study.With("list.csv", text.EndsWith(".csv", StringComparison.Ordinal) ? List(text) : text);
        string settings = TableAdvice.SettingsFor(study["list.csv"]);

        PowerSystem system = study.Settings(settings).Read().System;

        Assert.StartsWith($"[tables.{table}]", settings);
        IEnumerable<Resource> read = table == "units" ? system.Units : system.Stores;
        Assert.Equal(nameplateMw, read.Sum(resource => resource.NameplateMw), 1e-9);
    }

    [Fact]
    public void The_settings_for_a_list_keep_the_columns_that_show_wind_and_closed_plant()
    {
        study.With("list.csv", "Anlage;Kraftwerksstatus;Energieträger;Leistung in MW;Speicher (MWh)|" +
            "Nord;In Betrieb;Erdgas;90;|Alt;Stillgelegt;Kohle;30;|See;In Betrieb;Wind;20;|Akku;In Betrieb;Speicher;5;10");

        string settings = TableAdvice.SettingsFor(study["list.csv"]);

        Assert.Contains("keep.\"Kraftwerksstatus\" = [\"In Betrieb\", \"Stillgelegt\"]", settings);
        Assert.Contains(study.Settings(settings).Read().Review(), warning => warning.Contains("See is wind or solar"));
    }

    [Fact]
    public void A_file_of_series_is_no_list_of_resources()
    {
        study.With("long.csv", "time,name,mw|2024-01-01 00:00,A,5|2024-01-01 00:00,B,6");

        Assert.Null(TableAdvice.SettingsFor(study["long.csv"]));
        Assert.Null(TableAdvice.SettingsFor(study["load.csv"]));
    }

    [Fact]
    public void Stated_rows_units_and_several_files_make_one_table()
    {
        study.With(
            "register.csv", "name,capacity_mw|Old,1||Ref,Size,Repair,Kind|A,1500,2,x|B,2500,,x|C,900,1,y|Sum,4900||Other,list");
        Study read = study.Settings("""
            [[tables.units]]
            [[tables.units]]
            file = "register.csv"
            header_row = 4
            last_row = 7
            drop.Kind = "y"
            columns = { name = "Ref", capacity_mw = "Size", mttr_h = "Repair" }
            units = { capacity_mw = "kW", mttr_h = "days" }
            values = { forced_outage_rate = "5%", mttr_h = 30 }
            """).Read();

        Assert.Equal([("G", 100), ("A", 1.5), ("B", 2.5)], Sizes(read));
        Assert.Equal([null, 48, 30], read.System.Units.Select(unit => unit.Outages.MttrHours));
        Assert.Equal([0, 0.05, 0.05], read.System.Units.Select(unit => unit.Outages.ForcedOutageRate.Max));
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void A_value_by_type_fills_only_what_the_file_lacks_and_comes_before_one_for_all()
    {
        study.With("units.csv", "name,type,capacity_mw,FOR (%)|A,Gas,10,7|B,gas,10,N/A|C,coal,10,");

        Study read = study.Settings(
            "[tables.units]|by_type.GAS.forced_outage_rate = 0.04|values = { forced_outage_rate = 0.1, mttr_h = 9 }")
            .Read();

        Assert.Equal([0.07, 0.04, 0.1], read.System.Units.Select(unit => unit.Outages.ForcedOutageRate.Max));
        Assert.Empty(read.Warnings);
    }

    [Theory]
    [InlineData("max_unit_mw", 400, 3)]
    [InlineData("max_unit_mw", 399, 4)]
    [InlineData("max_unit_mw", 5000, 1)]
    [InlineData("split_into", 6, 6)]
    public void A_station_is_split_into_equal_units(string key, int value, int units)
    {
        study.With("units.csv", "name,capacity_mw,min_mw,derate_mw,derate_rate,fuel_mwh_per_day|Station,1200,480,120,0.1,2400");

        Unit unit = study.Settings($"[tables.units]|values.{key} = {value}").Read().System.Units[0];

        Assert.Equal((units, 1200.0 / units), (unit.Count, unit.CapacityMw));
        Assert.Equal(480, unit.Operation.MinMw * units, 1e-9);
        Assert.Equal(120, unit.DeratedStates[0].LostMw * units, 1e-9);
        Assert.Equal(2400, unit.FuelBudget.EnergyMwh * units, 1e-9);
    }

    [Theory]
    [InlineData("[tables.unit]|file = \"a.csv\"", "tables.unit: there is no such setting. Did you mean units?")]
    [InlineData("[tables.units]|columns.capacity = \"x\"", "columns.capacity: there is no such setting")]
    [InlineData("[tables.units]|columns.capacity_mw = \"capacty_mw\"", "has no column \"capacty_mw\". Did you mean capacity_mw?")]
    [InlineData("[tables.units]|columns.capacity_mw = [\"a\", \"b\"]", "it names 2 headers")]
    [InlineData("[tables.units]|units.capacity_mw = \"MWh\"", "\"MWh\" is not a unit of capacity_mw")]
    [InlineData("[tables.units]|values.forced_outage_rate = 4", "line 2, tables.units.values.forced_outage_rate: 4 is above 1")]
    [InlineData("[tables.units]|keep.name = \"H\"", "keep and drop leave none")]
    [InlineData("[tables.units]|header_row = 9", "row 9 is blank")]
    [InlineData("[tables.units]|values.max_unit_mw = 1e-9", "more than 100,000 units, which is the limit")]
    [InlineData("[tables.storage]|file = \"absent.csv\"", "absent.csv")]
    public void A_bad_setting_names_its_place_and_cause(string settings, string expected) =>
        Assert.Contains(expected, study.Settings(settings).Refusal());

    [Theory]
    [InlineData("by_type.gass.mttr_h = 5", "no row of units.csv has this type")]
    [InlineData("drop.type = \"cole\"", "no row of units.csv has \"cole\" there")]
    [InlineData("columns.capacity_mw = \"Output (MWh)\"", "is in MWh, which is not a unit of capacity_mw")]
    public void A_setting_that_may_be_a_slip_is_questioned(string setting, string expected)
    {
        study.With("units.csv", "name,type,capacity_mw,Output (MWh)|A,gas,10,500|B,coal,20,800");

        Assert.Contains(study.Settings($"[tables.units]|{setting}").Read().Warnings, warning => warning.Contains(expected));
    }

    [Fact]
    public void Rows_are_kept_however_their_value_is_typed_and_a_blank_or_a_near_miss_is_questioned()
    {
        study.With("units.csv", "name,capacity_mw,Status,Code|A,1,op,7.0|B,1,OP.,7|C,1,ＯＰ,7|" +
            "D,1,,7|E,1,O P,7|F,1,RE,7|G,1,OP,70");

        Study read = study.Settings("[tables.units]|keep = { Status = \"OP\", Code = 7 }").Read();

        Assert.Equal(["A", "B", "C"], read.System.Units.Select(unit => unit.Name));
        Assert.Contains("that have \"\", \"O P\" there are left out", Assert.Single(read.Warnings));
    }

    [Fact]
    public void Mutated_lists_and_their_settings_give_a_system_or_a_clear_error()
    {
        const string Settings = """
            [[tables.units]]
            [[tables.units]]
            file = "list.csv"
            header_row = 2
            last_row = 11
            decimal_mark = "."
            keep = { Status = ["OP", "SB"], State = "TX" }
            drop.Technology = "Batteries"
            columns = { name = ["Plant Code", "Generator ID"], capacity_mw = "Summer Capacity (MW)", type = "Technology" }
            units.capacity_mw = "kW"
            ignore = ["Utility*", "County"]
            values = { mttr_h = 50, max_unit_mw = 0.2, committed = true }
            by_type."Conventional Steam Coal" = { availability = "90%", split_into = 2 }
            by_type."Onshore Wind Turbine" = { profile = 0.3, area = "A" }

            [[acknowledge]]
            warning = "No unit can fail."
            """;

        Fuzzer.Run(500, random =>
        {
            bool inSettings = random.Next(2) == 0;
            File.WriteAllText(study["study.toml"], inSettings ? Fuzzer.Mutate(Settings, random) : Settings);
            File.WriteAllBytes(
                study["list.csv"], inSettings ? System.Text.Encoding.UTF8.GetBytes(Eia860) : Fuzzer.MutateFile(Eia860, random));
            TableAdvice.SettingsFor(study["list.csv"]);
            study.Read().Review();
        });
    }

    private static string List(string file) =>
        File.ReadAllText(Path.Combine(Repository.Root, "tests", "Headroom.Formats.Tests", "Studies", "Lists", file)).TrimEnd();

    private static (string, double)[] Sizes(Study read) => [.. read.System.Units.Select(unit => (unit.Name, unit.CapacityMw))];

    private void SaveWorkbook(string name, string text)
    {
        // Only the title has commas of its own.
        static object Cell(string cell) =>
            double.TryParse(cell, System.Globalization.CultureInfo.InvariantCulture, out double number) ? number : cell;
        string[][] lines =
            [.. text.ReplaceLineEndings("\n").Split('\n').Select((line, row) => row == 0 ? [line.Trim('"')] : line.Split(','))];
        var rows = lines.Select(cells => Enumerable.Range(0, lines[1].Length)
            .ToDictionary(column => $"c{column}", column => column < cells.Length ? Cell(cells[column]) : null)).ToList();
        var sheets = new Dictionary<string, object> { ["Operable"] = rows, ["Retired and Canceled"] = rows.Take(3).ToList() };
        MiniExcelLibs.MiniExcel.SaveAs(study[name], sheets, printHeader: false);
    }
}
