namespace Headroom.Formats.TimeSeries;

/// <summary>A few hundred values of one series, spread over its rows, by which to judge what it is.</summary>
internal sealed class LoadSample
{
    /// <summary>With fewer values than a day's hours, their shape is no evidence.</summary>
    public const int Enough = 24;

    private const int Most = 600;

    public LoadSample(string name, string header, double[] all)
    {
        Name = name;
        Header = header;
        RowCount = all.Length;

        // A stride with no factor of 2, 3, 5 or 7 visits every time of the day and of the week.
        int stride = 1 + (all.Length / Most);
        while (stride % 2 == 0 || stride % 3 == 0 || stride % 5 == 0 || stride % 7 == 0)
        {
            stride++;
        }

        Stride = stride;
        Values = new double[(all.Length + stride - 1) / stride];
        for (int i = 0; i < Values.Length; i++)
        {
            Values[i] = all[i * stride];
        }

        double[] sorted = Array.FindAll(Values, double.IsFinite);
        Array.Sort(sorted);
        Count = sorted.Length;
        if (Count > 0)
        {
            Mean = sorted.Average();
            Low = sorted[Count / 20];
            High = sorted[Count - 1 - (Count / 20)];
            LowerQuartile = sorted[Count / 4];
            IsConstant = sorted[0] == sorted[^1];
        }
    }

    public string Name { get; }

    /// <summary>The header as written, with its unit.</summary>
    public string Header { get; }

    public int RowCount { get; }

    /// <summary>The rows between one value and the next.</summary>
    public int Stride { get; }

    /// <summary>In the order of the rows. A missing value is NaN.</summary>
    public double[] Values { get; }

    /// <summary>The values that are not missing.</summary>
    public int Count { get; }

    public double Mean { get; }

    /// <summary>The fifth percentile, which a stray value does not move.</summary>
    public double Low { get; }

    public double High { get; }

    public double LowerQuartile { get; }

    public bool IsConstant { get; }

    public bool IsWithin(double least, double most) => Low >= least && High <= most;

    /// <summary>The share of the rows that both have in which this and another series pass a test.</summary>
    public double ShareWith(LoadSample other, Func<double, double, bool> holds)
    {
        int both = 0;
        int passed = 0;
        for (int i = 0; i < Values.Length && other.RowCount == RowCount; i++)
        {
            if (double.IsFinite(Values[i] + other.Values[i]))
            {
                both++;
                passed += holds(Values[i], other.Values[i]) ? 1 : 0;
            }
        }

        return both == 0 ? 0 : (double)passed / both;
    }

    /// <summary>The correlation with another series, and the slope of the line that best gives it from this one.</summary>
    public (double Correlation, double Slope) Against(LoadSample other)
    {
        double ownSquares = 0;
        double otherSquares = 0;
        double products = 0;
        for (int i = 0; i < Values.Length && other.RowCount == RowCount; i++)
        {
            double own = Values[i] - Mean;
            double theirs = other.Values[i] - other.Mean;
            if (double.IsFinite(own + theirs))
            {
                ownSquares += own * own;
                otherSquares += theirs * theirs;
                products += own * theirs;
            }
        }

        return (products / Math.Sqrt(ownSquares * otherSquares), products / ownSquares);
    }
}
