using static Headroom.Formats.Tests.TimeSeries.SeriesStudyFolder;

namespace Headroom.Formats.Tests.TimeSeries;

/// <summary>Files that hold one load among other things, in the layouts of operators.</summary>
public sealed class MixedColumnsTests : IDisposable
{
    private static readonly DateTime[] Times = Clock("2023-01-09", 240);

    private readonly SeriesStudyFolder study = new();

    private static IEnumerable<double> LoadMw => Times.Select(time => Value("load", time));

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("Total Load,Most recent forecast,Most recent P10,Most recent P90", "load forecast low high")]
    [InlineData("Total Load,Most recent P10,Most recent P90", "load low high")]
    [InlineData("POE90,Operational,POE10", "low load high")]
    [InlineData("Total Load,Forecast,Lower bound,Upper bound", "load forecast low high")]
    [InlineData("id,geoid,value", "code code load")]
    [InlineData("id,Gebiet,Wert", "code code load")]
    [InlineData("DA_Demand,RT_Demand,DA_LMP,RT_LMP,Dry_Bulb,System_Load", "forecast most price price temperature load")]
    [InlineData("MTLF,Averaged Actual", "high-forecast load")]
    [InlineData("Consommation,Prévision J-1,Taux de Co2", "load forecast intensity")]
    [InlineData("Consommation,Prévision J-1,Nucléaire,Gaz", "load forecast base other")]
    [InlineData("Kulutus,Lämpötila,Hinta", "load temperature price")]
    [InlineData("Kulutus,Hinta", "load price")]
    [InlineData("Residual Forecast,Residual Demand,Contracted Demand", "most most load")]
    [InlineData("ND,ENGLAND_WALES_DEMAND,WIND_CAPACITY,SOLAR_CAPACITY,IFA_FLOW", "load part code code temperature")]
    public void The_advice_for_a_file_of_many_quantities_gives_its_one_load(string headers, string kinds)
    {
        Wide(headers, kinds);

        Assert.Equal(LoadMw, study.FollowWarning("columns").TotalMw);
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void A_temperature_is_doubted_though_its_numbers_are_larger_than_those_of_the_load()
    {
        study.Load("time,Нагрузка,Температура", Times,
            time => $"{time:yyyy-MM-dd HH:mm},{Value("load", time) / 4000},{Value("temperature", time)}");

        Assert.Contains("Температура: the series varies far more than a load does", study.Warnings[0]);
        Assert.Equal(LoadMw.Select(mw => mw / 4000), study.FollowWarning("columns").TotalMw);
    }

    [Fact]
    public void Small_and_large_areas_beside_a_temperature_are_all_advised()
    {
        Wide("Mainland,Coast,Islet,Temperature", "load other islet temperature");

        Assert.Single(study.Warnings);
        study.FollowWarning("columns");
        Assert.Equal(["Mainland", "Coast", "Islet"], study.Read().System.Areas.Select(area => area.Name));
    }

    [Theory]
    [InlineData("DA_Demand,RT_Demand", "forecast load")]
    [InlineData("Total Load,P10,P90", "load low high")]
    [InlineData("geoid,value", "code load")]
    [InlineData("Load,Load forecast", "load forecast")]
    public void Stated_columns_that_count_a_load_twice_or_add_a_code_are_kept_and_questioned(string headers, string kinds)
    {
        Wide(headers, kinds);
        study.State($"columns = [\"{headers.Replace(",", "\", \"")}\"]");

        Assert.Equal(headers.Split(','), study.Read().System.Areas.Select(area => area.Name));
        Assert.Equal(LoadMw, study.FollowWarning("columns").TotalMw);
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void A_stated_flat_load_is_not_taken_for_a_code()
    {
        Wide("Town,Madrid,Smelter", "load code code");

        Assert.Empty(study.State("columns = [\"Town\", \"Madrid\", \"Smelter\"]").Warnings);
    }

    [Theory]
    [InlineData("Existing,Forecast new load", "low")]
    [InlineData("Load,Forecast new load", "forecast")]
    [InlineData("North,South forecast", "forecast")]
    [InlineData("Existing,Forecast", "low")]
    public void A_forecast_that_may_be_a_load_of_its_own_is_kept(string headers, string kind)
    {
        Wide(headers, $"load {kind}");

        Assert.Equal(Times.Select(time => Value("load", time) + Value(kind, time)), study.TotalMw);
        Assert.Contains("seems to be a forecast", Assert.Single(study.Warnings));
    }

    [Theory]
    [InlineData("Price", "other")]
    [InlineData("Price", "islet")]
    [InlineData("Forecast new load", "low")]
    [InlineData("Ennuste", "forecast")]
    public void A_column_in_which_a_unit_stands_is_an_area_and_draws_no_warning(string area, string kind)
    {
        Wide($"Existing,{area}", $"load {kind}");
        study.Folder.With("units.csv", $"name,area,capacity_mw|G1,Existing,100|G2,{area},100");

        Assert.Equal(Times.Select(time => Value("load", time) + Value(kind, time)), study.TotalMw);
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void A_lone_price_is_still_doubted_though_units_stand_in_it_by_default()
    {
        Wide("Price", "other");
        study.Folder.With("units.csv", "name,capacity_mw|G1,100");

        Assert.Contains("looks like a price", Assert.Single(study.Warnings));
    }

    [Fact]
    public void A_sum_is_warned_of_though_a_unit_stands_in_it()
    {
        study.Load("time,Hill,Dale,Total", Times, time =>
            $"{time:yyyy-MM-dd HH:mm},{Mw(time)},{Mw(time, 700, 1)},{Mw(time) + Mw(time, 700, 1)}");
        study.Folder.With("units.csv", "name,area,capacity_mw|G1,Hill,100|G2,Dale,100");

        Assert.Contains("the sum of", Assert.Single(study.Warnings));
    }

    [Theory]
    [InlineData(",Load,Load,Price")]
    [InlineData(",Load,,Price")]
    [InlineData("Hourly report,Demand,,Temperature")]
    public void A_heading_above_a_column_is_part_of_its_header(string headings)
    {
        study.Load($"{headings}|time,North,South,North2", Times,
            time => $"{time:yyyy-MM-dd HH:mm},{Value("load", time)},{Value("other", time)},{Value("intensity", time)}");

        Assert.Equal(Times.Select(time => Value("load", time) + Value("other", time)), study.TotalMw);
        Assert.Equal("columns = [\"North\", \"South\"]", Advised(Assert.Single(study.Warnings), "columns"));
    }

    [Fact]
    public void Names_among_codes_and_labels_are_found_by_telling_the_rows_apart()
    {
        LongAmongCodes(zone => $"TAC{zone}");

        Assert.Equal(Times.Select(time => Mw(time, 3000) + Mw(time, 2000, 1)), study.TotalMw);
    }

    [Fact]
    public void Duplicates_are_not_advised_where_most_times_repeat_though_a_constant_column_agrees()
    {
        LongAmongCodes(_ => "TAC");

        Assert.DoesNotContain("tried again", study.Folder.Refusal());
        Assert.Contains("Most times have several values", study.Folder.Refusal());
    }

    private static double Value(string kind, DateTime time)
    {
        double loadMw = Mw(time, 9000);

        // From -1 to 1, with no pattern from one hour to the next.
        int hour = (int)(time - Times[0]).TotalHours;
        double noise = ((hour * hour * 37 % 101) - 50) / 50.0;
        return kind switch
        {
            "load" => loadMw,
            "forecast" => Math.Round(loadMw * (1 + (0.02 * noise))),
            "high-forecast" => Math.Round(loadMw * (1.003 + (0.02 * noise))),
            "low" => Math.Round(loadMw * (0.95 + (0.02 * noise))),
            "high" => Math.Round(loadMw * (1.05 + (0.02 * noise))),
            "most" => Math.Round(loadMw * 0.985),
            "part" => Math.Round(loadMw * (0.91 + (0.005 * noise))),
            "other" => Mw(time, 3000, 1),
            "islet" => Mw(time, 90, 2),
            "base" => 5000 + (10 * time.Day),
            "price" => Math.Round((loadMw / 200) + (8 * noise), 2),
            "intensity" => 30 + (time.Day % 4),
            "temperature" => Math.Round(4 + (6 * Math.Sin(hour / 4.0)), 1),
            _ => 8741,
        };
    }

    private void Wide(string headers, string kinds) => study.Load($"time,{headers}", Times,
        time => $"{time:yyyy-MM-dd HH:mm},{string.Join(',', kinds.Split(' ').Select(kind => Value(kind, time)))}");

    private void LongAmongCodes(Func<int, string> name) => study.Load(
        "time,LOAD_TYPE,MARKET_RUN_ID,TAC_AREA_NAME,POS,MW", Times.SelectMany(_ => (int[])[0, 1], (time, zone) => (time, zone)),
        row => $"{row.time:yyyy-MM-dd HH:mm},0,ACTUAL,{name(row.zone)},3.8,{Mw(row.time, 3000 - (1000 * row.zone), row.zone)}");
}
