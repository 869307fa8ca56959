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
    // These tell apart the keys of one family whose products, generators or stores have the same number.
    private const int OfReserve = 1;
    private const int OfEmergency = 2;
    private const int OfStore = 1;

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
        NodalCase study = model.Study;
        KeyedProgram lp = model.Lp;
        double neededMw = NetLoadMw(model, step);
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
                double penalty = hours * study.Generators[g].PenaltyPerMwh;
                int used = lp.Column(Key(Part.PeakShort, g, t, OfEmergency), 0, offerMw, penalty: penalty);
                lp.Term(used, 1);
            }
        }

        foreach ((int p, ReserveProduct product) in study.Settings.Reserves.Index().Where(product => !product.Item.IsDownward))
        {
            double requiredMw = product.RequirementMw[step];
            neededMw += requiredMw;
            double penalty = hours * study.PenaltyOf(product);
            int missing = lp.Column(Key(Part.PeakShort, p, t, OfReserve), 0, requiredMw, penalty: penalty);
            lp.Term(missing, 1);
        }

        int shed = lp.Column(Key(Part.PeakShort, 0, t), 0, double.PositiveInfinity, penalty: hours * study.VollPerMwh);
        lp.AtLeast(Key(Part.PeakRow, 0, t), neededMw, (shed, 1));
    }

    // A unit with a budget, or a store, counts only as far as the block has the energy for that one step.
    private static IEnumerable<int> EnergyLimited(WindowModel model, int t, int step)
    {
        NodalCase study = model.Study;
        KeyedProgram lp = model.Lp;
        Window window = model.Window;
        foreach ((int g, _) in study.Generators.Index().Where(each => each.Item is { Budget: not null, PenaltyPerMwh: 0 }))
        {
            int column = lp.Column(Key(Part.PeakEnergy, g, t), 0, window.OfferMw(g, step, window.KnownBy));
            model.Units.AddOutput(g, t, -window.Steps(t));
            lp.AtMost(Key(Part.PeakEnergyRow, g, t), 0, (column, 1));
            yield return column;
        }

        foreach ((int s, PlacedStore each) in study.Stores.Index())
        {
            int column = lp.Column(Key(Part.PeakEnergy, s, t, OfStore), 0, model.Stores.LimitMw(s, t, each.Store.PowerMw));
            lp.AtMost(
                Key(Part.PeakEnergyRow, s, t, OfStore), each.Store.InflowMw[step] * study.Timeline.StepHours,
                (column, study.Timeline.StepHours / each.Store.DischargeEfficiency[step]), (model.Stores.Level[s][t - 1], -1));
            yield return column;
        }
    }

    // Load less all that needs no commitment, has no limit on its energy and carries no penalty.
    private static double NetLoadMw(WindowModel model, int step)
    {
        NodalCase study = model.Study;
        Window window = model.Window;
        double[] loadMw = new double[study.BusCount];
        study.AddLoads(step, window.Stretch.LoadFactor, forecast: true, 1, loadMw);
        double netMw = loadMw.Sum();
        for (int g = 0; g < study.Generators.Length; g++)
        {
            Generator generator = study.Generators[g];
            if (generator.IsHeldBack)
            {
                netMw += window.OfferMw(g, step, window.KnownBy);
            }
            else if (generator is { IsCommittable: false, IsIntake: false, Budget: null, PenaltyPerMwh: 0 })
            {
                netMw -= window.OfferMw(g, step, window.KnownBy);
            }
        }

        return netMw;
    }
}
