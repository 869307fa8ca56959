using PureHDF.VOL.Native;

namespace Headroom.Formats.Pras;

/// <summary>
/// Holds one chunk of a matrix that is filled in order, and writes it when the next is begun. The library's own cache keeps every
/// chunk of every matrix, uncompressed, until the file is closed.
/// </summary>
internal sealed class LatestChunk : IWritingChunkCache
{
    private ulong? index;
    private Memory<byte> chunk;

    /// <summary>The library binds each writer to the chunk that it came with, whatever index it is then given.</summary>
    private Action<ulong, Memory<byte>>? write;

    public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkAllocator, Action<ulong, Memory<byte>> chunkWriter)
    {
        if (chunkIndex == index)
        {
            return chunk;
        }

        if (index is { } full)
        {
            write!(full, chunk);
            chunk.Span.Clear();
        }
        else
        {
            chunk = chunkAllocator();
        }

        index = chunkIndex;
        write = chunkWriter;
        return chunk;
    }

    public void Flush(Action<ulong, Memory<byte>> chunkWriter)
    {
        if (index is { } last)
        {
            index = null;
            chunkWriter(last, chunk);
        }
    }
}
