using Headroom.Risk;
using Headroom.Work;

namespace Headroom.Simulation.Statistics;

/// <summary>One sample's unserved energy, for the system (owner 0) or an area.</summary>
internal readonly record struct AnnualEnergy(int Owner, double EueMwh);

/// <summary>What one piece of work found for one system.</summary>
internal sealed record PieceTotals(CellTotal[] Cells, AnnualEnergy[] Annual, ShortfallEvent[] Worst, ShortfallEvent[] First)
{
    public static PieceTotals Read(BinaryReader reader)
    {
        ShortfallEvent ReadEvent() =>
            new(reader.ReadInt64(), reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
        return new(
            reader.ReadList(() => new CellTotal(reader.Read7BitEncodedInt(), reader.ReadDouble(), reader.ReadDouble())),
            reader.ReadList(() => new AnnualEnergy(reader.Read7BitEncodedInt(), reader.ReadDouble())),
            reader.ReadList(ReadEvent),
            reader.ReadList(ReadEvent));
    }

    public void Write(BinaryWriter writer)
    {
        void WriteEvent(ShortfallEvent each)
        {
            writer.Write(each.Sample);
            writer.Write(each.FirstStep);
            writer.Write(each.DurationHours);
            writer.Write(each.DepthMw);
            writer.Write(each.EnergyMwh);
        }

        writer.WriteList(Cells, total =>
        {
            writer.Write7BitEncodedInt(total.Cell);
            writer.Write(total.Sum);
            writer.Write(total.Squares);
        });
        writer.WriteList(Annual, year =>
        {
            writer.Write7BitEncodedInt(year.Owner);
            writer.Write(year.EueMwh);
        });
        writer.WriteList(Worst, WriteEvent);
        writer.WriteList(First, WriteEvent);
    }
}
