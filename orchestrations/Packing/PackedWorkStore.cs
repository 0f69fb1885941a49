using MapLabel.Engine;
using MapLabel.Engine.Pipeline;

namespace MapLabel.Orchestrations.Packing;

/// <summary>A work store that holds bytes, so that a map of any size needs memory only for the pieces in hand.</summary>
internal abstract class PackedWorkStore : IWorkStore
{
    protected PackedFormat Format { get; } = new();

    public Task PutAsync<T>(string name, T value, CancellationToken cancellation) where T : class =>
        PutShelfAsync(name, PackedFormat.ShelfOf(value), cancellation);

    public async Task<T> GetAsync<T>(string name, CancellationToken cancellation)
        where T : class
    {
        using var buffers = new Loans<byte>();
        var read = Open(name, buffers, cancellation);
        return await Format.UnpackOneAsync<T>(name, await read(offset: 0, PackedFormat.ToTheEnd));
    }

    public Task PutShelfAsync<T>(string name, Shelf<T> shelf, CancellationToken cancellation) where T : class =>
        Format.Pack(shelf, bytes => WriteAsync(name, bytes, cancellation));

    public async Task<Shelf<T>> GetShelfAsync<T>(string name, long firstKey, long lastKey, CancellationToken cancellation)
        where T : class
    {
        using var buffers = new Loans<byte>();
        return await Format.UnpackAsync<T>(name, Open(name, buffers, cancellation), firstKey, lastKey);
    }

    public virtual async Task<Made<T>> ReuseAsync<T>(
        Func<object[]> inputs, Func<Task<T>> make, Func<T, bool> keep, CancellationToken cancellation) where T : class =>
        new(await make(), Reused: false);

    protected abstract Task WriteAsync(string name, ReadOnlySpan<byte> bytes, CancellationToken cancellation);

    /// <summary>All ranges that the reader gives come from one write of the name.</summary>
    /// <param name="buffers">For the ranges, which are not needed once they are unpacked.</param>
    protected abstract RangeReader Open(string name, Loans<byte> buffers, CancellationToken cancellation);
}
