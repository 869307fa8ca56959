using Headroom.Formats.Settings;
using Headroom.Formats.Tables;

namespace Headroom.Formats.TimeSeries;

/// <summary>
/// Goes through the series of a load file whose columns the planner has not chosen. One that is certainly not an area is left
/// out. One that only seems not to be is kept, since the study's other tables may name it. Both are warned of.
/// </summary>
internal sealed class LoadColumns(Table table, SeriesSource source)
{
    private const int MostCompared = 150;

    private readonly OrderedDictionary<Objection, List<string>> objections = [];
    private readonly List<LoadSample> areas = [];
    private readonly HashSet<string> leftOut = [];

    /// <summary>The columns that are left, once those in a unit that is not one of load are taken out.</summary>
    public List<SeriesColumn> WithoutOtherUnits(List<SeriesColumn> columns, SeriesUnits units)
    {
        Quantity Of(SeriesColumn column) => column.Rows is null && !IsNamedAsArea(column.Name)
            && !units.EndsInLetter(column.Name)
            && !(HeaderWords.SayLoad(column.Name) && Measure.SplitBracket(column.Name).Measure is null)
            ? HeaderWords.ByUnit(column.Name)
            : Quantity.None;
        List<SeriesColumn> left = columns.FindAll(column => Of(column) == Quantity.None);
        if (left.Count == 0)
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
        if (parts.Count == 0 || (parts.Count == 1 && objections.Count == 0 && HeaderWords.ByWord(headers[0]) is not
            (Quantity.Temperature or Quantity.Price or Quantity.Frequency)))
        {
            return parts;
        }

        LoadSample[] samples = [.. parts.Select((part, i) => new LoadSample(part.Name, headers[i], part.Values))];
        JudgeEach(samples, parts);
        bool isMixed = objections.Values.Sum(names => names.Count) >= 3;
        if (areas.Count <= MostCompared)
        {
            FindForecasts();
            FindTotals(parts, areSums);
            FindOverlaps(isMixed);
        }

        Report(isMixed);
        return parts.FindAll(part => !leftOut.Contains(part.Name));
    }

    private void JudgeEach(LoadSample[] samples, List<SeriesPart> parts)
    {
        double largestMw = samples.Max(sample => sample.Mean);
        bool haveUnits = Array.Exists(samples, LoadLikeness.HasUnit);
        Objection?[] found =
        [
            .. samples.Select((sample, i) => samples.Length > 1 && LoadLikeness.RepeatsTheTime(sample, parts[i].Times)
                ? new Objection("repeats a part of the time", IsCertain: true)
                : LoadLikeness.Of(sample, largestMw, haveUnits)),
        ];
        bool isAnyLeft = Array.Exists(found, objection => objection is not { IsCertain: true });
        for (int i = 0; i < samples.Length; i++)
        {
            areas.Add(samples[i]);
            if (found[i] is { } objection)
            {
                Object(samples[i], objection with { IsCertain = objection.IsCertain && isAnyLeft });
            }
        }
    }

    private void FindForecasts()
    {
        foreach (LoadSample forecast in areas.FindAll(each => HeaderWords.SayForecast(each.Header)))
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
            Object(total.Sum, new Objection($"is {(total.IsExact ? "" : "nearly ")}the sum of {parts}", isCertain));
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

    private void FindOverlaps(bool isMixed)
    {
        LoadSample[] ascending = [.. areas.OrderBy(each => each.Mean)];
        for (int i = 0; i < ascending.Length; i++)
        {
            for (int j = i + 1; j < ascending.Length && areas.Contains(ascending[i]); j++)
            {
                if (areas.Contains(ascending[j]) && LoadLikeness.Redundant(ascending[i], ascending[j], isMixed) is { } spare)
                {
                    string other = (spare == ascending[i] ? ascending[j] : ascending[i]).Name;
                    Object(spare, new Objection($"seems to measure the same load as {other}", IsCertain: false));
                }
            }
        }
    }

    private void Object(LoadSample series, Objection objection)
    {
        areas.Remove(series);
        Record(series.Name, objection with { IsCertain = objection.IsCertain && !IsNamedAsArea(series.Name) });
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
    }

    private void Report(bool isMixed)
    {
        string cure = objections.Count == 0 ? "" : Cure(isMixed);
        foreach ((Objection objection, List<string> names) in objections)
        {
            string subject = $"{table.Name}, {Faults.List(names, 6)}: {(names.Count == 1 ? "the" : "each")} series";
            table.Faults.Warn(objection.IsCertain
                ? $"{subject} {objection.Reason}, so it was left out. {cure}"
                : $"{subject} {objection.Reason}, but was taken as the load of an area. If it is none, the study has too " +
                    $"much load. {cure}");
        }
    }

    private string Cure(bool isMixed)
    {
        // In a file of many quantities, what is left need not be load either.
        List<LoadSample> called = areas.FindAll(each => HeaderWords.SayLoad(each.Header));
        List<LoadSample> advised = !isMixed ? areas : called.Count > 0 ? called : areas.FindAll(each => each.Low > 0);
        bool hasOtherFiles = source.Files.Count > 1 || source.Files.Any(file => file.AsSpan().ContainsAny('*', '?'));
        if (advised.Count == 0)
        {
            return "To choose the areas yourself, state columns under [load] in study.toml.";
        }

        bool isCertain = objections.Keys.All(objection => objection.IsCertain) && !hasOtherFiles && !(isMixed && areas.Count > 1);
        var advice = new SettingAdvice(
            "columns", $"[{string.Join(", ", advised.Select(each => SettingsText.Quote(each.Header)))}]",
            isCertain ? null : "Check that these are all the areas, and that none is part of another.");
        return $"To choose the areas, state {table.Faults.Advise(advice)} under [load] in study.toml" +
            (hasOtherFiles ? ", with any that only the other files have." : ".");
    }
}
