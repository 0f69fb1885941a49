using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MapLabel.Rendering.Drawing.Raster;

/// <summary>
/// A small shape's coverage, kept at one byte a pixel so that it can be painted many times.
/// </summary>
internal sealed class Stamp
{
    private readonly uint[] quads;

    /// <summary>
    /// Takes the shape, which must lie within this size from the corner, and leaves the coverage
    /// empty.
    /// </summary>
    [MethodImpl(HotLoop.Options)]
    public Stamp(Coverage coverage, int width, int height)
    {
        QuadsPerRow = (width + Coverage.Quad - 1) / Coverage.Quad;
        Height = height;
        quads = new uint[QuadsPerRow * height];
        for (var row = 0; row < height; row++)
        {
            var covered = coverage.Row(row);
            for (var i = 0; i < QuadsPerRow; i++)
            {
                quads[row * QuadsPerRow + i] = Pack(covered[i]);
                covered[i] = Vector128<float>.Zero;
            }
        }

        coverage.Touched.Clear();
    }

    public int QuadsPerRow { get; }

    public int Height { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Unpack(uint quad)
    {
        var bytes = Vector128.CreateScalar(quad).AsByte();
        var levels = Vector128.WidenLower(Vector128.WidenLower(bytes)).AsInt32();
        return Vector128.ConvertToSingle(levels) * (1f / byte.MaxValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<uint> Row(int row) => quads.AsSpan(row * QuadsPerRow, QuadsPerRow);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Pack(Vector128<float> coverage)
    {
        var rounded = coverage * byte.MaxValue + Vector128.Create(0.5f);
        var levels = Vector128.ConvertToInt32Native(rounded).AsUInt32();
        var halves = Vector128.Narrow(levels, levels);
        return Vector128.Narrow(halves, halves).AsUInt32().ToScalar();
    }
}
