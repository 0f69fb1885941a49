using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using MapLabel.Rendering.Drawing.Raster;

namespace MapLabel.Rendering.Drawing.Png;

/// <summary>
/// A band's rows as deflate blocks that end on a whole byte and refer to no other band, so any may
/// follow.
/// </summary>
/// <param name="Checksum">The Adler-32 of the rows.</param>
/// <param name="Length">The rows' bytes before packing.</param>
internal sealed record PackedBand(ArraySegment<byte> Blocks, uint Checksum, int Length)
    : IDisposable
{
    private const int ZlibHeaderLength = 2;

    /// <summary>
    /// A map is mostly flat colour, which packs a tenth smaller as it is than as differences.
    /// </summary>
    public const byte NoFilter = 0;

    /// <summary>
    /// Level 1 saves a third of the time, but adds a fifth or more to the size. Level 3 gains only
    /// 5%.
    /// </summary>
    private static readonly ZLibCompressionOptions Packing = new() { CompressionLevel = 2 };

    /// <param name="scratch">The caller's own, to be used again.</param>
    public static PackedBand Of(Canvas canvas, int rows, MemoryStream scratch)
    {
        scratch.SetLength(0);
        int blocksEnd;
        using (var zlib = new ZLibStream(scratch, Packing, leaveOpen: true))
        {
            for (var row = 0; row < rows; row++)
            {
                zlib.WriteByte(NoFilter);
                zlib.Write(canvas.Rgb(row));
            }

            // Flushing ends the blocks on a byte. Closing then adds a last block, which is left
            // out, and the checksum.
            zlib.Flush();
            blocksEnd = (int)scratch.Length;
        }

        var packed = scratch.GetBuffer().AsSpan(0, (int)scratch.Length);
        var checksum = BinaryPrimitives.ReadUInt32BigEndian(packed[^sizeof(uint)..]);
        var length = rows * (1 + canvas.Shape.Width * Canvas.BytesPerPixel);
        return new PackedBand(PooledCopy(packed[ZlibHeaderLength..blocksEnd]), checksum, length);
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(Blocks.Array!);

    /// <summary>New arrays of this size would soon start a full garbage collection.</summary>
    private static ArraySegment<byte> PooledCopy(ReadOnlySpan<byte> bytes)
    {
        var array = ArrayPool<byte>.Shared.Rent(bytes.Length);
        bytes.CopyTo(array);
        return new ArraySegment<byte>(array, 0, bytes.Length);
    }
}
