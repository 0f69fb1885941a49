using Azure;
using Azure.Storage.Blobs.Models;
using MapLabel.Engine.Pipeline;
using MapLabel.Orchestrations.Packing;
using MapLabel.Orchestrations.Storage;

namespace MapLabel.Orchestrations.Blobs;

/// <summary>One job's work in the scratch container, and the answers that all jobs share in the cache.</summary>
internal sealed class BlobWorkStore(Containers containers, string job) : PackedWorkStore
{
    public const string ReusableWork = "work/";

    public override async Task<Made<T>> ReuseAsync<T>(
        Func<object[]> inputs, Func<Task<T>> make, Func<T, bool> keep, CancellationToken cancellation)
    {
        var blob = containers.Cache.GetBlobClient(ReusableWork + Format.Hash([Fingerprints.Release, typeof(T).Name, .. inputs()]));
        if (await blob.FindAsync(cancellation) is { } stored)
        {
            // Work is cleared by its age, which writing it again resets.
            if (stored.Details.LastModified < DateTimeOffset.UtcNow.AddDays(-1))
                await blob.UploadAsync(stored.Content, overwrite: true, cancellation);
            return new(await Format.UnpackOneAsync<T>(blob.Name, stored.Content.ToArray()), Reused: true);
        }

        var made = await make();
        if (keep(made))
            await blob.UploadAsync(new BinaryData(Format.PackOne(made)), overwrite: true, cancellation);
        return new(made, Reused: false);
    }

    protected override Task WriteAsync(string name, ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
        containers.WorkOf(job, name).UploadAsync(new BinaryData(bytes), overwrite: true, cancellation);

    protected override async Task<ArraySegment<byte>> ReadAsync(string name, long offset, int? most, CancellationToken cancellation)
    {
        var options = new BlobDownloadOptions { Range = new HttpRange(offset, most) };
        using var answer = (await containers.WorkOf(job, name).DownloadStreamingAsync(options, cancellation)).Value;
        var bytes = GC.AllocateUninitializedArray<byte>((int)answer.Details.ContentLength);
        await answer.Content.ReadExactlyAsync(bytes, cancellation);
        return bytes;
    }
}
