using Headroom.Model;
using Headroom.Nodal.Case;
using static Headroom.Nodal.Scheduling.KeyedProgram;

namespace Headroom.Nodal.Scheduling.Rows;

/// <summary>
/// A block of the look-ahead is dispatched at its mean load, which hides its peak. So what is on in a block must also cover the load
/// and upward reserve of the block's tightest step, or pay that step's penalties.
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
                Add(model, t, Enumerable.Range(window.Start(t), window.Steps(t)).MaxBy(step => NetLoadMw(model, t, step)));
            }
        }
    }

    private static void Add(WindowModel model, int t, int step)
    {
        (NodalCase study, KeyedProgram lp, double neededMw) = (model.Study, model.Lp, NetLoadMw(model, t, step));
        double hours = study.Timeline.StepHours;
        for (int g = 0; g < study.Generators.Length; g++)
        {
            double offerMw = model.Window.OfferMw(g, step, model.Window.KnownBy);
            lp.Term(model.Units.On[g][t], offerMw);
            if (study.Generators[g].PenaltyPerMwh > 0)
            {
                lp.Term(lp.Column(Key(Part.PeakShort, g, t, 2), 0, offerMw, penalty: hours * study.Generators[g].PenaltyPerMwh), 1);
            }
        }

        foreach ((int p, ReserveProduct product) in study.Settings.Reserves.Index().Where(product => !product.Item.IsDownward))
        {
            neededMw += product.RequirementMw[step];
            lp.Term(lp.Column(Key(Part.PeakShort, p, t, 1), 0, product.RequirementMw[step], penalty: hours * study.PenaltyOf(product)), 1);
        }

        lp.Term(lp.Column(Key(Part.PeakShort, 0, t), 0, double.PositiveInfinity, penalty: hours * study.VollPerMwh), 1);
        lp.AtLeast(Key(Part.PeakRow, 0, t), neededMw);
    }

    // Load less all that needs no commitment and carries no penalty.
    private static double NetLoadMw(WindowModel model, int t, int step)
    {
        (NodalCase study, Window window) = (model.Study, model.Window);
        double[] loadMw = new double[study.BusCount];
        study.AddLoads(step, window.Stretch.LoadFactor, forecast: true, 1, loadMw);
        double netMw = loadMw.Sum();
        for (int g = 0; g < study.Generators.Length; g++)
        {
            Generator generator = study.Generators[g];
            double sign = generator.IsHeldBack ? 1 : generator is { IsCommittable: false, PenaltyPerMwh: 0 } ? -1 : 0;
            netMw += sign == 0 ? 0 : sign * window.OfferMw(g, step, window.KnownBy);
        }

        return netMw - study.Stores.Select((each, s) =>
            Math.Min(model.Stores.LimitMw(s, t, each.Store.PowerMw), each.Store.EnergyMwh[step] / window.Hours(t))).Sum();
    }
}
