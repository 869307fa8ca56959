using static Headroom.Formats.Tests.TimeSeries.SeriesStudyFolder;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class LoadColumnTests : IDisposable
{
    private static readonly DateTime[] Times = Clock("2023-01-09", 96);

    private readonly SeriesStudyFolder study = new();

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("Temperature", "temperature")]
    [InlineData("Dry_Bulb", "temperature")]
    [InlineData("Air (°F)", "temperature")]
    [InlineData("RRP", "price")]
    [InlineData("DE/LU [€/MWh] Originalauflösungen", "price")]
    [InlineData("Grid frequency", "frequency")]
    [InlineData("Renewable share", "share")]
    [InlineData("Prévision J-1", "forecast")]
    [InlineData("Day-ahead Load Forecast [MW] - X", "forecast")]
    [InlineData("Stunde", "hour")]
    [InlineData("Jour de la semaine", "weekday")]
    public void A_column_that_header_and_values_show_is_no_load_is_left_out(string header, string kind)
    {
        Wide($"North,South,{header}", time => [Zone(time, 0), Zone(time, 1), Other(kind, time)]);

        Assert.Equal(Sum(0, 1), study.TotalMw);
        Assert.Contains("so it was left out", Assert.Single(study.Warnings));
        Assert.Equal(Sum(0, 1), study.FollowWarning("columns").TotalMw);
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("Lämpötila", "temperature")]
    [InlineData("Cena", "price")]
    [InlineData("f", "frequency")]
    [InlineData("x", "share")]
    [InlineData("Nr", "counter")]
    [InlineData("Meter ID", "code")]
    [InlineData("Ennuste", "forecast")]
    [InlineData("Net generation", "forecast")]
    [InlineData("Upstate", "subtotal")]
    public void A_column_that_only_seems_no_load_is_warned_of_and_the_advice_leaves_it_out(string header, string kind)
    {
        Wide($"North,South,Coast,{header}", time => [Zone(time, 0), Zone(time, 1), Zone(time, 2), Other(kind, time)]);

        Assert.Equal(4, study.Read().System.Areas.Count);
        Assert.Contains("but was taken as the load of an area", study.Warnings[0]);
        Assert.Equal(Sum(0, 1, 2), study.FollowWarning("columns").TotalMw);
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("North Demand,South Demand,East Demand")]
    [InlineData("Wind River,Solar Valley,Temple")]
    [InlineData("Alberta load,Manitoba load,Quebec load")]
    public void Areas_of_like_size_raise_no_alarm(string headers)
    {
        Wide(headers, time => [Mw(time, 1000), Mw(time, 1100, 1), Mw(time, 1250, 2)]);

        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void Areas_scaled_from_one_shape_raise_no_alarm_though_two_add_up_to_a_third()
    {
        Wide("Alpha,Beta,Gamma,Delta,Hub", time => [2 * Mw(time), 3 * Mw(time), 5 * Mw(time), 5 * Mw(time), 0]);

        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void Market_demand_which_adds_exports_is_not_a_second_area()
    {
        study.Load("Date,Hour,Market Demand,Ontario Demand", Times,
            time => $"{time:yyyy-MM-dd},{time.Hour + 1},{Mw(time, 17000) + 1500 + (37 * (time.Hour % 5))},{Mw(time, 17000)}");

        Assert.Contains("seems to measure the same load as Ontario Demand", Assert.Single(study.Warnings));
        Assert.Equal(Times.Select(time => Mw(time, 17000)), study.FollowWarning("columns").TotalMw);
    }

    [Fact]
    public void A_poor_forecast_is_known_by_being_named_like_its_load()
    {
        Wide("Day-ahead Total Load Forecast [MW] - X,Actual Total Load [MW] - X", time => [1.2 * Mw(time, seed: 1), Mw(time)]);

        Assert.Equal(Times.Select(time => Mw(time)), study.TotalMw);
        Assert.Contains("is a forecast of Actual Total Load", Assert.Single(study.Warnings));
    }

    [Fact]
    public void Load_net_of_solar_is_not_a_second_area()
    {
        Wide("Brutto,Netto", time => [Mw(time), Mw(time) - Math.Max(0, 250 - (50 * Math.Abs(time.Hour - 12)))]);

        Assert.Equal(Times.Select(time => Mw(time)), study.FollowWarning("columns").TotalMw);
    }

    [Fact]
    public void Subtotals_and_their_total_are_not_counted_twice()
    {
        Wide("A,B,Total West,C,D,Total East,System", time =>
        [
            Zone(time, 0), Zone(time, 1), Zone(time, 0) + Zone(time, 1),
            Zone(time, 2), Zone(time, 3), Zone(time, 2) + Zone(time, 3),
            Enumerable.Range(0, 4).Sum(zone => Zone(time, zone)),
        ]);

        Assert.Equal(Sum(0, 1, 2, 3), study.TotalMw);
        Assert.Equal(Sum(0, 1, 2, 3), study.FollowWarning("columns").TotalMw);
    }

    [Fact]
    public void A_systems_demand_that_is_nearly_the_sum_of_its_zones_is_not_an_area()
    {
        double Zones(DateTime time) => Enumerable.Range(0, 4).Sum(zone => Zone(time, zone));
        double Losses(DateTime time) => 20 + (time.Hour * 7 % 50);
        Wide("Ontario Demand,Ottawa,Toronto,Essa,Bruce,Zone Total",
            time => [Zones(time) - Losses(time), .. Enumerable.Range(0, 4).Select(zone => Zone(time, zone)), Zones(time)]);

        Assert.Equal(Sum(0, 1, 2, 3), study.FollowWarning("columns").TotalMw);
    }

    [Fact]
    public void A_total_is_still_found_though_one_of_its_rows_is_wrong()
    {
        Wide("A,B,C,ERCOT", time =>
            [Zone(time, 0), Zone(time, 1), Zone(time, 2), time == Times[5] ? 99 : Zone(time, 0) + Zone(time, 1) + Zone(time, 2)]);

        Assert.Equal(Sum(0, 1, 2), study.FollowWarning("columns").TotalMw);
    }

    [Fact]
    public void The_advice_on_columns_does_not_bring_back_a_total()
    {
        Wide("A,B,C,ERCOT,Temperature", time =>
        [
            Zone(time, 0), Zone(time, 1), Zone(time, 2), Zone(time, 0) + Zone(time, 1) + Zone(time, 2),
            Other("temperature", time),
        ]);

        Assert.Equal(Sum(0, 1, 2), study.TotalMw);
        Assert.Equal(Sum(0, 1, 2), study.FollowWarning("columns").TotalMw);
    }

    [Theory]
    [InlineData("", 4)]
    [InlineData("", 3)]
    [InlineData("duplicates = \"mean\"", 4)]
    [InlineData("sum_over = \"load_area\"", 4)]
    [InlineData("name_column = \"load_area\"", 4)]
    public void Load_areas_within_zones_are_added_up_and_the_whole_market_is_left_out(string settings, int areas)
    {
        string[] names = ["Z1,Z1A", "Z1,Z1B", "Z2,Z2", "Z3,Z3"];
        int[] zones = [.. Enumerable.Range(0, areas)];
        study.State(settings);
        Long("zone,load_area,mw", time =>
            [.. zones.Select(zone => (names[zone], Zone(time, zone))), ("RTO,RTO", zones.Sum(zone => Zone(time, zone)))]);

        Assert.Equal(Sum(zones), study.TotalMw);
        Assert.Contains(study.Warnings, warning => warning.Contains("RTO") && warning.Contains("left out"));
    }

    [Fact]
    public void A_zones_own_total_among_its_parts_is_not_added_to_them()
    {
        Long("zone,part,mw", time =>
        [
            ("A,A1", Zone(time, 0)), ("A,A2", Zone(time, 1)), ("A,A all", Zone(time, 0) + Zone(time, 1)), ("B,B1", Zone(time, 2)),
        ]);

        Assert.Equal(Sum(0, 1, 2), study.TotalMw);
    }

    [Fact]
    public void The_load_areas_of_one_zone_are_advised_to_be_added_up()
    {
        Long("zone,load_area,mw", time => [("Z,Z1", Zone(time, 0)), ("Z,Z2", Zone(time, 1))]);

        Assert.DoesNotContain("duplicates", study.Folder.Refusal());
        Assert.Equal(Sum(0, 1), study.FollowRefusal("sum_over").TotalMw);
    }

    [Fact]
    public void An_actual_and_a_forecast_for_each_zone_are_never_added_up()
    {
        Long("zone,kind,mw", time =>
        [
            ("A,Forecast", Zone(time, 0) + 9), ("A,Actual", Zone(time, 0)),
            ("B,Forecast", Zone(time, 1) + 9), ("B,Actual", Zone(time, 1)),
        ]);

        Assert.DoesNotContain("sum_over", study.Folder.Refusal());
        Assert.Equal(Sum(0, 1), study.FollowRefusal("keep").TotalMw);
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void A_part_that_lacks_an_hour_leaves_a_gap_and_not_a_low_sum()
    {
        study.State("sum_over = \"part\"")
            .Load("time,part,mw", "00:00,a,1|00:00,b,2|01:00,a,1|01:00,b,2|02:00,a,1".Split('|'), row => $"2023-01-09 {row}");

        Assert.Contains("1 step with no value", study.Folder.Refusal());
    }

    [Fact]
    public void Rows_of_unnamed_areas_are_not_advised_to_be_averaged()
    {
        study.Load("time,mw", Times.SelectMany(time => (int[])[0, 1], (time, zone) => (time, zone)),
            row => $"{row.time:yyyy-MM-dd HH:mm},{Zone(row.time, row.zone)}");

        Assert.DoesNotContain("duplicates =", study.Folder.Refusal());
        Assert.Contains("part of the series may be lost", Assert.Single(study.State("duplicates = \"mean\"").Warnings));
    }

    [Fact]
    public void A_second_column_of_numbers_in_long_form_is_named_until_the_planner_has_chosen()
    {
        Long("REGION,RRP,TOTALDEMAND", time => [($"NSW1,{time.Hour}", Zone(time, 0)), ($"VIC1,{time.Hour}", Zone(time, 1))]);

        Assert.Contains("not used: RRP", Assert.Single(study.Warnings));
        Assert.Equal(Sum(0, 1), study.FollowWarning("value_column").TotalMw);
        Assert.Empty(study.Warnings);
    }

    private static double Zone(DateTime time, int zone) => Mw(time, 2000 - (430 * zone), zone);

    private static IEnumerable<double> Sum(params int[] zones) => Times.Select(time => zones.Sum(zone => Zone(time, zone)));

    private static double Other(string kind, DateTime time) => kind switch
    {
        "temperature" => Math.Round(3 + (6 * Math.Sin(time.Hour / 4.0)) + (time.Day % 3), 1),
        "price" => time.Hour is 17 or 18 ? 300 : 20 + time.Hour,
        "frequency" => 50 + (((time.Hour % 7) - 3) / 100.0),
        "share" => 0.3 + (time.Hour / 100.0),
        "forecast" => Zone(time, 0) + (5 * ((time.Hour % 5) - 2)),
        "hour" => time.Hour + 1,
        "weekday" => (int)time.DayOfWeek,
        "counter" => (time - Times[0]).TotalHours,
        "code" => 61757,
        _ => Zone(time, 0) + Zone(time, 2),
    };

    private void Wide(string headers, Func<DateTime, double[]> values) =>
        study.Load($"time,{headers}", Times, time => $"{time:yyyy-MM-dd HH:mm},{string.Join(',', values(time))}");

    private void Long(string headers, Func<DateTime, (string Names, double Mw)[]> rows) =>
        study.Load($"time,{headers}", Times.SelectMany(rows, (time, row) => (time, row)),
            each => $"{each.time:yyyy-MM-dd HH:mm},{each.row.Names},{each.row.Mw}");
}
