using System.Runtime.CompilerServices;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Solvers;

internal static class Draws
{
    /// <summary>A number from 0 up to, but not including, 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Fraction(this ref SplitMix random) =>
        (long)(random.Next() >> 11) * (1.0 / (1L << 53));

    /// <summary>A number from -1 up to 1.</summary>
    public static double Signed(this ref SplitMix random) => 2 * random.Fraction() - 1;
}
