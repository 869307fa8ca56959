using static Headroom.Formats.Tests.TimeSeries.SeriesStudyFolder;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class StepEndTests : IDisposable
{
    private static readonly DateTime[] Hours = Clock("2024-01-18", 48);

    private readonly SeriesStudyFolder study = new();

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("Timestamps mark the end of each hour|time", "Z")]
    [InlineData("Hourly load (hour ending)|time", "")]
    [InlineData("# Interval-ending values|time", "")]
    [InlineData("Times are the end of the 60 minute period|time", "")]
    [InlineData("Zeit bis", "")]
    [InlineData("Fecha fin", "Z")]
    public void Words_that_speak_of_ends_are_questioned_and_the_advice_moves_the_rows(string header, string offset)
    {
        study.Load($"{header},A", Hours[5..], time => $"{time.AddHours(1):yyyy-MM-dd HH:mm}{offset},{Mw(time)}");

        Assert.Equal("2024-01-18 05:00", study.FollowWarning("stamps").FirstStepUtc);
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("Load for the period ending 31 January|time")]
    [InlineData("Hourly load of the West End|time")]
    [InlineData("Times mark the start and not the end of each hour|time")]
    [InlineData("Hour beginning|time")]
    public void Other_ends_are_not_questioned(string header) =>
        Assert.Empty(study.Load($"{header},A", Hours, time => $"{time:yyyy-MM-dd HH:mm},{Mw(time)}").Warnings);

    [Theory]
    [InlineData("Datum,bis", ",")]
    [InlineData("Fecha,Hora fin", ",")]
    [InlineData("Date,End time", ",")]
    [InlineData("time", " ")]
    public void A_midnight_that_comes_last_under_its_date_ends_that_day(string header, string between)
    {
        study.Load($"{header},A", Hours, time => $"{time:yyyy-MM-dd}{between}{time.AddHours(1):HH:mm},{Mw(time)}");

        Assert.Equal("2024-01-18 00:00", study.FirstStepUtc);
        Assert.Equal(Hours.Select(time => Mw(time)), study.TotalMw);
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("Date,From,To", 0, 15)]
    [InlineData("Datum,von,bis", 0, 14)]
    [InlineData("Date,To,From", 15, 0)]
    public void A_second_column_of_clock_times_is_the_other_edge_of_the_step(string header, int firstMinutes, int secondMinutes)
    {
        DateTime[] times = Clock("2024-03-30", 284, "Europe/Berlin", 15);
        study.InZone("Europe/Berlin").Load($"{header},A", times,
            time => $"{time:yyyy-MM-dd},{time.AddMinutes(firstMinutes):HH:mm},{time.AddMinutes(secondMinutes):HH:mm},{Mw(time)}");

        Assert.Equal("2024-03-29 23:00", study.FirstStepUtc);
        Assert.Equal(times.Select(time => Mw(time)), study.TotalMw);
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void A_time_that_is_the_same_instant_as_an_end_is_questioned()
    {
        study.InZone("America/Chicago").Load("Interval,GMTIntervalEnd,A", Hours,
            time => $"{time.AddHours(1):yyyy-MM-dd HH:mm},{time.AddHours(7):yyyy-MM-dd HH:mm},{Mw(time)}");

        Assert.Equal("2024-01-18 06:00", study.FollowWarning("stamps").FirstStepUtc);
        Assert.Empty(study.Warnings);
    }
}
