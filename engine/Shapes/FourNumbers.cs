using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MapLabel.Engine.Shapes;

/// <summary>Set one by one, and read together.</summary>
[InlineArray(Count)]
internal struct FourNumbers
{
    public const int Count = 4;

    private double first;

    public readonly Vector256<double> All => Vector256.LoadUnsafe(in first);
}
