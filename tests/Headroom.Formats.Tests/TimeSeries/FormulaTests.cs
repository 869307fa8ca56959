using Headroom.Formats.Tests.Studies;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed class FormulaTests : IDisposable
{
    private const string Net = "[load]|columns = { A = { add = [\"X\", \"Y\"], subtract = [\"Z\"] } }";
    private const string Ratio = "[profiles]|columns = { wind = \"out\" }|divide_by = { wind = \"cap\" }";

    private readonly StudyFolder study = new();

    public void Dispose() => study.Dispose();

    [Fact]
    public void Columns_are_added_and_subtracted_in_their_own_units_whatever_signs_their_headers_hold()
    {
        study.Settings("[load]|columns = { A = { add = [\"A+B\", \"in/out\"], subtract = \"A-B\" }, B = \"A-B\" }")
            .With("load.csv", Hours("A+B,A-B,in/out (GW)", "10,1,0.5", "20,2,0.25"))
            .With("units.csv", "name,area,capacity_mw|G,A,100");

        Study read = study.Read();

        Assert.Equal([509, 268], read.Load("A"));
        Assert.Equal([1, 2], read.Load("B"));
    }

    [Fact]
    public void Columns_of_different_files_are_added_by_instant()
    {
        study.Settings($"{Net}|files = [\"load.csv\", \"more.csv\"]")
            .With("load.csv", Hours("X", "10", "20"))
            .With("more.csv", "time,Y,Z|2024-01-01T02:00+01:00,2,0.5|2024-01-01T01:00+01:00,1,0.25");

        Assert.Equal([10.75, 21.5], study.Load());
    }

    [Fact]
    public void Series_in_long_form_are_added()
    {
        study.Settings("[load]|columns = { A = { add = [\"N\", \"S\"] } }").With("load.csv",
            "time,zone,mw|2024-01-01 00:00,N,1|2024-01-01 00:00,S,10|2024-01-01 01:00,S,20|2024-01-01 01:00,N,2");

        Assert.Equal([11, 22], study.Load());
    }

    [Fact]
    public void A_sum_for_one_year_follows_a_plain_column_for_another()
    {
        study.Settings($"{Net.Replace("[load]", "[[load]]")}|[[load]]|file = \"later.csv\"")
            .With("load.csv", Hours("X,Y,Z", "10,2,1", "20,2,1"))
            .With("later.csv", "time,A|2024-01-01 02:00,7|2024-01-01 03:00,8");

        Assert.Equal([11, 21, 7, 8], study.Load());
    }

    [Theory]
    [InlineData("zero", 200)]
    [InlineData("interpolate", 220)]
    public void A_blank_cell_is_filled_in_its_own_column_and_does_not_blank_the_sum(string rule, double middle)
    {
        study.With("load.csv", Hours("X,Y,Z", "100,10,0", "200,,0", "100,30,0"));

        Assert.Contains("load.csv, Y: 1 step with no value", study.Settings(Net).Refusal());
        Assert.Equal([110, middle, 130], study.Settings($"{Net}|gaps = \"{rule}\"").Load());
    }

    [Fact]
    public void The_greatest_of_a_sum_is_taken_after_adding()
    {
        study.Settings($"step_minutes = 120|{Net}|resample = \"max\"").With("load.csv", Hours("X,Y,Z", "10,1,0", "2,8,0"));

        Assert.Equal([11], study.Load());
    }

    [Theory]
    [InlineData("out,cap", "", 1, 1)]
    [InlineData("out (kW),cap (kW)", "", 1000, 1000)]
    [InlineData("out (kW),cap (GW)", "", 1000, 0.001)]
    [InlineData("out,cap", "unit = \"kW\"", 1000, 1000)]
    [InlineData("out (MWh),cap (MW)", "", 0.5, 1)]
    [InlineData("out (MWh),cap", "", 0.5, 1)]
    [InlineData("out,cap", "unit = \"kWh\"", 500, 1000)]
    [InlineData("out (GWh),cap (MWh)", "", 0.001, 1)]
    public void Output_over_a_capacity_that_grows_is_the_same_in_any_unit(string header, string unit, double output, double size)
    {
        WithWind($"{Ratio}|{unit}", "time," + header
            + Rows.Of(2, i => $"2024-01-01 00:{30 * i:00},{(50 + (100 * i)) * output},{(100 + (100 * i)) * size}"));
        study.With("load.csv", "time,A|2024-01-01 00:00,1|2024-01-01 00:30,2");

        Study read = study.Read();

        Assert.Equal([0.5, 0.75], read.Profile("W").Select(value => Math.Round(value, 12)));
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void Units_amid_the_words_of_headers_count_in_a_ratio()
    {
        WithWind("[profiles]|columns = { wind = \"Wind [GW] fed in\" }|divide_by = \"Wind [MW] built\"",
            Hours("Wind [GW] fed in,Wind [MW] built", "0.25,1000", "0.5,1000", "0.75,1000"));

        Assert.Equal([0.25, 0.5, 0.75], study.Read().Profile("W"));
    }

    [Fact]
    public void A_unit_on_only_one_side_of_a_ratio_is_questioned_and_the_advice_mends_it()
    {
        WithWind(Ratio, Hours("out (kW),cap", "1,4", "2,4", "3,4"));

        Assert.Contains("state unit = \"kW\" under [profiles]", Assert.Single(study.Read().Warnings));
        Assert.Equal([0.25, 0.5, 0.75], study.Settings($"{Ratio}|unit = \"kW\"").Read().Profile("W"));
    }

    [Theory]
    [InlineData("columns = { wind = { add = [\"out\", \"more\"] } }|divide_by = \"cap\"")]
    [InlineData("columns = { wind = { add = [\"out\", \"more\"] } }|divide_by = 8")]
    [InlineData("columns = { wind = { add = [\"out\", \"more\"] } }|divide_by = { wind = \"8\" }")]
    [InlineData("columns = { wind = \"out\" }|divide_by = { wind = 4 }")]
    public void A_capacity_is_a_number_or_a_column_for_all_series_or_for_each(string settings)
    {
        WithWind($"[profiles]|{settings}", Hours("out,more,cap", "1,1,8", "2,2,8", "3,3,8"));

        Assert.Equal([0.25, 0.5, 0.75], study.Read().Profile("W"));
    }

    [Fact]
    public void Capacity_may_be_given_by_the_day_in_a_file_of_its_own()
    {
        WithWind($"{Ratio}|files = [\"profiles.csv\", \"built.csv\"]", Hours("out", "1", "2", "3"));
        study.With("built.csv", "date,cap|2023-12-31,2|2024-01-01,4");

        Assert.Equal([0.25, 0.5, 0.75], study.Read().Profile("W"));
    }

    [Fact]
    public void No_capacity_is_refused_and_either_cure_gives_a_profile()
    {
        WithWind(Ratio, Hours("out,cap", "0,0", "2,4", "3,4"));

        Assert.Contains("cap: the capacity is not above 0 in 1 step from 2024-01-01 00:00", study.Refusal());
        Assert.Equal([0, 0.5, 0.75], study.Settings($"{Ratio}|gaps = \"zero\"").Read().Profile("W"));
        Assert.Equal([0.5, 0.75], study.Settings($"start = \"2024-01-01 01:00\"|{Ratio}").Read().Profile("W"));
    }

    [Fact]
    public void A_blank_capacity_is_held_even_where_gaps_are_zero()
    {
        WithWind($"{Ratio}|gaps = \"zero\"", Hours("out,cap", "1,4", "2,", "3,6"));

        Assert.Equal([0.25, 0.5, 0.5], study.Read().Profile("W"));
    }

    [Theory]
    [InlineData("[load]|columns = { A = [\"X\", \"Y\"] }", "{ add = ")]
    [InlineData("[load]|columns = { A = { add = [\"X\"], minus = [\"Y\"] } }", "minus: there is no such setting")]
    [InlineData("[load]|columns = { A = { add = [\"X\", \"X\"] } }", "named twice")]
    [InlineData("[load]|columns = { A = { add = [\"X\"], subtract = [\"x\"] } }", "takes this column twice")]
    [InlineData("[load]|columns = { A = { add = [\"X\", \"Q\"] } }", "there is no series \"Q\"")]
    [InlineData("[profiles]|divide_by = \"cap\"", "needs columns")]
    [InlineData("[profiles]|columns = [\"out\"]|divide_by = { wind = \"cap\" }", "columns has no series of this name")]
    public void A_formula_that_is_not_clear_is_refused(string settings, string words) =>
        Assert.Contains(words, study.Settings(settings).With("load.csv", Hours("X,Y", "1,2", "3,4")).Refusal());

    private static string Hours(string header, params string[] rows) =>
        $"time,{header}" + Rows.Of(rows.Length, i => $"2024-01-01 {i:00}:00,{rows[i]}");

    private void WithWind(string settings, string profiles) =>
        study.Settings(settings).With("profiles.csv", profiles).With("units.csv", "name,capacity_mw,profile|W,100,wind");
}
