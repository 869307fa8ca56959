namespace Headroom.Benchmarks;

/// <summary>What sharing a run out costs beside doing it whole. Every figure is a new process on one thread.</summary>
internal sealed class ClusterSuite : ISuite
{
    private const int Shards = 4;

    public string Name => "clusters";

    public void Run(Bench bench)
    {
        Measure(bench, "assess", 1, "assess", "demo", "--samples", "200000");
        Measure(bench, "assess-long", 1, "assess", "demo", "--samples", "2000000");
        Measure(bench, "nodal", 2, "nodal", "demo", "--period", "peak-day", "--samples", "400");
    }

    private static void Measure(Bench bench, string name, int rounds, params string[] command)
    {
        if (!bench.Wants(name))
        {
            return;
        }

        DirectoryInfo scratch = Directory.CreateTempSubdirectory("headroom-clusters-");
        string Folder(string part) => Path.Combine(scratch.FullName, part);
        string whole = "", merged = "";
        double wholeSeconds = Bench.Time(() => whole = Headroom([.. command, "--json", "--out", Folder("whole")])).WallSeconds;

        // The last of so many shards has no piece, so its time is all start-up and preparation.
        double startSeconds = Bench.Time(
            () => Headroom([.. command, "--shard", "100000/100000", "--out", Folder("idle")])).WallSeconds;
        double slowestSeconds = Enumerable.Range(1, rounds).Sum(round => Enumerable.Range(1, Shards).Max(shard => Bench.Time(
            () => Headroom(
                [.. command, "--shard", $"{shard}/{Shards}", "--round", $"{round}", "--out", Folder("shared")])).WallSeconds));
        double mergeSeconds = Bench.Time(() => merged = Headroom(["merge", Folder("shared"), "--json"])).WallSeconds;
        double megabytes = new DirectoryInfo(Folder("shared/shards")).GetFiles().Sum(file => file.Length) / 1e6;
        scratch.Delete(recursive: true);
        Console.WriteLine(
            $"{string.Join(' ', command)}: whole {wholeSeconds:F1} s, start-up {startSeconds:F2} s, slowest of {Shards} shards "
            + $"{slowestSeconds:F1} s, merge {mergeSeconds:F2} s, files {megabytes:F1} MB, "
            + $"{(whole == merged ? "same bytes" : "DIFFERENT")}");
    }

    private static string Headroom(string[] words) =>
        Bench.Execute(Path.Combine(AppContext.BaseDirectory, "Headroom.Cli"), [.. words, "--threads", "1"]);
}
