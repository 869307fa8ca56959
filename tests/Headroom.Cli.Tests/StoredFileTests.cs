using System.Text.Json;

namespace Headroom.Cli.Tests;

/// <summary>
/// What users stored with a release must open whole in every later one. These files are from version 1.0.0; the lists in the JSON
/// are cut to one row.
/// </summary>
public class StoredFileTests
{
    private static readonly string Stored = Path.Combine(Repository.Root, "tests", "Headroom.Cli.Tests", "Stored", "format-1");

    [Fact]
    public void A_stored_study_is_read_as_the_same_system_and_keeps_its_json_keys()
    {
        JsonElement before = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Path.Combine(Stored, "study-risk.json")));
        CliRun now = CliRun.Json("assess", Path.Combine(Stored, "study"), "--samples", "200");

        Assert.Equal(before.GetProperty("input_hash").GetString(), now["input_hash"].GetString());
        Assert.Empty(Keys(before).Except(Keys(now.Root)));
    }

    [Fact]
    public void Stored_shards_merge_to_the_figures_of_a_single_run()
    {
        using TempFolder folder = CopyOfShards("shards");

        CliRun merged = CliRun.Json("merge", folder.Path), single = CliRun.Json("assess", "rts79", "--samples", "8");
        Assert.True(single.Mean("system", "eue_mwh") > 0);
        Assert.Equal(single.Mean("system", "eue_mwh"), merged.Mean("system", "eue_mwh"), 6);
        Assert.Equal(single.Mean("system", "lole_days"), merged.Mean("system", "lole_days"));
    }

    [Fact]
    public void Stored_nodal_shards_merge_to_the_figures_that_their_own_version_gave_and_that_version_is_named()
    {
        using TempFolder folder = CopyOfShards("nodal-shards");

        CliRun merged = CliRun.Json("merge", folder.Path);

        Assert.Equal(156.9430382569442, merged.Mean("system", "eue_mwh"), 9);
        Assert.Equal(113.13143376401959, merged.StandardError("system", "eue_mwh"), 9);
        Assert.Equal(15646.166666666668, merged.Mean("buses", "1", "snap_per_mw"), 9);
        Assert.Contains("saved pieces from 1.0.0", merged.Error);
    }

    [Fact]
    public void A_shard_on_which_a_later_round_of_another_version_rests_is_not_redone_while_that_round_is_there()
    {
        using TempFolder folder = CopyOfShards("nodal-shards");
        string[] Shard(int number, int round) =>
        [
            "nodal", "rts79", "--period", "peak-day", "--samples", "60", "--load-uncertainty", "0.03", "--out", folder.Path,
            "--shard", $"{number}/2", "--round", $"{round}",
        ];

        // Neither a finished shard nor one of the last round can change what other pieces mean.
        CliRun.Ok(Shard(1, 1));
        File.Delete(folder["shards/round-2.shard-1-of-2.pieces"]);
        CliRun.Ok(Shard(1, 2));

        File.Delete(folder["shards/round-1.shard-2-of-2.pieces"]);
        Assert.Contains("rests on shard 2/2 as Headroom 1.0.0 did it", CliRun.Refused(Shard(2, 1)));
        Array.ForEach(Directory.GetFiles(folder["shards"], "round-2*"), File.Delete);
        CliRun.Ok(Shard(2, 1));
    }

    private static TempFolder CopyOfShards(string name)
    {
        var folder = new TempFolder();
        Directory.CreateDirectory(folder["shards"]);
        foreach (string shard in Directory.GetFiles(Path.Combine(Stored, name)))
        {
            File.Copy(shard, folder[$"shards/{Path.GetFileName(shard)}"]);
        }

        return folder;
    }

    private static IEnumerable<string> Keys(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Object => element.EnumerateObject()
            .SelectMany(entry => Keys(entry.Value).Select(key => $"{entry.Name}.{key}").Append(entry.Name)),
        JsonValueKind.Array => element.EnumerateArray().SelectMany(Keys).Distinct(),
        _ => [],
    };
}
