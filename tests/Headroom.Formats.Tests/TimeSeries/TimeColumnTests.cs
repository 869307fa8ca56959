using static Headroom.Formats.Tests.TimeSeries.SeriesStudyFolder;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class TimeColumnTests : IDisposable
{
    private readonly SeriesStudyFolder study = new();

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("Date,Heures", "yyyy-MM-dd,HH:mm", 15)]
    [InlineData("Data,Godzina", "dd.MM.yyyy,H", 60)]
    [InlineData("Päivä,Klo", "yyyy-MM-dd,HHmm", 30)]
    [InlineData("Datum,Stunde,Minuten", "yyyy-MM-dd,H,m", 15)]
    [InlineData("Jahr,Monat,Tag,Stunde", "yyyy,M,d,H", 60)]
    [InlineData("Día,Mes,Año,Hora", "d,M,yyyy,H", 60)]
    [InlineData("年,月,日,時", "yyyy,M,d,H", 60)]
    public void Parts_of_the_time_are_known_by_how_they_run(string header, string pattern, int minutes)
    {
        DateTime[] clock = Clock("2024-01-30", 4 * 1440 / minutes, minutes: minutes);
        study.Load($"{header},A", clock, time => $"{time.ToString(pattern, null)},{Mw(time)}");

        Assert.Equal(clock.Select(time => Mw(time)), study.TotalMw);
        Assert.Equal("2024-01-30 00:00", study.FirstStepUtc);
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData(24)]
    [InlineData(48)]
    [InlineData(96)]
    public void Steps_numbered_from_1_are_known_under_any_header(int perDay)
    {
        study.Load("Fecha,Tramo,A", Enumerable.Range(0, 2 * perDay),
            i => $"2024-01-{13 + (i / perDay)},{(i % perDay) + 1},{900 + i}");

        Assert.Equal(Enumerable.Range(900, 2 * perDay).Select(mw => (double)mw), study.TotalMw);
        Assert.Equal(("2024-01-13 00:00", 1440.0 / perDay), (study.FirstStepUtc, study.Read().System.Timeline.Step.TotalMinutes));
    }

    [Fact]
    public void French_text_named_as_a_workbook_is_read()
    {
        DateTime[] clock = Clock("2024-01-08", 288, minutes: 15);
        File.Move(study.Load("Périmètre\tNature\tDate\tHeures\tConsommation", clock,
            time => $"Pays\tEssai\t{time:yyyy-MM-dd}\t{time:HH:mm}\t{Mw(time)}\t").Folder["load.csv"], study.Folder["load.xls"]);

        Assert.Equal(clock.Select(time => Mw(time)), study.InZone("Europe/Paris").Folder.Load("Consommation"));
    }

    [Theory]
    [InlineData("date_column = \"d\"|hour_column = \"h\"",
        "Issued,d,h,A|2020-01-01,2024-01-13,23,1|2020-01-01,2024-01-13,24,2", "22:00")]
    [InlineData("hour_column = \"h\"|minute_column = \"m\"", "date,h,m,A|2024-01-13,0,0,1|2024-01-13,0,30,2", "00:00")]
    [InlineData("period_column = \"k\"|step_minutes = 30", "date,k,A|2024-01-13,3,1|2024-01-13,4,2", "01:00")]
    [InlineData("time_column = \"Heures\"", "Date,Heures,A|2024-01-13,05:00,1|2024-01-13,05:15,2", "05:00")]
    public void The_columns_of_the_time_may_be_stated(string settings, string file, string first)
    {
        study.State(settings).Load(file);

        Assert.Equal([1, 2], study.TotalMw);
        Assert.Equal($"2024-01-13 {first}", study.FirstStepUtc);
    }

    [Fact]
    public void Keys_and_values_above_rows_without_a_year_are_passed_over()
    {
        string preamble = "Solar run|Size (kW),8|Monthly loss (%),|" + string.Concat(Enumerable.Repeat(",Jan,0|", 14));
        study.State("columns = [\"AC Output (W)\"]").Load($"{preamble}|Month,Day,Hour,Albedo,AC Output (W)",
            Clock("2001-06-01", 72),
            time => $"{time.Month},{time.Day},{time.Hour},0.2,{(time.Hour == 11 ? 5016 : 0)}");

        double[] mw = study.FollowRefusal("start").TotalMw;

        Assert.Equal((72, 0.005016, "2023-06-01 00:00"), (mw.Length, mw[11], study.FirstStepUtc));
    }

    [Fact]
    public void A_missing_value_among_plain_rows_is_not_taken_for_their_header()
    {
        study.State("start = \"2023-01-04\"", "gaps = \"interpolate\"").Load("A|1|2|NA|4");

        Assert.Equal([1, 2, 3, 4], study.TotalMw);
    }

    [Fact]
    public void The_numbers_of_24_zones_in_daily_rows_are_not_hours()
    {
        study.Load("date,no,zone,load", Enumerable.Range(0, 48), i => $"2023-01-{13 + (i / 24)},{(i % 24) + 1},Z{i % 24},10");

        Assert.Equal([240, 240], study.TotalMw);
    }

    [Fact]
    public void A_start_that_is_not_the_first_rows_day_is_questioned()
    {
        study.State("start = \"2021-01-01\"")
            .Load("Month,Day,Hour,A", Clock("2001-06-01", 48), time => $"{time.Month},{time.Day},{time.Hour},{Mw(time)}");

        Assert.Equal("2021-06-01 00:00", study.FollowWarning("start").FirstStepUtc);
    }

    [Fact]
    public void Times_of_day_without_dates_give_the_step()
    {
        study.Load("time,A|00:00,1|00:15,2|00:30,3").FollowRefusal("start", "step_minutes");

        Assert.Equal(15, study.Read().System.Timeline.Step.TotalMinutes);
    }

    [Theory]
    [InlineData("")]
    [InlineData("snapshot")]
    public void Loads_may_be_named_by_numbers(string corner)
    {
        DateTime[] clock = Clock("2024-01-08", 48);
        study.State(corner == "" ? ["start = \"2024-01-08\""] : []).Load($"{corner},1,3", clock.Index(),
            row => $"{(corner == "" ? row.Index : $"{row.Item:yyyy-MM-dd HH:mm}")},{Mw(row.Item)},{Mw(row.Item, 400, 1)}");

        Assert.Equal(["1", "3"], study.Read().System.Areas.Select(area => area.Name));
        Assert.Equal(clock.Select(time => Mw(time) + Mw(time, 400, 1)), study.TotalMw);
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void A_typical_year_runs_on_from_a_stated_start_on_the_clock_that_its_file_gives()
    {
        DateTime[] clock = Clock("2011-01-30", 96);
        study.Load("Source,Latitude,Time Zone,Elevation|X,40,-7,1600|Year,Month,Day,Hour,Minute,Value", clock,
            time => $"{(time.Month == 1 ? 2011 : 2008)},{time.Month},{time.Day},{time.Hour},30,{Mw(time)}");

        study.FollowRefusal("start").FollowWarning("time_zone");

        Assert.Equal(clock.Select(time => Mw(time)), study.TotalMw);
        Assert.Equal("2023-01-30 07:00", study.FirstStepUtc);
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void Dates_are_replaced_on_the_planners_word_but_not_across_a_missing_row()
    {
        study.State("start = \"2030-01-01\"").Load("time,A|2020-05-01 00:30,1|2020-05-01 01:30,2").FollowRefusal("replace_dates");
        Assert.Equal("2030-01-01 00:00", study.FirstStepUtc);

        study.Load("time,A|2020-05-01 00:00,1|2020-05-01 01:00,2|2020-05-01 02:00,3|2020-05-01 04:00,5");
        Assert.Contains("row 5, time: the time is not one step after the one above", study.Folder.Refusal());
    }

    [Theory]
    [InlineData("time,A|03/04/2023 00:00,1|03/04/2023 01:00,2", "date_order", "2023-04-03 00:00")]
    [InlineData("date,hour,A|2023-01-02,1,1|2023-01-02,2,2", "stamps", "2023-01-02 00:00")]
    [InlineData("time,A|2023-01-02 00:00,1|2023-01-02 01:00,2|2023-01-02 01:00,2", "duplicates", "2023-01-02 00:00")]
    [InlineData("A|1|2", "start", "2023-01-01 00:00")]
    public void Advice_on_rows_leads_to_their_values(string file, string key, string firstUtc)
    {
        study.Load(file).FollowRefusal(key);

        Assert.Equal([1, 2], study.TotalMw);
        Assert.Equal(firstUtc, study.FirstStepUtc);
    }

    [Fact]
    public void A_missing_day_is_advised_to_keep_its_peak_and_missing_weeks_are_not_advised_to_be_filled()
    {
        DateTime[] clock = Clock("2023-01-02", 20 * 24);
        study.Load("time,A", clock.Where(time => time.Day is 2 or 21), time => $"{time:yyyy-MM-dd HH:mm},{time.Hour + 1}");
        Assert.DoesNotContain("gaps =", study.Folder.Refusal());

        study.Load("time,A", clock.Where(time => time.Day != 9), time => $"{time:yyyy-MM-dd HH:mm},{time.Hour + 1}");
        Assert.Equal(clock.Select(time => time.Hour + 1.0), study.FollowRefusal("gaps").TotalMw);
    }

    [Theory]
    [InlineData("00:00,1|01:00,2|03:00,4|04:00,5", "gaps")]
    [InlineData("00:00,1|01:00,2|02:00,3|02:10,9|03:00,4|04:00,5", "irregular")]
    public void Advice_on_gaps_and_stray_rows_leads_to_the_series(string rows, string key)
    {
        study.Load("time,A", rows.Split('|'), row => $"2023-01-04 {row}").FollowRefusal(key);

        Assert.Equal([1, 2, 3, 4, 5], study.TotalMw);
    }
}
