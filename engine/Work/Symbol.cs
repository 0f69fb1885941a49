using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Work;

/// <summary>A point's disc, or its icon's box within that disc. No label may cover it, unless it yields to that label.</summary>
/// <param name="Named">Whether a label near it could be taken for its own.</param>
internal readonly record struct Symbol(double X, double Y, double Radius, bool Named = true)
{
    /// <summary>A label that is farther than this from a point, in px, is not taken for its name.</summary>
    private const double FarthestMistaken = 8;

    /// <summary>An icon's. Zero for a disc.</summary>
    public double Width { get; init; }

    public double Height { get; init; }

    public double Priority { get; init; }

    public bool Yields { get; init; }

    public static bool YieldsIn(Slot slot) => slot is { Kind: FeatureKind.Point, Style.SymbolYields: true, Pin: null };

    public static Symbol Of(Slot point) => Of(point.X, point.Y, point.Style, point.Priority);

    public static Symbol Of(double x, double y, LabelStyle style, double priority) => new(x, y, style.SymbolRadius)
    {
        Width = style.IconBox?.Width ?? 0,
        Height = style.IconBox?.Height ?? 0,
        Priority = priority,
        Yields = style.SymbolYields,
    };

    /// <summary>Whether another slot's label takes a minor point's room, so that the point cannot be named.</summary>
    public static bool IsBuried(Slot minor, Slot other, in Footprint label) =>
        other.Priority > minor.Priority && YieldsIn(minor) && Of(minor).IsBuriedBy(other, label);

    public Rect Bounds() => Rect.Around(X, Y, Radius, Radius);

    /// <summary>No label that buries it stays outside this.</summary>
    public Rect Claim() => Rect.At(X, Y).Grow(Math.Max(Radius, FarthestMistaken));

    public bool IsCoveredBy(in Footprint label) => Width > 0
        ? label.IsWithin(0, new Footprint(new Box(X, Y, Width, Height)))
        : label.SquaredDistanceTo(X, Y) < Radius * Radius - BoxGeometry.Tolerance;

    /// <summary>Whether a label covers it, or stands nearer to it than to the label's own point.</summary>
    public bool IsBuriedBy(Slot other, in Footprint label)
    {
        var isBeside = other.Kind == FeatureKind.Point && label.Parts is null;
        var own = isBeside ? Math.Min(label.Hull.SquaredDistanceTo(other.X, other.Y), FarthestMistaken * FarthestMistaken) : 0;
        return IsCoveredBy(label) || (Radius > 0 && label.SquaredDistanceTo(X, Y) < own - BoxGeometry.Tolerance);
    }

    /// <summary>
    /// Dots may touch, but nothing may lie on an icon. The higher priority stays, then an icon, then the one further west.
    /// </summary>
    public bool Hides(in Symbol other)
    {
        var isHigher = (Priority, Width > 0, other.X, other.Y).CompareTo((other.Priority, other.Width > 0, X, Y)) > 0;
        var (wide, high) = (Side(Width) + other.Side(other.Width), Side(Height) + other.Side(other.Height));
        return isHigher && Radius > 0 && Width + other.Width > 0 && 2 * Math.Abs(X - other.X) < wide && 2 * Math.Abs(Y - other.Y) < high;
    }

    private double Side(double ofIcon) => Width > 0 ? ofIcon : 2 * Radius;
}
