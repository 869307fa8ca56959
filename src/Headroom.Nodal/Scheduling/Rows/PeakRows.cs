using Headroom.Model;
using Headroom.Nodal.Case;
using static Headroom.Nodal.Scheduling.KeyedProgram;

namespace Headroom.Nodal.Scheduling.Rows;

/// <summary>
/// A block of the look-ahead is dispatched at its mean load, which hides its peak. So what is on in a block must also cover the
/// load and upward reserve of the block's tightest step, or pay that step's penalties.
/// </summary>
internal static class PeakRows
{
    public static void Add(WindowModel model)
    {
        Window window = model.Window;
        for (int t = window.DayPeriods; t < window.Count; t++)
        {
            if (window.Steps(t) > 1)
            {
                Add(model, t, Enumerable.Range(window.Start(t), window.Steps(t)).MaxBy(step => NetLoadMw(model, step)));
            }
        }
    }

    private static void Add(WindowModel model, int t, int step)
    {
        (NodalCase study, KeyedProgram lp, double neededMw) = (model.Study, model.Lp, NetLoadMw(model, step));
        double hours = study.Timeline.StepHours;
        foreach (int column in EnergyLimited(model, t, step).ToArray())
        {
            lp.Term(column, 1);
        }

        for (int g = 0; g < study.Generators.Length; g++)
        {
            double offerMw = model.Window.OfferMw(g, step, model.Window.KnownBy);
            lp.Term(study.Generators[g].Budget is null ? model.Units.On[g][t] : None, offerMw);
            if (study.Generators[g].PenaltyPerMwh > 0)
            {
                lp.Term(lp.Column(
                    Key(Part.PeakShort, g, t, 2), 0, offerMw, penalty: hours * study.Generators[g].PenaltyPerMwh), 1);
            }
        }

        foreach ((int p, ReserveProduct product) in study.Settings.Reserves.Index().Where(product => !product.Item.IsDownward))
        {
            neededMw += product.RequirementMw[step];
            lp.Term(lp.Column(
                Key(Part.PeakShort, p, t, 1), 0, product.RequirementMw[step], penalty: hours * study.PenaltyOf(product)), 1);
        }

        lp.Term(lp.Column(Key(Part.PeakShort, 0, t), 0, double.PositiveInfinity, penalty: hours * study.VollPerMwh), 1);
        lp.AtLeast(Key(Part.PeakRow, 0, t), neededMw);
    }

    // A unit with a budget, or a store, counts only as far as the block has the energy for that one step.
    private static IEnumerable<int> EnergyLimited(WindowModel model, int t, int step)
    {
        (NodalCase study, KeyedProgram lp, Window window) = (model.Study, model.Lp, model.Window);
        foreach ((int g, _) in study.Generators.Index().Where(each => each.Item is { Budget: not null, PenaltyPerMwh: 0 }))
        {
            int column = lp.Column(Key(Part.PeakEnergy, g, t), 0, window.OfferMw(g, step, window.KnownBy));
            model.Units.AddOutput(g, t, -window.Steps(t));
            lp.AtMost(Key(Part.PeakEnergyRow, g, t), 0, (column, 1));
            yield return column;
        }

        foreach ((int s, PlacedStore each) in study.Stores.Index())
        {
            int column = lp.Column(Key(Part.PeakEnergy, s, t, 1), 0, model.Stores.LimitMw(s, t, each.Store.PowerMw));
            lp.AtMost(
                Key(Part.PeakEnergyRow, s, t, 1), each.Store.InflowMw[step] * study.Timeline.StepHours,
                (column, study.Timeline.StepHours / each.Store.DischargeEfficiency[step]), (model.Stores.Level[s][t - 1], -1));
            yield return column;
        }
    }

    // Load less all that needs no commitment, has no limit on its energy and carries no penalty.
    private static double NetLoadMw(WindowModel model, int step)
    {
        (NodalCase study, Window window) = (model.Study, model.Window);
        double[] loadMw = new double[study.BusCount];
        study.AddLoads(step, window.Stretch.LoadFactor, forecast: true, 1, loadMw);
        double netMw = loadMw.Sum();
        for (int g = 0; g < study.Generators.Length; g++)
        {
            Generator generator = study.Generators[g];
            double sign = generator.IsHeldBack
                ? 1
                : generator is { IsCommittable: false, Budget: null, PenaltyPerMwh: 0 } ? -1 : 0;
            netMw += sign == 0 ? 0 : sign * window.OfferMw(g, step, window.KnownBy);
        }

        return netMw;
    }
}
