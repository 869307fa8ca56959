using System.Globalization;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using Headroom.Model;

namespace Headroom.Formats.Studies;

/// <summary>The columns that say how anything fails and is repaired.</summary>
internal static class OutageColumns
{
    // Published figures are rounded, so two that differ by no more than these do not contradict each other.
    private const double FrequencyRoundingShare = 0.05;
    private const double RateRoundingShare = 0.02;
    private const double RateRounding = 0.0005;

    private static readonly Column Mttf = Columns.OptionalSize("mttf_h", "mean_time_to_failure") with { Max = 1e300 };
    private static readonly Column Mttr = Columns.OptionalSize("mttr_h", "mean_time_to_repair", "repair_time", "outage_duration");
    private static readonly Column Rate =
        Columns.Share("forced_outage_rate", "for", "eford", "efor", "outage_rate", "unavailability");
    private static readonly Column Frequency = Columns.OptionalSize("failures_per_year", "outages_per_year");
    private static readonly Column Failure = Columns.Share("failure_probability");
    private static readonly Column Repair = Columns.Share("repair_probability");

    private static readonly Column Availability = Columns.Share("availability") with
    {
        IsRare = true,
        StandsInFor = [Mttf.Name, Rate.Name, Frequency.Name, Failure.Name],
    };

    public static Column[] All { get; } = [Mttf, Mttr, Rate, Frequency, Failure, Repair, Availability];

    /// <summary>Those of <see cref="All"/>, and the others that any equipment may have.</summary>
    public static Column[] OfEquipment { get; } = [Columns.Type, .. All, Columns.Group, Columns.FixedCost];

    /// <summary>Adds to new equipment what its row says of its type, outages and fixed cost.</summary>
    public static T Complete<T>(T equipment, Row row, StudyReading study, Outages outages)
        where T : Equipment => (T)(equipment with
        {
            Type = row.OptionalText(Columns.Type) ?? equipment.Type,
            Outages = outages,
            CommonModeGroup = study.Groups.Optional(row, Columns.Group),
            FixedCostPerMwYear = row.OptionalNumber(Columns.FixedCost),
        });

    /// <summary>A row's outages. A <paramref name="byTemperature"/> rate takes the place of the row's own.</summary>
    public static Outages Read(Row row, StudyReading study, Series? byTemperature = null)
    {
        int faultsBefore = study.Faults.Count;
        double? mttf = row.OptionalNumber(Mttf);
        double? mttr = row.OptionalNumber(Mttr);
        double? frequency = row.OptionalNumber(Frequency);
        Series? rate = ReadRate(row, study);
        Series? failure = study.OptionalSeries(row, Failure);
        Series? repair = study.OptionalSeries(row, Repair);
        if ((failure ?? repair) is not null
            && (failure is null || repair is null || (mttf ?? mttr ?? frequency ?? rate?.Min) is not null))
        {
            row.Fault(Failure, "it goes with repair_probability and with no other outage column. Give those two, or the others.");
        }

        // Some tables write zeros for what never fails.
        if (mttf == 0 && (mttr > 0 || rate?.Max > 0 || frequency > 0))
        {
            row.Fault(Mttf, "0 would mean failing at once. Write the hours in service between failures, or leave it blank.");
        }

        // No failures a year is an infinite time between them.
        double? fromFrequency = frequency == 0 ? double.PositiveInfinity : Outages.HoursPerYear / frequency;
        if (mttf > 0 && fromFrequency is { } implied && !(Math.Abs(mttf.Value / implied - 1) <= FrequencyRoundingShare))
        {
            row.Fault(Frequency,
                $"{frequency} contradicts mttf_h, which gives {Outages.HoursPerYear / mttf:G3}. Keep one of them.");
        }

        if (study.Faults.Count > faultsBefore)
        {
            return Outages.None;
        }

        if (failure is not null)
        {
            return Outages.FromStepProbabilities(failure, repair!);
        }

        return Combine(row, study, mttf > 0 ? mttf : fromFrequency, mttr, rate, byTemperature);
    }

    public static (Column, object?)[] Cells(Outages outages)
    {
        // The round number that the rate came from is easier to review, where it gives the very same rate.
        double rate = outages.ForcedOutageRate.Min;
        double mttf = Round(outages.MttrHours * (1 - rate) / rate ?? 0);
        bool byMeanTimes = outages is { MttrHours: { } mttr, IsSteady: true } && Round(rate) != rate && mttf > 0
            && Outages.FromMeanTimes(mttf, mttr).ForcedOutageRate.Min == rate;
        return
        [
            (Rate, outages.MttrHours is null || byMeanTimes ? null : outages.ForcedOutageRate),
            (Mttf, byMeanTimes ? mttf : null),
            (Mttr, outages.MttrHours),
            (Failure, outages.FailureProbability),
            (Repair, outages.RepairProbability),
        ];

        static double Round(double value) =>
            double.IsFinite(value)
                ? double.Parse(value.ToString("G9", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                : 0;
    }

    public static (Column, object?)[] Cells(Equipment item) =>
        [.. Cells(item.Outages), (Columns.Group, item.CommonModeGroup), (Columns.FixedCost, item.FixedCostPerMwYear)];

    /// <summary>Says which rows gave only half of what outages need.</summary>
    public static void WarnOfDefaults(StudyReading study)
    {
        foreach (IGrouping<Table, Row> rows in study.WithoutRate.GroupBy(row => row.Table))
        {
            study.Faults.Warn($"{AndOthers([.. rows.Select(row => row.Place)])}: some rows give mttr_h but no rate or mttf_h, " +
                "and so never fail. Fill in forced_outage_rate.");
        }

        if (study.WithoutRepairTime.Count > 0)
        {
            study.Faults.Warn($"{AndOthers(study.WithoutRepairTime)}: with no mttr_h, repairs are taken to last " +
                $"{Outages.DefaultMttrHours} hours. State it, since it bears on days, events and storage.");
        }

        static string AndOthers(List<string> places) =>
            places.Count > 1 ? $"{places[0]}, and {TimeWords.Count(places.Count - 1, "other row")}" : places[0];
    }

    /// <summary>Published tables of lines mean outages in a year by "Outage rate", where those of units mean a share.</summary>
    public static void QuestionHeaders(Table table)
    {
        if (IsRateAmbiguous(table))
        {
            table.Faults.Warn($"{table.Name}: the column {Faults.Quote(table.Headers[table.Find(Rate)!.Index])} is read as the " +
                "share of the time on outage. If it counts outages in a year, the risk is far overstated: then rename it to " +
                "failures_per_year. Otherwise rename it to forced_outage_rate.");
        }
    }

    private static bool IsRateAmbiguous(Table table) =>
        table.Columns.Any(column => column.Name is "from_area" or "from_bus") && table.Columns.Contains(Rate)
        && table.Find(Rate) is { } match && Spelling.Key(table.Headers[match.Index]) == "outagerate"
        && !table.Options.Stated.Matches.ContainsKey(Rate.Name)
        && table.RowCount > 0 && !CellMarks.IsPercent(table.Cell(0, match.Index));

    private static Series? ReadRate(Row row, StudyReading study)
    {
        if (row.OptionalNumber(Availability) is { } available)
        {
            // In decimal, 94% leaves the very number that 0.06 is.
            return NumberText.ToDouble(1 - (decimal)StudyReading.Safe(available));
        }

        if (row.Peek(Rate) > 1 && IsRateAmbiguous(row.Table))
        {
            row.Fault(Rate, $"{row.Text(Rate)} is above 1. If the column counts outages in a year, rename it to " +
                "failures_per_year. If it is in percent, rename it to forced_outage_rate (%).");
            return null;
        }

        return study.OptionalSeries(row, Rate);
    }

    private static Outages Combine(Row row, StudyReading study, double? mttf, double? mttr, Series? rate, Series? byTemperature)
    {
        if (mttf is { } up && rate is not null)
        {
            mttr ??= rate.Max < 1 && double.IsFinite(up) ? up * rate.Max / (1 - rate.Max) : null;
            double implied = mttr is { } down ? down / (up + down) : 0;
            if (!rate.IsConstant || Math.Abs(implied - rate.Max) > Math.Max(RateRounding, RateRoundingShare * implied))
            {
                row.Fault(Rate,
                    $"{rate} contradicts the mean times to failure and repair, which give {implied:G3}. Keep one of them.");
                return Outages.None;
            }
        }

        if (byTemperature is null && (mttf is double.PositiveInfinity || (mttf is null && !(rate?.Max > 0)) || rate?.Max == 0))
        {
            if (mttr > 0 && mttf is null && rate is null)
            {
                study.WithoutRate.Add(row);
            }

            return Outages.None;
        }

        if (mttr == 0)
        {
            row.Fault(Mttr, "0 would mean that outages take no time. Write the hours that a repair takes, or leave it blank.");
            return Outages.None;
        }

        if (mttr is null)
        {
            study.WithoutRepairTime.Add(row.Place);
        }

        return byTemperature is null && mttf is { } hours
            ? Outages.FromMeanTimes(hours, mttr ?? Outages.DefaultMttrHours)
            : Outages.FromRate(byTemperature ?? rate!, mttr ?? Outages.DefaultMttrHours);
    }
}
