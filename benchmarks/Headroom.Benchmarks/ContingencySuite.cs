using Headroom.Formats;
using Headroom.Nodal.Contingencies;
using Headroom.Nodal.Network;
using Headroom.Work;

namespace Headroom.Benchmarks;

/// <summary>Whole contingency studies, files included, and outage factors beside a new factorisation for each outage.</summary>
internal sealed class ContingencySuite : ISuite
{
    private const string Texas = "data/matpower/contab_ACTIVSg2000.m";

    public string Name => "contingency";

    public void Run(Bench bench)
    {
        Console.WriteLine(
            "| Case | Contingencies | Wall, s | CPU, s | Peak memory so far, MB |\n| --- | --- | --- | --- | --- |");
        (string Name, string Path, bool Enumerate)[] cases =
            [("gmlc", "data/rts-gmlc", false), ("texas", Texas, false), ("texas-enumerated", Texas, true)];
        foreach ((string name, string path, bool enumerate) in cases.Where(each => bench.Wants(each.Name)))
        {
            int count = 0;
            (double wall, double cpu) = Bench.Time(() => count = ContingencyAnalysis.Run(
                Study.Read(Bench.Shared(path)).System,
                new ContingencyOptions { Enumerate = enumerate },
                new ThreadRunner(Environment.ProcessorCount),
                warn: _ => { }).Contingencies.Count - 1);
            Console.WriteLine($"| {name} | {count:N0} | {wall:0.0} | {cpu:0.0} | {Bench.PeakMegabytes():0} |");
        }

        if (bench.Wants("flows"))
        {
            CompareFlows();
        }
    }

    private static void CompareFlows()
    {
        var indexed = new IndexedNetwork(Study.Read(Bench.Shared(Texas)).System);
        double[] injectionsMw = indexed.LoadsMw(0), flowsMw = indexed.Flow.Flows(injectionsMw), afterMw = [.. flowsMw];
        int[] branches = [.. Enumerable.Range(0, indexed.Branches.Count).Where(branch => branch % 8 == 0)];
        double Each(Action<int> outage) =>
            Bench.Time(() => Array.ForEach(branches, outage), runs: 3).WallSeconds * 1000 / branches.Length;

        double byFactors = Each(branch => indexed.Flow.Outage(branch).FlowsAfter(flowsMw, afterMw));
        double afresh = Each(branch => indexed.Flow.Without([branch]).Flows(injectionsMw, afterMw));
        Console.WriteLine(
            $"\nFlows after one outage, Texas: {byFactors:0.000} ms by factors, {afresh:0.00} ms by a new factorisation.");
    }
}
