using MapLabel.Engine.Maps;
using MapLabel.Formats.Reading.Sources;

namespace MapLabel.Formats.Reading.Shapefiles;

/// <summary>Reads the geometry of one record of a .shp.</summary>
internal static class ShapeRecord
{
    private const int Nothing = 0, Point = 1, Line = 3, Polygon = 5, MultiPoint = 8, MultiPatch = 31;
    private const int BoxSize = 32;
    private const int VertexSize = 16;

    /// <summary>Writers mark an empty point with NaN, or with a number below this.</summary>
    private const double NoData = -1e38;

    public static SourceFeature Read(ReadOnlySpan<byte> bytes, FieldRow fields, string file, ReadContext context)
    {
        var record = new ByteCursor(bytes);
        var type = record.Left == 0 ? Nothing : record.Integer();

        // The kinds with Z and M are 10 and 20 higher, and keep those values after the x and y of all vertices.
        var shape = (type is > 10 and < 30 ? type % 10 : type) switch
        {
            Nothing or MultiPatch => Shape.None,
            Point => ReadPoint(ref record, file, context),
            MultiPoint => ReadPoints(ref record, file, context),
            Line => new Shape(FeatureKind.Line, [[.. ReadPaths(ref record, file, context)]]),
            Polygon => RingNesting.ToArea(ReadPaths(ref record, file, context)),
            _ => throw new FormatException($"the geometry is damaged: its type is {type}."),
        };
        return new SourceFeature(shape, fields) { Problem = type == MultiPatch ? "it is a 3D multipatch, which is not read" : null };
    }

    private static Shape ReadPoint(ref ByteCursor record, string file, ReadContext context)
    {
        context.CountVertices(file, 1);
        return record.Path(1) is [> NoData, > NoData] point ? Shape.Point(point[0], point[1]) : Shape.None;
    }

    private static Shape ReadPoints(ref ByteCursor record, string file, ReadContext context)
    {
        record.Take(BoxSize);
        var count = record.Count(VertexSize);
        context.CountVertices(file, count);
        return new Shape(FeatureKind.Point, [[record.Path(count)]]);
    }

    private static List<double[]> ReadPaths(ref ByteCursor record, string file, ReadContext context)
    {
        record.Take(BoxSize);
        var parts = record.Count(sizeof(int));
        var vertices = record.Count(VertexSize);
        context.CountVertices(file, vertices);

        var starts = new int[parts + 1];
        for (var i = 0; i < parts; i++)
            starts[i] = record.Integer();
        starts[parts] = vertices;

        var paths = new List<double[]>(parts);
        for (var i = 0; i < parts; i++)
        {
            if (starts[0] != 0 || starts[i + 1] > vertices)
                throw new FormatException("the geometry is damaged or cut off.");
            paths.Add(record.Path(starts[i + 1] - starts[i]));
        }

        return paths;
    }
}
