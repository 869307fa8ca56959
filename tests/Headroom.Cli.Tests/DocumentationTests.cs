using System.Text.RegularExpressions;

namespace Headroom.Cli.Tests;

/// <summary>Follows the manual as a reader would. It runs alone, as it changes the current folder.</summary>
[CollectionDefinition(nameof(DocumentationTests), DisableParallelization = true)]
[Collection(nameof(DocumentationTests))]
public partial class DocumentationTests
{
    public static TheoryData<string> Pages { get; } =
        ["README.md", .. Directory.GetFiles(Docs, "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order()];

    /// <summary>
    /// A block whose fence gives a file name is saved under it. In an sh block, each headroom line is run. An output block is a
    /// part of what the last of them printed.
    /// </summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public void The_commands_of_a_page_work_in_order(string page)
    {
        using var folder = new TempFolder();
        string before = Environment.CurrentDirectory;
        Environment.CurrentDirectory = folder.Path;
        try
        {
            string printed = "";
            foreach ((string language, string file, string text) in Blocks(page))
            {
                if (language == "output")
                {
                    Assert.Contains(text, printed);
                }

                if (file != "")
                {
                    folder.Write(file, text);
                }

                foreach (string line in language == "sh" ? text.Replace("\\\n", " ").Split('\n') : [])
                {
                    if (ShellWord().Matches(line).Select(word => string.Concat(word.Groups["text"].Captures))
                        .TakeWhile(word => word is not ("#" or ">" or "|")).ToArray() is ["headroom", .. var args])
                    {
                        printed = CliRun.Ok(args).Output;
                    }
                }
            }
        }
        finally
        {
            Environment.CurrentDirectory = before;
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_code_of_a_page_is_that_of_a_test_that_sees_no_internals(string page)
    {
        static string Squeezed(string code) =>
            string.Concat(code.Split('\n').Where(line => !line.StartsWith("using Headroom", StringComparison.Ordinal))
            .SelectMany(line => line.Where(letter => !char.IsWhiteSpace(letter))));
        string[] tests = [.. Directory.GetFiles(Path.Combine(Repository.Root, "tests", "Headroom.Analyses.Tests"), "*.cs")
            .Select(File.ReadAllText).Select(Squeezed)];
        Assert.All(
            Blocks(page).Where(block => block.Language == "csharp"),
            block => Assert.True(tests.Any(test => test.Contains(Squeezed(block.Text), StringComparison.Ordinal)),
                $"No test runs:\n{block.Text}"));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_links_of_a_page_lead_somewhere(string page)
    {
        string path = Path.Combine(Repository.Root, page);
        Assert.All(Link().Matches(File.ReadAllText(path)), link =>
        {
            string target = link.Groups[1].Value == "" ? path : Path.Combine(Path.GetDirectoryName(path), link.Groups[1].Value);
            Assert.True(Path.Exists(target), link.Value);
            Assert.True(
                link.Groups[2].Value == ""
                    || File.ReadLines(target).Where(line => line.StartsWith('#')).Select(Anchor).Contains(link.Groups[2].Value),
                link.Value);
        });
    }

    /// <summary>Each row is a pattern, and the page on which it belongs, if any.</summary>
    [Theory]
    [InlineData(@"\.\./shared|Headroom\.Benchmarks", "contributing.md")]
    [InlineData(@"\b(EPYC|Xeon|Ryzen)\b", "performance.md")]
    [InlineData(@"\b[Tt]he\s+(lecture|paper)\b", null)]
    [InlineData(@"\| Target \||\b[Oo]ther\s+runs\s+gave\b", null)]
    public void Matters_for_contributors_stay_off_a_planners_pages(string pattern, string? home)
    {
        string[] pages = [Path.Combine(Repository.Root, "README.md"), .. Directory.GetFiles(Docs, "*.md")];
        IEnumerable<string> matching = pages.Where(page => Regex.IsMatch(File.ReadAllText(page), pattern))
            .Select(Path.GetFileName);

        Assert.Equal(home is null ? [] : [home], matching);
    }

    private static string Docs => Path.Combine(Repository.Root, "docs");

    private static string Anchor(string heading) =>
        string.Concat(heading.TrimStart('#', ' ').ToLowerInvariant()
            .Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-' or '_')).Replace(' ', '-');

    private static IEnumerable<(string Language, string File, string Text)> Blocks(string page) =>
        Fence().Matches(File.ReadAllText(Path.Combine(Repository.Root, page)))
            .Select(match => (match.Groups[1].Value, match.Groups[2].Value, match.Groups[3].Value));

    /// <summary>A word as a shell splits it: bare text, and text in either kind of quotation marks.</summary>
    [GeneratedRegex("""(?:'(?<text>[^']*)'|"(?<text>[^"]*)"|(?<text>[^\s'"]+))+""")]
    private static partial Regex ShellWord();

    [GeneratedRegex(@"^```(\w*) ?(\S*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex Link();
}
