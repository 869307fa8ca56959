using System.Globalization;
using Headroom.Formats;

namespace Headroom.Benchmarks;

/// <summary>
/// How long studies take to read, and how time and memory grow with their rows. Each figure is from a new process.
/// </summary>
internal sealed class ReadingSuite : ISuite
{
    private const string ChildVariable = "HEADROOM_READING_STUDY";
    private const int Areas = 20;

    public string Name => "reading";

    public void Run(Bench bench)
    {
        if (Environment.GetEnvironmentVariable(ChildVariable) is { } folder)
        {
            Measure(folder, plainly: bench.Wants("plainly"), warm: bench.Wants("warm"));
            return;
        }

        if (bench.Wants("continental"))
        {
            (double seconds, double megabytes) = InNewProcess(Bench.Study("continental"), "cold");
            double plainSeconds = InNewProcess(Bench.Study("continental"), "plainly").Seconds;
            Console.WriteLine(
                $"continental: {seconds:F2} s and {megabytes:F0} MB; splitting and parsing alone, {plainSeconds:F2} s");
        }

        if (bench.Wants("growth"))
        {
            (double Seconds, double Megabytes) small = InNewProcess(Generate(10), "warm"),
            large = InNewProcess(Generate(100), "warm");
            Console.WriteLine($"10 years of {Areas} areas: {small.Seconds:F3} s and {small.Megabytes:F0} MB");
            Console.WriteLine($"100 years: {large.Seconds:F3} s and {large.Megabytes:F0} MB");
            Console.WriteLine($"ten times the rows: {large.Seconds / small.Seconds:F1} times the time, " +
                $"{large.Megabytes / small.Megabytes:F1} times the memory");
        }
    }

    /// <summary>The quickest of three runs, and the memory that it added to its process.</summary>
    private (double Seconds, double Megabytes) InNewProcess(string folder, string mode)
    {
        Environment.SetEnvironmentVariable(ChildVariable, folder);
        return Enumerable.Range(0, 3).Min(_ =>
        {
            string[] figures = Bench.Execute(Environment.ProcessPath!, Name, mode).Split(' ');
            return (
                double.Parse(figures[0], CultureInfo.InvariantCulture), double.Parse(figures[1], CultureInfo.InvariantCulture));
        });
    }

    private static void Measure(string folder, bool plainly, bool warm)
    {
        // Compiling the reader is a fixed cost, which would flatter the growth.
        for (int i = 0; warm && i < 10; i++)
        {
            Study.Read(Generate(1));
            GC.Collect();
        }

        double before = Bench.PeakMegabytes();
        double seconds = Bench.Time(() => GC.KeepAlive(plainly ? ReadPlainly(folder) : Study.Read(folder))).WallSeconds;
        Console.Write(FormattableString.Invariant($"{seconds} {Bench.PeakMegabytes() - before}"));
    }

    /// <summary>The baseline: the numbers of the two series files, with no times read and nothing checked.</summary>
    private static List<double[]> ReadPlainly(string folder) =>
    [
        .. File.ReadLines(Path.Combine(folder, "load.csv")).Skip(1)
        .Concat(File.ReadLines(Path.Combine(folder, "profiles.csv")).Skip(1))
            .Select(line => Array.ConvertAll(line.Split(',')[1..], cell => double.Parse(cell, CultureInfo.InvariantCulture))),
    ];

    private static string Generate(int years)
    {
        string folder = Bench.Scratch($"reading-{years}"), units = Path.Combine(folder, "units.csv");
        if (!File.Exists(units))
        {
            var random = new Random(1);
            var start = new DateTime(1920, 1, 1);
            string Row(int hour) => string.Create(CultureInfo.InvariantCulture, $"{start.AddHours(hour):yyyy-MM-dd HH:mm},") +
                string.Join(',', Enumerable.Range(0, Areas).Select(_ => $"{random.Next(1000, 9999)}.{random.Next(10)}"));
            string header = "time," + string.Join(',', Enumerable.Range(0, Areas).Select(area => $"A{area}"));
            Directory.CreateDirectory(folder);
            File.WriteAllLines(
                Path.Combine(folder, "load.csv"),
                Enumerable.Range(0, (int)(start.AddYears(years) - start).TotalHours).Select(Row).Prepend(header));
            File.WriteAllText(units, "name,area,capacity_mw\nG,A0,100\n");
        }

        return folder;
    }
}
