using Headroom.Simulation.Sampling;
using Headroom.Simulation.Screening;
using Headroom.Work;

namespace Headroom.Simulation.Search;

/// <summary>Runs samples with each search at its ceiling, and keeps those that are short.</summary>
internal sealed class CeilingPass(
    Ensemble ensemble, SamplePlan plan, IReadOnlyList<(SearchCase Case, Scenario[] Scenarios)> ceilings)
    : IWorker<KeptSample[][]>
{
    // About 400 MB for all searches together. Beyond its part of this, a piece keeps only which blocks to revisit.
    private const long MostOutagesKept = 50_000_000;

    private readonly SampleWorker samples = new(ensemble);
    private readonly Simulator[] simulators = [.. ceilings.Select(each => each.Case.NewSimulator())];

    public KeptSample[][] Run(int piece)
    {
        (int stratum, _, long firstSample, int count) = plan[piece];
        List<KeptSample>[] kept = [.. ceilings.Select(_ => new List<KeptSample>())];
        long room = MostOutagesKept * count / plan.EndSample;
        for (long round = 0; round < count; round++)
        {
            samples.MoveTo(firstSample + (round * plan.Strata.Length));
            for (int c = 0; c < simulators.Length; c++)
            {
                Scenario scenario = ceilings[c].Scenarios[stratum];
                if (simulators[c].Run(scenario, samples.Outages, samples.Suspects(ceilings[c].Case.Index, scenario)))
                {
                    SuspectBlock[] blocks = [.. simulators[c].Episodes];
                    var outages = new BlockOutage[room > 0 ? blocks.Length : 0][];
                    for (int b = 0; b < outages.Length; b++)
                    {
                        outages[b] = samples.Outages.In(blocks[b].Block).ToArray();
                        room -= outages[b].Length + 4;
                    }

                    kept[c].Add(new(samples.Outages.Sample, simulators[c].Recorder.Watched, blocks, outages));
                }
            }
        }

        return Array.ConvertAll(kept, list => list.ToArray());
    }
}
