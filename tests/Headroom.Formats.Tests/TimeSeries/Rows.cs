using System.Globalization;
using Headroom.Formats.Tests.Studies;
using Headroom.Model;

namespace Headroom.Formats.Tests.TimeSeries;

/// <summary>Builds files of series, and follows the advice of their refusals.</summary>
internal static class Rows
{
    public static string Of(int count, Func<int, FormattableString> row) =>
        string.Concat(Enumerable.Range(0, count).Select(i => "\n" + row(i).ToString(CultureInfo.InvariantCulture)));

    public static string Cells(IEnumerable<object> cells) =>
        string.Join(',', cells.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture)));

    public static string Cells(int first, int count) => string.Join(',', Enumerable.Range(first, count));

    public static double[] Counting(int first, int count) => [.. Enumerable.Range(first, count).Select(value => (double)value)];

    /// <summary>Pastes the settings that end a refusal under those that the study has.</summary>
    public static StudyFolder Advised(this StudyFolder study, string settings)
    {
        string block = Assert.Throws<InputException>(study.Settings(settings).Read).Faults
            .Single(fault => fault.Contains("it was tried again, and is read", StringComparison.Ordinal));
        return study.Settings(settings + block[block.IndexOf('\n', StringComparison.Ordinal)..]);
    }

    public static double[] Load(this Study study) => StudyFolder.Values(Assert.Single(study.System.Areas).LoadMw);

    public static double[] Load(this Study study, string area) =>
        StudyFolder.Values(study.System.Areas.Single(each => each.Name == area).LoadMw);

    public static double[] Profile(this Study study, string unit) =>
        StudyFolder.Values(study.System.Units.Single(each => each.Name == unit).Profile);

    public static string Start(this Study study) => study.TimeOf(0);

    public static string TimeOf(this Study study, int step) =>
        study.System.Timeline.TimeOf(step).UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public static (string, int)[] Years(this Study study) =>
        [.. study.System.Timeline.Years.Select((WeatherYear year) => (year.Label, year.StepCount))];
}
