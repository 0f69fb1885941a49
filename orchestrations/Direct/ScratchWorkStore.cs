using System.Collections.Concurrent;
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

    protected override RangeReader Open(string name, CancellationToken cancellation)
    {
        var (start, length) = places[name];
        return (offset, most) =>
            Task.FromResult<ArraySegment<byte>>(spool.Copy(start + offset, (int)Math.Min(most, length - offset)));
    }
}
