using Headroom.Formats.Tests.Tables;
using static Headroom.Formats.Tests.TimeSeries.SeriesStudyFolder;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class LoadUnitDoubtTests : IDisposable
{
    private const string Rows = "2024-01-08 00:00,2000|2024-01-08 00:15,3000";

    private readonly SeriesStudyFolder study = new();

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("Coast,Inland (W)")]
    [InlineData("Coast (MW),Inland [W]")]
    [InlineData("KW,GW")]
    [InlineData("Coast,GW")]
    [InlineData("Leeds,YorkW")]
    [InlineData("Audi,BMW")]
    [InlineData("Germany (DE),France (incl. Corsica)")]
    [InlineData("负荷(北京),负荷(上海)")]
    [InlineData("Coast,Smelter (1000 MW)")]
    public void An_area_whose_name_looks_like_a_unit_keeps_its_load_without_a_warning(string areas)
    {
        study.Load($"time,{areas}|2024-01-08 00:00,4000,900");

        Assert.Equal([4900], study.TotalMw);
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("Coast,Inland (W)", "4000,900000000")]
    [InlineData("Coast (W),Inland (W)", "4000000000,900000000")]
    [InlineData("Coast,Inland [kW] metered", "4000,900000")]
    public void A_unit_that_brings_an_area_to_the_size_of_the_others_is_used(string areas, string values)
    {
        study.Load($"time,{areas}|2024-01-08 00:00,{values}");

        Assert.Equal([4900], study.TotalMw);
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void A_temperature_is_no_evidence_against_a_unit()
    {
        study.Load("time,Потребление (ГВт),Температура|2024-01-08 00:00,7,-3|2024-01-08 01:00,8,4");

        Assert.Equal([7000, 8000], study.Read().Load("Потребление (ГВт)"));
    }

    [Theory]
    [InlineData("Site [kW] metered")]
    [InlineData("Site (кВт)")]
    public void A_unit_that_would_leave_an_area_tiny_is_questioned_and_the_advice_applies_it(string header)
    {
        study.Load($"time,Coast,{header}|2024-01-08 00:00,4000,2000");
        Assert.Equal([6000], study.TotalMw);
        Assert.Contains("end the header with (kW)", Assert.Single(study.Warnings));

        Assert.Equal([4002], study.Load("time,Coast,Site metered (kW)|2024-01-08 00:00,4000,2000").TotalMw);
    }

    [Theory]
    [InlineData("time,Inland (W)", 0.002)]
    [InlineData("time,ConsumptionkWh", 8)]
    [InlineData("time,LoadGWActual", 2_000_000)]
    [InlineData("time,実績kW", 2)]
    [InlineData("time,実績(万kW)", 20_000)]
    [InlineData("time,负荷(万千瓦)", 20_000)]
    [InlineData("time,电量(万千瓦时)", 80_000)]
    [InlineData("time,Нагрузка (млн кВт)", 2_000_000)]
    [InlineData("time,Load ('000 MW)", 2_000_000)]
    [InlineData("time,Load (10^4 kW)", 20_000)]
    [InlineData("time,Load (10 MW)", 20_000)]
    [InlineData("Load in thousands of MW|time,A", 2_000_000)]
    [InlineData("In units of 100 kW|time,A", 200)]
    [InlineData("单位：万千瓦|time,A", 20_000)]
    public void A_unit_or_multiple_that_is_not_applied_is_questioned_and_the_advice_converts_the_load(string header, double mw)
    {
        study.Load($"{header}|{Rows}");

        Assert.Equal(mw, study.FollowWarning("unit").TotalMw[0], 9);
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("Load (TJ)")]
    [InlineData("Load (–œkW)")]
    [InlineData("Load (ÍòÇ§Íß)")]
    [InlineData("Load (kVA)")]
    [InlineData("Load (MMBtu)")]
    [InlineData("Load (thousands)")]
    [InlineData("Load (MW x 10)")]
    [InlineData("Load (กิโลวัตต์)")]
    public void Brackets_that_may_hold_a_unit_are_questioned_until_one_is_stated(string header)
    {
        Assert.Contains("may be a unit or a multiple", Assert.Single(study.Load($"time,{header}|{Rows}").Warnings));

        Assert.Equal(20_000, study.State("unit = \"10 MW\"").TotalMw[0]);
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("0 MW")]
    [InlineData("-10 MW")]
    [InlineData("10 C")]
    [InlineData("1e400 MW")]
    [InlineData("10")]
    public void A_multiple_must_be_a_positive_number_of_a_power_or_an_energy(string unit) =>
        Assert.Contains("is not a unit", study.Load($"time,A|{Rows}").State($"unit = \"{unit}\"").Folder.Refusal());

    [Theory]
    [InlineData("Load (GW)", "From the control room", 2_000_000)]
    [InlineData("Data", "Read me|All values are in kW", 2)]
    [InlineData("Data", "plant,size (GW)|Nuclear,2", null)]
    public void A_unit_in_the_name_of_a_sheet_or_on_a_sheet_of_notes_is_questioned(string sheet, string other, int? firstMw)
    {
        new Book().Sheet("Other", other).Sheet(sheet, $"time,A|{Rows}").Save(study.Folder["demand.xlsx"]);
        string warnings = string.Join('\n', study.State("file = \"demand.xlsx\"").Read().Warnings);
        Assert.Equal(firstMw is not null, warnings.Contains("but the values were read in MW", StringComparison.Ordinal));

        study.State(firstMw is null ? [] : [Advised(warnings, "unit")]);

        Assert.Equal(firstMw ?? 2000, study.TotalMw[0], 9);
    }

    [Theory]
    [InlineData("demand_kw.csv", "A", 2)]
    [InlineData("Demand (GW).csv", "A", 2_000_000)]
    [InlineData("demand_kw.csv", "A (MW)", null)]
    [InlineData("demand_KW.csv", "A", null)]
    public void A_unit_in_the_name_of_a_file_is_questioned(string file, string header, int? firstMw)
    {
        study.Folder.With(file, $"time,{header}|{Rows}");
        string warnings = string.Join('\n', study.State($"file = \"{file}\"").Read().Warnings);
        Assert.Equal(firstMw is not null, warnings.Contains("the file's name names", StringComparison.Ordinal));

        study.State(firstMw is null ? [] : [Advised(warnings, "unit")]);

        Assert.Equal(firstMw ?? 2000, study.TotalMw[0], 9);
    }
}
