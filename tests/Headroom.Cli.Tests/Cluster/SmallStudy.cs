namespace Headroom.Cli.Tests.Cluster;

/// <summary>Four days on two buses with wind and a battery, often short, and quick for every command.</summary>
internal static class SmallStudy
{
    public static string Write(TempFolder folder, string name = "study")
    {
        string Series(Func<int, double> value) =>
            string.Concat(
                Enumerable.Range(0, 96).Select(hour => $"2024-01-0{1 + (hour / 24)} {hour % 24:00}:00,{value(hour)}\n"));
        folder.Write($"{name}/study.toml", "format = 1\nname = \"small\"\n");
        folder.Write($"{name}/load.csv", "time,A\n" + Series(hour => 150 + (3 * (hour % 24)) + (hour / 24.0)));
        folder.Write($"{name}/profiles.csv", "time,wind\n" + Series(hour => hour * 7 % 10 / 10.0));
        folder.Write($"{name}/units.csv", """
            name,type,bus,capacity_mw,count,forced_outage_rate,mttr_h,profile,cost_per_mwh
            steam,coal,1,60,3,0.1,10,,20
            turbine,gas,2,25,3,0.05,5,,60
            farm,wind,1,20,1,,,wind,0
            """);
        folder.Write($"{name}/storage.csv", "name,bus,power_mw,energy_mwh\nbattery,2,10,20\n");
        folder.Write($"{name}/buses.csv", "name,area,load_share\n1,A,1\n2,A,3\n");
        folder.Write($"{name}/branches.csv", "name,from_bus,to_bus,reactance_pu,rating_mw\nline,1,2,0.1,120\n");
        return folder[name];
    }
}
