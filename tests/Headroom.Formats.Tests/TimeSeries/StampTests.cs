using System.Globalization;
using Headroom.Formats.Times;
using NodaTime;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class StampTests
{
    public static TheoryData<string, string> Spellings => new()
    {
        { "2023-01-31", "2023-01-31 00:00" },
        { "2023-01-31T18:30:00.000Z", "2023-01-31 18:30" },
        { "2023-01-31 18:29:59.997", "2023-01-31 18:30" },
        { "2023-01-31T18:30-06:00", "2023-02-01 00:30" },
        { "2023-01-31 18:30:00 +0530", "2023-01-31 13:00" },
        { "2023-01-31 18:30 UTC+1", "2023-01-31 17:30" },
        { "2023-01-31T18", "2023-01-31 18:00" },
        { "2023/1/31 8:05", "2023-01-31 08:05" },
        { "20230131T1830Z", "2023-01-31 18:30" },
        { "2023013118", "2023-01-31 18:00" },
        { "20230131:1830", "2023-01-31 18:30" },
        { "31.01.2023 24:00", "2023-02-01 00:00" },
        { "31/1/23 12:00 AM", "2023-01-31 00:00" },
        { "31/01/2023 12:15:00 p.m.", "2023-01-31 12:15" },
        { "31-Jan-23", "2023-01-31 00:00" },
        { "31JAN2023:18:30:00", "2023-01-31 18:30" },
        { "Tuesday, January 31st, 2023 6 PM", "2023-01-31 18:00" },
        { "Tue, 31 Jan 2023 18:30:00 GMT", "2023-01-31 18:30" },
        { "31 January 2023 18h30 CET", "2023-01-31 17:30" },
        { "31.01.2023 18:30 - 31.01.2023 18:45", "2023-01-31 18:30" },
        { "31/01/2023 18:30:00 (CET) - 31/01/2023 18:45:00 (CET)", "2023-01-31 17:30" },
        { "2023-01-31 18:30 - 18:45", "2023-01-31 18:30" },
        { "2023-01-31T18:30Z/2023-01-31T18:45Z", "2023-01-31 18:30" },
        { "44957.7708", "2023-01-31 18:30" },
        { "44957,75", "2023-01-31 18:00" },
        { "1675189800", "2023-01-31 18:30" },
        { "1675189800000", "2023-01-31 18:30" },
    };

    [Theory]
    [MemberData(nameof(Spellings))]
    public void A_time_is_read_as_it_is_meant(string text, string utc)
    {
        Assert.True(StampText.TryParse(text, out Stamp stamp));
        Assert.Equal(
            DateTime.Parse(utc, CultureInfo.InvariantCulture), stamp.ToInstantLeniently(DateTimeZone.Utc).ToDateTimeUtc());
    }

    [Theory]
    [InlineData("2023-02-29")]
    [InlineData("2023-01-31 24:01")]
    [InlineData("2023-01-31 13:00 PM")]
    [InlineData("2023-01-31 18:3")]
    [InlineData("2023-01-31 7.50")]
    [InlineData("2023-01-31 18:30 XYZ")]
    [InlineData("23-01-02")]
    [InlineData("2023-01")]
    [InlineData("13/13/2023")]
    [InlineData("1234")]
    public void What_is_no_time_or_could_be_two_is_not_read(string text) => Assert.False(StampText.TryParse(text, out _));
}
