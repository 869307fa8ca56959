using System.Numerics.Tensors;

namespace Headroom.Markov;

/// <summary>A continuous-time Markov chain in which every state can reach every other. Immutable.</summary>
/// <remarks>No step of its arithmetic subtracts, so a probability of 1e-12 has as many correct digits as one of 0.5.</remarks>
public sealed class MarkovChain
{
    internal const double HoursPerYear = 8760;
    internal const int MaxStates = 2000;
    internal const double MinRatePerYear = 1e-30;
    internal const double MaxRatePerYear = 1e30;
    internal const double MaxHours = 1e15;

    private readonly Dictionary<string, int> indices = new(StringComparer.Ordinal);
    private readonly Move[] moves;

    /// <summary>Builds and solves a chain of up to 2,000 states. The rates of repeated transitions add up.</summary>
    /// <exception cref="InputException">A rate is negative, a state leads to itself, or the chain is reducible.</exception>
    public MarkovChain(IEnumerable<Transition> transitions)
    {
        Transition[] given = [.. transitions];
        string[] faults = [.. given.Select(Fault).OfType<string>()];
        if (given.Length == 0 || faults.Length > 0)
        {
            throw new InputException(given.Length == 0 ? ["The chain has no transitions."] : faults);
        }

        string[] names = [.. given.SelectMany(t => (string[])[t.From, t.To]).Where(name => indices.TryAdd(name, indices.Count))];
        if (names.Length > MaxStates)
        {
            throw new InputException($"The chain has {names.Length:N0} states; the limit is {MaxStates:N0}. Merge like states.");
        }

        moves = [.. given.Where(t => t.RatePerYear > 0).Select(t => new Move(indices[t.From], indices[t.To], t.RatePerYear))];
        Reducibility.Refuse(names, moves);
        double[] probabilities = SteadyState(), exitRates = Move.ExitRates(names.Length, moves);
        States =
        [
            .. names.Select((name, i) =>
                new MarkovState(name, probabilities[i], probabilities[i] * exitRates[i], HoursPerYear / exitRates[i])),
        ];
    }

    /// <summary>The states in their steady state, in the order in which they were first named.</summary>
    public IReadOnlyList<MarkovState> States { get; }

    /// <summary>The state of this name.</summary>
    /// <exception cref="InputException">There is no such state.</exception>
    public MarkovState this[string name] => States[IndexOf(name)];

    /// <summary>For each time after a start in one state, the probability of each of <see cref="States"/>.</summary>
    /// <exception cref="InputException">There is no such state, or a time is not between 0 and 1e15 hours.</exception>
    public IReadOnlyList<IReadOnlyList<double>> ProbabilitiesAfter(string start, IReadOnlyList<double> hours) =>
        ProbabilitiesAfter([(start, 1)], hours);

    internal double[][] ProbabilitiesAfter(IEnumerable<(string State, double Probability)> start, IReadOnlyList<double> hours)
    {
        foreach (double time in hours.Where(time => time is not (>= 0 and <= MaxHours)))
        {
            throw new InputException($"The time {time} is not between 0 and {MaxHours:0e0} hours after the start.");
        }

        double[] initial = new double[States.Count];
        foreach ((string state, double probability) in start)
        {
            initial[IndexOf(state)] += probability;
        }

        return new Transient(States.Count, moves).After(initial, [.. hours.Select(time => time / HoursPerYear)]);
    }

    /// <summary>Probabilities at round times, from within the shortest stay until all are within 0.1% of steady.</summary>
    internal (double Hours, double[] Probabilities)[] UntilSettled(IEnumerable<(string State, double Probability)> start)
    {
        double[] marks = [1, 1.5, 2, 3, 5, 7];
        int decade = (int)Math.Floor(Math.Log10(Math.Min(MaxHours / 100, States.Min(state => state.MeanDurationHours)))) - 1;
        for (int decades = 6; ; decades *= 2)
        {
            double[] hours =
            [
                .. Enumerable
                    .Range(decade, decades)
                    .SelectMany(power => marks.Select(mark => Round(mark, power)))
                    .Where(h => h <= MaxHours),
            ];
            double[][] after = ProbabilitiesAfter(start, hours);
            int settled = Array.FindIndex(after, IsSteady);
            if (settled >= 0 || hours[^1] == MaxHours)
            {
                return [.. hours.Zip(after).Take(settled < 0 ? hours.Length : Math.Max(marks.Length, settled + 2))];
            }
        }

        static double Round(double mark, int power) => power < 0 ? mark / double.Exp10(-power) : mark * double.Exp10(power);

        bool IsSteady(double[] now) =>
            States.Zip(now).All(each => Math.Abs(each.Second - each.First.Probability) <= (1e-3 * each.Second) + 1e-30);
    }

    /// <summary>What is wrong with a transition, if anything.</summary>
    internal static string? Fault(Transition transition)
    {
        (string from, string to, double rate) = transition;
        return rate switch
        {
            _ when from == to => $"'{from}' leads to itself. Leave it out: a chain stays in a state until it moves to another.",
            < 0 => $"The rate from '{from}' to '{to}' is negative: {rate}. A rate counts moves a year, so it is 0 or more.",
            not (0 or (>= MinRatePerYear and <= MaxRatePerYear)) =>
                $"The rate from '{from}' to '{to}' is {rate}. Give 0, or {MinRatePerYear:0e0} to {MaxRatePerYear:0e0} a year.",
            _ => null,
        };
    }

    private int IndexOf(string name) => indices.TryGetValue(name, out int index)
        ? index
        : throw new InputException($"The chain has no state '{name}'. It has {Reducibility.Quote(indices.Keys)}.");

    // Grassmann, Taksar and Heyman: fold the last state into the others, passing its inflow on in proportion to its outflow.
    // The pivot is the sum of the outflows that remain, where Gaussian elimination would find it by cancellation.
    private double[] SteadyState()
    {
        int count = indices.Count;
        double[][] rates = [.. Enumerable.Range(0, count).Select(_ => new double[count])];
        foreach (Move move in moves)
        {
            rates[move.From][move.To] += move.Rate;
        }

        double[] outflows = new double[count], weights = new double[count];
        for (int last = count - 1; last > 0; last--)
        {
            Span<double> shares = rates[last].AsSpan(0, last);
            outflows[last] = Transient.Normalise(shares);
            for (int state = 0; state < last; state++)
            {
                if (rates[state][last] > 0)
                {
                    Span<double> row = rates[state].AsSpan(0, last);
                    TensorPrimitives.MultiplyAdd(shares, rates[state][last], row, row);
                }
            }
        }

        weights[0] = 1;
        for (int state = 1; state < count; state++)
        {
            double inflow = 0;
            for (int earlier = 0; earlier < state; earlier++)
            {
                inflow += weights[earlier] * rates[earlier][state];
            }

            // Rescaled as it goes, since the first state may be 1e-400 times as likely as a later one.
            weights[state] = inflow / outflows[state];
            Transient.Normalise(weights.AsSpan(0, state + 1));
        }

        return weights.All(double.IsFinite)
            ? weights
            : throw new InputException("Parts of the chain reach each other less than once in 1e300 years. Solve them apart.");
    }
}
