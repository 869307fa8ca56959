using Headroom.Nodal.Case;
using static Headroom.Nodal.Scheduling.KeyedProgram;

namespace Headroom.Nodal.Scheduling.Rows;

/// <summary>Each generator's columns: whether it is on, whether it starts, and its output above the minimum, piece by piece.</summary>
internal sealed class UnitColumns
{
    private readonly WindowModel model;
    private readonly int[][] firstPiece, endPiece;

    public UnitColumns(WindowModel model)
    {
        this.model = model;
        int count = model.Study.Generators.Length;
        (On, Start, Payback) = (model.Table(count), model.Table(count), model.Table(count));
        (firstPiece, endPiece, Bounds) = (model.Table(count), model.Table(count), new UnitBounds[count]);
        for (int g = 0; g < count; g++)
        {
            Bounds[g] = UnitBounds.Of(model.Window, g, model.State, model.Plan);
            for (int t = 0; t < model.Window.Count; t++)
            {
                if (Bounds[g].May[t])
                {
                    Add(g, t);
                }
            }
        }
    }

    public UnitBounds[] Bounds { get; }

    public int[][] On { get; }

    public int[][] Start { get; }

    /// <summary>Borrowed load being served, which <see cref="LoadShiftRows"/> adds.</summary>
    public int[][] Payback { get; }

    public void AddAboveMin(int g, int t, double coefficient)
    {
        for (int column = firstPiece[g][t]; column < endPiece[g][t]; column++)
        {
            model.Lp.Term(column, coefficient);
        }
    }

    public void AddOutput(int g, int t, double coefficient)
    {
        model.Lp.Term(On[g][t], coefficient * model.Window.MinMw(g, t));
        AddAboveMin(g, t, coefficient);
    }

    public double OutputMw(double[] values, int g, int t)
    {
        double outputMw = WindowModel.Value(values, On[g][t]) * model.Window.MinMw(g, t);
        for (int column = firstPiece[g][t]; column < endPiece[g][t]; column++)
        {
            outputMw += values[column];
        }

        return outputMw;
    }

    private void Add(int g, int t)
    {
        (Window window, KeyedProgram lp, Generator generator) = (model.Window, model.Lp, model.Study.Generators[g]);
        (UnitBounds bounds, double hours, double minMw) = (Bounds[g], window.Hours(t), window.MinMw(g, t));
        if (generator.IsCommittable)
        {
            On[g][t] = lp.Column(Key(Part.On, g, t), bounds.Must[t] ? 1 : 0, 1, hours * generator.Cost.At(minMw));
            bool mayBeOff = t == 0 ? model.State.Units[g].IsOn == false : !bounds.Must[t - 1];
            if (mayBeOff && window.Start(t) >= bounds.ReadyStep)
            {
                Start[g][t] = lp.Column(Key(Part.Start, g, t), bounds.IsFixed ? 1 : 0, 1, generator.Operation.StartCost);
            }
        }

        firstPiece[g][t] = lp.Program.ColumnCount;
        for (int piece = 0; piece < generator.Cost.PieceCount && (generator.Shift is null || t < window.DayPeriods); piece++)
        {
            if (generator.Cost.WidthMw(piece, minMw, window.AvailableMw[g][t]) is > 0 and double widthMw)
            {
                lp.Column(Key(Part.Piece, g, t, piece), 0, widthMw, hours * generator.Cost.CostPerMwh(piece), hours * generator.PenaltyPerMwh);
            }
        }

        endPiece[g][t] = lp.Program.ColumnCount;
    }
}
