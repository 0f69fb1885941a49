using Azure.Storage.Blobs;
using MapLabel.Advisors.Advice;

namespace MapLabel.Orchestrations.Blobs;

/// <summary>Advice that all workers share. Models' answers cost money and are small, so they are never cleared.</summary>
internal sealed class BlobAdviceStore(Containers containers) : IAdviceStore
{
    public async Task<string?> FindAsync(string hash, CancellationToken cancellation) =>
        (await BlobOf(hash).FindAsync(cancellation))?.Content.ToString();

    public async Task<string> AddAsync(string hash, string advice, CancellationToken cancellation) =>
        await BlobOf(hash).TryWriteAsync(new BinaryData(advice), "text/plain; charset=utf-8", replaces: null, cancellation)
            ? advice
            : await FindAsync(hash, cancellation) ?? advice;

    private BlobClient BlobOf(string hash) => containers.Cache.GetBlobClient($"advice/{hash}");
}
