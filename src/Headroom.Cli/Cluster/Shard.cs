using System.Globalization;

namespace Headroom.Cli;

/// <summary>
/// One share of one round of a run. A round is a stage of the work that needs the whole of the stage before it.
/// </summary>
/// <param name="Number">From 1 to <paramref name="Count"/>.</param>
/// <param name="Count">The number of shares.</param>
/// <param name="Round">From 1.</param>
internal sealed record Shard(int Number, int Count, int Round = 1)
{
    public const int MostShards = 100_000;
    public const int MostRounds = 100;

    public bool IsValid => Number >= 1 && Number <= Count && Count <= MostShards && Round is >= 1 and <= MostRounds;

    public string FileName => $"round-{Round}.shard-{Number}-of-{Count}{PieceLog.Extension}";

    /// <summary>The options that choose it.</summary>
    public string[] Options =>
        Round == 1 ? ["--shard", $"{Number}/{Count}"] : ["--shard", $"{Number}/{Count}", "--round", $"{Round}"];

    /// <summary>Reads <c>K/N</c>, or <c>auto</c> from what a launcher put in the <paramref name="environment"/>.</summary>
    public static Shard Parse(string text, Func<string, string?> environment) =>
        text.Equals("auto", StringComparison.OrdinalIgnoreCase) ? Launched(environment)
        : text.Split('/') is [var k, var n] && new Shard(Whole(k) ?? 0, Whole(n) ?? 0) is { IsValid: true } shard ? shard
        : throw new InputException(
            $"--shard: '{text}' is not K/N with K from 1 to N, and N at most {MostShards}. Write 3/8, say, or auto.");

    /// <summary>Pieces are dealt out in turn, so that a hard stretch of the work falls on every shard alike.</summary>
    public int PieceAt(int turn) => (turn * Count) + Number - 1;

    public int ShareOf(int pieceCount) => (int)(((long)pieceCount + Count - Number) / Count);

    public override string ToString() => Round == 1 ? $"{Number}/{Count}" : $"{Number}/{Count} of round {Round}";

    private static int? Whole(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out int value) ? value : null;

    private static Shard Launched(Func<string, string?> environment)
    {
        int? Get(string name) => Whole(environment(name));
        (int Rank, int Size)? Pair(string rank, string size) => (Get(rank), Get(size)) is ({ } r, { } s) ? (r, s) : null;

        // A batch script has SLURM_PROCID and SLURM_NTASKS too, but is one process: only a step's count shows srun.
        (int Rank, int Size)? process = Pair("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE")
            ?? Pair("PMI_RANK", "PMI_SIZE")
            ?? Pair("SLURM_PROCID", "SLURM_STEP_NUM_TASKS");
        (int Rank, int Size)? task = Pair("SLURM_ARRAY_TASK_ID", "SLURM_ARRAY_TASK_COUNT") is var (id, tasks)
            ? ((id - (Get("SLURM_ARRAY_TASK_MIN") ?? 0)) / Math.Max(1, Get("SLURM_ARRAY_TASK_STEP") ?? 1), tasks)
            : null;
        ((int rank, int size), (int index, int count)) = (process ?? (0, 1), task ?? (0, 1));
        return (process ?? task) is not null && new Shard((index * size) + rank + 1, count * size) is { IsValid: true } shard
            ? shard
            : throw new InputException("--shard auto: no rank was found. Start it with srun or mpirun, or in a job array whose "
                + "indices are evenly spaced, or write --shard K/N.");
    }
}
