using System.Text.Json;

namespace Headroom.Cli.Tests.Releases;

/// <summary>Holds the command line to what release 1.1.0 did. It runs alone, as it changes the current folder.</summary>
[Collection(nameof(DocumentationTests))]
public sealed class ReleaseTests : IDisposable
{
    private readonly StoredInputs inputs = new();

    public static TheoryData<string> Commands { get; } = [.. StoredCommand.All.Select(command => command.Name)];

    public void Dispose() => inputs.Dispose();

    [Theory]
    [MemberData(nameof(Commands))]
    public void A_released_command_keeps_its_exit_code_keys_and_figures(string name)
    {
        StoredCommand command = StoredCommand.Named(name);

        CliRun now = CliRun.Of([.. command.Words, "--json"]);

        Assert.True(command.ExitCode == now.ExitCode, $"It ended with {now.ExitCode}:\n{now.Error}");
        if (StoredCommand.Result(name) is { } stored)
        {
            Assert.Empty(JsonDifferences.Between(stored, now.Root));
        }
        else
        {
            Assert.Empty(now.Output);
            Assert.StartsWith(
                "error: ", now.Error.Split('\n').First(line => !line.StartsWith("warning", StringComparison.Ordinal)));
        }
    }

    [Fact]
    public void Every_released_flag_is_still_offered_with_its_choices()
    {
        IEnumerable<string[]> released =
            File.ReadLines(Path.Combine(StoredCommand.Folder, "flags.txt")).Select(line => line.Split(' '));
        foreach (IGrouping<string, string[]> flags in released.GroupBy(words => words[0]))
        {
            string[][] help =
            [
                .. CliRun.Ok(flags.Key, "--help").Output.Split('\n')
                    .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
            ];
            foreach (string[] flag in flags)
            {
                string[] offered = Assert.Single(help, words => words.FirstOrDefault() == flag[1]);
                string[] choices = flag.Length > 2 ? flag[2].Trim('<', '>').Split('|') : [];
                Assert.Equal(choices.Length > 0, offered[1].StartsWith('<'));
                Assert.Empty(choices.Except(offered[1].Trim('<', '>').Split('|')));
            }
        }
    }

    [Theory]
    [InlineData("assess")]
    [InlineData("credit")]
    [InlineData("sweep")]
    [InlineData("margin")]
    [InlineData("contingency")]
    [InlineData("nodal")]
    [InlineData("demo-title")]
    public void Released_shards_merge_to_what_their_release_gave(string name)
    {
        inputs.Copy(Path.Combine("shards", name), Path.Combine("out", "shards"));

        CliRun merged = CliRun.Json("merge", "out");

        Assert.Empty(JsonDifferences.Between(StoredCommand.Result($"merge-{name}").Value, merged.Root));
    }

    [Fact]
    public void A_released_shard_merges_with_one_of_today_that_spells_out_its_seed()
    {
        inputs.Copy(Path.Combine("shards", "sweep"), Path.Combine("out", "shards"));
        File.Delete("out/shards/round-1.shard-2-of-2.pieces");
        CliRun.Ok([.. "sweep town --seed 1 --samples 20 --cases ./cases.csv --target 1 --shard 2/2 --out out".Split(' ')]);

        Assert.Empty(JsonDifferences.Between(StoredCommand.Result("merge-sweep").Value, CliRun.Json("merge", "out").Root));
    }

    [Fact]
    public void Released_shards_are_refused_once_their_table_has_changed()
    {
        inputs.Copy(Path.Combine("shards", "sweep"), Path.Combine("out", "shards"));
        File.AppendAllText("cases.csv", "80,0\n");

        Assert.Contains("has changed since", CliRun.Refused("merge", "out"));
    }

    [Fact]
    public void A_lost_shard_of_a_study_with_the_demos_title_is_redone_on_the_days_that_its_release_chose()
    {
        inputs.Copy(Path.Combine("shards", "demo-title"), Path.Combine("out", "shards"));
        File.Delete("out/shards/round-2.shard-1-of-2.pieces");

        string redo =
            CliRun.Refused("merge", "out").Split('\n').Single(line => line.StartsWith("  headroom", StringComparison.Ordinal));
        CliRun.Ok(redo.Trim().Split(' ')[1..]);

        Assert.Empty(JsonDifferences.Between(StoredCommand.Result("merge-demo-title").Value, CliRun.Json("merge", "out").Root));
    }

    [Fact]
    public void A_studys_title_does_not_choose_the_days_of_nodal()
    {
        CliRun titled = CliRun.Json("nodal", "titled", "--outages", "none");
        CliRun plain = CliRun.Json("nodal", "town", "--outages", "none");

        Assert.Equal(plain.Output, titled.Output.Replace("Demo (synthetic weather)", "Town", StringComparison.Ordinal));
    }

    [Fact]
    public void Credit_says_when_its_precision_is_not_in_the_studys_metric_and_such_shards_do_not_mix()
    {
        string[] command = [.. "credit every-table --resource solar --precision 20% --out out".Split(' ')];

        CliRun unnamed = CliRun.Ok([.. command, "--shard", "1/2"]);
        CliRun named = CliRun.Ok([.. command, "--metric", "lolh_hours", "--shard", "2/2"]);

        Assert.Contains("Give --metric lolh_hours", unnamed.Error);
        Assert.DoesNotContain("--precision applies", named.Error);
        Assert.Contains("differs in --metric", CliRun.Refused("merge", "out"));
    }

    [Fact]
    public void A_released_checkpoint_resumes_to_the_bytes_of_a_fresh_run()
    {
        string[] command = ["assess", "town", "--samples", "20", "--seed", "1"];
        inputs.Copy(Path.Combine("shards", "checkpoint"), "out");

        CliRun resumed = CliRun.Json([.. command, "--out", "out"]);

        Assert.Contains("Resuming from", resumed.Error);
        Assert.Equal(CliRun.Json(command).Output, resumed.Output);
    }

    [Theory]
    [InlineData("""{"a": 1, "b": [{"c": "x"}], "new": 2}""", 0)]
    [InlineData("""{"a": 1.000001, "b": [{"c": "x"}]}""", 1)]
    [InlineData("""{"b": [{"c": "y"}]}""", 2)]
    [InlineData("""{"a": "1", "b": []}""", 2)]
    public void The_comparison_sees_a_changed_figure_and_a_lost_key_but_allows_a_new_key(string now, int differences)
    {
        JsonElement stored = JsonSerializer.Deserialize<JsonElement>("""{"a": 1, "b": [{"c": "x"}]}""");

        Assert.Equal(differences, JsonDifferences.Between(stored, JsonSerializer.Deserialize<JsonElement>(now)).Count());
    }

    [Theory]
    [InlineData("Met. The input has 2 warnings.", "old new", "old new", 0)]
    [InlineData("Met. The input has 3 warnings.", "old new", "old new", 1)]
    [InlineData("Missed. The input has 2 warnings.", "old new", "old new", 1)]
    [InlineData("Met. The input has 1 warning.", "old new", "old", 1)]
    [InlineData("Met. The input has 1 warning.", "new", "new", 1)]
    public void The_comparison_allows_new_input_warnings_and_their_count_but_no_other_words(
        string verdict, string warnings, string inputWarnings, int differences)
    {
        JsonElement stored = JsonSerializer.Deserialize<JsonElement>("""{"verdict": "Met.", "warnings": [{"message": "old"}]}""");
        JsonElement now = JsonSerializer.SerializeToElement(new
        {
            verdict,
            warnings = warnings.Split(' ').Select(message => new { message }),
            input_warnings = inputWarnings.Split(' '),
        });

        Assert.Equal(differences, JsonDifferences.Between(stored, now).Count());
    }
}
