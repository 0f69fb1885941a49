using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MapLabel.Rendering.Drawing.Raster;

/// <summary>
/// A pen's dashes along one segment. They are cut square, and so are the ends of the line.
/// </summary>
/// <param name="travelled">The length of the line before the segment.</param>
/// <param name="remaining">The length of the line from the segment's start.</param>
internal readonly struct Dashes(Pen pen, double travelled, double remaining)
{
    private readonly Vector128<float> dash = Vector128.Create((float)pen.Dash);
    private readonly Vector128<float> period = Vector128.Create((float)pen.Period);
    private readonly Vector128<float> phase = Vector128.Create((float)(travelled % pen.Period));
    private readonly Vector128<float> lineStart = Vector128.Create((float)-travelled);
    private readonly Vector128<float> lineEnd = Vector128.Create((float)remaining);

    /// <summary>
    /// How much of a pixel's length is dash, for pixels that lie so far along the segment.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> ShareAt(Vector128<float> along)
    {
        var half = Vector128.Create(0.5f);
        var ink = InkBefore(along + half) - InkBefore(along - half);
        return Vector128.MaxNative(ink, Vector128<float>.Zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<float> InkBefore(Vector128<float> along)
    {
        var place = phase + Vector128.ClampNative(along, lineStart, lineEnd);
        var periods = Vector128.Floor(place / period);
        return periods * dash + Vector128.MinNative(place - periods * period, dash);
    }
}
