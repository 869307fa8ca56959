using Headroom.Model;

namespace Headroom.Nodal.Contingencies;

/// <summary>One contingency and how likely it is.</summary>
/// <param name="Name">What results call it.</param>
/// <param name="Category">Its NERC category and event, such as <c>P4.2</c>.</param>
/// <param name="Causes">The elements whose failure it is.</param>
/// <param name="Lost">Everything that it takes out.</param>
/// <param name="Probability">The share of time for which it is in force, whatever else is out.</param>
/// <param name="MeanHours">How long it lasts; NaN if unknown.</param>
internal sealed record ContingencyCase(
    string Name,
    string Category,
    Element[] Causes,
    Element[] Lost,
    double Probability,
    double MeanHours)
{
    /// <summary>The chance that it alone is in force, over the chance that nothing is.</summary>
    public required double Odds { get; init; }

    /// <summary>For an overlap, the smaller contingencies within it, whose shed load is counted with them.</summary>
    public IReadOnlyList<ContingencyCase> Parts { get; init; } = [];

    /// <summary>The capacities, loads and ratings that it changes.</summary>
    public IReadOnlyList<ContingencyChange> Changes { get; init; } = [];

    /// <summary>Whether nothing is out or changed.</summary>
    public bool IsIntact => Lost.Length == 0 && Changes.Count == 0;

    /// <summary>The earlier outage, after which the system was readjusted.</summary>
    public ContingencyCase? After { get; init; }

    /// <summary>The independent process of which it is a state; null for an overlap.</summary>
    public int? Process { get; init; }

    /// <summary>The category without its event: <c>P4</c>.</summary>
    public string Group => Category.Split('.')[0];

    public bool Equals(ContingencyCase? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);
}

/// <summary>The contingencies of a study.</summary>
/// <param name="Cases">Those that could be examined, each after its parts.</param>
/// <param name="Unavailabilities">For each independent process in the system, the chance that something of it is out.</param>
internal sealed record Catalogue(IReadOnlyList<ContingencyCase> Cases, IReadOnlyList<double> Unavailabilities)
{
    /// <summary>How many overlapping pairs were too improbable to be among those examined.</summary>
    public long PairsLeftOut { get; init; }
}
