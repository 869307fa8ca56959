using Headroom.Formats.Tables;
using Headroom.Model;

namespace Headroom.Formats.RtsGmlc;

/// <summary>Turns a row of gen.csv into costs, operating limits and outages.</summary>
internal static class GmlcOperation
{
    /// <summary>What the published table writes for a start that is not known.</summary>
    private const double Unknown = 9999;

    public static UnitOperation Of(Row row, double capacityMw)
    {
        double Value(string column) => row.OptionalNumber(column) ?? 0;
        double fuelPrice = Value("Fuel Price $/MMBTU");
        return new UnitOperation
        {
            CostPerMwh = fuelPrice == 0 ? Value("VOM") : 0,
            CostCurve = fuelPrice == 0 ? [] : CostCurve(row, capacityMw, fuelPrice, Value("VOM")),
            MinMw = Value("PMin MW"),
            StartCost = Value("Non Fuel Start Cost $") + (fuelPrice * StartHeatMmbtu(row)),
            MinUpHours = Value("Min Up Time Hr"),
            MinDownHours = Value("Min Down Time Hr"),
            RampMwPerHour = Value("Ramp Rate MW/Min") is not 0 and double ramp ? 60 * ramp : null,

            // The table has no time to start. A unit that can be back within its least rest needs no more notice than that.
            StartTimeHours = IsCombustionTurbine(row) ? 0 : Value("Min Down Time Hr"),
        };
    }

    /// <summary>From the mean times, and from the forced outage rate only where they are absent.</summary>
    public static Outages OutagesOf(Row row)
    {
        double mttfHours = row.OptionalNumber("MTTF Hr") ?? 0;
        double mttrHours = row.OptionalNumber("MTTR Hr") ?? 0;
        double? rate = row.OptionalNumber(new Column("FOR") { Fraction = true });
        if (mttfHours == 0 || mttrHours == 0)
        {
            return Outages.FromRate(rate ?? 0, mttrHours == 0 ? Outages.DefaultMttrHours : mttrHours);
        }

        Outages outages = Outages.FromMeanTimes(mttfHours, mttrHours);
        if (rate is { } stated && Math.Abs(stated - outages.ForcedOutageRate.Max) > 0.001)
        {
            row.Fault(
                "FOR", $"{stated} contradicts MTTF Hr and MTTR Hr, which give {outages.ForcedOutageRate.Max:0.####}. Mend one.");
        }

        return outages;
    }

    /// <summary>Whether a unit that rests for longer than it must pays more to start than is charged.</summary>
    public static bool StartsColderLater(Row row) => StartHeatMmbtu(row) < HeatMmbtu(row, "Cold");

    private static bool IsCombustionTurbine(Row row) =>
        (row.OptionalText("Unit Type") ?? row.Text("Category").Split()[^1]).Equals("CT", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// The "start times" are times since shutdown, after which a start is hot, warm or cold. No start comes before the minimum
    /// down time, so it is at least as cold as the unit is by then.
    /// </summary>
    private static double StartHeatMmbtu(Row row)
    {
        double restHours = row.OptionalNumber("Min Down Time Hr") ?? 0;
        bool isKnown = !(row.OptionalNumber("Start Time Hot Hr") >= Unknown);
        double? hot = HeatMmbtu(row, "Hot");
        double? warm = HeatMmbtu(row, "Warm");
        double? cold = HeatMmbtu(row, "Cold");
        if (!isKnown || restHours >= row.OptionalNumber("Start Time Cold Hr"))
        {
            return cold ?? warm ?? (isKnown ? hot : null) ?? 0;
        }

        return (restHours >= row.OptionalNumber("Start Time Warm Hr") ? warm : null) ?? hot ?? warm ?? cold ?? 0;
    }

    // The table heads a million Btu as MBTU, and its README as MMBTU.
    private static double? HeatMmbtu(Row row, string state) =>
        row.OptionalNumber($"Start Heat {state} MBTU") ?? row.OptionalNumber($"Start Heat {state} MMBTU");

    /// <summary>Heat rates are in Btu/kWh: an average up to the first point, and increments from there on.</summary>
    private static List<CostPoint> CostCurve(Row row, double capacityMw, double fuelPrice, double upkeepPerMwh)
    {
        List<CostPoint> points = [];
        double lastMw = 0;
        double costPerHour = 0;
        for (int point = 0; row.OptionalNumber($"Output_pct_{point}") is { } share; point++)
        {
            // The shares are printed to nine places, which leaves 30 MW as 29.999999992.
            double outputMw = Math.Round(share * capacityMw, 5);
            if (point > 0 && !(outputMw > lastMw))
            {
                break;
            }

            // The nuclear unit's increments are 0. The published MATPOWER case puts its average in their place.
            double increment = point > 0 ? row.Number($"HR_incr_{point}") : 0;
            double heatRate = increment != 0 ? increment : row.Number("HR_avg_0");
            costPerHour += (outputMw - lastMw) * ((heatRate / 1000 * fuelPrice) + upkeepPerMwh);
            points.Add(new CostPoint(outputMw, costPerHour));
            lastMw = outputMw;
        }

        return points;
    }
}
