using System.Globalization;
using System.Text;
using Azure;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;

namespace MapLabel.Orchestrations.Blobs;

/// <summary>A posted map on its way into storage, block by block. Azure drops blocks that are not joined within a week.</summary>
internal sealed class InputBlocks(Containers containers, string job)
{
    /// <summary>Small enough to cross a slow line within the 230 s that Azure gives a request.</summary>
    public const int BlockBytes = 4 << 20;

    /// <summary>A blob has at most 50,000 blocks.</summary>
    public const long MostBytes = 50_000L * BlockBytes;

    private readonly BlockBlobClient blob = containers.Scratch.GetBlockBlobClient(containers.InputOf(job).Name);

    public static int CountFor(long bytes) => (int)((bytes + BlockBytes - 1) / BlockBytes);

    public static int LengthOf(int block, long bytes) => (int)Math.Min(BlockBytes, bytes - (long)block * BlockBytes);

    public async Task PutAsync(int block, ArraySegment<byte> bytes, CancellationToken cancellation)
    {
        using var content = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count);
        await blob.StageBlockAsync(IdOf(block), content, cancellationToken: cancellation);
    }

    public async Task<int[]> MissingAsync(long bytes, CancellationToken cancellation)
    {
        HashSet<string> present = [];
        try
        {
            var list = (await blob.GetBlockListAsync(BlockListTypes.All, cancellationToken: cancellation)).Value;
            present.UnionWith(list.CommittedBlocks.Concat(list.UncommittedBlocks).Select(block => block.Name));
        }
        catch (RequestFailedException none) when (none.Status == 404)
        {
            // No block has come yet.
        }

        return [.. Enumerable.Range(0, CountFor(bytes)).Where(block => !present.Contains(IdOf(block)))];
    }

    public Task JoinAsync(long bytes, CancellationToken cancellation) =>
        blob.CommitBlockListAsync(Enumerable.Range(0, CountFor(bytes)).Select(IdOf), cancellationToken: cancellation);

    private static string IdOf(int block) =>
        Convert.ToBase64String(Encoding.ASCII.GetBytes(block.ToString("D6", CultureInfo.InvariantCulture)));
}
