using Headroom.Formats.Studies;

namespace Headroom.Cli.Tests;

public sealed class AcknowledgementTests
{
    private const string Rate = "units.csv, row 7: St. Lucie has a rate of 0.44. It is out for much of the year. Check it.";

    [Theory]
    [InlineData(Rate, Rate)]
    [InlineData("warning: " + Rate, Rate)]
    [InlineData("units.csv, row 7: St. Lucie has a rate of 0.44.", Rate)]
    [InlineData("UNITS.CSV ROW 12  st lucie has a rate of 0.44", Rate)]
    [InlineData("units.csv: St. Lucie has a rate of 0.44", Rate)]
    [InlineData("units.csv, row 7: St. Lucie has a rate of 0.44. It is out for much of the year", Rate)]
    [InlineData("study.toml, line 3: x is idle.", "study.toml, line 9: x is idle. Remove it.")]
    [InlineData("a.csv, rows 3, 5 and 9: they are blank.", "a.csv, rows 4, 6 and 1,010: they are blank. Fill them.")]
    [InlineData("a.csv, rows 3 to 5: they are notes.", "a.csv, rows 4 to 6: they are notes. Check them.")]
    [InlineData("Give --engine exact here.", "Give `engine = exact` here. It is quicker.")]
    public void The_first_sentences_cover_a_warning_however_they_are_typed_and_wherever_the_row_has_moved(
        string text, string warning) => Assert.Empty(Open([warning], text));

    [Theory]
    [InlineData("units", Rate)]
    [InlineData("units.csv", Rate)]
    [InlineData("units.csv, row 7: St.", Rate)]
    [InlineData("units.csv, row 7: St. Lucie has a rate of 0.", Rate)]
    [InlineData("units.csv, row 7: St. Lucie has a rate of 0.4.", Rate)]
    [InlineData("units.csv, row 7: St. Lucie has a rate of 04.4.", Rate)]
    [InlineData("units.csv, row 7: St. Lucie has a rate of -0.44.", Rate)]
    [InlineData("units.csv, row 7: St. Lucie has a rate of 0.44%.", Rate)]
    [InlineData("units.csv, row 7: St. Lucie has a rate of 0.44. It is out", Rate)]
    [InlineData("units.csv, row 7: St. Marys has a rate of 0.44.", Rate)]
    [InlineData("The peak is 1.234 MW.", "The peak is 1,234 MW. Check it.")]
    [InlineData("Buses 1 and 23 are alone.", "Buses 12 and 3 are alone.")]
    [InlineData("The branch line 4 is open.", "The branch line 5 is open.")]
    [InlineData("\"Solar row 4\" has no profile.", "\"Solar row 5\" has no profile.")]
    [InlineData("a.csv, rows 3 and 5: they are blank.", "a.csv, rows 3, 5 and 9: they are blank.")]
    [InlineData("a.csv, rows 3 to 5: they are notes.", "a.csv, rows 3 to 8: they are notes.")]
    [InlineData("a.csv, row 3, and 2 other rows: no rate.", "a.csv, row 3, and 3 other rows: no rate.")]
    [InlineData("a.csv, row 3 and 2 more like it: no rate.", "a.csv, row 3 and 3 more like it: no rate.")]
    public void A_fragment_or_another_finding_is_not_covered(string text, string warning) =>
        Assert.Equal([warning], Open([warning], text));

    [Theory]
    [InlineData("units.csv: the column No. of units is not used.", "Each row is one unit.")]
    [InlineData("units.csv: the column \"Total. All\" is not used.", "Remove it.")]
    [InlineData("The load of St. Lucie has a spike at 2024-01-09 16:00 (UTC).", "There it is 3.")]
    [InlineData("ST. LUCIE and W.A. Parish No. 2 never fail.", "Give them rates.")]
    [InlineData("Nothing feeds the area East.", "It is always short.")]
    [InlineData("The peak is 5,000 MW.", "Outages matter little.")]
    [InlineData("No unit can fail.", "Risk is understated.")]
    [InlineData("The time is missing.", "mttr_h gives it.")]
    public void A_full_stop_in_a_name_does_not_end_the_first_sentence(string first, string rest) =>
        Assert.Equal(first, Acknowledgement.Of($"{first} {rest}").Warning);

    [Fact]
    public void The_same_finding_in_a_second_row_needs_its_own_acknowledgement()
    {
        string[] warnings = ["units.csv, row 3: it is a total.", "units.csv, row 8: it is a total."];

        Assert.Equal([warnings[0]], Open(warnings, warnings[1]));
        Assert.Empty(Open(warnings, "units.csv, row 2: it is a total.", "units.csv, row 3: it is a total."));
    }

    private static IReadOnlyList<string> Open(string[] warnings, params string[] texts) =>
        AcknowledgementLedger.Of(warnings, [.. texts.Select(text => new Acknowledgement(text, Reason: null))]).Open;
}
