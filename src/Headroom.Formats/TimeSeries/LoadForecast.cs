using System.Globalization;
using Headroom.Formats.Settings;
using Headroom.Formats.Tables;
using Headroom.Model;
using Headroom.Work;

namespace Headroom.Formats.TimeSeries;

/// <summary>A forecast peak, energy or both, to which some areas' load, taken together, is scaled.</summary>
/// <param name="PeakMw">The peak.</param>
/// <param name="EnergyMwh">The energy of a year.</param>
/// <param name="IsCommon">
/// Whether all weather years are scaled alike, so that the median of their peaks and the mean of their energies meet the
/// forecast. Otherwise each year meets it.
/// </param>
internal sealed record LoadForecast(double? PeakMw, double? EnergyMwh, bool IsCommon)
{
    private const string MedianPeak = "median_peak_mw";
    private const string MeanEnergy = "mean_energy_mwh";

    /// <summary>Years whose factors are closer than this were alike already.</summary>
    private const double AlikeRatio = 1.001;

    public static LoadForecast? Read(Section section)
    {
        LoadForecast? each = Read(section, "peak_mw", "energy_mwh", isCommon: false);
        LoadForecast? common = Read(section, MedianPeak, MeanEnergy, isCommon: true);
        if (each is not null && common is not null)
        {
            section.Fault(common.PeakMw is null ? MeanEnergy : MedianPeak,
                $"it scales all years alike, but peak_mw and energy_mwh scale each on its own. State only {MedianPeak} and " +
                $"{MeanEnergy}, or only the others.");
        }

        return common ?? each;
    }

    public void Apply(double[][] loads, Timeline timeline, string place, Faults faults)
    {
        List<(WeatherYear[] Years, double Factor)> scaled = [];
        WeatherYear[][] groups = IsCommon ? [[.. timeline.Years]] : [.. timeline.Years.Select(year => new[] { year })];
        foreach (WeatherYear[] years in groups)
        {
            if (Scale(loads, years, timeline.StepHours, place, faults) is not { } factor)
            {
                return;
            }

            scaled.Add((years, factor));
        }

        if (IsCommon)
        {
            faults.Note($"{place}: all years were scaled alike to the forecast, by a factor of {scaled[0].Factor:0.####}.");
            return;
        }

        faults.Note($"{place}: each year was scaled to the forecast, by factors from {scaled.Min(each => each.Factor):0.####} " +
            $"to {scaled.Max(each => each.Factor):0.####}.");
        double[] studied = [.. scaled.Where(each => each.Years[0].Weight > 0).Select(each => each.Factor)];
        if (studied.Max() > AlikeRatio * studied.Min())
        {
            WarnOfLevelledYears(studied.Length, place, faults);
        }
    }

    private static LoadForecast? Read(Section section, string peakKey, string energyKey, bool isCommon)
    {
        double? peakMw = section.Number(new Column(peakKey) { Positive = true, Max = 1e8 });
        double? energyMwh = section.Number(new Column(energyKey) { Positive = true, Max = 1e12 });
        return (peakMw ?? energyMwh) is null ? null : new LoadForecast(peakMw, energyMwh, isCommon);
    }

    /// <summary>The value with half the weight on either side. Where that falls between two, it is their mean.</summary>
    private static double Median(double[] values, double[] chances)
    {
        const double Rounding = 1e-12;
        (double Value, double Chance)[] sorted = [.. values.Zip(chances).Where(each => each.Second > 0).Order()];
        int middle = 0;
        double below = sorted[0].Chance;
        while (below < 0.5 - Rounding)
        {
            middle++;
            below += sorted[middle].Chance;
        }

        return below < 0.5 + Rounding ? (sorted[middle].Value + sorted[middle + 1].Value) / 2 : sorted[middle].Value;
    }

    /// <summary>Scales some years alike, and returns the factor, or null after a fault.</summary>
    private double? Scale(double[][] loads, WeatherYear[] years, double stepHours, string place, Faults faults)
    {
        double[][] totals = Array.ConvertAll(years, year => Total(loads, year));
        double weight = years.Sum(year => year.Weight);
        double[] chances = years.Length == 1 ? [1] : Array.ConvertAll(years, year => year.Weight / weight);
        double Expected(Func<int, double> ofYear) => Enumerable.Range(0, years.Length).Sum(y => chances[y] * ofYear(y));

        // The mean load is expected energy over expected hours, so a year counts by its length too.
        double steps = Expected(y => years[y].StepCount);
        double MeanOf(Func<int, double> meanOfYear) => Expected(y => years[y].StepCount / steps * meanOfYear(y));
        double peak = Median(Array.ConvertAll(totals, total => total.Max()), chances);
        double mean = MeanOf(y => totals[y].Average());
        double? wantedMean = EnergyMwh / (steps * stepHours);

        // To meet both, load is stretched about its mean: new = factor * old + flat.
        double factor = (PeakMw, wantedMean) switch
        {
            ({ } wantedPeak, { } wanted) => (wantedPeak - wanted) / (peak - mean),
            ({ } wantedPeak, null) => wantedPeak / peak,
            _ => wantedMean.GetValueOrDefault() / mean,
        };
        double flat = PeakMw is not null && wantedMean is { } both ? both - (factor * mean) : 0;
        double least = totals.Min(total => total.Min());
        if (!(mean > 0 && factor > 0 && double.IsFinite(factor)) || (flat < 0 && (factor * least) + flat < 0))
        {
            string which = years.Length == 1 ? years[0].Label : "the median year";
            string keys = IsCommon ? $"{MedianPeak} and {MeanEnergy}" : "peak_mw and energy_mwh";
            faults.Add($"{place}: the load of {which}, with a peak of {peak:N0} MW and a mean of {mean:N0} MW, cannot " +
                $"be scaled to this forecast without turning flat or negative. Check {keys} in study.toml.");
            return null;
        }

        foreach (double[] load in loads)
        {
            double share = MeanOf(y => new ArraySegment<double>(load, years[y].FirstStep, years[y].StepCount).Average()) / mean;
            for (int step = years[0].FirstStep; step < years[^1].EndStep; step++)
            {
                load[step] = (factor * load[step]) + (flat * share);
            }
        }

        return factor;
    }

    private static double[] Total(double[][] loads, WeatherYear year)
    {
        Cancellation.Check();
        return [.. Enumerable.Range(year.FirstStep, year.StepCount).Select(step => loads.Sum(load => load[step]))];
    }

    private void WarnOfLevelledYears(int yearCount, string place, Faults faults)
    {
        (string Stated, string What, string Common, double? Value)[] all =
            [("peak_mw", "peak", MedianPeak, PeakMw), ("energy_mwh", "energy", MeanEnergy, EnergyMwh)];
        var given = Array.FindAll(all, each => each.Value is not null);
        string stated = string.Join(" and ", given.Select(each => each.Stated));
        string what = string.Join(" and ", given.Select(each => each.What));
        string cure = string.Join(
            " and ", given.Select(each => string.Create(CultureInfo.InvariantCulture, $"{each.Common} = {each.Value}")));
        faults.Warn($"{place}: under {stated}, all {yearCount} weather years are forced to the same {what}. A severe year is " +
            "scaled down and a mild one up, so the risk from severe weather is lost. To scale all years alike, state " +
            $"{cure} under [load] in study.toml instead.");
    }
}
