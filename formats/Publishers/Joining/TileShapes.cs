using System.Runtime.InteropServices;
using MapLabel.Engine.Maps;
using MapLabel.Engine.Shapes;
using MapLabel.Formats.Projection;
using MapLabel.Formats.Reading.Sources;
using MapLabel.Formats.Tiles;
using NetTopologySuite.Geometries;

namespace MapLabel.Formats.Publishers.Joining;

/// <summary>
/// A feature's geometry in the px of its tile's zoom, from the world's lower left corner. What lies in the tile's
/// buffer is cut off, since the neighbours have it too.
/// </summary>
internal sealed class TileShapes(ArchiveTile tile, int extent, TileFeature feature)
{
    private const double Side = TileId.Side;

    private readonly Rect square = new(
        tile.Column * Side,
        ((1L << tile.Zoom) - tile.Row - 1) * Side,
        (tile.Column + 1) * Side,
        ((1L << tile.Zoom) - tile.Row) * Side);

    private List<double[]> Paths => field ??= feature.Paths().ConvertAll(InPixels);

    public int Vertices => Paths.Sum(path => path.Length / 2);

    /// <summary>A coordinate of some zoom on the plane of Web Mercator.</summary>
    public static double OnPlane(double pixels, int zoom) =>
        (Math.ScaleB(pixels / Side, -zoom) - 0.5) * WebMercator.WorldWidth;

    public static double[] PathOf(Polyline line) => MemoryMarshal.Cast<(double, double), double>(line.Vertices).ToArray();

    public static Polyline LineOf(double[] path) => new(MemoryMarshal.Cast<double, (double, double)>(path.AsSpan()).ToArray());

    /// <summary>One shape for each point, since each gets a label, and one for all parts of an area.</summary>
    public IEnumerable<Shape> Spots()
    {
        if (feature.Kind == FeatureKind.Area)
        {
            var parts = Areas().Select(area => PolygonClipper.Clip(area, square)).OfType<Polygon>().ToList();
            return parts.Count == 0 ? [] : [Shape.Collect(parts.Select(Shape.From))];
        }

        // A point on the right or the lower edge belongs to the neighbour.
        return Paths
            .Where(spot => square.Contains(spot[0], spot[1]) && spot[0] < square.MaxX && spot[1] > square.MinY)
            .Select(spot => Shape.Point(spot[0], spot[1]));
    }

    /// <summary>Its lines, or its rings as lines.</summary>
    public IEnumerable<Shape> Lines()
    {
        var runs = Paths.SelectMany(path => LineOf(path).Clip(square)).Where(run => run.Length > 0).ToList();
        return runs.Count == 0 ? [] : [new Shape(FeatureKind.Line, [.. runs.Select(run => new[] { PathOf(run) })])];
    }

    /// <summary>All of it, buffer included, as a client's filter sees it.</summary>
    public Geometry InDegrees()
    {
        var whole = feature.Kind switch
        {
            FeatureKind.Area => new MultiPolygon([.. Areas()]),
            FeatureKind.Line => new MultiLineString([.. Paths.Select(path => new LineString(Shape.Coordinates(path)))]),
            _ => (Geometry)new MultiPoint([.. Paths.Select(spot => new Point(spot[0], spot[1]))]),
        };
        foreach (var spot in whole.Coordinates)
        {
            spot.X = WebMercator.Longitude(OnPlane(spot.X, tile.Zoom));
            spot.Y = WebMercator.Latitude(OnPlane(spot.Y, tile.Zoom));
        }

        whole.GeometryChanged();
        return whole;
    }

    /// <summary>A ring that runs the way of the first begins another area, and the others are its holes.</summary>
    private IEnumerable<Polygon> Areas()
    {
        List<List<LinearRing>> areas = [];
        foreach (var ring in Paths.Where(path => path.Length >= 8).Select(Shape.RingOf))
        {
            if (areas.Count == 0 || ring.IsCCW == areas[0][0].IsCCW)
                areas.Add([]);
            areas[^1].Add(ring);
        }

        return areas.Select(rings => new Polygon(rings[0], [.. rings.Skip(1)]));
    }

    private double[] InPixels(int[] path)
    {
        var pixels = new double[path.Length];
        for (var i = 0; i < path.Length; i += 2)
        {
            pixels[i] = square.MinX + path[i] * Side / extent;
            pixels[i + 1] = square.MaxY - path[i + 1] * Side / extent;
        }

        return pixels;
    }
}
