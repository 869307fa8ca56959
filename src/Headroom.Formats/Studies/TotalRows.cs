using Headroom.Formats.Tables;

namespace Headroom.Formats.Studies;

/// <summary>
/// Finds the rows that add up others, each of which would otherwise be a very large resource that never fails. A row is left
/// out only if its label and the arithmetic agree: a plant may be called Total, or be as large as two others.
/// </summary>
internal sealed class TotalRows
{
    // A total that was typed in is rounded.
    private const double RoundingMw = 0.5;
    private const double RoundingShare = 0.001;
    private const double ExactMw = 1e-6;
    private const int LongestRun = 5000;
    private const int MostLabelsTried = 500;
    private const int ShortestStationName = 2;

    /// <summary>Small sizes, and those in steps of this many MW, are so common that they add up to another by chance.</summary>
    private const double RoundSizeMw = 5;

    private static readonly string[] TotalWords =
        ["total", "totals", "subtotal", "sum", "totale", "totaal", "totalt", "summe", "gesamt", "insgesamt", "somme", "suma"];

    private static readonly string[] WholeWords = ["all", "system", "fleet", "overall", "portfolio"];

    private readonly Table table;
    private readonly Entry[] entries;
    private readonly Dictionary<string, Sum> sumByGroup = [];

    private TotalRows(Table table, Entry[] entries)
    {
        this.table = table;
        this.entries = entries;
    }

    /// <summary>The table's rows, less its totals. Each of those, and each row that may be one, draws a warning.</summary>
    public static List<Row> Without(Table table)
    {
        if (table.Columns.FirstOrDefault(column => column.IsSummed && table.Has(column)) is not { } size)
        {
            return [.. table.Rows];
        }

        var totals = new TotalRows(table, [.. table.Rows.Select(row => Entry.Of(row, size))]);
        foreach (Entry entry in totals.entries.Where(entry => entry.IsSummand))
        {
            foreach (string group in entry.Groups)
            {
                totals.sumByGroup[group] = totals.sumByGroup.GetValueOrDefault(group).Plus(entry);
            }
        }

        HashSet<int> tried =
            [.. totals.entries.Where(entry => entry.IsLabelled).Take(MostLabelsTried).Select(entry => entry.Index)];
        return [.. table.Rows.Where(row => !totals.IsLeftOut(totals.entries[row.Index], tried.Contains(row.Index)))];
    }

    private bool IsLeftOut(Entry entry, bool triesLabel)
    {
        string place = table[entry.Index].Place;
        string noun = table.Columns.Any(column => column.Name == "count") ? "unit" : "resource";
        if (HeaderRow.IsTotal(entry.Name))
        {
            table.Faults.Warn($"{place}: the row is a total, and was left out. If it is a {noun}, give it another name.");
            return true;
        }

        if (!(entry.SizeMw > 0))
        {
            return false;
        }

        string name = entry.Name.Length > 0 ? Faults.Quote(entry.Name) : "the row without a name";
        if (triesLabel && PossibleSums(entry).Any(sum => IsTotalOf(entry, sum)))
        {
            table.Faults.Warn($"{place}: {name} is a total of other rows, and was left out. " +
                $"If it is a {noun}, the study lacks its {entry.SizeMw:#,0.###} MW: give it a name that does not say total.");
            return true;
        }

        string cure = $"If it is their total, {entry.SizeMw:#,0.###} MW are counted twice. Then remove the row.";
        if (IsStatistic(entry))
        {
            table.Faults.Warn($"{place}: {name} seems to sum up other rows, but is counted as a {noun}. " +
                $"If so, the study has {entry.SizeMw:#,0.###} MW too much. Then remove the row.");
        }
        else if (entry.IsLabelled && entry.Name.Length > 0 && (!triesLabel || CouldBeTotal(entry)))
        {
            table.Faults.Warn($"{place}: {name} is named like a total of other rows, but is counted as a {noun}. {cure}");
        }
        else if (entry.IsSummand && SumByChanceIsUnlikely(entry))
        {
            table.Faults.Warn($"{place}: {name} equals the sum of other rows, and is counted as a {noun} beside them. {cure}");
        }

        return false;
    }

    private static bool IsTotalOf(Entry entry, Sum sum)
    {
        double toleranceMw = Math.Max(RoundingMw, RoundingShare * entry.SizeMw);

        // A plant that is called Total may well be as large as two others.
        bool namesGroup = CellMarks.Words(entry.Name).Exists(entry.NamesGroup);
        bool isMoreThanChance = sum.Rows > 2 || sum.SaysMoreThan(entry) || (sum.Rows == 2 && namesGroup);
        return sum.Equals(entry.SizeMw, toleranceMw) && isMoreThanChance;
    }

    /// <summary>Whether a row is a sum of others, or is larger than all of its type, or lacks what they have.</summary>
    private bool CouldBeTotal(Entry entry)
    {
        string type = entry.Groups.First(group => group.StartsWith("type:", StringComparison.Ordinal));
        Entry[] others = Array.FindAll(entries, other => other.IsSummand);
        Entry[] alike = Array.FindAll(others, other => other.Groups.Contains(type));
        bool isLargest = Array.TrueForAll(alike, other => other.SizeMw < entry.SizeMw);
        bool isBare = others.Any(other => default(Sum).Plus(other).SaysMoreThan(entry));
        bool hasTerms = others.Count(other => other.SizeMw < entry.SizeMw) > 1;
        return (!entry.HasProfile && (isLargest || isBare) && hasTerms)
            || PossibleSums(entry).Any(sum => sum.Rows > 1 && sum.Equals(entry.SizeMw, RoundingMw));
    }

    /// <summary>An average, or a row named for the whole that is about as large as the rest, though it may be stale.</summary>
    private bool IsStatistic(Entry entry)
    {
        if (Spelling.Key(entry.Name) is "average" or "avg" or "mean" or "median" or "weightedaverage" or "maximum" or "minimum")
        {
            return true;
        }

        Sum others = entry is { NamesWhole: true, IsSummand: true, HasProfile: false } ? sumByGroup["all"].Less(entry) : default;
        bool IsNear(double sumMw) => Math.Abs(entry.SizeMw - sumMw) < sumMw / 4;
        return others.Rows > 2 && (IsNear(others.OfColumnMw) || IsNear(others.WithCountsMw));
    }

    /// <summary>Those of every group of rows, and of every run that ends at this row or starts after another total.</summary>
    private IEnumerable<Sum> PossibleSums(Entry entry)
    {
        IEnumerable<int> starts = entries.Take(entry.Index).Where(other => other.IsLabelled).Select(other => other.Index);
        return sumByGroup.Where(group => entry.Groups.Contains(group.Key) || !entry.IsPlaced).Select(group => group.Value)
            .Concat(Runs(entry.Index, -1, _ => true))
            .Concat(Runs(entry.Index, 1, _ => true))
            .Concat(starts.Prepend(-1).TakeLast(3).SelectMany(start => Runs(start, 1, _ => true)));
    }

    /// <summary>
    /// A row lacks what all its terms have, or is named for them, or is no round number, or has many terms.
    /// </summary>
    private bool SumByChanceIsUnlikely(Entry entry)
    {
        bool SaysMore(Entry other) => default(Sum).Plus(other).SaysMoreThan(entry);
        bool IsSum(Sum sum) => sum.Rows > 1 && sum.Equals(entry.SizeMw, ExactMw);
        if (Runs(entry.Index, -1, SaysMore).Concat(Runs(entry.Index, 1, SaysMore)).Any(IsSum))
        {
            return true;
        }

        // A station stands above or below its units, whose names start as its own does.
        bool IsOfStation(Entry other) => other.FirstWord == entry.FirstWord && other.SizeMw < entry.SizeMw;
        IEnumerable<Sum> ofStation = Runs(entry.Index, -1, IsOfStation).Concat(Runs(entry.Index, 1, IsOfStation));
        if (entry.FirstWord.Length > ShortestStationName && !char.IsAsciiDigit(entry.Name[^1]) && ofStation.Any(IsSum))
        {
            return true;
        }

        bool isRound = entry.SizeMw % RoundSizeMw == 0 || entry.SizeMw < 2 * RoundSizeMw;
        bool Names(string group) =>
            entry.NamesWhole || group.EndsWith($":{Spelling.Key(entry.Name)}", StringComparison.Ordinal);
        bool isAtEdge = entry.Index == 0 || entry.Index == entries.Length - 1;
        bool IsTotalOfGroup(string group)
        {
            Sum others = sumByGroup[group].Less(entry);
            return IsSum(others) && (Names(group) || (isAtEdge && others.Rows > (isRound ? 5 : 1)));
        }

        return entry.Groups.Any(IsTotalOfGroup);
    }

    /// <summary>The sums of the one, two, three and more rows next to a row, up to the next total.</summary>
    private IEnumerable<Sum> Runs(int from, int direction, Func<Entry, bool> belongs)
    {
        Sum sum = default;
        for (int row = from + direction; row >= 0 && row < entries.Length && sum.Rows < LongestRun; row += direction)
        {
            if (!entries[row].IsSummand || !belongs(entries[row]))
            {
                yield break;
            }

            sum = sum.Plus(entries[row]);
            yield return sum;
        }
    }

    /// <summary>A spreadsheet adds either the column of sizes, or each size times its count.</summary>
    private readonly record struct Sum(int Rows, double OfColumnMw, double WithCountsMw, ulong FilledInAll)
    {
        public Sum Plus(Entry entry) => new(
            Rows + 1, OfColumnMw + entry.SizeMw, WithCountsMw + (entry.SizeMw * entry.Count),
            Rows == 0 ? entry.Filled : FilledInAll & entry.Filled);

        public Sum Less(Entry entry) =>
            new(Rows - 1, OfColumnMw - entry.SizeMw, WithCountsMw - (entry.SizeMw * entry.Count), FilledInAll);

        public bool Equals(double sizeMw, double toleranceMw) =>
            Math.Abs(OfColumnMw - sizeMw) <= toleranceMw || Math.Abs(WithCountsMw - sizeMw) <= toleranceMw;

        /// <summary>Whether every term fills all the columns that a row does, and more.</summary>
        public bool SaysMoreThan(Entry entry) => (entry.Filled & ~FilledInAll) == 0 && entry.Filled != FilledInAll;
    }

    private sealed record Entry(int Index, string Name, double SizeMw, double Count)
    {
        /// <summary>A bit for each of the reader's columns in which the row has a value.</summary>
        public ulong Filled { get; private init; }

        /// <summary>Whether the row says that it is a total, or has no name.</summary>
        public bool IsLabelled { get; private init; }

        public bool HasProfile { get; private init; }

        /// <summary>Whether the row has both an area and a type, so that only those groups can be its terms.</summary>
        public bool IsPlaced { get; private init; }

        /// <summary>The sets of rows that a subtotal might cover, and that this row is in.</summary>
        public string[] Groups { get; private init; } = [];

        public string FirstWord { get; private init; } = "";

        /// <summary>Whether its name is that of a whole, such as "All plants".</summary>
        public bool NamesWhole { get; private init; }

        public bool NamesGroup(string word) => Groups.Contains($"area:{word}") || Groups.Contains($"type:{word}");

        public bool IsSummand => !IsLabelled && SizeMw >= 0;

        public static Entry Of(Row row, Column size)
        {
            Column? Named(string name) => row.Table.Columns.FirstOrDefault(column => column.Name == name);
            string Text(string name) => Named(name) is { } column && row.Has(column) ? row.Text(column) : "";
            string name = Named("name") is { } column ? row.OptionalText(column) ?? "" : "";
            string area = Spelling.Key(Text("area"));
            string type = Spelling.Key(Text("type"));
            string profile = Spelling.Key(Text("profile"));
            double? count = Named("count") is { } copies ? row.Peek(copies) : null;

            // In lower case, TotalEnergies is one word.
            List<string> words = CellMarks.Words(name.ToLowerInvariant());
            ulong filled = 0;
            for (int bit = 0; bit < Math.Min(64, row.Table.Columns.Count); bit++)
            {
                filled |= row.Has(row.Table.Columns[bit]) ? 1UL << bit : 0;
            }

            return new Entry(row.Index, name, row.Peek(size) ?? double.NaN, count ?? 1)
            {
                Filled = filled,
                FirstWord = words.FirstOrDefault(""),
                NamesWhole = words.Count <= 2 && words.Exists(WholeWords.Contains),
                IsLabelled = name.Length == 0 || words.Exists(TotalWords.Contains),
                HasProfile = profile.Length > 0,
                IsPlaced = area.Length > 0 && type.Length > 0,
                Groups =
                [
                    "all", $"area:{area}", $"type:{type}", $"both:{area}:{type}", $"profile:{profile}",
                    $"firm:{profile.Length == 0}:{area}",
                ],
            };
        }
    }
}
