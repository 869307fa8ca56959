using System.Globalization;
using Headroom.Formats.Tables;
using NodaTime;

namespace Headroom.Formats.Pras;

/// <summary>The root attributes of a <c>.pras</c> file.</summary>
internal sealed record PrasHeader(DateTimeOffset Start, int StepCount, TimeSpan Step, double KwPerUnit, double KwhPerUnit)
{
    private static readonly string[] Known =
        ["pras_dataversion", "start_timestamp", "timestep_count", "timestep_length", "timestep_unit", "power_unit",
            "energy_unit"];

    public DateTimeZone Zone => DateTimeZone.ForOffset(Offset.FromTimeSpan(Start.Offset));

    public static PrasHeader Read(PrasFile file, Faults faults)
    {
        string written = file.Attribute("pras_dataversion");
        if (!Version.TryParse(written.TrimStart('v'), out Version? version) || version is not { Major: 0, Minor: >= 5 and <= 8 })
        {
            throw new InputException(
                $"{file.Name}: pras_dataversion is {Faults.Quote(written)}, and only v0.5 to v0.8 can be read. "
                + "Save the system with one of those versions of PRAS.");
        }

        double Choice(string name, params (string Unit, double Size)[] units)
        {
            string unit = file.Attribute(name);
            double size = Array.Find(units, each => each.Unit == unit).Size;
            Require(size > 0, name, $"Write one of {string.Join(", ", units.Select(each => each.Unit))}.");
            return size;
        }

        int Count(string name)
        {
            bool isWhole = int.TryParse(file.Attribute(name), CultureInfo.InvariantCulture, out int count);
            Require(isWhole && count is >= 1 and <= Limits.Rows, name, $"Write a whole number from 1 to {Limits.Rows:N0}.");
            return count;
        }

        void Require(bool holds, string name, string cure)
        {
            if (!holds)
            {
                faults.Add($"{file.Name}, {name}: {Faults.Quote(file.Attribute(name))} cannot be used. {cure}");
            }
        }

        bool isTime = DateTimeOffset.TryParseExact(file.Attribute("start_timestamp"), "yyyy-MM-dd'T'HH:mm:ss.FFFK",
            CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset start);
        Require(isTime, "start_timestamp", "Write a time such as 2020-01-01T00:00:00-07:00.");
        int stepCount = Count("timestep_count");
        double seconds = Count("timestep_length") * Choice("timestep_unit", ("sec", 1), ("min", 60), ("h", 3600), ("d", 86_400));
        double kw = Choice("power_unit", ("kW", 1), ("MW", 1e3), ("GW", 1e6), ("TW", 1e9));
        double kwh = Choice("energy_unit", ("kWh", 1), ("MWh", 1e3), ("GWh", 1e6), ("TWh", 1e9));
        faults.ThrowIfAny();
        Require(seconds is >= 300 and <= 86_400, "timestep_length", "Steps may be from 5 minutes to a day: resample the system.");
        Require(start.Year + (seconds * stepCount / 3e7) < 9990, "timestep_count", "The horizon must end before the year 9990.");
        faults.ThrowIfAny();
        if (file.AttributeNames.Except(Known).ToList() is [_, ..] others)
        {
            faults.Warn($"{file.Name}: a study has no place for these attributes, which are not read: {Faults.List(others)}.");
        }

        return new PrasHeader(start, stepCount, TimeSpan.FromSeconds(seconds), kw, kwh);
    }
}
