using System.Runtime.CompilerServices;

namespace MapLabel.Rendering.Drawing.Raster;

internal static class HotLoop
{
    /// <summary>
    /// Optimised on the first call. Code that is compiled ahead of time may not use the
    /// processor's own minimum, maximum and conversion, and a picture is done before the
    /// runtime would replace it.
    /// </summary>
    public const MethodImplOptions Options = MethodImplOptions.AggressiveOptimization;
}
