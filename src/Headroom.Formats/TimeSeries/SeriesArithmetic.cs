using System.Numerics.Tensors;
using Headroom.Formats.Tables;
using Headroom.Formats.Times;
using MathNet.Numerics;

namespace Headroom.Formats.TimeSeries;

/// <summary>
/// Adds, subtracts and divides columns by instant. Gaps are filled in each column, so that one blank cell does not take the rest
/// of a sum with it, and resampling comes last, since the greatest of a sum is not the sum of the greatest.
/// </summary>
internal sealed class SeriesArithmetic(StepGrid grid, bool mayResample, Faults faults)
{
    /// <summary>The parts of one series, with one in place of the columns of each formula. Null after a fault.</summary>
    public List<SeriesPart>? WorkOut(List<SeriesPart> parts)
    {
        List<SeriesPart> whole = parts.FindAll(part => part.Source.Term is null);
        foreach (var terms in parts.Where(part => part.Source.Term is not null).GroupBy(part => part.Source.Whole))
        {
            if (WorkOut(terms.Key, [.. terms]) is not { } result)
            {
                return null;
            }

            whole.Add(result);
        }

        return whole;
    }

    private static bool IsCapacity(SeriesPart part) => part.Source.Term!.Role == TermRole.Divide;

    private static SeriesPart AsColumn(SeriesPart part) => part with { Name = part.Source.Term!.Column };

    private SeriesPart? WorkOut(SeriesSource source, List<SeriesPart> terms)
    {
        List<SeriesPart> summed = terms.FindAll(part => !IsCapacity(part));
        SeriesFormula formula = source.Formulas.First(formula => formula.Name == terms[0].Name);
        if (!Array.TrueForAll(formula.Terms, term => terms.Exists(part => part.Source.Term == term)))
        {
            // The column that no file has is reported already.
            return null;
        }

        if (grid.Divided(FinestStep(summed)).Within(summed.Select(part => part.Times).Distinct()) is not { } steps)
        {
            // It has nothing in the study's period, which joining it will say.
            return summed[0] with { Source = source };
        }

        Limits.CheckShape($"{terms[0].Times.Place}, laid on the study's steps", steps.Count, 1);
        double[]? values = Sum(summed, steps);
        if (values is null || (terms.Exists(IsCapacity) && !Divide(values, terms.FindAll(IsCapacity), steps)))
        {
            return null;
        }

        return new SeriesPart(formula.Name, TimesOf(steps, summed[0].Times), values, source);
    }

    private int FinestStep(List<SeriesPart> parts)
    {
        long finest = grid.StepSeconds;
        foreach (RowTimes times in parts.Select(part => part.Times).Where(_ => mayResample))
        {
            finest = Euclid.GreatestCommonDivisor(finest, times.StepSeconds, times.Phase - grid.Start);
        }

        return (int)finest;
    }

    private double[]? Sum(List<SeriesPart> parts, StepGrid steps)
    {
        var joiner = new SeriesJoiner(steps, mayResample, faults);
        double[] sum = new double[steps.Count];
        bool isWhole = true;
        foreach (IGrouping<SeriesTerm, SeriesPart> term in parts.GroupBy(part => part.Source.Term!))
        {
            if (joiner.Join([.. term.Select(AsColumn)]) is not { } values)
            {
                isWhole = false;
            }
            else if (term.Key.Role == TermRole.Add)
            {
                TensorPrimitives.Add<double>(sum, values, sum);
            }
            else
            {
                TensorPrimitives.Subtract<double>(sum, values, sum);
            }
        }

        joiner.Report();
        return isWhole ? sum : null;
    }

    /// <summary>Where there is no capacity, output per unit is unknown, and is left as a gap.</summary>
    private bool Divide(double[] values, List<SeriesPart> parts, StepGrid steps)
    {
        // Capacity may be given by the day, and does not fall to nothing where a cell is blank.
        SeriesSource source = parts[0].Source;
        SeriesSource held = source with { Gaps = source.Gaps == GapRule.Zero ? GapRule.Previous : source.Gaps };
        var joiner = new SeriesJoiner(steps, mayResample: true, faults);
        double[]? capacity = joiner.Join(parts.ConvertAll(part => AsColumn(part) with { Source = held }));
        joiner.Report();
        if (capacity is null)
        {
            return false;
        }

        int first = Array.FindIndex(capacity, value => value <= 0);
        int count = capacity.Count(value => value <= 0);
        if (count == capacity.Length || (count > 0 && source.Gaps == GapRule.Refuse))
        {
            faults.Add($"{parts[0].Times.Place}, {source.Term!.Column}: the capacity is not above 0 in " +
                $"{TimeWords.Count(count, "step")} from {TimeWords.At(steps.TimeOf(first), steps.Zone)}, so {parts[0].Name} " +
                "has no output per unit there. " + (count == capacity.Length
                    ? "Check the column that divide_by names."
                    : "Leave those times out with start or years at the top of study.toml, or state gaps = \"zero\" under " +
                        "[profiles] to count on no output then."));
            return false;
        }

        for (int step = 0; step < values.Length; step++)
        {
            values[step] = capacity[step] > 0 ? values[step] / capacity[step] : double.NaN;
        }

        return true;
    }

    private static RowTimes TimesOf(StepGrid steps, RowTimes file)
    {
        long[] starts = new long[steps.Count];
        for (int step = 0; step < starts.Length; step++)
        {
            RowLoop.CheckCancellation(step);
            starts[step] = steps.TimeOf(step);
        }

        int[] rowNumbers = new int[starts.Length];
        for (int row = 0; row < file.Starts.Length; row++)
        {
            if (steps.IndexOf(file.Starts[row]) is { } step)
            {
                rowNumbers[step] = file.RowNumbers[row];
            }
        }

        return new RowTimes(file.Place, starts, rowNumbers, steps.StepSeconds, file.Zone, file.FirstOffsetSeconds);
    }
}
