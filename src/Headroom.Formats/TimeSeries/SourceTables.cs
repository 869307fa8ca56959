using System.IO.Enumeration;
using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>One file or sheet of a source.</summary>
/// <param name="Table">Its cells.</param>
/// <param name="Label">What to call a series that has no other name: the sheet, or the file's name without the pattern.</param>
/// <param name="IsAlone">Whether the settings ask for this table only.</param>
internal sealed record SourceTable(Table Table, string Label, bool IsAlone);

/// <summary>Finds and opens the files and sheets that one <see cref="SeriesSource"/> names.</summary>
internal sealed class SourceTables
{
    private readonly SeriesSource source;
    private readonly string folder;
    private readonly Faults faults;
    private readonly List<(string File, string Label)> files = [];
    private readonly List<string> nearMisses = [];

    public SourceTables(SeriesSource source, string folder, Faults faults)
    {
        this.source = source;
        this.folder = folder;
        this.faults = faults;
        foreach (string file in source.Files)
        {
            Expand(file.Replace('\\', '/'));
        }
    }

    /// <summary>Files that a pattern would match but for their letter case or their ending.</summary>
    public IReadOnlyList<string> NearMisses => nearMisses;

    /// <summary>Opens one at a time, so that the cells of only one file are held.</summary>
    public IEnumerable<SourceTable> Open(TableOptions options, Column[] columns, Func<TableOptions, Column[], Table?> openOwn)
    {
        if (source.Files.Count == 0 && source.Sheets.Count > 0)
        {
            faults.Add("study.toml, sheets: no workbook is named. State file = \"...\" beside it.");
        }
        else if (source.Files.Count == 0 && openOwn(options, columns) is { } own)
        {
            yield return new SourceTable(own, options.Sheet ?? Path.GetFileNameWithoutExtension(own.Name), IsAlone: true);
        }

        bool isAlone = source.Files is [var only] && !IsPattern(only);
        foreach ((string file, string label) in files)
        {
            if (source.Sheets.Count == 0)
            {
                var table = Table.Read(Path.Combine(folder, file), faults, options with { Name = file }, columns);
                yield return new SourceTable(table, isAlone ? options.Sheet ?? label : label, isAlone);
                continue;
            }

            foreach ((string sheet, RawTable raw) in faults.Try(() => Sheets(file)) ?? [])
            {
                yield return new SourceTable(new Table(raw, raw.Name, faults, options, columns), sheet, IsAlone: false);
            }
        }
    }

    private static bool IsPattern(string name) => name.AsSpan().ContainsAny('*', '?');

    private static bool Matches(string pattern, string name) => FileSystemName.MatchesSimpleExpression(pattern, name);

    /// <summary>What the pattern's one star stands for, as AT00 in <c>Demand_*.csv</c>, or else the name's stem.</summary>
    private static string LabelOf(string name, string pattern)
    {
        string stem = Path.GetFileNameWithoutExtension(name);
        return Path.GetFileNameWithoutExtension(pattern).Split('*') is [var before, var after]
            && before.Length + after.Length < stem.Length
            ? stem[before.Length..^after.Length]
            : stem;
    }

    /// <summary>The stem without its digits, which the files of one set share.</summary>
    private static string Shape(string name) =>
        string.Concat(Path.GetFileNameWithoutExtension(name).Where(letter => !char.IsDigit(letter))).ToUpperInvariant();

    private List<(string Sheet, RawTable Raw)> Sheets(string file)
    {
        byte[] bytes = TextFile.ReadBytes(Path.Combine(folder, file), file);
        if (!Workbook.Is(bytes))
        {
            throw new InputException($"{file}: sheets is stated for it, but it is not a workbook. Remove sheets.");
        }

        List<(string Sheet, RawTable Raw)> all = Workbook.Read(bytes, file);
        foreach (string wanted in source.Sheets.Where(wanted => !all.Exists(sheet => Matches(wanted, sheet.Sheet))))
        {
            faults.Add($"{file}: no sheet is named {Faults.Quote(wanted)}. " +
                Spelling.Suggest(wanted, all.Select(sheet => sheet.Sheet)));
        }

        var chosen = all.FindAll(sheet => source.Sheets.Any(wanted => Matches(wanted, sheet.Sheet)));
        if (chosen.Count < all.Count)
        {
            faults.Note($"{file}: these sheets are not read: {Faults.List(all.Except(chosen).Select(sheet => sheet.Sheet))}.");
        }

        return chosen;
    }

    /// <summary>Adds a path, or the files that match a pattern in its last part, in order of name.</summary>
    private void Expand(string file)
    {
        if (file.Length == 0 || file.Any(char.IsControl))
        {
            faults.Add($"study.toml: {Faults.Quote(file)} is not a path. In a path, write / for each backslash.");
            return;
        }

        string pattern = Path.GetFileName(file);
        string parent = file[..^pattern.Length];
        if (!IsPattern(pattern))
        {
            files.Add((file, Path.GetFileNameWithoutExtension(pattern)));
            return;
        }

        FilesRead.Note(Path.Combine(folder, parent, pattern));
        string[] found = Names(parent, pattern);
        files.AddRange(found.Select(name => (parent + name, LabelOf(name, pattern))));
        if (found.Length == 0)
        {
            faults.Add($"study.toml: no file matches {Faults.Quote(file)}. Paths start from the study's folder.");
            return;
        }

        // A file with the stem of one that is read is a copy of it.
        HashSet<string> stems = [.. found.Select(name => Path.GetFileNameWithoutExtension(name))];
        HashSet<string> shapes = [.. found.Select(Shape)];
        string[] others = [.. Names(parent, "*").Except(found).Where(TableFile.HasTableExtension)];
        nearMisses.AddRange(others
            .Where(name => !stems.Contains(Path.GetFileNameWithoutExtension(name)))
            .Where(name => Matches(pattern, name) || (shapes.Contains(Shape(name)) && MatchesStem(name)))
            .Select(name => parent + name));
        if (parent.Length > 0 && others.Length > 0)
        {
            faults.Note($"{file}: the pattern matches {found.Length:N0} of the files there, and not {Faults.List(others, 6)}.");
        }

        bool MatchesStem(string name) =>
            Matches(Path.GetFileNameWithoutExtension(pattern), Path.GetFileNameWithoutExtension(name));
    }

    private string[] Names(string parent, string pattern)
    {
        var within = new DirectoryInfo(Path.Combine(folder, parent));
        return !within.Exists ? [] :
        [
            .. within.EnumerateFiles(pattern, new EnumerationOptions()).Select(match => match.Name)
                .Where(name => !name.StartsWith("~$", StringComparison.Ordinal)).Order(StringComparer.Ordinal),
        ];
    }
}
