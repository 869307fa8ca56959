namespace Headroom.Model;

/// <summary>Anything that can be named in a what-if, and credited with capacity.</summary>
public abstract record Resource
{
    private protected Resource(string type) => Type = type;

    /// <summary>Unique in its system. It keys the resource's random outages, so renaming it draws new ones.</summary>
    public required string Name { get; init => field = Bounds.Name(value); }

    /// <summary>The class that it is grouped with, such as <c>wind</c>. Case does not matter.</summary>
    public string Type { get; init => field = Bounds.Name(value); }

    /// <summary>The most that it can deliver.</summary>
    public abstract double NameplateMw { get; }

    /// <summary>The same resource, with the same outages, at a multiple of its size.</summary>
    internal abstract Resource Scaled(double factor);
}

/// <summary>A resource that can fail.</summary>
public abstract record Equipment : Resource
{
    private protected Equipment(string type)
        : base(type)
    {
    }

    /// <summary>Its own full outages.</summary>
    public Outages Outages { get; init; } = Outages.None;

    /// <summary>The name of a <see cref="Model.CommonModeGroup"/> whose outages also take it out.</summary>
    public string? CommonModeGroup { get; init; }

    /// <summary>
    /// What it costs a year to build or keep each MW of nameplate, against which a nodal study sets its earnings.
    /// </summary>
    public double? FixedCostPerMwYear { get; init => field = Bounds.Size(value); }
}

/// <summary>Equipment that stands in one area.</summary>
public abstract record Plant : Equipment
{
    private protected Plant(string type)
        : base(type)
    {
    }

    /// <summary>The name of its area.</summary>
    public required string Area { get; init => field = Bounds.Name(value); }

    /// <summary>The name of its bus, in a study with a network.</summary>
    public string? Bus { get; init; }
}

/// <summary>Something shared, such as a pipeline or a substation, whose outage takes out all its members at once.</summary>
/// <param name="Name">The name that members give as their <see cref="Equipment.CommonModeGroup"/>.</param>
/// <param name="Outages">Its outages, which are independent of the members' own.</param>
public sealed record CommonModeGroup(string Name, Outages Outages);
