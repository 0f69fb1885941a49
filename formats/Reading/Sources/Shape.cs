using System.Runtime.InteropServices;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>
/// Geometry as a file gave it, valid or not. A path is x, y, x, y and so on, and is projected in place.
/// An area's part is a shell and its holes, a line's part is any number of paths, and each vertex of a point's path is a point.
/// </summary>
internal readonly record struct Shape(FeatureKind Kind, double[][][] Parts)
{
    public static Shape None { get; } = new(FeatureKind.Point, []);

    public bool IsEmpty => Vertices() == 0;

    public static Shape Point(double x, double y) => new(FeatureKind.Point, [[[x, y]]]);

    /// <summary>A collection has one label, so it stands for its members of the highest dimension.</summary>
    public static Shape Collect(IEnumerable<Shape> members)
    {
        var kind = FeatureKind.Point;
        List<double[][]> parts = [];
        foreach (var member in members)
        {
            if (member.IsEmpty || member.Kind < kind)
                continue;
            if (member.Kind > kind)
                parts.Clear();
            kind = member.Kind;
            parts.AddRange(member.Parts);
        }

        return new Shape(kind, [.. parts]);
    }

    public static Shape From(Geometry geometry) => geometry switch
    {
        GeometryCollection members => Collect(members.Geometries.Select(From)),
        Polygon area => new(FeatureKind.Area, [[Path(area.Shell), .. area.Holes.Select(Path)]]),
        LineString line => new(FeatureKind.Line, [[Path(line)]]),
        _ => geometry.Coordinate is { } spot ? Point(spot.X, spot.Y) : new(FeatureKind.Point, [[[]]]),
    };

    public static Coordinate[] Coordinates(double[] path)
    {
        var coordinates = new Coordinate[path.Length / 2];
        for (var i = 0; i < coordinates.Length; i++)
            coordinates[i] = new Coordinate(path[2 * i], path[2 * i + 1]);
        return coordinates;
    }

    /// <summary>A number that is not one counts as infinitely far, so that the bounds give it away.</summary>
    public static Rect BoundsOf(double[] path)
    {
        var bounds = Rect.Empty;
        for (var i = 0; i < path.Length; i += 2)
        {
            var isNumber = !double.IsNaN(path[i] + path[i + 1]);
            bounds = bounds.Union(isNumber ? Rect.At(path[i], path[i + 1]) : Rect.At(double.MaxValue, double.MaxValue));
        }

        return bounds;
    }

    public Rect Bounds()
    {
        var bounds = Rect.Empty;
        foreach (var part in Parts)
        {
            foreach (var path in part)
                bounds = bounds.Union(BoundsOf(path));
        }

        return bounds;
    }

    public Envelope Extent() => Bounds().ToEnvelope();

    /// <summary>Of an area whose rings are closed, less its holes.</summary>
    public double Area()
    {
        var area = 0.0;
        foreach (var rings in Parts)
        {
            for (var i = 0; i < rings.Length; i++)
                area += (i == 0 ? 1 : -1) * NetTopologySuite.Algorithm.Area.OfRing(SequenceOf(rings[i]));
        }

        return area;
    }

    public int Vertices()
    {
        var count = 0;
        foreach (var part in Parts)
        {
            foreach (var path in part)
                count += path.Length / 2;
        }

        return count;
    }

    /// <summary>Only for a shape that is <see cref="ShapeTidying.Tidy">tidy</see> and not empty.</summary>
    public Geometry ToGeometry()
    {
        var factory = GeometryRepair.Factory;
        return (Kind, Parts) switch
        {
            (FeatureKind.Point, [[[var x, var y]]]) => factory.CreatePoint(new Coordinate(x, y)),
            (FeatureKind.Point, _) => factory.CreateMultiPointFromCoords(Coordinates(Parts[0][0])),
            (FeatureKind.Line, [var only]) => LineOf(only),
            (FeatureKind.Line, _) => factory.CreateMultiLineString(Array.ConvertAll(Parts, LineOf)),
            (_, [var only]) => PolygonOf(only),
            _ => factory.CreateMultiPolygon(Array.ConvertAll(Parts, PolygonOf)),
        };
    }

    public static LinearRing RingOf(double[] closed) => GeometryRepair.Factory.CreateLinearRing(SequenceOf(closed));

    private static LineString LineOf(double[][] part) => GeometryRepair.Factory.CreateLineString(SequenceOf(part[0]));

    private static SpotSequence SequenceOf(double[] path) => new(MemoryMarshal.Cast<double, (double, double)>(path).ToArray());

    private static Polygon PolygonOf(double[][] rings) =>
        GeometryRepair.Factory.CreatePolygon(RingOf(rings[0]), rings.Length == 1 ? [] : Array.ConvertAll(rings[1..], RingOf));

    private static double[] Path(LineString line) =>
        MemoryMarshal.Cast<(double, double), double>(SpotSequence.SpotsOf(line)).ToArray();
}
