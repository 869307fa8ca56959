using Headroom.Simulation.Sampling;
using Headroom.Simulation.Screening;
using Headroom.Work;

namespace Headroom.Simulation.Search;

/// <summary>A sample that was short at a search's ceiling, with all that is needed to revisit it at a lower load.</summary>
/// <param name="Sample">Its number.</param>
/// <param name="Value">The search's metric at the ceiling.</param>
/// <param name="Blocks">The blocks of its episodes.</param>
/// <param name="Outages">Each block's outages; empty where memory ran short, and they must be drawn again.</param>
internal sealed record KeptSample(long Sample, double Value, SuspectBlock[] Blocks, BlockOutage[][] Outages)
{
    public static KeptSample Read(BinaryReader reader) => new(
        reader.ReadInt64(),
        reader.ReadDouble(),
        reader.ReadList(() => new SuspectBlock(reader.Read7BitEncodedInt(), reader.ReadUInt16())),
        reader.ReadList(() => reader.ReadList(() => new BlockOutage(reader.Read7BitEncodedInt(), reader.ReadUInt16()))));

    public void Write(BinaryWriter writer)
    {
        void WriteSteps(int owner, int steps)
        {
            writer.Write7BitEncodedInt(owner);
            writer.Write((ushort)steps);
        }

        writer.Write(Sample);
        writer.Write(Value);
        writer.WriteList(Blocks, block => WriteSteps(block.Block, block.Steps));
        writer.WriteList(Outages, block => writer.WriteList(block, outage => WriteSteps(outage.Lane, outage.Steps)));
    }
}
