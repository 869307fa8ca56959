using Headroom.Nodal.Case;
using Headroom.Nodal.Scheduling;
using Headroom.Nodal.Scheduling.Rows;
using Headroom.Optimization.Solver;

namespace Headroom.Nodal.Pricing;

/// <summary>The network in one step.</summary>
/// <param name="ShedMw">By bus.</param>
/// <param name="FlowsMw">By path.</param>
/// <param name="Overloads">Each limit that is exceeded, and by how much at its worst.</param>
internal sealed record NetworkState(double[] ShedMw, double[] FlowsMw, (int Limit, double Mw)[] Overloads);

/// <summary>All that happens on one day, and its prices. Providers are the generators and then the stores.</summary>
internal sealed class Dispatch
{
    public Dispatch(WindowSolver solver, Solution solution, HighsSolver highs)
    {
        WindowModel model = solver.Model;
        double[] values = solution.Values;
        NodalCase study = model.Study;
        StoreRows stores = model.Stores;
        int generators = study.Generators.Length;
        int providers = generators + study.Stores.Length;
        Schedule = new Schedule(model, values);
        ChargeMw = Schedule.Read(study.Stores.Length, (s, t) => Value(stores.Charge[s][t]));
        NetMw = Schedule.Read(providers, (p, t) => p < generators ? GeneratorNetMw(p, t) : StoreNetMw(p - generators, t));
        ReserveMw = [.. model.Reserves.Held.Select(held => Schedule.Read(providers, (p, t) => Value(held[p][t])))];
        ReserveShortMw = Schedule.Read(ReserveMw.Length, (product, t) => Value(model.Reserves.Short[product][t]));
        SpillMw = Schedule.Read(study.Sites.Length, (site, t) => Value(model.Sites.Spill[site][t]));
        OverdrawnMwh = model.Fuel.Overdrafts.Sum(Value);

        // Pricing changes the window, so the injections are read first.
        double[][] injectionsMw = [.. model.Network.Periods.Select(period => period.InjectionsMw(values))];
        Prices = NodalPrices.Of(solver);
        Network = [.. model.Network.Periods.Select((period, t) =>
            new ShedSharing(Window, t, period, values, injectionsMw[t]).Share(Prices.Lmp[t].ByBus, highs))];

        double Value(int column) => Tolerance.Clean(WindowModel.Value(values, column));

        double GeneratorNetMw(int g, int t)
        {
            double heldBackMw = study.Generators[g].TakenMw(Window.AvailableMw[g][t]);
            return Schedule.OutputMw[g][t] - Value(model.Units.Payback[g][t]) - heldBackMw;
        }

        double StoreNetMw(int s, int t) => Value(stores.Discharge[s][t]) + Value(stores.InflowUsed[s][t]) - ChargeMw[s][t];
    }

    public Schedule Schedule { get; }

    public Window Window => Schedule.Window;

    /// <summary>By provider and step, what it gives to the network less what it takes.</summary>
    public double[][] NetMw { get; }

    /// <summary>By store and step.</summary>
    public double[][] ChargeMw { get; }

    /// <summary>By product, provider and step.</summary>
    public double[][][] ReserveMw { get; }

    /// <summary>By product and step.</summary>
    public double[][] ReserveShortMw { get; }

    /// <summary>By site and step, output that could neither be lowered nor delivered.</summary>
    public double[][] SpillMw { get; }

    /// <summary>Energy made beyond fuel budgets, by units that could not ramp down in time.</summary>
    public double OverdrawnMwh { get; }

    /// <summary>By step.</summary>
    public NetworkState[] Network { get; }

    public NodalPrices Prices { get; }

    /// <summary>The cost of running and starting units and of priced demand response, without any penalty.</summary>
    public double ProductionCost(OperatingState opening)
    {
        double cost = 0;
        foreach ((int g, Generator generator) in Window.Study.Generators.Index().Where(each => each.Item.PenaltyPerMwh == 0))
        {
            bool? wasOn = opening.Units[g].IsOn;
            for (int t = 0; t < Window.Count; t++)
            {
                bool isOn = Schedule.On[g][t] > 0.5;
                cost += isOn ? generator.CostPerHour(Schedule.OutputMw[g][t], Window.AvailableMw[g][t]) * Window.Hours(t) : 0;
                cost += isOn && wasOn == false ? generator.Operation.StartCost : 0;
                wasOn = isOn;
            }
        }

        return cost;
    }
}
