using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MapLabel.Engine.Labels;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Work;

namespace MapLabel.Engine.Candidates;

/// <summary>Some symbols, packed so that a label is measured against four at once.</summary>
internal sealed class SymbolGroup
{
    private const int Lanes = FourNumbers.Count;

    private readonly List<Symbol> symbols = [];
    private Four[] fours = [];
    private bool hasIcons;

    public ReadOnlySpan<Symbol> Symbols => CollectionsMarshal.AsSpan(symbols);

    public int Count => symbols.Count;

    public void Clear()
    {
        symbols.Clear();
        hasIcons = false;
    }

    public void Add(in Symbol symbol)
    {
        var (index, lane) = Math.DivRem(symbols.Count, Lanes);
        if (index == fours.Length)
            Array.Resize(ref fours, 2 * index + 2);
        if (lane == 0)
            fours[index] = default;
        fours[index].Set(lane, symbol);
        symbols.Add(symbol);
        hasIcons |= symbol.Width > 0;
    }

    /// <param name="nearest">If it covers none, the squared distance to the nearest that is named, or else the largest number.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AnyIsCoveredBy(in Footprint label, out double nearest)
    {
        if (label.Parts is not null)
            return OneIsCoveredBy(label, out nearest);

        ref readonly var box = ref label.Hull;
        var least = Vector256.Create(double.MaxValue);
        var zero = Vector256<double>.Zero;
        foreach (ref readonly var four in fours.AsSpan(0, (symbols.Count + Lanes - 1) / Lanes))
        {
            // As BoxGeometry.SquaredDistanceTo does it.
            var (x, y) = (four.X.All - Vector256.Create(box.X), four.Y.All - Vector256.Create(box.Y));
            var along = Vector256.MaxNative(Vector256.Abs(x * box.Cos + y * box.Sin) - Vector256.Create(box.Width / 2), zero);
            var up = Vector256.MaxNative(Vector256.Abs(y * box.Cos - x * box.Sin) - Vector256.Create(box.Height / 2), zero);
            var squared = along * along + up * up;
            if (Vector256.LessThanAny(squared, four.SquaredRadius.All))
            {
                nearest = 0;
                return !hasIcons || OneIsCoveredBy(label, out nearest);
            }
            least = Vector256.MinNative(least, Vector256.ConditionalSelect(four.IsNamed.All, squared, least));
        }

        var half = Vector128.MinNative(least.GetLower(), least.GetUpper());
        nearest = double.MinNative(half[0], half[1]);
        return false;
    }

    /// <summary>The same one by one, for curved text, leaders and icons.</summary>
    private bool OneIsCoveredBy(in Footprint label, out double nearest)
    {
        nearest = double.MaxValue;
        foreach (ref readonly var symbol in Symbols)
        {
            var squared = label.Hull.SquaredDistanceTo(symbol.X, symbol.Y);
            var close = symbol.Radius + 3 * NearSymbols.Hesitation;
            if (label.Parts is not null && squared < close * close)
                squared = label.SquaredDistanceTo(symbol.X, symbol.Y);
            if (squared < symbol.Radius * symbol.Radius - BoxGeometry.Tolerance && symbol.IsCoveredBy(label))
                return true;
            if (symbol.Named && squared < nearest)
                nearest = squared;
        }
        return false;
    }

    /// <summary>Lanes that are not set have no size and no name.</summary>
    private struct Four
    {
        public FourNumbers X;
        public FourNumbers Y;
        public FourNumbers SquaredRadius;

        /// <summary>A mask.</summary>
        public FourNumbers IsNamed;

        public void Set(int lane, in Symbol symbol)
        {
            X[lane] = symbol.X;
            Y[lane] = symbol.Y;
            SquaredRadius[lane] = symbol.Radius * symbol.Radius - BoxGeometry.Tolerance;
            IsNamed[lane] = BitConverter.Int64BitsToDouble(symbol.Named ? -1 : 0);
        }
    }
}
