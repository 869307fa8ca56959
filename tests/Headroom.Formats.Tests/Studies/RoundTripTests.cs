using System.Collections;
using System.IO.Compression;
using System.Reflection;
using Headroom.Model;
using Headroom.Risk;
using NodaTime;

namespace Headroom.Formats.Tests.Studies;

public sealed class RoundTripTests : IDisposable
{
    private const int Seeds = 60;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>A random system whose maintenance windows end on whole seconds, as those in files do.</summary>
    internal static PowerSystem Random(int seed)
    {
        static MaintenanceWindow Rounded(MaintenanceWindow window) =>
            window with { End = Instant.FromUnixTimeSeconds(window.End.ToUnixTimeSeconds()) };
        PowerSystem system = RandomSystem.Any(seed);
        return system with { Maintenance = [.. system.Maintenance.Select(Rounded)] };
    }

    [Theory]
    [InlineData("study", Seeds)]
    [InlineData("study.xlsx", 10)]
    public void A_study_is_read_back_as_it_was_written(string name, int seeds)
    {
        foreach ((int index, PowerSystem system) in Enumerable.Range(0, seeds).Select(Random).Prepend(Everything.Build()).Index())
        {
            var study = new Study("[A] \"name\"", system) { Criterion = new Criterion(Metric.EueMwh, 12.5) };
            Study back = WriteAndRead(study, $"{index}{name}");

            Assert.Equal(
                (index, InputHash.Of(system), study.Name, study.Criterion),
                (index, InputHash.Of(back.System), back.Name, back.Criterion));
        }
    }

    [Fact]
    public void The_round_trips_vary_every_property_of_the_model()
    {
        var values = new Dictionary<(Type, string), HashSet<object>>();
        void Visit(object value)
        {
            if (value is IEnumerable items and not string)
            {
                items.Cast<object>().ToList().ForEach(Visit);
            }
            else if (value?.GetType() is { IsClass: true, Namespace: "Headroom.Model" } type && value is not (Series or Timeline))
            {
                foreach (PropertyInfo property in type.GetProperties().Where(property => property.CanWrite))
                {
                    values.TryAdd((property.DeclaringType, property.Name), []);
                    object held = property.GetValue(value);
                    values[(property.DeclaringType, property.Name)]
                        .Add(held is IEnumerable list and not string ? string.Join('|', list.Cast<object>()) : held);
                    Visit(held);
                }
            }
        }

        Visit(Enumerable.Range(0, Seeds).Select(Random).Append(Everything.Build()).Append(Study.Read("rts79").System));

        Assert.Empty(values.Where(property => property.Value.Count < 2).Select(property => property.Key));
    }

    [Theory]
    [InlineData("demo")]
    [InlineData("rts79")]
    public void A_built_in_study_is_read_back_as_it_was_written(string name)
    {
        Study study = Study.Read(name);

        Assert.Equal(InputHash.Of(study.System), InputHash.Of(WriteAndRead(study).System));
    }

    [Fact]
    public void Weighted_years_from_July_with_a_gap_between_them_are_kept()
    {
        DateTimeZone zone = DateTimeZoneProviders.Tzdb["Australia/Sydney"];
        Instant July(int year) => zone.AtStartOfDay(new LocalDate(year, 7, 1)).ToInstant();
        Timeline timeline =
            Timeline.FromRuns([(July(2015), 366 + 365), (July(2020), 365)], TimeSpan.FromDays(1), zone, new AnnualDate(7, 1));
        var system =
            new PowerSystem { Timeline = timeline.WithWeights([1, 0, 2.5]), Areas = [new Area { Name = "NSW", LoadMw = 7 }] };

        Timeline back = WriteAndRead(new Study("s", system)).System.Timeline;

        Assert.Equal(system.Timeline.Years, back.Years);
        Assert.Equal(["2015/16", "2016/17", "2020/21"], back.Years.Select(year => year.Label));
    }

    [Theory]
    [InlineData(1, 15)]
    [InlineData(400, 1440)]
    public void A_single_period_keeps_its_steps(int steps, int minutes)
    {
        var timeline =
            Timeline.SinglePeriod(Instant.FromUtc(2020, 1, 1, 0, 0), steps, TimeSpan.FromMinutes(minutes), DateTimeZone.Utc);
        var system = new PowerSystem { Timeline = timeline, Areas = [new Area { Name = "1", LoadMw = 7 }] };

        Assert.Equal(InputHash.Of(system), InputHash.Of(WriteAndRead(new Study("s", system)).System));
    }

    [Theory]
    [InlineData("study")]
    [InlineData("study.xlsx")]
    public void Awkward_names_survive(string path)
    {
        string[] names =
        [
            "=1+1", "+SUM(A1)", "-2", "@cmd", "'=quoted", "../../escape", "a,b", "a;b", "12\" main", "NA", "007", "1e5", "#1",
            "day", "time",
            "zone", "name", "x (GW)", "load_kw", "<b>&amp;", "東京", "two\nlines", "HE", "MW", "a*2", "#long name, with spaces",
        ];
        foreach ((int index, string name) in names.Index())
        {
            PowerSystem system = Systems.Areas((name, [1, 2]), ("other", [3, 5]));
            system = system with
            {
                Units = [Systems.Unit(name, 5, area: name) with { Type = name, Profile = new Series([0.5, 1], name) }],
            };

            Assert.Equal(
                (name, InputHash.Of(system)),
                (name, InputHash.Of(WriteAndRead(new Study(name, system), $"{index}{path}").System)));
        }

        Assert.Equal(names.Length, Directory.GetFileSystemEntries(folder.Path).Length);
    }

    [Fact]
    public void A_name_never_becomes_a_formula()
    {
        var study =
            new Study("s", Systems.Areas(("=A1", [1, 2])) with { Units = [Systems.Unit("=HYPERLINK(1)", 5, area: "=A1")] });
        study.Write(folder["csv"]);
        study.Write(folder["book.xlsx"]);

        Assert.StartsWith("'=HYPERLINK(1),'=A1,", File.ReadAllLines(folder["csv/units.csv"])[1]);
        Assert.Equal("time,'=A1", File.ReadAllLines(folder["csv/load.csv"])[0]);
        using ZipArchive book = ZipFile.OpenRead(folder["book.xlsx"]);
        string xml = string.Concat(book.Entries.Select(entry => new StreamReader(entry.Open()).ReadToEnd()));
        Assert.Contains("HYPERLINK", xml);
        Assert.DoesNotMatch("<(x:)?f[ >]", xml);
    }

    [Fact]
    public void Scheduled_maintenance_is_written_for_review_and_a_moved_window_stands()
    {
        using var folder = new StudyFolder();
        string days = string.Concat(
            Enumerable.Range(0, 365).Select(day => $"{new DateOnly(2023, 1, 1).AddDays(day):yyyy-MM-dd},{50 + (day / 10)}|"));
        Study study = folder.With("load.csv", "time,A|" + days)
            .With("units.csv", "name,capacity_mw,maintenance_weeks|G,100,2|H,100,0").Read();
        Assert.Equal(14, study.System.Maintenance.Sum(window => (window.End - window.Start).TotalDays));
        Assert.Equal(InputHash.Of(study.System), InputHash.Of(WriteAndRead(study).System));

        this.folder.Write("study/maintenance.csv", "unit,start,end,scheduled\nG,2023-12-01,2023-12-15,yes\n");

        Assert.Equal(
            Instant.FromUtc(2023, 12, 1, 0, 0), Assert.Single(Study.Read(this.folder["study"]).System.Maintenance).Start);
    }

    [Fact]
    public void Nothing_is_replaced_and_nothing_is_left_half_written()
    {
        var study = new Study("s", Systems.OneArea(1, 2));
        folder.Write("mine/notes.txt", "keep");

        Assert.Contains("already exists", Assert.Throws<InputException>(() => study.Write(folder["mine"])).Message);
        Assert.Contains(
            "cannot be written", Assert.Throws<InputException>(() => study.Write(folder["mine/notes.txt/x"])).Message);
        Assert.Equal(
            [folder["mine"], folder["mine/notes.txt"]],
            Directory.GetFileSystemEntries(folder.Path, "*", SearchOption.AllDirectories).Order());
    }

    private Study WriteAndRead(Study study, string name = "study")
    {
        study.Write(folder[name]);
        return Study.Read(folder[name]);
    }
}
