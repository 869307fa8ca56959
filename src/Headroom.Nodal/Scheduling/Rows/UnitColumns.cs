using Headroom.Nodal.Case;
using static Headroom.Nodal.Scheduling.KeyedProgram;

namespace Headroom.Nodal.Scheduling.Rows;

/// <summary>
/// Each generator's columns: whether it is on, whether it starts, and its output above the minimum, segment by segment.
/// </summary>
/// <remarks>
/// A generator that may not run keeps any columns that the warm start had, held at zero. Then only bounds differ and the basis
/// stays dual feasible, where taking them out would cost most of a cold solve.
/// </remarks>
internal sealed class UnitColumns
{
    private readonly WindowModel model;
    private readonly int[][] firstSegment;
    private readonly int[][] endSegment;

    public UnitColumns(WindowModel model, WarmStart? warm)
    {
        this.model = model;
        int count = model.Study.Generators.Length;
        On = model.Table(count);
        Start = model.Table(count);
        Payback = model.Table(count);
        firstSegment = model.Table(count);
        endSegment = model.Table(count);
        Bounds = new UnitBounds[count];
        SizeMw = new double[count][];
        for (int g = 0; g < count; g++)
        {
            SizeMw[g] = new double[model.Window.Count];
            Bounds[g] = UnitBounds.Of(model.Window, g, model.State, model.Plan);
            for (int t = 0; t < model.Window.Count; t++)
            {
                SizeMw[g][t] = Bounds[g].May[t] ? model.Window.AvailableMw[g][t] : warm?.SizeMw?[g][t] ?? 0;
                if (Has(g, t))
                {
                    Add(g, t);
                }
            }
        }
    }

    public UnitBounds[] Bounds { get; }

    /// <summary>By generator and period, the capacity for which it has columns; 0 where it has none.</summary>
    public double[][] SizeMw { get; }

    public int[][] On { get; }

    public int[][] Start { get; }

    /// <summary>Borrowed load being served, which <see cref="LoadShiftRows"/> adds.</summary>
    public int[][] Payback { get; }

    public bool Has(int g, int t) => SizeMw[g][t] > 0;

    public double MinMw(int g, int t) => Math.Min(model.Study.Generators[g].Operation.MinMw, SizeMw[g][t]);

    /// <summary>How far a generator's columns reach above its minimum.</summary>
    public double RangeMw(int g, int t) => SizeMw[g][t] - MinMw(g, t);

    public void AddAboveMin(int g, int t, double coefficient)
    {
        for (int column = firstSegment[g][t]; column < endSegment[g][t]; column++)
        {
            model.Lp.Term(column, coefficient);
        }
    }

    public void AddOutput(int g, int t, double coefficient)
    {
        model.Lp.Term(On[g][t], coefficient * MinMw(g, t));
        AddAboveMin(g, t, coefficient);
    }

    /// <summary>The columns of its output above the minimum, cheapest first.</summary>
    public (int First, int End) Segments(int g, int t) => (firstSegment[g][t], endSegment[g][t]);

    public double OutputMw(double[] values, int g, int t)
    {
        double outputMw = WindowModel.Value(values, On[g][t]) * MinMw(g, t);
        for (int column = firstSegment[g][t]; column < endSegment[g][t]; column++)
        {
            outputMw += values[column];
        }

        return outputMw;
    }

    private void Add(int g, int t)
    {
        Window window = model.Window;
        KeyedProgram lp = model.Lp;
        Generator generator = model.Study.Generators[g];
        UnitBounds bounds = Bounds[g];
        double hours = window.Hours(t);
        double minMw = MinMw(g, t);
        double most = bounds.May[t] ? 1 : 0;
        if (generator.IsCommittable)
        {
            On[g][t] = lp.Column(Key(Part.On, g, t), bounds.Must[t] ? 1 : 0, most, hours * generator.Cost.At(minMw));
            bool mayBeOff = t == 0 ? model.State.Units[g].IsOn == false : !bounds.Must[t - 1];
            double mostStart = mayBeOff && window.Start(t) >= bounds.ReadyStep ? most : 0;
            if (bounds.IsDecided || mostStart > 0)
            {
                Start[g][t] = lp.Column(
                    Key(Part.Start, g, t), bounds.IsDecided ? 0 : 1, mostStart, generator.Operation.StartCost);
            }
        }

        firstSegment[g][t] = lp.Program.ColumnCount;

        // Load can be put off only within the day itself, since that is when it is paid back.
        int segmentCount = generator.Shift is null || t < window.DayPeriods ? generator.Cost.SegmentCount : 0;
        for (int segment = 0; segment < segmentCount; segment++)
        {
            double widthMw = generator.WidthMw(segment, minMw, SizeMw[g][t]);
            if (widthMw > 0)
            {
                lp.Column(Key(Part.Segment, g, t, segment), 0, most * widthMw, hours * generator.Cost.CostPerMwh(segment),
                    hours * generator.PenaltyPerMwh);
            }
        }

        endSegment[g][t] = lp.Program.ColumnCount;
    }
}
