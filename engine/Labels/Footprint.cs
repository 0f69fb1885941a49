using System.Runtime.CompilerServices;
using MapLabel.Engine.Shapes;

namespace MapLabel.Engine.Labels;

/// <summary>The room that a label takes: one box, or several parts (glyph clusters, or text and leader) inside a hull.</summary>
internal readonly struct Footprint(Box hull, Box[]? parts = null)
{
    public readonly Box Hull = hull;
    public readonly Box[]? Parts = parts;

    /// <summary>A level box, which its bounds describe exactly.</summary>
    public bool IsLevelBox => Parts is null && Hull.Sin == 0;

    public static Footprint OfGlyphs(Box[] glyphs)
    {
        var chord = glyphs.Length > 1 ? BoxGeometry.OfSegment(glyphs[0].X, glyphs[0].Y, glyphs[^1].X, glyphs[^1].Y) : glyphs[0];
        return new(BoxGeometry.Enclosing(glyphs, chord.Cos, chord.Sin), glyphs);
    }

    public static Footprint WithLeader(in Box text, Leader leader)
    {
        Box[] parts = [text, BoxGeometry.OfSegment(leader.FromX, leader.FromY, leader.ToX, leader.ToY)];
        return new(BoxGeometry.Enclosing(parts, 1, 0), parts);
    }

    public static Footprint Of(Placement placement) =>
        placement.Leader is { } leader ? WithLeader(placement.Boxes[0], leader) : Of(placement.Boxes);

    public static Footprint Of(IReadOnlyList<Box> boxes) => boxes.Count == 1 ? new(boxes[0]) : OfGlyphs([.. boxes]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rect Bounds() => Parts is null ? Hull.Bounds() : BoundsOfParts();

    public bool IsWithin(double gap, in Footprint other)
    {
        if (!Hull.IsWithin(gap, other.Hull))
            return false;
        if (Parts is null)
            return other.Parts is null || other.HasPartWithin(gap, Hull);
        foreach (ref readonly var part in Parts.AsSpan())
        {
            if (part.IsWithin(gap, other.Hull) && (other.Parts is null || other.HasPartWithin(gap, part)))
                return true;
        }

        return false;
    }

    public double SquaredDistanceTo(double x, double y)
    {
        if (Parts is null)
            return Hull.SquaredDistanceTo(x, y);
        var least = double.MaxValue;
        foreach (ref readonly var part in Parts.AsSpan())
            least = double.MinNative(least, part.SquaredDistanceTo(x, y));
        return least;
    }

    private Rect BoundsOfParts()
    {
        var bounds = Rect.Empty;
        foreach (ref readonly var part in Parts.AsSpan())
            bounds = bounds.Union(part.Bounds());
        return bounds;
    }

    private bool HasPartWithin(double gap, in Box box)
    {
        foreach (ref readonly var part in Parts.AsSpan())
        {
            if (part.IsWithin(gap, box))
                return true;
        }

        return false;
    }
}
