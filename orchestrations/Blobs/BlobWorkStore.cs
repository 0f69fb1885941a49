using Azure.Storage.Blobs;
using MapLabel.Engine;
using MapLabel.Engine.Pipeline;
using MapLabel.Orchestrations.Packing;
using MapLabel.Orchestrations.Storage;

namespace MapLabel.Orchestrations.Blobs;

/// <summary>
/// One job's work in the scratch container, and the answers that all jobs share in the cache.
/// In both, the first write of a name wins, since other steps may have used it already.
/// </summary>
/// <param name="holdsWrites">False for what is too large to hold back until its step ends.</param>
internal sealed class BlobWorkStore(Containers containers, string job, bool holdsWrites = true) : PackedWorkStore
{
    public const string ReusableWork = "work/";

    private static readonly TimeSpan RenewAfter = TimeSpan.FromDays(1);

    public override async Task<Made<T>> ReuseAsync<T>(
        Func<object[]> inputs, Func<Task<T>> make, Func<T, bool> keep, CancellationToken cancellation)
    {
        var hash = Format.Hash([Fingerprints.Release, typeof(T).Name, .. inputs()]);
        var blob = containers.Cache.GetBlobClient(ReusableWork + hash);
        if (await FindReusableAsync<T>(blob, cancellation) is { } stored)
            return new(stored, Reused: true);

        var made = await make();
        if (!keep(made) || await blob.TryCreateAsync(Format.PackOne(made), cancellation))
            return new(made, Reused: false);

        // Another was first, and later jobs will get that answer, so this job takes it too.
        return new(await FindReusableAsync<T>(blob, cancellation) ?? made, Reused: false);
    }

    protected override Task WriteAsync(string name, ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        ReadOnlyMemory<byte> kept = bytes.ToArray();
        return holdsWrites && HeldWrites.TryHold(name, kept)
            ? Task.CompletedTask
            : containers.WorkOf(job, name).TryCreateAsync(kept, cancellation);
    }

    protected override RangeReader Open(string name, Loans<byte> buffers, CancellationToken cancellation)
    {
        if (HeldWrites.TryFind(name, out var held))
            return PackedFormat.ReaderOf(held.ToArray());

        var blob = new BlobVersion(containers.WorkOf(job, name));
        return (offset, most) => blob.ReadAsync(offset, most, cancellation);
    }

    private async Task<T?> FindReusableAsync<T>(BlobClient blob, CancellationToken cancellation) where T : class
    {
        if (await blob.FindAsync(cancellation) is not { } stored)
            return null;

        // Work is cleared by its age, which writing it again resets.
        var details = stored.Details;
        if (details.LastModified < DateTimeOffset.UtcNow - RenewAfter)
            await blob.TryWriteAsync(stored.Content, details.ContentType, replaces: details.ETag, cancellation);
        return await Format.UnpackOneAsync<T>(blob.Name, stored.Content.ToArray());
    }
}
