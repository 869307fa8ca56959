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
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder["shards"]);
        foreach (string shard in Directory.GetFiles(Path.Combine(Stored, "shards")))
        {
            File.Copy(shard, folder[$"shards/{Path.GetFileName(shard)}"]);
        }

        CliRun merged = CliRun.Json("merge", folder.Path), single = CliRun.Json("assess", "rts79", "--samples", "8");
        Assert.True(single.Mean("system", "eue_mwh") > 0);
        Assert.Equal(single.Mean("system", "eue_mwh"), merged.Mean("system", "eue_mwh"), 6);
        Assert.Equal(single.Mean("system", "lole_days"), merged.Mean("system", "lole_days"));
    }

    private static IEnumerable<string> Keys(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Object => element.EnumerateObject()
            .SelectMany(entry => Keys(entry.Value).Select(key => $"{entry.Name}.{key}").Append(entry.Name)),
        JsonValueKind.Array => element.EnumerateArray().SelectMany(Keys).Distinct(),
        _ => [],
    };
}
