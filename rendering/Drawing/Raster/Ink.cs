using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MapLabel.Rendering.Drawing.Raster;

/// <summary>
/// A colour, ready to be laid over quads of pixels. A pixel's bytes are red, green, blue and a
/// spare.
/// </summary>
internal readonly struct Ink(Color color)
{
    /// <summary>
    /// The weight of full ink. It is a power of two, so that dividing by it is a shift.
    /// </summary>
    private const ushort Full = 1 << FullBits;

    private const int FullBits = 8;

    // Each channel has 16 bits while it is blended, so they go two at a time.
    private readonly Vector128<ushort> redAndBlue = Pairs(color.Red, color.Blue);
    private readonly Vector128<ushort> green = Pairs(color.Green, 0);
    private readonly Vector128<float> strength = Vector128.Create((float)(color.Opacity * Full));

    public static uint Pixel(Color color) =>
        (uint)(color.Red | color.Green << 8 | color.Blue << 16);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<uint> Over(Vector128<uint> pixels, Vector128<float> coverage)
    {
        var weight = Vector128.ConvertToInt32Native(coverage * strength + Vector128.Create(0.5f));
        var weights = (weight | weight << 16).AsUInt16();
        var channels = pixels.AsUInt16();
        var low = Mix(channels & Vector128.Create((ushort)byte.MaxValue), redAndBlue, weights);
        var high = Mix(channels >> 8, green, weights);
        return (low | high << 8).AsUInt32();
    }

    private static Vector128<ushort> Pairs(byte low, byte high) =>
        Vector128.Create(low | high << 16).AsUInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> Mix(
        Vector128<ushort> under, Vector128<ushort> over, Vector128<ushort> weight)
    {
        var sum = under * (Vector128.Create(Full) - weight) + over * weight;
        return (sum + Vector128.Create((ushort)(Full / 2))) >> FullBits;
    }
}
