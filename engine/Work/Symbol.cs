using MapLabel.Engine.Labels;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;

namespace MapLabel.Engine.Work;

/// <summary>What a label of higher rank may do to a symbol.</summary>
internal enum SymbolRule
{
    /// <summary>Nothing: no label covers it.</summary>
    Fixed,

    /// <summary>Take its room, so that it is neither drawn nor named.</summary>
    Yields,

    /// <summary>Cover it as a last resort. It stays drawn.</summary>
    Coverable,
}

/// <summary>A point's disc, or its icon's box within that disc.</summary>
/// <param name="Named">Whether a label near it could be taken for its own.</param>
internal readonly record struct Symbol(double X, double Y, double Radius, bool Named = true) : IObstacle<Symbol>
{
    /// <summary>A label that is farther than this from a point, in px, is not taken for its name.</summary>
    private const double FarthestMistaken = 8;

    /// <summary>An icon's. Zero for a disc.</summary>
    public double Width { get; init; }

    public double Height { get; init; }

    public Rank Rank { get; init; }

    public SymbolRule Rule { get; init; }

    public double SortKey => X;

    public static Symbol Of(Slot point) => Of(point.X, point.Y, point.Style) with { Rank = point.Rank };

    public static Symbol Of(double x, double y, LabelStyle style) => new(x, y, style.SymbolRadius)
    {
        Width = style.IconBox?.Width ?? 0,
        Height = style.IconBox?.Height ?? 0,
    };

    public static SymbolRule RuleOf(MapFeature point, Objective objective)
    {
        var isSureOfLabel = point.Pin is not null || point.Corrections is [{ Hides: false }];
        if (!isSureOfLabel && point.Style.SymbolYieldsUnder(objective))
            return SymbolRule.Yields;
        return point.Style.SymbolCoverable ? SymbolRule.Coverable : SymbolRule.Fixed;
    }

    /// <summary>Whether one slot's label could take the room of another's symbol.</summary>
    public static bool MayBury(Slot minor, Slot other) => minor.SymbolYields && other.Rank.IsAbove(minor.Rank);

    /// <summary>Whether another slot's label takes a minor point's room, so that the point cannot be named.</summary>
    public static bool IsBuried(Slot minor, Slot other, in Footprint label) =>
        MayBury(minor, other) && Of(minor).IsBuriedBy(other, label);

    public Rect Bounds() => Rect.Around(X, Y, Radius, Radius);

    public int CompareTo(Symbol other) =>
        (X, Y, Radius, Named, Rank, Rule, Width)
            .CompareTo((other.X, other.Y, other.Radius, other.Named, other.Rank, other.Rule, other.Width));

    /// <summary>No label that buries it stays outside this.</summary>
    public Rect Claim() => Rect.At(X, Y).Grow(Math.Max(Radius, FarthestMistaken));

    public bool IsCoveredBy(in Footprint label) => Width > 0
        ? label.IsWithin(0, new Footprint(new Box(X, Y, Width, Height)))
        : label.SquaredDistanceTo(X, Y) < Radius * Radius - BoxGeometry.Tolerance;

    /// <summary>Whether a label covers it, or stands nearer to it than to the label's own point.</summary>
    public bool IsBuriedBy(Slot other, in Footprint label)
    {
        if (IsCoveredBy(label))
            return true;
        if (Radius == 0 || other.Kind != FeatureKind.Point || label.Parts is not null)
            return false;

        var toOwnPoint = Math.Min(label.Hull.SquaredDistanceTo(other.X, other.Y), FarthestMistaken * FarthestMistaken);
        return label.SquaredDistanceTo(X, Y) < toOwnPoint - BoxGeometry.Tolerance;
    }

    /// <summary>
    /// Dots may touch, but nothing may lie on an icon. The higher rank stays, then an icon, then the one further west.
    /// </summary>
    public bool Hides(in Symbol other)
    {
        if (Radius == 0 || Width + other.Width == 0)
            return false;

        var isHigher = (Rank, Width > 0, other.X, other.Y).CompareTo((other.Rank, other.Width > 0, X, Y)) > 0;
        var meetsAcross = 2 * Math.Abs(X - other.X) < Side(Width) + other.Side(other.Width);
        var meetsUp = 2 * Math.Abs(Y - other.Y) < Side(Height) + other.Side(other.Height);
        return isHigher && meetsAcross && meetsUp;
    }

    private double Side(double ofIcon) => Width > 0 ? ofIcon : 2 * Radius;
}
