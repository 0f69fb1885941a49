using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace MapLabel.Rendering.Drawing.Png;

/// <summary>
/// The container of an RGB PNG. It takes bands from any thread, and joins them in order into one
/// zlib stream.
/// </summary>
// Not Skia's encoder, which needs the whole bitmap and uses one thread. For central Helsinki
// it takes 0.32 CPU seconds, and this 0.17 for a file of the same size.
internal sealed class PngFile
{
    private const byte BitsPerChannel = 8;
    private const byte TrueColor = 2, TrueColorWithAlpha = 6;
    private const uint AdlerModulus = 65521;

    private readonly Dictionary<int, PackedBand> waiting = [];
    private readonly Lock gate = new();
    private readonly Stream output;
    private int nextBand;
    private uint checksum = 1;

    /// <param name="dpi">Tells a printer how large it is. Null leaves that open.</param>
    public PngFile(Stream output, int width, int height, double? dpi = null)
        : this(output, width, height, TrueColor)
    {
        const double MetresPerInch = 0.0254;
        const byte PerMetre = 1;
        if (dpi is { } perInch && BigEndian((uint)Math.Round(perInch / MetresPerInch)) is var density)
            WriteChunk("pHYs"u8, [.. density, .. density, PerMetre]);
        WriteChunk("IDAT"u8, ZlibHeader);
    }

    private PngFile(Stream output, int width, int height, byte colorType)
    {
        this.output = output;
        output.Write(Signature);

        // The zeros choose the only methods of compression and filtering, and no interlacing.
        byte[] size = [.. BigEndian((uint)width), .. BigEndian((uint)height)];
        WriteChunk("IHDR"u8, [.. size, BitsPerChannel, colorType, 0, 0, 0]);
    }

    private static ReadOnlySpan<byte> Signature => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    private static ReadOnlySpan<byte> ZlibHeader => [0x78, 0x5E];

    private static ReadOnlySpan<byte> EmptyLastBlock => [0x03, 0x00];

    /// <summary>A small picture with transparency, all at once.</summary>
    public static byte[] OfRgba(int width, int height, byte[] pixels)
    {
        using var rows = new MemoryStream();
        using (var zlib = new ZLibStream(rows, CompressionLevel.Optimal))
        {
            foreach (var row in pixels.Chunk(pixels.Length / height))
                zlib.Write([PackedBand.NoFilter, .. row]);
        }

        using var output = new MemoryStream();
        var file = new PngFile(output, width, height, TrueColorWithAlpha);
        file.WriteChunk("IDAT"u8, rows.ToArray());
        file.WriteChunk("IEND"u8, []);
        return output.ToArray();
    }

    /// <param name="index">
    /// The band's place from the top. It is held until those above it have come.
    /// </param>
    public void Add(int index, PackedBand band)
    {
        lock (gate)
        {
            waiting.Add(index, band);
            for (; waiting.Remove(nextBand, out var next); nextBand++)
            {
                WriteChunk("IDAT"u8, next.Blocks);
                checksum = JoinChecksums(checksum, next.Checksum, next.Length);
                next.Dispose();
            }
        }
    }

    public void Finish()
    {
        WriteChunk("IDAT"u8, [.. EmptyLastBlock, .. BigEndian(checksum)]);
        WriteChunk("IEND"u8, []);
    }

    /// <summary>
    /// Adler-32's low half is 1 plus the sum of the bytes. Its high half sums the low half after
    /// each byte.
    /// </summary>
    private static uint JoinChecksums(uint first, uint second, long secondLength)
    {
        var firstSum = (ushort)first + AdlerModulus - 1;
        var low = (firstSum + (ushort)second) % AdlerModulus;
        var high = ((first >> 16) + (second >> 16) + firstSum * secondLength) % AdlerModulus;
        return (uint)high << 16 | low;
    }

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }

    private void WriteChunk(ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        var crc = new Crc32();
        crc.Append(type);
        crc.Append(data);
        output.Write(BigEndian((uint)data.Length));
        output.Write(type);
        output.Write(data);
        output.Write(BigEndian(crc.GetCurrentHashAsUInt32()));
    }
}
