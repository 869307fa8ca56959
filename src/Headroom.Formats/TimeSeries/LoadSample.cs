namespace Headroom.Formats.TimeSeries;

/// <summary>A few hundred values of one series, spread over its rows, by which to judge what it is.</summary>
internal sealed class LoadSample
{
    /// <summary>With fewer values than a day's hours, their shape is no evidence.</summary>
    public const int Enough = 24;

    private const int Most = 600;

    private readonly double[] all;

    public LoadSample(string name, string header, double[] all)
    {
        this.all = all;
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

    /// <summary>The header as written, with its unit and any heading above it.</summary>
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

    /// <summary>Whether it varies as a load does, which is seldom zero and seldom varies by a factor of five.</summary>
    public bool IsSteady => !IsConstant && Low > 0 && High <= 5 * Low;

    /// <summary>How far a step typically is from carrying on the line of the two before it, as a share of the mean.</summary>
    public double Jitter => MedianBend() / Math.Abs(Mean);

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

    /// <summary>The median size of the second differences, less what rounding would explain.</summary>
    private double MedianBend()
    {
        var bends = new List<double>(Values.Length);
        bool areWhole = true;
        for (int row = 2; row < all.Length; row += Stride)
        {
            double bend = Math.Abs(all[row] - (2 * all[row - 1]) + all[row - 2]);
            if (double.IsFinite(bend))
            {
                bends.Add(bend);
                areWhole &= double.IsInteger(bend);
            }
        }

        bends.Sort();
        return bends.Count == 0 ? 0 : Math.Max(0, bends[bends.Count / 2] - (areWhole ? 1 : 0.1));
    }
}
