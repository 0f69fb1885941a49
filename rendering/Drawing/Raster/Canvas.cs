using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static MapLabel.Rendering.Drawing.Raster.Coverage;

namespace MapLabel.Rendering.Drawing.Raster;

/// <summary>
/// The pixels of a band of rows. A shape is first laid into <see cref="Shape"/>, and then painted.
/// </summary>
// Not Skia: in a new process it takes 1.0 CPU seconds to paint central Helsinki, and this 0.15.
internal sealed class Canvas
{
    public const int BytesPerPixel = 3;

    private readonly uint[] pixels;
    private readonly int stride;
    private readonly byte[] rgb;

    public Canvas(int width, int height)
    {
        Shape = new Coverage(width, height);

        // A spare quad on each side takes the stamps that lie across the picture's edge.
        stride = (Shape.QuadsPerRow + 2) * Quad;
        pixels = new uint[stride * height];
        rgb = new byte[stride * BytesPerPixel];
    }

    public Coverage Shape { get; }

    /// <summary>Starts on the band whose first row is <paramref name="top"/>.</summary>
    public void Clear(int top, Color background)
    {
        Shape.Top = top;
        pixels.AsSpan().Fill(Ink.Pixel(background));
    }

    /// <summary>Paints <see cref="Shape"/>, and leaves it empty.</summary>
    [MethodImpl(HotLoop.Options)]
    public void Paint(in Ink ink)
    {
        var touched = Shape.Touched;
        for (var row = touched.FirstRow; row < touched.EndRow; row++)
        {
            var covered = Shape.Row(row);
            var quads = Quads(row, 0, covered.Length);
            for (int i = touched.Start(row), end = touched.End(row); i < end; i++)
            {
                quads[i] = ink.Over(quads[i], covered[i]);
                covered[i] = Vector128<float>.Zero;
            }
        }

        touched.Clear();
    }

    /// <summary>Paints a stamp whose corner lies at this pixel of the picture.</summary>
    [MethodImpl(HotLoop.Options)]
    public void Paint(Stamp stamp, int left, int top, in Ink ink)
    {
        var start = Math.Max(0, -left / Quad);
        var end = Math.Min(stamp.QuadsPerRow, (Shape.Width - left + Quad - 1) / Quad);
        if (start >= end)
            return;

        var bottom = Math.Min(top + stamp.Height, Shape.Bottom);
        for (var y = Math.Max(top, Shape.Top); y < bottom; y++)
        {
            var covered = stamp.Row(y - top)[start..end];
            var quads = Quads(y - Shape.Top, left + start * Quad, covered.Length);
            for (var i = 0; i < quads.Length; i++)
                quads[i] = ink.Over(quads[i], Stamp.Unpack(covered[i]));
        }
    }

    /// <summary>The red, green and blue of one of the band's rows, until the next call.</summary>
    [MethodImpl(HotLoop.Options)]
    public ReadOnlySpan<byte> Rgb(int row)
    {
        // The last four bytes of each quad are overwritten by the next.
        var colorsOnly = Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0);
        var quads = Quads(row, 0, Shape.QuadsPerRow);
        for (var i = 0; i < quads.Length; i++)
        {
            var colors = Vector128.Shuffle(quads[i].AsByte(), colorsOnly);
            colors.CopyTo(rgb, i * Quad * BytesPerPixel);
        }

        return rgb.AsSpan(0, Shape.Width * BytesPerPixel);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector128<uint>> Quads(int row, int x, int count)
    {
        var stretch = pixels.AsSpan(row * stride + Quad + x, count * Quad);
        return MemoryMarshal.Cast<uint, Vector128<uint>>(stretch);
    }
}
