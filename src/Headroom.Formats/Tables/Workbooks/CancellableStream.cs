using Headroom.Work;

namespace Headroom.Formats.Tables.Workbooks;

/// <summary>The library goes through a whole sheet before it gives the first row, and only its reads can stop that.</summary>
internal sealed class CancellableStream(byte[] bytes) : MemoryStream(bytes, writable: false)
{
    public override int Read(byte[] buffer, int offset, int count)
    {
        Cancellation.Check();
        return base.Read(buffer, offset, count);
    }
}
