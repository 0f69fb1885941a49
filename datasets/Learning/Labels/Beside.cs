using MapLabel.Engine.Candidates;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Engine.Styles;
using Polygon = NetTopologySuite.Geometries.Polygon;

namespace MapLabel.Datasets.Learning.Labels;

/// <summary>How a label stands to its point.</summary>
/// <param name="Gap">From the point to the nearest spot of the label, in px.</param>
/// <param name="Slides">Whether it stands between two of the classic positions.</param>
internal sealed record Beside(double X, double Y, Position Position, double Gap, bool Slides)
{
    /// <summary>A label within this share of its height from a classic position stands in it.</summary>
    private const double Play = 0.15;

    /// <summary>The width and height of an area that is named beside itself.</summary>
    public (double Width, double Height) Extent { get; init; }

    /// <summary>Null unless the feature is a single point, or an area that its style names from outside.</summary>
    public static Beside? Of(Match match) => match switch
    {
        { Kind: FeatureKind.Point } when match.Feature.OnlyPoint() is var (x, y) => Of(x, y, match.Box),
        { Kind: FeatureKind.Area, Style.AreaPlacement: AreaPlacement.Outside } when match.IsOutside() => OfArea(match),
        _ => null,
    };

    private static Beside Of(double x, double y, Box box)
    {
        var gap = Math.Sqrt(box.SquaredDistanceTo(x, y));
        var (along, up) = box.ToLocal(x, y);
        if (Math.Abs(along) < box.Width / 4 && Math.Abs(up) < box.Height / 4)
            return new Beside(x, y, Position.C, 0, Slides: false);

        var ring = new PointRing(0, 0, box.Width, box.Height, gap);
        var position = PointRing.PositionAt(ring.BearingTowards(-along, -up));
        var classic = ring.At(PointRing.BearingOf(position));
        var offset = Plane.Length(classic.X + along, classic.Y + up);
        return new Beside(x, y, position, gap, Slides: offset > Play * box.Height + gap / 3);
    }

    /// <summary>
    /// Such a name moves from its place round the area's bounds straight towards their middle, while it keeps clear.
    /// </summary>
    private static Beside OfArea(Match match)
    {
        const double Farthest = 128;
        var area = GeometryRepair.PartsOf(match.Feature.Geometry).OfType<Polygon>().MaxBy(part => part.Area)!;
        var (box, outline, bounds) = (match.Box, Outline.Of(area), area.EnvelopeInternal);
        var gap = 0.0;
        Box Widened(double by) => box with { Width = box.Width + 2 * by, Height = box.Height + 2 * by };
        for (var step = Farthest / 2; step > 0.01; step /= 2)
            gap += outline.Cuts(Widened(gap + step)) ? 0 : step;

        var (x, y) = (bounds.Centre.X, bounds.Centre.Y);
        var way = BoxGeometry.OfSegment(x, y, box.X, box.Y);
        var ring = new PointRing(0, 0, box.Width, box.Height, gap, bounds.Width, bounds.Height);
        var bearing = Enumerable.Range(0, 8).MaxBy(bearing =>
            ring.At(bearing) is var place
                ? (place.X * way.Cos + place.Y * way.Sin) / Plane.Length(place.X, place.Y)
                : 0);
        var distance = bearing % 2 == 0 ? gap : gap * Math.Sqrt(2);
        var beside = new Beside(x, y, PointRing.PositionAt(bearing), distance, Slides: false);
        return beside with { Extent = (bounds.Width, bounds.Height) };
    }
}
