using Headroom.Formats;

namespace Headroom.Benchmarks;

/// <summary>How long the built-in examples and other tools' files take to read: the first time, and once compiled.</summary>
internal sealed class ImportSuite : ISuite
{
    public string Name => "import";

    public void Run(Bench bench)
    {
        foreach (string name in (string[])["rts79", "demo", "rts-gmlc", "pras/rts.pras", "matpower/scenarios_ACTIVSg2000.m"])
        {
            string study = name is "rts79" or "demo" ? name : Bench.Shared($"data/{name}");
            if (bench.Wants(name))
            {
                double Milliseconds(int runs) => 1000 * Bench.Time(() => Study.Read(study), runs).WallSeconds;
                Console.WriteLine($"{name}: {Milliseconds(1):F0} ms at first, then {Milliseconds(5):F1} ms");
            }
        }
    }
}
