using System.Text.RegularExpressions;
using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Formats.Tests.Studies;
using Headroom.Formats.Tests.Tables;
using Headroom.Formats.TimeSeries;

namespace Headroom.Formats.Tests.TimeSeries;

public sealed partial class SeriesSettingsFuzzTests
{
    /// <summary>Every setting, with values that suit some of the files and not others.</summary>
    private static readonly Dictionary<string, string[]> Values = new()
    {
        ["file"] = ["'data.csv'", "'book.xlsx'", "'none.csv'"],
        ["files"] = ["'d*.csv'", "['data.csv', 'data.csv']", "'*'"],
        ["sheet"] = ["'A'", "'C'"],
        ["sheets"] = ["'*'", "['A', 'B']", "[]"],
        ["header_row"] = ["0", "1", "2", "30"],
        ["last_row"] = ["1", "3", "26"],
        ["keep"] = ["{ Fuel = 'Wind' }", "{ Hour = [1, 2] }", "{ A = 1 }"],
        ["drop"] = ["{ zone = 'A' }", "{ Fuel = 'Coal' }", "{ Date = '' }"],
        ["layout"] = ["'step-rows'", "'day-rows'", "'day-headings'", "'year-columns'"],
        ["merge_tabs"] = ["true", "false"],
        ["decimal_mark"] = ["','", "'.'"],
        ["date_order"] = ["'day-first'", "'month-first'"],
        ["encoding"] = ["'windows-1250'"],
        ["time_zone"] = ["'America/Chicago'", "'America/Sao_Paulo'", "'Australia/Lord_Howe'", "'Pacific/Apia'", "'UTC+14'"],
        ["time_column"] = ["'time'", "'Date'", "'A'"],
        ["date_column"] = ["'Date'", "'Hour'"],
        ["hour_column"] = ["'Hour'", "'A'"],
        ["minute_column"] = ["'Hour'", "'B'"],
        ["period_column"] = ["'Hour'", "'1'"],
        ["stamps"] = ["'start'", "'end'", "'period'"],
        ["start"] = ["2024-02-28", "'2400-12-31 23:00'", "1800-01-01"],
        ["step_minutes"] = ["1", "7", "30", "1440"],
        ["replace_dates"] = ["true"],
        ["calendar"] = ["'365-day'", "'standard'"],
        ["first_year"] = ["1800", "1984", "2400"],
        ["shift_years"] = ["1", "-200", "4"],
        ["columns"] =
        [
            "['A']", "{ A = { add = ['A', 'B'] } }", "{ A = { subtract = 'B' } }", "{ A = 'Wind' }",
            "{ A = { add = ['A'], subtract = ['data'] } }",
        ],
        ["name_column"] = ["'zone'", "'Fuel'", "'Date'"],
        ["value_column"] = ["'mw'", "'Total'"],
        ["sum_over"] = ["'part'", "['Fuel', 'Total']"],
        ["unit"] = ["'MWh'", "'kW'", "'%'", "'F'"],
        ["divide_by"] = ["100", "'B'", "{ A = 'B' }", "{ A = 1e-6 }"],
        ["gaps"] = ["'interpolate'", "'previous'", "'previous-day'", "'zero'"],
        ["duplicates"] = ["'first'", "'last'", "'mean'"],
        ["irregular"] = ["'drop'"],
        ["resample"] = ["'max'", "'min'"],
        ["peak_mw"] = ["9", "1e8"],
        ["energy_mwh"] = ["100", "1e12"],
        ["median_peak_mw"] = ["9", "1e-300"],
        ["mean_energy_mwh"] = ["100", "5e4"],
    };

    private static readonly string[] Tops =
        ["", "", "", "step_minutes = 120", "step_minutes = 5", "years = [1984]", "single_period = true", "end = 2024-03-01"];

    /// <summary>Each file, with the settings that read it.</summary>
    private static readonly (string Settings, string File)[] Files =
    [
        ("columns = { A = { add = ['A'], subtract = ['B'] } }",
            "time,A,B" + Rows.Of(6, i => $"2024-02-28 {18 + i}:00,{9 + i},{i}")),
        ("calendar = '365-day'", "date,A,B|2024-02-27,1,2|2024-02-28,2,2|2024-03-01,3,4|2024-03-02,4,4"),
        ("name_column = 'zone'|sum_over = 'part'",
            "time,zone,part,mw" + Rows.Of(8, i => $"2024-01-01 0{i / 2}:00,A,P{i % 2},{i}")),
        ("layout = 'day-rows'|columns = { A = 'Wind' }", $"Date,Fuel,Total,{Rows.Cells(1, 25)}"
            + Rows.Of(4, i => $"2024-11-0{3 + (i / 2)},{(i % 2 == 0 ? "Wind" : "Coal")},300,{Rows.Cells(1, 24)},")),
        ("layout = 'day-rows'|columns = ['A']", $"Date,{DayRowsTests.Quarters}|2018-11-04,{Rows.Cells(1, 96)}|2011-12-30,1"),
        ("layout = 'day-headings'", "Hour,A,B|\"March 10, 2024\"" + Rows.Of(24, i => $"{i + 1},{i},5")),
        ("layout = 'day-headings'|merge_tabs = true|last_row = 26|columns = { A = 'GEO' }", DayHeadingsTests.Watch("11/14/17")),
        ("layout = 'year-columns'|columns = ['A']",
            "Date,Hour,1984" + Rows.Of(48, i => $"{(i < 24 ? "28.02." : "01.03.")},{(i % 24) + 1},{i}")),
        ("layout = 'year-columns'|columns = ['A']",
            "Date,1983,1984" + Rows.Of(365, day => $"{new DateOnly(2030, 1, 1).AddDays(day):dd.MM.},{day},{2 * day}")),
    ];

    [Fact]
    public void Every_setting_is_fuzzed_and_is_in_the_manual()
    {
        string manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "series-settings.md"));
        Section section =
            SettingsFile.Parse(string.Concat(Values.Keys.Select(key => $"{key} = 0\n")), "study.toml", new Faults());
        string code = string.Concat(((string[])["TimeSeries/SeriesSource.cs", "Tables/RowChoice.cs"])
            .Select(file => File.ReadAllText(Path.Combine(Repository.Root, "src", "Headroom.Formats", file))));

        SeriesSource.Read(section, TableOptions.Default, isLoad: true);
        SeriesSource.Read(section, TableOptions.Default, isLoad: false);
        int faultsBefore = section.Faults.Count;
        section.RefuseUnknown();

        Assert.Equal(faultsBefore, section.Faults.Count);
        Assert.All(KeyThatIsRead().Matches(code), key => Assert.Contains(key.Groups[1].Value, Values.Keys));
        Assert.All(Values.Keys, key => Assert.Contains($"`{key}`", manual));
    }

    [Fact]
    public void Any_settings_on_any_layout_give_a_system_or_a_clear_error()
    {
        using var study = new StudyFolder();
        const string Sheet = "time,A,B|2024-01-01 00:00,1,2|2024-01-01 01:00,3,0";
        new Book().Sheet("A", Sheet).Sheet("B", Sheet).Save(study["book.xlsx"]);
        string[] keys = [.. Values.Keys];

        Fuzzer.Run(1500, random =>
        {
            (string suiting, string file) = Files[random.Next(Files.Length)];
            string Settings(bool isLoad, int changes)
            {
                var lines = $"file = 'data.csv'|{suiting}".Split('|').ToDictionary(line => line.Split(' ')[0]);
                foreach (string key in random.GetItems(keys, changes).Where(key => !isLoad || key != "divide_by"))
                {
                    lines[key] = $"{key} = {Values[key][random.Next(Values[key].Length)]}";
                }

                lines.Remove(changes > 0 && random.Next(6) == 0 ? "layout" : "");
                return $"[{(isLoad ? "load" : "profiles")}]\n{string.Join('\n', lines.Values)}\n";
            }

            bool inLoad = random.Next(3) > 0;
            string settings = $"{Tops[random.Next(Tops.Length)]}\n"
                + Settings(isLoad: true, inLoad ? random.Next(4) : 0) + (inLoad ? "" : Settings(isLoad: false, random.Next(4)));
            file = file.Replace('|', '\n');
            File.WriteAllText(study["study.toml"], random.Next(6) == 0 ? Fuzzer.Mutate(settings, random) : settings);
            File.WriteAllText(study["data.csv"], random.Next(2) == 0 ? Fuzzer.Mutate(file, random) : file);
            study.With("units.csv", $"name,capacity_mw,profile|G,100,{(inLoad ? "" : "A")}");
            study.Read().Review();
        });
    }

    [GeneratedRegex("""(?:section\.\w+(?:<\w+>)?\(|new\sColumn\(|\(section,\s)"(\w+)" """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex KeyThatIsRead();
}
