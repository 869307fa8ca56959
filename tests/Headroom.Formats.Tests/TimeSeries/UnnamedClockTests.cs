using static Headroom.Formats.Tests.TimeSeries.SeriesStudyFolder;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class UnnamedClockTests : IDisposable
{
    private const string Chicago = "America/Chicago";

    private readonly SeriesStudyFolder study = new();

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("HourUTC")]
    [InlineData("UTCTime")]
    [InlineData("datetimeUtc")]
    [InlineData("TIMEUTC")]
    [InlineData("utctime")]
    [InlineData("TimeGMT")]
    public void A_clock_joined_to_other_words_is_questioned(string header)
    {
        study.InZone("Asia/Tokyo")
            .Load($"{header},A", Clock("2024-01-08", 48), time => $"{time.AddHours(-9):yyyy-MM-dd HH:mm},{Mw(time)}");

        Assert.Equal("2024-01-07 15:00", study.FollowWarning("time_zone").FirstStepUtc);
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("HourUTC", 5)]
    [InlineData("time", 0)]
    public void A_file_in_UTC_that_is_refused_in_spring_is_advised_UTC(string header, int firstHour)
    {
        DateTime[] local = Clock("2024-03-29", 119, "Europe/Copenhagen");
        var first = new DateTime(2024, 3, 28, 23, 0, 0);
        study.InZone("Europe/Copenhagen").Load($"{header},A", local.Index().Skip(firstHour),
            row => $"{first.AddHours(row.Index):yyyy-MM-dd HH:mm},{Mw(row.Item)}");

        study.FollowRefusal("time_zone");

        Assert.Equal("2024-04-02 21:00", Utc(study.Read().System.Timeline, 118 - firstHour));
    }

    [Theory]
    [InlineData(0, new[] { "time_zone" })]
    [InlineData(1, new[] { "time_zone", "stamps" })]
    public void Standard_time_is_not_advised_against_the_shape_of_the_load(int hoursLate, string[] keys)
    {
        var first = new DateTime(2024, 3, 1, 6 + hoursLate, 0, 0);
        study.InZone(Chicago).Load("MarketHour,A", Clock("2024-03-01", 479, Chicago).Index(),
            row => $"{first.AddHours(row.Index):yyyy-MM-dd HH:mm},{Mw(row.Item)}");

        Assert.Equal("2024-03-01 06:00", study.FollowRefusal(keys).FirstStepUtc);
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void No_clock_is_guessed_where_the_shape_of_the_load_fits_none()
    {
        study.InZone("Europe/Berlin")
            .Load("time,A", Clock("2024-03-20", 480), time => $"{time:yyyy-MM-dd HH:mm},{Mw(time.AddHours(9))}");

        Assert.Contains("Find out the file's clock", study.Folder.Refusal());
        Assert.DoesNotContain("time_zone = ", study.Folder.Refusal());
    }

    [Fact]
    public void Consumption_with_a_minus_sign_shows_that_a_file_keeps_standard_time()
    {
        var first = new DateTime(2024, 3, 15);
        study.InZone("Europe/Stockholm").Load("Tid,A", Clock("2024-03-15", 768, "Europe/Stockholm").Index(),
            row => $"{first.AddHours(row.Index):yyyy-MM-dd HH:mm},{-Mw(row.Item)}");

        Assert.Equal("time_zone = \"UTC+01\"", Advised(study.Folder.Refusal(), "time_zone"));
        Assert.DoesNotContain("irregular", study.Folder.Refusal());
    }

    [Fact]
    public void A_column_of_offsets_is_part_of_the_time_and_is_held_against_the_clock()
    {
        study.InZone("Europe/Dublin")
            .Load("DateTime,GMT Offset,A", Clock("2024-07-08", 48), time => $"{time:yyyy-MM-dd HH:mm},1,{Mw(time)}");
        Assert.Equal("A", Assert.Single(study.Read().System.Areas).Name);
        Assert.Empty(study.Warnings);

        Assert.Equal("2024-07-07 23:00", study.InZone("UTC").FollowWarning("time_zone").FirstStepUtc);
    }

    [Fact]
    public void A_series_without_numbers_is_not_said_to_be_of_other_years()
    {
        study.Load("time,A,B|2024-01-08 00:00,1,|2024-01-08 01:00,2,").State("columns = [\"A\", \"B\"]");

        Assert.Contains("though its rows cover it", study.Folder.Refusal());
    }
}
