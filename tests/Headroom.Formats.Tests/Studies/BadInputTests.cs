using System.IO.Compression;
using Headroom.Formats.Tables;

namespace Headroom.Formats.Tests.Studies;

public sealed class BadInputTests : IDisposable
{
    private readonly StudyFolder study = new();

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("units.csv", "name,type|G,gas",
        "units.csv: the column capacity_mw is missing. Add it. The header has name, type.")]
    [InlineData("units.csv", "name,capacity_mw,area|G,1,B",
        "units.csv, row 2, area: there is no area \"B\" in the load's columns. Choose from A.")]
    [InlineData("units.csv", "name,capacity_mw,FOR|G,1,8",
        "units.csv, row 2, FOR: 8 is above 1. For 8 percent write 0.08 or 8%.")]
    [InlineData("units.csv", "name,capacity_mw|G,1|G,2",
        "row 3, name: \"G\" is already the name of a resource (units.csv, row 2)")]
    [InlineData("units.csv", "name,capacity_mw,count|G,1,1.5", "row 2, count: 1.5 is not a whole number")]
    [InlineData("units.csv", "name,capacity_mw,profile|G,1,wind", "row 2, profile: there is no series \"wind\" in the profiles")]
    [InlineData("units.csv", "name,capacity_mw,FOR,mttf_h,mttr_h|G,1,0.2,950,50",
        "FOR: 0.2 contradicts the mean times to failure and repair, which give 0.05")]
    [InlineData("units.csv", "name,capacity_mw,failures_per_year,mttf_h|G,1,3,876", "3 contradicts mttf_h, which gives 10")]
    [InlineData("units.csv", "name,capacity_mw,FOR,mttr_h|G,1,0.1,0", "mttr_h: 0 would mean that outages take no time")]
    [InlineData("units.csv", "name,capacity_mw,derate_mw|G,10,5", "derate_rate: there is no such column")]
    [InlineData("units.csv", "name,capacity_mw,derate_mw,derate_rate|G,10,15,0.1", "derate_mw: 15 is above the capacity of 10")]
    [InlineData("units.csv", "name,capacity_mw,common_mode|G,10,pipe", "there is no group \"pipe\" in common_modes.csv")]
    [InlineData("units.csv", "name,capacity_mw,count|G,1,100000|H,1,100000|I,1,1", "more than 200,000 units, which is the limit")]
    [InlineData("units.xlsx", "name,capacity_mw|G,1", "units.csv and units.xlsx both give the table units")]
    [InlineData("storge.csv", "name,power_mw,energy_mwh|S,1,1",
        "storge.csv: a study has no table of this name, but it looks like storage")]
    [InlineData("storage.csv", "name,power_mw,energy_mwh,charge_efficiency|S,1,1,85",
        "85 is above 1. For 85 percent write 0.85 or 85%")]
    [InlineData("storage.csv", "name,power_mw,energy_mwh,duration_h|S,10,40,2",
        "duration_h: 2 contradicts energy_mwh and power_mw")]
    [InlineData("storage.csv", "name,capacity|S,10", "the column capacity could be power_mw or energy_mwh")]
    [InlineData("ties.csv", "name,from_area,to_area,forward_mw|T,A,A,5", "to_area: \"A\" is also where the tie starts")]
    [InlineData("maintenance.csv", "unit,start,end|G,2024-01-02,2024-01-01", "row 2, end: \"2024-01-01\" is not after the start")]
    [InlineData("maintenance.csv", "unit,start,end|G,01/02/2024,03/02/2024", "could have the day or the month first")]
    [InlineData("branches.csv", "name,from_bus,to_bus,reactance_pu|L,1,2,0.1", "the study has branches but no buses")]
    [InlineData("load.csv", "A|1|2", "load.csv: the column time is missing")]
    [InlineData("load.csv", "time,A", "there are no rows under the header")]
    [InlineData("load.csv", "time,A|2024-01-01 00:00,1|2024-01-01 01:00,1|2024-01-01 03:00,1",
        "load.csv, A: 1 step with no value, in 1 gap: 2024-01-01 02:00.")]
    [InlineData("load.csv", "time,A|2024-01-01 00:00,1|2024-01-01 01:00,|2024-01-01 02:00,1",
        "1 step with no value, in 1 gap: 2024-01-01 01:00.")]
    [InlineData("load.csv", "time,A|2024-01-01 00:00,1|2024-01-01 01:00,1|2024-01-01 01:00,2",
        "1 duplicate time: 2024-01-01 01:00 (row 4).")]
    [InlineData("load.csv", "time,A|2024-01-01 00:00,1|2024-01-01 01:00,1O", "load.csv, row 3, A: \"1O\" is not a number")]
    [InlineData("load.csv", "time,A|2024-01-01 00:00,1|2024-02-30 01:00,1",
        "row 3, time: \"2024-02-30 01:00\" is not a date and time")]
    [InlineData("load.csv", "time,A,A|2024-01-01 00:00,1,2", "two columns are named \"A\"")]
    [InlineData("load.csv", "time,A|2024-01-01 00:00,\"43,770\"", "\"43,770\" could be 43770 or 43.77")]
    [InlineData("study.toml", "format = 1|time_zon = \"UTC\"",
        "study.toml, line 2, time_zon: there is no such setting. Did you mean time_zone?")]
    [InlineData("study.toml", "[nodal]|vol = 5", "study.toml, line 2, nodal.vol: there is no such setting. Did you mean voll?")]
    [InlineData("study.toml", "[nodel]|voll = 5", "line 1, nodel: there is no such setting. Did you mean nodal?")]
    [InlineData("study.toml", "time_zone = \"America/Chicgo\"", "Did you mean America/Chicago?")]
    [InlineData("study.toml", "start = \"2500-01-01\"", "1800 to 2400, which are the limit")]
    [InlineData("maintenance.csv", "unit,start,end|G,2024-01-01,9999-12-31", "1800 to 2400, which are the limit")]
    [InlineData("study.toml", "format = 2", "This version of Headroom reads format 1")]
    [InlineData("study.toml", "name = Texas", "line 1: \"name = Texas\" is not valid TOML")]
    [InlineData("study.toml", "[load]|file = \"C:\\data\\load.csv\"", "write / for each backslash")]
    [InlineData("study.toml", "[load]|gaps = \"interpolat\"", "Did you mean interpolate?")]
    [InlineData("study.toml", "[load]|file = \"raw/*.csv\"", "no file matches \"raw/*.csv\"")]
    [InlineData("study.toml", "[load]|columns = [\"B\"]", "load.csv: there is no series \"B\". Choose from A.")]
    [InlineData("study.toml", "[load_uncertainty]|sigma = 2", "2 is above 1. For 2 percent write 0.02 or 2%")]
    [InlineData("study.toml", "[load_uncertainty]|factors = [1, 2]|probabilities = [0.5, 0.4]", "they add up to 0.9")]
    [InlineData("study.toml", "[criterion]|metric = \"eue_mwh\"", "eue_mwh has no usual target")]
    [InlineData("study.toml", "year_start = \"07/01\"", "Write month and day")]
    public void A_fault_names_its_place_value_and_cure(string file, string text, string expected) =>
        Assert.Contains(expected, study.With(file, text).Refusal());

    [Fact]
    public void Series_of_different_lengths_are_refused_with_both_spans()
    {
        study.With("units.csv", "name,capacity_mw,profile|W,1,wind")
            .With("profiles.csv", "time,wind|2024-01-01 00:00,1|2024-01-01 01:00,0");

        Assert.Contains(
            "profiles.csv, wind: 1 step with no value, in 1 gap: 2024-01-01 02:00. The series differ in length. It runs from " +
            "2024-01-01 00:00 to 2024-01-01 01:00, and the study from 2024-01-01 00:00 to 2024-01-01 02:00.",
            study.Refusal());
    }

    [Fact]
    public void Faults_in_all_files_are_listed_at_once_and_each_once()
    {
        study.Settings("nme = \"x\"")
            .With("load.csv", "time,A|2024-01-01 00:00,1|2024-01-01 01:00,1|2024-01-01 03:00,1")
            .With("units.csv", "name,capacity_mw,area,FOR|G,-1,B,8|H,x,A,0.1")
            .With("storage.csv", "name,energy_mwh|S,1")
            .With("maintenance.csv", "unit,start,end|G,2024-01-01,2024-01-02");

        IReadOnlyList<string> faults = Assert.Throws<InputException>(study.Read).Faults;

        Assert.Equal(
            ["load.csv, A", "storage.csv", "study.toml, line 1, nme", "units.csv, row 2, FOR", "units.csv, row 2, area",
                "units.csv, row 2, capacity_mw", "units.csv, row 3, capacity_mw"],
            faults.Select(fault => fault[..fault.IndexOf(':')]).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void A_missing_table_is_named()
    {
        File.Delete(study["load.csv"]);

        Assert.StartsWith("load.csv: the study has no such file, and needs one.", study.Refusal());
    }

    [Fact]
    public void A_file_past_the_size_limit_is_refused_unread()
    {
        using (FileStream file = File.Create(study["load.csv"]))
        {
            file.SetLength(Limits.FileBytes + 1);
        }

        Assert.Contains("above the limit of 2,000,000,000", study.Refusal());
    }

    [Theory]
    [InlineData(",1", Limits.Columns, "more than 16,384 columns")]
    [InlineData("\n", Limits.Rows + 1, "more than 20,000,000 rows")]
    [InlineData("x", 40_000, "more than 32,767 characters")]
    public void A_table_past_a_limit_is_refused(string unit, int times, string expected) =>
        Assert.Contains(expected, study.With("units.csv", "name" + string.Concat(Enumerable.Repeat(unit, times))).Refusal());

    [Fact]
    public void A_workbook_that_expands_enormously_is_refused_unopened()
    {
        using (ZipArchive book = ZipFile.Open(study["big.xlsx"], ZipArchiveMode.Create))
        using (Stream sheet = book.CreateEntry("xl/worksheets/sheet1.xml").Open())
        {
            byte[] megabyte = new byte[1 << 20];
            Enumerable.Range(0, 100).ToList().ForEach(_ => sheet.Write(megabyte));
        }

        Assert.Contains(
            "expand to 104,857,600. The limit is", Assert.Throws<InputException>(() => Study.Read(study["big.xlsx"])).Message);
    }

    [Fact]
    public void Settings_nested_past_the_limit_are_refused() =>
        Assert.Contains("nested more than 32 deep", study.Settings("years = " + new string('[', 100_000)).Refusal());
}
