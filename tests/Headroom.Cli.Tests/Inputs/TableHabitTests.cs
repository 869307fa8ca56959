using System.Text.RegularExpressions;

namespace Headroom.Cli.Tests.Inputs;

/// <summary>Spreadsheet habits give the right figures, or a message whose advice leads to them.</summary>
public sealed class TableHabitTests : IDisposable
{
    private const string LastUnit = "Wind,North,wind,300,1,wind,,";

    private readonly CleanStudy study = new();

    public void Dispose() => study.Dispose();

    [Fact]
    public void The_clean_study_draws_no_warning() => study.AssertClean();

    // The firm units of North are 1,000 + 2 x 200.5 + 2 x 50 = 1,501 MW, those of South 800, and the gas units 1,301.
    [Theory]
    [InlineData("units.csv", "Total North,North,,1501,,,,")]
    [InlineData("units.csv", "North total,,,1801,,,,")]
    [InlineData("units.csv", "Sum of gas,,gas,1301,11,,0.06,45")]
    [InlineData("units.csv", "Gesamt,,,1800.5,13,,,")]
    [InlineData("units.csv", "Subtotal South,South,,800,,,,|TOTAL (MW),,,2601,,,,")]
    [InlineData("units.csv", ",,,2601,,,,")]
    [InlineData("storage.csv", "Total storage,,181,1600,,")]
    [InlineData("ties.csv", "Total transfer,North,South,1300,75.5,,")]
    public void A_total_is_left_out_with_a_warning(string file, string rows)
    {
        CliRun run = study.Append(file, rows).Assess();

        Assert.Equal(CleanStudy.LolhHours, run.Mean("system", "lolh_hours"), 0.0005);
        Assert.All(CleanStudy.Warnings(run), warning => Assert.Matches($"^{file}, row .* total.* left out", warning));
        Assert.Equal(rows.Split('|').Length, CleanStudy.Warnings(run).Length);
    }

    [Fact]
    public void A_total_of_two_units_leaves_the_risk_of_those_two()
    {
        OneArea(330, "name,capacity_mw,forced_outage_rate,mttr_h|G1,200,0.05,24|G2,200,0.05,24|Total capacity,400,,");

        CliRun run = CliRun.Json("assess", study.Path, "--engine", "exact");

        // Both units are needed.
        Assert.Equal(1 - (0.95 * 0.95), run.Mean("system", "lole_peak_days"), 1e-12);
        Assert.Contains("\"Total capacity\" is a total", Assert.Single(CleanStudy.Warnings(run)));
    }

    [Theory]
    [InlineData("Total Energies Cogen,North,gas,320,1,,0.05,50", "is named like a total")]
    [InlineData("Total Refinery,South,nuclear,350,1,,0.05,50", "is named like a total")]
    [InlineData("Peaker Station,South,gas,90,1,,0.05,50|Peaker A,South,gas,40,1,,0.05,50|Peaker B,South,gas,50,1,,0.05,50",
        "\"Peaker Station\" equals the sum of other rows")]
    [InlineData("All plants,South,gas,2500,1,,0.05,50", "seems to sum up other rows")]
    [InlineData("Average,South,gas,300,1,,0.05,50", "seems to sum up other rows")]
    [InlineData("South,South,gas,800,1,,0.05,50", "equals the sum of other rows")]
    [InlineData("Everything,North,gas,2601,1,,0.05,50", "equals the sum of other rows")]
    public void A_row_that_may_be_a_total_is_counted_and_questioned(string row, string finding)
    {
        CliRun run = study.Append("units.csv", row).Assess();

        Assert.Contains(finding, Assert.Single(CleanStudy.Warnings(run)));
        Assert.NotEqual(CleanStudy.LolhHours, run.Mean("system", "lolh_hours"), 0.01);
    }

    [Theory]
    [InlineData("Big,South,gas,800,1,,0.05,50")]
    [InlineData("TotalEnergies Bayet,South,gas,440,1,,0.05,50")]
    [InlineData("Total Normandie,South,gas,120,1,,0.05,50")]
    [InlineData("Old mill,South,closed cycle,120,1,,0.05,50")]
    [InlineData("Summit,South,gas,250,1,,0.05,50")]
    [InlineData("Windsor,South,gas,250,1,,0.05,50")]
    [InlineData("Purchase,South,firm import,120,1,,,")]
    [InlineData("Second farm,South,wind,40,,wind,N/A,-")]
    public void An_ordinary_row_draws_no_warning(string row) => Assert.Empty(study.Append("units.csv", row).Warnings());

    [Theory]
    [InlineData("units.csv", "1000,1,,0.04,150", "1000, -   ,,0.04,150",
        "\"-\" stands where a number is expected, in count of row 2")]
    [InlineData("units.csv", "1000,1,,0.04,150", "1000,1,,N/A,N/A", "units.csv, row 2: Nuclear cannot fail")]
    [InlineData("units.csv", "1000,1,,0.04,150", "1000,1,,0,150", "units.csv, row 2: Nuclear cannot fail")]
    [InlineData("units.csv", "1000,1,,0.04,150", "1000,1,,0.96,150", "Nuclear is on forced outage for more than half")]
    [InlineData("units.csv", "200,3,,", "200,,,", "count is blank in row 5 (Combined S)")]
    [InlineData("units.csv", "0.04,150|Combined N,North,gas,200.5,2,,0.05", "4%,150|Combined N,North,gas,200.5,2,,0.5",
        "has no percent sign in row 3 (Combined N)")]
    [InlineData("units.csv", LastUnit, LastUnit + "|NUCLEAR,North,nuclear,1000,1,,0.04,150",
        "NUCLEAR, Nuclear are names that differ")]
    [InlineData("units.csv", LastUnit, LastUnit + "|Hornsea,North,Offshore Wind,399,1,,,",
        "Hornsea is wind or solar with no profile")]
    [InlineData("units.csv", LastUnit, LastUnit + "|Moss,North,Batteries,90,1,,0.02,9", "Moss is storage among the units")]
    [InlineData("units.csv", "Peaker N,", "# Peaker N,", "a # does not set aside row 4")]
    [InlineData("units.csv", "name,area", "Old,North,coal,90,1,,0.1,40|name,area",
        "row 1: \"Old, North, coal, 90, 1, 0.1, 40\" stands above")]
    [InlineData("units.csv", "name,area", "Outage rates in percent|name,area",
        "names the unit percent, but forced_outage_rate was not")]
    [InlineData("units.csv", "name,area", "All ratings in GW|name,area", "names the unit GW, but capacity_mw was not")]
    [InlineData("units.csv", "North,nuclear,", "North,nuclear (mothballed),", "row 2: it says \"nuclear (mothballed)\"")]
    [InlineData("units.csv", "Peaker S,", "# Retired units|Peaker S,", "the rows under \"# Retired units\" are in service")]
    [InlineData("units.csv", "capacity_mw,count", "Capacity (MW),Units", "as the capacity of each of the units that Units")]
    [InlineData("units.csv", "North,nuclear,", "North,,", "row 2 (Nuclear) alone has no type")]
    [InlineData("storage.csv", "100,400,", "100,4,", "Battery would run empty in under 6 minutes")]
    [InlineData("storage.csv", "400,0.85,0.5", "400,0.85,", "initial_soc is blank in row 2 (Battery)")]
    [InlineData("storage.csv", "400,0.85,0.5", "400,n/a,0.5", "charging has no loss")]
    [InlineData("ties.csv", "1200,25,", "1200,,", "backward_mw is blank in row 3 (Link B)")]
    [InlineData("ties.csv", "25,0.1,", "25,0.44,", "Link B is on forced outage for more than a quarter")]
    [InlineData("ties.csv", "Link A,North,South,100,50.5,0.02,12|Link B,North,South,1200,25,0.1,12", "Link A,North,South,9,9,-,-",
        "in mttr_h of row 2 (Link A), forced_outage_rate of row 2")]
    public void A_default_that_flatters_is_told(string file, string text, string with, string finding) =>
        Assert.Contains(
            study.Replace(file, text, with).Warnings(), warning => warning.Contains(finding, StringComparison.Ordinal));

    [Fact]
    public void A_count_of_zero_in_place_of_the_dash_leaves_every_hour_short()
    {
        study.Replace("units.csv", "1000,1,,", "1000,0,,");

        Assert.Equal(72, study.Assess().Mean("system", "lolh_hours"), 0.05);
    }

    [Theory]
    [InlineData("forced_outage_rate,mttr_h", "FO rate,Downtime", "FO rate", "Downtime")]
    [InlineData("forced_outage_rate,mttr_h", "Unplanned,Mean outage length (h)", "Unplanned", "Mean outage length (h)")]
    [InlineData("count", "No. of units", "No. of units")]
    [InlineData("count", "# of units", "# of units")]
    [InlineData("count", "NbBlocks", "NbBlocks")]
    [InlineData("forced_outage_rate", "forced_outage_rat", "forced_outage_rat")]
    [InlineData("forced_outage_rate", "EFORd (%)", "EFORd (%)")]
    public void Renaming_an_unknown_column_as_advised_gives_the_clean_figures(string ours, string theirs, params string[] headers)
    {
        study.Replace("units.csv", ours, theirs);

        foreach (string header in headers)
        {
            study.Replace("units.csv", header, AdvisedName(header));
        }

        study.AssertClean();
    }

    [Fact]
    public void Advice_for_a_misspelt_column_keeps_its_unit()
    {
        study.Replace("storage.csv", "energy_mwh", "Enrgy (GWh)").Replace("storage.csv", ",400,", ",0.4,")
            .Replace("storage.csv", ",1200,", ",1.2,");

        study.Replace("storage.csv", "Enrgy (GWh)", AdvisedName("Enrgy (GWh)")).AssertClean();
    }

    // Eleven units of 100 MW against 950 MW are short unless ten or more are in service.
    [Theory]
    [InlineData("Availability", "94%", false)]
    [InlineData("Availability (%)", "94", false)]
    [InlineData("De-Rate", "0.94", true)]
    [InlineData("De-rating factor", "94%", true)]
    [InlineData("Avail. factor", "94", true)]
    [InlineData("EFOR rate", "6", true)]
    [InlineData("FOR", "0.94", true)]
    public void Ninety_four_percent_available_is_six_percent_out(string header, string value, bool needsAdvice)
    {
        OneArea(950, $"name,capacity_mw,count,mttr_h,{header}|gas,100,11,50,{value}");
        if (needsAdvice)
        {
            study.Replace("units.csv", header, AdvisedName(header == "FOR" ? "gas" : header));
        }

        CliRun run = CliRun.Json("assess", study.Path, "--engine", "exact");

        double served = Math.Pow(0.94, 11) + (11 * Math.Pow(0.94, 10) * 0.06);
        Assert.Equal(24 * (1 - served), run.Mean("system", "lolh_hours"), 1e-9);
        Assert.Empty(CleanStudy.Warnings(run));
    }

    [Fact]
    public void A_derating_factor_as_a_profile_is_a_firm_share_of_capacity()
    {
        OneArea(950, "name,capacity_mw,count,De-Rate|gas,100,11,0.85");
        Assert.Contains("holds shares, as a de-rating factor does", study.Refusal());

        study.Replace("units.csv", "De-Rate", "profile");

        Assert.Equal(24 * (950 - 935), CliRun.Json("assess", study.Path, "--engine", "exact").Mean("system", "eue_mwh"), 1e-6);
    }

    [Fact]
    public void A_stations_whole_capacity_beside_its_number_of_units_is_split_as_advised()
    {
        OneArea(950, "name,Installed capacity (MW),Number of units,FOR,MTTR|gas,1100,11,0.06,50");

        study.Replace("units.csv", "Number of units", AdvisedName("Number of units"));

        CliRun run = CliRun.Json("assess", study.Path, "--engine", "exact");
        Assert.Equal(24 * (1 - Math.Pow(0.94, 11) - (11 * Math.Pow(0.94, 10) * 0.06)), run.Mean("system", "lolh_hours"), 1e-9);
        Assert.Empty(CleanStudy.Warnings(run));
    }

    [Fact]
    public void A_row_for_each_direction_of_a_link_is_one_link_as_advised()
    {
        study.Write("ties.csv", "name,from,to,capacity_mw,backward_mw|Link,North,South,120,40");
        double oneRow = study.Assess().Mean("system", "eue_mwh");
        study.Write("ties.csv", "name,from,to,capacity_mw|N to S,North,South,120|S to N,South,North,40");
        Assert.NotEqual(oneRow, study.Assess().Mean("system", "eue_mwh"), 1.0);

        Match advice = Regex.Match(Assert.Single(study.Warnings()), @"state (.*) under (\[.*\]) in");

        CliRun run = study.Append("study.toml", $"{advice.Groups[2]}|{advice.Groups[1]}").Assess();
        Assert.Equal(oneRow, run.Mean("system", "eue_mwh"), 1e-6);
        Assert.Empty(CleanStudy.Warnings(run));
    }

    [Fact]
    public void A_column_of_percentages_is_mended_whole_and_not_only_above_one()
    {
        study.Replace("ties.csv", "0.02,", "2,").Replace("ties.csv", "0.1,", "10,");
        Assert.Contains("put (%) after its header", study.Refusal());

        study.Replace("ties.csv", "forced_outage_rate", "forced_outage_rate (%)").AssertClean();
    }

    [Theory]
    [InlineData("Outage Rate", 0.44)]
    [InlineData("Outage Rate", 0.02)]
    [InlineData("Outage Rate", 1.3)]
    [InlineData("Outage Rate (1/yr)", 0.44)]
    public void A_lines_outages_in_a_year_are_not_a_share_of_the_time(string header, double perYear)
    {
        string row = FormattableString.Invariant($"T,North,South,20,{perYear},10");
        study.Write("ties.csv", $"name,from_area,to_area,forward_mw,{header},Outage Duration|{row}");

        study.Replace("ties.csv", header, AdvisedName(header));

        double rate = Headroom.Formats.Study.Read(study.Path).System.Ties[0].Outages.ForcedOutageRate.Max;
        Assert.Equal(10 / ((8760 / perYear) + 10), rate, 1e-12);
        Assert.Empty(study.Warnings());
    }

    [Theory]
    [InlineData("All capacities in kW|", "")]
    [InlineData("Fleet of 2.6 GW|Ratings (kW)||", "")]
    [InlineData("", "# capacity in kilowatts")]
    public void A_unit_in_a_title_or_remark_is_used_and_told(string above, string below)
    {
        string units = Regex.Replace(File.ReadAllText(study["units.csv"]), @"(?<=(nuclear|gas|wind),)[\d.]+(?=,\d)",
            size => FormattableString.Invariant(
                $"{1000 * decimal.Parse(size.Value, System.Globalization.CultureInfo.InvariantCulture):0}"));
        CliRun run = study.Write("units.csv", above + units.Replace("capacity_mw", "Capacity") + below).Assess();

        Assert.Equal(CleanStudy.LolhHours, run.Mean("system", "lolh_hours"), 0.0005);
        string header =
            Regex.Match(Assert.Single(CleanStudy.Warnings(run)), @"so Capacity was read in it.* as in (.*)\.$").Groups[1].Value;
        study.Replace("units.csv", "Capacity", header).AssertClean();
    }

    [Theory]
    [InlineData("# Peak demand in GW: see the load|", "")]
    [InlineData("Converted from a register in kW|", "")]
    [InlineData("", "# Plants whose size is given in kW are left out")]
    public void A_unit_that_the_sizes_do_not_bear_out_is_questioned_and_not_used(string above, string below)
    {
        CliRun run = study.Replace("units.csv", "name,area,type,capacity_mw", $"{above}name,area,type,Capacity")
            .Append("units.csv", below).Assess();

        Assert.Equal(CleanStudy.LolhHours, run.Mean("system", "lolh_hours"), 0.0005);
        Assert.Contains("but Capacity was not read in it", Assert.Single(CleanStudy.Warnings(run)));
    }

    [Fact]
    public void The_advice_on_a_column_of_status_leaves_out_the_retired_rows()
    {
        string[] lines = File.ReadAllLines(study["units.csv"]);
        study.Write("units.csv", $"{lines[0]},Status|Old,North,coal,500,1,,0.1,60,Retired|{string.Join(",OP|", lines[1..])},OP");

        Match advice = Regex.Match(Assert.Single(study.Warnings()), @"state (drop.*\]) under (\[.*\]) in");

        study.Append("study.toml", $"{advice.Groups[2]}|{advice.Groups[1]}").AssertClean();
    }

    [Theory]
    [InlineData("name,capacity_mw,FOR (%),MTTR|A,400,0.08,60|B,300,7,60|C,250,5,40", "far smaller in row 2 (A)")]
    [InlineData("name,UCAP,FOR,MTTR|A,1000,0.08,60", "they count twice")]
    public void A_figure_that_is_probably_in_other_terms_is_told(string units, string finding)
    {
        OneArea(900, units);
        study.Write("study.toml", units.Contains("UCAP") ? "[tables.units]|columns.capacity_mw = \"UCAP\"" : "");

        Assert.Contains(finding, Assert.Single(study.Warnings()));
    }

    [Theory]
    [InlineData("|Notes|Source: 2024 IRP table 3|* summer ratings", 3)]
    [InlineData("* summer ratings", 1)]
    [InlineData("|Prepared by Planning, second draft", 1)]
    public void Notes_below_a_table_are_left_out(string notes, int count)
    {
        CliRun run = study.Append("units.csv", notes).Assess();

        Assert.Equal(CleanStudy.LolhHours, run.Mean("system", "lolh_hours"), 0.0005);
        Assert.Equal(count, CleanStudy.Warnings(run).Count(warning => warning.Contains("footnote", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_name_without_its_numbers_is_no_footnote_and_a_heading_is_set_aside_as_advised()
    {
        Assert.Contains("row 8, capacity_mw: the cell is blank", study.Append("units.csv", "Planned").Refusal());
        Assert.Contains("start it with #", study.Refusal());

        study.Replace("units.csv", "Planned", "# Planned").AssertClean();
    }

    [Theory]
    [InlineData("name,area,type,capacity_mw,count,profile,Forced outage,|,,,,,,rate,MTTR (h)")]
    [InlineData(",,,,,,Forced outage,|name,area,type,capacity_mw,count,profile,rate,MTTR (h)")]
    [InlineData("name,area,type,Capacity,count,profile,Forced outage,Repair|,,,MW,,,rate,time (h)")]
    [InlineData("name,area,type,Capacity,count,profile,Forced outage,Forced outage|" +
        "name,area,type,Capacity,count,profile,rate,MTTR")]
    public void A_header_in_two_rows_is_read_as_one(string header) =>
        study.Replace("units.csv", "name,area,type,capacity_mw,count,profile,forced_outage_rate,mttr_h", header).AssertClean();

    [Fact]
    public void A_heading_that_could_change_a_columns_meaning_is_questioned()
    {
        study.Replace("units.csv", "name,area,type,capacity_mw,count,profile,forced_outage_rate,mttr_h",
            "name,area,type,capacity_mw,count,profile,Planned,|,,,,,,Outage rate,MTTR");

        Assert.Contains(study.Warnings(), warning => warning.Contains("without the heading above it, \"Planned\""));
    }

    [Fact]
    public void A_table_under_another_name_is_told_and_read_by_the_advised_setting()
    {
        File.Move(study["storage.csv"], study["batteries.csv"]);

        Match advice = Regex.Match(Assert.Single(study.Warnings()), @"has the columns of storage.* state (.*) under (\[.*\]) in");

        study.Append("study.toml", $"{advice.Groups[2]}|{advice.Groups[1]}").AssertClean();
    }

    [Fact]
    public void Checking_a_list_of_units_prints_the_settings_that_read_it()
    {
        File.Move(study["units.csv"], study["fleet.csv"]);
        study.Replace("fleet.csv", "name,area,type,capacity_mw", "Station,area,type,Net output in MW");

        string error = CliRun.Refused("check", study["fleet.csv"]);

        study.Append("study.toml", error[error.IndexOf("[tables.units]", StringComparison.Ordinal)..]).AssertClean();
    }

    [Theory]
    [InlineData("units 2030.csv", "name,capacity_mw|New,400", "has the columns of units")]
    [InlineData("solar.csv", "time,solar|2025-01-13 00:00,0", "seems to hold time series")]
    [InlineData("budget.csv", "item,cost|poles,12", "the file is not read")]
    [InlineData("demand_response.ods", "", "cannot open its kind")]
    [InlineData("settings.toml", "ties = \"none\"", "are all in study.toml")]
    [InlineData("README.txt", "Made in 2024 for the winter outlook.|Ask the planning desk.", "")]
    [InlineData("README.md", "# Study", "")]
    [InlineData("#units 2030.csv", "name,capacity_mw|New,400", "")]
    [InlineData("cases.csv", "wind_mw,retirement_factor|100,0", "")]
    public void Every_file_is_read_or_named(string file, string text, string finding)
    {
        CliRun check = CliRun.Json("check", study.Write(file, text).Path);

        Assert.Contains(file, check["notes"].ToString());
        Assert.Equal(finding.Length == 0 ? 0 : 1, CleanStudy.Warnings(check).Length);
        Assert.All(CleanStudy.Warnings(check), warning => Assert.Contains(finding, warning));
    }

    [Theory]
    [InlineData("Owner", "us", "the column Owner is not used")]
    [InlineData("Status", "Standby", "so every row counts")]
    [InlineData("Status", "Operating", "")]
    [InlineData("Notes", "Retired in 2021", "is in service in the study, as are 5 more")]
    [InlineData("Summer capacity (MW)", "90", "as capacity_mw comes from capacity_mw")]
    [InlineData("", "7", "column 9 is not used")]
    [InlineData("Notes", "to be checked", "")]
    [InlineData("# Owner", "us", "")]
    [InlineData("Owner", "", "")]
    public void Every_column_is_read_or_named(string header, string value, string finding)
    {
        string[] lines = File.ReadAllLines(study["units.csv"]);
        study.Write("units.csv", string.Join('|', lines.Select((line, row) => $"{line},{(row == 0 ? header : value)}")));

        string[] warnings = study.Warnings();

        Assert.Equal(finding.Length == 0 ? 0 : 1, warnings.Length);
        Assert.All(warnings, warning => Assert.Contains(finding, warning));
        if (Regex.Match(string.Concat(warnings), @"state (ignore = .*\]) under (\[.*\]) in") is { Success: true } advice)
        {
            study.Append("study.toml", $"{advice.Groups[2]}|{advice.Groups[1]}").AssertClean();
        }
    }

    [Fact]
    public void An_area_with_no_supply_a_bus_with_no_branch_and_a_study_with_no_load_are_told()
    {
        study.Write("study.toml", "ties = \"none\"").Replace("units.csv", ",South,", ",North,")
            .Write("buses.csv", "name,area,load_share|n1,North,1|n2,North,1|s1,South,1")
            .Write("branches.csv", "name,from_bus,to_bus,reactance_pu|L,n1,s1,0.1");
        Assert.Collection(study.Warnings(),
            warning => Assert.StartsWith("There is no unit and no tie to supply the area South.", warning),
            warning => Assert.StartsWith("No branch reaches the bus n2.", warning));

        OneArea(0, "name,capacity_mw,FOR,mttr_h|G,100,0.05,24");
        Assert.StartsWith("The study has no load in any step.", Assert.Single(study.Warnings()));
    }

    [Theory]
    [InlineData("availability", "lolh_hours", 303.48, 0.005)]
    [InlineData("total-capacity", "lole_peak_days", 0.0975, 1e-9)]
    public void The_reference_cases_give_their_exact_values(string name, string metric, double expected, double rounding)
    {
        CliRun run = CliRun.Json("assess", Repository.Shared($"cases/tables/{name}"), "--engine", "exact");

        Assert.Equal(expected, run.Mean("system", metric), rounding);
    }

    [Theory]
    [InlineData("data/ercot")]
    [InlineData("data/rts-gmlc")]
    [InlineData("data/pras/rts.pras")]
    [InlineData("cases/tables/two-row-header")]
    [InlineData("cases/tables/merged-cells")]
    public void Sound_reference_studies_draw_no_warning(string name) =>
        Assert.Empty(CleanStudy.Warnings(CliRun.Json("check", Repository.Shared(name))));

    [Fact]
    public void What_a_sound_study_holds_and_is_not_modelled_is_stated_in_the_result()
    {
        CliRun run = CliRun.Json("assess", Repository.Shared("data/rts-gmlc"), "--samples", "10", "--strict");

        Assert.Contains("Scheduled Maint Weeks", run["assumptions", "not_modelled"].GetString());
    }

    [Theory]
    [InlineData("new", "starter")]
    [InlineData("new", "starter.xlsx")]
    [InlineData("convert demo", "copy")]
    [InlineData("convert demo", "copy.xlsx")]
    [InlineData("convert rts79", "copy")]
    public void What_Headroom_writes_draws_no_warning(string command, string name)
    {
        CliRun.Ok([.. command.Split(' '), study[name]]);

        Assert.Empty(CleanStudy.Warnings(CliRun.Json("check", study[name])));
    }

    /// <summary>Leaves one day of a steady load, and these units.</summary>
    private void OneArea(double loadMw, string units)
    {
        Array.ForEach(Directory.GetFiles(study.Path), File.Delete);
        IEnumerable<string> hours = Enumerable.Range(0, 24).Select(hour => $"2025-01-13 {hour:00}:00,{loadMw}");
        study.Write("units.csv", units).Write("load.csv", $"time,A|{string.Join('|', hours)}");
    }

    /// <summary>The first new name that is advised by a warning or an error which mentions something.</summary>
    private string AdvisedName(string mention)
    {
        string message =
            CliRun.Of("check", study.Path).Error.Split('\n').First(line => line.Contains(mention, StringComparison.Ordinal));
        Match advice = Regex.Match(message, @"[Rr]ename it to (\w+( \([^)]*\))?)");
        Assert.True(advice.Success, message);
        return advice.Groups[1].Value;
    }
}
