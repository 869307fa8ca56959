namespace Headroom.Markov;

/// <summary>A move between two states of a <see cref="MarkovChain"/>.</summary>
/// <param name="From">The state left.</param>
/// <param name="To">The state entered.</param>
/// <param name="RatePerYear">Moves for each year of 8,760 hours spent in <paramref name="From"/>; zero or more.</param>
public sealed record Transition(string From, string To, double RatePerYear);
