using Headroom.Formats.Tests.Tables;
using static Headroom.Formats.Tests.TimeSeries.SeriesStudyFolder;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class LayoutSignsTests : IDisposable
{
    private readonly SeriesStudyFolder study = new();

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("Hora {0}", 1)]
    [InlineData("{0} Uhr", 1)]
    [InlineData("{0}:00 Uhr", 1)]
    [InlineData("{0}. Stunde", 1)]
    [InlineData("MW{0}", 1)]
    [InlineData("{0}시", 1)]
    [InlineData("第{0}时", 1)]
    [InlineData("GW{0}", 1000)]
    [InlineData("{0} GWh", 1000)]
    public void Daily_rows_under_a_running_number_are_advised_to_be_read_as_hours(string form, double megawatts)
    {
        Days(form, 24);

        Assert.Equal(Rows.Counting(1, 72).Select(value => value * megawatts), study.FollowWarning("layout").TotalMw);
        Assert.DoesNotContain(study.Read().Notes, note => note.Contains("long form") || note.Contains("period"));
    }

    [Fact]
    public void Daily_rows_that_lack_an_hour_are_warned_of()
    {
        Days("Hora {0}", 23);

        Assert.Contains("Hora 1 to Hora 23 seem to be its steps", string.Concat(study.Warnings));
    }

    [Fact]
    public void Numbered_columns_in_which_units_stand_are_areas()
    {
        Days("Feeder {0}", 24);
        IEnumerable<string> units = Enumerable.Range(1, 24).Select(feeder => $"G{feeder},Feeder {feeder},5");
        study.Folder.With("units.csv", $"name,area,capacity_mw|{string.Join('|', units)}");

        Assert.DoesNotContain("day-rows", string.Concat(study.Warnings));
    }

    [Theory]
    [InlineData("dd,mm,yyyy")]
    [InlineData("Tag,Monat,Jahr")]
    public void The_date_of_a_days_row_may_stand_in_three_columns(string parts)
    {
        study.Load($"{parts},{Rows.Cells(Enumerable.Range(1, 24).Select(hour => $"{hour}:00"))}", Enumerable.Range(0, 70),
            day => $"{new DateTime(2023, 1, 1).AddDays(day):d,M,yyyy},{Rows.Cells(1 + (24 * day), 24)}");

        Assert.Equal(Rows.Counting(1, 70 * 24), study.FollowRefusal("layout").TotalMw);
        Assert.Equal("2023-01-01 00:00", study.FirstStepUtc);
    }

    [Fact]
    public void A_report_with_a_second_header_and_a_count_of_its_lines_is_read_as_advised()
    {
        Report("T,24 lines");

        Assert.Equal(Rows.Counting(101, 24), study.FollowRefusal("header_row", "last_row").TotalMw);
        Assert.Equal("2023-01-13 00:00", study.FirstStepUtc);
    }

    [Fact]
    public void A_last_row_with_a_slip_in_its_date_is_not_advised_away()
    {
        Report("D,Janvember,1,125");

        Assert.DoesNotContain("last_row", study.Folder.Refusal());
    }

    [Fact]
    public void A_sheet_for_each_month_is_advised_to_be_read_with_the_others()
    {
        Sheets(("Jan", "2023-01-31", 1), ("Feb", "2023-02-01", 25));

        Assert.DoesNotContain("sheet =", study.Folder.Refusal());
        Assert.Contains("is read with these settings", study.Folder.Refusal());
        Assert.Equal(Rows.Counting(1, 48), study.FollowRefusal("file", "sheets").TotalMw);
    }

    [Fact]
    public void A_sheet_named_like_the_file_does_not_hide_the_later_times_on_another()
    {
        Sheets(("load", "2023-01-31", 1), ("more", "2023-02-01", 25));
        string warning = Assert.Single(study.Read().Warnings, each => each.Contains("hold other times"));

        Assert.Equal(Rows.Counting(1, 48), study.State(Advised(warning, "file"), Advised(warning, "sheets")).TotalMw);
    }

    [Fact]
    public void Sheets_for_the_same_times_are_not_advised_to_be_joined()
    {
        Sheets(("Old", "2023-01-31", 1), ("New", "2023-01-31", 25));

        Assert.DoesNotContain("sheets =", study.Folder.Refusal());
    }

    private void Days(string form, int hours) => study.Load(
        $"Fecha,{Rows.Cells(Enumerable.Range(1, hours).Select(hour => string.Format(null, form, hour)))}", Enumerable.Range(0, 3),
        day => $"2023-01-{13 + day},{Rows.Cells(1 + (24 * day), hours)}");

    private void Report(string lastRow)
    {
        IEnumerable<string> rows = Enumerable.Range(1, 24).Select(hour => $"D,01/13/2023,{hour:00},{100 + hour}");
        study.Load($"C,Hourly System Demand|H,Date,Hour Ending,Total Load|H,Date,HE,MWh|{string.Join('|', rows)}|{lastRow}");
    }

    private void Sheets(params (string Name, string Date, int FirstMw)[] sheets)
    {
        var book = new Book();
        foreach ((string name, string date, int firstMw) in sheets)
        {
            IEnumerable<string> rows = Enumerable.Range(0, 24).Select(hour => $"{date} {hour:00}:00,{firstMw + hour}");
            book.Sheet(name, $"time,A|{string.Join('|', rows)}");
        }

        File.Delete(study.Folder["load.csv"]);
        book.Save(study.Folder["load.xlsx"]);
    }
}
