using Headroom.Formats.Tables;
using Headroom.Formats.TimeSeries;
using Headroom.Model;
using static Headroom.Formats.Studies.Columns;

namespace Headroom.Formats.Studies;

/// <summary><c>areas</c>, for what the load's columns cannot say, and <c>common_modes</c>.</summary>
internal static class AreaTables
{
    private static readonly Column NameColumn = new("name", "area", "region", "zone");
    private static readonly Column Added = Signed("added_load_mw") with { Optional = true };
    private static readonly Column Forecast = Signed("forecast_load_mw") with { Optional = true };

    public static List<Area> Read(StudyReading study, StudySeries series, TemperatureRates temperature)
    {
        var areas = new OrderedDictionary<string, Area>(
            series.Loads.Select(load => KeyValuePair.Create(load.Key, new Area { Name = load.Key, LoadMw = load.Value ?? 0 })));
        var described = new NameRegister("row", "");
        study.Each(study.Open("areas", NameColumn, Added, Forecast, TemperatureRates.Temperature), row =>
        {
            string name = study.Areas.Required(row, NameColumn);
            described.Define(row, NameColumn);
            if (study.OptionalSeries(row, TemperatureRates.Temperature) is { } degrees)
            {
                temperature.OfArea[name] = degrees;
            }

            if (!areas.TryGetValue(name, out Area? area))
            {
                return null;
            }

            areas[name] = area with
            {
                ForecastLoadMw = study.OptionalSeries(row, Forecast),
                AddedLoadMw = row.OptionalNumber(Added) ?? 0,
            };
            return areas[name];
        });
        return [.. areas.Values];
    }

    public static List<CommonModeGroup> ReadGroups(StudyReading study)
    {
        StudyTable? table = study.Open("common_modes", [Name, .. OutageColumns.All]);
        study.Groups.Incomplete = table is { IsReadable: false };
        return study.Each(table, row => new CommonModeGroup(study.Groups.Define(row, Name), OutageColumns.Read(row, study)));
    }

    public static void Write(StudyWriting study, PowerSystem system)
    {
        study.Add("areas", system.Areas.Where(area => area.AddedLoadMw != 0 || area.ForecastLoadMw is not null), area =>
            [(NameColumn, area.Name), (Added, StudyWriting.Unless(area.AddedLoadMw, 0.0)), (Forecast, area.ForecastLoadMw)]);
        study.Add("common_modes", system.CommonModeGroups, group => [(Name, group.Name), .. OutageColumns.Cells(group.Outages)]);
    }
}
