using System.Collections.Concurrent;
using MapLabel.Engine;
using MapLabel.Formats.Scratch;
using MapLabel.Orchestrations.Packing;

namespace MapLabel.Orchestrations.Direct;

/// <summary>The work of a large map on this machine, in one scratch file.</summary>
internal sealed class ScratchWorkStore : PackedWorkStore, IDisposable
{
    private readonly Spool spool = new();
    private readonly ConcurrentDictionary<string, (long Start, int Length)> places = new();

    public void Dispose() => spool.Dispose();

    protected override Task WriteAsync(string name, ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        places[name] = (spool.Append(bytes), bytes.Length);
        return Task.CompletedTask;
    }

    protected override RangeReader Open(string name, Loans<byte> buffers, CancellationToken cancellation)
    {
        var (start, length) = places[name];
        return (offset, most) =>
        {
            var count = (int)Math.Min(most, length - offset);
            var range = new ArraySegment<byte>(buffers.Borrow(count), 0, count);
            spool.Read(start + offset, range);
            return Task.FromResult(range);
        };
    }
}
