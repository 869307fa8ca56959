using Headroom.Formats.Tables;

namespace Headroom.Formats.Studies;

/// <summary>Looks through a table for cells that take a default which the planner may not have meant.</summary>
internal sealed class CellReview(Table table, List<Row> rows)
{
    /// <summary>Beside percentages, a bare number this large is more likely a percentage than a share.</summary>
    private const double DoubtfulShare = 0.2;

    private readonly Column? name = table.Columns.FirstOrDefault(column => column.Name == "name");
    private readonly Column? profile = table.Columns.FirstOrDefault(column => column.Name == "profile");

    public static void Report(Table table, List<Row> rows)
    {
        var review = new CellReview(table, rows);
        Column[] numeric =
        [
            .. table.Columns.Where(column => column is { Optional: true, IsNumeric: true } && table.Has(column))
                .Where(column => !column.Name.EndsWith("profile", StringComparison.Ordinal)),
        ];
        review.WarnOfMarks(numeric);
        foreach (Column column in numeric)
        {
            review.WarnOfBlanks(column);
            review.WarnOfMixedShares(column);
            review.WarnOfSharesUnderPercent(column);
        }

        review.WarnOfRemarkedRows();
        review.WarnOfNamelessRows();
        review.WarnOfMissingType();
        review.WarnOfStationTotals();
        review.WarnOfDeratedCapacity();
    }

    private string Cell(Row row, Column column) => table.Text(row.Index, table.Find(column)!.Index);

    private string Label(Column column) => table.Label(table.Find(column)!.Index);

    private string Which(Row row) =>
        $"row {table.RowNumber(row.Index)}{(name is not null && row.OptionalText(name) is { } text ? $" ({text})" : "")}";

    private string TypeOf(Row row) => table.Columns.Contains(Columns.Type) ? row.OptionalText(Columns.Type) ?? "" : "";

    /// <summary>A wind or solar fleet is one row, whose outages are in its profile.</summary>
    private bool FollowsProfile(Row row) => profile is not null && row.Has(profile);

    /// <summary>A dash or N/A, where rows like it have a number.</summary>
    private void WarnOfMarks(Column[] columns)
    {
        var marks = new List<(Row Row, Column Column)>();
        foreach (Column column in columns)
        {
            bool isExpectedOfAll = column.WhenBlank is not null || OutageColumns.All.Contains(column);
            HashSet<string> typesWithNumber = [.. rows.Where(row => row.Has(column)).Select(TypeOf)];
            bool IsExpected(Row row) => typesWithNumber.Contains(TypeOf(row))
                || (isExpectedOfAll && (column.Whole || !FollowsProfile(row)));
            marks.AddRange(rows.Where(row => IsMark(Cell(row, column)) && IsExpected(row)).Select(row => (row, column)));
        }

        if (marks.Count == 0)
        {
            return;
        }

        IEnumerable<string> texts = marks.Select(mark => Faults.Quote(Cell(mark.Row, mark.Column))).Distinct();
        IEnumerable<string> places =
            marks.OrderBy(mark => mark.Row.Index).Select(mark => $"{Label(mark.Column)} of {Which(mark.Row)}");
        IEnumerable<string> effects = marks.Select(mark => mark.Column.WhenBlank?.Effect).OfType<string>().Distinct();
        table.Faults.Warn(
            $"{table.Name}: {string.Join(" or ", texts)} stands where a number is expected, in {Faults.List(places)}. " +
            $"It is read as a blank, which takes the default{string.Concat(effects.Select(effect => $"; {effect}"))}. " +
            $"Write the number{(marks.TrueForAll(mark => mark.Column.Objection(0) is null) ? ", which may be 0" : "")}.");
    }

    // "None" is said on purpose.
    private static bool IsMark(string text) =>
        text.Length > 0 && NumberText.IsBlank(text) && !text.Equals("none", StringComparison.OrdinalIgnoreCase);

    /// <summary>Blanks are a habit if there are several and no row spells the default out. Otherwise they may be slips.</summary>
    private void WarnOfBlanks(Column column)
    {
        if (column.WhenBlank is not { } meaning)
        {
            return;
        }

        List<Row> blank = rows.FindAll(row => Cell(row, column).Length == 0);
        bool isSpeltOut = rows.Exists(row => SpellsDefault(row, column, meaning));
        bool isSlip = blank.Count == 1 || isSpeltOut;
        blank.RemoveAll(row => FollowsProfile(row) || OtherwiseGiven(row, column));
        if (isSlip && blank.Count > 0)
        {
            table.Faults.Warn($"{table.Name}: {Label(column)} is blank in {Faults.List(blank.Select(Which))}. " +
                $"So {meaning.Effect}. Fill it in, with {meaning.Written} if that is meant.");
        }
    }

    private bool SpellsDefault(Row row, Column column, BlankMeaning meaning) => meaning.Written is double number
        ? row.Peek(column) == number
        : Cell(row, column).Length > 0 && !row.Has(column) && !IsMark(Cell(row, column));

    /// <summary>A store gives its losses either way by way, or for the round trip.</summary>
    private bool OtherwiseGiven(Row row, Column column)
    {
        const string RoundTrip = "round_trip_efficiency";
        bool IsLoss(Column each) => each.Name.EndsWith("efficiency", StringComparison.Ordinal);
        return IsLoss(column) && table.Columns.Any(other =>
            IsLoss(other) && (other.Name == RoundTrip) != (column.Name == RoundTrip) && row.Has(other));
    }

    private void WarnOfMixedShares(Column column)
    {
        Match match = table.Find(column)!;
        bool IsPercent(Row row) => CellMarks.IsPercent(table.Cell(row.Index, match.Index));
        List<Row> signed = column.Fraction && match.From is null ? rows.FindAll(IsPercent) : [];
        if (signed.Count == 0 || signed.Exists(row => row.Peek(column) >= DoubtfulShare))
        {
            return;
        }

        if (rows.FindAll(row => !IsPercent(row) && row.Peek(column) is >= DoubtfulShare and <= 1) is [var first, ..] bare)
        {
            table.Faults.Warn($"{table.Name}: {Label(column)} has no percent sign in {Faults.List(bare.Select(Which))}, " +
                $"as other rows do. So {Cell(first, column)} is read as {100 * first.Peek(column):0.#}%. " +
                "If it is a percentage, add its sign.");
        }
    }

    /// <summary>No plant is out for under a percent of the time in every row, or stores energy at under a percent.</summary>
    private void WarnOfSharesUnderPercent(Column column)
    {
        Match match = table.Find(column)!;
        bool isWellAboveOnePercent = column.Name is "availability" or "initial_soc"
            || column.Name.EndsWith("efficiency", StringComparison.Ordinal)
            || (column.Name == "forced_outage_rate" && profile is not null);
        if (!isWellAboveOnePercent || match.From != Measure.Percent)
        {
            return;
        }

        List<Row> bare = rows.FindAll(row => row.Peek(column) > 0 && !CellMarks.IsPercent(table.Cell(row.Index, match.Index)));
        List<Row> tiny = bare.FindAll(row => row.Peek(column) < DoubtfulShare / 100);
        if (tiny.Count > 0 && 2 * bare.Count(row => row.Peek(column) >= 0.02) > bare.Count)
        {
            table.Faults.Warn($"{table.Name}: {Label(column)} is in percent, but is far smaller in " +
                $"{Faults.List(tiny.Select(Which))} than in the rest. So {Cell(tiny[0], column)} is read as " +
                $"{Cell(tiny[0], column)}%. If it is a share of 1, multiply it by 100.");
        }
        else if (bare.Count > 0 && bare.TrueForAll(row => row.Peek(column) < 0.01))
        {
            table.Faults.Warn($"{table.Name}: {Label(column)} is in percent, but all its numbers are below 1. " +
                $"So {Cell(bare[0], column)} is read as {Cell(bare[0], column)}%, a hundredth of that share. " +
                $"If they are shares of 1, rename it to {column.Name}.");
        }
    }

    /// <summary>A unit's type chooses its rates by temperature, and the credit in which it is counted.</summary>
    private void WarnOfMissingType()
    {
        if (profile is not null && table.Has(Columns.Type) && rows.Count > 3
            && rows.FindAll(row => !row.Has(Columns.Type)) is [var only])
        {
            table.Faults.Warn($"{table.Name}: {Which(only)} alone has no {Label(Columns.Type)}. " +
                "It is left out of whatever goes by type, such as a credit or rates by temperature. Fill it in.");
        }
    }

    /// <summary>Lists of plants give a station's whole capacity beside its number of units.</summary>
    private void WarnOfStationTotals()
    {
        Column? count = table.Columns.FirstOrDefault(column => column.Name == "count" && table.Has(column));
        Column? size = table.Columns.FirstOrDefault(column => column.IsSummed);
        if (count is null || size is null || !rows.Exists(row => row.Peek(count) > 1))
        {
            return;
        }

        List<string> words = CellMarks.Words(Label(size));
        bool saysStation = words.Exists(word => word is "total" or "installed" or "plant" or "station" or "site");
        bool saysEach = words.Exists(word => word is "unit" or "each" or "size")
            || Label(size) == size.Name || Spelling.Key(Label(count)) == count.Name;
        if (saysStation || !saysEach)
        {
            table.Faults.Warn($"{table.Name}: {Label(size)} is read as the capacity of each of the units that {Label(count)} " +
                $"counts. If it is that of them all, the fleet is far too large: then take {Label(count)} and rename it to " +
                $"split_into. Otherwise call the two columns {size.HeaderFor(Label(size))} and count.");
        }
    }

    /// <summary>A capacity market's de-rated or unforced capacity already has the outages taken off.</summary>
    private void WarnOfDeratedCapacity()
    {
        Column? size = table.Columns.FirstOrDefault(column => column.IsSummed && table.Has(column));
        string header = size is null ? "" : Spelling.Key(Label(size));
        bool isDerated = Array.Exists(["derated", "unforced", "ucap"], word => header.Contains(word, StringComparison.Ordinal));
        if (isDerated && OutageColumns.All.Any(column => table.Columns.Contains(column) && table.Has(column)))
        {
            table.Faults.Warn(
                $"{table.Name}: {Label(size!)} is read as the whole capacity, beside outage rates. If outages are " +
                "already taken off it, they count twice, which overstates the risk. Use the capacity before de-rating.");
        }
    }

    private void WarnOfNamelessRows()
    {
        if (name is not null && rows.FindAll(row => IsMark(Cell(row, name))) is [var first, ..])
        {
            table.Faults.Warn($"{first.Place}: {Faults.Quote(Cell(first, name))} is taken as a name. " +
                "The row is part of the study. Give it a name, or remove it.");
        }
    }

    /// <summary>Only a row without numbers is a remark, since a unit may be called "#1 boiler".</summary>
    private void WarnOfRemarkedRows()
    {
        List<Row> remarked = rows.FindAll(row => table.Text(row.Index, 0) is ['#', not (>= '0' and <= '9'), ..]);
        if (remarked.Count > 0)
        {
            table.Faults.Warn(
                $"{table.Name}: a # does not set aside {Faults.List(remarked.Select(Which))}, as it holds numbers. " +
                "It is part of the study. To leave it out, remove it, or name it in drop under " +
                $"[{table.Options.SettingsTable}] in study.toml.");
        }
    }
}
