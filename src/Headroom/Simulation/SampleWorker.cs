using Headroom.Simulation.Sampling;
using Headroom.Simulation.Screening;

namespace Headroom.Simulation;

/// <summary>One thread's means of taking every system of an ensemble through the same samples.</summary>
internal sealed class SampleWorker(Ensemble ensemble)
{
    private readonly Screen screen = new(ensemble.Layout);
    private readonly ulong[] episodes = new ulong[(ensemble.Layout.Stride + 63) / 64];
    private (int Member, long Sample) screened = (-1, -1);

    public SampleOutages Outages { get; } = new(ensemble.Sampler, ensemble.Timeline);

    /// <summary>Moves to a sample.</summary>
    public void MoveTo(long sample) => Outages.MoveTo(sample, ensemble.Strata[(int)(sample % ensemble.Strata.Length)].Year);

    /// <summary>The blocks in which a member may be short. Members are cheapest to screen in their order.</summary>
    public ulong[] Suspects(int m, Scenario scenario)
    {
        Member member = ensemble.Members[m];
        if (member.ChangedGroups is { } groups && screened == (m - 1, Outages.Sample))
        {
            screen.Change(Outages.Events, groups, ensemble.Members[m - 1].Losses, member.Losses);
        }
        else
        {
            screen.Load(Outages.Events, member.Losses);
        }

        screened = (m, Outages.Sample);
        return screen.Flag(scenario);
    }

    /// <summary>A list of blocks as flags.</summary>
    public ulong[] Flags(ReadOnlySpan<int> blocks)
    {
        Array.Clear(episodes);
        foreach (int block in blocks)
        {
            episodes[block >> 6] |= 1UL << block;
        }

        return episodes;
    }
}
