using System.Buffers.Binary;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;

namespace MapLabel.Orchestrations.Blobs;

/// <summary>
/// Sends a result to storage block by block as it is written, since it may be larger than a worker's disk.
/// The blob appears whole, or not at all. The library's own stream would show an empty blob first.
/// </summary>
internal sealed class BlockUpload(BlobClient blob, CancellationToken cancellation) : Stream
{
    private const int BlockSize = 8 << 20;

    /// <summary>That of the library's ids. All blocks of a blob must have one length, whoever sent them.</summary>
    private const int IdLength = 48;

    private readonly BlockBlobClient blocks = blob.GetParentBlobContainerClient().GetBlockBlobClient(blob.Name);
    private readonly MemoryStream open = new();
    private readonly List<string> sent = [];
    private readonly Guid delivery = Guid.NewGuid();
    private long written;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => written;

    public override long Position { get => written; set => throw new NotSupportedException(); }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (Fills(buffer))
            blocks.StageBlock(NextId(), open, cancellationToken: cancellation);
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (Fills(buffer.Span))
            await blocks.StageBlockAsync(NextId(), open, cancellationToken: cancellation);
    }

    /// <summary>Replaces whatever the blob held.</summary>
    /// <exception cref="IOException">Another delivery came between. That passes, so the step is tried again.</exception>
    public async Task CommitAsync(BlobHttpHeaders headers)
    {
        if (sent.Count == 0)
        {
            open.Position = 0;
            await blocks.UploadAsync(open, new BlobUploadOptions { HttpHeaders = headers }, cancellation);
            return;
        }

        if (open.Length < BlockSize)
            await blocks.StageBlockAsync(NextId(), open, cancellationToken: cancellation);

        try
        {
            await blocks.CommitBlockListAsync(sent, new CommitBlockListOptions { HttpHeaders = headers }, cancellation);
        }
        catch (RequestFailedException lost) when (lost.ErrorCode == BlobErrorCode.InvalidBlockList)
        {
            throw new IOException($"{blob.Name} was replaced while it was written.", lost);
        }
    }

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    /// <summary>Adds bytes to the open block, which begins anew if it was full and so has been sent.</summary>
    private bool Fills(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
            return false;
        if (open.Length >= BlockSize)
            open.SetLength(0);

        open.Write(bytes);
        written += bytes.Length;
        return open.Length >= BlockSize;
    }

    /// <summary>Also winds the open block back, to be sent.</summary>
    private string NextId()
    {
        var id = new byte[IdLength];
        delivery.TryWriteBytes(id);
        BinaryPrimitives.WriteInt32BigEndian(id.AsSpan(^sizeof(int)..), sent.Count);
        sent.Add(Convert.ToBase64String(id));
        open.Position = 0;
        return sent[^1];
    }
}
