using Headroom.Formats.Tests.Studies;
using Headroom.Model;

namespace Headroom.Formats.Tests.TimeSeries;

/// <summary>
/// Operators' files as published, read by the recipes in docs/recipes.md, against figures found independently.
/// </summary>
public sealed class OperatorFileTests : IDisposable
{
    private readonly StudyFolder study = new StudyFolder().With("units.csv", "name,capacity_mw");

    public void Dispose() => study.Dispose();

    [Fact]
    public void Ercot_has_hours_ending_on_the_local_clock()
    {
        (Timeline timeline, Series load) = Recipe("ercot_Native_Load_2023.xlsx");

        Assert.Equal((8760, 1), (timeline.StepCount, timeline.StepHours));
        Assert.Equal(85_464.1, load.Max, 0.05);
        Assert.Equal(
            new DateTimeOffset(2023, 8, 10, 17, 0, 0, TimeSpan.FromHours(-5)), timeline.TimeOf(load.Values.IndexOf(load.Max)));
        Assert.Equal(444_548_961, load.Mean * 8760, 500.0);
    }

    [Fact]
    public void Neso_has_settlement_periods()
    {
        (Timeline timeline, Series load) = Recipe("neso_demanddata_2023.csv");

        Assert.Equal((17_520, 0.5, 44_109), (timeline.StepCount, timeline.StepHours, load.Max));
        Assert.Equal(new DateTimeOffset(2023, 1, 23, 17, 30, 0, TimeSpan.Zero), timeline.TimeOf(load.Values.IndexOf(load.Max)));
        Assert.Equal(228_213_288, load.Mean * 8760, 0.5);
    }

    [Fact]
    public void Nyiso_has_eleven_zones_in_long_form_and_two_irregular_times()
    {
        (Timeline timeline, _) = Recipe("nyiso_20171122pal.csv");
        Study study = this.study.Read();

        Assert.Equal((11, 288, 5), (study.System.Areas.Count, timeline.StepCount, timeline.Step.TotalMinutes));
        Assert.Contains("2 irregular times", Assert.Single(study.Warnings));
        Assert.Contains("2017-11-22 00:07:34 (row 24); 2017-11-22 00:09:40", Without("irregular").Refusal());
    }

    [Fact]
    public void Eia_has_missing_hours_in_UTC()
    {
        (Timeline years, _) = Recipe("eia930_ERCO_raw.csv");
        Assert.Equal(["2016", "2017", "2018", "2019"], years.Years.Select(year => year.Label));

        this.study.Settings("single_period = true|" + File.ReadAllText(Without("years")["study.toml"]));
        Study study = this.study.Read();

        Assert.Equal((43_872, 74_533), (study.System.Timeline.StepCount, study.System.Areas[0].LoadMw.Max));
        Assert.Collection(
            study.Warnings,
            warning => Assert.Contains("246 steps with no value", warning),
            warning => Assert.Contains("all 1,828 days are taken as one period", warning));
        Assert.Contains("246 steps with no value", Without("gaps").Refusal());
    }

    [Fact]
    public void The_Eia_recipe_puts_the_peak_of_2019_in_the_hour_that_Ercots_own_series_does()
    {
        static DateTimeOffset PeakOf2019(Timeline timeline, Series load) =>
            timeline.Years.Single(year => year.Label == "2019") is var year
            ? timeline.TimeOf(Enumerable.Range(year.FirstStep, year.StepCount).MaxBy(step => load[step]))
            : default;
        PowerSystem ercot = Study.Read(Repository.Shared("data/ercot")).System;
        (Timeline timeline, Series load) = Recipe("eia930_ERCO_raw.csv");

        Assert.Equal(PeakOf2019(ercot.Timeline, ercot.Areas[0].LoadMw), PeakOf2019(timeline, load));
    }

    private (Timeline Timeline, Series Load) Recipe(string file)
    {
        File.Delete(study["load.csv"]);
        File.Copy(Repository.Shared($"data/operators/{file}"), study[file]);
        string recipe = RecipeTests.Blocks("toml").Single(block => block.Contains(file) && !block.Contains("[profiles]"));
        PowerSystem system = study.Settings(recipe).Read().System;
        return (system.Timeline, system.Areas[0].LoadMw);
    }

    private StudyFolder Without(string key) =>
        study.Settings(
            string.Join(
                '|', File.ReadAllLines(study["study.toml"]).Where(line => !line.StartsWith(key, StringComparison.Ordinal))));
}
