using System.Globalization;
using Headroom.Formats.Tests.Studies;
using Headroom.Model;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class TimeLayoutTests : IDisposable
{
    private const string Chicago = "time_zone = \"America/Chicago\"";
    private const string London = "time_zone = \"Europe/London\"";

    private readonly StudyFolder study = new();

    /// <summary>
    /// The settings of a file, the first step's start in UTC and the step in minutes, and the file. Loads are 1, 2, 3 and so on.
    /// </summary>
    public static TheoryData<string, string, string> Layouts => new()
    {
        // ISO, with and without offsets, and out of order.
        { "", "2023-01-01 00:00 60", "time,A|2023-01-01T02:00,3|2023-01-01T00:00,1|2023-01-01T01:00,2" },
        { "", "2023-11-05 06:00 60", "time,A|2023-11-05T01:00-06:00,2|2023-11-05T01:00-05:00,1|2023-11-05T08:00Z,3" },
        {
            "", "2023-01-01 06:00 60",
            "Local time,Time (UTC),A|2023-01-01 00:00,2023-01-01 06:00,1|2023-01-01 01:00,2023-01-01 07:00,2"
        },

        // The local clock, with its missing and repeated hour.
        { Chicago, "2023-03-12 06:00 60", "time,A|2023-03-12 00:00,1|2023-03-12 01:00,2|2023-03-12 03:00,3" },
        { Chicago, "2023-11-05 05:00 60", "time,A|2023-11-05 00:00,1|2023-11-05 01:00,2|2023-11-05 01:00,3|2023-11-05 02:00,4" },
        { Chicago, "2023-11-05 05:00 60", "time,A|2023-11-05 02:00,4|2023-11-05 01:00,3|2023-11-05 01:00,2|2023-11-05 00:00,1" },
        { Chicago, "2023-11-05 06:00 30", "time,A|2023-11-05 01:00,1|2023-11-05 01:30,2|2023-11-05 01:00,3|2023-11-05 01:30,4" },
        { Chicago, "2023-11-05 05:00 60", "time,is_dst,A|2023-11-05 01:00,0,3|2023-11-05 00:00,1,1|2023-11-05 01:00,1,2" },

        // Hour ending.
        { Chicago, "2024-01-01 04:00 60", "Hour Ending,A|12/31/2023 23:00,1|12/31/2023 24:00,2|01/01/2024 01:00,3" },
        { Chicago, "2023-03-12 06:00 60", "Hour Ending,A|2023-03-12 01:00,1|2023-03-12 02:00,2|2023-03-12 04:00,3" },
        { Chicago, "2023-03-12 06:00 60", "Hour Ending,A|2023-03-12 01:00,1|2023-03-12 03:00,2|2023-03-12 04:00,3" },
        {
            Chicago, "2023-11-05 05:00 60",
            "Hour Ending,A|2023-11-05 02:00 DST,3|2023-11-05 01:00,1|2023-11-05 03:00,4|2023-11-05 02:00,2"
        },
        {
            Chicago, "2023-11-05 05:00 60",
            "Hour Ending,A|2023-11-05 01:00,1|2023-11-05 01:00,2|2023-11-05 02:00,3|2023-11-05 03:00,4"
        },
        {
            Chicago, "2023-11-05 05:00 60",
            "OperDay,HourEnding,A,DSTFlag|2023-11-05,01:00,1,N|2023-11-05,02:00,3,Y|2023-11-05,02:00,2,N"
        },
        { Chicago, "2023-11-05 05:00 60", "Date,HE,A|2023-11-05,01,1|2023-11-05,02,2|2023-11-05,02X,3|2023-11-05,03,4" },
        { Chicago, "2023-11-05 05:00 60", "Date,HE,A|2023-11-05,1,1|2023-11-05,2,2|2023-11-05,25,3|2023-11-05,3,4" },
        { "", "2023-01-01 22:00 60", "time,A|2023-01-01 23:00,1|2023-01-01 24:00,2" },
        { "stamps = \"end\"", "2023-01-01 00:00 5", "SETTLEMENTDATE,A|2023/01/01 00:05:00,1|2023/01/01 00:10:00,2" },

        // A date with an hour or a period; separate year, month and day.
        { "", "2023-01-01 00:00 60", "date,hour,A|2023-01-01,0,1|2023-01-01,1,2" },
        { "", "2023-01-01 22:00 60", "date,hour,A|2023-01-01,23,1|2023-01-01,24,2|2023-01-02,1,3" },
        { "", "2023-01-13 00:00 30", "Date;Time;A|13.01.2023;00:00;1|13.01.2023;00:30;2" },
        {
            "", "2023-01-01 00:00 15",
            "Date,HE,Interval,A|2023-01-01,1,1,1|2023-01-01,1,2,2|2023-01-01,1,3,3|2023-01-01,1,4,4|2023-01-01,2,1,5"
        },
        { London, "2023-10-29 23:00 30", "SETTLEMENT_DATE,SETTLEMENT_PERIOD,A|29-Oct-23,49,1|29-Oct-23,50,2|30-Oct-23,1,3" },
        { London, "2023-03-26 22:00 30", "SETTLEMENT_DATE,SETTLEMENT_PERIOD,A|26-Mar-23,45,1|26-Mar-23,46,2|27-Mar-23,1,3" },
        { "", "2020-02-29 22:00 60", "Year,Month,Day,Period,A|2020,2,29,23,1|2020,2,29,24,2|2020,3,1,1,3" },
        { "", "2020-01-01 00:00 30", "Year,Month,Day,Hour,Minute,A|2020,Jan,1,0,0,1|2020,Jan,1,0,30,2" },

        // Intervals.
        {
            "", "2016-12-31 23:00 15",
            "\"Time (CET/CEST)\",\"A [MW]\"|01.01.2017 00:00 - 01.01.2017 00:15,1|01.01.2017 00:15 - 01.01.2017 00:30,2"
        },
        {
            "", "2023-01-01 00:00 60",
            "Interval End,Interval Start,A|2023-01-01 01:00,2023-01-01 00:00,1|2023-01-01 02:00,2023-01-01 01:00,2"
        },

        // Long form.
        {
            "", "2023-01-01 00:00 60",
            "time,zone,load|2023-01-01 00:00,A,1|2023-01-01 00:00,B,7|2023-01-01 01:00,B,7|2023-01-01 01:00,A,2"
        },
        {
            "columns = [\"A\"]", "2017-11-05 05:30 30",
            "Time Stamp,Time Zone,Name,PTID,Load|2017-11-05 01:30,EDT,A,61,1|2017-11-05 01:30,EDT,B,62,7|" +
            "2017-11-05 " +
            "01:00,EST,A,61,2|2017-11-05 01:00,EST,B,62,7"
        },

        // Day and month, settled by the column or by the user.
        { "", "2023-02-01 00:00 1440", "date,A|01/02/2023,1|02/02/2023,2|03/02/2023,3" },
        { "", "2023-01-12 23:00 60", "time,A|1/12/2023 23:00,1|1/13/2023 0:00,2" },
        { "date_order = \"day-first\"", "2023-04-03 00:00 60", "time,A|03/04/2023 00:00,1|03/04/2023 01:00,2" },

        // Stated columns of the time, parts to add up, and a padded hour.
        {
            "date_column = \"d\"|hour_column = \"h\"|minute_column = \"m\"", "2023-01-13 00:00 30",
            "d,h,m,A|2023-01-13,0,0,1|2023-01-13,0,30,2"
        },
        { "period_column = \"k\"|step_minutes = 30", "2023-01-13 01:00 30", "date,k,A|2023-01-13,3,1|2023-01-13,4,2" },
        {
            "sum_over = \"part\"", "2023-01-01 00:00 60",
            "time,zone,part,mw|2023-01-01 00:00,A,a,1|2023-01-01 00:00,A,b,0|2023-01-01 01:00,A,a,1|2023-01-01 01:00,A,b,1"
        },
        {
            Chicago, "2023-03-12 06:00 60",
            "Times in CST|time,A|2023-03-12 00:00,1|2023-03-12 01:00,2|2023-03-12 02:00,|2023-03-12 03:00,3"
        },

        // Plain rows, and dates that are replaced.
        { "start = \"2030-01-01\"|replace_dates = true", "2030-01-01 00:00 60", "time,A|2020-05-01 00:30,1|2020-05-01 01:30,2" },
        { "start = \"2030-01-31 23:00\"", "2030-01-31 23:00 60", "Year,Month,Day,Hour,A|2011,1,31,23,1|2008,2,1,0,2" },
        { "start = \"2030-06-01\"", "2030-06-01 00:00 60", "Month,Day,Hour,Minute,A|6,1,0,30,1|6,1,1,30,2|6,1,2,30,3" },
        { $"start = 2023-07-01T00:00:00|{Chicago}", "2023-07-01 05:00 60", "A|1|2|3" },
        { "start = \"2023-07-01\"|step_minutes = 15", "2023-07-01 00:00 15", "hour,A|1,1|2,2|3,3" },
    };

    public void Dispose() => study.Dispose();

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Each_row_lands_on_its_instant(string settings, string expected, string file)
    {
        study.Settings($"[load]|{settings}").With("load.csv", file).With("units.csv", "name,capacity_mw,area|G,1,A");

        Timeline timeline = study.Read().System.Timeline;

        string start = timeline.TimeOf(0).UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
        Assert.Equal(expected, $"{start} {timeline.Step.TotalMinutes}");
        Assert.Equal(Enumerable.Range(1, Math.Max(2, timeline.StepCount)).Select(mw => (double)mw), study.Load());
    }

    [Fact]
    public void Hours_counted_from_midnight_are_known_by_a_day_of_23()
    {
        string hours = string.Join('|', Enumerable.Range(1, 23).Select(hour => $"2023-03-26,{hour},{hour}"));
        study.Settings("time_zone = \"Europe/Madrid\"").With("load.csv", $"date,hour,A|{hours}|2023-03-27,1,24");

        Assert.Equal(Enumerable.Range(1, 24).Select(mw => (double)mw), study.Load());
    }

    [Theory]
    [InlineData("", "time,A|03/04/2023 00:00,1|03/04/2023 01:00,2", "could have the day or the month first")]
    [InlineData("", "time,A|13/04/2023,1|04/14/2023,2", "row 3, time: \"04/14/2023\" is not a date with the day first")]
    [InlineData("", "date,hour,A|2023-01-01,1,1|2023-01-01,2,2", "whether hour 1 starts or ends at 01:00")]
    [InlineData(Chicago, "time,A|2023-03-12 01:00,1|2023-03-12 02:00,2", "does not exist in America/Chicago")]
    [InlineData(Chicago, "time,A|2023-11-05 01:00,1|2023-11-05 00:00,2|2023-11-05 01:00,3", "it is not clear which came first")]
    [InlineData(Chicago, "time,A|2023-11-05 00:00,1|2023-11-05 01:00,2|2023-11-05 02:00,3", "1 gap: 2023-11-05 01:00-06:00")]
    [InlineData(Chicago, "date,hour,A|2023-11-05,24,1|2023-11-05,25,2", "hour 25 could be the repeated hour or the day's last")]
    [InlineData("", "time,A|2023-03-12 00:00,1|2023-03-12 01:00,2|2023-03-12 03:00,3",
        "just when the clocks change, but were read in UTC")]
    [InlineData("", "date,period,A|2023-10-29,49,1|2023-10-29,50,2", "this day has only 48 periods in UTC")]
    [InlineData("time_zone = \"Asia/Shanghai\"", "time,A|2023-01-01 00:00 CST,1", "abbreviations are not unique")]
    [InlineData("start = 2023-01-01", "A|1|2||4|5", "row 5: a row is blank or missing just above")]
    [InlineData("start = 2023-01-01", "A|1||3|4", "a row is blank or missing")]
    [InlineData("start = 2023-01-01", "time,A|2020-01-01,1", "its rows have dates of their own")]
    [InlineData("", "time,zone,low,high|2023-01-01,A,1,2|2023-01-01,B,1,2", "it is not clear which column holds the values")]
    public void What_could_be_read_in_two_ways_is_refused_with_the_reason(string settings, string file, string expected) =>
        Assert.Contains(expected, study.Settings($"[load]|{settings}").With("load.csv", file).Refusal());
}
