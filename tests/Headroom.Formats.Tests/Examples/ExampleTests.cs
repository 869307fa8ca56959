using Headroom.Formats.Examples;
using Headroom.Formats.Tables;
using Headroom.Model;

namespace Headroom.Formats.Tests.Examples;

public class ExampleTests
{
    [Fact]
    public void Rts79_has_the_published_totals()
    {
        PowerSystem system = Rts79.Build();
        system.Validate();
        Assert.Equal(32, system.Units.Sum(unit => unit.Count));
        Assert.Equal(3405, system.Units.Sum(unit => unit.NameplateMw));
        Assert.Equal(8736, system.Timeline.StepCount);
        Assert.Equal(2850, system.Areas[0].LoadMw.Max);
        Assert.Equal(2850, system.Network!.Buses.Sum(bus => bus.LoadShare));
        Assert.Equal(38, system.Network.Branches.Count);
    }

    [Fact]
    public void Rts79_has_the_load_of_the_published_tables_in_every_hour()
    {
        var faults = new Faults();
        Table Read(string name, string key) =>
            Table.Read(Repository.Shared($"data/rts79/{name}.csv"), faults, new TableOptions { CheckSpelling = false }, key);
        Table hours = Read("hourly", "hour_beginning"), days = Read("daily", "day");
        double[] expected = [..
            from week in Read("weekly", "week").Rows
            from day in days.Rows
            from hour in hours.Rows
            let column = week.Text("season") + (day.Text("day") is "Sat" or "Sun" ? "_weekend" : "_weekday")
            select 2850e-6 * week.Number("percent_of_annual_peak") * day.Number("percent_of_weekly_peak") * hour.Number(column)];
        faults.ThrowIfAny();
        Assert.Equal(expected, Rts79.Build().Areas[0].LoadMw.Values.ToArray(), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Demo_has_ten_years_of_plausible_weather()
    {
        PowerSystem system = Demo.Build();
        system.Validate();
        Series wind = system.Units.Single(unit => unit.Type == "wind").Profile!;
        Series solar = system.Units.Single(unit => unit.Type == "solar").Profile!;
        Assert.Equal(10, system.Timeline.Years.Count);
        Assert.InRange(wind.Mean, 0.3, 0.45);
        Assert.InRange(solar.Mean, 0.15, 0.25);
        Assert.All(Enumerable.Range(0, system.Timeline.StepCount / 24), day => Assert.Equal(0, solar[24 * day]));
    }
}
