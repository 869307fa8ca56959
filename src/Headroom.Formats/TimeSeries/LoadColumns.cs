using Headroom.Formats.Settings;
using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>
/// Goes through the series of a load file. One that is certainly not an area is left out, unless the planner has chosen it. One
/// that only seems not to be is kept. Both are warned of, unless the study's other tables name them as areas.
/// </summary>
internal sealed class LoadColumns(Table table, SeriesSource source, List<SeriesColumn> columns)
{
    private const int MostCompared = 150;

    private readonly ColumnHeadings headings = new(table, columns);
    private readonly OrderedDictionary<Objection, List<string>> objections = [];
    private readonly List<LoadSample> areas = [];
    private readonly HashSet<string> leftOut = [];

    /// <summary>The header of each series, by its name.</summary>
    private readonly Dictionary<string, string> headerOf = [];

    private bool AreChosen => source.Columns.Count > 0;

    /// <summary>The columns that are left, once those in a unit that is not one of load are taken out.</summary>
    public List<SeriesColumn> WithoutOtherUnits(SeriesUnits units)
    {
        Quantity Of(SeriesColumn column) => column.Rows is null && !IsNamedAsArea(column.Name)
            && !units.EndsInLetter(column.Name)
            && !(HeaderWords.SayLoad(column.Name) && Measure.SplitBracket(column.Name).Measure is null)
            ? HeaderWords.ByUnit(column.Name)
            : Quantity.None;
        List<SeriesColumn> left = columns.FindAll(column => Of(column) == Quantity.None);
        if (left.Count == 0 || AreChosen)
        {
            return columns;
        }

        foreach (SeriesColumn column in columns.Except(left))
        {
            Record(column.Name, new Objection(LoadLikeness.Describe(Of(column)), IsCertain: true));
        }

        return left;
    }

    /// <summary>The series that stay.</summary>
    /// <param name="parts">The file's series.</param>
    /// <param name="headers">The header of each.</param>
    /// <param name="areSums">Whether they were added up from nested names, so that a total among them is to be expected.</param>
    public List<SeriesPart> Review(List<SeriesPart> parts, List<string> headers, bool areSums)
    {
        bool isOneChoice = AreChosen && (parts.Count == 1 || source.Formulas.Count > 0);
        if (parts.Count == 0 || isOneChoice || (parts.Count == 1 && objections.Count == 0
            && HeaderWords.ByWord(headers[0]) is not (Quantity.Temperature or Quantity.Price or Quantity.Frequency)))
        {
            return parts;
        }

        foreach ((SeriesPart part, string header) in parts.Zip(headers))
        {
            headerOf[part.Name] = header;
            areas.Add(new LoadSample(part.Name, headings.Whole(header), part.Values));
        }

        if (AreChosen)
        {
            QuestionChoice();
        }
        else
        {
            Sift(parts, areSums);
        }

        Report();
        return parts.FindAll(part => !leftOut.Contains(part.Name));
    }

    /// <summary>The planner is taken at their word, but for what would count one load twice or add a code to it.</summary>
    private void QuestionChoice()
    {
        foreach (LoadSample code in areas.FindAll(LoadLikeness.IsConstantCode))
        {
            Object(code, new Objection(LoadLikeness.Describe(Quantity.Code), IsCertain: false));
        }

        if (areas.Count <= MostCompared)
        {
            FindForecasts();
            FindOverlaps((smaller, larger) => LoadLikeness.Redundant(smaller, larger, isMixed: false));
        }
    }

    private void Sift(List<SeriesPart> parts, bool areSums)
    {
        JudgeEach([.. areas], parts);
        if (areas.Count > MostCompared)
        {
            return;
        }

        bool isMixed = objections.Values.Sum(names => names.Count) >= 3;
        FindForecasts();
        bool hasOtherQuantities = objections.Count > 0;
        FindTotals(parts, areSums);
        FindOverlaps((smaller, larger) => LoadLikeness.Redundant(smaller, larger, isMixed));
        if (hasOtherQuantities)
        {
            DoubtUnsupported();
        }
    }

    private void DoubtUnsupported()
    {
        var doubt = new Objection("shows no sign of being load, in a file that holds other things too", IsCertain: false);
        foreach (LoadSample series in areas.Except(LoadEvidence.Supported(areas)).ToArray())
        {
            Object(series, doubt with { IsCandidate = true });
        }

        FindOverlaps((smaller, larger) =>
            LoadEvidence.MayBeOneLoad(smaller, larger) ? LoadLikeness.LessWanted(smaller, larger) : null);
    }

    private void JudgeEach(LoadSample[] samples, List<SeriesPart> parts)
    {
        double largestMw = samples.Max(sample => sample.Mean);
        LoadSample? steadiest = samples.Where(sample => sample.IsSteady).MaxBy(sample => sample.Mean);
        bool haveUnits = Array.Exists(samples, LoadLikeness.HasUnit);
        Objection?[] found =
        [
            .. samples.Select((sample, i) => samples.Length > 1 && LoadLikeness.RepeatsTheTime(sample, parts[i].Times)
                ? new Objection("repeats a part of the time", IsCertain: true)
                : LoadLikeness.Of(sample, largestMw, steadiest, haveUnits)),
        ];
        bool isAnyLeft = Array.Exists(found, objection => objection is not { IsCertain: true });
        for (int i = 0; i < samples.Length; i++)
        {
            if (found[i] is { } objection)
            {
                Object(samples[i], objection with { IsCertain = objection.IsCertain && isAnyLeft });
            }
        }
    }

    private void FindForecasts()
    {
        static bool IsExpected(LoadSample each) => HeaderWords.SayForecast(each.Header) || HeaderWords.SayQuantile(each.Header);
        foreach (LoadSample forecast in areas.FindAll(IsExpected))
        {
            IEnumerable<Objection?> found = areas.Select(actual => LoadLikeness.AsForecastOf(forecast, actual));
            if (found.OfType<Objection>().MaxBy(each => each.IsCertain) is { } objection)
            {
                Object(forecast, objection);
            }
        }
    }

    private void FindTotals(List<SeriesPart> series, bool areSums)
    {
        List<Total> totals = Totals.Among([.. areas]);
        foreach (Total total in totals)
        {
            // A plain total of all the others is left out, and warned of, once the files are joined.
            bool isPlain = total.Parts.Count > 2 || total.Sum.Name.Contains("total", StringComparison.OrdinalIgnoreCase);
            if (total.IsExact && isPlain && IsAlwaysSumOfOthers(total.Sum.Name, series))
            {
                areas.Remove(total.Sum);
                continue;
            }

            string parts = Faults.List(areas.Where(total.Parts.Contains).Select(part => part.Name), 4);
            bool isCertain = total.IsExact && (HeaderWords.SayTotal(total.Sum.Header) || areSums);
            string reason = $"is {(total.IsExact ? "" : "nearly ")}the sum of {parts}";
            Object(total.Sum, new Objection(reason, isCertain) { IsSum = true });
        }
    }

    private bool IsAlwaysSumOfOthers(string name, List<SeriesPart> series)
    {
        double[] total = series.Find(part => part.Name == name)!.Values;
        double[][] others =
            [.. series.Where(part => part.Name != name && !leftOut.Contains(part.Name)).Select(part => part.Values)];
        bool IsSum(int row) => Math.Abs(others.Sum(other => other[row]) - total[row]) <= 0.005 * Math.Abs(total[row]);
        return Array.TrueForAll(others, other => other.Length == total.Length) && Enumerable.Range(0, total.Length).All(IsSum);
    }

    /// <summary>Doubts one of each pair that seem to measure one load.</summary>
    /// <param name="spareOf">Of a smaller and a larger series, the one to doubt, or null if they seem to be two areas.</param>
    private void FindOverlaps(Func<LoadSample, LoadSample, LoadSample?> spareOf)
    {
        LoadSample[] ascending = [.. areas.OrderBy(each => each.Mean)];
        for (int i = 0; i < ascending.Length; i++)
        {
            for (int j = i + 1; j < ascending.Length && areas.Contains(ascending[i]); j++)
            {
                if (areas.Contains(ascending[j]) && spareOf(ascending[i], ascending[j]) is { } spare)
                {
                    DoubtOneOf(spare, spare == ascending[i] ? ascending[j] : ascending[i]);
                }
            }
        }
    }

    private void DoubtOneOf(LoadSample spare, LoadSample other)
    {
        (LoadSample doubted, LoadSample kept) = IsNamedAsArea(spare.Name) ? (other, spare) : (spare, other);
        Object(doubted, new Objection($"seems to measure the same load as {kept.Name}", IsCertain: false) { IsCandidate = true });
    }

    private void Object(LoadSample series, Objection objection)
    {
        bool isNamed = IsNamedAsArea(series.Name);
        if (isNamed && !objection.IsSum)
        {
            return;
        }

        bool mustStay = isNamed || AreChosen || headings.IsGuessed(headerOf[series.Name]);
        areas.Remove(series);
        Record(series.Name, objection with { IsCertain = objection.IsCertain && !mustStay });
    }

    private bool IsNamedAsArea(string header) => source.NamedAreas.Any(area => SeriesColumns.IsCalled(header, area));

    private void Record(string name, Objection objection)
    {
        objections.TryAdd(objection, []);
        objections[objection].Add(name);
        if (objection.IsCertain)
        {
            leftOut.Add(name);
        }
        else if (!objection.IsSum)
        {
            table.Faults.DoubtedAreas.Add(name);
        }
    }

    private void Report()
    {
        string cure = objections.Count == 0 ? "" : Cure();
        foreach ((Objection objection, List<string> names) in objections)
        {
            string subject = $"{table.Name}, {Faults.List(names, 6)}: {(names.Count == 1 ? "the" : "each")} series";
            table.Faults.Warn(objection.IsCertain
                ? $"{subject} {objection.Reason}, so it was left out. {cure}"
                : $"{subject} {objection.Reason}, but was taken as the load of an area. If it is none, the study has too " +
                    $"much load. {cure}");
        }
    }

    private string Cure()
    {
        bool hasOtherFiles = source.Files.Count > 1 || source.Files.Any(file => file.AsSpan().ContainsAny('*', '?'));
        if (AreChosen && (hasOtherFiles || areas.Count == 0 || source.Stated?.Find("columns")?.Value is Section))
        {
            return "If so, take it out of columns under [load] in study.toml.";
        }

        if (areas.Count == 0)
        {
            return "To choose the areas yourself, state columns under [load] in study.toml.";
        }

        string[] candidates = [.. objections.Where(each => each.Key.IsCandidate).SelectMany(each => each.Value)];
        bool isMixed = objections.Values.Sum(names => names.Count) >= 3;
        bool isCertain = objections.Keys.All(objection => objection.IsCertain) && !hasOtherFiles && !(isMixed && areas.Count > 1);
        string? doubt = candidates.Length > 0
            ? $"Other candidates: {Faults.List(candidates)}. Add one only if it is a separate load."
            : isCertain ? null : "Check that these are all the areas, and that none is part of another.";
        var advice = new SettingAdvice(
            "columns", $"[{string.Join(", ", areas.Select(each => SettingsText.Quote(headerOf[each.Name])))}]", doubt);
        return $"To choose the areas, state {table.Faults.Advise(advice)} under [load] in study.toml" +
            (hasOtherFiles ? ", with any that only the other files have." : ".");
    }
}
