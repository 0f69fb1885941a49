using MapLabel.Engine.Maps;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Reading.Sources;

/// <summary>
/// Geometry as a file gave it, valid or not. A path is x, y, x, y and so on, and is projected in place.
/// An area's part is a shell and its holes, a line's part is any number of paths, and each vertex of a point's path is a point.
/// </summary>
internal readonly record struct Shape(FeatureKind Kind, double[][][] Parts)
{
    public static Shape None { get; } = new(FeatureKind.Point, []);

    public bool IsEmpty
    {
        get
        {
            foreach (var part in Parts)
            {
                if (part.Length > 0 && Array.Exists(part, path => path.Length > 0))
                    return false;
            }
            return true;
        }
    }

    public static Shape Point(double x, double y) => new(FeatureKind.Point, [[[x, y]]]);

    /// <summary>A collection has one label, so it stands for its members of the highest dimension.</summary>
    public static Shape Collect(IEnumerable<Shape> members)
    {
        var filled = members.Where(member => !member.IsEmpty).ToList();
        if (filled.Count == 0)
            return None;
        var kind = filled.Max(member => member.Kind);
        return new(kind, [.. filled.Where(member => member.Kind == kind).SelectMany(member => member.Parts)]);
    }

    public static Shape From(Geometry geometry) => geometry switch
    {
        GeometryCollection members => Collect(members.Geometries.Select(From)),
        Polygon area => new(FeatureKind.Area, [[Path(area.Shell), .. area.Holes.Select(Path)]]),
        LineString line => new(FeatureKind.Line, [[Path(line)]]),
        _ => new(FeatureKind.Point, [[Path(geometry)]]),
    };

    public static Coordinate[] Coordinates(double[] path)
    {
        var coordinates = new Coordinate[path.Length / 2];
        for (var i = 0; i < coordinates.Length; i++)
            coordinates[i] = new Coordinate(path[2 * i], path[2 * i + 1]);
        return coordinates;
    }

    public static void Extend(Envelope extent, double[] path)
    {
        for (var i = 0; i < path.Length; i += 2)
            extent.ExpandToInclude(path[i], path[i + 1]);
    }

    public void Extend(Envelope extent)
    {
        foreach (var part in Parts)
        {
            foreach (var path in part)
                Extend(extent, path);
        }
    }

    public Envelope Extent()
    {
        var extent = new Envelope();
        Extend(extent);
        return extent;
    }

    private static double[] Path(Geometry geometry) => [.. geometry.Coordinates.SelectMany(at => new[] { at.X, at.Y })];
}
