using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MapLabel.Rendering.Drawing.Raster;

/// <summary>
/// How much of each pixel one shape covers, from 0 to 1, in some rows of a picture. A quad is four
/// pixels side by side. A row's values depend on its place in the picture alone, so bands of rows
/// meet without a seam.
/// </summary>
internal sealed class Coverage
{
    /// <summary>
    /// Pixels in a quad. Every processor has vectors of this size, and rounds them alike.
    /// </summary>
    public const int Quad = 4;

    private readonly Vector128<float>[] quads;

    public Coverage(int width, int height)
    {
        Width = width;
        Height = height;
        QuadsPerRow = (width + Quad - 1) / Quad;
        quads = new Vector128<float>[QuadsPerRow * height];
        Touched = new RowSpans(height);
    }

    public int Width { get; }

    public int Height { get; }

    public int QuadsPerRow { get; }

    /// <summary>The picture's row that is row 0 here.</summary>
    public int Top { get; set; }

    public int Bottom => Top + Height;

    /// <summary>Whoever reads the shape zeroes these quads, and then clears this.</summary>
    public RowSpans Touched { get; }

    /// <summary>
    /// Quads to write to. Where a shape's parts overlap, the greater coverage counts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector128<float>> Touch(int row, int start, int end)
    {
        Touched.Include(row, start, end);
        return quads.AsSpan(row * QuadsPerRow + start, end - start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector128<float>> Row(int row) => quads.AsSpan(row * QuadsPerRow, QuadsPerRow);
}
