using Headroom.Formats.Pras;

namespace Headroom.Formats.Tests.Pras;

public sealed class PrasChunkTests
{
    [Fact]
    public void A_chunk_is_written_as_soon_as_the_next_is_begun()
    {
        var cache = new LatestChunk();
        var written = new List<(ulong Index, byte Value)>();
        int allocated = 0;
        for (byte index = 0; index < 3; index++)
        {
            ulong own = index;
            Memory<byte> Allocate() => new byte[++allocated];
            cache.GetChunk(own, Allocate, (_, chunk) => written.Add((own, chunk.Span[0]))).Span[0] += (byte)(10 + index);
            Assert.Equal(index, written.Count);
        }

        cache.Flush((index, chunk) => written.Add((index, chunk.Span[0])));

        Assert.Equal([(0UL, (byte)10), (1UL, (byte)11), (2UL, (byte)12)], written);
        Assert.Equal(1, allocated);
    }

    [Fact]
    public void A_load_of_several_chunks_comes_back_in_order()
    {
        using var folder = new TempFolder();
        double[] loadMw = [.. Enumerable.Range(1, (8 * 8760) + 48).Select(step => (double)step)];
        new Study("long", Systems.OneArea(loadMw) with { Units = [Systems.Unit("G", 30, 0.1)] }).Write(folder["long.pras"]);

        Assert.Equal(loadMw, Study.Read(folder["long.pras"]).System.Areas.Single().LoadMw.Values.ToArray());
    }
}
