namespace Headroom.Markov;

/// <summary>A transition between state indices, at a rate above zero.</summary>
internal readonly record struct Move(int From, int To, double Rate)
{
    public static double[] ExitRates(int stateCount, Move[] moves)
    {
        double[] rates = new double[stateCount];
        foreach (Move move in moves)
        {
            rates[move.From] += move.Rate;
        }

        return rates;
    }
}
