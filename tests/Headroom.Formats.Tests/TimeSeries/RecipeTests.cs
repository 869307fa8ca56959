using System.Globalization;
using Headroom.Exact;
using Headroom.Formats.Tests.Studies;
using MiniExcelLibs;

namespace Headroom.Formats.Tests.TimeSeries;

/// <summary>
/// The recipes of the manual, taken from its page, on small files in the publishers' layouts. The values are invented: most count
/// the steps in true order of time, so that any row in the wrong place shows.
/// </summary>
public sealed class RecipeTests : IDisposable
{
    private const string GreatBritain = "Great Britain: a whole study";

    private readonly StudyFolder study = new();

    public RecipeTests()
    {
        File.Delete(study["load.csv"]);
        study.With("units.csv", "name,capacity_mw,forced_outage_rate,mttr_h|G,100,0.05,24");
    }

    private static string Page => File.ReadAllText(Path.Combine(Repository.Root, "docs", "recipes.md"));

    public void Dispose() => study.Dispose();

    /// <summary>The page's blocks in one language, or those under one heading.</summary>
    public static IEnumerable<string> Blocks(string language, string heading = null) =>
        (heading is null ? Page : Page.Split("\n## ").Single(part => part.StartsWith(heading + "\n", StringComparison.Ordinal)))
            .Split("```").Where((block, i) => i % 2 == 1 && block.StartsWith(language, StringComparison.Ordinal))
            .Select(block => block[block.IndexOf('\n', StringComparison.Ordinal)..]);

    [Fact]
    public void Great_Britain_has_its_embedded_output_added_back_and_divided_by_a_capacity_that_grows()
    {
        // The clocks go back on 29 October, which has 50 half-hours. Capacity doubles that day.
        study.With("units.csv", Blocks("csv", GreatBritain).Single()).With("neso_demanddata_2023.csv",
            "SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND,TSD,ENGLAND_WALES_DEMAND,EMBEDDED_WIND_GENERATION,EMBEDDED_WIND_CAPACITY,"
            + "EMBEDDED_SOLAR_GENERATION,EMBEDDED_SOLAR_CAPACITY,NON_BM_STOR"
            + Rows.Of(48, i => $"28-Oct-23,{i + 1},{20_000 + i},1,1,1000,4000,100,8000,0")
            + Rows.Of(50, i => $"29-Oct-23,{i + 1},{20_048 + i},1,1,1000,8000,100,16000,0"));

        Study read = Read(GreatBritain);

        Assert.Equal(Rows.Counting(21_100, 98), read.Load("GB"));
        Assert.Equal([.. Enumerable.Repeat(0.25, 48), .. Enumerable.Repeat(0.125, 50)], read.Profile("Embedded wind"));
        Assert.Equal([0.0125, 0.00625], read.Profile("Embedded solar")[47..49]);
        Assert.Equal("2023-10-27 23:00", read.Start());
    }

    /// <summary>The figures are from sums over the file's rows, and a convolution of the fleet, in Python.</summary>
    [Fact]
    public void Great_Britain_on_the_published_file_gives_the_figures_of_the_page()
    {
        File.Copy(Repository.Shared("data/operators/neso_demanddata_2023.csv"), study["neso_demanddata_2023.csv"]);
        study.With("units.csv", Blocks("csv", GreatBritain).Single());

        Study read = Read(GreatBritain);

        double[] load = read.Load("GB");
        Assert.Equal((17_520, 45_837, 257_224_949.5), (load.Length, load.Max(), load.Sum() / 2));
        Assert.Equal("2023-12-07 17:00", read.TimeOf(Array.IndexOf(load, load.Max())));
        Assert.Equal(0.27228500375508774, read.Profile("Embedded wind").Average(), 12);
        Assert.Equal(0.09697334980529915, read.Profile("Embedded solar").Average(), 12);
        Assert.Equal(2.366135658880082, new ExactEngine().Assess(read.System).System.LolhHours.Mean, 9);
        Assert.Empty(read.Review());
    }

    [Fact]
    public void Pjm_adds_the_load_areas_of_each_zone_and_leaves_out_the_total()
    {
        // The clocks go back at 06:00 UTC.
        (string Zone, string Area, int Mw)[] rows =
            [("AEP", "AEPAPT", 100), ("AEP", "AEPOPT", 200), ("DOM", "DOM", 50), ("RTO", "RTO", 350)];
        string Row(int hour, (string Zone, string Area, int Mw) row)
        {
            DateTime utc = new DateTime(2023, 11, 5, 4, 0, 0).AddHours(hour);
            return string.Create(CultureInfo.InvariantCulture, $"{utc:M/d/yyyy h:mm:ss tt},"
                + $"{utc.AddHours(hour < 2 ? -4 : -5):M/d/yyyy h:mm:ss tt},"
                + $"RFC,WEST,{row.Zone},{row.Area},{row.Mw * (hour + 1)},True");
        }

        study.With("units.csv", "name,area,capacity_mw|G,AEP,100|H,DOM,100").With("hrl_load_metered.csv",
            "datetime_beginning_utc,datetime_beginning_ept,nerc_region,mkt_region,zone,load_area,mw,is_verified"
            + Rows.Of(100, i => $"{Row(i / 4, rows[i % 4])}"));

        Study read = Read("PJM");

        Assert.Equal(["AEP", "DOM"], read.System.Areas.Select(area => area.Name));
        Assert.Equal(Rows.Counting(1, 25).Select(hour => 300 * hour), read.Load("AEP"));
        Assert.Equal("2023-11-05 04:00", read.Start());
        study.With("units.csv", "name,capacity_mw|G,100");
        Assert.Equal(Rows.Counting(1, 25).Select(hour => 350 * hour), Read("PJM", "drop =", "keep =").Load("RTO"));
    }

    [Fact]
    public void Entsoe_takes_the_actual_load_and_passes_over_the_skipped_hour()
    {
        string Row(int i)
        {
            DateTime start = new DateTime(2024, 3, 31).AddMinutes(15 * i);
            string values = i is >= 8 and < 12 ? "\"\",\"\"" : $"\"1\",\"{40_000 + (i < 8 ? i : i - 4)}\"";
            return string.Create(
                CultureInfo.InvariantCulture, $"\"{start:dd.MM.yyyy HH:mm} - {start.AddMinutes(15):dd.MM.yyyy HH:mm}\",{values}");
        }

        File.WriteAllText(study["Total Load - Day Ahead _ Actual_202403310000-202404010000.csv"],
            "\"Time (CET/CEST)\",\"Day-ahead Total Load Forecast [MW] - BZN|DE-LU\",\"Actual Total Load [MW] - BZN|DE-LU\""
            + Rows.Of(96, i => $"{Row(i)}"));

        Study read = Read("ENTSO-E");

        Assert.Equal(Rows.Counting(40_000, 92), read.Load("DE"));
        Assert.Equal("2024-03-30 23:00", read.Start());
    }

    [Fact]
    public void Entsoes_newer_export_needs_only_its_own_header()
    {
        study.With("Total Load - Day Ahead _ Actual_2025.csv",
            "\"MTU (CET/CEST)\",\"Area\",\"Actual Total Load (MW)\",\"Day-ahead Total Load Forecast (MW)\""
            + Rows.Of(3, i => $"\"15/07/2025 00:{15 * i:00} - 15/07/2025 00:{15 * (i + 1)}\",DE-LU,{40_000 + i}.00,1"));

        Study read = Read("ENTSO-E", "[MW] - BZN|DE-LU", "(MW)");

        Assert.Equal(Rows.Counting(40_000, 3), read.Load("DE"));
        Assert.Equal("2025-07-14 22:00", read.Start());
    }

    [Fact]
    public void Smard_turns_the_energy_of_quarter_hours_into_power_through_the_repeated_hour()
    {
        DateTime Clock(int step) => new DateTime(2024, 10, 27).AddMinutes(15 * (step < 12 ? step : step - 4));
        study.With("Realisierter_Stromverbrauch_202410270000_202410280000_Viertelstunde.csv",
            "\uFEFFDatum von;Datum bis;Netzlast [MWh] Originalauflösungen;Residuallast [MWh] Originalauflösungen"
            + Rows.Of(100, i => $"{Clock(i):dd.MM.yyyy HH:mm};{Clock(i).AddMinutes(15):dd.MM.yyyy HH:mm};10.{i:000},25;-"));

        Study read = Read("SMARD");

        Assert.Equal(Rows.Counting(0, 100).Select(step => 40_001 + (4 * step)), read.Load("DE"));
        Assert.Equal("2024-10-26 22:00", read.Start());
    }

    [Fact]
    public void Aemo_joins_regions_and_months_across_the_change_to_five_minutes()
    {
        const string Header = "REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE";
        DateTime change = new(2021, 10, 1);
        study.With("units.csv", "name,area,capacity_mw|G,NSW1,100|H,SA1,100");
        foreach ((string region, int mw) in new[] { ("NSW1", 7000), ("SA1", 1000) })
        {
            study.With($"PRICE_AND_DEMAND_202109_{region}.csv",
                Header + Rows.Of(2, i => $"{region},{change.AddMinutes(30 * (i - 1)):yyyy/MM/dd HH:mm:ss},{mw + i},41.5,TRADE"));
            study.With($"PRICE_AND_DEMAND_202110_{region}.csv",
                Header + Rows.Of(12, i => $"{region},{change.AddMinutes(5 * (i + 1)):yyyy/MM/dd HH:mm:ss},{mw + i},-9.25,TRADE"));
        }

        Study read = Read("AEMO");

        Assert.Equal([7000, 7001, 7002.5, 7008.5], read.Load("NSW1"));
        Assert.Equal([1000, 1001, 1002.5, 1008.5], read.Load("SA1"));
        Assert.Equal("2021-09-30 13:00", read.Start());
    }

    [Fact]
    public void Ieso_takes_Ontarios_demand_and_has_24_hours_when_the_clocks_change()
    {
        study.With("PUB_Demand_2024.csv",
            @"\\Hourly Demand Report,,,|\\Created at 2025-01-31 07:30:13,,,|\\For 2024,,,|Date,Hour,Market Demand,Ontario Demand"
            + Rows.Of(48, i => $"2024-03-{10 + (i / 24)},{(i % 24) + 1},{16_000 + i},{14_000 + i}"));

        Study read = Read("IESO");

        Assert.Equal(Rows.Counting(14_000, 48), read.Load());
        Assert.Equal("2024-03-10 05:00", read.Start());
    }

    [Fact]
    public void Renewables_ninja_is_in_utc_and_per_kilowatt_whatever_the_studys_clock()
    {
        DateTime first = new(2019, 1, 1);
        study.With("units.csv", "name,type,capacity_mw,profile|W,wind,50,wind")
            .With("load.csv", "time,A" + Rows.Of(4, i => $"{first.AddHours(i - 8):yyyy-MM-dd HH:mm},10"))
            .With("ninja_wind.csv", "# Renewables.ninja Wind (Point API) - 35.000, -118.000 - Version: 1.1"
                + "|# Units: time in UTC, local_time in America/Los_Angeles, electricity in kW"
                + "|# {\"units\": {\"time\": \"UTC\", \"electricity\": \"kW\"}, \"params\": {\"capacity\": \"1\"}}"
                + "|time,local_time,electricity"
                + Rows.Of(4, i => $"{first.AddHours(i):yyyy-MM-dd HH:mm},{first.AddHours(i - 8):yyyy-MM-dd HH:mm},0.{i + 1}25"));

        Study read = Read("Renewables.ninja", "[profiles]", "time_zone = \"America/Los_Angeles\"\n[profiles]");

        Assert.Equal([0.125, 0.225, 0.325, 0.425], read.Profile("W").Select(value => Math.Round(value, 12)));
    }

    [Fact]
    public void Eraa_gives_an_area_for_each_sheet_and_a_weather_year_for_each_column()
    {
        IEnumerable<object[]> Sheet(string zone, Func<int, double> value) =>
        [
            ["Zone", zone], ["Target year", 2030], .. Enumerable.Repeat<object[]>([""], 8), ["Date", "Hour", 1983, 1984],
            .. Enumerable.Range(0, 8760).Select(i => new object[]
            {
                new DateTime(2030, 1, 1).AddHours(i).ToString("dd.MM.", CultureInfo.InvariantCulture), (i % 24) + 1, value(i),
                value(i + 8760),
            }),
        ];
        study.With("units.csv", "name,area,type,capacity_mw,profile|B,BE00,wind,1,BE wind|N,NL00,wind,1,NL wind");
        Save("Demand_TimeSeries_2030_NationalEstimates.xlsx",
            ("AT00", [["Date"]]), ("BE00", Sheet("BE00", i => i + 1)), ("NL00", Sheet("NL00", _ => 7)));
        Save("PECD_Onshore_2030_edition 2021.3.xlsx", ("BE00", Sheet("BE00", _ => 0.5)), ("NL00", Sheet("NL00", i => i / 2e4)));

        Study read = Read("ERAA's climate years");

        Assert.Equal([("1983", 8760), ("1984", 8760)], read.Years());
        Assert.Equal(Rows.Counting(1, 17_520), read.Load("BE00"));
        Assert.Equal(Rows.Counting(0, 17_520).Select(hour => hour / 2e4), read.Profile("N"));
        Assert.Contains(read.Notes, note => note.EndsWith("these sheets are not read: AT00.", StringComparison.Ordinal));
    }

    [Fact]
    public void Ercots_fuel_mix_has_every_quarter_hour_of_a_year_in_order()
    {
        int next = 0;
        object[] Take(int count) => [.. Enumerable.Range(0, count).Select(_ => (object)(++next / 4.0))];
        object[] Steps(DateTime day) => (day.Month, day.Day) switch
        {
            (3, 12) => [.. Take(8), null, null, null, null, .. Take(84)],
            (11, 5) when (Take(8), Take(4), Take(88)) is var (early, repeated, late) => [.. early, .. late, .. repeated],
            _ => Take(96),
        };
        (string, IEnumerable<object[]>) Month(int month)
        {
            string[] repeats = month == 11 ? ["01:15 (DST)", "01:30 (DST)", "01:45 (DST)", "02:00 (DST)"] : [];
            List<object[]> rows = [["Date", "Fuel", "Settlement Type", "Total", .. DayRowsTests.Quarters.Split(','), .. repeats]];
            for (DateTime day = new(2023, month, 1); day.Month == month; day = day.AddDays(1))
            {
                object[] steps = Steps(day);
                rows.Add([day, "Hydro", "FINAL", 0, .. steps.Select(step => step is null ? null : (object)0)]);
                rows.Add([day, "Wind", "FINAL", steps.OfType<double>().Sum(), .. steps]);
            }

            return (CultureInfo.InvariantCulture.DateTimeFormat.GetAbbreviatedMonthName(month), rows);
        }

        Save("IntGenbyFuel2023.xlsx", [.. Enumerable.Range(1, 12).Select(Month)]);
        study.With("units.csv", "name,type,capacity_mw,profile|W,wind,50,wind").With("load.csv", "time,A"
            + Rows.Of(35_040, i => $"{new DateTime(2023, 1, 1, 6, 0, 0).AddMinutes(15 * i):yyyy-MM-dd HH:mm}Z,10"));

        Study read = Read("ERCOT's fuel mix");

        Assert.Equal(Rows.Counting(1, 35_040), read.Profile("W").Select(share => Math.Round(37_000 * share, 6)));
    }

    /// <summary>Reads the study under a recipe, which must draw no warning about its files.</summary>
    private Study Read(string heading, string stated = "\n", string instead = "\n")
    {
        File.WriteAllText(study["study.toml"], Blocks("toml", heading).Single().Replace(stated, instead));
        Study read = study.Read();
        Assert.Empty(read.Warnings);
        return read;
    }

    private void Save(string name, params (string Name, IEnumerable<object[]> Rows)[] sheets)
    {
        static object Cells(IEnumerable<object[]> rows)
        {
            int width = rows.Max(row => row.Length);
            return rows.Select(row => Enumerable.Range(0, width).ToDictionary(i => $"{i}", i => row.ElementAtOrDefault(i)))
                .ToList();
        }

        MiniExcel.SaveAs(study[name], sheets.ToDictionary(sheet => sheet.Name, sheet => Cells(sheet.Rows)), printHeader: false);
    }
}
