using Headroom.Model;

namespace Headroom.Credit;

/// <summary>Resources that are accredited together, under the name by which they were asked for.</summary>
internal sealed class ResourceGroup(string name, IEnumerable<Resource> members)
{
    public string Name { get; } = name;

    /// <summary>In order of name, so that no sum depends on row order.</summary>
    public IReadOnlyList<Resource> Members { get; } = [.. members.OrderBy(member => member.Name, StringComparer.Ordinal)];

    public double NameplateMw => Members.Sum(member => member.NameplateMw);

    /// <summary>The members, if all are generators whose output does not depend on dispatch; otherwise null.</summary>
    public IReadOnlyList<Unit>? Generators =>
        Members.All(member => member is Unit { FuelBudget: null }) ? [.. Members.Cast<Unit>()] : null;

    /// <summary>Whether every member is a generator that follows a profile.</summary>
    public bool FollowsWeather => Generators?.All(unit => unit.Profile is not null) == true;

    /// <summary>Whether weather or energy limits any member, so that its credit depends most on what else is there.</summary>
    public bool IsLimited =>
        Members.Any(member => member is Store or DemandResponse or Unit { Profile: not null } or Unit { FuelBudget: not null });

    private HashSet<string> Names => field ??= [.. Members.Select(member => member.Name)];

    /// <exception cref="InputException">With every choice that is not in the system.</exception>
    public static ResourceGroup[] Of(PowerSystem system, IReadOnlyList<Resources> choices)
    {
        Resources.Check(system, choices);
        return [.. choices.Select(choice => new ResourceGroup(choice.ToString(), choice.In(system)))];
    }

    public bool Contains(Resource resource) => Names.Contains(resource.Name);
}
