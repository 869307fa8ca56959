using Headroom.Formats.Tests.Studies;
using static Headroom.Formats.Tests.TimeSeries.SeriesStudyFolder;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class SeriesUnitTests : IDisposable
{
    private const string Rows = "2024-01-08 00:00,2000|2024-01-08 00:15,3000";

    private readonly SeriesStudyFolder study = new();

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("Netzlast [MWh] Viertelstunde", 8000)]
    [InlineData("Actual Total Load [MW] - Austria (AT)", 2000)]
    [InlineData("Load (kW) metered", 2)]
    [InlineData("Energiemenge in kWh gemessen", 8)]
    [InlineData("Demand (GWh per interval)", 8_000_000)]
    [InlineData("Output (W)", 0.002)]
    [InlineData("Потребление (ГВт)", 2_000_000)]
    [InlineData("Потребление (кВт·ч)", 8)]
    [InlineData("负荷（千瓦）", 2)]
    [InlineData("Zone W", 2000)]
    [InlineData("Smelter 300 kW site", 2000)]
    public void A_unit_amid_a_headers_words_is_used(string header, double firstMw)
    {
        study.Load($"time,{header}|{Rows}");

        Assert.Equal(firstMw, study.TotalMw[0], 9);
        Assert.Equal(header, study.Read().System.Areas[0].Name);
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void A_header_of_units_takes_its_names_from_the_row_above()
    {
        study.Load(",Metered,Metered|,SE1,SE2|Tid,kWh,kWh|2024-01-08 00:00,1000,2000|2024-01-08 01:00,3000,4000");

        Assert.Equal([2, 4], study.Read().Load("SE2"));
    }

    [Fact]
    public void Letters_that_name_zones_are_not_units()
    {
        study.Load("time,Zone (E),Zone (W),Capital (F)|2024-01-08 00:00,100,200,400");

        Assert.Equal([700], study.TotalMw);
    }

    [Theory]
    [InlineData($"All values in GW|time,A|{Rows}", 2_000_000)]
    [InlineData($"# Energy of each interval (MWh)|time,A|{Rows}", 8000)]
    [InlineData($"time,A|{Rows}|Note: all loads are in kW", 2)]
    [InlineData($"time,load_kW_actual|{Rows}", 2)]
    [InlineData("time,zone,value,unit|2024-01-08 00:00,A,2000,kW|2024-01-08 00:00,B,0,kW", 2)]
    public void A_unit_named_elsewhere_is_questioned_and_the_advice_converts_the_load(string file, double firstMw)
    {
        study.Load(file).FollowWarning("unit");

        Assert.Equal(firstMw, study.TotalMw[0], 9);
        Assert.DoesNotContain(study.Warnings, warning => warning.Contains(" names "));
    }

    [Theory]
    [InlineData("All values in MW|time,A")]
    [InlineData("The record peak is 85 GW|time,A")]
    [InlineData("装机100万千瓦|time,A")]
    [InlineData("Size (kW),8|time,A")]
    public void A_unit_that_agrees_or_is_of_another_number_is_not_questioned(string header) =>
        Assert.Empty(study.Load($"{header}|{Rows}").Warnings);

    [Theory]
    [InlineData("All values in kW|time,A", "unit = \"GW\"", "row 1 names kW")]
    [InlineData("All values in kW|time,A (MW)", "", "row 1 names kW")]
    [InlineData("time,A [kW] metered", "unit = \"GW\"", "not the one in this header")]
    [InlineData("time,実績(万kW)", "", "a multiple of a unit")]
    public void Units_that_contradict_each_other_are_warned_of(string header, string settings, string expected) =>
        Assert.Contains(expected, Assert.Single(study.State(settings).Load($"{header}|{Rows}").Warnings));

    [Theory]
    [InlineData("p (W)", "divide_by = 4000", null)]
    [InlineData("p [kW] site", "divide_by = 4000", null)]
    [InlineData("p (W)", "divide_by = 0.004", "unit")]
    [InlineData("p [MWh] quarter", "divide_by = 16000", "unit")]
    public void A_profile_divided_by_its_capacity_is_right_or_is_advised_to_be(string header, string settings, string? key)
    {
        string stated = $"[profiles]|columns = {{ p = \"{header}\" }}|{settings}";
        StudyFolder folder = study.Load($"time,A|{Rows}").Folder.Settings(stated)
            .With("units.csv", "name,capacity_mw,profile|W,1,p").With("profiles.csv", $"time,{header}|{Rows}");
        string warnings =
            string.Join('\n', folder.Read().Warnings.Where(each => each.StartsWith("profiles", StringComparison.Ordinal)));

        folder.Settings(key is null ? stated : $"{stated}|{Advised(warnings, key)}");

        Assert.Equal(key is null, warnings.Length == 0);
        Assert.Equal(0.75, folder.Read().System.Units[0].Profile!.Max, 9);
    }
}
