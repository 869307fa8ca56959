namespace Headroom.Markov;

/// <summary>The long-run behaviour of one state of a <see cref="MarkovChain"/>.</summary>
/// <param name="Name">The state's name.</param>
/// <param name="Probability">The share of time spent in it.</param>
/// <param name="FrequencyPerYear">How often it is entered.</param>
/// <param name="MeanDurationHours">The mean length of one stay.</param>
public sealed record MarkovState(string Name, double Probability, double FrequencyPerYear, double MeanDurationHours);
