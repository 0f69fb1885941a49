using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using MapLabel.Orchestrations.Packing;

namespace MapLabel.Orchestrations.Blobs;

/// <summary>Reads ranges of a blob, one after another, and all from the version that the first one met.</summary>
internal sealed class BlobVersion(BlobClient blob)
{
    private ETag? version;

    /// <exception cref="IOException">The blob was replaced. That may pass, so the step is tried again.</exception>
    public async Task<ArraySegment<byte>> ReadAsync(long offset, int most, CancellationToken cancellation)
    {
        var options = new BlobDownloadOptions
        {
            Range = new HttpRange(offset, most == PackedFormat.ToTheEnd ? null : most),
            Conditions = new() { IfMatch = version },
        };
        try
        {
            using var answer = (await blob.DownloadStreamingAsync(options, cancellation)).Value;
            version = answer.Details.ETag;
            var bytes = GC.AllocateUninitializedArray<byte>((int)answer.Details.ContentLength);
            await answer.Content.ReadExactlyAsync(bytes, cancellation);
            return bytes;
        }
        catch (RequestFailedException changed) when (changed.ErrorCode == BlobErrorCode.ConditionNotMet)
        {
            throw new IOException($"{blob.Name} was replaced while it was read.", changed);
        }
    }
}
